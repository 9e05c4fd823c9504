"""The NAO on a floor, as a MuJoCo model that holds nothing but what the physics needs."""

import mujoco
import numpy as np

from gait_opt.gait.nao import LINKS, SOLE_CENTRES, SOLE_SIZE, STANDING_HEIGHT
from gait_opt.gait.rigid_bodies import rigid_bodies
from gait_opt.simulators.mujoco.servo import add_servos

_UNUSED = ("EQUALITY", "FRICTIONLOSS", "ISLAND", "LIMIT", "MIDPHASE", "SENSOR")


def build_model(step_s: float) -> mujoco.MjModel:
    """The robot, of which only the soles touch the floor.

    `qpos` is the torso's pose, then `JOINTS`. `ctrl` is the 12 targets, 12 zeros, and the push (x, y).
    """
    spec = mujoco.MjSpec()
    spec.memory = 2**18
    spec.option.timestep = step_s
    spec.option.integrator = mujoco.mjtIntegrator.mjINT_DISCRETE
    spec.option.tolerance = 1e-5
    spec.option.disableflags = sum(int(getattr(mujoco.mjtDisableBit, f"mjDSBL_{name}")) for name in _UNUSED)
    _add_robot(spec)
    _add_contacts(spec)
    add_servos(spec)
    for direction in np.eye(6)[:2]:
        spec.add_actuator(target="Torso", trntype=mujoco.mjtTrn.mjTRN_JOINT, gear=direction)
    return spec.compile()


def _add_robot(spec: mujoco.MjSpec) -> None:
    origins = {body.name: body.origin for body in rigid_bodies()}
    for body in rigid_bodies():
        if body.parent is None:
            part = spec.worldbody.add_body(name=body.name, pos=(0, 0, STANDING_HEIGHT))
            part.add_freejoint(name=body.name)
        else:
            part = spec.body(body.parent).add_body(name=body.name, pos=body.origin - origins[body.parent])
            part.add_joint(name=body.name, axis=LINKS[body.name].axis)
        part.explicitinertial, part.mass, part.ipos = True, body.mass, body.centre
        part.fullinertia = body.inertia[(0, 1, 2, 0, 0, 1), (0, 1, 2, 1, 2, 2)]


def _add_contacts(spec: mujoco.MjSpec) -> None:
    paired_only = {"contype": 0, "conaffinity": 0}
    spec.worldbody.add_geom(name="floor", type=mujoco.mjtGeom.mjGEOM_PLANE, size=(0, 0, 1), **paired_only)
    for foot, centre in SOLE_CENTRES.items():
        half = np.divide(SOLE_SIZE, 2)
        spec.body(foot).add_geom(
            name=foot, type=mujoco.mjtGeom.mjGEOM_BOX, size=half, pos=centre, **paired_only
        )
        spec.add_pair(geomname1="floor", geomname2=foot)
