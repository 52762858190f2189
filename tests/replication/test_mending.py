import pandas as pd
from configured import CONFIG, SETTINGS
from conftest import ROOT

from pwcoclust.replication.experiments.simulations import mend_failures


def test_the_default_refits_just_the_data_sets_on_which_the_search_went_wrong(tmp_path):
    path = ROOT / "results/simulations/simulation4/replicates.csv"
    settings = {"simulation4": SETTINGS["simulation4"]}
    mend_failures({"simulation4": path}, {"table": tmp_path / "mended.csv"}, CONFIG["seed"], settings)
    fits, mended = pd.read_csv(path), pd.read_csv(tmp_path / "mended.csv", index_col="replicate")
    wrong = fits.query("protocol == 'restart' and right_size == 0")["replicate"]
    assert len(wrong) and list(mended.index) == list(wrong)
    default = fits.query("protocol == 'default'").set_index("replicate")
    assert list(mended["icl_bic"]) == list(default.loc[wrong, "icl_bic"])
