"""`linprog`, as SciPy has it."""

import warnings
from collections.abc import Callable, Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _scipy
from ._arrays import Matrix, MatrixLike
from ._labels import Axis, align_matrix
from ._milp import Bounds, ends
from ._result import Result
from ._scipy import OptimizeResult, outcome
from ._wire import Floats

METHODS = {
    "highs": "auto",
    "highs-ds": "simplex",
    "highs-ipm": "ipm",
    "simplex": "simplex",
    "revised simplex": "simplex",
    "interior-point": "ipm",
    "auto": "auto",
    "ipm": "ipm",
}


def linprog(
    c: ArrayLike,
    A_ub: MatrixLike | None = None,
    b_ub: ArrayLike | None = None,
    A_eq: MatrixLike | None = None,
    b_eq: ArrayLike | None = None,
    bounds: ArrayLike | Sequence[float | None] | Sequence[Sequence[float | None]] | Bounds | None = (0, None),
    method: str = "highs",
    callback: Callable[[OptimizeResult], object] | None = None,
    options: Mapping[str, object] | None = None,
    x0: ArrayLike | None = None,
    integrality: ArrayLike | None = None,
) -> OptimizeResult:
    """Minimises c·x, subject to A_ub x ≤ b_ub, A_eq x = b_eq and the bounds, as `scipy.optimize.linprog` does."""
    if method.lower() not in METHODS:
        raise ValueError(f"Unknown solver {method!r}; `method` must be one of {', '.join(METHODS)}")
    if callback is not None:
        raise NotImplementedError("lpabo takes no callback, as SciPy's HiGHS methods take none")
    if c is None:
        raise _arrays.NotNumbers("`c` must be an array of numbers")
    columns = Axis()
    costs = _arrays.vector("c", columns.align("c", c))
    if not len(costs):
        raise ValueError("`c` must have at least one number")
    above, upper_sides = _rows("A_ub", A_ub, "b_ub", b_ub, columns, len(costs))
    equations, sides = _rows("A_eq", A_eq, "b_eq", b_eq, columns, len(costs))
    if x0 is not None:
        if len(_arrays.vector("x0", x0)) != len(costs):
            raise ValueError("`x0` must have as many numbers as `c`")
        warnings.warn("x0 is not used.", _scipy.optimize_warning(), stacklevel=2)
    lower, upper = _bounds(bounds, columns, len(costs))
    integrality = columns.align("integrality", integrality, 0)
    kinds = _arrays.integrality(integrality if np.any(np.asarray(integrality)) else None, len(costs))
    settings = _scipy.translate(options, _scipy.optimize_warning())
    settings["method"] = METHODS[method.lower()]
    rows = np.concatenate([np.full(len(upper_sides), -np.inf), sides]), np.concatenate([upper_sides, sides])
    found = _scipy.ask(costs, [above, equations], rows, (lower, upper), kinds, settings)
    return _result(found, rows[1], len(upper_sides), lower, upper)


def _rows(
    name: str, a: MatrixLike | None, side_name: str, b: ArrayLike | None, columns: Axis, count: int
) -> tuple[Matrix, Floats]:
    rows = Axis()
    matrix = _arrays.matrix(name, align_matrix(name, a, rows, columns), count)
    sides = np.empty(0) if b is None else _arrays.vector(side_name, rows.align(side_name, b))
    if len(sides) != matrix.shape[0]:
        raise ValueError(f"`{side_name}` has {len(sides)} numbers, but `{name}` has {matrix.shape[0]} rows")
    return matrix, sides


def _bounds(bounds: object, columns: Axis, count: int) -> tuple[Floats, Floats]:
    """Takes one pair for all, or a pair each. None is infinite, and so is the NaN that NumPy makes of it."""
    if hasattr(bounds, "lb") and hasattr(bounds, "ub"):
        return ends("bounds", bounds.lb, bounds.ub, columns, count)
    if getattr(bounds, "ndim", 1) == 2:
        bounds = columns.align("bounds", bounds)
    pairs = np.atleast_2d(_arrays.numbers("bounds", () if bounds is None else bounds))
    if pairs.size == 0:
        pairs = np.array([[0, np.inf]])
    if pairs.shape in ((1, 2), (2, 1)):
        pairs = np.repeat(pairs.reshape(1, 2), count, axis=0)
    if pairs.shape != (count, 2):
        raise ValueError(f"`bounds` must be one pair, or a {count} x 2 array, but has the shape {pairs.shape}")
    return np.fmax(pairs[:, 0], -np.inf), np.fmin(pairs[:, 1], np.inf)


def _result(found: Result, sides: Floats, inequalities: int, lower: Floats, upper: Floats) -> OptimizeResult:
    counts = {"nit": found.iterations or found.pivots, "crossover_nit": found.pivots if found.iterations else 0}
    if not _scipy.has_answer(found) or found.x is None or found.activities is None:
        nothing = {name: outcome(residual=None, marginals=None) for name in ("lower", "upper", "eqlin", "ineqlin")}
        return outcome(**_scipy.status_of(found), fun=None, x=None, slack=None, con=None, **nothing, **counts)
    x, residuals = found.x, sides - found.activities
    slack, con = residuals[:inequalities], residuals[inequalities:]
    y = np.zeros_like(sides) if found.duals is None else found.duals
    z = np.zeros_like(x) if found.reduced_costs is None else found.reduced_costs
    search = {"mip_node_count": 0, "mip_dual_bound": 0.0, "mip_gap": 0.0}
    return outcome(
        **_scipy.status_of(found),
        fun=found.objective,
        x=x,
        slack=slack,
        con=con,
        lower=outcome(residual=x - lower, marginals=np.maximum(z, 0)),
        upper=outcome(residual=upper - x, marginals=np.minimum(z, 0)),
        eqlin=outcome(residual=con, marginals=y[inequalities:]),
        ineqlin=outcome(residual=slack, marginals=y[:inequalities]),
        **counts,
        **(search if found.nodes is None else _scipy.search_of(found)),
    )
