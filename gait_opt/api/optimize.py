"""`optimize` and `resume`: a search, from its options to its gait and its report."""

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from gait_opt.api.gait import Gait, read_named
from gait_opt.api.options import (
    config_for_robot,
    requested_config,
    require_measures,
    with_options,
    worker_count,
)
from gait_opt.api.progress import Counting, SearchStatus
from gait_opt.api.starting import WALKS, start_walk, suitable_config
from gait_opt.config.loading import typed_keys
from gait_opt.config.schema import Config
from gait_opt.config.settings import Settings
from gait_opt.config.user_code import UserCode
from gait_opt.errors import GaitOptError, GaitOptWarning, InputError
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.evaluation.gait_file import BEST
from gait_opt.evaluation.setup import Setup, resolve
from gait_opt.files import FileBusyError, expand_home
from gait_opt.gaits.episode import commands_of
from gait_opt.gaits.family import Family
from gait_opt.measures.walk import OwnMeasures
from gait_opt.optimizers.optimizer import whole_number
from gait_opt.optimizers.own import OWN, missing_class, own_name
from gait_opt.own_code import OwnCodeError
from gait_opt.progress import Progress
from gait_opt.report.page import REPORT
from gait_opt.robots.robot import Robot
from gait_opt.search.checkpoint import Generation
from gait_opt.search.loop import run_search
from gait_opt.search.run_folder import CONFIG, RunFolder, RunMovedError
from gait_opt.search.slips import slips
from gait_opt.search.stages import planned_handover
from gait_opt.shell import command_line
from gait_opt.simulators.simulator import Simulator, open_simulator

Callback = Callable[[Generation], object]
RUNS = Path("runs")


class NoGaitError(GaitOptError):
    """A search ended with no upright, feasible gait."""


def optimize(
    config: str | Path | None = None,
    *,
    family: Family | str | None = None,
    measures: OwnMeasures | None = None,
    robot: str | Path | None = None,
    out: str | Path | None = None,
    seed: int | None = None,
    population: int | None = None,
    generations: int | None = None,
    algorithm: str | type | None = None,
    simulator: str | None = None,
    workers: int | None = None,
    start_from: Gait | str | Path | None = None,
    settings: Settings = None,
    callback: Callback | None = None,
    progress: bool = False,
) -> Gait:
    """Search for a gait, and write its run folder and report. Raises `GaitOptError` if none is found.

    Args:
        config: A config file, or a shipped one's name. Without it: that of `start_from`, the one that suits
            `robot`, or `default`.
        family: A gait family of your own, or its `FILE.py:NAME`. Without it: the one that the config names.
        measures: Functions of one `Walk` by name, which the objective and the constraints may then use.
        robot: A URDF, an MJCF, or the YAML that `gait-opt robot --out` wrote. Without it: the config's.
        out: A new folder for the run. Without it: `runs/DATE-TIME`.
        seed: The same seed gives the same gait. This and the next four override the config.
        population: Gaits in a generation.
        generations: Generations in all stages.
        algorithm: That of the first stage: a name, or your own class with `ask` and `tell`, or its
            `FILE.py:NAME`.
        simulator: `mujoco`, `ode`, `webots` or `mock`.
        workers: Cores to use. Without it: all, or one Webots.
        start_from: A gait to refine, or its file or run folder.
        settings: Config keys to change, as in `{"physics.friction": 0.8}`.
        callback: Is given each generation's row of `history.csv`, once that is saved, with its columns as
            attributes. If it raises an exception, the search stops, and `resume` can go on with it.
        progress: Show progress on standard error.
    """
    if not (callback is None or callable(callback)):
        raise InputError(f"callback must be a function, not {callback!r:.60}")
    code = UserCode.of(family, measures, algorithm)
    start = start_from
    if not (start is None or isinstance(start, Gait)):
        start = read_named(start, code)
    search = {"population": population, "generations": generations, "algorithm": algorithm}
    changes = with_options(settings, code, robot=robot, seed=seed, simulator=simulator, **search)
    if start:
        code = code.over(start.content.config.code)
    else:
        config, changes = config_for_robot(config, changes, progress)
    chosen = requested_config(config, start.content if start else None, changes, code)

    # The law is tried and the simulator opens first, so that a fault in either leaves no folder behind.
    require_measures(setup := resolve(chosen))
    if chosen.search.algorithm.startswith(OWN) and not code.algorithm and planned_handover(chosen) != 0:
        raise missing_class(chosen.search.algorithm)
    for note in slips(setup, typed_keys("default" if chosen.versions else config or "default", changes)):
        warnings.warn(note, GaitOptWarning, stacklevel=2)
    if family:
        _try_the_law(setup)
    elif isinstance(chosen.robot, Robot) and not start:
        _warn_if_unsuited(chosen, chosen.robot)
    with open_simulator(chosen.simulator, worker_count(workers, chosen.simulator)) as opened:
        folder = RunFolder.create(expand_home(out), chosen) if out else RunFolder.create_under(RUNS, chosen)
        return finish_run(folder, opened, None, callback, progress)


