"""read, solve and Solver."""

import contextlib
import io
import math
import pickle
import re
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse

import lpabo

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_manual_prints_what_it_says(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    code, printed = re.search(r"```python\n(.*?)```\s*(?:```text\n(.*?)```)?", Path(page).read_text(), re.S).groups()
    with contextlib.redirect_stdout(io.StringIO()) as output:
        exec(code, {})
    assert output.getvalue() == (printed or code.rsplit("# ", 1)[1])


def test_each_kind_of_answer():
    conflict = lpabo.solve(EXAMPLES / "infeasible.lp", iis=True)
    assert (conflict.status, conflict.irreducible, conflict.x, conflict.objective) == ("infeasible", True, None, None)
    assert lpabo.Limit("column", 2, "shelves", "upper") in conflict.conflict
    ray = lpabo.solve(EXAMPLES / "unbounded.lp", exact=True)
    assert (ray.status, ray.objective, ray.exact.objective) == ("unbounded", None, None)
    assert ray.column_ray.tolist() == ray.exact.column_ray
    whole = lpabo.solve(EXAMPLES / "depots.lp")
    assert (whole.objective, whole.bound, whole.gap) == (1750, 1750, 0)
    assert lpabo.solve(EXAMPLES / "depots.lp", relax=True).nodes is None
    assert lpabo.solve(EXAMPLES / "portfolio.lp").x_by_name["startups"] == 0
    assert lpabo.solve(lpabo.read(EXAMPLES / "shipping.mod", data=EXAMPLES / "shipping.dat")).objective == 315


@pytest.mark.parametrize(
    ("name", "optimum"),
    [
        (row[0], float(row[2]))
        for row in (line.split("\t") for line in (ROOT / "testdata/cases/expected.tsv").read_text().splitlines())
        if row[1] == "optimal" and row[0].startswith(("integer-", "quadratic-", "solve-"))
    ],
)
def test_a_model_survives_the_pipe_both_ways(name, optimum):
    assert lpabo.solve(lpabo.read(ROOT / "testdata/cases" / name)).objective == pytest.approx(optimum)


def test_fractions_count_in_full(tmp_path):
    third = Fraction(1, 3)
    (tmp_path / "m.lp").write_text("max\n 1/7 x\nst\n 1/3 x <= 1/11\nend\n")
    built = lpabo.Model([Fraction(1, 7)], [[third]], None, Fraction(1, 11), maximize=True)
    for model in (built, lpabo.read(tmp_path / "m.lp")):
        exact = lpabo.solve(model, exact=True, ranging=True).exact
        assert (exact.objective, exact.x, exact.cost_ranges) == (Fraction(3, 77), [Fraction(3, 11)], [(0, math.inf)])
        model.c[0] = 0.1
        assert lpabo.solve(model, exact=True).exact.objective == Fraction(3, 110)


def test_a_quadratic_objective():
    model = lpabo.Model([-3, -2], [[1, 1]], None, 1, Q=scipy.sparse.csr_array([[4, 1], [1, 2]]))
    assert lpabo.solve(model).x.tolist() == [0.5, 0.5]
    assert model.Q.toarray().tolist() == model.Q.tocsc().toarray().tolist() == [[4, 1], [1, 2]]
    for q, match in [([[4, 1], [0, 2]], "Q is not symmetric"), ([[1, 3], [3, 1]], "not convex"), ([[1, 1]], "`Q`")]:
        model.Q = q
        with pytest.raises(ValueError, match=match):
            lpabo.solve(model)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("A", [[1, np.nan]]),
        ("row_upper", [1, 2]),
        ("lower", np.inf),
        ("upper", [1, np.nan]),
        ("offset", np.nan),
        ("column_names", ["a", "a"]),
        ("row_names", []),
        ("sets", [(3, [0], [1])]),
    ],
)
def test_a_model_names_a_wrong_argument(name, value):
    with pytest.raises(ValueError, match=f"`{name}`"):
        lpabo.Model(**{"c": [1, 1], "A": [[1, 1]], name: value})


