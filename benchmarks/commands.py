"""The CPU time of every command and public call, beside the bare work that it needs. Prints a Markdown table.

python benchmarks/commands.py FOLDER [PATTERN] [--beside CHECKOUT] [--model MODEL] [--warm] [--repeats N]

PATTERN picks rows by a regular expression, as in "evaluate.*command". The small input is a NAO's default run,
and the large one a brief run on a humanoid's MODEL. Each checkout makes its own, and keeps them in FOLDER.
A cold command has empty caches, and a cold call is the first in its process. A warm time is the least of N.
It fails if a row is over its limit. Whole searches are timed by search_time.py and throughput.py.
"""

import argparse
import os
import re
import resource
import shlex
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

ROOT, SMALL, LARGE = Path(__file__).resolve().parents[1], ("small",), ("large",)
BRIEF = "--set=search.population=4 --set=search.generations=1 --set=search.selection_trials=0 --workers=1"
BRIEFLY = "settings={{'search': dict(population=4, generations=1, selection_trials=0)}}, workers=1"
REFUSAL_S = 0.5


@dataclass(frozen=True)
class Row:
    """A `command` and the Python `call` that does the same. Either may be None, or use a name from `inputs`.

    `needs` counts its bare work, in the units of `BARE`. A row that needs None must be refused.
    """

    command: str | None
    call: str | None
    needs: dict | None
    sizes: tuple = SMALL + LARGE
    limits: dict = field(default_factory=dict)
    """By size, the most that the warm command may take, as a share of the time in the checkout 92343e6."""


ROWS = {
    "help": Row("--help", None, {}, SMALL),
    "load": Row(None, "load_gait({run!r})", {}),
    "save": Row(None, "gait.replace().save('gait.yaml')", {}),
    "evaluate": Row(
        "evaluate {run}",
        "gait.evaluate()",
        {"walk": 1},
        limits={"small": 0.6, "large": 0.35},
    ),
    "trials": Row(
        "evaluate {run} --trials=20 --workers=1", "gait.evaluate(trials=20, workers=1)", {"walk": 21}
    ),
    "record": Row("evaluate {run} --record=walk.csv --workers=1", "gait.record()", {"walk": 1}),
    "side by side": Row("evaluate {run} {run}", "side_by_side([gait, gait]).evaluate()", {"walk": 2}),
    "report": Row(
        "report {run} --out=a.html", "gait.report('a.html')", {"walk": 1, "plot": 7}, limits={"small": 0.7}
    ),
    "first report": Row("report default", "load_gait('default').report()", {"walk": 1, "plot": 5}, SMALL),
    "figures": Row("report {run} --figures=plots", "gait.figures()", {"walk": 1, "plot": 14}),
    "plot": Row(None, "gait.plot()", {"walk": 1, "plot": 1}),
    "video": Row(
        "replay {run} --video=a.mp4", "gait.video('a.mp4')", {"walk": 1, "frame": 276}, limits={"small": 0.35}
    ),
    "strip": Row("replay {run} --video=a.png", "gait.video('a.png')", {"walk": 1, "frame": 6}),
    "export csv": Row("export {run} --out=a.csv --force", "gait.export('a.csv', force=True)", {"walk": 21}),
    "export c": Row("export {run} --out=a.h --force", "gait.export('a.h', force=True)", {"walk": 21}),
    "sweep": Row(
        "sweep {run} physics.friction=0.5:1:5 --workers=1",
        "gait.sweep('physics.friction=0.5:1:5', workers=1)",
        {"walk": 5, "plot": 2},
    ),
    "cpg": Row("cpg", "plot_cpg('cpg.svg')", {"plot": 1}, SMALL),
    "signals": Row(None, "cpg_signals(range(1000), 0.8)", {}, SMALL),
    "robot": Row("robot {model}", None, {"walk": 6}, LARGE),
    "init": Row("init {config} project --robot={robot}", None, {}),
    "mock replay": Row("mock {project}/webots_world/replay.wbt --seconds=11", None, {"ode": 1}, SMALL),
    "mock optimize": Row("mock {project}/webots_world/optimize.wbt --seconds=110", None, {"ode": 10}, SMALL),
    "doctor": Row("doctor", None, {}, SMALL),
    "optimize": Row(
        f"optimize {{steering}} --robot={{robot}} {BRIEF}",
        f"optimize({{steering!r}}, robot={{robot!r}}, {BRIEFLY})",
        {"walk": 12, "plot": 7},
    ),
    "train": Row(
        "train {run} --generations=1 --workers=1",
        "train(gait, generations=1, workers=1)",
        {"walk": 240, "plot": 7},
        LARGE,
    ),
    "resume": Row("resume {run} --workers=1", "resume({run!r}, workers=1)", {"plot": 7}),
    "front": Row(
        "front --speeds=0.2 --set=search.generations=16 --workers=1",
        "front(speeds=[0.2], settings=['search.generations=16'], workers=1)",
        {"walk": 350, "plot": 8},
        SMALL,
    ),
    "compare": Row(
        f"compare {{steering}} --robot={{robot}} --algorithms=cma-es --runs=1 {BRIEF}",
        f"compare({{steering!r}}, robot={{robot!r}}, algorithms='cma-es', runs=1, {BRIEFLY})",
        {"walk": 12, "plot": 4},
    ),
    "problem": Row(
        None,
        "gait_problem({config!r}, robot={robot!r}, workers=1).evaluate([gait.content.array()] * 4)",
        {"walk": 12},
    ),
    "benchmark": Row(
        "benchmark cec2006 --functions=g06 --runs=2 --evaluations=5000 --workers=1",
        "benchmark('cec2006', functions='g06', runs=2, evaluations=5000, workers=1)",
        {"point": 10_000},
        SMALL,
    ),
    "minimize": Row(
        None,
        "minimize(Problem(lambda x: x @ x, [(-1, 2)] * {variables}), max_evaluations=5000, seed=1)",
        {"point": 5000},
    ),
    "ask": Row(
        None,
        "create_optimizer('corco', [(-1, 2)] * {variables}, population=20, max_evaluations=5000).ask()",
        {},
    ),
    "bad option": Row("evaluate {run} --trials=many", None, None),
    "bad video": Row("replay {run} --video=a.avi", None, None),
    "bad format": Row("export {run} --format=x", None, None),
    "bad sweep": Row("sweep {run} x", None, None),
    "bad algorithm": Row("benchmark cec2006 --algorithms=x", None, None, SMALL),
    "bad robot key": Row("evaluate {config} --robot={robot} --set=physics.x=1", None, None),
    **{
        f"bad {one} key": Row(f"{one} {{run}} --set=physics.x=1", None, None)
        for one in ("evaluate", "report")
    },
    **{
        f"bad {one} key": Row(f"{one} --robot={{robot}} --set=physics.x=1", None, None)
        for one in ("optimize", "compare", "front")
    },
}

