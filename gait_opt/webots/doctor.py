"""Whether Webots works on this machine, in a few lines for a bug report."""

import platform
import sys
from collections.abc import Iterator
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from gait_opt.api.gait import load_gait
from gait_opt.api.optimize import RUNS
from gait_opt.config.loading import load_config
from gait_opt.errors import GaitOptError
from gait_opt.evaluation.examination import play_gait
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.shipped import EXAMPLE_GAITS, SHIPPED
from gait_opt.simulators.simulator import SimulatorName, open_simulator
from gait_opt.webots.installation import CANNOT_START, fault_of, find_webots, python_for, python_taking_over
from gait_opt.webots.mock.engine import engine_name
from gait_opt.webots.project import config_of, gait_for
from gait_opt.webots.showing import outcome

_EXAMPLES = ("default", "steer")  # The second also tries the sensors.
_AGREEMENT = 0.1  # of our distance


class Finding(NamedTuple):
    """A line of the diagnosis."""

    topic: str
    text: str
    fine: bool = True


def examine(project: Path) -> Iterator[Finding]:
    """Each finding as soon as it is known. `project` need not be a Webots project."""
    python = f"Python {platform.python_version()} ({sys.executable})"
    yield Finding("gait-opt", f"{version('gait-opt')}, {python}, {platform.platform()}")
    try:
        webots = find_webots()
        yield Finding("Webots", f"{webots.version() or 'of unknown version'} in {webots.home}")
    except GaitOptError as error:
        webots = None
        yield Finding("Webots", str(error), fine=False)
        uses = "`gait-opt mock WORLD` and --simulator mock use it, but it cannot vouch for Webots"
        yield Finding("The mock", f"runs on {engine_name()}. {uses}")
    yield from _pythons(project, webots.version() if webots else None)
    if webots:
        try:
            yield from _walks(project)
        except GaitOptError as error:
            yield Finding("Walk", str(error), fine=False)


def _pythons(project: Path, webots_version: str | None) -> Iterator[Finding]:
    ours = (project / path.relative_to(SHIPPED) for path in sorted(SHIPPED.glob("controllers/*/*.py")))
    users: dict[tuple[str, str], list[str]] = {}
    for script in filter(Path.is_file, ours):
        users.setdefault(python_for(script, webots_version), []).append(script.stem)
    # Not in this folder, where a clone's gait_opt would be found by any Python.
    with TemporaryDirectory() as elsewhere:
        for (python, source), names in (users or {python_for(None, webots_version): []}).items():
            fault = fault_of(python, Path(elsewhere))
            text = f"{python}, from {source}, {fault or 'has gait_opt'}"
            if names and fault not in (None, CANNOT_START) and (second := python_taking_over(project)):
                fault = fault_of(str(second), Path(elsewhere))
                text = f"{python}, from {source}, hands over to {second}, which {fault or 'has gait_opt'}"
            if not names:
                text += ". There is no Webots project here; `gait-opt init` writes one that uses our Python"
            elif fault:
                text += f", for {', '.join(names)}. Delete any runtime.ini there, and run `gait-opt init`"
            yield Finding("Its Python", text, fine=not (names and fault))


def _gaits(project: Path) -> dict[str, GaitSpec]:
    """What to walk, by name: the gait of the project's own robot, or else the NAO's examples."""
    if config := config_of(project):
        return {"of yours": gait_for(load_config(config), [project / RUNS], steering=False)[0].prepared()}
    nao = {"robot": "nao-webots"}
    return {name: load_gait(EXAMPLE_GAITS[name]).prepared(settings=nao) for name in _EXAMPLES}


def _walks(project: Path) -> Iterator[Finding]:
    ours: SimulatorName = "ode" if find_spec("panda3d") else "mujoco"
    with open_simulator("webots", 1) as webots, open_simulator(ours, 1) as built_in:
        for name, gait in _gaits(project).items():
            there, here = play_gait(webots, gait), play_gait(built_in, gait)
            text = f"in Webots it {outcome(there)}, in {ours} it {outcome(here)}"
            if here.fell[0]:
                yield Finding(f"Gait {name}", f"{text}; search for a gait that walks, and try again", False)
                continue
            gap = there.displacement()[0, 0] / here.displacement()[0, 0] - 1
            agree = bool(abs(gap) <= _AGREEMENT and not there.fell[0])
            verdict = "they agree" if agree else "they differ: please report this"
            yield Finding(f"Gait {name}", f"{text} ({gap:+z.1%}); {verdict}", agree)
