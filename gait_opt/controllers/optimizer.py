"""The controller of optimize.wbt: `gait-opt optimize`, in the Webots that started it or with its help."""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import partial, wraps
from pathlib import Path
from typing import Any

import typer

from gait_opt.api.gait import load_gait
from gait_opt.api.optimize import RUNS, finish_run
from gait_opt.api.options import requested_config
from gait_opt.cli.gaits import optimize
from gait_opt.cli.options import with_home_expanded
from gait_opt.config.loading import change_config
from gait_opt.config.migrations import FORMATS
from gait_opt.config.schema import FORMAT, Config
from gait_opt.errors import InputError
from gait_opt.evaluation.setup import resolve
from gait_opt.files import write_atomically
from gait_opt.report.run_report import REPORT
from gait_opt.search.checkpoint import Generation
from gait_opt.search.run_folder import CONFIG, RunFolder
from gait_opt.simulators.simulator import SIMULATORS, SimulatorName
from gait_opt.webots.assisted import finish_assisted
from gait_opt.webots.lifecycle import is_headless, present, run_controller
from gait_opt.webots.supervisor import WebotsRobot

_ASSISTED = "--assisted"
_MARK = ".assisted"  # in a run folder, so that Webots never replaces the winner of a terminal's run unasked

Request = Callable[..., Config]
"""The config that controllerArgs ask for or, given an earlier format, asked for in that one."""


def main() -> None:
    run_controller(_optimize)


def _optimize(robot: WebotsRobot, arguments: list[str]) -> None:
    assisted = _ASSISTED in arguments
    options = _parse([argument for argument in arguments if argument != _ASSISTED])
    request = partial(_config, options, assisted, robot.simulator)
    config = request()
    setup = resolve(config)
    # A world that cannot be used should leave no run folder behind.
    robot.reset(setup.robot, setup.plain_world, setup.family.senses)
    folder = _named_run(options["out"], request) if options["out"] else _matching_run(request, assisted)
    stored = folder.config()
    generations = max((_as_asked(stored, request) or config).search.generations, stored.search.generations)

    def announce(doing: str, row: Generation | None) -> None:
        text = f"{doing}\n{_progress(row, generations)}"
        if not robot.is_mock:  # which prints its labels
            print(text.replace("\n", "  "))
        robot.show(f"{text}\nin {folder.path}")

    print(f"Searching in {folder.path.absolute()}")
    if assisted:
        watched = not is_headless(robot)
        winner = finish_assisted(folder, robot, generations, options["workers"], announce, watched=watched)
    else:
        tell = partial(announce, f"The supervisor scores every gait, in {robot.title}.")
        tell([None, *folder.history()][-1])
        robot.supervisor.simulationSetMode(robot.supervisor.SIMULATION_MODE_FAST)
        winner = finish_run(folder, robot, generations, tell)
    print(f"Report: {(folder.path / REPORT).absolute()}\n{winner}")
    if not is_headless(robot):
        present(robot, winner.content, f"The best gait of {folder.path}")


def _parse(arguments: list[str]) -> dict[str, Any]:
    """The options in controllerArgs, by `optimize`'s own signature."""
    options: dict[str, Any] = {}
    app = typer.Typer(add_completion=False, rich_markup_mode=None)
    app.command()(wraps(optimize)(lambda **parsed: options.update(parsed)))
    with suppress(SystemExit):  # Typer always exits, having printed what was wrong.
        app(with_home_expanded(arguments), prog_name="controllerArgs")
    if not options:
        raise InputError(
            f"{arguments} are not arguments of `gait-opt optimize`, nor {_ASSISTED}. In controllerArgs each "
            'is an item of its own, as in "--seed=2"'
        )
    return options


def _config(
    options: dict[str, Any], assisted: bool, here: SimulatorName, file_format: int = FORMAT
) -> Config:
    """`here` is the simulator that opened the world. Under the mock, asking for Webots gets the mock."""
    simulator = (options["simulator"] or "").lower()
    if assisted and simulator in SIMULATORS and SIMULATORS[simulator].is_supervised:
        raise InputError(f"to search wholly in Webots, leave out {_ASSISTED}")
    if not assisted and (simulator not in ("", "webots", here) or options["workers"] not in (None, 1)):
        raise InputError(
            f"a world searches in its own Webots alone. For --simulator or --workers, add {_ASSISTED}, or "
            "run `gait-opt optimize` in a terminal"
        )
    start = options["start_from"] and load_gait(options["start_from"]).content
    options = options if assisted else options | {"simulator": here}
    config = requested_config(start=start, file_format=file_format, **options)
    if assisted and SIMULATORS[config.simulator].is_supervised:
        return change_config(config, ["simulator=mujoco"])
    setup = resolve(config)
    if not assisted and setup.for_search(None).step_s != setup.step_s:  # A world has only one physics step.
        return change_config(config, [f"search.step_s={setup.step_s}"])
    return config


def _as_asked(stored: Config, request: Request) -> Config | None:
    """What controllerArgs ask for, if that is the stored search. Each format has its own defaults."""
    for file_format in FORMATS:
        with suppress(InputError):  # That format did not have every config.
            if (asked := request(file_format)).is_same_search(stored):
                return asked
    return None


def _named_run(out: Path, request: Request) -> RunFolder:
    if not (out / CONFIG).exists():
        return RunFolder.create(out, request())
    folder = RunFolder.open(out)
    if not _as_asked(folder.config(), request):
        raise InputError(f"{out} holds a run with other settings; pick another --out")
    return folder


def _matching_run(request: Request, assisted: bool) -> RunFolder:
    """The newest run that this search continues, or else a new one. A finished run would only repeat."""
    for file in sorted(RUNS.glob(f"*/{_MARK if assisted else CONFIG}"), reverse=True):
        with suppress(InputError):  # A damaged run is no reason not to start another.
            folder = RunFolder.open(file.parent)
            asked = _as_asked(stored := folder.config(), request)
            if asked and stored.search.generations <= asked.search.generations:
                return folder
    folder = RunFolder.create_under(RUNS, request())
    if assisted:
        write_atomically(folder.path / _MARK, "")
    return folder


def _progress(row: Generation | None, generations: int) -> str:
    if row is None:
        return f"generation 0/{generations}"
    best = "none yet" if math.isnan(row.best_distance_m) else f"{row.best_distance_m:.2f} m"
    return f"generation {row.generation}/{generations}  best {best}  upright {row.upright_share:.0%}"
