"""`gait-opt report`: the page of a run, or of any gait."""

from pathlib import Path

from gait_opt.api.gait import load_gait, writable_file
from gait_opt.api.options import Settings
from gait_opt.errors import InputError
from gait_opt.evaluation.gait_file import BEST
from gait_opt.files import write_atomically
from gait_opt.report.run_report import REPORT, gait_page, is_a_report, run_page
from gait_opt.search.run_folder import CHECKPOINT, CONFIG


def write_page(source: Path, out: str | None, settings: Settings) -> Path:
    """Write the report of a run folder, a gait file or a shipped gait's name, and return the page's path.

    Without `out`, a run's page goes into its folder, and any other page into the working directory. A gait
    that `settings` change is no longer its run's, so its page leaves the search out.
    """
    folder = source.parent if source.name == BEST and (source.parent / CONFIG).is_file() else source
    lost = source.name == BEST and not (folder / CHECKPOINT).exists()
    is_a_run = folder.is_dir() and not (settings or lost)
    usual = folder / REPORT if is_a_run else Path(f"{folder.resolve().stem}.html")
    path = usual if out is None else writable_file(out)
    if path.is_file() and not (is_a_run and out is None) and not is_a_report(path):
        raise InputError(f"{path} exists, and is no report of gait-opt's; choose another --out")
    write_atomically(
        path, run_page(folder) if is_a_run else gait_page(load_gait(source).prepared(settings=settings))
    )
    return path
