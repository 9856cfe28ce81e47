"""linprog and milp, against SciPy's own. LPABO_RANDOM sets the number of random problems."""

import os
import warnings

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse
from numpy.testing import assert_allclose

import lpabo

COUNT = int(os.environ.get("LPABO_RANDOM", "300"))
LAYOUTS = [np.array, np.ndarray.tolist, scipy.sparse.csr_array, scipy.sparse.csc_matrix, scipy.sparse.coo_array]
LAYOUTS += [scipy.sparse.lil_array, np.asfortranarray]


def problem(random, whole):
    """With whole numbers it tends to be degenerate, and otherwise its optimum and duals are unique."""
    n, inequalities, equations = random.integers(1, 12), random.integers(1, 8), random.integers(1, 4)

    def numbers(*shape):
        return random.integers(-4, 5, shape).astype(float) if whole else random.normal(size=shape)

    x = np.abs(numbers(n))
    a_ub, a_eq = (numbers(rows, n) * (random.random((rows, n)) < 0.7) for rows in (inequalities, equations))
    b_ub = a_ub @ x + np.abs(numbers(inequalities)) * random.choice([1, 1, 1, -1])
    lower = np.where(random.random(n) < 0.15, -np.inf, x - np.abs(numbers(n)))
    upper = np.where(random.random(n) < 0.3, np.inf, x + np.abs(numbers(n)))
    return numbers(n), a_ub, b_ub, a_eq, a_eq @ x, lower, upper


def test_linprog_agrees_on_random_problems():
    statuses, unique = set(), 0
    for seed in range(COUNT):
        random = np.random.default_rng(seed)
        c, a_ub, b_ub, a_eq, b_eq, lower, upper = problem(random, whole=seed % 2)
        bounds = [[None if np.isinf(v) else v for v in pair] for pair in zip(lower, upper, strict=True)]
        layout = LAYOUTS[seed % len(LAYOUTS)]
        method = ["highs", "highs-ds", "highs-ipm"][seed % 3]
        got = lpabo.linprog(c, layout(a_ub), b_ub, layout(a_eq), b_eq, bounds, method)
        want = scipy.optimize.linprog(c, a_ub, b_ub, a_eq, b_eq, bounds)
        if want.status != got.status:
            want = scipy.optimize.linprog(c, a_ub, b_ub, a_eq, b_eq, bounds, options={"presolve": False})
        assert (got.status, got.success) == (want.status, want.success), seed
        statuses.add(got.status)
        if got.status:
            assert got.x is got.fun is got.ineqlin.marginals is None
            continue
        assert set(got) >= set(want)
        assert_allclose(got.fun, want.fun, rtol=1e-7, atol=1e-7, err_msg=str(seed))
        # Any optimal duals price the costs, and pay the optimum.
        y, w, low, high = (got[part].marginals for part in ("ineqlin", "eqlin", "lower", "upper"))
        assert_allclose(a_ub.T @ y + a_eq.T @ w + low + high, c, atol=1e-7)
        assert_allclose(
            y @ b_ub + w @ b_eq + low[low != 0] @ lower[low != 0] + high[high != 0] @ upper[high != 0],
            got.fun,
            atol=1e-6,
        )
        assert y.max() <= 0
        active = sum((np.abs(want[part].residual) < 1e-9).sum() for part in ("ineqlin", "eqlin", "lower", "upper"))
        if not seed % 2 and active == len(c) and np.linalg.matrix_rank(a_eq) == len(a_eq):
            unique += 1
            for part in ("ineqlin", "eqlin", "lower", "upper"):
                for name in ("residual", "marginals"):
                    assert_allclose(got[part][name], want[part][name], rtol=1e-6, atol=1e-6, err_msg=str(seed))
    assert statuses == {0, 2, 3}
    assert unique > COUNT / 6


