"""Load and check the configuration. Every error names its file and field."""

import math
import re
from pathlib import Path
from typing import Any

import yaml
from jsonschema import Draft202012Validator, validators
from referencing import Registry
from referencing.jsonschema import DRAFT202012

from ...limits import MAX_MODELS
from .sources import Source
from .sweeps import MODELS, Setting, design_at, points, true_size

_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]{0,63}")
_PARTITIONS = ("n_row_clusters", "n_mean_clusters", "n_variance_clusters")
_ALIASES = {"n_location_clusters": _PARTITIONS[1], "n_mode_clusters": _PARTITIONS[1]}
_ALIASES |= {"n_scale_clusters": _PARTITIONS[2], "n_precision_clusters": _PARTITIONS[2]}
_GAUSSIAN_KEYS = {"means", "variances", "mean_separation", "variance_contrast", "signal", "cluster_sizes", "noise"}
_GAUSSIAN_KEYS |= {"column_partitions", "row_proportions", "mean_proportions", "variance_proportions"}
_Validator = validators.extend(  # the standard counts 2.0 as an integer; range() does not
    Draft202012Validator,
    type_checker=Draft202012Validator.TYPE_CHECKER.redefine("integer", lambda _, value: type(value) is int),
)


class _Loader(yaml.SafeLoader):
    """Refuses a repeated key, of which YAML would silently keep the last."""

    def construct_mapping(self, node: Any, deep: bool = False) -> dict[Any, Any]:
        keys = [key.value for key, _ in node.value]
        if repeated := [key for key in keys if keys.count(key) > 1]:
            raise ValueError(f"{repeated[0]} is given twice")
        return super().construct_mapping(node, deep)


# YAML 1.1 reads 1e-3 as text.
_Loader.add_implicit_resolver(
    "tag:yaml.org,2002:float", re.compile(r"^[-+]?[\d.]+[eE][-+]?\d+$"), list("-+.0123456789")
)


def _check_schema(value: Any, schemas: Path, name: str) -> dict[str, Any]:
    loaded = {path.name: yaml.safe_load(path.read_bytes()) for path in schemas.glob("*.yaml")}
    for schema in loaded.values():
        del schema["$schema"]  # or a reference would switch back to the standard validator
    registry = Registry().with_resources((file, DRAFT202012.create_resource(each)) for file, each in loaded.items())
    errors = _Validator(loaded[name], registry=registry).iter_errors(value)
    # A misspelt key also leaves a required one missing; the misspelling is the more useful message.
    if error := min(errors, key=lambda found: found.validator != "additionalProperties", default=None):
        field = ".".join(map(str, error.absolute_path))
        raise ValueError(f"{field}: {error.message}" if field else error.message)
    return loaded[name]


def _with_defaults(value: dict[str, Any], schema: dict[str, Any], name: str) -> dict[str, Any]:
    if not (isinstance(name, str) and _NAME.fullmatch(name)):
        raise ValueError(f"the name {name!r} goes into paths: use up to 64 letters, digits, _ and -")
    defaults = {key: rule["default"] for key, rule in schema["properties"].items() if "default" in rule}
    return {"title": name} | defaults | value


def _check_range(field: str, bounds: list[int], most: float = math.inf) -> None:
    if bounds[0] > bounds[1]:
        raise ValueError(f"{field}: {bounds} must be [lowest, highest]")
    if bounds[1] > most:
        raise ValueError(f"{field}: {bounds[1]} is more clusters than there are members ({most})")


def _search_ranges(setting: Setting) -> dict[str, list[int]]:
    search = setting["search"]
    if setting["study"] == "recovery":
        if search:
            raise ValueError("search applies only to the studies exhaustive and greedy")
        return {}
    ranges = dict.fromkeys(_PARTITIONS, search) if isinstance(search, list) else {}
    ranges |= {} if isinstance(search, list) else {_ALIASES.get(name, name): bounds for name, bounds in search.items()}
    for name, parameter in (("n_tail_clusters", "degrees_of_freedom"), ("n_skewness_clusters", "skewness")):
        ranges.setdefault(name, search if isinstance(search, list) and parameter in setting["parameters"] else [1, 1])
    if absent := [name for name in _PARTITIONS if name not in ranges]:
        raise ValueError(f"search: the study {setting['study']} needs a range for {', '.join(absent)}")
    n, p = (min(setting["sweep"].get(axis, [setting[axis]])) for axis in "np")
    means, variances = ranges["n_mean_clusters"], ranges["n_variance_clusters"]
    ranges.setdefault("n_column_clusters", [min(means[0], variances[0]), min(p, means[1] * variances[1])])
    for name, bounds in ranges.items():
        _check_range(f"search.{name}", bounds, n if "row" in name else p)
    if math.prod(high - low + 1 for name, (low, high) in ranges.items() if name != "n_column_clusters") > MAX_MODELS:
        raise ValueError(f"search spans more than the limit of {MAX_MODELS:,} models")
    return ranges


def _check_family(setting: Setting, given: set[str]) -> None:
    family = setting["family"]
    needed = {"means", "variances"} if family == "gaussian" else {"parameters"}
    needed |= {"levels"} if family == "ordinal" else set()
    if absent := sorted(needed - given):
        raise ValueError(f"{absent[0]!r} is a required property of the family {family}")
    unused = ({"parameters", "levels"} - needed) | (set() if family == "gaussian" else _GAUSSIAN_KEYS)
    if extra := sorted(unused & given):
        raise ValueError(f"{extra[0]} has no effect in the family {family}")
    if family != "ordinal" and any(method.startswith("ordinal") for method in setting["methods"]):
        raise ValueError("methods: the ordinal model needs data of the family ordinal")


