"""`front`: the cheapest gait at each of several speeds."""

import math
import sys
import warnings
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from operator import attrgetter
from pathlib import Path
from typing import Any

from gait_opt.api.optimize import NoGaitError, finish_run
from gait_opt.api.options import config_for_robot, requested_config, require_same, with_options, worker_count
from gait_opt.api.studies import Study, study_in
from gait_opt.arrays import significant
from gait_opt.config.loading import change_config, load_config, typed_keys
from gait_opt.config.schema import Config
from gait_opt.config.settings import Settings, parse_settings
from gait_opt.config.user_code import UserCode
from gait_opt.config.yaml import Document
from gait_opt.errors import GaitOptError, GaitOptWarning, InputError
from gait_opt.evaluation.examination import examine, with_figures
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.evaluation.gait_file import BEST, read_gait
from gait_opt.evaluation.steering import SURE
from gait_opt.files import csv_text, expand_home, write_listed
from gait_opt.gaits.family import Family
from gait_opt.report.summaries import Table
from gait_opt.search.run_folder import CONFIG, RunFolder
from gait_opt.simulators.simulator import Simulator, open_simulator

_USUAL_SPEEDS = (0.12, 0.24, 0.36, 0.48)  # shares of the config's `steering.forward_m_s`
_TOLERANCE = 0.05  # of a speed
_MOST_SPEEDS = 100
_RESULTS = ("front.csv", "front.svg")
# A neighbour's gait is further from the answer than one that is merely refined, which gets a third of this.
_LONGER_STEPS = 3
_MOST_OVER_FASTER = 1.15  # times a faster gait's cost. Over a slower one's, the ratio of speeds comes on top.
_MOST_AFRESH, _SEED_STEP = 2, 1_000_003


def front(
    config: str | Path | None = None,
    *,
    speeds: str | Sequence[float] | None = None,
    family: Family | str | None = None,
    robot: str | Path | None = None,
    out: str | Path | None = None,
    seed: int | None = None,
    workers: int | None = None,
    settings: Settings = None,
    progress: bool = False,
) -> Study:
    """Find the gait with the least cost of transport at each speed, and write front.csv and front.svg.

    The middle speed is searched first, and every other one starts from its neighbour's gait. A gait that
    is unsure, or out of line with the others, is searched afresh. The same call goes on from what is saved,
    and speeds that were found earlier keep their rows. The result's `runs` are the rows of front.csv.
    The other arguments are as for `optimize`.

    Args:
        speeds: In m/s, as in `[0.1, 0.2, 0.3]`. Without it: four that suit the robot's size.
        out: The folder, which gets a run for each speed. Without it: `runs/front-CONFIG`.
    """
    code = UserCode.of(family)
    config, changes = config_for_robot(config, with_options(settings, code, robot=robot, seed=seed), progress)
    plain = load_config(config, changes, code)
    if plain.objective or plain.constraints.limits().keys() & {"min_speed_m_s", "max_speed_m_s"}:
        raise InputError("front sets the objective and the limits on speed itself; leave them out")
    wanted = _speeds(speeds, plain)
    name = f"front-{Path(config).stem}" + (f"-{code.family.name}" if code.family else "")
    folder, middle = expand_home(out or Path("runs", name)), len(wanted) // 2
    with (
        study_in(folder, f"speed-*/{CONFIG}", progress=False, results=_RESULTS),
        open_simulator(plain.simulator, worker_count(workers, plain.simulator)) as simulator,
    ):
        searches = _Searches(config, changes, code, folder, simulator, progress)
        searches.take_saved(but=wanted)
        for speed in (*wanted[middle:], *reversed(wanted[:middle])):
            searches.run(speed)
        for attempt in range(1, _MOST_AFRESH + 1):
            for speed in wanted:
                if searches.is_poor(speed) or searches.path(speed, attempt).exists():
                    searches.run(speed, attempt)
    for speed in (speed for speed in wanted if speed not in searches.points):
        note = f"{speed:g} m/s is left out: no gait was found. See the report in {searches.path(speed)}"
        warnings.warn(note, GaitOptWarning, stacklevel=2)
    if not (rows := [point.row for _, point in sorted(searches.points.items())]):
        raise GaitOptError(f"no gait was found at any of these speeds; see the reports in {folder}")
    from gait_opt.report.result_plots import front_plot

    write_listed(folder, {"front.csv": csv_text(rows), "front.svg": front_plot(rows).file()})
    return Study(folder, _summary(rows, folder), rows)


@dataclass(frozen=True)
class _Point:
    """A gait of the front, and its row of front.csv."""

    gait: GaitSpec
    row: dict[str, Any]

    @property
    def cost(self) -> float:
        return float(self.row["cost_of_transport"])

    @property
    def shortfall(self) -> float:
        """The share of its trials by which it is short of being sure."""
        return 0.0 if self.row["upright_share"] == "" else max(SURE - self.row["upright_share"], 0.0)


