"""Fitted attributes that are not stored as they are."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

from ..fitting.analyses import NumberedAnalyses

Value = TypeVar("Value")


class OnDemand(Generic[Value]):
    """Worked out when first read, since it would cost a noticeable part of a fit.

    Like `functools.cached_property`, but absent from a model that is not fitted or was saved without it.
    """

    def __init__(self, work_out: Callable[[NumberedAnalyses], Value], doc: str) -> None:
        self._work_out, self.__doc__ = work_out, doc

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, model: Any, owner: type | None = None) -> Value:
        if model is None:
            return self  # type: ignore[return-value]
        stored = vars(model)
        if self._name not in stored:
            if "_analyses" not in stored:
                raise AttributeError(f"the model has no {self._name}: it is not fitted, or an earlier release saved it")
            stored[self._name] = self._work_out(stored["_analyses"])
        return stored[self._name]

    def __set__(self, model: Any, value: Value) -> None:
        vars(model)[self._name] = value

    def __delete__(self, model: Any) -> None:
        vars(model).pop(self._name, None)


class Learnt:
    """A view of one field of `preparation_`, such as `standardiser.scales`. It is absent if that step did not run."""

    def __init__(self, path: str) -> None:
        self._path, self.__doc__ = path, None

    def __get__(self, model: Any, owner: type | None = None) -> Any:
        if model is None:
            return self
        value = model.preparation_
        for name in self._path.split("."):
            if (value := getattr(value, name)) is None:
                raise AttributeError(f"this model was fitted without a {name}")
        return value
