from pwcoclust.codebook import Codebook, Entry, column_labels

NUMBER = Entry("data", "number")


def test_the_text_gives_the_codebook_back():
    scale = Entry("data", "ordinal", ("a | b", "c"), ("9",), (("x", "c"),), why="given")
    codebook = Codebook(["p", "q"], [NUMBER, scale], ["", "Q"], {"age": Entry("describe")}, {"r": "R"}, {"sheet": "X"})
    assert Codebook.from_text(codebook.to_text()) == codebook


def test_labels_fall_back_on_names():
    text = Codebook(["id", "a", "a", "b"], [Entry("name"), *[NUMBER] * 3], ["Who", "First", "Second", ""]).to_text()
    assert column_labels(text, ["b", "a", "a (2)", "new"]) == ["b", "First", "Second", "new"]
    for other in (None, "somebody else's notes", "[1]"):
        assert column_labels(other, ["a"]) == ["a"]


def test_a_wide_matrix_gets_one_span_and_its_exceptions():
    table = Codebook([f"g{k}" for k in range(900)], [Entry("name"), *[NUMBER] * 899]).to_table()
    assert table[["column", "role"]].to_numpy().tolist() == [["g0:g899", "data"], ["g0", "name"]]
