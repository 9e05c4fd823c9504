"""The push curriculum: a search's pushes grow as its gaits learn to take them."""

from dataclasses import dataclass

FIXED_PUSH_SCALE = 0.4  # for an optimizer whose worlds must never change

_UPRIGHT_GOAL = 0.55  # of a generation's gaits
_GAIN = 0.1  # of the push scale, for each share of the gaits above that goal
_LEAST_PUSH, _RAMP = 0.7, 40  # of the config's pushes, which the search's reach by this generation
_FINALISTS = 1.15  # times what a generation takes


@dataclass(frozen=True)
class PushCurriculum:
    """Varies the push scale from 0 to 1. At 1, the pushes are the config's times its search `margin`."""

    margin: float

    def next_scale(self, scale: float, generation: int, upright_share: float) -> float:
        """The push scale that follows a `generation` in which this share of the gaits stayed upright."""
        # A robot that often falls unpushed would else never meet a real push.
        least = min(generation / _RAMP, 1) * _LEAST_PUSH / self.margin
        return min(max(scale + _GAIN * (upright_share - _UPRIGHT_GOAL), least), 1)

    def for_finalists(self, scale: float) -> float:
        """The scale for choosing a winner: above the search's last, and at least the config's own pushes."""
        return max(_FINALISTS * scale, 1 / self.margin)
