"""Importing this gives linopy, and so PyPSA, the solver "lpabo". Its options are those of `lpabo.solve`."""

import contextlib
import enum
import warnings
from pathlib import Path

import numpy as np
from linopy import constants, solvers

from ._model import Model, OrderedSet
from ._result import Result
from ._solve import solve_checked
from ._wire import Floats

__all__: list[str] = []

INTEGRALITY = {"B": 1, "I": 1, "S": 2}
CONDITIONS = {"optimal": "optimal", "infeasible": "infeasible", "unbounded": "unbounded"}


class Lpabo(solvers.Solver):
    """Takes the model's arrays, whichever interface is asked for."""

    display_name = "lpabo"
    features = frozenset(
        solvers.SolverFeature[name]
        for name in (
            "INTEGER_VARIABLES",
            "QUADRATIC_OBJECTIVE",
            "DIRECT_API",
            "SOLUTION_FILE_NOT_NEEDED",
            "SOS_CONSTRAINTS",
            "SEMI_CONTINUOUS_VARIABLES",
            "MIP_DUAL_BOUND_REPORT",
        )
    )

    @classmethod
    def is_available(cls) -> bool:
        return True

    def _build_direct(self, **_: object) -> None:
        m = self.model.matrices
        binary = m.vtypes == "B"
        self.solver_model = Model(
            m.c,
            m.A,
            np.where(m.sense == "<", -np.inf, m.b),
            np.where(m.sense == ">", np.inf, m.b),
            np.where(binary, np.maximum(m.lb, 0), m.lb),
            np.where(binary, np.minimum(m.ub, 1), m.ub),
            Q=m.Q,
            maximize=self.model.objective.sense == "max",
            integrality=sum(code * (m.vtypes == kind) for kind, code in INTEGRALITY.items()),
            sets=[OrderedSet(*found) for found in solvers._iter_sos_sets(self.model)],
        )
        self._cache_model_labels(self.model)

    _build_file = _build_direct

    def _solve(self, log_fn: Path | None, basis_fn: Path | None) -> Result:
        model, options = self.solver_model._checked(), dict(self.solver_options)
        if basis_fn and (
            model.Q or model.integrality.any() or model.sets or options.get("crossover") in ("off", False)
        ):
            warnings.warn(f"the solve has no basis, so {basis_fn} is not written", stacklevel=1)
        elif basis_fn:  # with the names of linopy's own files
            model.column_names, model.row_names = [f"x{k}" for k in self._vlabels], [f"c{k}" for k in self._clabels]
            options["basis"] = basis_fn
        with open(log_fn, "w", encoding="utf-8") if log_fn else contextlib.nullcontext() as log:
            result = solve_checked(model, options | {"verbose": True} if log else options, log)
            if log:
                print(f"Status {result.status}", f"Objective {result.objective}", *result.notes, sep="\n", file=log)
        return result

    def _run_direct(self, log_fn: Path | None = None, basis_fn: Path | None = None, **_: object) -> constants.Result:
        result = self._solve(log_fn, basis_fn)
        status = constants.Status.from_termination_condition(_condition(result))
        status.legacy_status = result.message or result.status
        solution = constants.Solution()
        if status.is_ok and result.x is not None:
            primal = _by_label(result.x, self._vlabels, self._n_vars)
            dual = np.empty(0) if result.duals is None else _by_label(result.duals, self._clabels, self._n_cons)
            solution = constants.Solution(primal, dual, result.objective)
        report = constants.SolverReport(result.seconds, result.gap, result.bound, result.iterations, result.pivots)
        return self._make_result(status, solution, report=report)


def _condition(result: Result) -> str:
    """linopy takes a limit for a feasible point, which only a search is sure to have."""
    if result.status == "limit" and result.nodes is not None and result.x is not None:
        return "time_limit" if "time" in result.message else "terminated_by_limit"
    return CONDITIONS.get(result.status, "other" if result.status == "limit" else "internal_solver_error")


def _by_label(values: Floats, labels: np.typing.NDArray[np.intp], count: int) -> Floats:
    spread = np.full(count, np.nan)
    spread[labels] = values
    return spread


def _register() -> None:
    """linopy has no way to add a solver, so this extends its three lists of them."""
    names = {member.name: member.value for member in solvers.SolverName} | {Lpabo.__name__: "lpabo"}
    solvers.SolverName, solvers.Lpabo = enum.Enum("SolverName", names, module=solvers.__name__), Lpabo
    solvers._SOLVER_PROBE_ORDER += ("lpabo",)
    solvers.available_solvers.refresh()


_register()
