"""Gait searches by several algorithms from several seeds, each in a run folder of its own."""

import json
import warnings
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.config.loading import change_config
from gait_opt.config.migrations import FORMATS
from gait_opt.config.schema import FORMAT, Config
from gait_opt.errors import GaitOptWarning, InputError
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.files import write_atomically
from gait_opt.search.checkpoint import Generation
from gait_opt.search.loop import run_search
from gait_opt.search.run_folder import CONFIG, RUN_FILES, RunFolder
from gait_opt.search.versions import changes_since
from gait_opt.simulators.simulator import open_simulator
from gait_opt.studies.scheduling import run_jobs
from gait_opt.studies.variants import Variant

Files = dict[str, bytes]


@dataclass(frozen=True)
class FinishedRun:
    """`winner` is None if the search found no upright, feasible gait."""

    algorithm: str
    """With its options, as in `corco:ci=0.5`."""
    seed: int
    folder: Path
    winner: GaitSpec | None
    history: list[Generation]
    stale: bool = False
    """Its figures come from other physics than today's."""

    @property
    def distance_m(self) -> float:
        """How far the winner walks in the plain world. Finding none counts as 0."""
        return self.winner.results.distance_m if self.winner and self.winner.results else 0.0

    @property
    def records_m(self) -> Floats:
        """The longest distance of a leading gait by each generation, (generations,). It never falls.

        The leader has the best score, so where that is more than distance, a new one may walk less far.
        Until there is a leader it is 0, or the first one's distance if that walks backwards.
        """
        records = np.fmax.accumulate([row.best_distance_m for row in self.history])
        return np.where(np.isnan(records), np.nanmin([0, *records]), records)


def run_comparison(
    config: Config,
    variants: Sequence[Variant],
    runs: int,
    folder: Path,
    on_progress: Callable[[int, int], None],
    *,
    workers: int | None = None,
    scheduler: str | None = None,
) -> list[FinishedRun]:
    """Finish the runs that `folder` lacks, and return them all. The seeds count up from the config's."""
    planned = {
        folder / f"{variant.slug}-seed{seed}": (variant.label, _config_of(config, variant, seed))
        for seed in range(config.seed, config.seed + runs)
        for variant in variants
    }
    finished = {path: run for path in planned if (run := _finished_run(path, *planned[path]))}

    def take(path: Path, files: Files) -> None:
        for name in RUN_FILES:
            if name in files:
                write_atomically(path / name, files[name])
        if run := _finished_run(path, *planned[path]):
            finished[path] = run
        on_progress(len(finished), len(planned))

    stale = sum(run.stale for run in finished.values())
    if 0 < stale < len(planned):
        warnings.warn(
            f"{stale} of the runs in {folder} ended before MuJoCo's motor model was corrected, so their "
            "distances do not compare with the others'. For a fair study, give --out a new folder",
            GaitOptWarning,
            stacklevel=2,
        )
    changed = {changes_since(RunFolder(path).config().versions, config.simulator) for path in finished} - {""}
    if changed and len(finished) < len(planned):
        warnings.warn(
            f"some finished runs in {folder} had {min(changed)}; the others will have today's",
            GaitOptWarning,
            stacklevel=2,
        )
    on_progress(len(finished), len(planned))
    jobs = {
        path: partial(_search_elsewhere, wanted, _read_files(path))
        if scheduler
        else partial(_search_in_place, wanted, path)
        for path, (_, wanted) in planned.items()
        if path not in finished
    }
    run_jobs(jobs, take, workers=workers, scheduler=scheduler)
    return [finished[path] for path in planned]


def config_to_go_on_with(folder: Path, request: Callable[[int], Config]) -> Config:
    """The config that `request` gives in the format in which the study in `folder` began, or else today's.

    Each format has its own defaults, and a study must keep those that it began with.
    """
    if first := next(folder.glob(f"*-seed*/{CONFIG}"), None):
        stored = RunFolder(first.parent).config()
        own = stored.search.model_dump(include={"algorithm", "options"})
        for file_format in FORMATS:
            with suppress(InputError):  # That format did not have every config.
                asked = request(file_format)
                as_stored = {"seed": stored.seed, "search": asked.search.model_copy(update=own)}
                if asked.model_copy(update=as_stored).is_same_search(stored):
                    return asked
    return request(FORMAT)


def _config_of(config: Config, variant: Variant, seed: int) -> Config:
    options = [f"search.options={json.dumps(variant.options)}"] if variant.options else []
    return change_config(config, [f"search.algorithm={variant.algorithm}", f"seed={seed}", *options])


def _finished_run(path: Path, label: str, wanted: Config) -> FinishedRun | None:
    if not (path / CONFIG).exists():
        return None
    folder = RunFolder(path)
    checkpoint = folder.checkpoint()
    for config in (folder.config(), *([checkpoint.config] if checkpoint else [])):
        found, planned = config.essentials(), wanted.essentials()
        if difference := _first_difference(found, planned):
            raise InputError(f"{path} was run with {difference}; choose another --out")
    if checkpoint is None or not checkpoint.finished:
        return None
    history = [Generation.from_line(line) for line in checkpoint.history]
    return FinishedRun(label, wanted.seed, path, checkpoint.winner, history, checkpoint.stale_scores)


def _first_difference(found: object, wanted: object, key: str = "") -> str | None:
    if key == ".robot" and found != wanted:
        return "another robot"
    if isinstance(found, dict) and isinstance(wanted, dict):
        inner = (
            _first_difference(found.get(name), wanted.get(name), f"{key}.{name}") for name in wanted | found
        )
        return next(filter(None, inner), None)
    return None if found == wanted else f"{key[1:]} {found}, not {wanted}"


def _search_in_place(config: Config, path: Path) -> Files:
    """On this machine every generation goes straight to the run folder, which leaves nothing to send."""
    with open_simulator(config.simulator, 1) as simulator:
        folder = RunFolder(path) if (path / CONFIG).exists() else RunFolder.create(path, config)
        run_search(folder, simulator)
    return {}


def _search_elsewhere(config: Config, begun: Files) -> Files:
    """On a cluster's worker, which gets the files of the run so far and sends all of them back."""
    with TemporaryDirectory(prefix="gait-opt-") as scratch:
        for name, content in begun.items():
            Path(scratch, name).write_bytes(content)
        _search_in_place(config, Path(scratch))
        return _read_files(Path(scratch))


def _read_files(path: Path) -> Files:
    return {name: (path / name).read_bytes() for name in RUN_FILES if (path / name).exists()}
