"""What a solve tells while it runs."""

import math
import sys
import time
from collections.abc import Callable
from typing import NamedTuple, TextIO

from ._result import Point
from ._wire import Fields, Floats

PATIENCE = 1.0  # seconds, before which a solve shows nothing


class Progress(NamedTuple):
    """A step of a solve. In the phase "search", the objectives are the incumbent's and the bound, or nan."""

    phase: str  # ipm, crossover, simplex or search
    iterations: int
    pivots: int
    nodes: int
    primal_objective: float
    dual_objective: float
    gap: float

    def __str__(self) -> str:
        work = {"ipm": f"{self.iterations} iterations", "search": f"{self.nodes} nodes"}
        line = f"lpabo, {self.phase}: {work.get(self.phase, f'{self.pivots} pivots')}"
        line += "" if math.isnan(self.primal_objective) else f", objective {self.primal_objective:.9g}"
        return line + (f", gap {self.gap:.2%}" if self.phase in work and math.isfinite(self.gap) else "")


class Listener:
    """Prints the log, and passes the progress to a function, or else shows it on one line of standard error."""

    incumbent: Callable[[Point], object] | None = None
    lazy: Callable[[Floats], Fields] | None = None
    """Returns the request that answers a question about a point."""

    def __init__(self, progress: Callable[[Progress], object] | bool | None = False, log: TextIO | None = None) -> None:
        if progress is None:
            progress = "ipykernel" in sys.modules or getattr(sys.stderr, "isatty", bool)()
        self._progress, self._log, self._began, self._width = progress, log, time.monotonic(), 0

    def wishes(self) -> Fields:
        functions = {"Watch": self._progress, "Lazy": self.lazy, "Incumbents": self.incumbent}
        return {name: callable(given) for name, given in functions.items()} | {"Glance": bool(self._progress)}

    def hear(self, message: Fields) -> Fields | None:
        """Returns the answer, if the message is a question."""
        if self.lazy and "Question" in message:
            return self.lazy(message["Question"])
        if self.incumbent and (point := message.get("Incumbent")):
            self.incumbent(Point(point["Objective"], point["Value"]))
        if message["Log"]:
            print(message["Log"], end="", file=self._log, flush=True)
        if step := message.get("Progress"):
            names = ("Phase", "Number", "Pivots", "Nodes", "PrimalObjective", "DualObjective", "Gap")
            progress = Progress(*(step[name] for name in names))
            if callable(self._progress):
                self._progress(progress)
            elif self._progress and time.monotonic() > self._began + PATIENCE:
                self._show(str(progress))
        return None

    def close(self) -> None:
        if self._width:
            self._show("")

    def _show(self, line: str) -> None:
        print(f"\r{line:{self._width}}", end="" if line else "\r", file=sys.stderr, flush=True)
        self._width = len(line)
