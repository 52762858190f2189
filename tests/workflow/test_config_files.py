import pytest

from pwcoclust.workflow.config_files import read_yaml, read_yaml_value


@pytest.mark.parametrize(
    "text, value",
    [
        *(("010", 10), ("1_000", 1000), ("-.5", -0.5), ("1e-3", 0.001), ("2.", 2.0)),
        *(("1:3", "1:3"), ("'007'", "007"), ("2024-01-01", "2024-01-01"), ("NA", "NA"), ("false", False)),
    ],
)
def test_a_value_is_read_as_its_author_meant(text, value):
    (found,) = read_yaml_value(f"[{text}]")
    assert found == value and type(found) is type(value)


@pytest.mark.parametrize(
    "text, message",
    [
        ("datasets: {}\nseed: 1\ndatasets: {}\n", "datasets is given twice, the second time on line 3"),
        ("fit: {n_init: 1, n_init: 2}\n", "n_init is given twice"),
        ("", "must hold keys"),
        ("n: [1\n", "line 1"),
    ],
)
def test_a_mistake_names_the_file(tmp_path, text, message):
    (tmp_path / "mine.yaml").write_text(text)
    with pytest.raises(ValueError, match=rf"(?s)mine\.yaml: .*{message}"):
        read_yaml(tmp_path / "mine.yaml")


def test_a_merged_key_may_be_replaced():
    assert read_yaml_value("a: {b: &b {<<: {x: 1, y: 1}, x: 2}}\nc: {<<: *b}\n")["c"] == {"x": 2, "y": 1}
