"""What a script passes and no file can hold: a gait family of its own, and measures of its own."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from gait_opt.errors import InputError
from gait_opt.gaits.families import FAMILIES
from gait_opt.gaits.family import Family
from gait_opt.measures.built_in import MEASURES
from gait_opt.measures.walk import OwnMeasures

# A measure stands beside these in an evaluation, in a score or in a config.
_TAKEN = {
    *(
        "distance_m",
        "fell",
        "fell_at_s",
        "feasible",
        "broken_constraints",
        "simulator",
        "lead_in_s",
        "walk_s",
    ),
    *("formulation", "f", "joint_constraints", "score", "steady_speeds", "steering", "trials"),
    *("get", "items", "keys", "values", "to_dict"),
    *("fall", "undefined", "none", "null"),
    *MEASURES,
}


@dataclass(frozen=True)
class UserCode:
    """A config may name these. It keeps them with it, and a file holds only their names."""

    family: Family | None = None
    measures: OwnMeasures | None = None

    def __post_init__(self) -> None:
        family, measures = self.family, self.measures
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

    @property
    def families(self) -> dict[str, Family]:
        """The families that a config may name."""
        return FAMILIES | {self.family.name: self.family} if self.family else FAMILIES


NO_CODE = UserCode()
