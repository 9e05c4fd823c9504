"""The figures that a gait file keeps of its gait: its speeds, its trials, and its search's stages."""

from itertools import pairwise
from typing import Annotated, Self

import numpy as np
from pydantic import AfterValidator, Field, model_validator

from gait_opt.arrays import Vector
from gait_opt.config.schema import Section
from gait_opt.gaits.calibration import Curve


def _rising(curve: list[tuple[float, float]]) -> list[tuple[float, float]]:
    rises = all(a[0] < b[0] and a[1] < b[1] for a, b in pairwise(curve))
    if not (curve and rises and curve[0][0] <= 0 <= curve[-1][0] and np.abs(curve)[:, 1].max() <= 1):
        raise ValueError(
            "the speeds must rise through 0, and their commands within -1 and 1; restore them, or delete "
            "'calibration' to have them measured again"
        )
    return curve


class Calibration(Section):
    """Pairs of a steady speed in the plain world, and the normalized command that gives it."""

    forward_m_s: Annotated[list[tuple[float, float]], AfterValidator(_rising)]
    left_m_s: Annotated[list[tuple[float, float]], AfterValidator(_rising)]
    turn_rad_s: Annotated[list[tuple[float, float]], AfterValidator(_rising)]
    sure: bool = True
    """Whether it stayed upright in trials at its top speed ahead. If not, it did at no lower speed either."""

    @property
    def curves(self) -> list[Curve]:
        return [self.forward_m_s, self.left_m_s, self.turn_rad_s]

    def up_to(self, command: float) -> Self:
        """The calibration with the top speed ahead that this normalized `command` gives, if that is lower."""
        speeds, commands = np.transpose(self.forward_m_s)
        speed = round(float(np.interp(command, commands, speeds)), 4)
        if not 0 < speed < speeds[-1]:
            return self
        slower = [pair for pair in self.forward_m_s if pair[0] < speed]
        return self.model_copy(update={"forward_m_s": [*slower, (speed, command)]})

    def top_speeds(self) -> dict[str, float]:
        """The top speed in each direction, by the names of a config's `steering` keys."""
        return {
            "forward_m_s": self.forward_m_s[-1][0],
            "backward_m_s": -self.forward_m_s[0][0],
            "sideways_m_s": self.left_m_s[-1][0],
            "turn_rad_s": self.turn_rad_s[-1][0],
        }


ARMS_OUT = "If an arm hits a leg, move it outwards with `hold` in the robot's YAML, and pass that to --robot"
"""What to do about a robot that hits itself."""


class TrialResults(Section):
    """How a gait did in trials that differ from the plain world: one entry a trial."""

    distances_m: list[float]
    sideways_m: list[float]
    fell: list[bool]
    blow_ups: int
    """How many of the falls were simulations that went unstable."""
    hits: int = 0
    """In how many of the upright trials the robot hit itself. Only its maker's model can tell."""

    @model_validator(mode="after")
    def _one_entry_a_trial(self) -> Self:
        if not 0 < len(self.fell) == len(self.distances_m) == len(self.sideways_m):
            raise ValueError("the three lists must be equally long; restore them, or delete 'results'")
        return self

    @property
    def upright_share(self) -> float:
        return 1 - sum(self.fell) / len(self.fell)

    @property
    def upright_distances_m(self) -> list[float]:
        return [distance for distance, fell in zip(self.distances_m, self.fell, strict=True) if not fell]

    @property
    def upright_drifts_m(self) -> list[float]:
        return [abs(left) for left, fell in zip(self.sideways_m, self.fell, strict=True) if not fell]


class Followed(Section):
    """A command, and the steady speeds that it gave, or None after a fall: forward, left and turn."""

    command: Vector
    speeds: Vector | None


class SteeringResults(Section):
    """How a gait answers its commands, in the plain world but for the pushes."""

    top_speeds: dict[str, float]
    followed: list[Followed]
    worst_error: float | None
    """The largest miss of a commanded speed, as a share of it. None after a fall."""
    stop_s: float | None
    """The time from the zero command at the walk's end until it stands still. None if it falls."""
    stop_m: float | None
    push_n: list[float]
    upright_share: list[float]
    """For each of `push_n`, the share of trials with such pushes that it survives, with the stop."""


class StageResult(Section):
    """The generations that one algorithm made in a row, and the search's leader at their end."""

    algorithm: str
    generations: int
    episodes: int
    score: float | None
    distance_m: float | None


class Results(Section):
    """What was measured of a gait, and how its search went. `distance_m` is that in the plain world."""

    distance_m: float
    finished: bool
    stages: list[StageResult]
    trials: TrialResults | None
    """They were played once the gait was chosen, so neither the search nor the choice saw them."""
    steering: SteeringResults | None = None
    hit: str | None = None
    """The parts of the robot that hit each other in the plain world, if any."""
    broken: list[str] = Field(default_factory=list)
    """The constraints that it breaks there. A search's winner can break one only on the maker's model."""
