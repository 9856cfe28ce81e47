"""The modelling tools, each by its documented line."""

import os
import sysconfig

import cvxpy as cp
import linopy
import numpy as np
import pandas as pd
import pulp
import pyomo.environ as pyo
import pypsa
import pytest
from cvxpy.tests import solver_test_helpers as standard

import lpabo
import lpabo.linopy

STANDARD = [
    getattr(group, name)
    for group in (standard.StandardTestLPs, standard.StandardTestQPs, standard.StandardTestInfeasibleProblems)
    for name in dir(group)
    if name.startswith(("test_lp", "test_mi_lp", "test_qp"))
    and not name.endswith(("lp_7", "bound_attr"))  # which need SDPA, and bounds apart from the rows
]


@pytest.mark.parametrize("test", STANDARD, ids=lambda test: test.__name__)
def test_cvxpy_standard(test):
    test(solver=lpabo.cvxpy.LPABO())


def test_cvxpy_options_and_refusals():
    x = cp.Variable(3, integer=True)
    linear = cp.Problem(cp.Maximize(cp.sum(x)), [2 * x <= 3])
    assert linear.solve(solver=lpabo.cvxpy.LPABO(), relax=True) == 4.5
    curved = cp.Problem(cp.Minimize(cp.sum_squares(x - 1.4)))
    assert curved.solve(solver=lpabo.cvxpy.LPABO()) == pytest.approx(0.48)
    with pytest.raises(cp.SolverError):
        cp.Problem(cp.Minimize(cp.norm(x - 1.4) ** 2)).solve(solver=lpabo.cvxpy.LPABO())


def test_pyomo_with_integers_and_a_quadratic_objective():
    m = pyo.ConcreteModel()
    m.n, m.x = pyo.Var(domain=pyo.Integers), pyo.Var()
    m.cost = pyo.Objective(expr=(m.n - 2.6) ** 2 + (m.x - m.n) ** 2 + m.x)
    pyo.SolverFactory("asl:lpabo", executable=lpabo.command()).solve(m)
    assert (m.n.value, m.x.value) == pytest.approx((2, 1.5))


ATOMS = {
    "abs": lambda e: cp.sum(cp.abs(e)),
    "pos": lambda e: cp.sum(cp.pos(e)),
    "neg": lambda e: cp.sum(cp.neg(e)),
    "norm1": cp.norm1,
    "norm_inf": cp.norm_inf,
    "max": lambda e: cp.pos(cp.max(e)),
    "maximum": lambda e: cp.sum(cp.maximum(e, -2 * e, 0.1)),
    "minimum": lambda e: -cp.sum(cp.minimum(e, 0.3)),
    "sum_largest": lambda e: cp.sum_largest(cp.abs(e), 3),
    "huber": lambda e: cp.sum(cp.huber(e)),
}
FACTORS = {
    "none": lambda product, y: product - y,
    "elementwise": lambda product, y: 1 - cp.multiply(y, product),
    "scalar": lambda product, y: y - 2.5 * product,
    "quotient": lambda product, y: product / -3 + y,
}


@pytest.mark.parametrize("factor", FACTORS)
@pytest.mark.parametrize("atom", ATOMS)
@pytest.mark.parametrize("bounds", [None, [-0.2, 3]])
def test_cvxpy_piecewise_linear_atoms_agree_with_clarabel(atom, factor, bounds):
    random = np.random.default_rng(1)
    X, y = random.normal(size=(9, 3)), random.choice([-1.0, 1], 9)
    w, b = cp.Variable(3, bounds=bounds), cp.Variable()
    problem = cp.Problem(cp.Minimize(cp.sum_squares(w) / 2 + 10 * ATOMS[atom](FACTORS[factor](X @ w + b, y))))
    assert problem.solve(solver=lpabo.cvxpy.LPABO()) == pytest.approx(problem.solve(solver="CLARABEL"), abs=1e-5)


def test_cvxpy_takes_the_method_as_algorithm():
    x = cp.Variable(2)
    problem = cp.Problem(cp.Maximize(x[0] + x[1]), [x[0] + 2 * x[1] <= 4, 3 * x[0] + x[1] <= 6])
    for algorithm in ("ipm", "simplex"):
        problem.solve(solver=lpabo.cvxpy.LPABO(), algorithm=algorithm, presolve=False)
        assert (problem.solver_stats.extra_stats.iterations > 0) == (algorithm == "ipm")


