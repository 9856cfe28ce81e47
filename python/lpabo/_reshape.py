"""Changes of a model's matrix, which keep a solver's own copy of the model up to date."""

import numpy as np

from ._arrays import Matrix, from_triplets
from ._model import COLUMN_PARTS, ROW_PARTS, Indicator, Model, OrderedSet
from ._wire import Floats, Ints


def _joined(shape: tuple[int, int], *parts: tuple[Ints, Ints, Floats]) -> Matrix:
    return from_triplets(shape, *(np.concatenate(arrays) for arrays in zip(*parts, strict=True)))


def set_entries(m: Model, rows: Ints, columns: Ints, values: Floats) -> None:
    """Of two values for one place, the later counts."""
    i, j, old = m.A.triplets()
    width = np.int64(m.A.shape[1])
    places, last = np.unique((rows * width + columns)[::-1], return_index=True)
    kept, new = ~np.isin(i.astype(np.int64) * width + j, places), len(values) - 1 - last
    m.A = _joined(m.A.shape, (i[kept], j[kept], old[kept]), (rows[new], columns[new], values[new]))


def add_rows(m: Model, block: Matrix, lower: Floats, upper: Floats) -> Matrix:
    """Returns a copy of the block."""
    (rows, columns), (i, j, values) = m.A.shape, block.triplets()
    m.A = _joined((rows + len(lower), columns), m.A.triplets(), (i + rows, j, values))
    m.row_lower, m.row_upper = np.append(m.row_lower, lower), np.append(m.row_upper, upper)
    return _joined(block.shape, (i, j, values))


def add_columns(m: Model, costs: Floats, block: Matrix, lower: Floats, upper: Floats) -> Matrix:
    """Returns a transposed copy of the block."""
    (rows, columns), (i, j, values) = m.A.shape, block.triplets()
    width = columns + len(costs)
    m.A = _joined((rows, width), m.A.triplets(), (i, j + columns, values))
    m.Q = m.Q and from_triplets((width, width), *m.Q.triplets())
    m.c, m.lower, m.upper = np.append(m.c, costs), np.append(m.lower, lower), np.append(m.upper, upper)
    m.integrality = np.append(m.integrality, np.zeros(len(costs), np.int32))
    return _joined((len(costs), rows), (j, i, values))


def _renumbering(count: int, removed: Ints | None) -> Ints:
    """Returns each old position's new one, or −1."""
    kept = np.ones(count, bool)
    if removed is not None:
        kept[removed] = False
    return np.where(kept, np.cumsum(kept) - 1, -1).astype(np.int32)


def _renumbered(matrix: Matrix, rows: Ints, columns: Ints) -> Matrix:
    i, j, values = matrix.triplets()
    kept, shape = (rows[i] >= 0) & (columns[j] >= 0), (int((rows >= 0).sum()), int((columns >= 0).sum()))
    return from_triplets(shape, rows[i[kept]], columns[j[kept]], values[kept])


def _names(names: list[str] | None, to: Ints) -> list[str] | None:
    return None if names is None else [names[k] for k in np.flatnonzero(to >= 0)]


def _renumber(m: Model, rows: Ints, columns: Ints) -> None:
    placed = [Indicator(int(rows[int(i)]), int(columns[int(j)]), value) for i, j, value in m._placed(m.indicators)]
    m.A = _renumbered(m.A, rows, columns)
    for row, column, value in placed:
        if column == -1 and value == 1:  # it can never hold again
            m.row_lower[int(row)], m.row_upper[int(row)] = -np.inf, np.inf
    m.indicators = [s for s in placed if -1 not in s]
    m.row_names, m.column_names = _names(m.row_names, rows), _names(m.column_names, columns)
    moved = {
        (part, int(rows[i]) if part in ROW_PARTS else 0, int(columns[j]) if part in COLUMN_PARTS else 0): number
        for (part, i, j), number in m._fractions.items()
    }
    m._fractions = {place: number for place, number in moved.items() if -1 not in place}


def remove_rows(m: Model, rows: Ints) -> None:
    _renumber(m, _renumbering(len(m.row_lower), rows), _renumbering(len(m.c), None))
    m.row_lower, m.row_upper = np.delete(m.row_lower, rows), np.delete(m.row_upper, rows)


def remove_columns(m: Model, columns: Ints) -> None:
    to = _renumbering(len(m.c), columns)
    _renumber(m, _renumbering(len(m.row_lower), None), to)
    m.c, m.lower, m.upper = (np.delete(v, columns) for v in (m.c, m.lower, m.upper))
    m.integrality = np.delete(m.integrality, columns)
    m.Q = m.Q and _renumbered(m.Q, to, to)
    for k, (kind, members, weights, name) in enumerate(m.sets):
        moved = to[np.asarray(members)]
        m.sets[k] = OrderedSet(kind, moved[moved >= 0], np.asarray(weights)[moved >= 0], name)
