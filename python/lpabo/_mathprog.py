"""Python's data as a MathProg data section."""

import numbers
from collections.abc import Collection, Iterator, Mapping

import numpy as np


def data_section(data: Mapping[str, object]) -> str:
    """A list, a set or an index is a set. A number, a text, a mapping, a table or an array is a parameter."""
    lines = []
    for name, value in data.items():
        if not str(name).isidentifier():
            raise ValueError(f"`data` has the key {name!r}, which is no name of a set or a parameter")
        members = []
        for key, item in _members((), value):
            if isinstance(item, Collection) and not isinstance(item, str):
                subscripts = f"[{_words(key)}]" if key else ""
                lines.append(f"set {name}{subscripts} := {' '.join(map(_words, item))};")
            elif item is not None and item == item:  # pandas leaves a number out by None or nan
                members.append(f"{_words(key)} {_words(item)}")
        if members:
            lines.append("\n".join([f"param {name} :=", *members, ";"]))
    return "".join(line + "\n" for line in lines)


def _members(key: tuple[object, ...], value: object) -> Iterator[tuple[tuple[object, ...], object]]:
    """Yields each value with its subscripts. A DataFrame's rows come first, and an array counts from 1."""
    if isinstance(value, np.ndarray) and value.dtype.kind not in "OU":
        yield from (((*key, *(k + 1 for k in at)), item) for at, item in np.ndenumerate(value))
    elif rows := getattr(value, "iterrows", getattr(value, "items", None)):
        for label, item in rows():
            yield from _members((*key, label), item)
    else:
        yield key, value


def _words(item: object) -> str:
    if isinstance(item, tuple):
        return ",".join(map(_words, item))
    if not isinstance(item, numbers.Real | np.bool_):
        return "'" + str(item).replace("'", "''") + "'"
    return str(float(item)).replace("inf", "Infinity")
