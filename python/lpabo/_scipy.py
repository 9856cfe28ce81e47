"""What `linprog` and `milp` share: SciPy's options, statuses and result."""

import sys
import warnings
from collections.abc import Mapping, Sequence
from typing import Any, cast

import numpy as np

from . import _arrays, _child
from ._arrays import Matrix
from ._model import describe
from ._options import Options, is_amount
from ._wire import Floats, Ints, Reply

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
LEAST_TOLERANCE = 1e-11  # below that, rounding alone would fail a solve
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


def translate(given: Mapping[str, object] | None, if_unknown: type[Warning]) -> Options:
    """Warns of an option that is unknown or invalid, and goes on without it, as SciPy does."""
    options, unknown = Options(), {}
    for name, value in (given or {}).items():
        if value is None or (name == "simplex_dual_edge_weight_strategy" and value in EDGE_WEIGHTS):
            continue
        if name in ("disp", "presolve") and isinstance(value, int | np.bool_) and value in (0, 1):
            setattr(options, "verbose" if name == "disp" else name, bool(value))
        elif name in AMOUNTS and is_amount(value):
            setattr(options, AMOUNTS[name], value)
        elif name in TOLERANCES and is_amount(value):
            options.tolerance = max(min(options.tolerance, cast(float, value)), LEAST_TOLERANCE)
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
    options: Options,
) -> Reply:
    if _arrays.unmeetable(*sides) or _arrays.unmeetable(*bounds):
        return Reply(status="infeasible", message="no number meets an infinite limit")
    model = describe(c, blocks, *sides, *bounds) | {"integrality": integrality}
    return _child.ask({"do": "solve", "model": model, "options": options.request(len(c))})


def status_of(reply: Reply) -> dict[str, object]:
    kind = "Time" if "time" in reply.message else "Iteration" if "iteration" in reply.message else "A"
    status, message = STATUSES.get(reply.status, (1, f"{kind} limit reached."))
    detail = "; ".join(filter(None, [reply.message or reply.status, *reply.notes, *reply.warnings]))
    return {"message": f"{message} (lpabo: {detail})", "success": status == 0, "status": status}


def has_answer(reply: Reply) -> bool:
    """SciPy gives a point only if that is optimal, or the best of a search that was stopped."""
    return reply.status == "optimal" or (reply.status == "limit" and reply.nodes is not None and "x" in reply.floats)


def search_of(reply: Reply) -> dict[str, object]:
    if reply.nodes is None or not has_answer(reply):
        return {"mip_node_count": None, "mip_dual_bound": None, "mip_gap": None}
    _, _, bound, gap = reply.floats["numbers"].tolist()
    return {
        "mip_node_count": reply.nodes,
        "mip_dual_bound": -np.inf if np.isnan(bound) else bound,
        "mip_gap": np.inf if np.isnan(gap) else gap,
    }
