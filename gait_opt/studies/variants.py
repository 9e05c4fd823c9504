"""An algorithm with options, written on the command line as `corco:ci=0.5:archive=false`."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote

from gait_opt.errors import InputError
from gait_opt.optimizers.algorithms import check_options, option_value
from gait_opt.optimizers.own import own_name
from gait_opt.own_code import SOURCE, fingerprint, load


@dataclass(frozen=True)
class Variant:
    """An algorithm with its options. `label` is its name, and the text of those options."""

    label: str
    algorithm: str | type
    """The algorithm is the name of one of ours, or a user's class."""
    options: dict[str, Any]
    version: str = ""
    """These digits change when a user's class is edited, so that old runs never pass for its own."""

    @property
    def slug(self) -> str:
        """The label as part of a file name, which cannot hold a slash or, on Windows, a colon."""
        return quote(self.label.replace(":", "+"), safe="+=", errors="replace") + self.version


def split_list(text: str, option: str) -> list[str]:
    """The entries of a comma-separated `option`, each once, in order."""
    entries = list(dict.fromkeys(entry.strip() for entry in text.split(",") if entry.strip()))
    if not entries:
        raise InputError(f"{option} is empty: give names with commas between them")
    return entries


def read_variants(algorithms: str | Sequence[str | type]) -> list[Variant]:
    """The variants in the value of `--algorithms`, or in a list that may also hold a user's classes."""
    if isinstance(algorithms, str | type):
        algorithms = [algorithms]
    if not isinstance(algorithms, Sequence):
        raise InputError(f"algorithms must be a list of names or classes, not {algorithms!r:.60}")
    entries = [
        entry
        for one in algorithms or [""]
        for entry in (split_list(one, "--algorithms") if isinstance(one, str) else [one])
    ]
    variants = [_read_variant(entry) for entry in dict.fromkeys(entries)]
    labels = [variant.label.lower() for variant in variants]
    for twice in (one for one in variants if one.version and labels.count(one.label.lower()) > 1):
        raise InputError(f"two of the algorithms are called {twice.label}; give each class a name of its own")
    return variants


def _read_variant(entry: str | type) -> Variant:
    """The variant that one entry names."""
    algorithm, settings = entry, []
    if isinstance(entry, str):
        source = SOURCE.match(entry)
        name, *settings = entry[source.end() if source else 0 :].split(":")
        algorithm = load(source[0] + name)[0] if source else load(entry)[0] if name.endswith(".py") else name
    if isinstance(algorithm, str):
        options = _read_options(settings, str(entry))
        check_options(algorithm, options)
        return Variant(str(entry), algorithm, options)
    own_name(algorithm)
    label = ":".join([algorithm.__name__, *settings])
    return Variant(label, algorithm, _read_options(settings, label), f"-{fingerprint(algorithm)}")


def _read_options(settings: list[str], label: str) -> dict[str, Any]:
    options = dict(_read_option(setting, label) for setting in settings)
    if len(options) < len(settings):
        raise InputError(f"{label}: an option is given twice; keep one")
    if shared := options.keys() & {"name", "bounds", "population", "max_evaluations", "seed", "initial"}:
        raise InputError(f"{label}: {min(shared)} is the same for all algorithms, and not an option of one")
    return options


def _read_option(setting: str, label: str) -> tuple[str, Any]:
    key, equals, value = setting.partition("=")
    if not equals:
        raise InputError(f"{label}: write an option as NAME=VALUE, such as corco:ci=0.5, not {setting!r}")
    return key, option_value(value)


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
