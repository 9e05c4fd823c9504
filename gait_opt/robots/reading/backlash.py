"""Backlash as models state it: a hinge with no motor and a narrow range, on the axis of a motor's hinge."""

from collections.abc import Mapping

import mujoco
import numpy as np

from gait_opt.robots.reading.mechanism import Drive

_MOST_PLAY = 0.1  # rad


def take_play(model: mujoco.MjModel, data: mujoco.MjData, drives: Mapping[int, Drive]) -> set[int]:
    """Add each such hinge's range to its motor's figures, among `drives` by joint. Returns those hinges."""
    hinges = [one for one in drives if model.jnt_type[one] == mujoco.mjtJoint.mjJNT_HINGE]
    taken = set()
    for loose in (one for one in hinges if model.jnt_limited[one] and not drives[one].motorised):
        play = float(np.ptp(model.jnt_range[loose]))
        motors = (one for one in hinges if drives[one].motorised and _in_line(model, data, one, loose))
        if play < _MOST_PLAY and (motor := next(motors, None)) is not None:
            figures = drives[motor].figures
            figures["backlash_deg"] = float(np.add(figures.get("backlash_deg", 0), np.degrees(play)))
            taken.add(loose)
    return taken


def _in_line(model: mujoco.MjModel, data: mujoco.MjData, one: int, other: int) -> bool:
    """Whether two hinges share an axis, on one body or on a body and its parent."""
    upper, lower = sorted(model.jnt_bodyid[[one, other]].tolist())
    askew = np.cross(data.xaxis[one], [data.xaxis[other], data.xanchor[one] - data.xanchor[other]])
    return upper in (lower, model.body_parentid[lower]) and bool(np.abs(askew).max() < 1e-3)
