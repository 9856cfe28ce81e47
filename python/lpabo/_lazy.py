"""The rows that a user's function names while a search runs."""

import math
from collections.abc import Callable, Iterable, Mapping
from typing import TypeAlias

import numpy as np

from . import _arrays
from ._arrays import VectorLike
from ._labels import Axis
from ._wire import Fields, Floats, Ints

LazyFunction: TypeAlias = Callable[[Floats], Iterable[tuple[VectorLike, float | None, float | None]] | None]


def answer(function: LazyFunction, x: Floats, columns: Axis) -> Fields:
    """Returns the request that has the function's rows for a point."""
    down, across, values = [np.empty(0, np.int32)], [np.empty(0, np.int32)], [np.empty(0)]
    lower: list[float] = []
    upper: list[float] = []
    returned = function(x)
    for row in () if returned is None else returned:
        if not isinstance(row, tuple | list) or len(row) != 3:
            raise ValueError("`lazy` must return a list of rows, each as (coefficients, lower, upper)")
        at, coefficients = _entries(row[0], columns, len(x))
        down.append(np.full(len(at), len(lower), np.int32))
        across.append(at)
        values.append(coefficients)
        lower.append(-math.inf if row[1] is None else row[1])
        upper.append(math.inf if row[2] is None else row[2])
    triplets = np.concatenate(down), np.concatenate(across), np.concatenate(values)
    block = _arrays.from_triplets((len(lower), len(x)), *triplets)._block()
    sides = {"Lower": _arrays.numbers("lazy", lower), "Upper": _arrays.numbers("lazy", upper)}
    return {"Do": "lazy", "Edits": [{"Entries": [block]} | sides]}


def _entries(coefficients: VectorLike, columns: Axis, count: int) -> tuple[Ints, Floats]:
    if isinstance(coefficients, Mapping):
        at = np.array([columns.position("lazy", key) for key in coefficients], np.int32)
        return at, _arrays.finite("lazy", _arrays.numbers("lazy", list(coefficients.values())))
    if _arrays.is_sparse(coefficients):
        coefficients = coefficients.toarray()  # type: ignore[union-attr]
    dense = _arrays.numbers("lazy", columns.align("lazy", coefficients, 0)).reshape(-1)
    if len(dense) != count:
        raise ValueError(f"a row of `lazy` has {len(dense)} coefficients, and the model {count} columns")
    at = np.flatnonzero(dense).astype(np.int32)
    return at, _arrays.finite("lazy", dense[at])
