"""Runs each row of docs/interfaces.md through the command, Go and Python, and compares the answers.

As a script, it times each row instead: `python test_features.py` on a textbook model, and with an argument on a model
of that many nonzeros.
"""

import contextlib
import io
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np
import pytest

import lpabo

ROOT = Path(__file__).resolve().parents[2]
LINES = (ROOT / "docs" / "interfaces.md").read_text(encoding="utf-8").splitlines()
TABLE = {cells[0]: cells[1:] for line in LINES if line.startswith("| ") and (cells := line[2:-2].split(" | "))}
del TABLE["Feature"]
TIMING = __name__ == "__main__"  # and so a solve writes no file

MATHPROG = """set R; set C; set E within R cross C; param a{E}; param b{R}; param c{C}; var x{C} >= 0;
maximize profit: sum{j in C} c[j] * x[j]; s.t. limit{i in R}: sum{(i, j) in E} a[i, j] * x[j] <= b[i]; end;"""


def command(*args):
    done = subprocess.run([lpabo.command(), *args], capture_output=True, text=True, check=False)
    assert done.returncode in (0, 10, 12), done.stderr
    return done


def make_models(nonzeros=0):
    """Writes the workshop, or a production plan over many periods, as each kind of model."""
    if nonzeros:
        random, columns = np.random.default_rng(1), nonzeros // 5
        rows = columns // 4
        j = np.repeat(np.arange(columns), 5)
        i = (j // 4 + np.tile([0, 1, 3, 7, 12], columns)) % rows
        values = random.integers(1, 10, len(j)).astype(float)
        costs, sides = random.integers(40, 90, columns), random.integers(100, 200, rows)
    else:
        i, j, values = np.repeat(range(3), 3), np.tile(range(3), 3), np.array([2.0, 5, 4, 3, 4, 3, 1, 2, 2])
        costs, sides = np.array([45, 80, 50]), np.array([110, 117, 60])
    names = {"column_names": ["chairs", *(f"x{k}" for k in range(1, len(costs)))], "objective_name": "profit"}
    names["row_names"] = ["timber", *(f"r{k}" for k in range(1, len(sides)))]
    matrix = lpabo._arrays.from_triplets((len(sides), len(costs)), i, j, values)
    every = np.arange(len(costs))
    bend = lpabo._arrays.from_triplets((len(costs),) * 2, every, every, -np.ones(len(costs)))
    kinds = {"plan": {}, "whole": {"integrality": every < 30}, "curved": {"Q": bend}}
    kinds["impossible"] = {"lower": np.where(every == 0, 500, 0)}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of what other solvers make of a maximisation
        for name, more in kinds.items():
            lpabo.Model(costs, matrix, None, sides, maximize=True, name=name, **names, **more).write(f"{name}.mps")
    entries = dict(zip(zip(i.tolist(), j.tolist(), strict=True), values, strict=True))
    data = {"R": range(len(sides)), "C": range(len(costs)), "E": list(entries), "a": entries}
    data |= {"b": dict(enumerate(sides)), "c": dict(enumerate(costs))}
    Path("plan.dat").write_text(lpabo._mathprog.data_section(data))
    Path("plan.mod").write_text(MATHPROG)
    Path("guess.txt").write_text("chairs 0\n")
    shutil.copy(ROOT / "examples" / "garden.lp", ".")
    command("solve", "plan.mps", "--basis", "plan.bas", "--solution", "plan.json")
    subprocess.run(["go", "build", "-o", Path.cwd() / "features", "./python/tests/features"], cwd=ROOT, check=True)


def solving(path, flags="", reading=None, **options):
    def by_command(out):
        command("solve", path, "--quiet", "--mute-model", *flags.split(), *([] if TIMING else ["--solution", out]))

    def by_python(out):
        model = path if TIMING and not reading else lpabo.read(path, **reading or {})
        result = lpabo.solve(model, **options)
        TIMING or lpabo.write_solution(out, model, result)

    return ".json", by_command, by_python


def writing(extension, args, by_python):
    """The command's last argument is the file."""
    return extension, lambda out: command(*args.split(), out), by_python


def printing(by_command, by_python):
    def write(answer):
        return lambda out: Path(out).write_text(v if isinstance(v := answer(), str) else json.dumps(v))

    return ".txt", write(by_command), write(by_python)


def trace():
    with contextlib.redirect_stdout(io.StringIO()) as text:
        lpabo.solve("plan.mps", trace=True)
    return text.getvalue()


def iterates():
    steps = []
    lpabo.solve("plan.mps", progress=steps.append)
    return sum(step.phase == "ipm" for step in steps)


def verdict():
    found = lpabo.verify("plan.mps", "plan.json")
    return f"{found.details}Verdict     {'holds' if found else 'fails'}: {found.message}\n"


def slopes(sweep):
    return [piece["slope"] for piece in sweep["pieces"] if piece["status"] == "optimal"]


def postsolve_by_command():
    command("presolve", "plan.mps", "-o", "reduced.mps", "--history", "plan.history")
    command("solve", "reduced.mps", "--solution", "reduced.json")
    command("postsolve", "plan.mps", "--history", "plan.history", "--solution", "reduced.json", "-o", "full.json")
    return [column["value"] for column in json.loads(Path("full.json").read_text())["columns"]]


def postsolve_by_python():
    reduced = lpabo.presolve("plan.mps")
    return reduced.restore(lpabo.solve(reduced.model)).x.tolist()


def batch():
    return command("bench", "plan.mps", "--columns", "objective", "--format", "csv").stdout


FEATURES = {
    "Solve": solving("plan.mps"),
    "Integer columns": solving("whole.mps"),
    "A quadratic objective": solving("curved.mps"),
    "The relaxation": solving("whole.mps", "--relax", relax=True),
    "The method": solving(
        "plan.mps",
        "--method ipm --crossover off --presolve off --tolerance 1e-7",
        method="ipm",
        crossover=False,
        presolve=False,
        tolerance=1e-7,
    ),
    "Limits": solving(
        "plan.mps",
        "--time-limit 60 --iteration-limit 2 --memory-limit 1G --threads 1",
        time_limit=60,
        iteration_limit=2,
        memory_limit=1 << 30,
        threads=1,
    ),
    "The end of a search": solving(
        "whole.mps", "--gap 0.001 --absolute-gap 20 --node-limit 50", gap=0.001, absolute_gap=20, node_limit=50
    ),
    "A cutoff": solving("whole.mps", "--cutoff 1e9", cutoff=1e9),
    "The best points": solving("whole.mps", "--solutions 3 --gap 0.01", solutions=3, gap=0.01),
    "A first solution": solving("whole.mps", "--start-solution guess.txt --gap 1", start_solution={"chairs": 0}, gap=1),
    "A part switched off": solving(
        "plan.mps", "--without correctors --without singleton-row", without=["correctors", "singleton-row"]
    ),
    "Checking postsolve": solving("plan.mps", "--check-postsolve", check_postsolve=True),
    "Writing the basis": writing(".bas", "solve plan.mps -q --basis", lambda out: lpabo.solve("plan.mps", basis=out)),
    "A warm start": solving("plan.mps", "--start-basis plan.bas", start_basis="plan.bas"),
    "Ranges": solving("plan.mps", "--ranging", ranging=True),
    "Some ranges": solving("plan.mps", "--ranging-of timber --ranging-of chairs", ranging_of=["timber", "chairs"]),
    "Both shadow prices": solving("plan.mps", "--two-sided", two_sided=True),
    "Other optima": solving("plan.mps", "--optima 3", optima=3),
    "A conflict": solving("impossible.mps", "--iis", iis=True),
    "Fractions": solving("plan.mps", "--exact", exact=True),
    "A trace": printing(lambda: command("solve", "plan.mps", "--trace", "--json").stderr, trace),
    "Progress": printing(lambda: len(re.findall(r"(?m)^ *\d+ +\S+e", command("solve", "plan.mps").stderr)), iterates),
    "MathProg data": solving("plan.mod", "--data plan.dat", {"data": "plan.dat"}),
    "Changing a number": solving("plan.mps", "--set timber=117", {"set": {"timber": 117}}),
    "The sense": solving("plan.mps", "--minimize", {"minimize": True}),
    "Several objectives": solving(
        "plan.mps", "--objective profit --objective min:timber", {"objective": ["profit", "min:timber"]}
    ),
    "Writing a solution": writing(
        ".csv",
        "solve plan.mps -q --solution",
        lambda out: lpabo.write_solution(out, "plan.mps", lpabo.solve("plan.mps")),
    ),
    "Checking a solution": printing(lambda: command("verify", "plan.mps", "plan.json").stdout, verdict),
    "Writing a model": writing(".lp", "convert whole.mps", lambda out: lpabo.read("whole.mps").write(out)),
    "A portable or shuffled model": writing(
        ".mps",
        "convert --portable --permute 7 plan.mps",
        lambda out: lpabo.read("plan.mps").write(out, portable=True, permute=7),
    ),
    "The dual": writing(".lp", "dual plan.mps", lambda out: lpabo.dual("plan.mps").write(out)),
    "A sweep": printing(
        lambda: slopes(json.loads(command("sweep", "plan.mps", "--rhs", "timber", "--json").stdout)),
        lambda: slopes(lpabo.sweep("plan.mps", rhs="timber")),
    ),
    "A plot": writing(
        ".svg", "plot garden.lp --paths simplex -o", lambda out: lpabo.plot("garden.lp", out, paths="simplex")
    ),
    "Presolve alone": writing(".lp", "presolve whole.mps -o", lambda out: lpabo.presolve("whole.mps").model.write(out)),
    "Postsolve alone": printing(postsolve_by_command, postsolve_by_python),
    "A batch": printing(batch, batch),
}


def by_go(feature, out, *runs):
    return float(subprocess.check_output(["./features", feature, out, lpabo.command(), *runs]))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    before = Path.cwd()
    os.chdir(tmp_path_factory.mktemp("features"))
    make_models()
    yield
    os.chdir(before)


def answer(path, feature):
    text = Path(path).read_text(encoding="utf-8")
    try:
        found = json.loads(text)
    except ValueError:
        return text
    # The command adds these by itself: what it has read, and its remarks.
    for key in ("seconds", "set", "warnings", "unique" * (feature != "Other optima")) if "status" in text else ():
        found.pop(key, None)
    return found


def test_the_table_has_each_feature_and_each_option():
    assert list(TABLE) == list(FEATURES)
    shown = [set(re.findall(r"`([^`]+)`", " ".join(cells))) for cells in zip(*TABLE.values(), strict=True)]
    keywords = lpabo._keywords
    functions = {"lazy", "lazy_at_fractions", "incumbent"}  # which the command cannot take
    for name in {*keywords.Keywords.__annotations__, *keywords.ReadKeywords.__annotations__} - functions:
        assert name in shown[2]
        assert name in ("verbose", "progress") or "--" + name.replace("_", "-") in shown[0]


@pytest.mark.parametrize("feature", FEATURES)
@pytest.mark.usefixtures("folder")
def test_the_three_interfaces_agree(feature):
    extension, by_command, by_python = FEATURES[feature]
    paths = [f"{list(FEATURES).index(feature)}-{name}{extension}" for name in ("command", "go", "python")]
    by_command(paths[0])
    by_go(feature, paths[1])
    by_python(paths[2])
    wanted, in_go, in_python = (answer(path, feature) for path in paths)
    assert wanted and in_go == wanted and in_python == wanted


def least(run, out, runs):
    times = []
    for _ in range(runs):
        began = time.perf_counter()
        run(out)
        times.append(time.perf_counter() - began)
    return min(times)


if TIMING:
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        make_models(*map(int, sys.argv[1:]))
        print(f"{'milliseconds':30}{'command':>10}{'Go':>10}{'Python':>10}")
        for name, (extension, by_command, by_python) in FEATURES.items():
            out = "out" + extension
            runs = max(2, min(15, int(0.7 / least(by_command, out, 1))))
            times = least(by_command, out, runs), by_go(name, out, str(runs)), least(by_python, out, runs)
            print(f"{name:30}" + "".join(f"{1e3 * t:10.2f}" for t in times), flush=True)
