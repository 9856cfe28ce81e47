"""Prints the times of docs/benchmarks.md. Run it on an idle machine: python -P benchmark.py MODEL..."""

import functools
import statistics
import sys
import time
from collections.abc import Callable

import numpy as np
import scipy.optimize
import scipy.sparse

import lpabo

FUNCTIONS: list[Callable[..., object]] = [lpabo.linprog, scipy.optimize.linprog]


def seconds(call: Callable[[], object], repeats: int) -> float:
    """Returns the median time, after a first call that does not count unless it is long."""
    times: list[float] = []
    while len(times) <= repeats and sum(times) < 1:
        began = time.perf_counter()
        call()
        times.append(time.perf_counter() - began)
    return statistics.median(times[1:] or times)


def compare(name: str, arguments: dict[str, object], repeats: int) -> float:
    ours, theirs = (seconds(functools.partial(f, **arguments), repeats) for f in FUNCTIONS)
    print(f"{name:12} lpabo {ours * 1e3:9.2f} ms, SciPy {theirs * 1e3:9.2f} ms, ratio {theirs / ours:.2f}", flush=True)
    return theirs / ours


def for_linprog(m: lpabo.Model) -> dict[str, object]:
    a, equal = m.A.tocsc().tocsr(), m.row_lower == m.row_upper
    above, below = ~equal & np.isfinite(m.row_upper), ~equal & np.isfinite(m.row_lower)
    return {
        "c": -m.c if m.maximize else m.c,
        "A_ub": scipy.sparse.vstack([a[above], -a[below]]),
        "b_ub": np.concatenate([m.row_upper[above], -m.row_lower[below]]),
        "A_eq": a[equal],
        "b_eq": m.row_lower[equal],
        "bounds": np.column_stack([m.lower, m.upper]),
    }


def passing(random: np.random.Generator) -> None:
    """Times all but the solve itself, of a model that presolve settles at once."""
    a = scipy.sparse.random_array((10_000, 20_000), density=0.005, rng=random)
    for layout in ("csc", "csr", "coo"):
        matrix, added = a.asformat(layout), []
        for _ in range(11):
            began = time.perf_counter()
            result = lpabo.solve(lpabo.Model(np.ones(20_000), matrix, None, 1))
            added.append(time.perf_counter() - began - result.seconds)
        print(f"{a.nnz} nonzeros as {layout} add {statistics.median(added) * 1e3:.1f} ms")


if __name__ == "__main__":
    random = np.random.default_rng(0)
    compare("20 variables", {"c": -random.random(20), "A_ub": random.random((10, 20)), "b_ub": np.ones(10)}, 300)
    passing(random)
    if ratios := [compare((m := lpabo.read(path)).name, for_linprog(m), 5) for path in sys.argv[1:]]:
        print(f"geometric mean {statistics.geometric_mean(ratios):.2f}")
