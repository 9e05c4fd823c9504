"""`Gait`: what a search returns, and what can be done with it."""

import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gait_opt.api.changes import with_changes, with_parameters
from gait_opt.api.evaluation import Evaluation, checked_files, evaluated, walk_of
from gait_opt.api.options import worker_count
from gait_opt.api.progress import Counting
from gait_opt.api.starting import start_gait
from gait_opt.api.watching import Size, film
from gait_opt.config.defaults import shipped_names
from gait_opt.config.loading import change_config, load_config, to_yaml
from gait_opt.config.settings import Settings, given, parse_settings
from gait_opt.config.user_code import UserCode
from gait_opt.errors import GaitOptWarning, InputError
from gait_opt.evaluation.examination import (
    Examination,
    examine,
    judged,
    play_gait,
    substitute_for,
    with_figures,
)
from gait_opt.evaluation.gait import Command, GaitSpec, read_command
from gait_opt.evaluation.gait_file import BEST, gait_path, read_gait
from gait_opt.files import (
    HASH_COMMENT,
    FileKind,
    expand_home,
    writable_file,
    write_own,
)
from gait_opt.gaits.episode import is_a_plan
from gait_opt.gaits.family import Family
from gait_opt.measures.walk import Walk
from gait_opt.optimizers.optimizer import whole_number
from gait_opt.progress import Progress
from gait_opt.report.summaries import describe_gait
from gait_opt.search.run_folder import CHECKPOINT, CONFIG
from gait_opt.shipped import EXAMPLE_GAITS
from gait_opt.simulators.simulator import SIMULATORS, open_simulator

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from gait_opt.report.page import Report
    from gait_opt.studies.sweep import Sweep

_MOST_PUSH_TRIALS = 40  # at each strength of push

_GAIT_FILE = FileKind("gait file", HASH_COMMENT)


