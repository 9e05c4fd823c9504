"""An algorithm with options, written on the command line as `corco:ci=0.5:archive=false`."""

import json
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from gait_opt.errors import InputError
from gait_opt.optimizers.algorithms import create_optimizer


@dataclass(frozen=True)
class Variant:
    """An algorithm with its options. `label` is the text that they were read from."""

    label: str
    algorithm: str
    options: dict[str, Any]

    @property
    def slug(self) -> str:
        """The label as part of a file name, which on Windows cannot hold a colon."""
        return self.label.replace(":", "+")


def split_list(text: str, option: str) -> list[str]:
    """The entries of a comma-separated `option`, each once, in order."""
    entries = list(dict.fromkeys(entry.strip() for entry in text.split(",") if entry.strip()))
    if not entries:
        raise InputError(f"{option} is empty: give names with commas between them")
    return entries


def read_variants(text: str) -> list[Variant]:
    """The variants in the value of `--algorithms`. Each is tried now, so that none fails hours later."""
    variants = []
    for label in split_list(text, "--algorithms"):
        algorithm, *settings = label.split(":")
        options = dict(_read_option(setting, label) for setting in settings)
        if len(options) < len(settings):
            raise InputError(f"{label}: an option is given twice; keep one")
        if shared := options.keys() & {"name", "bounds", "population", "max_evaluations", "seed", "initial"}:
            raise InputError(
                f"{label}: {min(shared)} is the same for all algorithms, and not an option of one"
            )
        create_optimizer(algorithm, [(0, 1)] * 2, population=10, max_evaluations=100, seed=0, **options)
        variants.append(Variant(label, algorithm, options))
    return variants


def _read_option(setting: str, label: str) -> tuple[str, Any]:
    key, equals, value = setting.partition("=")
    if not equals:
        raise InputError(f"{label}: write an option as NAME=VALUE, such as corco:ci=0.5, not {setting!r}")
    for read in (json.loads, float):
        with suppress(ValueError):
            return key, read(value.lower())
    return key, value


_BASE = "corco-released"
ABLATION_SETTING = ("cec2010", 30, _BASE)
"""The suite, dimension and first algorithm to which the printed tallies apply."""

# For each variant: on how many of the 18 functions the paper finds CORCO better, and on how many worse.
_TABLES = {
    "X": {
        "ci=0": (10, 0),
        "ci=0.25": (10, 0),
        "ci=0.5": (8, 0),
        "ci=0.75": (7, 0),
        "ci=1": (11, 0),
        "ci=pearson": (7, 0),
    },
    "S-1": {f"variant=cycle{k}": (better, 0) for k, better in enumerate((12, 14, 13, 12, 14), start=1)},
    "S-2": {"archive=false": (7, 0)},
    "S-3": {"variant=bar": (15, 0), "variant=ada": (10, 0)},
    "S-4": {
        "learning=0.0334": (5, 0),
        "learning=0.04": (6, 0),
        "learning=0.1": (1, 0),
        "learning=0.2": (7, 0),
    },
    "S-5": {"alpha=5": (4, 1), "alpha=15": (1, 0), "alpha=35": (3, 0), "alpha=45": (6, 0)},
    "S-6": {"mu=0.0001": (4, 0), "mu=0.001": (4, 0), "mu=0.1": (4, 0), "mu=1": (5, 0)},
    "S-7": {"ps=0.1": (6, 0), "ps=0.3": (4, 0), "ps=0.7": (2, 0), "ps=0.9": (8, 1)},
}


def ablations(tables: list[str]) -> str:
    """The value of `--algorithms` that repeats `tables`, which are in upper case. "ALL" is every one."""
    if tables == ["ALL"]:
        tables = list(_TABLES)
    for unknown in sorted(set(tables) - _TABLES.keys()):
        raise InputError(f"unknown table {unknown!r}; choose from {', '.join(_TABLES)}, or all")
    return ",".join([_BASE, *(f"{_BASE}:{option}" for table in tables for option in _TABLES[table])])


def printed_tally(label: str) -> str:
    """Give the paper's counts of better and worse against the variant `label`, if it has any."""
    tallies = {f"{_BASE}:{option}": tally for table in _TABLES.values() for option, tally in table.items()}
    return ", ".join(map(str, tallies.get(label, ())))
