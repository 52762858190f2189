"""What the rest of the package needs to know about a block's distribution."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from importlib import import_module
from types import ModuleType
from typing import Any, ClassVar, NamedTuple

import numpy as np


class Parameter(NamedTuple):
    name: str  # of its table, such as "means"
    partition: str  # of the column partition that serves it, such as "mean"
    power: int = 0  # of the data's unit that it is measured in
    shifts: bool = False  # whether it moves with the data's origin

    def to_data_units(self, values: np.ndarray, centre: float, scale: float) -> np.ndarray:
        return values * scale**self.power + centre * self.shifts

    def to_working_units(self, values: np.ndarray, centre: float, scale: float) -> np.ndarray:
        return (values - centre * self.shifts) / scale**self.power


class Family(ABC):
    """The first parameter says where a block lies, and the second how widely it spreads.

    Methods take one array for each parameter, and broadcast them.
    """

    parameters: tuple[Parameter, ...]
    continuous: ClassVar[bool] = True  # a density, which the kernels take of the standardised matrix
    robust: ClassVar[bool] = False  # standardise by quantiles, and keep outliers from the starts
    rounding: ClassVar[float] = 1 / 12  # the least variance, in squared steps of the data: that of a rounding error
    quick: ClassVar[bool] = False  # sweeps are cheap enough for a long refinement
    log_constant: ClassVar[float] = 0.0  # of each cell's log density, which the kernels leave out

    @cached_property
    def kernels(self) -> ModuleType:
        """Imported on first use, since numba is slow to start."""
        return import_module(".kernels", type(self).__module__)

    @abstractmethod
    def log_density(self, x: np.ndarray, *parameters: np.ndarray) -> np.ndarray: ...

    @abstractmethod
    def draw(self, rng: np.random.Generator, *parameters: np.ndarray) -> np.ndarray: ...

    @abstractmethod
    def check(self, *parameters: np.ndarray) -> None:
        """Raise a ValueError that names a parameter with an impossible value."""

    def mean(self, *parameters: np.ndarray) -> np.ndarray:
        return parameters[0]

    def prepare(self, data: Any) -> Any:
        """Whatever the kernels need of a matrix beyond its `Data`. All chains share it."""
        return self.kernels.lay_out(data) if hasattr(self.kernels, "lay_out") else None

    def average(self, traces: Sequence[np.ndarray]) -> list[np.ndarray]:
        """Each parameter's estimate, from its values over the sweeps."""
        return [trace.mean(axis=0) for trace in traces]

    def count_floored(self, parameters: Sequence[np.ndarray], floor: float) -> int:
        """How many spreads, in working units, are at the floor of the variance."""
        return int((parameters[1] ** (2 / self.parameters[1].power) < 1.001 * floor).sum())
