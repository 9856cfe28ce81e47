"""One solve, with all that lpabo knows of it."""

from typing import TYPE_CHECKING, TextIO

from . import _child
from ._model import Model, PathLike, read
from ._options import Keywords, Options
from ._result import Result, result
from ._wire import Reply

if TYPE_CHECKING:
    from typing_extensions import Unpack


def solve(model: Model | PathLike, **options: "Unpack[Keywords]") -> Result:
    """Solves a model, or a model file. Each option means what the command's flag of that name does.

    A model that is refused raises ValueError. Every other outcome is the result's status.
    """
    model = model._checked() if isinstance(model, Model) else read(model)
    return result(ask(model, Options(**options)), model.column_names, model.row_names)


def ask(model: Model, options: Options, log: TextIO | None = None, *, basis: bool = False) -> Reply:
    """Takes a model that has been checked. With `basis`, the reply has the text of a basis file, if there is one."""
    settings = options.request(len(model.c), model.column_names) | {"basis": basis}
    return _child.ask({"do": "solve", "model": model._request(), "options": settings}, log)