class Gait:
    """A gait, from `optimize`, `resume` or `load_gait`. A notebook shows its figures and its walk.

    These keywords mean the same in every method that has them:

    - `simulator` is `mujoco`, `model`, `ode`, `webots` or `mock`. Without it, it is the gait's own.
    - `command` is forward and left in m/s, and the turn in rad/s. Without it, the gait walks at full speed. A
      plan has the seconds and the command of each part, as in `[(2, (0.3, 0, 0)), (3, (0, 0, 0.5))]`.
    - `settings` are parameters or config keys to change for once, as in `{"k2": 0.5}`.
    - `workers` is the most cores to use. Without it, all may be used.
    - `progress` shows progress on standard error.
    """

    def __init__(
        self,
        content: GaitSpec,
        path: Path | None = None,
        name: str | None = None,
        model: str | Path | None = None,
    ) -> None:
        if not isinstance(content, GaitSpec):
            raise InputError(
                "a Gait comes from optimize, resume or load_gait. For other parameters, use replace, "
                'as in gait_opt.load_gait("default").replace(k2=0.5)'
            )
        self.content = content
        """Internal: the gait as data."""
        self.path = path
        """The file that it came from, if any."""
        self._name = name  # of a shipped gait
        self._model = model  # that it was loaded for, in place of its own robot

    @property
    def parameters(self) -> dict[str, float]:
        """A copy of the parameters, by name, in the order in which `gait_problem` takes them.

        Changing the copy does not change the gait. For a gait with other values, use `replace`.
        """
        return dict(self.content.parameters)

    def __setattr__(self, name: str, value: object) -> None:
        if name == "parameters" or ("content" in vars(self) and name in self.content.parameters):
            raise AttributeError("a gait cannot be changed; gait.replace(NAME=VALUE) returns a changed one")
        super().__setattr__(name, value)

    def replace(self, **parameters: float) -> "Gait":
        """A new gait with these parameters changed, as in `gait.replace(k2=0.5)`. This gait stays as it is.

        A value may lie outside the search's bounds. The new gait has none of the figures of this one's run.
        """
        return Gait(with_parameters(self.content, parse_settings(parameters).data, "replace"))

    def plot(self, *, command: Command = None, settings: Settings = None) -> "Figure":
        """A Matplotlib figure of the CPG's four signals, and of each joint's target and angle.

        It shows two strides of the walk in the plain world. Save it with its `savefig`, or show it with
        `matplotlib.pyplot.show`.
        """
        gait = self.prepared(None, command, settings)
        from gait_opt.report.gait_plots import signals_and_joints

        with open_simulator(substitute_for(gait.config.simulator), 1) as simulator:
            return signals_and_joints(gait, play_gait(simulator, gait))

    def record(
        self,
        *,
        simulator: str | None = None,
        command: Command = None,
        workers: int | None = None,
        settings: Settings = None,
    ) -> Walk:
        """Every signal of the walk that `evaluate` measures, in the plain world, with no lead-in or stop."""
        one_core = min(worker_count(workers, "mujoco"), 1)
        with self._examined(self.changed(settings, simulator), command, one_core) as found:
            return walk_of(play_gait(found.simulator, found.gait))

    def evaluate(
        self,
        *,
        simulator: str | None = None,
        trials: int = 0,
        command: Command = None,
        workers: int | None = None,
        settings: Settings = None,
        trials_out: str | Path | None = None,
        record: str | Path | None = None,
        progress: bool = False,
    ) -> Evaluation:
        """Measure the walk. The result has the fields of `gait-opt evaluate --json`, such as `distance_m`.

        Args:
            trials: Also try it in this many fresh worlds.
            trials_out: A CSV file to write, with a row for each trial.
            record: A CSV file to write, with every signal of the walk and a row for each control step.
        """
        trials = whole_number("trials", trials, 0, 100_000)
        table, signals = checked_files(trials, trials_out, record)
        doing = "Evaluating" + (f", with {trials:,} trials" if trials else "")
        gait = self.changed(settings, simulator)
        cores = worker_count(workers, gait.config.simulator)
        # A worker takes longer to start than MuJoCo does for the few walks of a calibrated gait.
        is_quick = gait.calibration and SIMULATORS[gait.config.simulator].is_mujoco
        is_brief = not trials and (is_quick or not gait.config.family.steers)
        with self._examined(
            gait, command, 1 if is_brief else cores, trials, doing if progress else ""
        ) as found:
            return evaluated(found, table, signals)

    def sweep(
        self,
        /,
        *names: str,
        simulator: str | None = None,
        command: Command = None,
        workers: int | None = None,
        settings: Settings = None,
        progress: bool = False,
        **values: Any,
    ) -> "Sweep":
        """Measure the gait with a parameter varied, as in `gait.sweep(k2=[0.6, 0.7, 0.8])`, as one batch.

        Two parameters give a map of all their pairs. With none, each is varied in turn. There may be up to
        10,000 points. A gait that steers keeps its normalized command, where `evaluate` finds a new one.

        Args:
            names: A parameter, for 21 values across its bounds, or `"NAME=LOW:HIGH:COUNT"`. A config key
                such as `physics.friction` may also be a name.
            values: The values to try, by name.
        """
        from gait_opt.studies.sweep import play_grid, read_grid

        grid = read_grid(gait := self.changed(settings, simulator), names, values)
        grid.by_config()  # which refuses a wrong value of a key before anything is played
        with (
            self._examined(gait, command, workers) as found,
            closing(Progress(progress)) as shown,
        ):
            return play_grid(found.simulator, replace(grid, gait=found.gait), shown.count("gaits measured"))

    def figures(self, *, settings: Settings = None) -> dict[str, "Figure"]:
        """Every plot of its report by name, as a Matplotlib figure. They need no display."""
        return {name: one.figure() for name, one in self._report(settings).plots.items()}

    def report(
        self, out: str | Path | None = None, *, figures: str | Path | None = None, settings: Settings = None
    ) -> list[Path]:
        """Write its report, which for the gait of a run also shows the search. Returns the files' paths.

        Args:
            out: The page. Without it or `figures`: its run's report.html, or else `NAME.html`.
            figures: A folder, which gets each plot as SVG and PDF, and its numbers as CSV.
            settings: With any, the search is left out.
        """
        from gait_opt.report.page import REPORT, save_report

        run, source = self.run_folder(), Path(self.source or "gait").resolve()
        named = source.parent if source.name == BEST and (source.parent / CONFIG).is_file() else source
        usual = run / REPORT if run and not settings else Path(f"{named.stem}.html")
        return save_report(lambda: self._report(settings), out, figures, usual)

    def video(
        self,
        out: str | Path,
        *,
        simulator: str | None = None,
        command: Command = None,
        size: Size = None,
        settings: Settings = None,
        progress: bool = False,
    ) -> str:
        """Film the walk, with no display. Returns a sentence on how it ended.

        Args:
            out: An .mp4 or a .gif, or a .png for six frames of its last stride in a row.
            simulator: In place of Webots, ODE or else MuJoCo plays the walk.
            size: The width and the height in pixels, as `(1280, 720)` or `"1280x720"`.
        """
        return film({"": self.prepared(simulator, None, settings)}, command, out, size, progress)

    def export(
        self,
        out: str | Path | None = None,
        format: str | None = None,
        *,
        command: Command = None,
        settings: Settings = None,
        force: bool = False,
        progress: bool = False,
    ) -> str | None:
        """Try the gait as it would be exported, and write it. Without `out`, return the text.

        A gait that steers is slowed until it is sure. One that still falls raises `GaitOptError`.

        Args:
            out: The file, or for `ros2` the folder. It may replace an unedited export of the same format.
            format: `csv`, `motion`, `naoqi` or `ros` for a recorded walk; `controller` (Python), `c` or
                `ros2` for the law itself. Without it, the file's ending decides: .csv, .motion, .yaml (ROS),
                .h (C), or .py (NAOqi for a NAO, and else a controller). With no such ending, a gait with
                feedback gives a controller, and any other a CSV.
            command: Only a recorded format takes one, and none takes a plan.
            force: Write it even if it falls.
        """
        from gait_opt.api.export import Origin, as_it_leaves, checked_target, write_export
        from gait_opt.export.formats import choose_format

        gait = self.changed(settings)
        chosen = choose_format(format, out, gait, commanded=command is not None)
        if command is not None and not chosen.record:
            raise InputError("a controller takes its commands as it runs; leave out --command")
        if is_a_plan(read_command(command)):
            raise InputError("a recording holds a walk under one command. For a plan, export a controller")
        path = checked_target(out, chosen, gait)
        origin = Origin(gait, self.path, self._name, self._model, parse_settings(settings).data)
        doing = "Trying the export" if progress else ""
        with self._examined(as_it_leaves(gait, chosen), command, 1, 0, doing) as found:
            return write_export(found, chosen, path, origin, may_slow=command is None, force=force)

    def save(self, path: str | Path) -> None:
        """Write a gait file, which plays on any machine. It may replace an unedited one that `save` wrote."""
        write_own(writable_file(path), to_yaml(self.content), _GAIT_FILE)

    @property
    def source(self) -> str | None:
        """Internal: what a command calls this gait, if one can."""
        return None if self._model or not (self._name or self.path) else str(self._name or self.path)

    def run_folder(self) -> Path | None:
        """Internal: the folder of the run whose best gait this still is, if that has its search."""
        if not (self.source and self.path and self.path.name == BEST):
            return None
        if not all(self.path.with_name(name).exists() for name in (BEST, CONFIG, CHECKPOINT)):
            return None
        stored = read_gait(self.path, self.content.config.code)
        return self.path.parent if stored.parameters == self.content.parameters else None

    def _report(self, settings: Settings) -> "Report":
        gait = self.changed(settings)  # A wrong one is refused before Matplotlib is loaded.
        from gait_opt.report.run_report import gait_report, run_report

        if not settings and (run := self.run_folder()):
            return run_report(run, self.content.config.code)
        # A command for its source would not be one for the changed gait.
        return gait_report(gait, None if settings else self.source)

    def changed(self, settings: Settings, simulator: str | None = None) -> GaitSpec:
        """Internal: the content with a call's settings, and without any figure that they make untrue."""
        gait, changes = self.content, parse_settings(settings, given({"simulator": simulator}))
        if self._name and "robot" in changes.data:  # As for --robot, a name then stands for start values.
            gait = load_gait(self._name, robot=changes.data.pop("robot")).content
        return with_changes(gait, changes)

    def prepared(
        self, simulator: str | None = None, command: Command = None, settings: Settings = None
    ) -> GaitSpec:
        """Internal: the gait for a window or a world, where it walks but none of its figures is shown.

        If it steers, its commands mean what they do in its own simulator, or in MuJoCo in place of Webots.
        """
        speeds, gait = read_command(command), self.changed(settings)
        config = change_config(gait.config, given({"simulator": simulator}))
        if config.family.steers and not gait.calibration:
            if SIMULATORS[gait.config.simulator].is_supervised:
                gait = gait.with_config(change_config(config, {"simulator": "mujoco"}))
            with open_simulator(gait.config.simulator, 1) as opened:
                gait = self._remembering(examine(opened, gait).gait)
        gait = gait.model_copy(update={"config": config})
        return _warned_of(gait.commanded(speeds))

    @contextmanager
    def _examined(
        self, gait: GaitSpec, command: Command, workers: int | None, trials: int = 0, doing: str = ""
    ) -> Iterator[Examination]:
        """Examine `gait` in its own simulator. Progress is shown only if it is told what it is `doing`."""
        speeds, name = read_command(command), gait.config.simulator
        with (
            open_simulator(name, worker_count(workers, name)) as opened,
            closing(Counting(opened, Progress(bool(doing), doing), doing)) as counting,
        ):
            gait = _warned_of(self._remembering(examine(counting, gait).gait))
            yield examine(counting, gait, trials, min(trials, _MOST_PUSH_TRIALS), command=speeds)

    def _remembering(self, calibrated: GaitSpec) -> GaitSpec:
        """Keep a calibration that was measured of this very gait, so that the next call need not."""
        own = self.content
        if not own.calibration and (calibrated.parameters, calibrated.config) == (own.parameters, own.config):
            self.content = calibrated
        return calibrated

    def __str__(self) -> str:
        return describe_gait(with_figures(self.content))

    def __repr__(self) -> str:
        config, results = self.content.config, self.content.figures
        walks = f", {results.distance_m:.2f} m in {config.problem.walk_s:g} s" if results else ""
        return f"<Gait: {config.gait} for {self.content.setup.robot.name}{walks}>"

    def _repr_html_(self) -> str:
        from gait_opt.report.run_report import gait_in_a_frame

        return gait_in_a_frame(self.content)


