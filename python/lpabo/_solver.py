"""The lasting solver."""

import copy
import itertools
import math
import os
import sys
import threading
import weakref
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _child, _reshape
from ._arrays import Matrix, MatrixLike, VectorLike
from ._keywords import Keywords, PathLike
from ._labels import Axis, align_matrix
from ._model import Model, names, read
from ._options import for_solve
from ._result import Result, result
from ._wire import Fields, Floats, Ints, Tagged

if TYPE_CHECKING:
    from typing_extensions import Unpack

Selection: TypeAlias = ArrayLike | slice

SEMI_CONTINUOUS = 2  # the bit of its integrality
MOST_EDITS = 10_000  # that wait for a solve; then it is cheaper to send the model again

_numbers = itertools.count(1)
_solvers: "weakref.WeakSet[Solver]" = weakref.WeakSet()


class Solver:
    """Solves a model again and again as it changes, from the last basis.

    Rows and columns are selected as in NumPy, by positions, a slice or a mask, or else by names. After a removal, the
    later ones move up. A change that raises ValueError has changed nothing. If the solver's process is lost, as in
    a forked worker, the next solve starts from scratch.
    """

    def __init__(self, model: Model | PathLike, **options: "Unpack[Keywords]") -> None:
        self._model = model._owned() if isinstance(model, Model) else read(model)
        self._options: Fields = dict(options)
        request, _ = for_solve(options, self._model._columns())
        if "Guess" in request:
            self._options["start_solution"] = request["Guess"].copy()
        self._start()

    def _start(self) -> None:
        _solvers.add(self)
        self._lock = threading.RLock()
        self._child: _child.Child | None = None  # that has the model, but for the edits
        self._number = 0
        self._has_own_options = False  # the child's solver, and not those of one call
        self._edits: list[Fields] = []
        self._forget: weakref.finalize[[int], Solver] | None = None

    def __getstate__(self) -> tuple[Model, Fields]:
        return self.model, self._options

    def __setstate__(self, state: tuple[Model, Fields]) -> None:
        self._model, self._options = state
        self._start()

    @property
    def model(self) -> Model:
        """A copy of the model as it now is."""
        with self._lock:
            return self._model._owned()

    def solve(self, **options: "Unpack[Keywords]") -> Result:
        """Solves the model as it now is. For this solve, the options overrule those that the solver was made with."""
        with self._lock, _child.POOL.lend(self._child) as child:
            request, listener = for_solve(self._options | options, self._model._columns())
            if child is not self._child:
                self._detach()
                self._number = next(_numbers)
                self._forget = weakref.finalize(self, child.dropped.append, self._number)
                request["Model"] = self._model._request()
            elif self._has_own_options and not options:
                del request["Flags"]
            request |= {"Solver": self._number, "Edits": self._edits}
            self._child, self._edits = None, []  # until the child has taken them

            def adopt(reply: Fields) -> Result:
                self._child, self._has_own_options = child, not options
                self._drop_starts()
                return result(reply, self._model.column_names, self._model.row_names)

            return child.ask(request, adopt, listener)

    def _drop_starts(self) -> None:
        """A start is for the first solve of the columns that it was given for."""
        self._options.pop("start_solution", None)
        self._options.pop("start_basis", None)

    def _detach(self) -> None:
        if self._forget:
            self._forget()
        self._child, self._edits = None, []

    def _edit(self, kind: str, fields: Fields) -> None:
        if len(self._edits) == MOST_EDITS:
            self._detach()
        if self._child:
            arrays = {name: value.copy() for name, value in fields.items() if isinstance(value, np.ndarray)}
            self._edits.append(fields | arrays | {"Kind": kind})

    def _rows(self, selection: Selection) -> Ints:
        return _select("rows", selection, len(self._model.row_lower), self._model.row_names)

    def _columns(self, selection: Selection) -> Ints:
        return _select("columns", selection, len(self._model.c), self._model.column_names)

    def set_sense(self, *, maximize: bool) -> None:
        with self._lock:
            self._model.maximize = bool(maximize)
            self._edit("sense", {"Maximize": bool(maximize)})

    def set_costs(self, columns: Selection, costs: VectorLike) -> None:
        with self._lock:
            at = self._columns(columns)
            costs = _chosen(self._model.column_names, at).align("costs", costs)
            self._model.c[at] = values = _finite("costs", costs, len(at))
            self._edit("costs", {"Columns": at, "Values": values})

    def set_bounds(self, columns: Selection, lower: VectorLike | None, upper: VectorLike | None) -> None:
        with self._lock:
            at, m = self._columns(columns), self._model
            m.lower[at], m.upper[at] = low, high = _limits(_chosen(m.column_names, at), lower, upper, len(at))
            if (m.integrality[at] & SEMI_CONTINUOUS).any():  # the child holds those bounds in another form
                self._detach()
            self._edit("bounds", {"Columns": at, "Lower": low, "Upper": high})

    def set_sides(self, rows: Selection, lower: VectorLike | None, upper: VectorLike | None) -> None:
        with self._lock:
            at, m = self._rows(rows), self._model
            m.row_lower[at], m.row_upper[at] = low, high = _limits(_chosen(m.row_names, at), lower, upper, len(at))
            self._edit("sides", {"Rows": at, "Lower": low, "Upper": high})

    def set_coefficients(self, rows: Selection, columns: Selection, values: VectorLike) -> None:
        """Sets A[rows[k], columns[k]] to values[k]. A single row, column or value stands for all."""
        with self._lock:
            i, j = self._rows(rows), self._columns(columns)
            if len(i) != len(j) and 1 not in (len(i), len(j)):
                raise ValueError(f"`rows` selects {len(i)}, and `columns` {len(j)}")
            if len(i) == 1:
                values = _chosen(self._model.column_names, j).align("values", values)
            elif len(j) == 1:
                values = _chosen(self._model.row_names, i).align("values", values)
            i, j = np.broadcast_arrays(i, j)
            entries = _finite("values", values, len(i))
            _reshape.set_entries(self._model, i, j, entries)
            self._edit("coefficients", {"Rows": i, "Columns": j, "Values": entries})

    def set_integrality(self, columns: Selection, integrality: VectorLike) -> None:
        with self._lock:
            at, m = self._columns(columns), self._model
            given = _arrays.integrality(_chosen(m.column_names, at).align("integrality", integrality), len(at))
            kinds = np.zeros_like(at) if given is None else given
            if ((m.integrality[at] | kinds) & SEMI_CONTINUOUS).any():
                self._detach()
            m.integrality[at] = kinds
            self._edit("integers", {"Columns": at, "Whole": kinds})

    def set_indicator(self, row: int | str, column: int | str, value: int = 1) -> None:
        """Makes a row hold only if a binary column has a value, 0 or 1. If that column is removed, it counts as 0."""
        with self._lock:
            self._model.set_indicator(row, column, value)
            self._detach()

    def set_quadratic(self, Q: MatrixLike | None) -> None:
        """Replaces Q, or removes it."""
        with self._lock:
            m, count = self._model, len(self._model.c)
            given = _arrays.matrix("Q", align_matrix("Q", Q, m._columns(), m._columns()), count)
            if Q is not None and given.shape[0] != count:
                raise ValueError(f"`Q` must be square, but has the shape {given.shape}")
            m.Q = None if Q is None else copy.deepcopy(given)
            self._edit("quadratic", {"Entries": m.Q and [m.Q._block()]})

    def add_rows(
        self, A: MatrixLike, lower: VectorLike | None, upper: VectorLike | None, names: Sequence[str] | None = None
    ) -> Ints:
        """Adds lower ≤ A x ≤ upper, and returns the new rows' positions. One row may be a vector."""
        with self._lock:
            m, first = self._model, len(self._model.row_lower)
            new = Axis(names)
            A = align_matrix("A", A, new, m._columns())
            block = _arrays.matrix("A", _at_least_2d(A, (1, -1)), len(m.c))
            count = block.shape[0]
            low, high = _limits(new, lower, upper, count, (-math.inf, math.inf))
            names = _new_names(names, new, m.row_names)
            m.row_names = _more_names(m.row_names, first, names, count)
            entries = _reshape.add_rows(m, block, low, high)
            self._add("add rows", entries, names, {"Lower": low, "Upper": high})
            return np.arange(first, first + count, dtype=np.int32)

    def add_columns(
        self,
        costs: VectorLike,
        A: MatrixLike | None = None,
        lower: VectorLike | None = 0,
        upper: VectorLike | None = None,
        names: Sequence[str] | None = None,
    ) -> Ints:
        """Adds columns with the entries A in the present rows, and returns their positions. One may be a vector."""
        with self._lock:
            m, first, new = self._model, len(self._model.c), Axis(names)
            rows = Axis(m.row_names, range(len(m.row_lower)))
            c = _arrays.vector("costs", new.align("costs", costs, 0))
            several = isinstance(A, Mapping) and any(isinstance(row, Mapping) for row in A.values())
            A = align_matrix("A", A, rows, new) if several or getattr(A, "ndim", 1) > 1 else rows.align("A", A, 0)
            shape = (len(m.row_lower), len(c))
            block = _arrays.from_triplets(shape, [], [], [])
            if A is not None:
                block = _arrays.matrix("A", _at_least_2d(A, (-1, 1)), len(c))
            if block.shape != shape:
                raise ValueError(f"`A` must have the shape {shape}, but has {block.shape}")
            low, high = _limits(new, lower, upper, len(c), (0, math.inf))
            names = _new_names(names, new, m.column_names)
            m.column_names = _more_names(m.column_names, first, names, len(c))
            entries = _reshape.add_columns(m, c, block, low, high)
            self._drop_starts()
            self._add("add columns", entries, names, {"Values": c, "Lower": low, "Upper": high})
            return np.arange(first, first + len(c), dtype=np.int32)

    def _add(self, kind: str, entries: Matrix, names: Sequence[str] | None, fields: Fields) -> None:
        texts = Tagged([] if names is None else [str(name) for name in names])
        self._edit(kind, {**fields, "Entries": [entries._block()], "Names": texts})

    def remove_rows(self, rows: Selection) -> None:
        with self._lock:
            at = np.unique(self._rows(rows))
            _reshape.remove_rows(self._model, at)
            self._edit("remove rows", {"Rows": at})

    def remove_columns(self, columns: Selection) -> None:
        with self._lock:
            at = np.unique(self._columns(columns))
            _reshape.remove_columns(self._model, at)
            self._drop_starts()
            self._edit("remove columns", {"Columns": at})