@dataclass(frozen=True)
class _Searches:
    """The runs in a front's folder, and the best of their gaits at each speed in m/s."""

    config: str | Path
    changes: Document
    code: UserCode
    folder: Path
    simulator: Simulator
    progress: bool
    points: dict[float, _Point] = field(default_factory=dict)

    def path(self, speed: float, attempt: int = 0) -> Path:
        return self.folder / (f"speed-{speed:g}-afresh-{attempt}" if attempt else f"speed-{speed:g}")

    def take_saved(self, but: Sequence[float]) -> None:
        """Take in the gaits that earlier calls found at other speeds."""
        for file in sorted(self.folder.glob(f"speed-*/{BEST}")):
            run = RunFolder.open(file.parent, self.code)
            limits = run.config().constraints.limits()
            speed = float(f"{(limits['min_speed_m_s'] + limits['max_speed_m_s']) / 2:g}")
            if speed not in but and run.finished():
                self._require_same(run, self._changes_at(speed))
                self._consider(speed, run)

    def run(self, speed: float, attempt: int = 0) -> None:
        """Take a search at `speed` to its end. The first attempt starts from the nearest gait, if any."""
        if self.progress:
            print(f"The cheapest gait at {speed:g} m/s{', afresh' if attempt else ''}", file=sys.stderr)
        changes, path, generations = self._changes_at(speed), self.path(speed, attempt), None
        asked = load_config(self.config, changes, self.code)
        if (path / CONFIG).exists():
            self._require_same(run := RunFolder.open(path, self.code), changes)
            if ("search", "generations") in typed_keys(self.config, changes):
                generations = max(asked.search.generations, run.config().search.generations)
        elif attempt or not self.points:
            seed = (asked.seed + attempt * _SEED_STEP) % 2**63
            run = RunFolder.create(path, change_config(asked, {"seed": seed}))
        else:
            step = {"search.finish_step": min(_LONGER_STEPS * asked.search.finish_step, 1)}
            nearest = self.points[min(self.points, key=lambda found: abs(found - speed))].gait
            config = requested_config(self.config, nearest, parse_settings(changes, step), self.code)
            run = RunFolder.create(path, config)
        with suppress(NoGaitError):
            finish_run(run, self.simulator, generations, progress=self.progress)
            self._consider(speed, run)

    def is_poor(self, speed: float) -> bool:
        """Whether the gait at `speed` is missing, is not sure, or costs far more than those around it."""
        if (point := self.points.get(speed)) is None or point.shortfall:
            return True
        return any(
            point.cost > max(speed / other, 1) * _MOST_OVER_FASTER * one.cost
            for other, one in self.points.items()
        )

    def _changes_at(self, speed: float) -> Document:
        least, most = (round(speed * (1 + side * _TOLERANCE), 9) for side in (-1, 1))
        limits = {"min_speed_m_s": least, "max_speed_m_s": most}
        return parse_settings(self.changes, {"objective.cost_of_transport": -1, "constraints": limits})

    def _require_same(self, run: RunFolder, changes: Document) -> None:
        # How a run searches depends on its neighbour, and a fresh one has a seed of its own.
        own = ("search", "seed") if "afresh" in run.path.name else ("search",)
        typed = {key for key in typed_keys(self.config, changes) if key[0] not in own}
        require_same(run.config(), load_config(self.config, changes, self.code), typed, run.path)

    def _consider(self, speed: float, run: RunFolder) -> None:
        """Keep the run's gait if it is surer than the one so far, or as sure and cheaper."""
        found = examine(self.simulator, gait := with_figures(read_gait(run.path, self.code)))
        if found.plain.fell or found.plain.broken:  # It was edited, or found in other physics.
            return
        trials = gait.results and gait.results.trials
        row = {
            "asked_speed_m_s": speed,
            "speed_m_s": found.plain.measures["speed_m_s"],
            "cost_of_transport": found.plain.measures["cost_of_transport"],
            "upright_share": trials.upright_share if trials else "",
            "gait": f"{run.path.name}/{BEST}",
        }
        rivals = [self.points[speed]] if speed in self.points else []
        self.points[speed] = min([*rivals, _Point(gait, row)], key=attrgetter("shortfall", "cost"))


def _speeds(given: str | Sequence[float] | None, config: Config) -> list[float]:
    """The speeds that were `given` in m/s, from the slowest, or else four that suit the robot."""
    if given is None:
        return [significant(share * config.steering.forward_m_s, 2) for share in _USUAL_SPEEDS]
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
    note = f"Saved in {folder}: front.csv and front.svg"
    return Table("The cheapest gait at each speed", cells, note).to_markdown()