POSED = """
import mujoco
from gait_opt.simulators.mujoco.physics import MujocoPhysics
from gait_opt.viewer.posing import PosedModel
setup = gait.content.setup
"""
# Each unit of bare work, as the code that prepares it and the code that does it once.
BARE = {
    "walk": (  # MuJoCo's steps alone, for 11 s of the reduced robot, as it stands
        POSED + "physics = MujocoPhysics(setup.robot, [setup.plain_world])",
        "for _ in range(11): physics.batch.reset(); physics.batch.step(nstep=round(1 / setup.step_s))",
    ),
    "ode": (  # the same in ODE, which the mock uses
        POSED + "import numpy; from gait_opt.simulators.ode import OdePhysics\n"
        "physics, still = OdePhysics(setup.robot, setup.plain_world, torques=False), numpy.zeros((1, 12))",
        "physics.advance(None, still, still[:, :2], round(11 / setup.step_s))",
    ),
    "frame": (  # the robot alone, with no shadow and no smoothing
        POSED + "import numpy; model = PosedModel(setup.robot, [], numpy.empty((0, 4, 3))).model\n"
        "model.vis.quality.offsamples = model.vis.quality.shadowsize = 0\n"
        "model.vis.global_.offwidth, model.vis.global_.offheight = 960, 544\n"
        "camera = mujoco.Renderer(model, 544, 960); mujoco.mj_forward(model, data := mujoco.MjData(model))\n"
        "camera.update_scene(data)",
        "camera.render()",
    ),
    "plot": (
        "from matplotlib.figure import Figure",
        "(figure := Figure()).subplots().plot(range(500)); figure.savefig('a.svg')",
    ),
    "point": ("import numpy; x = numpy.ones(10)", "x @ x"),
}

# It prints the CPU seconds of each turn, with those of the processes that the turn has waited for.
TIMER = """
import os, resource as r, sys, tempfile, gait_opt
def spent():
    return sum(r.getrusage(r.RUSAGE_SELF)[:2] + r.getrusage(r.RUSAGE_CHILDREN)[:2])
run, before, code, turns = sys.argv[1:]
names = {name: getattr(gait_opt, name) for name in gait_opt.__all__ if name + "(" in code}
names["gait"], code = gait_opt.load_gait(run), compile(code, "call", "exec")
exec(before, names)
for _ in range(int(turns)):
    os.chdir(tempfile.mkdtemp(dir="."))
    began = spent()
    exec(code, names)
    print("spent", spent() - began)
"""


def python(checkout, words, **variables):
    """Run Python on a `checkout`, in a new folder. Returns its CPU seconds, and how it ended."""
    environment = os.environ | {"PYTHONPATH": str(checkout), **variables}
    with tempfile.TemporaryDirectory() as folder:
        began = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        ended = subprocess.run(
            [sys.executable, "-P", *words], cwd=folder, env=environment, capture_output=True, text=True
        )
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - began, ended


