"""A model, and the reading of one from a file."""

import copy
import errno
import math
import os
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _child, _wire
from ._arrays import Matrix, MatrixLike
from ._labels import Axis, align_matrix
from ._wire import Floats, Ints

PathLike: TypeAlias = str | os.PathLike[str]

# The parts of a model that may hold fractions, in the order of Go's written.Part.
PARTS = ("A", "c", "offset", "lower", "upper", "row_lower", "row_upper")
ROW_PARTS = ("A", "row_lower", "row_upper")
COLUMN_PARTS = ("A", "c", "lower", "upper")


class OrderedSet(NamedTuple):
    """Of these columns, in the order of their weights, at most `type` are nonzero, and those are neighbours."""

    type: int
    columns: ArrayLike
    weights: ArrayLike


class Model:
    """Optimises c·x + x·Q·x/2 + offset, subject to row_lower ≤ A x ≤ row_upper and lower ≤ x ≤ upper.

    A limit may be one number for all, and None is infinite. `integrality` has SciPy's codes: 1 for an integer, 2 for a
    semi-continuous column, which is 0 or within its bounds, and 3 for both. A `Fraction` outside Q counts in full in
    an exact solve. The arguments become attributes, which may be changed; vectors are copied, and matrices are not.
    The labels of a Series or a DataFrame place its numbers, and serve as names where none are given.
    """

    def __init__(
        self,
        c: ArrayLike,
        A: MatrixLike | None = None,
        row_lower: ArrayLike | None = None,
        row_upper: ArrayLike | None = None,
        lower: ArrayLike | None = 0,
        upper: ArrayLike | None = None,
        *,
        Q: MatrixLike | None = None,
        offset: float | Fraction = 0,
        maximize: bool = False,
        integrality: ArrayLike | None = None,
        sets: Sequence[OrderedSet] = (),
        column_names: Sequence[str] | None = None,
        row_names: Sequence[str] | None = None,
        name: str = "",
    ) -> None:
        across, down = Axis(column_names), Axis(row_names)
        c, A, Q = across.align("c", c, 0), align_matrix("A", A, down, across), align_matrix("Q", Q, across, across)
        lower, upper = across.align("lower", lower, 0), across.align("upper", upper, math.inf)
        row_lower = down.align("row_lower", row_lower, -math.inf)
        row_upper = down.align("row_upper", row_upper, math.inf)
        integrality = across.align("integrality", integrality, 0)
        self.c = _arrays.vector("c", c).copy()
        self.A = _arrays.matrix("A", A, len(self.c))
        rows, columns = self.A.shape
        self.lower, self.upper = map(np.copy, _arrays.limits(("lower", "upper"), lower, upper, columns))
        sides = _arrays.limits(("row_lower", "row_upper"), row_lower, row_upper, rows)
        self.row_lower, self.row_upper = map(np.copy, sides)
        self.Q = None if Q is None else _arrays.matrix("Q", Q, columns)
        if self.Q and self.Q.shape[0] != columns:
            raise ValueError(f"`Q` must be square, but has the shape {self.Q.shape}")
        self.offset = float(_arrays.finite("offset", _arrays.spread("offset", offset, 1))[0])
        self.maximize, self.name = bool(maximize), name
        kinds = _arrays.integrality(integrality, columns)
        self.integrality: Ints = np.zeros(columns, np.int32) if kinds is None else kinds
        self.sets = [_ordered_set(*s, columns) for s in sets]
        self.column_names = names("column_names", across.names if column_names is None else column_names, columns)
        self.row_names = names("row_names", down.names if row_names is None else row_names, rows)
        self._fractions: dict[tuple[str, int, int], Fraction] = {}
        for part, given in zip(PARTS, (A, c, offset, lower, upper, row_lower, row_upper), strict=True):
            self._note_fractions(part, given)

    def __repr__(self) -> str:
        return f"<lpabo.Model {self.name!r} with {self.A.shape[0]} rows and {self.A.shape[1]} columns>"

    def _note_fractions(self, part: str, given: object) -> None:
        if not isinstance(given, list | tuple | np.ndarray | Fraction) or (items := np.asarray(given)).dtype != object:
            return
        if part != "A":
            shape = np.shape(getattr(self, part)) or (1,)
            items = np.broadcast_to(items.reshape(-1), shape).reshape((-1, 1) if part in ROW_PARTS else (1, -1))
        for (row, column), number in np.ndenumerate(items):
            if isinstance(number, Fraction):
                self._fractions[part, row, column] = number

    def _checked(self) -> "Model":
        """Returns a copy, whose attributes have passed the checks of arguments."""
        fields = {name: value for name, value in vars(self).items() if not name.startswith("_")}
        checked = Model(**fields)
        checked._fractions = self._fractions | checked._fractions
        return checked

    def _request(self) -> _wire.Request:
        fractions = [f"{PARTS.index(part)} {i} {j} {number}" for (part, i, j), number in self._fractions.items()]
        return {
            **describe(self.c, [self.A], self.row_lower, self.row_upper, self.lower, self.upper),
            "q": [self.Q._block()] if self.Q else None,
            "offset": self.offset,
            "maximize": self.maximize,
            "integrality": self.integrality if self.integrality.any() else None,
            "sets": [
                {"type": s.type, "columns": np.asarray(s.columns, np.int32), "weights": np.asarray(s.weights, float)}
                for s in self.sets
            ],
            "columnNames": _wire.pack_texts(self.column_names or ()),
            "rowNames": _wire.pack_texts(self.row_names or ()),
            "fractions": _wire.pack_texts(fractions),
        }

    def _owned(self) -> "Model":
        """Returns a checked copy that shares no matrix with the caller."""
        return copy.deepcopy(self._checked())


