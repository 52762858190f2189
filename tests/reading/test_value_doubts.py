"""What the values show, whatever a column is called."""

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT

from pwcoclust import read_matrix

FILES = ROOT / "tests/data/files"
RNG = np.random.default_rng(0)
ITEMS = pd.DataFrame(RNG.integers(1, 6, (80, 4)), columns=list("abcd"))
AGREEMENT = ["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"]
WORDS = ITEMS.map(lambda code: AGREEMENT[code - 1])


@pytest.fixture
def read(tmp_path):
    def read(table, answers=True, **options):
        table.to_csv(tmp_path / "x.csv", index=False)
        return read_matrix(tmp_path / "x.csv", answers=answers, **options)

    return read


def with_answer(table, answer):
    return table.astype(object).mask(np.broadcast_to(np.arange(len(table))[:, None] % 9 == 4, table.shape), answer)


@pytest.mark.parametrize(
    "table", [ITEMS, WORDS, ITEMS - 3, (ITEMS - 3).replace(0, 1), ITEMS.assign(age=RNG.integers(18, 80, 80))]
)
def test_plain_answers_raise_no_doubt(read, table):
    assert read(table).doubts == []


@pytest.mark.parametrize("answers", [True, False])
@pytest.mark.parametrize("values", [RNG.lognormal(10.5, 0.6, 80).round(), RNG.normal(25, 4, 80)], ids=["income", "bmi"])
def test_a_measurement_in_other_units_raises_no_doubt(read, values, answers):
    assert read(ITEMS.assign(measured=values), answers).doubts == []


def test_what_may_be_a_step_of_the_scale_is_not_to_be_made_missing(read):
    (doubt,) = read(WORDS.replace("Neutral", "Half and half")).doubts
    assert "put the levels in order" in doubt and "--missing=" not in doubt
    days = ITEMS.assign(days=[0, 1, 2, 3, 7] * 16)
    assert "--missing=" not in read(days).doubts[0] and read(days, answers=False).doubts == []


def test_spellings_of_one_answer(read):
    composed, decomposed = "Z\u00fcrich", "Zu\u0308rich"
    reading = read(WORDS.assign(town=[composed, decomposed, "Bern", "Bern"] * 20, gene=["AA", "Aa", "aa", "Aa"] * 20))
    assert set(reading.frame["town"]) == {composed, "Bern"} and reading.doubts == []
    towns = WORDS.assign(town=["Bern", "BERN", "Basel", "Basel"] * 20)
    assert "'BERN = Bern'" in read(towns).doubts[0]
    mended = read(towns, codebook=pd.DataFrame({"column": ["town"], "recode": ["BERN = Bern"]}))
    assert set(mended.frame["town"]) == {"Bern", "Basel"} and mended.doubts == []


def test_a_survey_that_is_read_as_numbers_points_to_the_mixed_model(read):
    reading = read(WORDS.assign(age=RNG.integers(18, 80, 80), height=RNG.normal(170, 9, 80)), answers=False)
    assert "4 of 6 columns" in reading.doubts[0] and "--family mixed" in reading.doubts[0]
    assert isinstance(reading.frame.index, pd.RangeIndex)


@pytest.mark.parametrize("method", ["min", "dense", "average"])
@pytest.mark.parametrize("place", [0, 1, 4])
def test_the_rank_of_a_sorted_table_is_not_data(read, method, place):
    table = pd.DataFrame(RNG.normal(size=(30, 3)), columns=list("abc")).assign(land=[f"L{k}" for k in range(30)])
    table.insert(place, "place", pd.Series([*range(20), *range(10, 20)]).rank(method=method).sort_values().to_numpy())
    assert list(read(table, answers=False).frame) == list("abc")
    assert "place" in read(table.sample(frac=1, random_state=0), answers=False).frame


def test_a_table_of_ranks_keeps_the_one_that_sorts_it(read):
    ranks = pd.DataFrame(RNG.random((30, 4)), columns=list("abcd")).rank().sort_values("b")
    assert list(read(ranks, answers=False).frame) == list("abcd")


@pytest.mark.parametrize("answers", [True, False])
@pytest.mark.parametrize("code", [8, 9, 99, 999, -1, -9])
def test_a_code_beyond_a_gap(read, code, answers):
    assert f"--missing={code}" in read(with_answer(ITEMS, code), answers).doubts[0]
    mended = read(with_answer(ITEMS, code), missing=[code])
    assert mended.doubts == [] and set(mended.codebook["levels"]) == {"1 | 2 | 3 | 4 | 5"}


def test_a_far_code_among_measurements(read):
    ages = with_answer(pd.DataFrame({"age": RNG.integers(18, 80, 80)}), 999)
    assert "--missing=999" in read(WORDS.join(ages)).doubts[0]


