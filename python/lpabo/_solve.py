"""One solve, with all that lpabo knows of it, and what can be done with its result."""

import os
from typing import TYPE_CHECKING, NamedTuple, TextIO

from . import _child
from ._keywords import Keywords, PathLike
from ._labels import Axis
from ._model import Model, existing, read, source
from ._options import flags, for_solve
from ._result import Result, result
from ._wire import Fields

if TYPE_CHECKING:
    from typing_extensions import Unpack


def solve(model: Model | PathLike, **options: "Unpack[Keywords]") -> Result:
    """Solves a model, or a model file. Each option means what the command's flag of that name does.

    A model that is refused raises ValueError. Every other outcome is the result's status.
    """
    needs_names = options.get("start_solution") is not None or options.get("lazy")  # for their labels
    if isinstance(model, Model) or needs_names:
        return solve_checked(model._checked() if isinstance(model, Model) else read(model), dict(options))
    request, listener = for_solve(options, Axis())
    return _child.ask(request | source(model), result, listener)


def solve_checked(model: Model, options: Fields, log: TextIO | None = None) -> Result:
    request, listener = for_solve(options, model._columns(), log)
    request["Model"] = model._request()
    return _child.ask(request, lambda reply: result(reply, model.column_names, model.row_names), listener)


def write_solution(path: PathLike, model: Model | PathLike, solution: Result) -> None:
    """Writes a result as the command does: as JSON or CSV, by the path's extension, or else as a table."""
    _child.ask({"Do": "write solution", "Path": os.path.abspath(path)} | source(model) | solution._request(), bool)


class Verdict(NamedTuple):
    """`message` says what is proved, or else what is wrong. A verdict is true if the solution holds."""

    holds: bool
    message: str
    details: str

    def __bool__(self) -> bool:
        return self.holds


def verify(model: Model | PathLike, solution: Result | PathLike, **options: "Unpack[Keywords]") -> Verdict:
    """Checks a result or a solution file, as `lpabo verify` does. Of the options, `tolerance` and `relax` count."""
    request: Fields = solution._request() if isinstance(solution, Result) else {"Path": existing(solution)}
    request |= {"Do": "verify", "Flags": flags(options, Keywords)} | source(model)
    return _child.ask(request, lambda reply: Verdict(*reply["Verdict"].values()))
