"""What `linprog` and `milp` share: SciPy's options, statuses and result."""

import numbers
import sys
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, cast

import numpy as np

from . import _arrays, _child
from ._arrays import Matrix
from ._labels import Axis
from ._model import describe
from ._options import for_solve
from ._result import Result, result
from ._wire import Fields, Floats, Ints

# SciPy's names for the options that are amounts, and the names here.
AMOUNTS = {
    "time_limit": "time_limit",
    "maxiter": "iteration_limit",
    "mip_rel_gap": "gap",
    "node_limit": "node_limit",
    "mip_max_nodes": "node_limit",
    "threads": "threads",
}
# The least of these counts, if that is below lpabo's own. So none makes an answer less accurate.
TOLERANCES = ("primal_feasibility_tolerance", "dual_feasibility_tolerance", "ipm_optimality_tolerance", "tol")
USUAL_TOLERANCE, LEAST_TOLERANCE = 1e-8, 1e-11  # below the latter, rounding alone would fail a solve
EDGE_WEIGHTS = ("dantzig", "devex", "steepest", "steepest-devex")  # which change no answer

STATUSES = {
    "optimal": (0, "Optimization terminated successfully."),
    "infeasible": (2, "The problem is infeasible."),
    "unbounded": (3, "The problem is unbounded."),
    "numerical_failure": (4, "Serious numerical difficulties encountered."),
}


class OptimizeResult(dict[str, Any]):
    """A dictionary whose keys are attributes too. Their types differ, as SciPy's do."""

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(name) from None

    def __setattr__(self, name: str, value: object) -> None:
        self[name] = value

    def __dir__(self) -> list[str]:
        return list(self)

    def __repr__(self) -> str:
        width = max(map(len, self), default=0)
        indent = "\n" + " " * (width + 2)
        return "\n".join(f"{key:>{width}}: " + str(value).replace("\n", indent) for key, value in self.items())


def outcome(**fields: object) -> OptimizeResult:
    """Uses SciPy's own class if the caller has imported that, and so may test for it."""
    return cast(OptimizeResult, getattr(sys.modules.get("scipy.optimize"), "OptimizeResult", OptimizeResult)(fields))


def optimize_warning() -> type[Warning]:
    return getattr(sys.modules.get("scipy.optimize"), "OptimizeWarning", UserWarning)


def _is_amount(value: object) -> bool:
    return isinstance(value, numbers.Real) and float(value) >= 0


def translate(given: Mapping[str, object] | None, if_unknown: type[Warning]) -> Fields:
    """Warns of an option that is unknown or invalid, and goes on without it, as SciPy does."""
    options: Fields = {}
    unknown = {}
    for name, value in (given or {}).items():
        if value is None or (name == "simplex_dual_edge_weight_strategy" and value in EDGE_WEIGHTS):
            continue
        if name in ("disp", "presolve") and isinstance(value, int | np.bool_) and value in (0, 1):
            options["verbose" if name == "disp" else name] = bool(value)
        elif name in AMOUNTS and _is_amount(value):
            options[AMOUNTS[name]] = float(cast(float, value))
        elif name in TOLERANCES and _is_amount(value):
            least = min(options.get("tolerance", USUAL_TOLERANCE), cast(float, value))
            options["tolerance"] = max(least, LEAST_TOLERANCE)
        elif name in (*AMOUNTS, *TOLERANCES, "disp", "presolve", "simplex_dual_edge_weight_strategy"):
            warnings.warn(f"Invalid option value: {name} is {value!r}.", optimize_warning(), stacklevel=3)
        else:
            unknown[name] = value
    if unknown:
        warnings.warn(f"Unrecognized options detected: {unknown}. They are ignored.", if_unknown, stacklevel=3)
    return options


def ask(
    c: Floats,
    blocks: Sequence[Matrix],
    sides: tuple[Floats, Floats],
    bounds: tuple[Floats, Floats],
    integrality: Ints | None,
    options: Fields,
) -> Result:
    model = describe(c, blocks, *sides, *bounds) | {"Integrality": integrality}
    if _arrays.unmeetable(*sides) or _arrays.unmeetable(*bounds):  # which SciPy calls infeasible, and Go refuses
        crossed, none = (np.ones(1), np.zeros(1)), np.empty(0)
        found = ask(np.zeros(1), [], (none, none), crossed, None, {})
        return replace(found, message="no number meets an infinite limit")
    request, listener = for_solve(options, Axis())
    return _child.ask(request | {"Model": model}, result, listener)


def status_of(found: Result) -> dict[str, object]:
    kind = "Time" if "time" in found.message else "Iteration" if "iteration" in found.message else "A"
    status, message = STATUSES.get(found.status, (1, f"{kind} limit reached."))
    detail = "; ".join([found.message or found.status, *found.notes])
    return {"message": f"{message} (lpabo: {detail})", "success": status == 0, "status": status}


def has_answer(found: Result) -> bool:
    """SciPy gives a point only if that is optimal, or the incumbent of a search that was stopped."""
    return found.status == "optimal" or (found.status == "limit" and found.nodes is not None and found.x is not None)


def search_of(found: Result) -> dict[str, object]:
    if found.nodes is None or not has_answer(found):
        return {"mip_node_count": None, "mip_dual_bound": None, "mip_gap": None}
    bound, gap = -np.inf if found.bound is None else found.bound, np.inf if found.gap is None else found.gap
    return {"mip_node_count": found.nodes, "mip_dual_bound": bound, "mip_gap": gap}
