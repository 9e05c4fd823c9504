"""A gait's neighbours, which show its nearest cliff, and its score sheet.

Their episodes take half the time of a report, so a page keeps them in a comment. Like any stored figure, they
are used again only while their digest fits.
"""

import base64
import math
import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import BaseModel

from gait_opt.evaluation.examination import Examination, ScoreSheet
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.evaluation.setup import resolve
from gait_opt.gaits.episode import commands_of
from gait_opt.report.page import PAGE
from gait_opt.simulators.simulator import SIMULATORS

_SHARES = (-0.2, -0.1, -0.05, 0.05, 0.1, 0.2)  # of the span of a parameter's bounds
_FEW_SHARES, _FEW_PARAMETERS = (-0.1, 0.1), 16  # A larger family gets fewer walks for each parameter.
_GAITS_A_NEIGHBOUR = 10  # A small search gets few or none, so that reporting never outlasts searching.


@dataclass(frozen=True)
class Neighbour:
    """A gait with one parameter moved to `value`. It is over a cliff if it falls, or loses half its way."""

    value: float
    distance_m: float
    fell: bool
    is_cliff: bool


@dataclass(frozen=True)
class Nearby:
    """A gait's neighbours, by the parameter's name and the share of its bounds' span by which it moved."""

    gait: GaitSpec
    shares: tuple[float, ...]
    gaits: dict[tuple[str, float], Neighbour]

    def verdict(self) -> str:
        """A sentence on the nearest cliff."""
        cliffs = [key for key, one in self.gaits.items() if one.is_cliff]
        if not cliffs:
            return f"No cliff was found with any one parameter moved by {max(self.shares):.0%}."
        name, share = min(cliffs, key=lambda key: (abs(key[1]), self.gaits[key].distance_m))
        one = self.gaits[name, share]
        return (
            f"The nearest cliff is within {abs(share):.0%}: with {name} at {one.value:.3g} in place of "
            f"{self.gait.parameters[name]:.3g}, it {'falls after' if one.fell else 'walks only'} "
            f"{one.distance_m:z.2f} m."
        )


def nearby(found: Examination, gaits_tried: int | None = None) -> Nearby | None:
    """Play the gait's neighbours as one batch. A run's report says how many gaits its search has tried.

    There are none if the gait itself falls, if its simulator is slow, or if its search was very small.
    """
    gait, count = found.gait, len(found.gait.parameters)
    most_each = math.inf if gaits_tried is None else gaits_tried / _GAITS_A_NEIGHBOUR / count
    shares = _SHARES if count <= _FEW_PARAMETERS and most_each >= len(_SHARES) else _FEW_SHARES
    if found.plain.fell or not SIMULATORS[found.played_in].is_mujoco or most_each < len(shares):
        return None
    reduced = gait.config.model_copy(update={"simulator": "mujoco"})  # So many need the reduced robot.
    setup = resolve(reduced).corrected(gait.correction)
    values = {}
    for one in setup.family.parameters:
        span = float(np.ptp(gait.config.bounds[one.name]) or np.ptp(one.worth_trying))
        for share in shares:
            if one.allowed[0] <= (value := gait.parameters[one.name] + share * span) <= one.allowed[1]:
                values[one.name, share] = value
    points = [gait.config.in_order(gait.parameters | {name: value}) for (name, _), value in values.items()]
    controller = setup.controller(np.array(points), commands_of(gait.plan, setup.period_s))
    played = found.simulator.play(controller, [setup.plain_world] * len(points), ())
    least_m = found.plain.distance_m / 2 if found.plain.distance_m > 0 else -np.inf
    outcomes = zip(values.items(), played.displacement()[:, 0].tolist(), played.fell.tolist(), strict=True)
    gaits = {key: Neighbour(value, m, fell, fell or m < least_m) for (key, value), m, fell in outcomes}
    return Nearby(gait, shares, gaits)


class _Kept(BaseModel):
    measured_for: str
    sheet: ScoreSheet
    shares: tuple[float, ...]
    neighbours: list[tuple[tuple[str, float], Neighbour]]


def closer_look(found: Examination, gaits_tried: int | None, earlier: Path | None) -> dict[str, Any]:
    """The templates' `sheet`, `nearby` and `kept`. They come from the `earlier` page, if it has them."""
    config = found.gait.config
    conditions = repr([found.gait.digest(), found.played_in, found.count, config.bounds, gaits_tried])
    kept = _kept_in(earlier) if earlier and not config.own_measures else None  # No digest covers their code.
    if not kept or kept.measured_for != conditions:
        near = nearby(found, gaits_tried) or Nearby(found.gait, (), {})
        neighbours = list(near.gaits.items())
        kept = _Kept(measured_for=conditions, sheet=found.score, shares=near.shares, neighbours=neighbours)
    return {
        "sheet": kept.sheet,
        "nearby": Nearby(found.gait, kept.shares, dict(kept.neighbours)) if kept.shares else None,
        "kept": base64.b64encode(kept.model_dump_json().encode()).decode(),
    }


def _kept_in(page: Path) -> _Kept | None:
    with suppress(OSError, ValueError):
        content = page.read_bytes() if page.is_file() else b""
        if PAGE.is_unedited(content) and (comment := re.search(rb"<!-- kept (\S+) -->", content)):
            return _Kept.model_validate_json(base64.b64decode(comment[1]))
    return None
