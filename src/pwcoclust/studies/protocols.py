"""The protocols that the audit relies on, for a configuration that does not define them."""

from typing import Any

REPLICATION = "restart"

_ONE_START = {"n_init": 1, "init": "random", "refine": False, "empty_clusters": "restart"}
_BUILTIN = {REPLICATION: _ONE_START | {"max_restarts": 20}, "one_try": _ONE_START | {"max_restarts": 0}}


def with_builtin_protocols(protocols: dict[str, Any]) -> dict[str, Any]:
    return _BUILTIN | protocols
