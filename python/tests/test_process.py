"""The child process and its pipe, when things go wrong."""

import concurrent.futures
import gc
import io
import multiprocessing
import os
import signal
import struct
import subprocess
import sys
import time
from pathlib import Path

import pytest

import lpabo
from lpabo import _child, _wire

pytestmark = pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")

# A market split problem takes any search hours. Its log tells that it has begun.
ENDLESS = """
import numpy as np, lpabo
a = np.random.default_rng(0).integers(0, 100, (8, 80))
endless = lpabo.Model(np.zeros(80), a, a.sum(1) // 2, a.sum(1) // 2, 0, 1, integrality=1)
"""
exec(ENDLESS, scope := {})


def children():
    return [child._process.pid for child in _child.POOL.children if child.alive]


def runs(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rsplit(") ", 1)[1][0] != "Z"
    except OSError:
        return False


def ends(pid):
    deadline = time.monotonic() + 20
    while runs(pid) and time.monotonic() < deadline:
        time.sleep(0.01)
    return not runs(pid)


def optimum(k):
    return lpabo.linprog([-1], [[1]], [k]).fun


def script(code):
    return subprocess.Popen(
        [sys.executable, "-u", "-c", code], stdout=subprocess.PIPE, text=True, start_new_session=True
    )


class OnLog(io.StringIO):
    """Acts once a solve is under way."""

    def __init__(self, act):
        super().__init__()
        self.write = lambda _: act()


def test_one_child_lasts_and_opens_no_socket():
    _child.POOL.end()
    optimum(1)
    (pid,) = children()
    assert (optimum(2), children()) == (-2, [pid])
    opened = [os.readlink(fd) for fd in Path(f"/proc/{pid}/fd").iterdir() if fd.name != "2"]
    assert not [target for target in opened if "socket" in target]


def test_a_death_in_a_solve_is_told_and_the_next_call_works(monkeypatch):
    solver = lpabo.Solver(lpabo.Model([-1], [[1]], None, 3))
    solver.solve()
    monkeypatch.setattr(sys, "stdout", OnLog(lambda: [os.kill(pid, signal.SIGKILL) for pid in children()]))
    with pytest.raises(lpabo.SolverError, match="signal 9"):
        lpabo.solve(scope["endless"], verbose=True)
    solver.set_sides(0, None, 5)
    assert (optimum(2), solver.solve().objective) == (-2, -5)


def test_a_death_between_calls_costs_nothing():
    optimum(1)
    for child in _child.POOL.children:
        child._process.kill()
        child._process.wait()
    assert optimum(2) == -2


def test_ctrl_c_stops_the_solve_and_python_goes_on():
    code = """
try:
    lpabo.linprog([1]); print(lpabo._child.POOL.children[0]._process.pid)
    lpabo.solve(endless, verbose=True)
except KeyboardInterrupt:
    print("after", lpabo.linprog([-1], [[1]], [7]).fun)
"""
    with script(ENDLESS + code) as python:
        pid = int(python.stdout.readline())
        python.stdout.readline()
        os.killpg(python.pid, signal.SIGINT)  # as a terminal does
        assert python.communicate(timeout=60)[0].endswith("after -7.0\n")
    assert (python.returncode, ends(pid)) == (0, True)


def test_an_interrupt_that_is_no_signal_stops_the_solve():
    code = """
import _thread, threading
try:
    threading.Timer(0.5, _thread.interrupt_main).start()
    lpabo.solve(endless)
except KeyboardInterrupt:
    print("stopped")
"""
    with script(ENDLESS + code) as python:
        assert python.communicate(timeout=60)[0] == "stopped\n"


@pytest.mark.parametrize(
    "then",
    [
        "",
        "import os; os._exit(0)",
        "lpabo.solve(endless, verbose=True)",
        # This fork bypasses Python's hooks, so it holds the pipe open.
        "import ctypes, time; ctypes.PyDLL(None).fork(); print(flush=True); time.sleep(60)",
    ],
)
def test_no_child_outlives_its_parent(then):
    with script(f"{ENDLESS}lpabo.linprog([1]); print(lpabo._child.POOL.children[0]._process.pid)\n{then}") as python:
        pid = int(python.stdout.readline())
        python.stdout.readline()
        python.kill()
        ended = ends(pid)
        if "fork" in then:
            os.killpg(python.pid, signal.SIGKILL)
    assert ended


def test_threads_get_their_own_answers():
    shared = lpabo.Solver(lpabo.Model([-1], [[1]], None, 3))

    def work(k):
        own = lpabo.Solver(lpabo.Model([-1], [[1]], None, 0))
        own.solve()
        own.set_sides(0, None, k)
        return optimum(k), own.solve().objective, shared.solve().objective

    with concurrent.futures.ThreadPoolExecutor(8) as threads:
        assert list(threads.map(work, range(200))) == [(-k, -k, -3) for k in range(200)]
    assert len(children()) <= os.cpu_count()


def test_forked_workers_get_their_own_answers():
    solver, context, stop = lpabo.Solver(lpabo.Model([-1], [[1]], None, 3)), multiprocessing.get_context("fork"), []
    results = context.SimpleQueue()

    def keep_busy():  # so that a fork copies held locks and half a message
        while not stop:
            assert (optimum(1), solver.solve().objective) == (-1, -3)

    def work(k):
        solver.set_sides(0, None, k)
        results.put((optimum(k), solver.solve().objective))

    with concurrent.futures.ThreadPoolExecutor(1) as thread:
        busy = thread.submit(keep_busy)
        workers = [context.Process(target=work, args=(k,), daemon=True) for k in range(12)]
        for worker in workers:
            worker.start()
        for worker in workers:
            worker.join(20)
        stop.append(True)
        busy.result()
    assert [worker.exitcode for worker in workers] == [0] * 12
    assert sorted(results.get() for _ in workers) == sorted((-k, -k) for k in range(12))


def test_a_dropped_solver_is_closed_in_the_child():
    solver = lpabo.Solver(lpabo.Model([1]))
    solver.solve()
    child, number = solver._child, solver._number
    del solver
    gc.collect()
    with pytest.raises(ValueError, match="no solver"):
        child.ask({"Do": "solve", "Solver": number}, bool, _child.Listener())


def frame(header, magic=_wire.MAGIC, version=_wire.VERSION, size=None):
    return struct.pack("=4sIQQ", magic, version, len(header), size or 0) + header


BAD_MESSAGES = [
    (frame(b"{}", magic=b"GET "), "no message|malformed"),
    (frame(b"{}", version=99), "version 99"),
    (frame(b"", size=1 << 50), "over"),
    (frame(b"{]"), "malformed"),
    (frame(b'{"Guess":{"$":["f9",0,0]}}'), "malformed"),
]


@pytest.mark.parametrize(("message", "match"), BAD_MESSAGES)
def test_both_ends_refuse_a_bad_message(message, match, monkeypatch):
    with pytest.raises(_wire.ProtocolError, match=match):
        _wire.receive(io.BytesIO(message))
    with monkeypatch.context() as patch:
        patch.setattr(_wire, "encode", lambda _: [message])
        with pytest.raises(lpabo.SolverError, match=match):
            optimum(1)
    assert optimum(2) == -2


def test_a_command_that_cannot_start(monkeypatch, tmp_path):
    _child.POOL.end()
    monkeypatch.setattr(_child, "command", lambda: str(tmp_path / "none"))
    with pytest.raises(lpabo.SolverError, match="could not be started"):
        optimum(1)


def test_only_numpy_is_needed():
    code = "import sys; sys.modules['scipy'] = None; import lpabo; r = lpabo.milp([-1], bounds=(0, 2.5), integrality=1)"
    with script(code + "; print(r.fun, r['x'], repr(r).splitlines()[1].strip())") as python:
        assert python.stdout.read() == "-2.0 [2.] success: True\n"
