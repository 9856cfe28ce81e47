"""The lasting child process that solves. There is one, unless threads call at the same time."""

import atexit
import contextlib
import functools
import inspect
import io
import os
import signal
import subprocess
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TypeVar

from . import _wire
from ._progress import Listener
from ._wire import Fields

T = TypeVar("T")

PIPE_BYTES = 1 << 20  # the most that Linux allows by default; a large model then passes in fewer turns


class SolverError(RuntimeError):
    """The solver's process has died, or could not be started or understood. The next call starts another."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C has stopped a call. `result` is the best result of a solve or a sweep up to then, or None."""

    result: object = None


@functools.cache
def command() -> str:
    """Returns the path of the `lpabo` command that came with this package, whether or not that is on the PATH."""
    from importlib import metadata  # which is slow to import

    name = "lpabo.exe" if sys.platform == "win32" else "lpabo"
    home = Path(__file__).resolve().parent.parent
    places = [home / folder / name for folder in ("bin", "Scripts")]  # after pip install --target
    for installed in metadata.distributions(name="lpabo", path=[str(home)]):
        places += [Path(str(file.locate())) for file in installed.files or () if file.name == name]
    for place in places:
        if place.is_file():
            return str(place.resolve())
    raise SolverError("the lpabo command is missing from this installation; install the package again with pip")


class Child:
    """A process, for one request at a time."""

    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.alive = True
        self.dropped: list[int] = []  # the solvers that the next request is to close
        try:
            # In a session of its own, it does not get the terminal's Ctrl-C, which is Python's to act on.
            self._process = subprocess.Popen(
                [command(), "--private-pipe"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                bufsize=0,
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError as error:
            raise SolverError(f"the lpabo command could not be started: {error}") from error
        assert self._process.stdin and isinstance(self._process.stdout, io.FileIO)
        self._requests, self._raw_replies = self._process.stdin, self._process.stdout
        self._replies = io.BufferedReader(self._raw_replies, _wire.JOINED_BYTES)
        if sys.platform == "linux":
            import fcntl

            with contextlib.suppress(OSError):  # the usual size is only slower
                fcntl.fcntl(self._requests, fcntl.F_SETPIPE_SZ, PIPE_BYTES)

    def ask(self, request: Fields, convert: Callable[[Fields], T], listener: Listener) -> T:
        """Returns the converted reply, or raises ValueError for a refusal."""
        pieces = _wire.encode(request | {"Close": [self.dropped.pop() for _ in range(len(self.dropped))]})
        try:
            self._send(pieces)
            reply, interrupted = self._await(listener, stoppable=request["Do"] in ("solve", "sweep"))
            if reply["Fatal"]:
                raise _wire.ProtocolError(reply["Error"])
        except EOFError:
            raise SolverError(f"lpabo's process {self._obituary()} before it answered") from None
        except _wire.ProtocolError as error:
            self.end()
            raise SolverError(f"the pipe to lpabo's process has failed: {error}") from None
        except BaseException as error:  # which may have come in the middle of a message
            self.end()
            if isinstance(error, KeyboardInterrupt):
                raise Interrupted from None
            raise
        finally:
            listener.close()
        if interrupted:
            stop = Interrupted()
            stop.result = None if reply["Error"] else convert(reply)
            raise stop
        if reply["Error"]:
            raise ValueError(reply["Error"])
        answer = convert(reply)
        _warn(reply.get("Warnings", ()))
        return answer

    def _await(self, listener: Listener, *, stoppable: bool) -> tuple[Fields, bool]:
        """Returns the reply, and whether Ctrl-C has stopped the job. A second Ctrl-C is raised."""
        message, interrupted = None, False
        while message is None or message["Interim"]:
            try:
                if message and (answer := listener.hear(message)):
                    self._send(_wire.encode(answer))
                self._replies.peek(1)  # which waits, and takes nothing from the stream
            except KeyboardInterrupt:
                if interrupted or not stoppable:
                    raise
                message, interrupted = None, True
                self._send(_wire.encode({"Do": "stop"}))
            else:
                message = _wire.receive(self._replies)
        return message, interrupted

    def _send(self, pieces: list[bytes | memoryview]) -> None:
        for whole in pieces:
            piece = memoryview(whole)
            while piece:
                try:
                    piece = piece[self._requests.write(piece) :]
                except OSError:  # the process has gone, and may have said why
                    return

    def _obituary(self) -> str:
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(1)
        self.end()
        code = self._process.returncode
        if code >= 0:
            return f"ended with exit code {code}"
        return f"was ended by signal {-code} ({signal.strsignal(-code)}), as for lack of memory,"

    def is_usable(self) -> bool:
        """Notices a death between two calls, which has cost no answer. The caller holds the lock."""
        if self.alive and self._process.poll() is not None:
            self.end()
        return self.alive

    def end(self) -> None:
        self.alive = False
        self._process.kill()
        self._process.wait()
        self.disown()

    def disown(self) -> None:
        """Lets go of the process. After a fork it is the parent's, and its locks may be held for good."""
        self.alive, self.lock = False, threading.Lock()
        self._requests.close()
        self._raw_replies.close()
        if self._process.returncode is None:
            self._process.returncode = 0  # so that nothing waits for it, or warns of it


class Pool:
    """The children. There are at most as many as processors, and a further thread waits."""

    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.children: list[Child] = []

    @contextlib.contextmanager
    def lend(self, wanted: Child | None = None) -> Iterator[Child]:
        """Lends the wanted child for as long as that lives, and otherwise any."""
        while True:
            child = wanted if wanted and wanted.alive else self._choose()
            with child.lock:
                if child.is_usable():
                    yield child
                    return

    def _choose(self) -> Child:
        with self.lock:
            self.children = [child for child in self.children if child.alive]
            for child in self.children:
                if not child.lock.locked():
                    return child
            if len(self.children) < max(2, os.cpu_count() or 1):  # a callback may solve too
                self.children.append(Child())
            else:
                self.children.append(self.children.pop(0))  # the waiting threads take turns
            return self.children[-1]

    def end(self) -> None:
        for child in self.children:
            if not child.lock.locked():  # a daemon thread's child sees its input end
                child.end()

    def disown(self) -> None:
        for child in self.children:
            child.disown()
        self.children = []
        self.lock.release()


POOL = Pool()
atexit.register(POOL.end)
if sys.platform != "win32":
    # The lock keeps a fork from copying a pipe that the pool does not know yet.
    os.register_at_fork(before=POOL.lock.acquire, after_in_parent=POOL.lock.release, after_in_child=POOL.disown)


def ask(request: Fields, convert: Callable[[Fields], T], listener: Listener | None = None) -> T:
    with POOL.lend() as child:
        return child.ask(request, convert, listener or Listener())


def _warn(texts: list[str]) -> None:
    """Blames the line that has called this package."""
    for text in texts:
        level, frame = 1, inspect.currentframe()
        while frame and frame.f_globals.get("__package__") == __package__:
            level, frame = level + 1, frame.f_back
        warnings.warn(text, stacklevel=level)