def _after_fork() -> None:
    """A thread that held a solver's lock does not exist in the worker."""
    for solver in list(_solvers):
        solver._start()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_after_fork)


def _chosen(known: list[str] | None, at: Ints) -> Axis:
    return Axis(None if known is None else [known[k] for k in at.tolist()], at.tolist())


def _limits(
    axis: Axis, lower: object, upper: object, count: int, missing: tuple[float | None, float | None] = (None, None)
) -> tuple[Floats, Floats]:
    lower, upper = axis.align("lower", lower, missing[0]), axis.align("upper", upper, missing[1])
    return _arrays.limits(("lower", "upper"), lower, upper, count)


def _new_names(given: Sequence[str] | None, labelled: Axis, old: list[str] | None) -> Sequence[str] | None:
    """Labels serve as names, unless some of them are in use."""
    return labelled.names if given is None and set(labelled.names or ()).isdisjoint(old or ()) else given


def _finite(name: str, values: VectorLike, count: int) -> Floats:
    return _arrays.finite(name, _arrays.spread(name, values, count))


def _at_least_2d(value: MatrixLike, shape: tuple[int, int]) -> MatrixLike:
    if isinstance(value, Matrix) or _arrays.is_sparse(value):
        return value
    dense = _arrays.numbers("A", value)
    return dense.reshape(shape) if dense.ndim == 1 else dense