def command(checkout, text, **variables):
    return python(checkout, ["-m", "gait_opt", *shlex.split(text)], **variables)


def call(checkout, run, code, turns, before="", **variables):
    """The CPU seconds of each of so many `turns` of `code`, or None if it fails."""
    ended = python(checkout, ["-c", TIMER, run, before, code, str(turns)], **variables)[1]
    return None if ended.returncode else [float(one) for one in re.findall("(?m)^spent (.*)", ended.stdout)]


@cache
def inputs(checkout, size, folder, model):
    """What the rows may name. The run and the project are made if they are not there yet."""
    config, robot = ("default", "nao-webots") if size == "small" else ("humanoid", model)
    run, project = (folder / checkout.name / name for name in (size, "project"))
    for path, text in (
        (run, f"optimize {config} --robot={robot} --out={run} {BRIEF if size == 'large' else ''}"),
        (project, f"init paper {project}"),
    ):
        if not path.exists() and (ended := command(checkout, text)[1]).returncode:
            sys.exit(ended.stderr)
    names = {"run": str(run), "project": project, "config": config, "robot": robot, "model": model}
    return names | (
        {"steering": "steer", "variables": 5} if size == "small" else {"steering": config, "variables": 30}
    )


@cache
def bare_s(unit, run):
    if unit == "start":
        return min(python(ROOT, ["-c", "import numpy"], OPENBLAS_NUM_THREADS="1")[0] for _ in range(3))
    before, code = BARE[unit]
    return min(call(ROOT, run, code, 3, before, MUJOCO_GL="egl"))


def cold_and_warm(checkout, row, kind, names, options):
    """A row's CPU seconds. Each is None if it was not asked for, or if that checkout cannot do it."""
    if kind == "call":
        turns = call(checkout, names["run"], row.call.format(**names), 1 + options.repeats)
        return (turns[0], min(turns[1:])) if turns else (None, None)
    text, cold = row.command.format(**names), None
    if not options.warm:
        with tempfile.TemporaryDirectory() as empty:
            cold = command(checkout, text, XDG_CACHE_HOME=empty)[0]
    warm, ended = min((command(checkout, text) for _ in range(options.repeats)), key=lambda one: one[0])
    statuses = (2,) if row.needs is None else (0, 1) if text == "doctor" else (0,)  # It may find no Webots.
    sound = ended.returncode in statuses and "Traceback" not in ended.stderr
    return (cold, warm) if sound else (None, None)


def measure(name, size, kind, options):
    """Print a row of the table. Returns whether it is within its limit."""
    row, before = ROWS[name], None
    names = inputs(ROOT, size, options.folder, options.model)
    cold, warm = cold_and_warm(ROOT, row, kind, names, options)
    needs = (row.needs or {}) | ({"start": 1} if kind == "command" else {})
    bare = sum(count * bare_s(unit, names["run"]) for unit, count in needs.items())
    if options.beside:
        theirs = inputs(options.beside, size, options.folder, options.model)
        only_warm = argparse.Namespace(warm=True, repeats=options.repeats)
        before = cold_and_warm(options.beside, row, kind, theirs, only_warm)[1]
    share = warm and before and warm / before
    figures = (cold, warm, bare, warm and bare and warm / bare, before, share)
    cells = [name, size, kind, *(f"{one:.3g}" if one else "" for one in figures)]
    print(f"| {' | '.join(cells)} |", flush=True)
    if warm is None or row.needs is None:
        return warm is not None and warm <= REFUSAL_S
    return not (kind == "command" and share and share > row.limits.get(size, share))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=os.path.abspath)
    parser.add_argument("pattern", nargs="?", default="")
    parser.add_argument("--beside", type=lambda path: Path(path).resolve())
    parser.add_argument("--model", type=os.path.abspath, default=str(ROOT / "gait_opt/example_humanoid.xml"))
    parser.add_argument("--warm", action="store_true", help="leave out the cold commands")
    parser.add_argument("--repeats", type=int, default=1)
    options = parser.parse_args()
    options.folder = Path(options.folder)
    print("| Row | Input | Kind | Cold (s) | Warm (s) | Bare (s) | Over bare | Beside (s) | Over beside |")
    print("|---|---|---|--:|--:|--:|--:|--:|--:|")
    chosen = [
        (name, size, kind)
        for name, row in ROWS.items()
        for size in row.sizes
        for kind in ("command", "call")
        if getattr(row, kind) and re.search(options.pattern, f"{name} {size} {kind}")
    ]
    over = [" ".join(one) for one in chosen if not measure(*one, options)]
    return f"These failed, or are over their limits: {', '.join(over)}" if over else 0


if __name__ == "__main__":
    sys.exit(main())