def resume(
    run: str | Path,
    *,
    family: Family | str | None = None,
    measures: OwnMeasures | None = None,
    algorithm: type | str | None = None,
    generations: int | None = None,
    workers: int | None = None,
    callback: Callback | None = None,
    progress: bool = False,
) -> Gait:
    """Continue the run in a folder to the gait that it would have found, or change its total `generations`.

    A finished run goes on if `generations` is more than it has done. A file never holds code, so a run with a
    `family`, `measures` or an `algorithm` of your own needs them again. The rest is as for `optimize`.
    """
    if generations is not None:
        generations = whole_number("generations", generations, 1, 100_000)
    folder = RunFolder.open(expand_home(run), code := UserCode.of(family, measures, algorithm))
    simulator, own = folder.config().simulator, folder.config().search.algorithm
    if algorithm is not None and (own_name(code.algorithm) if code.algorithm else algorithm) != own:
        raise InputError(f"{run} is a search by {own}, and cannot go on with another algorithm")
    with open_simulator(simulator, worker_count(workers, simulator)) as opened:
        return finish_run(folder, opened, generations, callback, progress)


def newest_gait() -> Path | None:
    """The gait file of the run under `runs/` that was written last. None if nothing is there.

    No older gait stands in for that of a run which has none, or for a study's many.
    """
    files = [path for pattern in ("*/*.yaml", "*/*/*.yaml") for path in RUNS.glob(pattern)]
    runs = [path for path in files if path.name in (CONFIG, BEST)]
    if not runs:
        return None
    newest = max(runs, key=lambda path: path.stat().st_mtime_ns).parent
    if newest.parent != RUNS:
        gaits = ", ".join(str(path.parent) for path in sorted(newest.parent.glob(f"*/{BEST}"))[:8])
        raise InputError(
            f"the newest under {RUNS}/ is {newest.parent}, which has many runs. Name one: {gaits}"
        )
    if not (newest / BEST).exists():
        raise InputError(f"the newest run, {newest}, has no gait. To take another run's, name that run")
    return newest / BEST


def gaits_newest_first(*folders: Path) -> list[Path]:
    """The gait files of the runs in `folders`, beginning with the one that was written last."""
    gaits = [path for folder in folders for path in folder.glob(f"*/{BEST}")]
    return sorted(gaits, key=lambda path: path.stat().st_mtime_ns, reverse=True)