def _more_names(old: list[str] | None, had: int, new: Sequence[str] | None, count: int) -> list[str] | None:
    """Returns a new list, since results keep the old one."""
    if new is None:
        return None if old is None else old + [""] * count
    return names("names", (old or [""] * had) + (names("names", new, count) or []), had + count)


def _select(argument: str, selection: Selection, count: int, known: list[str] | None) -> Ints:
    if isinstance(selection, slice):
        return np.arange(*selection.indices(count), dtype=np.int32)
    given = np.asarray(selection).reshape(-1)
    if given.dtype == bool:
        given = np.asarray(Axis(known, range(count)).align(argument, selection, False)).reshape(-1)
    elif given.dtype == object and all(isinstance(name, str) for name in given):  # as pandas holds texts
        given = given.astype(str)
    if given.dtype == bool and len(given) == count:
        return np.flatnonzero(given).astype(np.int32)
    if given.dtype.kind == "U":
        place = {name: k for k, name in enumerate(known or ()) if name}
        if missing := [name for name in given.tolist() if name not in place]:
            raise ValueError(f"`{argument}` names {missing[0]!r}, which the model does not have")
        return np.array([place[name] for name in given.tolist()], np.int32)
    if len(given) and (given.dtype.kind not in "iu" or given.min() < -count or given.max() >= count):
        raise ValueError(f"`{argument}` must be positions below {count}, a slice, a mask of that length, or names")
    return (given.astype(np.int64) % max(count, 1)).astype(np.int32)
