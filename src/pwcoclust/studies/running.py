"""Draw one replicate, fit each method to it, and measure the fits. A failure is a result like any other."""

import copy
import random
import traceback
from collections.abc import Iterator
from contextlib import chdir, contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from ..workflow.job import Record
from ..workflow.seeds import derive_seed
from .answers import as_number, read_estimate, read_truth, true_size
from .design import Study, as_arguments
from .factors import Point
from .functions import Function, describe_error
from .interface import Estimate, FitError, TrueSize, Truth
from .matching import matched_to
from .measures import BOUNDS, agreement, choice, errors

KEY_COLUMNS = ("replicate", "method", "protocol", "data_seed", "fit_seed")
MEASURED_BY = "(measured by)"  # a record's note of the measure behind each column that came from a dict


class Failures(list[str]):
    """The messages of one fit. The whole traceback goes to the console, which for a job is its log."""

    @contextmanager
    def of(self, function: Function) -> Iterator[None]:
        try:
            yield
        except KeyboardInterrupt:
            raise
        except BaseException as error:  # a method may even call sys.exit
            traceback.print_exc()
            self.append(f"{function.kind} {function.name}: {describe_error(error)}")


class Replicate:
    """One data set. All points of a design share a replicate's seeds, so their results are paired."""

    def __init__(self, name: str, seed: int, study: Study, point: Point, number: int) -> None:
        self.study, self.point, self.number = study, point, number
        self.data_seed, self.fit_seed = (derive_seed(seed, name, number, purpose) for purpose in ("data", "fit"))
        self.failures = Failures()
        self._earlier_fits: dict[str, Any] = {}

    def _call(self, function: Function, point: Point, seed: int, given: dict[str, Any]) -> Any:
        if function.is_own:  # code that draws from the global generators is reproducible too
            np.random.seed(seed)  # noqa: NPY002
            random.seed(seed)
        arguments = as_arguments(self.study.values_for(function, point))
        arguments |= {name: value for name, value in given.items() if function.asks_for(name)}
        with chdir(Path.cwd()):  # the job's own paths must still hold afterwards
            return function.call(**arguments)

    @cached_property
    def drawn(self) -> tuple[Truth, TrueSize] | None:
        """None if the generator failed."""
        generator = self.study.generator_at(self.point)
        with self.failures.of(generator):
            answer = self._call(generator, self.point, self.data_seed, {"rng": np.random.default_rng(self.data_seed)})
            truth = read_truth(answer)
            return truth, true_size(truth, as_arguments(self.study.values_for(generator, self.point)))
        return None

    def _fit(self, method: Function, point: Point, protocol: str, record: Record) -> Estimate:
        """Writes the built-in measures into the record, and returns the estimate with its clusters matched."""
        assert self.drawn is not None
        truth, size = self.drawn
        search = self.study.search_at(point, method)
        given = {"x": truth.x.copy(), "size": copy.copy(size), "seed": self.fit_seed, "search": search}
        given |= {"options": self.study.options_at(point, protocol)} if method.asks_for("options") else {}
        given |= {} if method.is_own else {"earlier_fits": self._earlier_fits}
        is_search = method.is_own and bool(search)
        try:
            estimate = read_estimate(self._call(method, point, self.fit_seed, given), truth.x.shape)
        except FitError as error:
            record |= error.numbers
            if error.chosen is not None:
                chosen = read_estimate(error.chosen, truth.x.shape)
                record |= choice(truth, chosen, size) | chosen.numbers
            raise
        matched = matched_to(truth, estimate)
        found = agreement(truth, matched) | errors(truth, matched)
        self._check_names(estimate.numbers, [*found, *point])
        record |= found | estimate.numbers | {"failed": 0}
        if estimate.chosen is not None:
            record |= choice(truth, estimate.chosen, size) | estimate.chosen.numbers
        elif is_search:
            record |= choice(truth, estimate, size)
        return matched

    @staticmethod
    def _check_names(numbers: Record, taken: list[str]) -> None:
        if clashes := [name for name in numbers if name in (*taken, *KEY_COLUMNS, "failed", "error")]:
            raise ValueError(f"{clashes[0]!r} is the name of another column of the results")

    def _measure(self, measure: Function, point: Point, estimate: Estimate, record: Record) -> Record:
        assert self.drawn is not None
        # Each measure gets copies of all but the model, so that it cannot change what the next one sees.
        truth, estimate = copy.deepcopy((self.drawn[0], estimate), {id(estimate.model): estimate.model})
        answer = self._call(measure, point, self.fit_seed, {"truth": truth, "estimate": estimate})
        by_name = answer if isinstance(answer, dict) else {measure.name: answer}
        numbers = {str(name): as_number(str(name), value) for name, value in by_name.items() if value is not None}
        self._check_names(numbers, [*record, *point, *BOUNDS])
        if isinstance(answer, dict):
            return numbers | {MEASURED_BY: record.get(MEASURED_BY, {}) | dict.fromkeys(numbers, measure.name)}
        return numbers

    def run(self, method: Function, point: Point, protocol: str) -> Record:
        """The results of one method, at a point that shares this data set."""
        if self.drawn is None:
            return {"failed": 1, "error": self.failures[0]}
        record: Record = {}
        failures, estimate = Failures(), None
        with failures.of(method):
            estimate = self._fit(method, point, protocol, record)
        if estimate is None:
            return record | {"failed": 1, "error": failures[0]}
        for measure in self.study.measures:
            with failures.of(measure):
                record |= self._measure(measure, point, estimate, record)
        return record | ({"error": "; ".join(failures)} if failures else {})

    def keys(self, method: Function, protocol: str) -> Record:
        return dict(zip(KEY_COLUMNS, (self.number, method.name, protocol, self.data_seed, self.fit_seed), strict=True))


def run_replicate(name: str, seed: int, setting: dict[str, Any], point: Point, number: int) -> list[Record]:
    """A record for each method and protocol."""
    replicate = Replicate(name, seed, Study(setting), point, number)
    return [
        point | replicate.keys(method, protocol) | replicate.run(method, point, protocol)
        for method, protocol in replicate.study.runs(number)
    ]
