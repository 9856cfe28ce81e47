"""lpabo solves linear, integer and convex quadratic programs.

`linprog` and `milp` take and return what SciPy's do. `read`, `solve` and `Solver` give all that lpabo knows. The
modules `lpabo.cvxpy` and `lpabo.linopy` serve those tools.
"""

import importlib
from types import ModuleType

from ._arrays import Matrix
from ._child import SolverError, command
from ._linprog import linprog
from ._milp import Bounds, LinearConstraint, milp
from ._model import Model, OrderedSet, read
from ._result import Exact, Limit, Result
from ._solve import solve
from ._solver import Solver

__all__ = [
    "Bounds",
    "Exact",
    "Limit",
    "LinearConstraint",
    "Matrix",
    "Model",
    "OrderedSet",
    "Result",
    "Solver",
    "SolverError",
    "command",
    "linprog",
    "milp",
    "read",
    "solve",
]


def __getattr__(name: str) -> ModuleType:
    """Imports a tool's module when it is first used, since only NumPy is required."""
    if name in ("cvxpy", "linopy"):
        return importlib.import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