def finish_run(
    folder: RunFolder,
    simulator: Simulator,
    generations: int | None = None,
    callback: Callback | None = None,
    progress: bool = False,
) -> Gait:
    """Take a run to its end in a simulator that is open already, and write its report."""
    require_measures(resolve(folder.config()))
    with _telling_how_to_go_on(folder, progress), closing(Progress(progress, "Writing the report")):
        winner = _search(folder, simulator, generations, callback, progress)

        from gait_opt.report.advice import doubts, why_no_gait
        from gait_opt.report.run_report import write_report

        try:
            write_report(folder.path, folder.code)
        except FileBusyError as error:
            again = command_line("report", folder.path, *(folder.code.options("family") or ()))
            warnings.warn(f"{error}. Once it is free: {again}", GaitOptWarning, stacklevel=3)
    last = folder.history()[-1]
    notes = [*winner.warnings(), *doubts(winner, last)] if winner else []
    if last.blow_ups:
        notes.append(f"{last.blow_ups} simulations blew up, and counted as falls")
    for note in notes:
        warnings.warn(note, GaitOptWarning, stacklevel=3)
    if winner is None:
        checkpoint = folder.checkpoint()
        assert checkpoint is not None
        longer = _resuming(folder, 2 * last.generation)
        raise NoGaitError(
            f"the search found no upright, feasible gait among {last.gaits:,}. {why_no_gait(checkpoint)}.\n"
            f"Report: {folder.path / REPORT}\nTo search longer: {longer}"
        )
    return Gait(winner, folder.path / BEST)


def _search(
    folder: RunFolder, simulator: Simulator, generations: int | None, callback: Callback | None, shown: bool
) -> GaitSpec | None:
    """Run the search, and show its progress if that is to be `shown`. Returns its winner, if any."""
    status, stages, searches = SearchStatus(folder, generations), [""], generations or not folder.finished()

    def tell(row: Generation) -> None:
        if (stage := status.stage(row)) != stages[-1]:
            stages.append(stage)
            progress.say(stage)
        progress.show("  ".join(status.parts(row)), share := status.share(row))
        counting.begin("Choosing the winner by trials" if share == 1 else f"generation {row.generation + 1}")
        if callback:
            callback(row)

    with closing(Counting(simulator, progress := Progress(shown), "This generation")) as counting:
        if searches:
            progress.say(f"Searching in {folder.path}")
        return run_search(folder, counting, tell, generations)


def _try_the_law(setup: Setup) -> None:
    """Compile a user's law here, where its faults can be told, and not first in a worker."""
    gaits = setup.config.in_order(setup.config.bounds).T
    setup.joint_constraints(gaits)
    setup.controller(gaits, commands_of(setup.steady_plan(), setup.period_s)).blind_targets()


def _warn_if_unsuited(config: Config, robot: Robot) -> None:
    if (outcome := start_walk(config)[0]) != WALKS:
        better = suitable_config(robot)
        advice = (
            "Check its motors and its soles" if better == config.family.config else f"Try the config {better}"
        )
        warnings.warn(
            f"{robot.name!r} {outcome} with the start values of the {config.gait} gait, so this search "
            f"may well find nothing. {advice}",
            GaitOptWarning,
            stacklevel=3,
        )


def _resuming(folder: RunFolder, generations: int | None = None) -> str:
    """The command that goes on with a run, or the Python call if that needs a script's own code."""
    kinds = ("family", "measures", "algorithm")
    if (options := folder.code.options(*kinds)) is None:
        own = [f"{name}=..." for name in kinds if getattr(folder.code, name)]
        longer = [f"generations={generations}"] if generations else []
        return f"gait_opt.resume({', '.join([repr(str(folder.path)), *own, *longer])})"
    longer = ["--generations", str(generations)] if generations else []
    return command_line("resume", folder.path, *options, *longer)


@contextmanager
def _telling_how_to_go_on(folder: RunFolder, aloud: bool) -> Iterator[None]:
    resume, best = _resuming(folder), folder.path / BEST
    try:
        yield
    except KeyboardInterrupt:
        if aloud:
            kept = f" The best gait so far is in {best}." if best.exists() else ""
            print(f"Stopped.{kept}\nTo go on: {resume}", file=sys.stderr)
        raise
    except OwnCodeError as error:
        raise OwnCodeError(
            f"{error}\nWhat was saved is whole. Once it is mended: {resume}"
        ) from error.__cause__
    except (InputError, RunMovedError):
        raise
    except GaitOptError as error:
        raise GaitOptError(f"{error}\nWhat was saved is whole. To go on: {resume}") from error
