"""Read a configuration file strictly, check it against its schema, and fill in the schema's defaults."""

import math
import re
from functools import cache
from pathlib import Path
from typing import Any

import yaml
from jsonschema import Draft202012Validator, ValidationError, validators
from referencing import Registry
from referencing.jsonschema import DRAFT202012

from ..catalogue import FAMILIES
from .spelling import suggestion

_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]{0,63}")
_PARTITIONS = {name: entry.partitions for name, entry in FAMILIES.items() if entry.partitions}
_SIZES = {f"n_{name}_clusters" for own in (("row", "column"), *_PARTITIONS.values()) for name in own}
_NAMES = {  # what the schemas refer to as names.yaml
    "family": {"enum": list(_PARTITIONS)},
    "parameter_wise_family": {"enum": [name for name, own in _PARTITIONS.items() if len(own) > 1]},
    "size": {"enum": sorted(_SIZES)},
}
_Validator = validators.extend(  # the standard counts 2.0 as an integer; range() does not
    Draft202012Validator,
    type_checker=Draft202012Validator.TYPE_CHECKER.redefine("integer", lambda _, value: type(value) is int),
)
_TAG = "tag:yaml.org,2002:"
_INTEGER = re.compile(r"[-+]?\d[\d_]*$")
_FLOAT = re.compile(r"[-+]?(\d[\d_]*\.?\d*|\.\d+)([eE][-+]?\d+)?$|[-+]?\.(inf|Inf|INF)$|\.(nan|NaN|NAN)$")


class _Loader(getattr(yaml, "CSafeLoader", yaml.SafeLoader)):  # type: ignore[misc]
    """YAML 1.1 reads 1:3 as 63, 010 as 8, and -.5 and 1e-3 as text. Of a repeated key it silently keeps the last."""

    def flatten_mapping(self, node: yaml.MappingNode) -> None:
        seen = set()
        for key in (key for key, _ in node.value if isinstance(key, yaml.ScalarNode) and key.value != "<<"):
            if key.value in seen and not getattr(node, "is_merged", False):
                raise ValueError(f"{key.value} is given twice, the second time on line {key.start_mark.line + 1}")
            seen.add(key.value)
        node.is_merged = True  # type: ignore[attr-defined]  # from here on, it also holds the keys that << brings
        super().flatten_mapping(node)


_Loader.yaml_implicit_resolvers = {
    first: [(tag, pattern) for tag, pattern in own if tag.removeprefix(_TAG) in ("bool", "null", "merge")]
    for first, own in yaml.SafeLoader.yaml_implicit_resolvers.items()
}
_Loader.add_implicit_resolver(f"{_TAG}int", _INTEGER, list("-+0123456789"))
_Loader.add_implicit_resolver(f"{_TAG}float", _FLOAT, list("-+.0123456789"))
_Loader.add_constructor(f"{_TAG}int", lambda _, node: int(node.value.replace("_", "")))


class ConfigWarning(UserWarning):
    """The workflow can run, but part of a file may not do what its author expects."""


def read_yaml_value(text: str | bytes) -> Any:
    try:
        return yaml.load(text, _Loader)
    except yaml.YAMLError as error:
        raise ValueError(str(error)) from None


def read_yaml(path: str | Path) -> dict[Any, Any]:
    """Every error names the file."""
    try:
        content = read_yaml_value(Path(path).read_bytes())
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
    if not isinstance(content, dict):
        raise ValueError(f"{path}: it must hold keys and their values, as in `replicates: 10`")
    return content


@cache
def load_schemas(folder: Path) -> dict[str, Any]:
    loaded = {path.name: read_yaml(path) for path in folder.glob("*.yaml")}
    for schema in loaded.values():
        del schema["$schema"]  # or a reference would switch back to the standard validator
    return loaded | {"names.yaml": _NAMES}


def _explain(error: ValidationError) -> str:
    if error.validator == "additionalProperties" and (known := error.schema.get("properties")):
        key = next(key for key in error.instance if key not in known)
        return f"{key!r} is not a key{suggestion(key, known)}"
    if error.validator == "enum":
        return f"{error.instance!r} is not allowed{suggestion(error.instance, error.validator_value)}"
    return error.message


def check_schema(value: Any, schemas: Path, reference: str, field: str = "") -> None:
    """`reference` is a schema's file, or a part of one. `field` says where the value stands in its own file."""
    resources = ((file, DRAFT202012.create_resource(each)) for file, each in load_schemas(schemas).items())
    errors = _Validator({"$ref": reference}, registry=Registry().with_resources(resources)).iter_errors(value)
    # A misspelt key also leaves a required one missing; the misspelling is the more useful message.
    if error := min(errors, key=lambda found: found.validator != "additionalProperties", default=None):
        place = ".".join(filter(None, [field, *map(str, error.absolute_path)]))
        raise ValueError(f"{place}: {_explain(error)}" if place else _explain(error))


def defaults_of(schema: dict[str, Any]) -> dict[str, Any]:
    return {key: rule["default"] for key, rule in schema["properties"].items() if "default" in rule}


def with_defaults(value: dict[str, Any], schema: dict[str, Any], name: str) -> dict[str, Any]:
    if not (isinstance(name, str) and _NAME.fullmatch(name)):
        raise ValueError(f"the name {name!r} goes into paths: use up to 64 letters, digits, _ and -")
    return {"title": name} | defaults_of(schema) | value


def check_range(field: str, bounds: list[int], most: float = math.inf) -> None:
    if bounds[0] > bounds[1]:
        raise ValueError(f"{field}: {bounds} must be [lowest, highest]")
    if bounds[1] > most:
        raise ValueError(f"{field}: {bounds[1]} is more clusters than there are members ({most})")
