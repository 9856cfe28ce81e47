"""What a solve gives."""

import math
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._wire import Fields, Floats, sendable

BASIS_STATES = np.array(["basic", "lower", "upper", "free"])
# The names here, and in Go.
VECTORS = {
    "x": "Value",
    "reduced_costs": "ReducedCost",
    "activities": "Activity",
    "duals": "Dual",
    "row_ray": "RowRay",
    "column_ray": "ColRay",
}
RANGES = {"cost_ranges": "CostRange", "side_ranges": "SideRange"}
METHODS = (None, "ipm", "simplex")


class Limit(NamedTuple):
    """One side of a row, or one bound of a column."""

    kind: Literal["column", "row"]
    position: int
    name: str
    side: Literal["lower", "upper"]


class Optima(NamedTuple):
    """Optimal vertices, one in each row. They are all if `complete`, and there are others if `more`."""

    vertices: Floats
    complete: bool
    more: bool
    ray: Floats | None  # along which the columns stay optimal for ever


class Point(NamedTuple):
    """A solution of an integer model."""

    objective: float
    x: Floats


@dataclass(frozen=True)
class Exact:
    """A result in fractions. An infinite end of a range is a float."""

    objective: Fraction | None
    x: list[Fraction] | None
    reduced_costs: list[Fraction] | None
    activities: list[Fraction] | None
    duals: list[Fraction] | None
    row_ray: list[Fraction] | None
    column_ray: list[Fraction] | None
    cost_ranges: list[tuple[Fraction | float, Fraction | float]] | None
    side_ranges: list[tuple[Fraction | float, Fraction | float]] | None
    prices: list[tuple[Fraction | None, Fraction | None]] | None
    vertices: list[list[Fraction]] | None


@dataclass(frozen=True, eq=False)
class Result:
    """The outcome of a solve. What does not apply to its status, or was not asked for, is None."""

    status: str
    """optimal, infeasible, unbounded, limit, interrupted or numerical_failure. The last three have the best point."""
    message: str
    objective: float | None
    x: Floats | None
    reduced_costs: Floats | None
    activities: Floats | None
    duals: Floats | None
    """The objective's rate of change with each row's active side."""
    row_ray: Floats | None = field(repr=False)
    column_ray: Floats | None = field(repr=False)
    column_basis: NDArray[np.str_] | None = field(repr=False)
    row_basis: NDArray[np.str_] | None = field(repr=False)
    cost_ranges: Floats | None = field(repr=False)
    """For each column, the least and the greatest cost at which the basis stays optimal."""
    side_ranges: Floats | None = field(repr=False)
    conflict: list[Limit] | None = field(repr=False)
    """Limits of an infeasible model that cannot all hold. If `irreducible`, they can without any one of them."""
    irreducible: bool = field(repr=False)
    exact: Exact | None = field(repr=False)
    prices: Floats | None = field(repr=False)
    """For each row, the shadow price as its right-hand side falls and as it rises. nan means infeasible."""
    unique: bool | None = field(repr=False)
    optima: Optima | None = field(repr=False)
    solutions: list[Point] | None = field(repr=False)
    """The best points that differ in their integers, if `solutions` has asked for some."""
    objectives: Floats | None = field(repr=False)
    """The point's value in each objective of a model that has several."""
    bound: float | None = field(repr=False)
    """What no integer point is better than."""
    gap: float | None = field(repr=False)
    nodes: int | None = field(repr=False)
    iterations: int = field(repr=False)
    pivots: int = field(repr=False)
    seconds: float = field(repr=False)
    method: str | None = field(repr=False)
    notes: list[str]
    column_names: list[str] | None = field(repr=False)
    row_names: list[str] | None = field(repr=False)
    _fields: Fields = field(repr=False)

    @property
    def times(self) -> dict[str, float]:
        """The seconds of each phase."""
        return {phase.lower(): nanoseconds / 1e9 for phase, nanoseconds in self._fields["Times"].items()}

    def _request(self) -> Fields:
        """Has the vectors as they are now, so that a point which the caller has changed is the one that counts."""
        now = {go: np.asarray(v, float) for name, go in VECTORS.items() if (v := getattr(self, name)) is not None}
        return {"Result": sendable(self._fields | now)}

    @property
    def x_by_name(self) -> dict[str, float]:
        return _by_name(self.x, self.column_names, "C")

    @property
    def reduced_costs_by_name(self) -> dict[str, float]:
        return _by_name(self.reduced_costs, self.column_names, "C")

    @property
    def duals_by_name(self) -> dict[str, float]:
        return _by_name(self.duals, self.row_names, "R")


