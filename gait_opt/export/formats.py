"""The table of export formats: what each one holds, how it is tried, and how its files are known again."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from gait_opt.arrays import Floats
from gait_opt.errors import InputError
from gait_opt.evaluation.examination import Examination
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.export import recorded, ros2
from gait_opt.export.c.header import c_header
from gait_opt.export.controller import controller_module, play_walker
from gait_opt.export.trajectory import Trajectory, for_a_robot, for_a_simulator, play_trajectory
from gait_opt.export.trial import Tried, surest
from gait_opt.export.walker import walker_of
from gait_opt.files import HASH_COMMENT, XML_COMMENT, FileKind, expand_home
from gait_opt.robots.robot import Robot
from gait_opt.simulators.simulator import Simulator


@dataclass(frozen=True)
class Format:
    """How a gait becomes the text of a file, or the texts of a folder."""

    kind: Callable[[Robot, str], FileKind]
    """It gives the kind of the file that has this path in the folder. A lone file's path is empty."""
    write: Callable[[Tried[Any]], str | dict[str, str]]
    endings: tuple[str, ...] = ()
    """A file's name that has one of these asks for this format."""
    record: Callable[[Simulator, GaitSpec], Trajectory] | None = None
    """It records the walk that the format holds. A controller has none."""
    for_robots: bool = False
    """Whether it is for real robots, and so is tried at rated torque."""
    folder: tuple[str, ...] = ()
    """If it is a folder, these are the paths of its files."""

    def try_out(self, found: Examination, *, may_slow: bool) -> Tried[Any]:
        """Make the export of an examined gait, and play it."""
        if self.record:
            return surest(found, partial(self.record, found.simulator), play_trajectory, may_slow=may_slow)
        return surest(found, walker_of(found).at_speeds_of, play_walker, may_slow=may_slow)

    def texts(self, tried: Tried[Any]) -> dict[str, str]:
        """Each file's text by its path. One that has comments says how it was tried, and ends in a digest."""
        written, statement = self.write(tried), tried.statement()
        texts = {"": written} if isinstance(written, str) else written
        robot = tried.export.spec.setup.robot
        return {path: _signed(text, statement, self.kind(robot, path)) for path, text in texts.items()}


def _signed(text: str, statement: str, kind: FileKind) -> str:
    if not (text and kind.comment):
        return text
    start = text.index("\n") + 1 if text.startswith(("#!", "<?xml")) else 0  # Such a line must stay first.
    comments = "".join(kind.comment.format(line) + "\n" for line in statement.splitlines())
    text = text[:start] + comments + text[start:]
    return text + kind.seal(text)


def _commented(name: str, comment: str = HASH_COMMENT) -> Callable[[Robot, str], FileKind]:
    return lambda _robot, path: FileKind(f"{name} export", XML_COMMENT if path.endswith(".xml") else comment)


def _rows(tried: Tried[Trajectory]) -> tuple[Robot, Floats, float]:
    setup = tried.export.spec.setup
    return setup.robot, tried.export.rows, setup.period_s


FORMATS = {
    "csv": Format(
        lambda robot, _path: recorded.csv_kind(robot),
        lambda tried: recorded.csv_table(*_rows(tried)),
        (".csv",),
        for_a_simulator,
    ),
    "motion": Format(
        lambda _robot, _path: recorded.MOTION,
        lambda tried: recorded.webots_motion(*_rows(tried)),
        (".motion",),
        for_a_simulator,
    ),
    "naoqi": Format(
        _commented("naoqi"),
        lambda tried: recorded.naoqi_script(*_rows(tried), falls=bool(tried.fault)),
        (".py",),
        recorded.for_naoqi,
        for_robots=True,
    ),
    "ros": Format(
        _commented("ros"),
        lambda tried: recorded.ros_trajectory(*_rows(tried)),
        (".yaml", ".yml"),
        for_a_robot,
        for_robots=True,
    ),
    "controller": Format(_commented("controller"), lambda tried: controller_module(tried.export)),
    "c": Format(_commented("c", "/* {} */"), lambda tried: c_header(tried.export), (".h",), for_robots=True),
    "ros2": Format(
        _commented("ros2"), lambda tried: ros2.ros2_package(tried.export), for_robots=True, folder=ros2.PATHS
    ),
}


def choose_format(name: str | None, out: str | Path | None, gait: GaitSpec, *, commanded: bool) -> Format:
    """The named format, or else the one that `out` ends in, or else a controller or a CSV."""
    if name is None:
        ending = "" if out is None else expand_home(out).suffix.lower()
        if ending == ".py" and isinstance(gait.config.robot, Robot):  # Only a built-in NAO has NAOqi.
            return FORMATS["controller"]
        usual = FORMATS["controller" if gait.config.family.senses and not commanded else "csv"]
        return next((format for format in FORMATS.values() if ending in format.endings), usual)
    if name not in FORMATS:
        raise InputError(f"unknown format {name!r}; choose from {', '.join(FORMATS)}")
    return FORMATS[name]
