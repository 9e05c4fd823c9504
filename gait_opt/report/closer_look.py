"""A gait's score sheet and its neighbours, whose episodes take half the time of a report.

A page keeps them in a comment. Like any stored figure, they are used again only while their digest fits.
"""

import base64
import re
from contextlib import suppress
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from gait_opt.evaluation.examination import Examination, ScoreSheet
from gait_opt.report.advice import Nearby, Neighbour, nearby
from gait_opt.report.page import PAGE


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