def network(committable, quadratic=0):
    n = pypsa.Network()
    n.set_snapshots(range(24))
    n.add("Bus", ["north", "south", "east"])
    n.add("Line", ["ns", "se", "en"], bus0=["north", "south", "east"], bus1=["south", "east", "north"], x=0.1, s_nom=90)
    for k, (bus, cost) in enumerate([("north", 11.3), ("south", 27.1), ("east", 43.7), ("south", 81.9)]):
        commitment = {"p_min_pu": 0.3, "start_up_cost": 300, "min_up_time": 3} if committable else {}
        costs = {"marginal_cost": cost, "marginal_cost_quadratic": quadratic}
        n.add("Generator", f"g{k}", bus=bus, p_nom=140, committable=committable, **costs, **commitment)
    n.add("Load", "town", bus="south", p_set=pd.Series(231.7 + 150 * np.sin(np.arange(24) / 3.1)))
    n.add("StorageUnit", "lake", bus="east", p_nom=21, max_hours=3, efficiency_store=0.9, marginal_cost=0.1)
    return n


@pytest.mark.filterwarnings("ignore::FutureWarning")
@pytest.mark.parametrize(("committable", "quadratic"), [(True, 0), (False, 0), (False, 0.02)])
def test_pypsa_agrees_with_highs(committable, quadratic):
    ours, theirs = network(committable, quadratic), network(committable, quadratic)
    assert ours.optimize(solver_name="lpabo") == ("ok", "optimal")
    theirs.optimize(solver_name="highs", mip_rel_gap=0, output_flag=False)
    assert ours.objective == pytest.approx(theirs.objective, rel=1e-7)
    if not committable:
        assert ours.buses_t.marginal_price.values == pytest.approx(theirs.buses_t.marginal_price.values, abs=1e-3)


def test_linopy_duals_of_a_maximum_and_no_point_without_one():
    m = linopy.Model()
    x = m.add_variables(
        0, 9, coords=[pd.RangeIndex(3, name="k")], mask=pd.Series([True, False, True], pd.RangeIndex(3, name="k"))
    )
    row = m.add_constraints(x.sum() <= 12)
    m.add_objective((x * [2, 5, 3]).sum(), sense="max")
    assert m.solve("lpabo", io_api="direct", threads=1) == ("ok", "optimal")
    assert (m.objective.value, row.dual.item(), x.solution.values[2]) == (33, 2, 9)
    assert m.solve("lpabo", iteration_limit=0, presolve=False)[0] != "ok"
    m.add_constraints(x.sum() >= 13)
    assert m.solve("lpabo") == ("warning", "infeasible")


def test_linopy_writes_its_log_and_its_basis(tmp_path):
    m = linopy.Model()
    x = m.add_variables(0, coords=[pd.RangeIndex(2, name="k")])
    m.add_constraints(x.sum() <= 12)
    m.add_objective((x * [2, 5]).sum(), sense="max")
    m.solve("lpabo", log_fn=tmp_path / "log.txt", basis_fn=tmp_path / "basis.bas")
    assert "Objective 60" in (tmp_path / "log.txt").read_text()
    assert (tmp_path / "basis.bas").read_text().split()[-4:] == ["XU", "x1", "c0", "ENDATA"]


@pytest.mark.parametrize("sign", [1, -1])
def test_pyomo_gets_the_bound_from_the_log_of_cbc(sign):
    m = pyo.ConcreteModel()
    m.x = pyo.Var(domain=pyo.NonNegativeIntegers)
    m.gain, m.row = pyo.Objective(expr=-sign * m.x, sense=sign), pyo.Constraint(expr=2 * m.x <= 7)
    problem = pyo.SolverFactory("cbc", executable=lpabo.command()).solve(m).problem
    assert problem.lower_bound == problem.upper_bound == -3 * sign


def test_pulp():
    model, x = pulp.LpProblem("m", pulp.LpMaximize), pulp.LpVariable("x", 0, cat="Integer")
    model += x
    model += 2 * x <= 7
    assert (model.solve(pulp.COIN_CMD(path=lpabo.command(), msg=False)), x.value()) == (1, 3)


@pytest.mark.parametrize("active", [True, False])
def test_pyomo_with_a_quadratic_objective(active, monkeypatch):
    m = pyo.ConcreteModel()
    m.x, m.y, m.dual = pyo.Var(), pyo.Var(), pyo.Suffix(direction=pyo.Suffix.IMPORT)
    m.miss = pyo.Expression(expr=m.x - 2)
    m.cost, m.row = pyo.Objective(expr=m.miss**2 + (m.y - 2) ** 2), pyo.Constraint(expr=m.x + m.y <= 1)
    if active:
        monkeypatch.setenv("PATH", sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"])
    pyo.SolverFactory("asl:lpabo", **({} if active else {"executable": lpabo.command()})).solve(m)
    assert (m.x.value, m.y.value, m.dual[m.row]) == (0.5, 0.5, -3)
