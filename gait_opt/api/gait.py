"""`Gait`: what a search returns, and what can be done with it."""

import os
import warnings
from collections.abc import Sequence
from pathlib import Path

from gait_opt.api.evaluation import Evaluation
from gait_opt.api.options import Settings, as_texts, count_of, worker_count
from gait_opt.config.loading import change_config, to_yaml
from gait_opt.errors import GaitOptWarning, InputError
from gait_opt.evaluation.assessment import assess, try_gait
from gait_opt.evaluation.gait import read_command
from gait_opt.evaluation.score_sheet import score_sheet
from gait_opt.evaluation.steering import assess_steering, calibrated
from gait_opt.export.formats import choose_format
from gait_opt.files import expand_home, write_atomically
from gait_opt.gaits.families import knowing
from gait_opt.gaits.family import Family
from gait_opt.report.text import describe_gait
from gait_opt.shipped import EXAMPLE_GAITS
from gait_opt.simulators.selection import open_simulator
from gait_opt.storage.gait_file import GaitFile, gait_path, read_gait
from gait_opt.storage.run_folder import CHECKPOINT, RUN_FILES

Command = str | Sequence[float] | None
"""Forward and left in m/s, and the turn to the left in rad/s. None is full speed ahead."""

_PUSH_TRIALS, _MOST_PUSH_TRIALS = 20, 40  # at each strength


class Gait:
    """A gait, from `optimize`, `resume` or `load_gait`. A notebook shows its figures and its walk."""

    def __init__(self, content: GaitFile, path: Path | None = None) -> None:
        self.content = content
        """Internal."""
        self.path = path
        """The file that it came from, if any."""

    @property
    def parameters(self) -> dict[str, float]:
        """By name, in the order in which `gait_problem` takes them."""
        return dict(self.content.parameters)

    def evaluate(
        self,
        *,
        simulator: str | None = None,
        trials: int = 0,
        command: Command = None,
        workers: int | None = None,
        settings: Settings = None,
    ) -> Evaluation:
        """Measure the walk. The result has the fields of `gait-opt evaluate --json`, such as `distance_m`.

        Args:
            simulator: `mujoco`, `ode` or `webots`. Without it: the gait's own.
            trials: Also try it in this many fresh worlds.
            command: Forward and left in m/s, and the turn in rad/s. Without it: full speed ahead.
            workers: Cores to use. Without it: all.
            settings: Config keys to change for once, as in `{"physics.friction": 0.8}`.
        """
        trials = count_of("trials", trials, 0, 100_000)
        gait = self.prepared(simulator, command, settings)
        name, steers = gait.config.simulator, gait.calibration is not None
        workers = worker_count(workers, name)
        with open_simulator(name, workers if trials or steers else 1) as opened:
            plain = assess(opened, gait)
            tried = try_gait(opened, gait, trials) if trials else None
            # Unasked, only MuJoCo is quick enough for the pushes.
            pushed = min(trials or _PUSH_TRIALS * (name == "mujoco"), _MOST_PUSH_TRIALS)
            steering = assess_steering(opened, gait, pushed) if steers else None
            score = score_sheet(opened, gait, trials)
        if plain.recording.blew_up[0]:
            warnings.warn("the simulation blew up, which counts as a fall", GaitOptWarning, stacklevel=2)
        return Evaluation(gait, plain, tried, steering, score)

    def export(
        self,
        out: str | Path | None = None,
        format: str | None = None,
        *,
        command: Command = None,
        settings: Settings = None,
    ) -> str | None:
        """Write the gait for another program. Without `out`, return the text.

        Args:
            out: The file.
            format: `csv`, `motion`, `naoqi`, `ros` or `controller`. Without it, the file's ending decides:
                .motion, .py (NAOqi) or .yaml (ROS); and else it is CSV.
            command: For a recorded format, as in `evaluate`.
            settings: As in `evaluate`.
        """
        path = None if out is None else writable_file(out)
        if path and self.path and path.exists() and self.path.exists() and path.samefile(self.path):
            raise InputError(
                f"{out} is the gait itself, which the export would replace; choose another --out"
            )
        chosen = choose_format(format, path)
        if command is not None and not chosen.recorded:
            raise InputError("a controller takes its commands as it runs; leave out --command")
        text = chosen.write(self.prepared(None, command, settings))
        if path is None:
            return text
        write_atomically(_outside_runs(path), text)
        return None

    def save(self, path: str | Path) -> None:
        """Write a gait file, which plays on any machine."""
        write_atomically(_outside_runs(writable_file(path)), to_yaml(self.content))

    def prepared(
        self, simulator: str | None = None, command: Command = None, settings: Settings = None
    ) -> GaitFile:
        """Internal: the content, with a call's options applied. Warns of joints driven out of range."""
        speeds = None if command is None else read_command(command)
        changes = as_texts(settings) + [f"simulator={simulator}"] * (simulator is not None)
        config = change_config(self.content.config, changes)
        if config.gait != self.content.config.gait:
            raise InputError("the gait family cannot be changed: another one has other parameters")
        if config.family.obeys == "velocity" and not self.content.calibration:
            with open_simulator("mujoco", 1) as quickest:
                self.content = calibrated(quickest, self.content)
        gait = self.content.model_copy(update={"config": config})
        for warning in gait.warnings():
            warnings.warn(warning, GaitOptWarning, stacklevel=3)
        return gait if speeds is None else gait.commanded(speeds)

    def __str__(self) -> str:
        return describe_gait(self.content)

    def __repr__(self) -> str:
        config, results = self.content.config, self.content.results
        walks = f", {results.distance_m:.2f} m in {config.problem.walk_s:g} s" if results else ""
        return f"<Gait: {config.gait} for {self.content.setup.robot.name}{walks}>"

    def _repr_html_(self) -> str:
        from gait_opt.report.run_report import gait_in_a_frame

        return gait_in_a_frame(self.prepared())


def load_gait(path: str | Path, *, family: Family | None = None) -> Gait:
    """The gait in a file or a run folder, or the shipped `default`, `steer` or `steer-hardware`.

    A gait of your own `family` needs that family again, since a file never holds code.
    """
    file = expand_home(path)
    file = gait_path(file if file.exists() else EXAMPLE_GAITS.get(str(path).lower(), file))
    with knowing(family):
        return Gait(read_gait(file), file)


def writable_file(out: str | Path) -> Path:
    """The path that an `--out` names, unless that is a folder."""
    path = expand_home(out)
    if path.is_dir() or os.fspath(out).endswith(("/", os.sep)):
        raise InputError(f"{out} is a folder; name a file in it")
    return path


def _outside_runs(path: Path) -> Path:
    real = path.resolve()
    if real.name in RUN_FILES and real.exists() and real.with_name(CHECKPOINT).exists():
        raise InputError(f"{path} is part of a run, which this would damage; choose another file")
    return path
