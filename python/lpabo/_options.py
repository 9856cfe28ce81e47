"""The options of a solve."""

import math
import numbers
from dataclasses import dataclass
from typing import Literal, TypedDict

from numpy.typing import ArrayLike

from . import _arrays
from ._labels import Axis
from ._wire import Request

MOST_COUNT = 1 << 62  # which Go's int holds


class Keywords(TypedDict, total=False):
    """What `solve` and `Solver` take. Each means what the command's flag of that name does."""

    method: Literal["auto", "ipm", "simplex"]
    crossover: Literal["auto", "on", "off"] | bool
    presolve: bool
    ranging: bool
    iis: bool
    exact: bool
    relax: bool
    gap: float
    tolerance: float
    threads: int
    time_limit: float | None
    iteration_limit: int | None
    node_limit: int | None
    memory_limit: int | None
    start_solution: ArrayLike | None
    verbose: bool


@dataclass
class Options:
    """The keywords, with their defaults."""

    method: str = "auto"
    crossover: str | bool = "auto"
    presolve: bool = True
    ranging: bool = False
    iis: bool = False
    exact: bool = False
    relax: bool = False
    gap: float = 0
    tolerance: float = 1e-8
    threads: int = 0
    time_limit: float | None = None
    iteration_limit: int | None = None
    node_limit: int | None = None
    memory_limit: int | None = None
    start_solution: ArrayLike | None = None
    verbose: bool = False

    def request(self, columns: int, names: list[str] | None = None) -> Request:
        crossover = ("off", "on")[self.crossover] if isinstance(self.crossover, bool) else self.crossover
        if self.method not in ("auto", "ipm", "simplex"):
            raise ValueError(f"`method` must be 'auto', 'ipm' or 'simplex', and not {self.method!r}")
        if crossover not in ("auto", "on", "off"):
            raise ValueError(f"`crossover` must be 'auto', 'on' or 'off', and not {crossover!r}")
        given = Axis(names, known=True).align("start_solution", self.start_solution, math.nan)
        guess = None if given is None else _arrays.numbers("start_solution", given)
        if guess is not None and guess.shape != (columns,):
            raise ValueError(f"`start_solution` must have {columns} numbers, with nan for one that is left open")
        # In Go, a limit of 0 is none. So it is sent as the least that there is.
        return {
            "method": self.method,
            "crossover": crossover,
            "noPresolve": not self.presolve,
            "ranging": bool(self.ranging),
            "iis": bool(self.iis),
            "exact": bool(self.exact),
            "relax": bool(self.relax),
            "log": bool(self.verbose),
            "gap": _amount("gap", self.gap),
            "tolerance": _amount("tolerance", self.tolerance),
            "threads": int(_amount("threads", self.threads)),
            "seconds": _limit("time_limit", self.time_limit, 1e-9),
            "iterationLimit": int(_limit("iteration_limit", self.iteration_limit, -1)),
            "nodeLimit": int(_limit("node_limit", self.node_limit, 1)),
            "memoryLimit": int(_limit("memory_limit", self.memory_limit, 1)),
            "guess": guess,
        }


def is_amount(value: object) -> bool:
    return isinstance(value, numbers.Real) and float(value) >= 0


def _amount(name: str, value: float) -> float:
    if not is_amount(value):
        raise ValueError(f"`{name}` must be a number that is not negative, and not {value!r}")
    return float(min(value, MOST_COUNT))


def _limit(name: str, value: float | None, for_zero: float) -> float:
    return 0 if value is None or value == math.inf else _amount(name, value) or for_zero
