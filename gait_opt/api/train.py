"""`train`: a learned correction on top of a searched gait."""

from pathlib import Path

import numpy as np

from gait_opt.api.gait import Gait, read_named
from gait_opt.api.optimize import RUNS, Callback, finish_run
from gait_opt.api.options import require_measures, with_options, worker_count
from gait_opt.config.loading import change_config
from gait_opt.config.schema import TRAINER
from gait_opt.config.user_code import NO_CODE
from gait_opt.errors import InputError
from gait_opt.files import expand_home
from gait_opt.search.run_folder import RunFolder
from gait_opt.search.stages import first_checkpoint
from gait_opt.shell import command_line
from gait_opt.simulators.simulator import SIMULATORS, open_simulator

_GENERATIONS, _POPULATION = 500, 48


def train(
    gait: Gait | str | Path,
    *,
    out: str | Path | None = None,
    seed: int | None = None,
    generations: int | None = None,
    workers: int | None = None,
    callback: Callback | None = None,
    progress: bool = False,
) -> Gait:
    """Learn a small network that corrects a searched gait, so that it runs faster and takes harder pushes.

    `gait` may also be a gait's file or run folder. It returns the corrected gait, or `gait` itself with a
    warning if that is no worse. `resume` goes on with a training, and the options are those of `optimize`.
    """
    given = gait if isinstance(gait, Gait) else read_named(gait, NO_CODE)
    start = given.content
    if start.correction:
        longer = command_line("resume", given.path.parent if given.path else "RUN", "--generations", "N")
        raise InputError(f"this gait has a correction already. To train that for longer: {longer}")
    if not SIMULATORS[start.config.simulator].is_mujoco:
        raise InputError(f"a correction is trained in MuJoCo, but this gait is for {start.config.simulator}")
    require_measures(setup := start.setup)
    at_its_top_speed = np.where(setup.is_pace, start.top_command[0], 1) * start.array()
    first = start.config.by_name(at_its_top_speed)
    search = {"algorithm": TRAINER, "options": {}, "population": _POPULATION, "generations": _GENERATIONS}
    own = {
        "simulator": "mujoco",
        "search": search | {"finish_share": 0},
        "start_from": first,
        "bounds": start.config.bounds_around(first),
    }
    typed = with_options(None, NO_CODE, seed=seed, generations=generations)
    config = change_config(change_config(start.config, own), typed)
    with open_simulator("mujoco", worker_count(workers, "mujoco")) as simulator:
        folder = RunFolder.create(expand_home(out), config) if out else RunFolder.create_under(RUNS, config)
        checkpoint = first_checkpoint(folder.config())
        checkpoint.winner = start  # until a correction has beaten it
        with folder.locked():
            folder.write_progress(checkpoint, start)
        return finish_run(folder, simulator, None, callback, progress)
