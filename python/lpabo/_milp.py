"""`milp`, as SciPy has it."""

import contextlib
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _scipy
from ._arrays import Matrix, MatrixLike
from ._labels import Axis, align_matrix
from ._scipy import OptimizeResult, outcome
from ._wire import Floats


@dataclass
class Bounds:
    """lb ≤ x ≤ ub. SciPy's class of this name does as well."""

    lb: ArrayLike = -math.inf
    ub: ArrayLike = math.inf
    keep_feasible: ArrayLike = False


@dataclass
class LinearConstraint:
    """lb ≤ A x ≤ ub. SciPy's class of this name does as well."""

    A: MatrixLike
    lb: ArrayLike = -math.inf
    ub: ArrayLike = math.inf
    keep_feasible: ArrayLike = False


Constraint: TypeAlias = LinearConstraint | Sequence[MatrixLike]
Rows: TypeAlias = tuple[Matrix, Floats, Floats]


def milp(
    c: ArrayLike,
    *,
    integrality: ArrayLike | None = None,
    bounds: Bounds | Sequence[ArrayLike] | None = None,
    constraints: Constraint | Sequence[Constraint] | None = None,
    options: Mapping[str, object] | None = None,
) -> OptimizeResult:
    """Minimises c·x, subject to the constraints, bounds and integrality, as `scipy.optimize.milp` does."""
    columns = Axis()
    costs = np.atleast_1d(_arrays.numbers("c", columns.align("c", c)))
    if costs.ndim != 1 or costs.size == 0 or not np.isfinite(costs).all():
        raise ValueError("`c` must be a one-dimensional array of finite numbers with at least one element.")
    kinds = _arrays.integrality(columns.align("integrality", integrality, 0), len(costs))
    limits = _bounds(bounds, columns, len(costs))
    blocks, lower, upper = zip(*_constraints(constraints, columns, len(costs)), strict=True)
    settings = _scipy.translate(options, RuntimeWarning)
    found = _scipy.ask(costs, blocks, (np.concatenate(lower), np.concatenate(upper)), limits, kinds, settings)
    x, fun = (found.x, found.objective) if _scipy.has_answer(found) else (None, None)
    return outcome(**_scipy.status_of(found), fun=fun, x=x, **_scipy.search_of(found))


def ends(name: str, lower: object, upper: object, axis: Axis, count: int) -> tuple[Floats, Floats]:
    """Takes the lb and the ub of bounds or of a constraint."""
    low, high = axis.align(f"{name}.lb", lower), axis.align(f"{name}.ub", upper)
    return _arrays.spread(f"{name}.lb", low, count), _arrays.spread(f"{name}.ub", high, count)


def _bounds(bounds: object, columns: Axis, count: int) -> tuple[Floats, Floats]:
    if bounds is None:
        bounds = Bounds(0)
    elif isinstance(bounds, Iterable) and len(parts := list(bounds)) <= 3:
        bounds = Bounds(*parts)
    if not (hasattr(bounds, "lb") and hasattr(bounds, "ub")):
        raise ValueError("`bounds` must be convertible into an instance of `Bounds`.")
    return ends("bounds", bounds.lb, bounds.ub, columns, count)


def _constraints(given: object, columns: Axis, count: int) -> list[Rows]:
    """Takes one constraint or several. Three items are one constraint, if they can be."""
    if given is None:
        given = ()
    items = list(given) if isinstance(given, Iterable) else [given]
    if len(items) == 3 and not any(hasattr(item, "lb") for item in items):
        with contextlib.suppress(_Malformed, _arrays.NotNumbers):
            return [_rows(items, columns, count)]
    return [_rows(item, columns, count) for item in items or [(np.empty((0, count)),)]]


class _Malformed(ValueError):
    """Something is no constraint."""


def _rows(item: object, columns: Axis, count: int) -> Rows:
    if isinstance(item, Iterable) and 1 <= len(parts := list(item)) <= 4:
        item = LinearConstraint(*parts)
    if not (hasattr(item, "A") and hasattr(item, "lb") and hasattr(item, "ub")):
        raise _Malformed("`constraints` (or each element within `constraints`) must be convertible into a constraint.")
    name, rows = "constraints.A", Axis()
    a = align_matrix(name, item.A, rows, columns)
    if not isinstance(a, Matrix) and not _arrays.is_sparse(a):
        a = np.atleast_2d(_arrays.numbers(name, a))
    matrix = _arrays.matrix(name, a, count)
    return matrix, *ends("constraints", item.lb, item.ub, rows, matrix.shape[0])
