"""Labels, and what the command would warn of."""

import numpy as np
import pandas as pd
import pytest

import lpabo

COSTS = pd.Series({"a": -1.0, "b": -10})
ROWS = pd.DataFrame({"b": [1.0, 0], "a": [0, 1]}, index=["on b", "on a"])
SIDES = pd.Series({"on a": 5.0, "on b": 2})


def test_a_model_takes_its_order_and_its_names_from_labels():
    result = lpabo.solve(lpabo.Model(COSTS, ROWS, None, SIDES))
    assert (result.x_by_name, result.duals_by_name) == ({"a": 5, "b": 2}, {"on b": -10, "on a": -1})
    named = lpabo.Model(COSTS, upper=pd.Series({"b": 2, "a": 5, "c": 1}), column_names=["c", "b", "a"])
    assert lpabo.solve(named).x.tolist() == [0, 2, 5]


def test_scipys_calls_heed_labels():
    assert lpabo.linprog(COSTS, ROWS, SIDES).x.tolist() == [5, 2]
    assert lpabo.linprog(COSTS, bounds=pd.DataFrame([[0, 2], [0, 5]], index=["b", "a"])).x.tolist() == [5, 2]
    kinds = pd.Series({"b": 1, "a": 0})
    assert lpabo.milp(COSTS, constraints=(ROWS, 0, SIDES + 0.5), integrality=kinds).x.tolist() == [5.5, 2]
    assert lpabo.linprog(pd.Series([-1, -10]), np.eye(2), pd.Series({"u": 5, "v": 2})).x.tolist() == [5, 2]


def test_a_solver_heeds_labels():
    solver = lpabo.Solver(lpabo.Model(COSTS, upper=9))
    solver.add_rows(pd.Series({"b": 1}), None, 2, ["on b"])
    assert solver.solve().x_by_name == {"a": 9, "b": 2}
    solver.set_bounds(slice(None), 0, pd.Series({"b": 1, "a": 4}))
    solver.set_costs(pd.Series({"b": True, "a": False}), pd.Series({"a": 7, "b": -2}))
    assert solver.solve().objective == -6
    solver.add_rows(ROWS.iloc[1:], None, SIDES[:1] - 2)
    solver.add_columns(pd.Series({"c": -9}), pd.DataFrame({"c": [1]}, index=["on a"]))
    assert solver.solve().x_by_name == {"a": 0, "b": 1, "c": 3}


def test_labels_that_fit_only_in_part_are_refused():
    with pytest.raises(ValueError, match="'z'"):
        lpabo.Model(COSTS, upper=pd.Series({"b": 2, "z": 5}))
    with pytest.raises(ValueError, match="lacks the label 'a'"):
        lpabo.Solver(lpabo.Model(COSTS)).set_costs(["a", "b"], pd.Series({"b": 2}))
    with pytest.raises(ValueError, match="twice"):
        lpabo.Model(COSTS, upper=pd.Series([1, 2], index=["b", "b"]))


def test_a_limit_that_is_taken_as_infinite_gets_a_warning():
    with pytest.warns(UserWarning, match="2e.20.*taken as infinite") as caught:
        lpabo.linprog([-1], [[1]], [2e20])
    assert caught[0].filename == __file__
    with pytest.warns(UserWarning, match="taken as infinite"):
        lpabo.solve(lpabo.Model([-1], upper=1e30))
    solver = lpabo.Solver(lpabo.Model([1], [[1]], 1))
    solver.solve()
    solver.set_sides(0, 1, 3e20)
    with pytest.warns(UserWarning, match="3e.20"):
        solver.solve()


@pytest.mark.filterwarnings("error")
def test_a_usual_infinity_gets_none():
    assert lpabo.linprog([1], [[1]], [1e30], bounds=(0, 1e20)).fun == 0


def test_an_accepted_violation_is_shown():
    model = lpabo.Model([1], [[0.33333333]], 1, 1, integrality=1, row_names=["thirds"])
    for solve in (lambda: lpabo.solve(model), lpabo.Solver(model).solve):
        with pytest.warns(UserWarning, match='"thirds" misses its lower side by 1e-08'):
            assert "misses" in solve().notes[-1]


def test_a_bound_next_to_a_whole_number_is_that_number():
    assert lpabo.milp([-1], bounds=(0, 0.3 / 0.1), integrality=1).fun == -3
