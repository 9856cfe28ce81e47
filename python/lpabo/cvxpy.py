"""A solver for cvxpy: `problem.solve(solver=LPABO())`.

Further keywords are those of `lpabo.solve`, with `algorithm` for `method`, which cvxpy takes itself.
"""

from typing import Any

import cvxpy.settings as s
import numpy as np
import scipy.sparse
from cvxpy.error import SolverError
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers import utilities
from cvxpy.reductions.solvers.qp_solvers.qp_solver import QpSolver

from ._model import Model
from ._result import Result
from ._solve import solve
from ._wire import Floats

__all__ = ["LPABO"]

# cvxpy passes its data in dictionaries of mixed types, so those are typed with Any.

STATUSES = {"optimal": s.OPTIMAL, "infeasible": s.INFEASIBLE, "unbounded": s.UNBOUNDED, "limit": s.USER_LIMIT}


class LPABO(QpSolver):
    """Solves linear, integer and convex quadratic problems."""

    MIP_CAPABLE = True
    # cvxpy 1.9 derives false bounds for its own helper variables, and gives them to a solver that takes bounds.
    BOUNDED_VARIABLES = False

    def name(self) -> str:
        return "LPABO"

    def import_solver(self) -> None:
        """Has nothing to import."""

    def cite(self, data: dict[str, Any]) -> str:
        return "@misc{lpabo, title = {lpabo: an interior-point solver}}"

    def solve_via_data(
        self,
        data: dict[str, Any],
        warm_start: bool,
        verbose: bool,
        solver_opts: dict[str, Any],
        solver_cache: dict[str, Any] | None = None,
    ) -> Result:
        count = len(data[s.Q])
        lower, upper = np.full(count, -np.inf), np.full(count, np.inf)
        binary, integrality = data[s.BOOL_IDX], np.zeros(count)
        lower[binary], upper[binary] = 0, 1
        integrality[binary] = integrality[data[s.INT_IDX]] = 1
        options = {key: value for key, value in solver_opts.items() if key != "use_quad_obj"}  # which is cvxpy's own
        options["method"] = options.pop("algorithm", "auto")
        try:
            model = Model(
                data[s.Q],
                scipy.sparse.vstack([data[s.A], data[s.F]], format="csc"),
                np.concatenate([data[s.B], np.full(len(data[s.G]), -np.inf)]),
                np.concatenate([data[s.B], data[s.G]]),
                lower,
                upper,
                Q=(data[s.P] + data[s.P].T) / 2 if data[s.P].nnz else None,
                integrality=integrality,
            )
            return solve(model, verbose=verbose, **options)
        except ValueError as refusal:
            raise SolverError(f"LPABO refuses the problem: {refusal}") from refusal

    def invert(self, solution: Result, inverse_data: dict[str, Any]) -> Solution:
        facts = {
            s.SOLVE_TIME: solution.seconds,
            s.NUM_ITERS: solution.iterations + solution.pivots,
            s.EXTRA_STATS: solution,
        }
        status = STATUSES.get(solution.status, s.SOLVER_ERROR)
        if status in s.SOLUTION_PRESENT and solution.objective is not None:
            objective, values = solution.objective + inverse_data[s.OFFSET], {inverse_data[self.VAR_ID]: solution.x}
            return Solution(status, objective, values, self._duals(solution.duals, inverse_data), facts)
        if status in s.SOLUTION_PRESENT:  # a limit came before any point, which cvxpy has no status for
            status = s.SOLVER_ERROR
        failure = failure_solution(status, facts)
        failure.dual_vars = self._duals(solution.row_ray, inverse_data)
        return failure

    def _duals(self, multipliers: Floats | None, inverse_data: dict[str, Any]) -> dict[int, Floats]:
        """cvxpy's have the other sign, and an integer problem has none."""
        if multipliers is None or inverse_data[self.IS_MIP]:
            return {}
        constraints = inverse_data[self.EQ_CONSTR] + inverse_data[self.NEQ_CONSTR]
        return dict(utilities.get_dual_values(0 - multipliers, utilities.extract_dual_value, constraints))
