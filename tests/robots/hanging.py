"""A maker's MJCF and our model of it, each with its torso fixed in the air, under the same targets."""

from dataclasses import replace
from xml.etree.ElementTree import parse, tostring

import mujoco
import numpy as np

from gait_opt.config.robot_file import parse_robot_file
from gait_opt.robots.robot import Mass
from gait_opt.simulators.mujoco.physics import MujocoPhysics
from gait_opt.simulators.world import World

PERIOD_S, SAMPLES = 0.02, 150


def largest_differences(path, step_s=None):
    """The largest difference of each leg joint, in rad. Ours takes `step_s`, or else the maker's step."""
    robot, model = parse_robot_file(path).robot, makers_model(path)
    times, count = PERIOD_S * np.arange(SAMPLES)[:, None], len(robot.links)
    middle = [0.5 if link.role.endswith("knee") else 0 for link in robot.links]
    wave = middle + 0.3 * np.sin(2 * np.pi * np.linspace(0.7, 1.3, count) * times)
    # Our motors keep their targets within the ranges, and have no end stops to run into.
    lower, upper = robot.motors("lower") + 0.15, robot.motors("upper") - 0.15
    targets = np.minimum(times / 0.5, 1) * np.clip(wave, lower, upper)
    apart = np.abs(
        robot.own_angles(ours(robot, targets, step_s or model.opt.timestep)) - makers(model, robot, targets)
    )
    return {
        link.name: gap
        for link, gap in zip(robot.links, apart.max(axis=0), strict=True)
        if "shoulder" not in link.role
    }


def ours(robot, targets, step_s):
    """A torso of a million kg, with no gravity on it, stands in for a fixed one."""
    heavy = replace(robot, torso=Mass(1e6, (0, 0, 0), (1e6, 1e6, 1e6, 0, 0, 0)), standing_height=5)
    physics, angles = MujocoPhysics(heavy, [World(step_s=step_s)]), []
    physics.batch.bind("xfrc_applied")[:, 1, 2] = 9.81 * heavy.kg
    for row in targets:
        physics.advance(np.arange(1), row[None], np.zeros((1, 2)), round(PERIOD_S / step_s))
        angles.append(physics.angles()[0].copy())
    return np.array(angles)


def makers_model(path):
    """The maker's model with no free joint and no contacts. So it needs no meshes, which may be missing."""
    root = parse(path).getroot()
    while (include := root.find("include")) is not None:
        root.remove(include)
        root.extend(parse(path.parent / include.get("file")).getroot())
    for parent in list(root.iter()):
        parent.attrib.pop("material", None)
        for child in list(parent):
            if "mesh" in child.attrib or child.tag in ("asset", "keyframe", "sensor", "contact"):
                parent.remove(child)
    spec = mujoco.MjSpec.from_string(tostring(root, encoding="unicode"))
    driven = {motor.target for motor in spec.actuators}
    for joint in spec.joints:  # A model may give a joint a torque limit, and leave its motor to another file.
        if joint.type == mujoco.mjtJoint.mjJNT_HINGE and joint.name not in {"", *driven}:
            spec.add_actuator(target=joint.name, trntype=mujoco.mjtTrn.mjTRN_JOINT)
    free = spec.copy().compile()
    spec.delete(next(joint for joint in spec.joints if joint.type == mujoco.mjtJoint.mjJNT_FREE))
    model = spec.compile()
    model.actuator_biasprm = free.actuator_biasprm  # A dampratio gives another kv once the torso is fixed.
    model.opt.disableflags |= int(mujoco.mjtDisableBit.mjDSBL_CONTACT)
    model.opt.integrator = mujoco.mjtIntegrator.mjINT_IMPLICITFAST
    return model


def makers(model, robot, targets):
    """A torque motor gets the gains that our reader assumed. Held joints get a large inertia."""
    data, angles, held = mujoco.MjData(model), [], dict(robot.held)
    motors = {model.joint(joint).name: number for number, joint in enumerate(model.actuator_trnid[:, 0])}
    for link in robot.links:
        motor, servo = model.actuator(motors[link.name]), link.motor.actuator
        data.joint(link.name).qpos = link.offset
        if motor.gaintype[0] == 0 and not motor.biasprm.any():
            if motor.ctrllimited[0]:
                motor.forcelimited, motor.forcerange = 1, motor.ctrlrange
            kp, kv = np.divide((servo.kp, servo.kv), motor.gear[0] ** 2)
            motor.biastype, motor.ctrllimited, motor.gainprm[0], motor.biasprm[:3] = 1, 0, kp, (0, -kp, -kv)
    for joint in held:
        data.joint(joint).qpos, model.joint(joint).armature = held[joint], 1e6
    for row in robot.own_angles(targets):
        for _ in range(round(PERIOD_S / model.opt.timestep)):
            for link, target in zip(robot.links, row, strict=True):
                data.ctrl[motors[link.name]] = control(model.actuator(motors[link.name]), data, link, target)
            mujoco.mj_step(model, data)
        angles.append([data.joint(name).qpos[0] for name in robot.joints])
    return np.array(angles)


def control(motor, data, link, target):
    if motor.gaintype[0] != mujoco.mjtGain.mjGAIN_DCMOTOR:
        return target * motor.gear[0]
    joint, servo, (resistance, constant) = data.joint(link.name), link.motor.actuator, motor.gainprm[:2]
    return (servo.kp * (target - joint.qpos[0]) - servo.kv * joint.qvel[0]) * resistance / constant
