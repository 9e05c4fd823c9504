"""An algorithm with options, written on the command line as `corco:ci=0.5:archive=false`."""

import json
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from gait_opt.errors import InputError
from gait_opt.optimizers.algorithms import create_optimizer


@dataclass(frozen=True)
class Variant:
    """`label` is the text that it was read from."""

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
