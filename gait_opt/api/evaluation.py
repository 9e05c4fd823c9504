"""The figures that `Gait.evaluate` returns, as attributes, as plain data, as a table and as files."""

import warnings
from collections.abc import Iterator, Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from gait_opt.errors import GaitOptError, GaitOptWarning, InputError
from gait_opt.evaluation.examination import Examination
from gait_opt.evaluation.results import TrialResults
from gait_opt.files import columns_csv, require_replaceable, table_kind, writable_file, write_own
from gait_opt.gaits.episode import LEAD_IN_S
from gait_opt.measures.built_in import Walks
from gait_opt.measures.walk import Walk
from gait_opt.report.summaries import brief_cells, describe_evaluation, plan_figures, trials_csv
from gait_opt.simulators.recording import Recording

_RECORD = table_kind(
    "record of a walk", r"time_s,torso_x_m,(?s:.*)(_torque_nm\"?|ground_force_z_n)", r"\d+\.\d+"
)
_TRIALS = table_kind("table of trials", r"trial,distance_m,.*,sensor_delay_s(,push_\d+_\w+)*", r"\d+")


class Figures(Mapping[str, Any]):
    """Named figures, read as `figures.fell` or as `figures["fell"]`."""

    def __init__(self, figures: dict[str, Any]) -> None:
        self._figures = figures

    def to_dict(self) -> dict[str, Any]:
        """Plain data, which JSON can hold."""
        return dict(self._figures)

    def __getitem__(self, name: str) -> Any:
        value = self._figures[name]
        return Figures(value) if isinstance(value, dict) else value

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name not in self._figures:
            known = ", ".join(vars(self).get("_figures", ()))
            raise AttributeError(f"there is no figure {name!r}; there are {known}")
        return self[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._figures)

    def __len__(self) -> int:
        return len(self._figures)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._figures]

    def __repr__(self) -> str:
        return repr(self._figures)


class Evaluation(Figures):
    """The fields of `gait-opt evaluate --json`. Printed, it is that command's table."""

    def __init__(self, found: Examination) -> None:
        gait, plain, trials, steering = found.gait, found.plain, found.trials, found.steering
        figures: dict[str, Any] = {
            "distance_m": plain.distance_m,
            "fell": plain.fell,
            "fell_at_s": plain.fell_at_s,
            "hit_itself": plain.hit,
            "feasible": not plain.broken,
            "broken_constraints": plain.broken,
            "simulator": found.played_in,
            "lead_in_s": LEAD_IN_S,
            "walk_s": gait.config.problem.walk_s,
            **{name: plain.measures.get(name) for name in gait.setup.task.measures},
            "formulation": gait.formulation,
            "f": plain.f,
            "joint_constraints": plain.joint_constraints,
            "score": asdict(found.score),
        }
        if steering:
            figures |= {"steady_speeds": plain.steady_speeds, "steering": steering.model_dump(mode="json")}
        if gait.tour:
            figures["plan"] = plan_figures(found)
        if trials:
            figures["trials"] = _summary(trials)
        super().__init__(figures)
        self._text = describe_evaluation(found)
        self.cells = brief_cells(found)
        """Internal: its column of a table of several gaits."""

    def __str__(self) -> str:
        return self._text

    def _repr_pretty_(self, printer: Any, _cycle: bool) -> None:
        printer.text(self._text)


def checked_files(
    trials: int, trials_out: str | Path | None, record: str | Path | None
) -> tuple[Path | None, Path | None]:
    """The paths for the table of trials and for the walk's signals, unless something would be lost there."""
    if trials_out is not None and not trials:
        raise InputError("--trials-out writes a row for each trial; say how many, as in --trials 20")
    table = None if trials_out is None else require_replaceable(writable_file(trials_out), _TRIALS)
    signals = None if record is None else require_replaceable(writable_file(record), _RECORD)
    if table and signals and table.resolve() == signals.resolve():
        raise InputError("--record and --trials-out need a file each")
    return table, signals


def evaluated(found: Examination, table: Path | None, signals: Path | None) -> Evaluation:
    """Measure all that an evaluation has, and write the `table` of trials and the `signals`, if asked."""
    if lacking := found.gait.setup.lacking_measures:
        note = f"the score and the limits leave out {', '.join(lacking)}, which only a script can measure"
        warnings.warn(note, GaitOptWarning, stacklevel=3)
    evaluation = Evaluation(found)
    if table:
        write_own(table, trials_csv(*found.played), _TRIALS)
    if signals:
        write_own(signals, columns_csv(walk_of(found.plain.recording).columns()), _RECORD)
    if found.plain.recording.blew_up[0]:
        warnings.warn("the simulation blew up, which counts as a fall", GaitOptWarning, stacklevel=3)
    return evaluation


def walk_of(recording: Recording) -> Walk:
    """The signals of a recording's first episode, up to its fall if there is one."""
    end = int(recording.ends[0])
    if end < recording.walk_start:
        raise GaitOptError("the robot falls in the lead-in, so there is no walk to record")
    if recording.fell[0]:
        warnings.warn("the robot falls, and the record ends there", GaitOptWarning, stacklevel=3)
    return Walk(Walks(recording, end), 0)


def _summary(trials: TrialResults) -> dict[str, Any]:
    return {
        "count": len(trials.fell),
        "upright": len(trials.upright_distances_m),
        "blow_ups": trials.blow_ups,
        "hit_itself": trials.hits,
        "upright_share": trials.upright_share,
        "distance_m": _spread(trials.upright_distances_m),
        "drift_m": _spread(trials.upright_drifts_m),
    }


def _spread(values: list[float]) -> dict[str, float | None]:
    spread = np.percentile(values, (0, 5, 50, 95, 100)).round(3).tolist() if values else [None] * 5
    return dict(zip(("min", "p5", "median", "p95", "max"), spread, strict=True))