def describe(
    c: Floats, blocks: Sequence[Matrix], row_lower: Floats, row_upper: Floats, lower: Floats, upper: Floats
) -> _wire.Request:
    """Returns a linear program as the pipe takes it. Its matrix is the blocks, one below the other."""
    a = [block._block() for block in blocks]
    return {"cost": c, "a": a, "rowLower": row_lower, "rowUpper": row_upper, "lower": lower, "upper": upper}


def names(argument: str, given: Sequence[str] | None, count: int) -> list[str] | None:
    if given is None:
        return None
    texts = [str(name) for name in given]
    if len(texts) != count or isinstance(given, str) or "\0" in "".join(texts):
        raise ValueError(f"`{argument}` must have {count} names, without a zero byte")
    if len(set(texts) - {""}) < count - texts.count(""):
        raise ValueError(f"`{argument}` has a name twice")
    return texts


def _ordered_set(kind: int, columns: ArrayLike, weights: ArrayLike, count: int) -> OrderedSet:
    members = _arrays.vector("sets", columns)
    if kind not in (1, 2) or ((members < 0) | (members >= count) | (members != np.floor(members))).any():
        raise ValueError(f"each of `sets` needs the type 1 or 2, and columns from 0 to {count - 1}")
    order = _arrays.finite("sets", _arrays.spread("sets", weights, len(members)))
    return OrderedSet(int(kind), members.astype(np.int32), order.copy())


def read(path: PathLike, data: PathLike | Sequence[PathLike] = ()) -> Model:
    """Reads a model in any format that the command takes. `data` has the data files of a MathProg model.

    A fault in the file raises ValueError, with its line. What may not be as its author meant gives a warning.
    """
    paths = [os.path.abspath(p) for p in (path, *([data] if isinstance(data, str | os.PathLike) else data))]
    for p in paths:  # the child has a working folder of its own
        if not os.path.exists(p):
            raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), p)
    reply = _child.ask({"do": "read", "path": paths[0], "data": paths[1:] or None})
    floats, ints = reply.floats, reply.ints
    rows, columns = len(floats["row_lower"]), len(floats["c"])

    def matrix(name: str, height: int) -> Matrix:
        return Matrix((height, columns), "csc", floats[f"{name}_values"], ints[f"{name}_start"], ints[f"{name}_index"])

    ends = np.cumsum(ints["set_sizes"])
    members = zip(np.split(ints["set_columns"], ends), np.split(floats["set_weights"], ends), strict=True)
    model = Model(
        floats["c"],
        matrix("A", rows),
        floats["row_lower"],
        floats["row_upper"],
        floats["lower"],
        floats["upper"],
        Q=matrix("Q", columns) if "Q_values" in floats else None,
        offset=floats["offset"].item(),
        maximize=reply.maximize,
        integrality=ints["integrality"],
        sets=[OrderedSet(kind, *pair) for kind, pair in zip(ints["set_types"].tolist(), members, strict=False)],
        column_names=reply.texts("column_names"),
        row_names=reply.texts("row_names"),
        name=reply.name,
    )
    for part, row, column, number in map(str.split, reply.texts("fractions")):
        model._fractions[PARTS[int(part)], int(row), int(column)] = Fraction(number)
    return model
