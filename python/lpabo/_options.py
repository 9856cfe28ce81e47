"""The keywords of a call, as the pipe takes them. Go declares them, and `_keywords` is made from that."""

import math
import os
from collections.abc import Collection, Mapping
from typing import Any, TextIO

from . import _arrays, _lazy
from ._keywords import FILES, Keywords
from ._labels import Axis
from ._progress import Listener
from ._result import Result
from ._wire import Fields


def flags(options: Mapping[str, Any], known: type | None = None) -> list[list[str]]:
    """Returns the name and the text of each flag. A list repeats its flag, and a mapping gives KEY=VALUE."""
    pairs = []
    for name, value in options.items():
        if known and name not in known.__annotations__:
            raise TypeError(f"got an unexpected keyword argument {name!r}")
        if isinstance(value, Mapping):
            value = [f"{key}={item}" for key, item in value.items()]
        elif name in FILES and value is not None:
            value = os.path.abspath(value)
        for item in value if isinstance(value, Collection) and not isinstance(value, str) else [value]:
            if item is not None:
                pairs.append([name.replace("_", "-"), str(item)])
    return pairs


def for_solve(options: Mapping[str, object], columns: Axis, log: TextIO | None = None) -> tuple[Fields, Listener]:
    """Returns the request of a solve, without its model."""
    rest: Fields = dict(options)
    request: Fields = {"Do": "solve", "Log": bool(rest.pop("verbose", False))}
    listener = Listener(rest.pop("progress", False if request["Log"] else None), log)
    request["LazyAtFractions"] = bool(rest.pop("lazy_at_fractions", False))
    lazy, listener.incumbent = rest.pop("lazy", None), rest.pop("incumbent", None)
    if not all(function is None or callable(function) for function in (lazy, listener.incumbent)):
        raise TypeError("`lazy` and `incumbent` must be functions")
    if lazy is not None:
        listener.lazy = lambda x: _lazy.answer(lazy, x, columns)
    if not isinstance(rest.get("start_solution"), str | os.PathLike | None):
        start = rest.pop("start_solution")
        given = columns.align("start_solution", start.x if isinstance(start, Result) else start, math.nan)
        request["Guess"] = _arrays.numbers("start_solution", given)
    if isinstance(rest.get("start_basis"), Result):
        last = rest.pop("start_basis")._fields
        request["Start"] = {name: last.get(name) for name in ("ColBasis", "RowBasis", "LastBasis", "Value")}
    return request | listener.wishes() | {"Flags": flags(rest, Keywords)}, listener
