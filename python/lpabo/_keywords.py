"""The keywords of each call. Code generated from Go's options by "make generate". DO NOT EDIT."""

import os
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Literal, TypeAlias, TypedDict

if TYPE_CHECKING:
    from ._arrays import VectorLike
    from ._lazy import LazyFunction
    from ._progress import Progress
    from ._result import Point, Result

PathLike: TypeAlias = str | os.PathLike[str]


class Keywords(TypedDict, total=False):
    verbose: bool
    progress: "Callable[[Progress], object] | bool | None"
    incumbent: "Callable[[Point], object] | None"
    lazy: "LazyFunction | None"
    lazy_at_fractions: bool
    relax: bool
    trace: bool
    basis: PathLike | None
    exact: bool
    ranging: bool
    ranging_of: str | Sequence[str]
    two_sided: bool
    optima: int | None
    iis: bool
    method: Literal["auto", "ipm", "simplex"]
    presolve: Literal["on", "off"] | bool
    crossover: Literal["auto", "on", "off"] | bool
    tolerance: float | None
    start_basis: "Result | PathLike | None"
    check_postsolve: bool
    without: str | Sequence[str]
    gap: float
    absolute_gap: float | None
    cutoff: float | None
    node_limit: int | None
    start_solution: "VectorLike | Result | PathLike | None"
    solutions: int | None
    time_limit: float | None
    iteration_limit: int | None
    memory_limit: int | str | None
    threads: int | None


class ReadKeywords(TypedDict, total=False):
    set: Mapping[str, object] | Sequence[str]
    objective: str | Sequence[str]
    maximize: bool
    minimize: bool


class WriteKeywords(TypedDict, total=False):
    relax: bool
    portable: bool
    permute: int | None


class PlotKeywords(TypedDict, total=False):
    paths: Literal["both", "simplex", "ipm", "none"]
    window: Sequence[float]
    relax: bool


FILES = ("basis", "start_basis", "start_solution")
