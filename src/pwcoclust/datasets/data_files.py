"""The data files of the workflow's configuration by name, for code outside it, such as the site's examples."""

from pathlib import Path

from ..workflow.config_files import read_yaml
from . import sources
from .config import load_data
from .downloads import fetch
from .sources import DataUnavailableError, Source

_PROJECT = Path(__file__).parents[3]  # the clone that holds this package


def fetched(source: Source) -> Path:
    """A checked copy from PWCOCLUST_DATA, the cache or a download. If there is none, DataUnavailableError says why."""
    if sources.locate(*source) is None and (causes := fetch([source])):
        raise DataUnavailableError(f"{source.file} could not be had from {source.url}: {causes[source.file]}")
    return sources.require(*source)


def data_file(name: str, project: Path = _PROJECT) -> Path:
    """The local copy of a data set, such as "jester", or of one file of a collection, such as "classic3"."""
    config = read_yaml(project / "config/config.yaml")
    datasets, collections = load_data(config, project / "workflow/schemas", project)
    known = {key: Source(*entry["source"]) for each in collections.values() for key, entry in each["files"].items()}
    known |= {key: Source(each["file"], each["url"], each["sha256"]) for key, each in datasets.items()}
    if name not in known:
        raise ValueError(f"config/config.yaml has no data set {name!r}; it has {', '.join(sorted(known))}")
    return fetched(known[name])
