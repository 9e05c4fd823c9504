"""A search that a built-in simulator does while Webots shows it, and whose winner Webots chooses."""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np

from gait_opt.api.gait import Gait
from gait_opt.api.optimize import finish_run
from gait_opt.api.options import worker_count
from gait_opt.config.loading import change_config
from gait_opt.errors import GaitOptError
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.evaluation.setup import resolve
from gait_opt.gaits.episode import STOP_S
from gait_opt.search.checkpoint import Generation
from gait_opt.search.loop import run_search
from gait_opt.search.run_folder import RunFolder
from gait_opt.search.winner import choose_winner, confirm, distinct
from gait_opt.simulators.simulator import open_simulator
from gait_opt.webots.supervisor import WebotsRobot

_FINALISTS, _TRIALS = 8, 12  # For a Table XI gait, that is at most 69 episodes.
_SHOWINGS = 20  # in a search, at most: Webots' memory grows with every reset.


def finish_assisted(
    folder: RunFolder,
    robot: WebotsRobot,
    generations: int,
    workers: int | None,
    announce: Callable[[str, Generation | None], None],
    *,
    watched: bool,
) -> Gait:
    """Take the run to its end in MuJoCo, let Webots choose among the finalists, and return the winner.

    `announce` hears what is happening, with the search's latest generation.
    Only if Webots is `watched` does it walk the best gait so far.
    """
    name, supervisor = folder.config().simulator, robot.supervisor
    searching = f"Step 1 of 2: the built-in simulator, {name}, searches."
    latest: list[Generation | None] = [None, *folder.history()[-1:]]
    to_show: list[GaitSpec] = []
    leaving = threading.Event()

    def note(row: Generation) -> None:
        if leaving.is_set():
            raise InterruptedError
        latest.append(row)
        if watched and row.generation % -(-generations // _SHOWINGS) == 0 and (best := folder.best()):
            to_show[:] = [best]

    def search() -> None:
        with open_simulator(name, worker_count(workers, name)) as simulator:
            run_search(folder, simulator, note, generations)

    # Webots' library must stay on this thread.
    with ThreadPoolExecutor(1) as thread:
        searched, told, doing = thread.submit(search), None, searching
        try:
            supervisor.simulationSetMode(supervisor.SIMULATION_MODE_REAL_TIME)
            while not wait([searched], robot.step_ms / 1000).done:
                gait = to_show.pop() if to_show else None
                doing = f"{searching}\nWebots shows its best gait so far." if gait else doing
                if told != (now := (doing, latest[-1])):
                    announce(*(told := now))
                if gait:
                    robot.play(gait.controller(STOP_S), [gait.setup.plain_world], ())
                robot.step()
        finally:
            leaving.set()
        searched.result()

    winner = folder.best()
    if not (winner and winner.config.simulator in ("webots", robot.simulator)):  # Webots' choice stands.
        announce(f"Step 2 of 2: {robot.title} measures the finalists and chooses.", latest[-1])
        supervisor.simulationSetMode(supervisor.SIMULATION_MODE_FAST)
        _choose_again(folder, robot)
    return finish_run(folder, robot, generations)


def _choose_again(folder: RunFolder, robot: WebotsRobot) -> None:
    """Make the finalist that does best on `robot` the run's winner.

    The gait's config then names that simulator. The run's own still names the one that searched.
    """
    with folder.locked():
        checkpoint = folder.checkpoint()
        if not (checkpoint and (first := checkpoint.winner) and first.results):
            return
        kept = [one.parameters for one in checkpoint.leaders[:1] + checkpoint.latest + checkpoint.leaders]
        finalists = distinct([first.array().tolist(), *kept])[:_FINALISTS]
        trials = min(first.config.search.selection_trials, _TRIALS)
        config = change_config(first.config, {"simulator": robot.simulator})
        setup = resolve(change_config(config, {"search.selection_trials": trials}))
        if not trials:  # Their order then decides, so the furthest comes first, and one that fails last.
            finalists = finalists[np.argsort(-confirm(robot, setup, finalists), kind="stable")]
        if (winner := choose_winner(robot, setup, finalists, first.results.stages)) is None:
            raise GaitOptError(
                f"in {robot.title}, all {len(finalists)} finalists fall or break a limit. The winner in "
                f"{first.config.simulator} stays in {folder.path}. To adapt it, leave out --assisted, "
                f"and add --start-from={folder.path}"
            )
        checkpoint.winner = winner.with_config(config)
        folder.write_best(checkpoint.winner)
        folder.write_progress(checkpoint)
