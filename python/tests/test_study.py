"""What Python adds to the command's features: mappings, MathProg data, progress and interrupts."""

import _thread
import io
import math
import subprocess
import sys
import tarfile
import threading
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import lpabo

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"
ROWS = {"timber": {"chairs": 2, "tables": 5}, "joinery": {"tables": 4, "chairs": 3}}


def workshop(**more):
    return lpabo.Model({"chairs": 45, "tables": 80}, ROWS, None, {"joinery": 116, "timber": 110}, maximize=True, **more)


def test_a_mapping_counts_by_its_keys():
    assert lpabo.solve(workshop()).x_by_name == {"chairs": 20, "tables": 14}
    assert lpabo.solve(workshop(upper={"tables": 8})).x_by_name == {"chairs": 28, "tables": 8}
    solver = lpabo.Solver(workshop())
    solver.add_rows({"chairs": 1}, None, 10, names=["few"])
    assert solver.solve().x_by_name == {"chairs": 10, "tables": 18}
    solver.add_rows([{"tables": 1}, {"chairs": 1, "tables": 1}], None, [17, 26])
    solver.set_costs(["chairs", "tables"], {"tables": 1, "chairs": 2, "unneeded": 3})
    assert solver.solve().objective == 36
    solver.add_columns({"stools": 5}, {"few": 1})
    assert solver.solve().x_by_name == {"chairs": 0, "tables": 17, "stools": 10}


def test_a_mapping_without_names_counts_by_position():
    solver = lpabo.Solver(lpabo.Model([-1, -1, -1], upper={0: 5, 1: 6, 2: 7}))
    solver.add_rows({2: 1}, None, 3)
    assert solver.solve().x.tolist() == [5, 6, 3]


@pytest.mark.parametrize(
    "wrong",
    [
        lambda: workshop(upper={"chiars": 1}),
        lambda: workshop(upper={"chiars": 1, "tabels": 2}),
        lambda: lpabo.Model([1, 2], upper={"chairs": 1}),
        lambda: lpabo.milp([1, 2], integrality={"x": 1}),
        lambda: lpabo.Solver(workshop()).add_rows({"chiars": 1}, None, 1),
        lambda: lpabo.Solver(workshop()).set_costs(["chairs", "tables"], {"chairs": 1}),
        lambda: lpabo.solve(workshop(), start_solution={"chiars": 1}),
    ],
)
def test_a_wrong_key_is_refused(wrong):
    with pytest.raises(ValueError, match="label"):
        wrong()


def test_a_fraction_in_a_mapping_is_exact():
    model = lpabo.Model({"x": 1}, [{"x": Fraction(1, 3)}], Fraction(1, 7))
    assert lpabo.solve(model, exact=True).exact.x == [Fraction(3, 7)]


def test_options_hold_for_one_solve():
    solver = lpabo.Solver(workshop(), ranging=True)
    assert solver.solve(time_limit=0).status == "limit"
    assert solver.solve().cost_ranges is not None
    result = solver.solve(ranging=False, two_sided=True, optima=2, exact=True)
    assert result.cost_ranges is None and result.unique and result.optima.vertices.tolist() == [[20, 14]]
    assert result.exact.prices[0] == (Fraction(60, 7),) * 2 and result.prices[0, 1] == pytest.approx(60 / 7)
    assert solver.solve().prices is None
    with pytest.raises(ValueError, match="`ranging` needs a vertex, so it cannot go with `crossover` off"):
        solver.solve(crossover=False)
    assert solver.solve().objective == 2020


def test_a_solver_changes_its_hessian():
    solver = lpabo.Solver(lpabo.Model({"x": -4}, upper=10))
    assert solver.solve().objective == -40
    solver.set_quadratic({"x": {"x": 2}})
    assert solver.solve().objective == pytest.approx(-4)
    solver.set_quadratic(None)
    assert solver.solve().objective == -40


def test_several_objectives_and_a_start_basis(tmp_path):
    first = lpabo.solve(workshop())
    assert lpabo.solve(workshop(), start_basis=first).pivots == 0 < first.iterations
    model = workshop(then=[lpabo.Objective({"tables": 1}, absolute=120, name="few")])
    result = lpabo.solve(model)
    assert result.objectives.tolist() == pytest.approx([1900, 8])
    model.write(tmp_path / "two.lp")
    assert lpabo.solve(tmp_path / "two.lp").objectives.tolist() == pytest.approx([1900, 8])
    assert lpabo.solve(lpabo.read(EXAMPLES / "goals.lp")).objectives[0] == pytest.approx(1979.6)


