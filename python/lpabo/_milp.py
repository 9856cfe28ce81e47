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
    costs = np.atleast_1d(_arrays.numbers("c", c))
    if costs.ndim != 1 or costs.size == 0 or not np.isfinite(costs).all():
        raise ValueError("`c` must be a one-dimensional array of finite numbers with at least one element.")
    kinds, limits = _arrays.integrality(integrality, len(costs)), _bounds(bounds, len(costs))
    blocks, lower, upper = zip(*_constraints(constraints, len(costs)), strict=True)
    settings = _scipy.translate(options, RuntimeWarning)
    reply = _scipy.ask(costs, blocks, (np.concatenate(lower), np.concatenate(upper)), limits, kinds, settings)
    x, fun = (reply.floats["x"], float(reply.floats["numbers"][0])) if _scipy.has_answer(reply) else (None, None)
    return outcome(**_scipy.status_of(reply), fun=fun, x=x, **_scipy.search_of(reply))


def _bounds(bounds: object, count: int) -> tuple[Floats, Floats]:
    if bounds is None:
        bounds = Bounds(0)
    elif isinstance(bounds, Iterable) and len(ends := list(bounds)) <= 3:
        bounds = Bounds(*ends)
    if not (hasattr(bounds, "lb") and hasattr(bounds, "ub")):
        raise ValueError("`bounds` must be convertible into an instance of `Bounds`.")
    return _arrays.spread("bounds.lb", bounds.lb, count), _arrays.spread("bounds.ub", bounds.ub, count)


def _constraints(given: object, columns: int) -> list[Rows]:
    """Takes one constraint or several. Three items are one constraint, if they can be."""
    if given is None:
        given = ()
    items = list(given) if isinstance(given, Iterable) else [given]
    if len(items) == 3 and not any(hasattr(item, "lb") for item in items):
        with contextlib.suppress(_Malformed, _arrays.NotNumbers):
            return [_rows(items, columns)]
    return [_rows(item, columns) for item in items or [(np.empty((0, columns)),)]]


class _Malformed(ValueError):
    """Something is no constraint."""


def _rows(item: object, columns: int) -> Rows:
    if isinstance(item, Iterable) and 1 <= len(parts := list(item)) <= 4:
        item = LinearConstraint(*parts)
    if not (hasattr(item, "A") and hasattr(item, "lb") and hasattr(item, "ub")):
        raise _Malformed("`constraints` (or each element within `constraints`) must be convertible into a constraint.")
    name, a = "constraints.A", item.A
    if not isinstance(a, Matrix) and not _arrays.is_sparse(a):
        a = np.atleast_2d(_arrays.numbers(name, a))
    matrix = _arrays.matrix(name, a, columns)
    rows = matrix.shape[0]
    return matrix, _arrays.spread("constraints.lb", item.lb, rows), _arrays.spread("constraints.ub", item.ub, rows)