@pytest.mark.parametrize("answer", ["I don't know", "Weiss nicht"])
def test_one_answer_off_a_known_scale(read, answer):
    reading = read(with_answer(WORDS, answer))
    assert reading.codebook["levels"][0] == " | ".join([*AGREEMENT, answer])
    assert repr(answer) in reading.doubts[0] and "--missing" in reading.doubts[0]


@pytest.mark.parametrize("pattern", ["{n} - {word}", "{n}. {word}", "({n}) {word}", "{word} ({n})", "{n} {word}"])
def test_words_are_ordered_by_their_own_numbers(read, pattern):
    levels = [
        pattern.format(n=n, word=word) for n, word in enumerate(["Zle", "Tak sobie", "Dobrze", "Super", "Ach"], 1)
    ]
    line = read(ITEMS.map(lambda code: levels[code - 1])).codebook.iloc[0]
    assert (line["type"], line["levels"]) == ("ordinal", " | ".join(levels))


def test_quantities_are_no_scale(read):
    assert set(read(ITEMS.map(lambda k: ["1 day", "6 hours", "2 weeks"][k % 3])).codebook["type"]) == {"categorical"}


@pytest.mark.parametrize("values", [RNG.integers(10**9, size=80), RNG.random(80).round(3) + 0.5])
def test_all_different_numbers_among_answers(read, values):
    assert "--skip-column x1" in read(WORDS.assign(x1=values)).doubts[0]
    assert read(WORDS.assign(x1=values), codebook=pd.DataFrame({"column": ["x1"], "role": ["data"]})).doubts == []


def test_constant_columns():
    assert "'label', 'numOtus'" in read_matrix(FILES / "mothur.shared", sparse=True).doubts[0]
    assert "'startlanguage'" in " ".join(read_matrix(FILES / "limesurvey.csv", answers=True).doubts)


def test_a_second_header_is_not_a_respondent(read):
    reading = read_matrix(FILES / "surveymonkey.csv", answers=True)
    assert len(reading.frame) == 24 and "second header" in reading.doubts[0]
    questions = pd.DataFrame([[f"What of {name}?" for name in WORDS]], columns=WORDS.columns)
    assert len(read(pd.concat([questions, WORDS])).frame) == len(WORDS)


def test_a_second_header_names_the_options_of_a_question(tmp_path):
    lines = [f"{k + 100},{'Tea' * (k % 2)},{'Milk' * (k % 3 > 0)},{20 + k % 7}" for k in range(20)]
    (tmp_path / "x.csv").write_text("\n".join(["id,Drinks,,Age", ",Tea,Milk,Open-Ended Response", *lines]))
    frame = read_matrix(tmp_path / "x.csv", answers=True).frame
    assert list(frame) == ["Drinks", "Milk", "Age"] and len(frame) == 20


@pytest.mark.parametrize("answer", ["Refused", "Keine Angabe"])
def test_an_unusual_first_respondent_stays(read, answer):
    assert len(read(pd.concat([WORDS[:1].map(lambda _: answer), WORDS])).frame) == len(WORDS) + 1


def test_line_breaks_in_a_quoted_question():
    assert read_matrix(FILES / "qualtrics_multiline.csv").frame.shape == (24, 4)


def test_too_many_levels_are_called_so(read):
    towns = pd.concat([WORDS, WORDS]).assign(town=[f"town {k % 51}" for k in range(160)])
    assert "too many different answers (51" in read(towns).codebook["why"].iloc[-1]


def test_a_list_of_edges_has_zeros_for_its_absent_pairs(read):
    edges = pd.DataFrame({"bee": list("aab"), "plant": list("xyy"), "seen": 1})
    assert read(edges, long=list(edges)).frame.to_numpy().tolist() == [[1, 1], [0, 1]]
    assert read(edges, long=list(edges), missing=[0]).frame.isna().sum().sum() == 1


@pytest.mark.parametrize("spelling", ["Bern.", "\uff22ern"])
def test_a_full_stop_or_a_wide_letter_is_another_spelling(read, spelling):
    assert repr(spelling) in read(WORDS.assign(town=["Bern", spelling, "Basel", "Basel"] * 20)).doubts[0]


def test_a_row_of_totals_is_not_a_respondent(read):
    survey = WORDS.assign(age=RNG.integers(18, 80, 80))
    assert len(read(pd.concat([survey, pd.DataFrame({"a": ["Total"], "age": [survey["age"].sum()]})])).frame) == 80
    assert len(read(pd.concat([survey, survey[:1].assign(a="Average")])).frame) == 81
