"""A robot on a floor, as a MuJoCo model that holds nothing but what the physics needs."""

from functools import cache

import mujoco
import numpy as np

from gait_opt.robots.actuators import Actuator, Servo, WebotsMotor
from gait_opt.robots.robot import SIDES, Mass, Robot
from gait_opt.simulators.mujoco.blocks import add_blocks
from gait_opt.simulators.mujoco.clutches import Clutches
from gait_opt.simulators.mujoco.servos import Servos
from gait_opt.simulators.mujoco.webots_motors import WebotsMotors

TORSO = 1  # its body's number

ACTUATORS: dict[type[Actuator], type[Clutches]] = {WebotsMotor: WebotsMotors, Servo: Servos}
"""How MuJoCo simulates each model of an actuator. A new one is an entry in this table."""

_UNUSED = ("ACTUATION", "EQUALITY", "ISLAND", "LIMIT", "MIDPHASE", "SENSOR", "SPRING")


@cache
def build_model(robot: Robot, step_s: float, level: bool = True) -> mujoco.MjModel:
    """Only the soles touch the ground: a `level` floor, or else blocks.

    `qpos` begins with the torso's pose, then the joints.
    """
    spec = mujoco.MjSpec()
    spec.memory = 2**18 if level else 2**21
    spec.option.timestep = step_s
    spec.option.jacobian = mujoco.mjtJacobian.mjJAC_DENSE
    spec.option.disableflags = sum(int(getattr(mujoco.mjtDisableBit, f"mjDSBL_{name}")) for name in _UNUSED)
    _add_contacts(spec, robot, add_skeleton(spec, robot), level)
    ACTUATORS[robot.actuator_model].add_to(spec, robot)
    return spec.compile()


def add_skeleton(spec: mujoco.MjSpec, robot: Robot) -> dict[str | None, mujoco.MjsBody]:
    """Add the robot's bodies, joints and masses. Returns the bodies by link; None is the torso."""
    bodies: dict[str | None, mujoco.MjsBody] = {
        None: spec.worldbody.add_body(pos=(0, 0, robot.standing_height))
    }
    bodies[None].add_freejoint()
    _weigh(bodies[None], robot.torso)
    for index, link in enumerate(robot.links):
        body = bodies[link.name] = bodies[link.parent].add_body(pos=link.anchor)
        body.add_joint(name=f"joint {index}", axis=link.axis)
        _weigh(body, link.mass)
    return bodies


def _weigh(body: mujoco.MjsBody, mass: Mass) -> None:
    body.explicitinertial, body.mass, body.ipos, body.fullinertia = True, mass.kg, mass.centre, mass.inertia


def _add_contacts(
    spec: mujoco.MjSpec, robot: Robot, bodies: dict[str | None, mujoco.MjsBody], level: bool
) -> None:
    paired_only = {"contype": 0, "conaffinity": 0}
    if level:
        spec.worldbody.add_geom(name="floor", type=mujoco.mjtGeom.mjGEOM_PLANE, size=(0, 0, 1), **paired_only)
    for side, sole, grounds in zip(
        SIDES, robot.soles, [["floor"]] * 2 if level else add_blocks(spec), strict=True
    ):
        box = {"type": mujoco.mjtGeom.mjGEOM_BOX, "size": np.divide(sole.size, 2), "pos": sole.centre}
        bodies[sole.link].add_geom(name=side, **box, **paired_only)
        for pair in (spec.add_pair(geomname1=ground, geomname2=side) for ground in grounds):
            if contact := robot.contact:  # Each world sets the sliding friction and the impedance.
                pair.solref = contact.time_s, contact.damping_ratio
                pair.condim = 6 if contact.rolling_m else 4 if contact.twisting_m else 3
                pair.friction[2:] = contact.twisting_m, contact.rolling_m, contact.rolling_m
