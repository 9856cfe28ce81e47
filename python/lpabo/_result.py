"""What a solve gives."""

import math
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._wire import Floats, Reply

BASIS_STATES = np.array(["basic", "lower", "upper", "free"])
VECTORS = ("x", "reduced_costs", "activities", "duals", "row_ray", "column_ray")
RANGES = ("cost_ranges", "side_ranges")


class Limit(NamedTuple):
    """One side of a row, or one bound of a column."""

    kind: Literal["column", "row"]
    position: int
    name: str
    side: Literal["lower", "upper"]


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


@dataclass(frozen=True, eq=False)
class Result:
    """The outcome of a solve. What does not apply to its status, or was not asked for, is None."""

    status: str
    """optimal, infeasible, unbounded, limit or numerical_failure. The last two come with the best point, if any."""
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
    bound: float | None = field(repr=False)
    """What no integer point is better than."""
    gap: float | None = field(repr=False)
    nodes: int | None = field(repr=False)
    iterations: int = field(repr=False)
    pivots: int = field(repr=False)
    seconds: float = field(repr=False)
    notes: list[str]
    column_names: list[str] | None = field(repr=False)
    row_names: list[str] | None = field(repr=False)

    @property
    def x_by_name(self) -> dict[str, float]:
        return _by_name(self.x, self.column_names, "C")

    @property
    def reduced_costs_by_name(self) -> dict[str, float]:
        return _by_name(self.reduced_costs, self.column_names, "C")

    @property
    def duals_by_name(self) -> dict[str, float]:
        return _by_name(self.duals, self.row_names, "R")


def _name(names: list[str] | None, position: int, prefix: str) -> str:
    return (names and names[position]) or f"{prefix}{position + 1}"


def _by_name(values: Floats | None, names: list[str] | None, prefix: str) -> dict[str, float]:
    return {} if values is None else {_name(names, k, prefix): v for k, v in enumerate(values.tolist())}


def known(number: float) -> float | None:
    return None if math.isnan(number) else number


def result(reply: Reply, column_names: list[str] | None, row_names: list[str] | None) -> Result:
    objective, seconds, bound, gap = reply.floats["numbers"].tolist()
    floats, searched, conflict = reply.floats, reply.nodes is not None, None
    if "conflict" in reply.ints:
        conflict = [
            Limit("row", k, _name(row_names, k, "R"), "upper" if upper else "lower")
            if row
            else Limit("column", k, _name(column_names, k, "C"), "upper" if upper else "lower")
            for row, k, upper in reply.ints["conflict"].reshape(-1, 3).tolist()
        ]

    def basis(name: str) -> NDArray[np.str_] | None:
        return BASIS_STATES[reply.octets[name]] if name in reply.octets else None

    def ranges(name: str) -> Floats | None:
        return floats[name].reshape(-1, 2) if name in floats else None

    return Result(
        status=reply.status,
        message=reply.message,
        objective=None if reply.status == "unbounded" else known(objective),
        **{name: floats.get(name) for name in VECTORS},
        **{name: ranges(name) for name in RANGES},
        column_basis=basis("column_basis"),
        row_basis=basis("row_basis"),
        conflict=conflict,
        irreducible=reply.irreducible,
        exact=_exact(reply) if "exact_objective" in reply.octets else None,
        bound=known(bound) if searched else None,
        gap=known(gap) if searched else None,
        nodes=reply.nodes,
        iterations=reply.iterations,
        pivots=reply.pivots,
        seconds=seconds,
        notes=reply.notes + reply.warnings,
        column_names=column_names,
        row_names=row_names,
    )


def _fraction(text: str) -> Fraction:
    numerator, denominator = text.split("/")
    return Fraction(int(numerator, 16), int(denominator, 16))


def _exact(reply: Reply) -> Exact:
    def vector(name: str) -> list[Fraction] | None:
        return list(map(_fraction, reply.texts(f"exact_{name}"))) if f"exact_{name}" in reply.octets else None

    def ranges(name: str) -> list[tuple[Fraction | float, Fraction | float]] | None:
        if f"exact_{name}" not in reply.octets:
            return None
        ends = reply.texts(f"exact_{name}")
        pairs = zip(ends[::2], ends[1::2], strict=True)
        return [(_fraction(low) if low else -math.inf, _fraction(high) if high else math.inf) for low, high in pairs]

    objective = reply.texts("exact_objective")[0]
    return Exact(
        _fraction(objective) if objective else None,
        **{name: vector(name) for name in VECTORS},
        cost_ranges=ranges("cost_ranges"),
        side_ranges=ranges("side_ranges"),
    )
