"""A model's own MJCF in a plain MuJoCo loop, with its own actuators and step. No code of ours runs here."""

from types import SimpleNamespace

import mujoco
import numpy as np
from scipy.spatial.transform import Rotation


def on_a_floor(spec, stance=()):
    """The model and its data, standing in `stance`. Meshes, which may be missing, are dropped."""
    for geom in spec.geoms:
        if geom.type == mujoco.mjtGeom.mjGEOM_MESH:
            spec.delete(geom)
    for mesh in spec.meshes:
        spec.delete(mesh)
    if not spec.worldbody.geoms:
        spec.worldbody.add_geom(type=mujoco.mjtGeom.mjGEOM_PLANE, size=(0, 0, 1))
    model = spec.compile()
    data = mujoco.MjData(model)
    for joint in stance:
        data.joint(joint).qpos = stance[joint]
    mujoco.mj_kinematics(model, data)
    boxes = model.geom_type == mujoco.mjtGeom.mjGEOM_BOX
    bottoms = data.geom_xpos[:, 2] - (np.abs(data.geom_xmat[:, 6:]) * model.geom_size).sum(axis=1)
    data.qpos[2] -= bottoms[boxes].min()
    return model, data


def control_steps(model, data, controller, count):
    """Every 20 ms, `controller(step, orientation, gyro)` gives targets by joint. Yields after each step."""
    actuators = {model.joint(joint).name: number for number, joint in enumerate(model.actuator_trnid[:, 0])}
    for step in range(count):
        yaw, pitch, roll = Rotation.from_quat(data.qpos[3:7], scalar_first=True).as_euler("ZYX")
        for joint, target in controller(step, (roll, pitch, yaw), data.qvel[3:6].tolist()).items():
            data.ctrl[actuators[joint]] = target
        mujoco.mj_step(model, data, round(0.02 / model.opt.timestep))
        yield step


def drive(mjcf, walker, plan, each=None):
    """Set the model down with an exported walker's stance and gains, and follow (seconds, command) pairs.

    Returns the model, and for each part of the plan its `qpos` at each step and whether it `hit_itself`.
    `each(model, data, walker)` follows each of the walker's steps.
    """
    spec = mujoco.MjSpec.from_string(mjcf)
    spec.option.integrator = mujoco.mjtIntegrator.mjINT_IMPLICITFAST
    for motor in spec.actuators:
        if motor.biastype == mujoco.mjtBias.mjBIAS_NONE:
            motor.forcerange, motor.ctrlrange = motor.ctrlrange.copy(), (0, 0)
            kp, kv = walker.gains[motor.target]
            motor.set_to_position(kp=kp, kv=kv)
    names = [motor.target for motor in spec.actuators]
    model, data = on_a_floor(spec, walker.stance)
    data.ctrl, parts = [walker.stance[name] for name in names], []
    for seconds, command in plan:
        poses, hit = [], False
        for _ in range(round(seconds / walker.period_s)):
            mujoco.mj_forward(model, data)
            imu = data.body(walker.imu_link)
            turn = Rotation.from_quat(imu.xquat, scalar_first=True)
            tilt, gyro = turn.as_euler("xyz"), turn.inv().apply(imu.cvel[:3])
            angles = {name: data.joint(name).qpos[0] for name in names}
            for name, target in walker.step(command, tilt, gyro, angles).items():
                data.ctrl[names.index(name)] = target
            if each:
                each(model, data, walker)
            mujoco.mj_step(model, data, round(walker.period_s / model.opt.timestep))
            poses.append(data.qpos.copy())
            hit |= model.geom_bodyid[data.contact.geom].all(axis=1).any()
        parts.append(SimpleNamespace(qpos=np.array(poses), hit_itself=hit))
    return model, parts