def _by_name(values: Floats | None, names: list[str] | None, prefix: str) -> dict[str, float]:
    items = [] if values is None else values.tolist()
    return {(names and names[k]) or f"{prefix}{k + 1}": value for k, value in enumerate(items)}


def _known(number: float) -> float | None:
    return None if math.isnan(number) else number


def _values(numbers: list[Fields]) -> list[float]:
    return [number["Value"] for number in numbers]


def result(reply: Fields, column_names: list[str] | None = None, row_names: list[str] | None = None) -> Result:
    r, search = reply["Result"], reply["Result"].get("Search")
    prices, optima, has_point = r.get("Prices"), r.get("Optima"), math.isfinite(r["Objective"])
    if optima:
        vertices, ray = np.array([_values(v) for v in optima["Vertices"]]), optima.get("Ray")
        optima = Optima(vertices, optima["Complete"], optima["More"], ray and np.array(_values(ray)))
    conflict = [
        Limit("row" if c["Row"] else "column", c["Index"], c["Name"], "upper" if c["Upper"] else "lower")
        for c in r.get("Conflict", ())
    ]
    vectors: Fields = {name: r.get(go) if has_point or "ray" in name else None for name, go in VECTORS.items()}
    vectors |= {name: r[go].reshape(-1, 2) if go in r else None for name, go in RANGES.items()}
    return Result(
        status=r["Status"],
        message=r["Message"],
        objective=None if r["Status"] == "unbounded" else _known(r["Objective"]),
        **vectors,
        column_basis=BASIS_STATES[r["ColBasis"]] if "ColBasis" in r else None,
        row_basis=BASIS_STATES[r["RowBasis"]] if "RowBasis" in r else None,
        conflict=conflict or None,
        irreducible=r["Irreducible"],
        exact=_exact(r) if "Exact" in r else None,
        prices=prices and np.array([_values([p["Down"], p["Up"]]) for p in prices]),
        unique=r.get("Unique"),
        optima=optima,
        solutions=[Point(p["Objective"], p["Value"]) for p in r.get("Solutions", ())] or None,
        objectives=r.get("Objectives"),
        bound=search and _known(search["Bound"]),
        gap=search and _known(search["Gap"]),
        nodes=search and search["Nodes"],
        iterations=r["Iterations"],
        pivots=r["Pivots"],
        seconds=r["Times"]["Total"] / 1e9,
        method=METHODS[r["Method"]],
        notes=r.get("Notes", []) + reply.get("Warnings", []),
        column_names=reply.get("ColumnNames", column_names),
        row_names=reply.get("RowNames", row_names),
        _fields=r,
    )


def _exact(r: Fields) -> Exact:
    e, prices, optima = r["Exact"], r.get("Prices"), r.get("Optima")
    vectors: Fields = {name: e.get(go) for name, go in VECTORS.items()}
    for name, go in RANGES.items():
        vectors[name] = e.get(go) and [(v.get("Lower", -math.inf), v.get("Upper", math.inf)) for v in e[go]]
    return Exact(
        e.get("Objective"),
        **vectors,
        prices=prices and [(p["Down"].get("Exact"), p["Up"].get("Exact")) for p in prices],
        vertices=optima and [[number["Exact"] for number in vertex] for vertex in optima["Vertices"]],
    )
