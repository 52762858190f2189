import pytest
import yaml
from conftest import ROOT


@pytest.mark.parametrize("file", ["environment.yml", "workflow/envs/pwcoclust.yaml"])
def test_the_conda_environments_keep_to_the_pins(file):
    pins = dict(line.split("==") for line in (ROOT / "requirements.txt").read_text().splitlines()[1:])
    assert yaml.safe_load((ROOT / file).read_bytes())["channels"] == ["conda-forge"]
    _, *conda, _, pip = yaml.safe_load((ROOT / file).read_bytes())["dependencies"]
    named = dict(line.replace("==", "=").split("=") for line in conda + pip["pip"] if "=" in line)
    assert named.items() <= pins.items()
    assert {"numpy", "scipy", "numba", "pandas", "matplotlib"} <= named.keys()
    assert "envs" in file or {"snakemake", "pytest"} <= named.keys()
    assert "envs" not in file or len(named) == len(conda + pip["pip"])  # Snakemake's copy can name no other file
