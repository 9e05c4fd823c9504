"""The controller of optimize.wbt: `gait-opt optimize`, in the Webots that started it or with its help."""

from contextlib import suppress
from functools import partial, wraps
from pathlib import Path
from typing import Any

import typer

from gait_opt.api.gait import read_named
from gait_opt.api.optimize import RUNS, finish_run
from gait_opt.api.options import config_for_robot, requested_config, require_same, with_options
from gait_opt.api.progress import SearchStatus
from gait_opt.cli.arguments import with_home_expanded
from gait_opt.cli.gaits import optimize
from gait_opt.config.loading import change_config, typed_keys
from gait_opt.config.schema import Config
from gait_opt.config.user_code import UserCode
from gait_opt.config.versions import changes
from gait_opt.config.yaml import Key
from gait_opt.errors import InputError
from gait_opt.evaluation.examination import play_gait
from gait_opt.evaluation.setup import resolve
from gait_opt.files import write_atomically
from gait_opt.report.page import REPORT
from gait_opt.search.checkpoint import Generation
from gait_opt.search.run_folder import CONFIG, RunFolder
from gait_opt.simulators.simulator import SIMULATORS, SimulatorName
from gait_opt.webots.assisted import finish_assisted
from gait_opt.webots.lifecycle import is_headless, present, run_controller
from gait_opt.webots.showing import outcome_in
from gait_opt.webots.supervisor import WebotsRobot

_ASSISTED = "--assisted"
_GENERATIONS = ("search", "generations")
_MARK = ".assisted"  # in a run folder, so that Webots never replaces the winner of a terminal's run unasked


def main() -> None:
    run_controller(_optimize)


def _optimize(robot: WebotsRobot, arguments: list[str]) -> None:
    assisted = _ASSISTED in arguments
    options = _parse([argument for argument in arguments if argument != _ASSISTED])
    config, typed = _config(options, assisted, robot.simulator)
    setup = resolve(config)
    # A world that cannot be used should leave no run folder behind.
    robot.reset(setup.robot, setup.plain_world, setup.family.senses)
    out = options["out"]
    folder = _named_run(out, config, typed) if out else _matching_run(config, typed, assisted)
    generations = folder.config().search.generations
    if _GENERATIONS in typed:
        generations = max(generations, config.search.generations)
    status = SearchStatus(folder, generations)

    def announce(doing: str, row: Generation | None) -> None:
        generation, episodes, leader, _, *left = (
            status.parts(row) if row else [f"generation 0/{generations}", "", "", ""]
        )
        lines = [status.stage(row) if row else "", f"{generation}  {episodes}", "  ".join([leader, *left])]
        text = "\n".join(filter(None, [doing, *map(str.strip, lines)]))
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
    title = f"The best gait of {folder.path}"
    if is_headless(robot):
        print(f"{title}: {outcome_in(robot, play_gait(robot, winner.content))}")
    else:
        present(robot, winner.content, title)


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


def _config(options: dict[str, Any], assisted: bool, here: SimulatorName) -> tuple[Config, set[Key]]:
    """The config that controllerArgs ask for, and the keys of it that they choose.

    `here` is the simulator that opened the world. Under the mock, asking for Webots gets the mock.
    """
    simulator = (options["simulator"] or "").lower()
    if assisted and simulator in SIMULATORS and SIMULATORS[simulator].is_supervised:
        raise InputError(f"to search wholly in Webots, leave out {_ASSISTED}")
    if not assisted and (simulator not in ("", "webots", here) or options["workers"] not in (None, 1)):
        raise InputError(
            f"a world searches in its own Webots alone. For --simulator or --workers, add {_ASSISTED}, or "
            "run `gait-opt optimize` in a terminal"
        )
    code = UserCode.of(options["family"], None, options["algorithm"])
    start = options["start_from"] and read_named(options["start_from"], code).content
    chosen = {key: options[key] for key in ("robot", "seed", "population", "generations", "algorithm")}
    settings = with_options(
        options["settings"], code, simulator=options["simulator"] if assisted else here, **chosen
    )
    source = options["config"]
    if not start:
        source, settings = config_for_robot(source, settings, aloud=True)
    config = requested_config(source, start, settings, code)
    typed = typed_keys(source or "default", settings) | {("start_from",), ("simulator",)}
    if assisted and SIMULATORS[config.simulator].is_supervised:
        return change_config(config, {"simulator": "mujoco"}), typed
    setup = resolve(config)
    if not assisted and setup.for_search(None).step_s != setup.step_s:  # A world has only one physics step.
        return change_config(config, {"search.step_s": setup.step_s}), typed
    return config, typed


def _named_run(out: Path, config: Config, typed: set[Key]) -> RunFolder:
    if not (out / CONFIG).exists():
        return RunFolder.create(out, config)
    folder = RunFolder.open(out, config.code)
    require_same(folder.config(), config, typed, out)
    return folder


def _matching_run(config: Config, typed: set[Key], assisted: bool) -> RunFolder:
    """The newest run that this search continues, or else a new one. A finished run would only repeat."""
    for file in sorted(RUNS.glob(f"*/{_MARK if assisted else CONFIG}"), reverse=True):
        with suppress(InputError):  # A damaged run is no reason not to start another.
            stored = (folder := RunFolder.open(file.parent, config.code)).config()
            # An option may have been taken out, so only another release's run is judged by the rest alone.
            keys = typed if changes(stored.versions, ["gait-opt"]) else None
            longer = _GENERATIONS in typed and stored.search.generations > config.search.generations
            if not (stored.difference(config, keys) or longer):
                return folder
    folder = RunFolder.create_under(RUNS, config)
    if assisted:
        write_atomically(folder.path / _MARK, "")
    return folder