def test_milp_agrees_on_random_problems():
    statuses = set()
    for seed in range(COUNT):
        random = np.random.default_rng(seed)
        c, a_ub, b_ub, a_eq, b_eq, lower, upper = problem(random, whole=True)
        kinds = random.choice([0, 1, 1, 1, 2, 3], len(c))
        lower, upper = np.maximum(lower, np.where(kinds > 1, 1, -9)), np.minimum(upper, 9)
        upper = np.maximum(upper, lower)
        rows = [scipy.optimize.LinearConstraint(a_ub, ub=b_ub), (scipy.sparse.csr_array(a_eq), b_eq, b_eq + seed % 2)]
        arguments = {"integrality": kinds, "bounds": (lower, upper), "constraints": rows}
        got = lpabo.milp(c, **arguments)
        want = scipy.optimize.milp(c, **arguments, options={"mip_rel_gap": 0})
        if want.status != got.status or (got.success and abs(got.fun - want.fun) > 1e-4):
            want = scipy.optimize.milp(c, **arguments, options={"mip_rel_gap": 0, "presolve": False})
        assert got.status == want.status, seed
        assert set(got) == set(want)
        statuses.add(got.status)
        if got.success:
            assert_allclose(got.fun, want.fun, atol=1e-4, err_msg=str(seed))
            assert (got.x[kinds % 2 == 1] % 1 == 0).all()
    assert statuses == {0, 2}


@pytest.mark.parametrize(
    "bounds",
    [
        (1, 2),
        [(1, 2)],
        [[1], [2]],
        [(1, 2), (1, 2)],
        np.array([[1, None], [np.nan, 2]], float),
        lpabo.Bounds(1, [2, 2]),
    ],
)
def test_spellings_of_bounds(bounds):
    assert lpabo.linprog([1, -1], bounds=bounds).x.tolist() == [1, 2]


def test_limits_that_nothing_meets_are_infeasible():
    for bounds in [(np.inf, None), (None, -np.inf), (2, 1)]:
        assert lpabo.linprog([1], bounds=bounds).status == 2
    assert lpabo.milp([1], constraints=([1], np.inf, np.inf)).status == 2


def test_repeated_entries_add_up():
    a = scipy.sparse.csr_array(([1.0, 3.0, 0.0], [0, 0, 1], [0, 3]), shape=(1, 2))
    assert lpabo.linprog([-1, 1], a, [8]).x.tolist() == [2, 0]


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("c", [1, np.nan]),
        ("c", [[1, 2], [3, 4]]),
        ("c", "ab"),
        ("A_ub", [[1, 2, 3]]),
        ("A_ub", [1, 2]),
        ("A_ub", [[1, None]]),
        ("A_eq", scipy.sparse.csr_array([[np.inf, 1]])),
        ("A_eq", np.array([[1j, 1]])),
        ("b_ub", [1, 2]),
        ("b_eq", [np.nan]),
        ("bounds", [(0, 1)] * 3),
        ("bounds", [(0, 1), (0,)]),
        ("integrality", [1, 4]),
        ("integrality", [1, 1, 1]),
        ("x0", [1]),
        ("method", "newton"),
    ],
)
def test_linprog_names_a_wrong_argument(name, value):
    arguments = {"c": [1, 1], "A_ub": [[1, 1]], "b_ub": [1], "A_eq": [[1, 0]], "b_eq": [0], name: value}
    with pytest.raises(ValueError, match=f"`{name}`"):
        lpabo.linprog(**arguments)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("bounds", ([0, np.nan], 1)),
        ("bounds", 7),
        ("constraints", ([1, np.nan], 0, 1)),
        ("constraints", ([[1, 1]], [0, 0], 1)),
        ("constraints", 7),
        ("integrality", np.nan),
    ],
)
def test_milp_names_a_wrong_argument(name, value):
    with pytest.raises(ValueError, match=f"`{name}"):
        lpabo.milp([1, 1], **{name: value})


def test_options(capsys):
    random = np.random.default_rng(0)
    arguments = (-random.random(40), random.random((30, 40)), np.ones(30))
    for options, kind in [({"maxiter": 1}, "Iteration"), ({"time_limit": 0}, "Time")]:
        result = lpabo.linprog(*arguments, options=options)
        assert (result.status, result.x) == (1, None)
        assert result.message.startswith(f"{kind} limit reached")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        options = {"disp": True, "presolve": False, "dual_feasibility_tolerance": 1e-10}
        assert isinstance(lpabo.linprog(*arguments, options=options), scipy.optimize.OptimizeResult)
    assert "primal objective" in capsys.readouterr().out
    for options, match in [({"spam": 1}, "Unrecognized"), ({"maxiter": -1}, "Invalid")]:
        with pytest.warns(scipy.optimize.OptimizeWarning, match=match):
            assert lpabo.linprog(*arguments, options=options).success
