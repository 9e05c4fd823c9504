"""A search that a built-in simulator does while Webots shows it, and whose winner Webots chooses."""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait

from gait_opt.api.gait import Gait
from gait_opt.api.optimize import finish_run
from gait_opt.api.options import worker_count
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.gaits.episode import STOP_S
from gait_opt.search.checkpoint import Generation
from gait_opt.search.finalists import choose_again
from gait_opt.search.loop import run_search
from gait_opt.search.run_folder import RunFolder
from gait_opt.simulators.simulator import open_simulator
from gait_opt.webots.supervisor import WebotsRobot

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
    if not (robot.is_mock and winner and winner.config.simulator == "webots"):  # Webots' choice stands.
        announce(f"Step 2 of 2: {robot.title} measures the finalists and chooses.", latest[-1])
        supervisor.simulationSetMode(supervisor.SIMULATION_MODE_FAST)
        choose_again(folder, robot, robot.simulator)
    return finish_run(folder, robot, generations)
