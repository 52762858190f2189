"""What a release let users import or pickle is still found under its old name."""

import sys
from importlib import import_module

import pytest

from pwcoclust.released_names import MOVED


@pytest.mark.parametrize("old, new", list(MOVED.items()))
def test_an_old_name_gives_the_very_module(old, new):
    assert import_module(old) is import_module(new)
    assert import_module(new).__spec__.name == new


def test_an_old_name_may_lie_in_a_folder_that_is_gone(monkeypatch):
    monkeypatch.setitem(MOVED, "pwcoclust.gone.sizes", "pwcoclust.utils.limits")
    from pwcoclust.gone import sizes

    assert sizes is sys.modules["pwcoclust.utils.limits"]
    with pytest.raises(ModuleNotFoundError):
        import_module("pwcoclust.gone.other")
