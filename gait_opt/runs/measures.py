"""How well a robot walked, beyond how far."""

from dataclasses import dataclass

import numpy as np

from gait_opt.arrays import Floats, Integers
from gait_opt.gait.episode import CONTROL_STEP_S, WALK_START
from gait_opt.gait.kinematics import sole_corners
from gait_opt.gait.nao import MOTORS
from gait_opt.gait.rigid_bodies import rigid_bodies
from gait_opt.simulators.recording import Recording

TOUCHING_M = 0.0002  # A corner of a sole lower than this is on the floor.
_RATED_TORQUES = np.array([motor.rated_torque for motor in MOTORS])


@dataclass(frozen=True)
class Measures:
    """Figures of the walk, without the lead-in. Each has shape (episodes,)."""

    speed_m_s: Floats
    drift_m: Floats
    """How far to one side the walk ended."""
    foot_lift_m: Floats
    """The height that all of a sole clears for a tenth of the walk, for the lower-stepping foot."""
    foot_slip: Floats
    """The share of the feet's travel that they slid on the floor: 0 is stepping, 1 is skating."""
    peak_torque_nm: Floats
    peak_torque_ratio: Floats
    """The largest torque as a multiple of its motor's rated torque."""
    cost_of_transport: Floats
    """The motors' absolute mechanical work over weight times distance. NaN without forward progress."""


def measure(recording: Recording, episodes: Integers, end: int) -> Measures:
    """Measure those `episodes` of a recording up to sample `end`, which lies after the walk's start."""
    walk = (episodes, slice(WALK_START, end + 1))
    poses, angles = recording.poses[walk], recording.angles[walk]
    torques = np.abs(recording.torques[walk][:, 1:])
    forward, sideways = (poses[:, -1, :2] - poses[:, 0, :2]).T
    corners = sole_corners(poses, angles)

    peaks = torques.max(axis=1)
    work = (torques * np.abs(np.diff(angles, axis=1))).sum(axis=(1, 2))
    weight = 9.81 * sum(body.mass for body in rigid_bodies())
    clearance = corners[:, :, 2].min(axis=1)
    return Measures(
        speed_m_s=forward / ((end - WALK_START) * CONTROL_STEP_S),
        drift_m=np.abs(sideways),
        foot_lift_m=np.maximum(np.quantile(clearance, 0.9, axis=-1).min(axis=0), 0),
        foot_slip=_slip(corners),
        peak_torque_nm=peaks.max(axis=1),
        peak_torque_ratio=(peaks / _RATED_TORQUES).max(axis=1),
        cost_of_transport=work / (weight * np.where(forward > 1e-3, forward, np.nan)),
    )


def _slip(corners: Floats) -> Floats:
    """A foot slides by as much as its stillest touching corner, so rolling over an edge is no slip."""
    moves = np.diff(corners[:, :, :2], axis=-1)
    moved = np.sqrt(moves[:, :, 0] ** 2 + moves[:, :, 1] ** 2)
    low = corners[:, :, 2] < TOUCHING_M
    touching = low[..., 1:] & low[..., :-1]
    slid = np.where(touching.any(axis=1), np.where(touching, moved, np.inf).min(axis=1), 0)
    travel = moved.mean(axis=1).sum(axis=(0, 2))
    # A robot that stands still creeps by micrometres; the centimetre keeps that from reading as skating.
    slip: Floats = slid.sum(axis=(0, 2)) / np.maximum(travel, 0.01)
    return slip
