"""What a script passes and no file can hold: its own gait family, measures and optimizer."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Self

from gait_opt.errors import InputError
from gait_opt.gaits.families import FAMILIES
from gait_opt.gaits.family import Family
from gait_opt.measures.built_in import MEASURES
from gait_opt.measures.walk import OwnMeasures
from gait_opt.optimizers.own import own_name
from gait_opt.own_code import fingerprint, load

# A measure stands beside these in an evaluation, in a score or in a config.
_TAKEN = {
    *("distance_m", "fell", "fell_at_s", "hit_itself", "feasible", "broken_constraints"),
    *("simulator", "lead_in_s", "walk_s"),
    *("formulation", "f", "joint_constraints", "score", "steady_speeds", "steering", "trials"),
    *("plan", "cells", "swept"),
    *("get", "items", "keys", "values", "to_dict"),
    *("fall", "undefined", "none", "null"),
    *MEASURES,
}


@dataclass(frozen=True)
class UserCode:
    """A user's family, measures and optimizer. A config carries them, and a file holds only their names."""

    family: Family | None = None
    measures: OwnMeasures | None = None
    algorithm: type | None = None
    sources: Mapping[str, str] = field(default_factory=dict)
    """The FILE.py:NAME from which its `family` and its `algorithm` were loaded, where they were."""

    @classmethod
    def of(cls, family: Any = None, measures: OwnMeasures | None = None, algorithm: Any = None) -> Self:
        """The code among a call's arguments. FILE.py:NAME runs that file. An algorithm's name is none."""
        if isinstance(algorithm, str) and ".py" not in algorithm:
            algorithm = None
        code, sources = {"family": family, "algorithm": algorithm}, {}
        for kind, source in code.items():
            if isinstance(source, str):
                code[kind], sources[kind] = load(source)
        return cls(code["family"], measures, code["algorithm"], sources)

    def __post_init__(self) -> None:
        family, measures = self.family, self.measures
        if self.algorithm is not None:
            own_name(self.algorithm)
        if not (family is None or isinstance(family, Family)):
            raise InputError(f"family must be a gait_opt.Family, not {family!r:.60}")
        if family and FAMILIES.get(family.name, family) is not family:
            raise InputError(f"{family.name} is a built-in family; give yours another name")
        if not (
            measures is None or (isinstance(measures, Mapping) and all(map(callable, measures.values())))
        ):
            raise InputError(
                f'measures must be functions by name, as in {{"sway": sway}}, not {measures!r:.60}'
            )
        for name in measures or ():
            if not (isinstance(name, str) and re.fullmatch("[a-z][a-z0-9_]*", name)):
                raise InputError(f"a measure cannot be called {name!r:.60}; use small letters, digits and _")
            if name in _TAKEN:
                raise InputError(f"{name} is a built-in name; give your measure another")

    def over(self, other: "UserCode") -> "UserCode":
        """This code, with the family and the measures of `other` where it has none."""
        sources = {kind: one for kind, one in other.sources.items() if kind == "family" and not self.family}
        family, measures = self.family or other.family, self.measures or other.measures
        return UserCode(family, measures, self.algorithm, {**sources, **self.sources})

    def options(self, *kinds: str) -> list[str] | None:
        """The words that give a command this code, of those `kinds`. None if only a script can pass it."""
        words = []
        for kind in (kind for kind in kinds if getattr(self, kind)):
            if kind not in self.sources:
                return None
            words += [f"--{kind}", self.sources[kind]]
        return words

    @property
    def version(self) -> str:
        """What the name of a study's run gets for the family and the measures, so that edits are run anew."""
        return f"-{fingerprint([self.family, self.measures])}" if self.family or self.measures else ""

    @property
    def families(self) -> dict[str, Family]:
        """The families that a config may name."""
        return FAMILIES | {self.family.name: self.family} if self.family else FAMILIES


NO_CODE = UserCode()