def load_gait(
    path: str | Path, *, family: Family | str | None = None, robot: str | Path | None = None
) -> Gait:
    """The gait in a file or a run folder, or the shipped `default`, `steer`, `steer-hardware` or `humanoid`.

    Args:
        path: The file, the folder or the name.
        family: A gait of your own family needs that family again, or its `FILE.py:NAME`, since a gait's
            file never holds code.
        robot: A URDF, an MJCF or a robot's YAML, on which to play the gait. The name of a config that
            has start values, such as `humanoid`, then gives those values for that robot.
    """
    return read_named(path, UserCode.of(family), robot)


def read_named(path: str | Path, code: UserCode, robot: str | Path | None = None) -> Gait:
    """Internal: `load_gait`, with the user's `code` loaded already."""
    file, name, on_robot = expand_home(path), str(path).lower(), given({"robot": robot})
    is_a_name = not file.exists() and name in shipped_names()
    if (
        is_a_name
        and (on_robot or name not in EXAMPLE_GAITS)
        and (start := start_gait(load_config(name, on_robot)))
    ):
        return Gait(judged(start), None, name, robot)
    file = gait_path(EXAMPLE_GAITS.get(name, file) if is_a_name else file)
    gait = read_gait(file, code)
    if on_robot:
        gait = judged(gait.with_config(change_config(gait.config, on_robot)))
    return Gait(gait, file, name if is_a_name else None, robot)


def _warned_of(gait: GaitSpec) -> GaitSpec:
    for warning in gait.warnings():
        warnings.warn(warning, GaitOptWarning, stacklevel=4)
    return gait
