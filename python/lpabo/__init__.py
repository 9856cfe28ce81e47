"""lpabo solves linear, integer and convex quadratic programs.

`linprog` and `milp` take and return what SciPy's do. `read`, `solve` and `Solver` give all that lpabo knows. The
modules `lpabo.cvxpy` and `lpabo.linopy` serve those tools.
"""

import importlib
from types import ModuleType

from ._arrays import Matrix
from ._child import Interrupted, SolverError, command
from ._linprog import linprog
from ._milp import Bounds, LinearConstraint, milp
from ._model import Indicator, Model, Objective, OrderedSet, read
from ._progress import Progress
from ._result import Exact, Limit, Optima, Point, Result
from ._solve import Verdict, solve, verify, write_solution
from ._solver import Solver
from ._study import Presolved, dual, plot, presolve, sweep

__all__ = ["Bounds", "Exact", "Indicator", "Interrupted", "Limit", "LinearConstraint", "Matrix", "Model", "Objective"]
__all__ += ["Optima", "OrderedSet", "Point", "Presolved", "Progress", "Result", "Solver", "SolverError", "Verdict"]
__all__ += ["command", "dual", "linprog", "milp", "plot", "presolve", "read", "solve", "sweep", "verify"]
__all__ += ["write_solution"]


def __getattr__(name: str) -> ModuleType:
    """Imports a tool's module when it is first used, since only NumPy is required."""
    if name in ("cvxpy", "linopy"):
        return importlib.import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
