import gc

from pwcoclust.utils.quick_start import no_garbage_collection


def test_the_garbage_collector_is_left_as_it_was_found():
    with no_garbage_collection():
        with no_garbage_collection():
            pass
        assert not gc.isenabled()
    assert gc.isenabled()
