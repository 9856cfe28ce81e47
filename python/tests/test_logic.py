"""Indicators, lazy rows and the best points."""

import contextlib
import io
import re
from pathlib import Path

import numpy as np
import pytest
import scipy.sparse

import lpabo

ROOT = Path(__file__).resolve().parents[2]
TUTORIAL = (ROOT / "docs" / "tutorial.md").read_text("utf-8")
EXAMPLES = re.findall(r"```python\n(.*?)```\s*```text\n(.*?)```", TUTORIAL, re.S)


@pytest.mark.parametrize("example", [0, 1], ids=["portfolio", "tour"])
def test_the_tutorial_prints_what_it_says(example):
    code, printed = EXAMPLES[example]
    with contextlib.redirect_stdout(io.StringIO()) as output:
        exec(code, {})
    assert output.getvalue() == printed
    assert code.count("\n") < 25


def kiln():
    rows = {"spare": {"unused": 1}, "off": {"x": 1}}
    model = lpabo.Model({"unused": 0, "x": 1, "on": -3}, rows, None, 2, 0, [1, 9, 1], integrality=[0, 0, 1])
    model.maximize = True
    return model


@pytest.mark.filterwarnings("ignore:Clp ignores")
@pytest.mark.parametrize("name", ["kiln.lp", "kiln.mps"])
def test_an_indicator_is_written_and_read(name, tmp_path):
    model = kiln()
    model.set_indicator("off", "on", 0)
    model.write(tmp_path / name)
    back = lpabo.read(tmp_path / name)
    assert (back.indicators, back.row_upper.tolist()) == ([lpabo.Indicator(1, 2, 0)], [2, 2])
    result = lpabo.solve(back)
    assert (result.objective, bool(lpabo.verify(back, result))) == (6, True)
    result.x[2] = 0
    assert "off" in lpabo.verify(back, result).message
    assert "drops the indicators" in lpabo.solve(back, relax=True).notes[0]


def test_a_solver_keeps_its_indicators():
    solver = lpabo.Solver(kiln())
    steps = [
        (lambda: None, 2),
        (lambda: solver.set_indicator("off", "on", 0), 6),
        (lambda: solver.remove_rows("spare"), 6),
        (lambda: solver.remove_columns("unused"), 6),
        (lambda: solver.set_sides("off", None, 7), 7),
        (lambda: solver.set_indicator("off", "on", 1), 9),
        (lambda: solver.remove_columns("on"), 9),
    ]
    for edit, objective in steps:
        edit()
        assert solver.solve().objective == lpabo.solve(solver.model).objective == objective


@pytest.mark.parametrize(("arguments", "cause"), [(("of", "on"), "'of'"), ((1, 3), "3"), ((1, 2, 5), "not 0 or 1")])
def test_a_faulty_indicator_is_refused(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        kiln().set_indicator(*arguments)


def box():
    return lpabo.Model([3, 2], None, None, None, 0, 9, integrality=1, maximize=True, column_names=["a", "b"])


@pytest.mark.parametrize(
    "row", [[2, 1], np.array([2, 1]), {"a": 2, "b": 1}, {0: 2, 1: 1}, scipy.sparse.csr_array([[2, 1]])]
)
def test_a_lazy_row_in_each_form(row):
    assert lpabo.solve(box(), lazy=lambda x: [(row, None, 12)]).x.tolist() == [2, 8]


def test_a_solver_asks_again_in_each_solve():
    most = [12]
    solver = lpabo.Solver(box(), lazy=lambda x: [([2, 1], None, most[0])] if 2 * x[0] + x[1] > most[0] else None)
    assert solver.solve().objective == 22
    most[0] = 15
    assert solver.solve().objective == 27
    assert solver.solve(lazy=None).objective == 45
    assert solver.solve().objective == 27


def test_a_lazy_function_may_solve_and_may_fail():
    def nested(x):
        return [([1, 1], None, lpabo.solve(box()).objective / 9)]

    assert lpabo.solve(box(), lazy=nested).objective == 15
    with pytest.raises(ZeroDivisionError):
        lpabo.solve(box(), lazy=lambda x: 1 // 0)
    for rows, cause in [([[1, 1]], "each as"), ([([1], 0, 1)], "1 coefficients"), ([([1, 1], np.nan, 1)], "NaN|nan")]:
        with pytest.raises(ValueError, match=cause):
            lpabo.solve(box(), lazy=lambda x, rows=rows: rows)


def test_ctrl_c_in_a_lazy_function_counts_no_unseen_point():
    def interrupt(x):
        raise KeyboardInterrupt

    with pytest.raises(lpabo.Interrupted) as stop:
        lpabo.solve(box(), lazy=interrupt)
    assert (stop.value.result.status, stop.value.result.x) == ("interrupted", None)


def test_the_best_points_and_each_incumbent():
    told = []
    result = lpabo.solve(box(), solutions=3, incumbent=told.append)
    assert [(p.objective, p.x.tolist()) for p in result.solutions] == [(45, [9, 9]), (43, [9, 8]), (42, [8, 9])]
    assert (told[-1].objective, told[-1].x.tolist()) == (45, [9, 9])
