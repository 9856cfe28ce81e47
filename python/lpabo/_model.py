"""A model, and the reading of one from a file."""

import contextlib
import copy
import errno
import math
import os
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _child, _mathprog
from ._arrays import Matrix, MatrixLike, VectorLike
from ._keywords import PathLike, ReadKeywords, WriteKeywords
from ._labels import Axis, align_matrix
from ._options import flags
from ._wire import Fields, Floats, Ints, Tagged

if TYPE_CHECKING:
    from typing_extensions import Unpack

Data: TypeAlias = PathLike | Mapping[str, object]

# The parts of a model that may hold fractions, in the order of Go's written.Part.
PARTS = ("A", "c", "offset", "lower", "upper", "row_lower", "row_upper", "then", "then_offset")
ROW_PARTS = ("A", "row_lower", "row_upper")
COLUMN_PARTS = ("A", "c", "lower", "upper")
# The names in Go of the fields of an Objective, an OrderedSet and an Indicator.
OBJECTIVE_FIELDS = ("Cost", "Maximize", "Offset", "Absolute", "Relative", "Name")
SET_FIELDS = ("Type", "Columns", "Weights", "Name")
INDICATOR_FIELDS = ("Row", "Column", "Value")


class OrderedSet(NamedTuple):
    """Of these columns, in the order of their weights, at most `type` are nonzero, and those are neighbours."""

    type: int
    columns: ArrayLike
    weights: ArrayLike
    name: str = ""


class Indicator(NamedTuple):
    """A row holds only if a binary column has a value, 0 or 1. Each is given by its position or its name."""

    row: int | str
    column: int | str
    value: int = 1


class Objective(NamedTuple):
    """A further objective. The one before may fall short of its optimum by `absolute`, or by the share `relative`."""

    c: VectorLike
    maximize: bool = False
    offset: float = 0
    absolute: float = 0
    relative: float = 0
    name: str = ""


class Model:
    """Optimises c·x + x·Q·x/2 + offset, subject to row_lower ≤ A x ≤ row_upper and lower ≤ x ≤ upper.

    A limit may be one number for all, and None is infinite. `integrality` has SciPy's codes: 1 for an integer, 2 for a
    semi-continuous column, which is 0 or within its bounds, and 3 for both. A `Fraction` outside Q counts in full in
    an exact solve. The arguments become attributes, which may be changed; vectors are copied, and matrices are not.
    The labels of a mapping, a Series or a DataFrame place its numbers, and serve as names where none are given.
    Each objective in `then` is optimised among the optima of those before it.
    """

    def __init__(
        self,
        c: VectorLike,
        A: MatrixLike | None = None,
        row_lower: VectorLike | None = None,
        row_upper: VectorLike | None = None,
        lower: VectorLike | None = 0,
        upper: VectorLike | None = None,
        *,
        Q: MatrixLike | None = None,
        offset: float | Fraction = 0,
        maximize: bool = False,
        integrality: VectorLike | None = None,
        sets: Sequence[OrderedSet] = (),
        indicators: Sequence[Indicator] = (),
        then: Sequence[Objective] = (),
        column_names: Sequence[str] | None = None,
        row_names: Sequence[str] | None = None,
        name: str = "",
        objective_name: str = "",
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
        self.maximize, self.name, self.objective_name = bool(maximize), name, objective_name
        self.then = [o._replace(c=_costs(across.align("then", o.c, 0), columns)) for o in then]
        kinds = _arrays.integrality(integrality, columns)
        self.integrality: Ints = np.zeros(columns, np.int32) if kinds is None else kinds
        self.sets = [_ordered_set(*OrderedSet(*s), columns) for s in sets]
        self.column_names = names("column_names", across.names if column_names is None else column_names, columns)
        self.row_names = names("row_names", down.names if row_names is None else row_names, rows)
        self.indicators = self._placed(indicators)
        self._fractions: dict[tuple[str, int, int], Fraction] = {}
        for part, given in zip(PARTS, (A, c, offset, lower, upper, row_lower, row_upper), strict=False):
            self._note_fractions(part, given)

    def __repr__(self) -> str:
        return f"<lpabo.Model {self.name!r} with {self.A.shape[0]} rows and {self.A.shape[1]} columns>"

    def write(self, path: PathLike, **options: "Unpack[WriteKeywords]") -> None:
        """Writes what `lpabo convert` would, by the path's extension: .mps or .lp, which .gz may follow."""
        request = {"Do": "write", "Path": os.path.abspath(path), "Flags": flags(options, WriteKeywords)}
        _child.ask(request | source(self), bool)

    def set_indicator(self, row: int | str, column: int | str, value: int = 1) -> None:
        """Makes a row hold only if a binary column has a value, 0 or 1."""
        self.indicators += self._placed(
            [Indicator(_find(row, self.row_names), _find(column, self.column_names), value)]
        )

    def _placed(self, indicators: Sequence[Indicator]) -> list[Indicator]:
        """Returns them with positions. Of two for one row, the later counts."""
        rows, columns = Axis(self.row_names, range(self.A.shape[0])), self._columns()
        placed = {}
        for row, column, value in (Indicator(*given) for given in indicators):
            if value not in (0, 1):
                raise ValueError(f"an indicator has the value {value!r}, and not 0 or 1")
            i = rows.position("indicators", row)
            placed[i] = Indicator(i, columns.position("indicators", column), int(value))
        return list(placed.values())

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

    def _columns(self) -> Axis:
        return Axis(self.column_names, range(len(self.c)))

    def _request(self) -> Fields:
        return describe(self.c, [self.A], self.row_lower, self.row_upper, self.lower, self.upper) | {
            "Name": self.name,
            "ObjectiveName": self.objective_name,
            "Q": [self.Q._block()] if self.Q else None,
            "Offset": self.offset,
            "Maximize": self.maximize,
            "Integrality": self.integrality if self.integrality.any() else None,
            "Sets": [dict(zip(SET_FIELDS, s, strict=True)) for s in self.sets],
            "Indicators": [dict(zip(INDICATOR_FIELDS, s, strict=True)) for s in self._placed(self.indicators)],
            "Then": [dict(zip(OBJECTIVE_FIELDS, o, strict=True)) for o in self.then],
            "ColumnNames": self.column_names and Tagged(self.column_names),
            "RowNames": self.row_names and Tagged(self.row_names),
            "Fractions": [
                {"Part": PARTS.index(part), "Row": i, "Column": j, "Value": number}
                for (part, i, j), number in self._fractions.items()
            ],
        }

    def _owned(self) -> "Model":
        """Returns a checked copy that shares no matrix with the caller."""
        return copy.deepcopy(self._checked())


def describe(
    c: Floats, blocks: Sequence[Matrix], row_lower: Floats, row_upper: Floats, lower: Floats, upper: Floats
) -> Fields:
    """Returns a linear program as the pipe takes it. Its matrix is the blocks, one below the other."""
    a = [block._block() for block in blocks]
    return {"Cost": c, "A": a, "RowLower": row_lower, "RowUpper": row_upper, "Lower": lower, "Upper": upper}


def names(argument: str, given: Sequence[str] | None, count: int) -> list[str] | None:
    if given is None:
        return None
    texts = list(map(str, given))
    if len(texts) != count or isinstance(given, str) or "\0" in "".join(texts):
        raise ValueError(f"`{argument}` must have {count} names, without a zero byte")
    if len(distinct := set(texts)) < count and len(distinct - {""}) < count - texts.count(""):
        raise ValueError(f"`{argument}` has a name twice")
    return texts


def _find(key: int | str, known: list[str] | None) -> int | str:
    """Looks one name up, which is quicker than to index them all. An unknown one stays as it is."""
    with contextlib.suppress(ValueError):
        return known.index(key) if known and isinstance(key, str) else key
    return key


def _ordered_set(kind: int, columns: ArrayLike, weights: ArrayLike, name: str, count: int) -> OrderedSet:
    members = _arrays.vector("sets", columns)
    if kind not in (1, 2) or ((members < 0) | (members >= count) | (members != np.floor(members))).any():
        raise ValueError(f"each of `sets` needs the type 1 or 2, and columns from 0 to {count - 1}")
    order = _arrays.finite("sets", _arrays.spread("sets", weights, len(members)))
    return OrderedSet(int(kind), members.astype(np.int32), order.copy(), name)


def _costs(given: object, count: int) -> Floats:
    if len(costs := _arrays.vector("then", given)) != count:
        raise ValueError(f"each objective of `then` needs {count} costs")
    return costs.copy()


def existing(path: PathLike) -> str:
    """Returns a whole path, since the child has a working folder of its own."""
    if not os.path.exists(path):
        raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), os.fspath(path))
    return os.path.abspath(path)


