"""`front`: the cheapest gait at each of several speeds."""

import math
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from gait_opt.api.gait import Gait
from gait_opt.api.optimize import NoGaitError, finish_run
from gait_opt.api.options import requested_config, require_same, with_options, worker_count
from gait_opt.api.studies import Study, study_in
from gait_opt.config.loading import load_config, typed_keys
from gait_opt.config.schema import Config
from gait_opt.config.settings import Settings, parse_settings
from gait_opt.config.yaml import Key
from gait_opt.errors import GaitOptError, GaitOptWarning, InputError
from gait_opt.evaluation.examination import assess, with_figures
from gait_opt.evaluation.gait_file import BEST
from gait_opt.files import csv_text, expand_home, write_atomically
from gait_opt.report.result_plots import front_svg
from gait_opt.search.run_folder import CONFIG, RunFolder
from gait_opt.simulators.simulator import Simulator, open_simulator
from gait_opt.studies.tables import Table

_USUAL_SPEEDS = (0.12, 0.24, 0.36, 0.48)  # shares of the config's `steering.forward_m_s`
_TOLERANCE = 0.05  # of a speed
_MOST_SPEEDS = 100
# A neighbour's gait is further from the answer than one that is merely refined, which gets a third of this.
_LONGER_STEPS = 3


def front(
    config: str | Path = "default",
    *,
    speeds: str | Sequence[float] | None = None,
    robot: str | Path | None = None,
    out: str | Path | None = None,
    seed: int | None = None,
    workers: int | None = None,
    settings: Settings = None,
    progress: bool = False,
) -> Study:
    """Find the gait with the least cost of transport at each speed, and write front.csv and front.svg.

    The middle speed is searched first, and every other one starts from its neighbour's gait. The same call
    goes on from what is saved. The result's `runs` are the rows of front.csv.

    Args:
        config: A config file, or a shipped one's name.
        speeds: In m/s, as in `[0.1, 0.2, 0.3]`. Without it: four that suit the robot's size.
        robot: A URDF, an MJCF, or a robot's YAML. Without it: the config's.
        out: The folder, which gets a run for each speed. Without it: `runs/front-CONFIG`.
        seed: The same seed gives the same gaits.
        workers: Cores to use. Without it: all.
        settings: Config keys to change, as in `{"physics.slope_deg": 3}`.
        progress: Show progress on standard error.
    """
    changes = with_options(settings, robot=robot, seed=seed)
    plain = load_config(config, changes)
    if plain.objective or plain.constraints.limits().keys() & {"min_speed_m_s", "max_speed_m_s"}:
        raise InputError("front sets the objective and the limits on speed itself; leave them out")
    wanted = _speeds(speeds, plain)
    folder, middle = expand_home(out or Path("runs", f"front-{Path(config).stem}")), len(wanted) // 2
    gaits: dict[float, Gait] = {}
    with (
        study_in(folder, f"speed-*/{CONFIG}", progress=False),
        open_simulator(plain.simulator, worker_count(workers, plain.simulator)) as simulator,
    ):
        for speed in (*wanted[middle:], *reversed(wanted[:middle])):
            if progress:
                print(f"The cheapest gait at {speed:g} m/s", file=sys.stderr)
            asked = load_config(config, at_speed := parse_settings(changes, _cheapest_at(speed)))
            if gaits:
                step = {"search.finish_step": min(_LONGER_STEPS * plain.search.finish_step, 1)}
                neighbour = gaits[min(gaits, key=lambda found: abs(found - speed))].content
                near = requested_config(config, neighbour, parse_settings(at_speed, step))
            run = _run(folder / f"speed-{speed:g}", near if gaits else asked, typed_keys(config, at_speed))
            try:
                gaits[speed] = finish_run(run, simulator, progress=progress)
            except NoGaitError as error:
                warnings.warn(f"{speed:g} m/s is left out, as {error}", GaitOptWarning, stacklevel=2)
        rows = [_row(simulator, speed, gaits[speed]) for speed in sorted(gaits)]
    if not rows:
        raise GaitOptError(f"no gait was found at any of these speeds; see the reports in {folder}")
    write_atomically(folder / "front.csv", csv_text(rows))
    write_atomically(folder / "front.svg", front_svg(rows))
    return Study(folder, _summary(rows, folder), rows)


def _speeds(given: str | Sequence[float] | None, config: Config) -> list[float]:
    """In m/s, from the slowest."""
    if given is None:
        return [float(f"{share * config.steering.forward_m_s:.2g}") for share in _USUAL_SPEEDS]
    try:
        speeds = sorted(
            {float(f"{float(one):g}") for one in (given.split(",") if isinstance(given, str) else given)}
        )
    except (TypeError, ValueError):
        speeds = []
    if not (0 < len(speeds) <= _MOST_SPEEDS and all(0 < speed < math.inf for speed in speeds)):
        raise InputError(
            f"speeds are up to {_MOST_SPEEDS} numbers above 0, as in 0.1,0.2,0.3; not {given!r:.60}"
        )
    return speeds


def _cheapest_at(speed: float) -> Settings:
    least, most = (round(speed * (1 + side * _TOLERANCE), 9) for side in (-1, 1))
    return {"objective.cost_of_transport": -1, "constraints": {"min_speed_m_s": least, "max_speed_m_s": most}}


def _run(path: Path, config: Config, typed: set[Key]) -> RunFolder:
    """The run at `path`: a new one with `config`, or one that was begun with the same `typed` keys."""
    if not (path / CONFIG).exists():
        return RunFolder.create(path, config)
    folder = RunFolder.open(path)
    # With other speeds beside it, it had another neighbour, and so another search.
    require_same(folder.config(), config, {key for key in typed if key[0] != "search"}, path)
    return folder


def _row(simulator: Simulator, speed: float, gait: Gait) -> dict[str, Any]:
    measures, results = assess(simulator, gait.content).measures, with_figures(gait.content).results
    return {
        "asked_speed_m_s": speed,
        "speed_m_s": measures["speed_m_s"],
        "cost_of_transport": measures["cost_of_transport"],
        "upright_share": results.trials.upright_share if results and results.trials else "",
        "gait": f"speed-{speed:g}/{BEST}",
    }


def _summary(rows: list[dict[str, Any]], folder: Path) -> str:
    cells = [
        {
            "Gait": row["gait"],
            "Speed (m/s)": f"{row['speed_m_s']:.3f}",
            "Cost of transport": f"{row['cost_of_transport']:.3f}",
            "Upright in trials": "" if row["upright_share"] == "" else f"{row['upright_share']:.0%}",
        }
        for row in rows
    ]
    return Table(
        "The cheapest gait at each speed", cells, f"Saved in {folder}: front.csv and front.svg"
    ).to_markdown()