def _load_setting(path: Path, schemas: Path, protocols: dict[str, Any]) -> Setting:
    if path.suffix != ".yaml":
        raise ValueError("the name must end in .yaml")
    written = yaml.load(path.read_bytes(), _Loader)
    setting = _with_defaults(written, _check_schema(written, schemas, "setting.schema.yaml"), path.stem)
    setting.setdefault("methods", ["parameter_wise" if setting["family"] == "gaussian" else setting["family"]])
    _check_family(setting, {*written, *setting["sweep"]})
    protocols = protocols | setting["own_protocols"]
    for key, noise in (("degrees_of_freedom", "student_t"), ("skewness", "skewed")):
        if (key in written or key in setting["sweep"]) and setting["noise"] != noise:
            raise ValueError(f"{key} has no effect unless noise is {noise}")
    for point in points(setting):
        design = design_at(setting, point)
        if any(design.p < true_size(design, method)[1] for method in setting["methods"] if method in MODELS):
            raise ValueError("p is smaller than the number of combined column clusters")
    if unknown := [name for name in setting["protocols"] if name not in protocols]:
        raise ValueError(f"protocols: {unknown[0]!r} is not among those of config.yaml, {list(protocols)}")
    # A protocol is what is being compared, so its options outrank the setting's.
    resolved = {name: setting["fit"] | protocols[name] for name in ["ten_random_starts", *setting["protocols"]]}
    if setting["study"] != "recovery" and not MODELS.keys() & set(setting["methods"]):
        return setting | {"search": {}, "options": resolved}
    return setting | {"search": _search_ranges(setting), "options": resolved}


def load_settings(folder: Path, schemas: Path, protocols: dict[str, Any]) -> dict[str, Setting]:
    settings = {}
    for path in sorted(folder.glob("[!.]*.y*ml")):
        try:
            settings[path.stem] = _load_setting(path, schemas, protocols)
        except (ValueError, yaml.YAMLError) as error:
            raise ValueError(f"{path}: {error}") from None
    return settings


def _load_dataset(name: str, written: dict[str, Any], schema: dict[str, Any]) -> dict[str, Any]:
    dataset = _with_defaults(written, schema, name)
    for axis, bounds in dataset["search"].items():
        _check_range(f"search.{axis}", bounds)
    n_rows = dataset["sample"]["rows"] if dataset["sample"] else math.inf
    for role, size in (dataset["fits"] or {}).items():
        _check_range(f"fits.{role}", [1, size[0]], n_rows)
    if dataset["class_seeds"] and not (dataset["classes"] or "r_object" in dataset["read"]):
        raise ValueError("class_seeds needs known classes: say where they are with `classes`")
    allowed = {"ordinal", "gaussian"} if dataset["family"] == "ordinal" else {"gaussian", "student_t", "skew_t"}
    if {entry["family"] for entry in (dataset["families"] or {}).get("models", ())} - allowed:
        raise ValueError(f"families.models: on these data only {', '.join(sorted(allowed))} share a scale")
    _check_exists(Source(dataset["file"], dataset["url"], dataset["sha256"]), dataset["classes"])
    return dataset


def _check_exists(source: Source, classes: Any) -> None:
    for file in own_files(source, classes):
        if not Path(file).is_file():
            raise ValueError(f"file: {file} does not exist")


def own_files(source: Source, classes: Any) -> list[str]:
    """The user's files behind a data set. A public file is pinned by its checksum, wherever it lies."""
    labels = [classes["file"]] if isinstance(classes, dict) and "file" in classes else []
    return labels if source.url else [source.file, *labels]


def _load_collection(name: str, written: dict[str, Any], schema: dict[str, Any]) -> dict[str, Any]:
    collection, files = _with_defaults(written, schema, name), {}
    for key, entry in collection["files"].items():
        url = collection["url"] and f"{collection['url'].rstrip('/')}/{entry['file']}"
        if url and "sha256" not in entry:
            raise ValueError(f"files.{key}: a public file needs its sha256")
        source, classes = Source(entry["file"], url, entry.get("sha256")), entry.get("classes", collection["classes"])
        _check_exists(source, classes)
        files[str(key)] = {"source": list(source), "study": entry.get("study", str(key)), "classes": classes}
    return collection | {"files": files}


def load_data(config: dict[str, Any], schemas: Path) -> tuple[dict[str, Any], dict[str, Any]]:
    """Check the whole configuration, and return its data sets and its collections with their defaults."""
    loaded: dict[str, dict[str, Any]] = {"dataset": {}, "collection": {}}
    where = ""
    try:
        definitions = _check_schema(config, schemas, "config.schema.yaml")["$defs"]
        for kind, load in (("dataset", _load_dataset), ("collection", _load_collection)):
            for name, written in config.get(f"{kind}s", {}).items():
                where = f"{kind}s.{name}: "
                if name in loaded["dataset"]:
                    raise ValueError("a data set has this name too")
                loaded[kind][name] = load(name, written, definitions[kind])
        where, jester = "datasets.jester: ", loaded["dataset"].get("jester")
        if jester and not (jester["resamples"] and "larger" in jester["fits"] and jester["family"] == "gaussian"):
            raise ValueError("the audit needs resamples, fits.larger and the Gaussian family")
    except ValueError as error:
        raise ValueError(f"config/config.yaml: {where}{error}") from None
    return loaded["dataset"], loaded["collection"]
