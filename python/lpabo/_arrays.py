"""Checks of the caller's arrays. Each error names its argument."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, Protocol, TypeAlias, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike

from ._wire import Fields, Floats, Ints

if TYPE_CHECKING:
    from scipy.sparse import csc_array

INFINITY = 1e20  # the magnitude from which a bound or a side is infinite


class NotNumbers(TypeError, ValueError):
    """An argument cannot be turned into numbers. SciPy raises either of these for that."""


@runtime_checkable
class Sparse(Protocol):
    """A sparse matrix or array of SciPy's."""

    def tocoo(self) -> object: ...


@dataclass(frozen=True, eq=False)
class Matrix:
    """A matrix, in the layout in which it was given or read. Entries at one place add up."""

    shape: tuple[int, int]
    _layout: Literal["dense", "coo", "csr", "csc"]
    _values: Floats
    _major: Ints | None = None  # the rows for "coo", and otherwise the pointers
    _minor: Ints | None = None

    def triplets(self) -> tuple[Ints, Ints, Floats]:
        """Returns the row, the column and the value of each entry."""
        if self._major is None or self._minor is None:
            rows, columns = np.nonzero(self._values)
            return rows.astype(np.int32), columns.astype(np.int32), self._values[rows, columns]
        if self._layout == "coo":
            return self._major, self._minor, self._values
        lines = np.repeat(np.arange(len(self._major) - 1, dtype=np.int32), np.diff(self._major))
        return (lines, self._minor, self._values) if self._layout == "csr" else (self._minor, lines, self._values)

    def toarray(self) -> Floats:
        """Returns a dense copy."""
        rows, columns, values = self.triplets()
        dense = np.zeros(self.shape)
        np.add.at(dense, (rows, columns), values)
        return dense

    def tocsc(self) -> "csc_array":
        """Returns a copy for SciPy, which must be installed."""
        from scipy.sparse import csc_array

        rows, columns, values = self.triplets()
        return csc_array((values, (rows, columns)), shape=self.shape)

    def _block(self) -> Fields:
        arrays = {"Major": self._major, "Minor": self._minor, "Values": self._values}
        return {"Layout": self._layout, "Rows": self.shape[0], **arrays}


# A mapping counts by its keys, which are names or else positions.
VectorLike: TypeAlias = ArrayLike | Mapping[str, float] | Mapping[int, float]
MatrixLike: TypeAlias = VectorLike | Sparse | Matrix | Sequence[VectorLike] | Mapping[str, VectorLike]


def from_triplets(shape: tuple[int, int], rows: ArrayLike, columns: ArrayLike, values: ArrayLike) -> Matrix:
    return Matrix(shape, "coo", np.asarray(values, float), np.asarray(rows, np.int32), np.asarray(columns, np.int32))


def is_sparse(value: object) -> bool:
    return hasattr(value, "tocoo")


def numbers(name: str, value: object) -> Floats:
    """Converts without a copy, where it can. None becomes NaN."""
    if is_sparse(value):
        raise NotNumbers(f"`{name}` must be a dense array.")
    if isinstance(value, np.ndarray) and value.dtype.kind == "c":
        raise NotNumbers(f"`{name}` must be real")
    try:
        return np.asarray(value, dtype=np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise NotNumbers(f"`{name}` must be an array of numbers: {error}") from None


def finite(name: str, values: Floats) -> Floats:
    if not np.isfinite(values).all():
        raise ValueError(f"`{name}` must not contain values inf, nan, or None")
    return values


def vector(name: str, value: object) -> Floats:
    """Takes finite numbers. Dimensions of length 1 do not count."""
    values = np.atleast_1d(numbers(name, value).squeeze())
    if values.ndim != 1:
        raise ValueError(f"`{name}` must have one dimension, but has the shape {values.shape}")
    return finite(name, values)


def spread(name: str, value: object, count: int) -> Floats:
    """Takes one number for all, or one each. They may be infinite."""
    values = numbers(name, value)
    if values.size not in (1, count) or values.size != max(values.shape, default=1):
        raise ValueError(f"`{name}` must have 1 or {count} numbers, but has the shape {values.shape}")
    if np.isnan(values).any():
        raise ValueError(f"`{name}` must not contain nan or None; a limit that is absent is infinite")
    return values.reshape(-1) if values.size == count else np.full(count, values.item())


def limits(names: tuple[str, str], lower: object, upper: object, count: int) -> tuple[Floats, Floats]:
    """Takes bounds or sides, for which None is an infinity."""
    low = spread(names[0], -math.inf if lower is None else lower, count)
    high = spread(names[1], math.inf if upper is None else upper, count)
    if unmeetable(low, high):
        raise ValueError(f"`{names[0]}` must be below 1e20, and `{names[1]}` above -1e20")
    return low, high


def unmeetable(lower: Floats, upper: Floats) -> bool:
    return bool(lower.max(initial=0) >= INFINITY or upper.min(initial=0) <= -INFINITY)


def integrality(value: object, count: int) -> Ints | None:
    """Takes SciPy's codes, and returns None if all columns are continuous."""
    if value is None:
        return None
    codes = spread("integrality", value, count)
    if not ((codes >= 0) & (codes <= 3) & (codes == np.floor(codes))).all():
        raise ValueError("`integrality` must contain integers 0-3")
    return codes.astype(np.int32) if codes.any() else None


def matrix(name: str, value: object, columns: int) -> Matrix:
    """Takes a dense or a sparse matrix of finite numbers, without a copy where it can. None has no rows."""
    if value is None:
        return Matrix((0, columns), "dense", np.empty((0, columns)))
    if isinstance(value, Matrix):
        found = value
    elif is_sparse(value):
        found = _from_scipy(name, value)
    else:
        dense = numbers(name, value)
        if dense.ndim != 2:
            raise ValueError(f"`{name}` must have two dimensions, but has the shape {dense.shape}")
        found = Matrix((len(dense), dense.shape[1]), "dense", dense)
    if found.shape[1] != columns:
        raise ValueError(f"`{name}` must have {columns} columns, but has the shape {found.shape}")
    if found is not value:  # which has passed; if it was spoilt since, the solver names the entry
        finite(name, found._values)
    return found


def _from_scipy(name: str, value: "csc_array") -> Matrix:
    if len(value.shape) != 2:
        raise ValueError(f"`{name}` must have two dimensions, but has the shape {value.shape}")
    shape = (int(value.shape[0]), int(value.shape[1]))
    if value.format not in ("csr", "csc"):
        value = value.tocoo()
        return from_triplets(shape, value.row, value.col, numbers(name, value.data))
    start, count = np.asarray(value.indptr, np.int32), value.nnz
    return Matrix(
        shape, value.format, numbers(name, value.data[:count]), start, np.asarray(value.indices[:count], np.int32)
    )
