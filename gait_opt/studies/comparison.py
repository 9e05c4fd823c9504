"""Gait searches by several algorithms from several seeds, each in a run folder of its own."""

import warnings
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.config.loading import change_config
from gait_opt.config.schema import Config
from gait_opt.config.versions import changes_since
from gait_opt.errors import GaitOptWarning, InputError
from gait_opt.evaluation.examination import with_figures
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.files import write_atomically
from gait_opt.optimizers.own import own_name
from gait_opt.search.checkpoint import Generation
from gait_opt.search.loop import run_search
from gait_opt.search.run_folder import CONFIG, HISTORY, RUN_FILES, RunFolder
from gait_opt.simulators.simulator import open_simulator
from gait_opt.studies.scheduling import run_jobs
from gait_opt.studies.variants import Variant

XII_ALGORITHMS, XII_RUNS = ("corco-released", "frofi", "defr"), 25
# The paper's learning stage, a twentieth of the run, ends at generation 10. It gives no population.
XII_SETTINGS = {"search.generations": 200, "search.population": 20}

Files = dict[str, bytes]


@dataclass(frozen=True)
class FinishedRun:
    """One run of a comparison. `winner` is None if the search found no upright, feasible gait."""

    algorithm: str
    """The algorithm's name with its options, as in `corco:ci=0.5`."""
    seed: int
    folder: Path
    winner: GaitSpec | None
    history: list[Generation]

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
    version = config.code.version
    planned = {
        folder / f"{variant.slug}{version}-seed{seed}": (variant.label, _config_of(config, variant, seed))
        for seed in range(config.seed, config.seed + runs)
        for variant in variants
    }
    finished = {path: run for path in planned if (run := _finished_run(path, *planned[path]))}

    def take(path: Path, files: Files) -> None:
        for name, content in files.items():
            write_atomically(path / name, content)
        if run := _finished_run(path, *planned[path]):
            finished[path] = run
        on_progress(len(finished), len(planned))

    changed = {
        changes_since(RunFolder(path, config.code).config().versions, config.simulator) for path in finished
    } - {""}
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


def under_way(folder: Path, generations: int, since: float) -> str:
    """Words for how far the runs on this machine have come that were written to `since` that time."""
    parts = []
    with suppress(OSError):  # Their workers are writing.
        for history in sorted(folder.glob(f"*-seed*/{HISTORY}")):
            done = history.read_bytes().count(b"\n") - 1 if history.stat().st_mtime >= since else generations
            if done < generations:
                parts.append(f"; {history.parent.name} at generation {done}/{generations}")
    return "".join(parts)


def _config_of(config: Config, variant: Variant, seed: int) -> Config:
    if isinstance(kind := variant.algorithm, str):
        name, code = kind, config.code
    else:
        name, code = own_name(kind), replace(config.code, algorithm=kind)
    return change_config(
        config, {"seed": seed, "search.algorithm": name, "search.options": variant.options}, code
    )


def _finished_run(path: Path, label: str, wanted: Config) -> FinishedRun | None:
    if not (path / CONFIG).exists():
        return None
    folder = RunFolder(path, wanted.code)
    checkpoint = folder.checkpoint()
    for config in (folder.config(), *([checkpoint.config] if checkpoint else [])):
        difference = config.difference(wanted)
        if (generations := config.search.generations) != wanted.search.generations:
            difference = f"search.generations {generations}, not {wanted.search.generations}"
        if difference:
            raise InputError(f"{path} was run with {difference}; choose another --out")
    if checkpoint is None or not checkpoint.finished:
        return None
    history = [Generation.from_line(line) for line in checkpoint.history]
    return FinishedRun(
        label, wanted.seed, path, checkpoint.winner and with_figures(checkpoint.winner), history
    )


def _search_in_place(config: Config, path: Path) -> Files:
    """Search on this machine. Every generation goes straight to the run folder, so no files are returned."""
    with open_simulator(config.simulator, 1) as simulator:
        folder = RunFolder(path, config.code) if (path / CONFIG).exists() else RunFolder.create(path, config)
        run_search(folder, simulator)
    return {}


def _search_elsewhere(config: Config, begun: Files) -> Files:
    """Search on a cluster's worker, which gets the files of the run so far and returns all of them."""
    with TemporaryDirectory(prefix="gait-opt-") as scratch:
        for name, content in begun.items():
            Path(scratch, name).write_bytes(content)
        _search_in_place(config, Path(scratch))
        return _read_files(Path(scratch))


def _read_files(path: Path) -> Files:
    """A run's files in the order to write them. The copies that it kept of edited ones come first."""
    files = [*path.glob("*-kept-*"), *(path / name for name in RUN_FILES)]
    return {file.name: file.read_bytes() for file in files if file.is_file()}
