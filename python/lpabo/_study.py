"""The dual, sweeps, plots and presolve."""

import json
import os
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np

from . import _child
from ._keywords import Keywords, PathLike, PlotKeywords
from ._model import Model, model_of, source
from ._options import flags
from ._result import Result, result
from ._scipy import OptimizeResult
from ._wire import Fields

if TYPE_CHECKING:
    from typing_extensions import Unpack


def dual(model: Model | PathLike, *, relax: bool = False) -> Model:
    """Returns the dual of a linear program, whose optimum is the model's."""
    return _child.ask({"Do": "dual", "Flags": flags({"relax": relax})} | source(model), model_of)


class Record(OptimizeResult):
    """An object of the command's JSON, whose keys are attributes too. `from_` stands for `from`."""

    __repr__ = dict.__repr__

    def __missing__(self, name: str) -> object:
        if name != "from_":
            raise KeyError(name)
        return self["from"]


def sweep(
    model: Model | PathLike,
    *,
    rhs: str | None = None,
    cost: str | None = None,
    from_: float | Fraction | None = None,
    to: float | Fraction | None = None,
    output: PathLike | None = None,
    **options: "Unpack[Keywords]",
) -> Record:
    """Returns the optimum as a function of one side or cost, with the fields of `lpabo sweep --json`.

    Each field whose name ends in `_exact` is a Fraction. `output` is a file to write too, such as a plot.
    """

    def record(fields: Fields) -> Record:
        return Record({key: Fraction(v) if key.endswith("_exact") else v for key, v in fields.items()})

    moving = flags({"rhs": rhs, "cost": cost, "from": from_, "to": to})
    request = {"Do": "sweep", "Path": output and os.path.abspath(output), "Flags": moving + flags(options, Keywords)}
    return Record(_child.ask(request | source(model), lambda reply: json.loads(reply["Text"], object_hook=record)))


def plot(model: Model | PathLike, path: PathLike, **options: "Unpack[PlotKeywords]") -> None:
    """Draws a model of two columns as `lpabo plot` does, in a file that ends in .svg, .png or .pdf."""
    window = options.get("window")
    pairs = flags({**options, "window": window and ",".join(map(str, window))}, PlotKeywords)
    _child.ask({"Do": "plot", "Path": os.path.abspath(path), "Flags": pairs} | source(model), bool)


@dataclass(frozen=True, eq=False)
class Presolved:
    """A reduced model with the way back."""

    model: Model
    fault: str
    """Names a row or a column, if presolve has stopped because the model has no optimum."""
    counts: dict[str, int]
    """How often each rule applied."""
    steps: list[str] = field(repr=False)
    history: bytes = field(repr=False)
    """The content of the file that `lpabo postsolve` takes."""
    _original: Fields = field(repr=False)

    def restore(self, reduced: Result) -> Result:
        """Returns the original model's result for the reduced model's, after checking it."""
        request = {
            "Do": "postsolve",
            "Reduced": source(self.model)["Model"],
            "History": np.frombuffer(self.history, "u1"),
        }
        return _child.ask(self._original | request | reduced._request(), result)


def presolve(model: Model | PathLike, *, explain: bool = False, **options: "Unpack[Keywords]") -> Presolved:
    """Reduces a model. `explain` gives `steps`, in words. Of the options, `relax` and `without` count."""
    original = source(model) | {"Flags": flags(options, Keywords)}

    def presolved(reply: Fields) -> Presolved:
        counts = {count["Rule"]: count["Applied"] for count in reply.get("Counts", ())}
        steps, history = reply.get("Steps", []), reply["History"].tobytes()
        return Presolved(model_of(reply), reply["Text"], counts, steps, history, original)

    return _child.ask(original | {"Do": "presolve", "Explain": explain}, presolved)
