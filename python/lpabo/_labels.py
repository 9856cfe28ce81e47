"""The labels of a mapping, a Series or a DataFrame, which say where each of its numbers belongs."""

from collections.abc import Mapping, Sequence, Sized
from fractions import Fraction
from functools import cached_property
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from ._arrays import Matrix, finite, from_triplets, numbers

T = TypeVar("T")
Items = NDArray[np.generic]


def _labels(value: object, dimension: int) -> list[str] | None:
    axes = getattr(value, "axes", ())
    return [str(label) for label in axes[dimension]] if dimension < len(axes) else None


def _is_plain(labels: list[str]) -> bool:
    """pandas counts from 0 where it was given no labels."""
    return labels == [str(k) for k in range(len(labels))]


class Axis:
    """The rows or the columns. Without names, they take the labels of the first argument that has some."""

    def __init__(self, names: Sequence[str] | None = None, known: Sequence[int] | None = None) -> None:
        """An axis whose positions are `known` takes no labels, and an argument may have more than the axis needs."""
        self._given, self._known, self._positions = names, known is not None, () if known is None else known

    @cached_property
    def _labels(self) -> list[str] | None:
        """Is made at need, so that an edit without labels does not copy all the model's names."""
        return None if self._given is None else [str(name) for name in self._given]

    @property
    def names(self) -> list[str] | None:
        labels = self._labels
        return None if labels is None or _is_plain(labels) or len(set(labels)) < len(labels) else labels

    def align(self, argument: str, value: T, missing: float | None = None, dimension: int = 0) -> T | Items:
        """Puts a value in the axis's order. `missing` is for a label that it lacks, or None if it must have all."""
        if value is None or isinstance(value, int | float):
            return value
        if not isinstance(value, np.ndarray) and isinstance(value, Mapping):  # the first test is only quicker
            found = self._find(argument, value, skips=self._known and missing is None)
            if missing is None and len(found) < len(self):
                lacking = min(set(range(len(self))) - set(found))
                raise ValueError(f"`{argument}` lacks the label {(self._labels or self._positions)[lacking]!r}")
            return np.array([found.get(k, missing) for k in range(len(self))], object)
        if not len(self._positions) and isinstance(value, Sized) and getattr(value, "ndim", 1) == 1:
            self._positions = range(len(value))
        places = self._places(argument, _labels(value, dimension), missing)
        return value if places is None else _taken(np.asarray(value), places, missing, dimension)

    def __len__(self) -> int:
        return len(self._labels or self._positions)

    @cached_property
    def _place(self) -> dict[str, int]:
        return {str(label): k for k, label in enumerate(self._labels or self._positions)}

    def position(self, argument: str, key: object) -> int:
        """Takes a position or a label, on an axis whose positions are known."""
        if isinstance(key, int | np.integer) and 0 <= key < len(self._positions):
            return int(key)
        if isinstance(key, str) and key in self._place:
            return self._place[key]
        raise ValueError(f"`{argument}` has the position or label {key!r}, which the model does not have")

    def _find(self, argument: str, mapping: Mapping[object, T], *, skips: bool = False) -> dict[int, T]:
        """Returns a mapping's values by their places on the axis. It `skips` unknown keys, or refuses them."""
        keys = [str(key) for key in mapping]
        if self._labels is None and not self._known and len(self) in (0, len(keys)) and not all(map(str.isdigit, keys)):
            self._labels = keys
        self._positions = self._positions if len(self) else range(len(keys))
        if not skips and (strangers := [key for key in keys if key not in self._place]):
            raise ValueError(f"`{argument}` has the label {strangers[0]!r}, which the model does not have")
        return {self._place[str(key)]: value for key, value in mapping.items() if str(key) in self._place}

    def _places(self, argument: str, labels: list[str] | None, missing: float | None) -> list[int] | None:
        """Returns where each of the axis's labels is among some, or -1. None leaves them in their order."""
        if labels is None or labels == (own := self._labels):
            return None
        if own is None:
            self._labels = None if self._known else labels
            return None
        given, wanted = set(labels), set(own)
        if given != wanted and (_is_plain(labels) or _is_plain(own)):
            if not _is_plain(labels) and not self._known and len(labels) == len(own):
                self._labels = labels
            return None
        if given.isdisjoint(wanted) and len(labels) == len(own):  # they are other words for the same things
            return None
        if len(given) < len(labels):
            raise ValueError(f"`{argument}` has a label twice, so its numbers have no sure place")
        if (strangers := sorted(given - wanted)) and (not self._known or missing is not None):
            raise ValueError(f"`{argument}` has the label {strangers[0]!r}, which the model does not have")
        if (lacking := sorted(wanted - given)) and missing is None:
            raise ValueError(f"`{argument}` lacks the label {lacking[0]!r}")
        place = {label: k for k, label in enumerate(labels)}
        return [place.get(label, -1) for label in own]


def _taken(items: Items, places: list[int], missing: float | None, dimension: int) -> Items:
    if -1 in places:
        shape = (*items.shape[:dimension], 1, *items.shape[dimension + 1 :])
        items = np.concatenate([items, np.full(shape, missing)], dimension)
    return np.take(items, places, dimension)


def align_matrix(argument: str, value: T, rows: Axis, columns: Axis) -> T | Items | Matrix:
    """Takes a Series or a mapping for one row, and mappings in a list or a mapping for several. The rest is 0."""
    if isinstance(value, Mapping) and any(isinstance(row, Mapping) for row in value.values()):
        return _from_mappings(argument, rows._find(argument, value), len(rows), columns)
    if isinstance(value, Mapping):
        return _from_mappings(argument, {0: value}, 1, columns)
    if isinstance(value, list | tuple) and any(isinstance(row, Mapping) for row in value):
        return _from_mappings(argument, dict(enumerate(value)), len(value), columns)
    if (labels := _labels(value, 1)) is None:
        return columns.align(argument, value, 0)
    across, down = columns._places(argument, labels, 0), rows._places(argument, _labels(value, 0), 0)
    items = np.asarray(value)
    for dimension, places in enumerate((down, across)):
        items = items if places is None else _taken(items, places, 0, dimension)
    return items


def _from_mappings(argument: str, rows: Mapping[int, object], count: int, columns: Axis) -> Items | Matrix:
    entries = []
    for i, row in rows.items():
        if not isinstance(row, Mapping):
            raise ValueError(f"`{argument}` has mappings for some rows, and so needs one for each")
        entries += [(i, j, value) for j, value in columns._find(argument, row).items()]
    down, across, values = zip(*entries, strict=True) if entries else ((), (), ())
    if not any(isinstance(value, Fraction) for value in values):
        return from_triplets((count, len(columns)), down, across, finite(argument, numbers(argument, values)))
    dense = np.zeros((count, len(columns)), object)  # which keeps the fractions
    dense[down, across] = values
    return dense