def test_verify_sees_a_changed_point():
    result = lpabo.solve(workshop(), ranging=True, two_sided=True)
    assert lpabo.verify(workshop(), result)
    result.x[0] += 1
    verdict = lpabo.verify(workshop(), result)
    assert not verdict and "Primal error" in verdict.message
    with pytest.raises(ValueError, match="not of this model"):
        lpabo.verify(lpabo.Model([1]), result)


def test_a_sweep_has_the_fields_of_the_json(tmp_path):
    curve = lpabo.sweep(workshop(), rhs="timber", from_=Fraction(1, 3), exact=True, output=tmp_path / "timber.svg")
    first, last = curve.pieces[0], curve.pieces[-1]
    assert (first.from_exact, first.slope_exact, last.to) == (Fraction(1, 3), Fraction(45, 2), None)
    assert last["from"] == last.from_ == 145 and "<svg" in (tmp_path / "timber.svg").read_text()
    with pytest.raises(ValueError, match="did you mean timber"):
        lpabo.sweep(workshop(), rhs="timbre")


def test_mathprog_data(tmp_path):
    (tmp_path / "m.mod").write_text(
        """set I; set J; set Near{I} within J; param cost{I, J}, default 100; param need{J}; param most;
        param note symbolic; param weight{1..2}; var x{I, J} >= 0, <= most;
        minimize total: sum{i in I, j in Near[i]} weight[2] * cost[i, j] * x[i, j];
        s.t. meet{j in J}: sum{i in I: j in Near[i]} x[i, j] >= need[j]; check note = "it's";"""
    )
    cost = pd.DataFrame([[1, 2], [3, math.nan]], index=["New York", "12"], columns=[7, "O'Hare"])
    data = {"I": cost.index, "J": [7, "O'Hare"], "Near": {"New York": [7], "12": {7, "O'Hare"}}, "cost": cost}
    data |= {"need": pd.Series({7: 5, "O'Hare": 1.5}), "most": math.inf, "note": "it's", "weight": np.array([1, 2])}
    assert lpabo.solve(lpabo.read(tmp_path / "m.mod", data)).objective == 310
    for form in (cost.stack(), cost.stack().to_dict(), cost.to_dict("index")):
        assert lpabo.solve(lpabo.read(tmp_path / "m.mod", data | {"cost": form})).objective == 310
    with pytest.raises(ValueError, match="no name of a set"):
        lpabo.read(tmp_path / "m.mod", {"I; end": 1})


def market_split():
    """A search finds points at once, and does not end."""
    a = np.random.default_rng(1).integers(0, 100, (6, 50))
    slacks, sides = np.hstack([np.eye(6), -np.eye(6)]), a.sum(1) // 2
    whole = np.arange(62) < 50
    return lpabo.Model(~whole, np.hstack([a, slacks]), sides, sides, upper=np.where(whole, 1, 1e4), integrality=whole)


def test_an_interrupt_carries_the_incumbent():
    solver = lpabo.Solver(market_split())
    for solve in (lambda: lpabo.solve(market_split()), solver.solve):
        threading.Timer(0.5, _thread.interrupt_main).start()
        with pytest.raises(KeyboardInterrupt) as stop:
            solve()
        result = stop.value.result
        assert result.status == "interrupted" and result.bound <= result.objective == result.x[50:].sum()
    assert solver.solve(node_limit=1).objective <= result.objective


def test_progress_shows_on_a_terminal(monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    monkeypatch.setattr(sys, "stderr", Terminal())
    monkeypatch.setattr(lpabo._progress, "PATIENCE", 0)
    lpabo.solve(market_split(), time_limit=1, progress=False)
    assert sys.stderr.getvalue() == ""
    lpabo.solve(market_split(), time_limit=1)
    assert "\rlpabo, search: " in sys.stderr.getvalue() and sys.stderr.getvalue().endswith(" \r")


def test_the_sdist_builds_a_wheel(tmp_path):
    name = subprocess.check_output([sys.executable, ROOT / "python" / "backend.py", tmp_path], text=True).strip()
    with tarfile.open(tmp_path / name) as archive:
        assert name.removesuffix(".tar.gz") + "/PKG-INFO" in archive.getnames()
    pip = [sys.executable, "-m", "pip", "wheel", "--quiet", "--no-index", "--no-deps", "--no-cache-dir"]
    subprocess.run([*pip, "--wheel-dir", tmp_path, tmp_path / name], check=True)
    assert len(list(tmp_path.glob(name.removesuffix(".tar.gz") + "-*.whl"))) == 1
