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
from gait_opt.errors import GaitOptError
from gait_opt.evaluation.assessment import play_gait
from gait_opt.shipped import EXAMPLE_GAITS, SHIPPED
from gait_opt.simulators.mock.engine import engine_name
from gait_opt.simulators.selection import SimulatorName, open_simulator
from gait_opt.simulators.webots.installation import find_webots
from gait_opt.simulators.webots.python_choice import CANNOT_START, fault_of, python_for, python_taking_over
from gait_opt.simulators.webots.showing import outcome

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
            yield from _walks()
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


def _walks() -> Iterator[Finding]:
    ours: SimulatorName = "ode" if find_spec("panda3d") else "mujoco"
    with open_simulator("webots", 1) as webots, open_simulator(ours, 1) as built_in:
        for name in _EXAMPLES:
            gait = load_gait(EXAMPLE_GAITS[name]).prepared(settings={"robot": "nao-webots"})
            there, here = play_gait(webots, gait), play_gait(built_in, gait)
            gap = there.displacement()[0, 0] / here.displacement()[0, 0] - 1
            agree = bool(abs(gap) <= _AGREEMENT and not there.fell[0])
            verdict = "they agree" if agree else "they differ: please report this"
            text = f"in Webots it {outcome(there)}, in {ours} it {outcome(here)} ({gap:+z.1%}); {verdict}"
            yield Finding(f"Gait {name}", text, agree)