def source(model: Model | PathLike) -> Fields:
    """Returns the part of a request that gives its model."""
    return {"Model": model._checked()._request()} if isinstance(model, Model) else {"File": existing(model)}


def read(path: PathLike, data: Data | Sequence[Data] = (), **options: "Unpack[ReadKeywords]") -> Model:
    """Reads a model in any format that the command takes.

    `data` is for a MathProg model: a file, a mapping from the names of sets and parameters, or a list of those.
    A fault in the file raises ValueError, with its line. What may not be as its author meant gives a warning.
    """
    given = [data] if isinstance(data, str | os.PathLike | Mapping) else data
    files = [["data", existing(item)] for item in given if not isinstance(item, Mapping)]
    section = "".join(_mathprog.data_section(item) for item in given if isinstance(item, Mapping))
    request = {"Do": "read", "DataSection": section, "Flags": files + flags(options, ReadKeywords)}
    return _child.ask(request | source(path), model_of)


def model_of(reply: Fields) -> Model:
    m = reply["Model"]

    def vector(name: str) -> Floats:
        return np.asarray(m.get(name, ()), float)

    def matrix(block: Fields) -> Matrix:
        shape = (block["Rows"], len(vector("Cost")))
        return Matrix(shape, "csc", block.get("Values", np.empty(0)), block["Major"], block["Minor"])

    model = Model(
        vector("Cost"),
        matrix(m["A"][0]),
        *map(vector, ("RowLower", "RowUpper", "Lower", "Upper")),
        Q=matrix(m["Q"][0]) if "Q" in m else None,
        offset=m["Offset"],
        maximize=m["Maximize"],
        integrality=m["Integrality"],
        sets=[OrderedSet(*(s.get(name, ()) for name in SET_FIELDS)) for s in m.get("Sets", ())],
        indicators=[Indicator(*(s[name] for name in INDICATOR_FIELDS)) for s in m.get("Indicators", ())],
        then=[Objective(*(o[name] for name in OBJECTIVE_FIELDS)) for o in m.get("Then", ())],
        name=m["Name"],
        objective_name=m["ObjectiveName"],
    )
    model.column_names, model.row_names = m["ColumnNames"], m["RowNames"]  # which Go has checked
    model._fractions = {(PARTS[f["Part"]], f["Row"], f["Column"]): f["Value"] for f in m.get("Fractions", ())}
    return model
