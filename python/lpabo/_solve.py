"""One solve, with all that lpabo knows of it."""

from typing import TYPE_CHECKING

from . import _child
from ._model import Model, PathLike, read
from ._options import Keywords, Options
from ._result import Result, result

if TYPE_CHECKING:
    from typing_extensions import Unpack


def solve(model: Model | PathLike, **options: "Unpack[Keywords]") -> Result:
    """Solves a model, or a model file. Each option means what the command's flag of that name does.

    A model that is refused raises ValueError. Every other outcome is the result's status.
    """
    model = model._checked() if isinstance(model, Model) else read(model)
    reply = _child.ask({"do": "solve", "model": model._request(), "options": Options(**options).request(len(model.c))})
    return result(reply, model.column_names, model.row_names)
