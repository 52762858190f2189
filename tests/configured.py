"""The project's own configuration and exhibits, as the workflow loads them."""

from conftest import ROOT

from pwcoclust.comparisons.exhibits import DISCUSSED_DATA, SHOWN, subjects_of_data
from pwcoclust.datasets.file_lists import with_file_lists
from pwcoclust.replication.config import load_studies
from pwcoclust.replication.exhibits import list_exhibits, users_studies
from pwcoclust.workflow.config_files import read_yaml

CONFIG = with_file_lists(read_yaml(ROOT / "config/config.yaml"), ROOT)
SETTINGS, DATASETS, COLLECTIONS = load_studies(CONFIG, ROOT / "workflow/schemas", ROOT / "config/simulations")
DATA = DATASETS | COLLECTIONS
EXHIBITS = list_exhibits(
    SETTINGS,
    DATA,
    users_studies(SETTINGS, DATA, DISCUSSED_DATA),
    {name: subjects_of_data(study) for name, study in DATA.items()},
    SHOWN,
)
