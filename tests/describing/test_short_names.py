from hypothesis import given
from hypothesis import strategies as st

from pwcoclust.describing.names import short_names

STEM = "Thinking about the last twelve months, how far do you agree?"


def test_long_names_lose_their_stem_and_wrap_before_they_are_cut():
    names = [f"{STEM} [{topic} is a thing that matters]" for topic in ("Tea", "Team sport")] + ["colour"]
    assert short_names(names, 40) == ["…Tea is a thing that matters", "…Team sport is a thing that matters", "colour"]
    assert short_names(names, 20, 2)[1] == "…Team sport is a\nthing that matters"
    assert short_names(names, 20)[:2] == ["…Tea…", "…Team sport…"]


def test_short_names_keep_their_shared_beginning():
    assert short_names(["Agreeableness 1", "Agreeableness 2"], 24) == ["Agreeableness 1", "Agreeableness 2"]


@given(st.lists(st.text("ab [", min_size=1, max_size=60).map(lambda text: f"x{text}x"), max_size=8), st.integers(1, 3))
def test_names_that_differ_stay_apart_and_fit(names, n_lines):
    shown = short_names(names, 12, n_lines)
    assert len(set(shown)) == len({" ".join(name.split()) for name in names})
    assert all(text.count("\n") < n_lines and max(map(len, text.split("\n"))) <= 12 + len(" (1)") for text in shown)
