"""Check a configuration file against its schema, and fill in the schema's defaults."""

import math
import re
from pathlib import Path
from typing import Any

import yaml
from jsonschema import Draft202012Validator, validators
from referencing import Registry
from referencing.jsonschema import DRAFT202012

from ..studies.sweeps import BASELINE_NAMES, MODELS, PARTITIONS

_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]{0,63}")
_SIZES = {f"n_{name}_clusters" for own in (("row", "column"), *PARTITIONS.values()) for name in own}
_NAMES = {  # what the schemas refer to as names.yaml
    "family": {"enum": list(PARTITIONS)},
    "parameter_wise_family": {"enum": [name for name, own in PARTITIONS.items() if len(own) > 1]},
    "method": {"enum": [*MODELS, *BASELINE_NAMES]},
    "size": {"enum": sorted(_SIZES)},
}
_Validator = validators.extend(  # the standard counts 2.0 as an integer; range() does not
    Draft202012Validator,
    type_checker=Draft202012Validator.TYPE_CHECKER.redefine("integer", lambda _, value: type(value) is int),
)


class Loader(yaml.SafeLoader):
    """Refuses a repeated key, of which YAML would silently keep the last."""

    def construct_mapping(self, node: Any, deep: bool = False) -> dict[Any, Any]:
        keys = [key.value for key, _ in node.value]
        if repeated := [key for key in keys if keys.count(key) > 1]:
            raise ValueError(f"{repeated[0]} is given twice")
        return super().construct_mapping(node, deep)


# YAML 1.1 reads 1e-3 as text.
Loader.add_implicit_resolver("tag:yaml.org,2002:float", re.compile(r"^[-+]?[\d.]+[eE][-+]?\d+$"), list("-+.0123456789"))


def check_schema(value: Any, schemas: Path, name: str) -> dict[str, Any]:
    loaded = {path.name: yaml.safe_load(path.read_bytes()) for path in schemas.glob("*.yaml")}
    for schema in loaded.values():
        del schema["$schema"]  # or a reference would switch back to the standard validator
    loaded["names.yaml"] = _NAMES
    registry = Registry().with_resources((file, DRAFT202012.create_resource(each)) for file, each in loaded.items())
    errors = _Validator(loaded[name], registry=registry).iter_errors(value)
    # A misspelt key also leaves a required one missing; the misspelling is the more useful message.
    if error := min(errors, key=lambda found: found.validator != "additionalProperties", default=None):
        field = ".".join(map(str, error.absolute_path))
        raise ValueError(f"{field}: {error.message}" if field else error.message)
    return loaded[name]


def with_defaults(value: dict[str, Any], schema: dict[str, Any], name: str) -> dict[str, Any]:
    if not (isinstance(name, str) and _NAME.fullmatch(name)):
        raise ValueError(f"the name {name!r} goes into paths: use up to 64 letters, digits, _ and -")
    defaults = {key: rule["default"] for key, rule in schema["properties"].items() if "default" in rule}
    return {"title": name} | defaults | value


def check_range(field: str, bounds: list[int], most: float = math.inf) -> None:
    if bounds[0] > bounds[1]:
        raise ValueError(f"{field}: {bounds} must be [lowest, highest]")
    if bounds[1] > most:
        raise ValueError(f"{field}: {bounds[1]} is more clusters than there are members ({most})")