def test_faults_of_files_and_options(tmp_path):
    with pytest.raises(FileNotFoundError):
        lpabo.read(tmp_path / "none.lp")
    (tmp_path / "m.lp").write_text("max\n x\nst\n x <= 1,5\nend\n")
    with pytest.raises(ValueError, match="line 4"):
        lpabo.read(tmp_path / "m.lp")
    (tmp_path / "m.lp").write_text("max\n x\nst\n x <= 1\n")
    with pytest.warns(UserWarning, match="End"):
        model = lpabo.read(tmp_path / "m.lp")
    for name, value in [("method", "newton"), ("time_limit", np.nan), ("gap", -1), ("start_solution", [1, 2])]:
        with pytest.raises(ValueError, match=f"`{name}`"):
            lpabo.solve(model, **{name: value})
    with pytest.raises(TypeError, match="spam"):
        lpabo.solve(model, spam=1)


def change(solver, random):
    rows, columns = solver.model.A.shape
    i, j, value = random.integers(-rows, rows, 2), random.integers(-columns, columns, 2), random.integers(-3, 4, 2)
    edits = [
        lambda: solver.set_costs(j, value),
        lambda: solver.set_bounds(j, -abs(value), 5),
        lambda: solver.set_sides(i, None, 3 + value),
        lambda: solver.set_coefficients(i, j, value),
        lambda: solver.set_integrality(j, abs(value) * (solver.model.Q is None)),
        lambda: solver.set_sense(maximize=value[0] > 0 and solver.model.Q is None),
        lambda: solver.add_rows(scipy.sparse.csc_array(random.integers(-2, 3, (2, columns))), value - 6, 7),
        lambda: solver.add_columns(value, random.integers(-2, 3, (rows, 2)), upper=4),
        lambda: rows > 2 and solver.remove_rows(i),
        lambda: columns > 2 and solver.remove_columns(j),
    ]
    edits[random.integers(len(edits))]()


@pytest.mark.parametrize("seed", range(30))
def test_a_solver_agrees_with_cold_solves(seed):
    random = np.random.default_rng(seed)
    q = None if seed % 3 else np.diag([1, 2, 0, 1, 0])
    solver = lpabo.Solver(lpabo.Model(random.normal(size=5), random.integers(-2, 3, (4, 5)), None, 4, 0, 5, Q=q))
    for _ in range(25):
        warm, model = solver.solve(), solver.model
        cold = lpabo.solve(model)
        assert (warm.status, warm.objective) == (cold.status, pytest.approx(cold.objective, abs=1e-6))
        if warm.status == "optimal":
            assert model.A.toarray() @ warm.x == pytest.approx(warm.activities, abs=1e-6)
        for _ in range(random.integers(1, 4)):
            change(solver, random)


def test_a_solver_goes_on_from_its_basis_and_past_a_mistake():
    solver = lpabo.Solver(EXAMPLES / "production.lp")
    first, costs = solver.solve(), np.array([46.0, 80.0])
    solver.set_costs(["chairs", "tables"], costs)
    costs[:] = 0  # which the solver must have copied
    for mistake, name in [
        (lambda: solver.set_costs("stools", 1), "columns"),
        (lambda: solver.set_sides(3, 0, 1), "rows"),
        (lambda: solver.set_bounds(slice(None), [0, 0], 1), "lower"),
        (lambda: solver.add_rows([1, 1, np.nan], 0, 1), "A"),
        (lambda: solver.add_rows([1, 1, 1], 0, 1, names=["timber"]), "names"),
    ]:
        with pytest.raises(ValueError, match=f"`{name}`"):
            mistake()
    again = solver.solve()
    assert (again.objective, again.iterations, again.pivots) == (2040, 0, 0)
    solver.remove_rows("timber")
    solver.add_rows([1, 0, 0], 99, None, names=["order"])
    assert {limit.name for limit in solver.solve().conflict} >= {"order"}
    assert list(first.duals_by_name) == ["timber", "joinery", "finishing"]
    assert pickle.loads(pickle.dumps(solver)).solve().status == "infeasible"


@pytest.mark.parametrize("layout", ["csc", "csr", "coo"])
def test_stored_zeros_and_large_matrices_pass_in_each_layout(layout):
    random = np.random.default_rng(1)
    a = scipy.sparse.random_array((150, 400), density=0.5, rng=random, format="csc")
    a.data[::7] = 0
    c = -random.random(400)
    found = lpabo.solve(lpabo.Model(c, a.asformat(layout), None, 1))
    assert found.objective == pytest.approx(scipy.optimize.linprog(c, a, np.ones(150)).fun)
