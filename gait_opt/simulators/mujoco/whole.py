"""The maker's whole model in MuJoCo: every joint and collision shape, with the robot's motors on it."""

import math
from collections.abc import Sequence
from contextlib import nullcontext
from functools import lru_cache
from itertools import product

import mujoco
import numpy as np
from mujoco.batch import Batch, SimulationError

from gait_opt.arrays import Floats, Integers
from gait_opt.errors import InputError
from gait_opt.gaits.controller import Controller
from gait_opt.robots.reading.whole import FLOOR, IMU, PLAY, SOLES, TORSO, set_at_zero_pose, unpacked
from gait_opt.robots.robot import Robot, Servo, WebotsMotor
from gait_opt.robots.scaling import GRAVITY
from gait_opt.simulators.control_loop import record
from gait_opt.simulators.mujoco.actuators import GRIP, add_clutch, add_shaft
from gait_opt.simulators.mujoco.model import Blocks, add_blocks
from gait_opt.simulators.recording import Recording
from gait_opt.simulators.sensors import orientation
from gait_opt.simulators.world import World

_SENSOR, _OBJECT, _OFF = mujoco.mjtSensor, mujoco.mjtObj, mujoco.mjtDisableBit
_INTEGRATOR = mujoco.mjtIntegrator
_NEEDED = ("CONSTRAINT", "FRICTIONLOSS", "CONTACT", "DAMPER", "GRAVITY", "ACTUATION", "SENSOR", "AUTORESET")
_MOST_ITERATIONS = {"iterations": 100, "ls_iterations": 50, "noslip_iterations": 10, "ccd_iterations": 50}
_SOLE_BITS = (2**28, 2**29)  # by which each foot meets only its own blocks
_HIT_M = 0.002  # Shapes that overlap by less only graze.
# Where each reading is in `sensordata`.
_POSE, _TILT, _SPIN, _DEPTH = slice(0, 7), slice(4, 11), slice(11, 14), 14


@lru_cache(maxsize=8)
def build_whole(robot: Robot, step_s: float, level: bool) -> mujoco.MjModel:
    """The robot's model on a `level` floor, or else on blocks. Its first actuators are those of `links`."""
    assert robot.model, "a config checks that"
    spec = unpacked(robot.model)
    try:
        _set_options(spec, robot, step_s)
        _add_motors(spec, robot)
        _add_sensors(spec)
        if not level:
            _lay_blocks(spec)
        return spec.compile()
    except (AttributeError, TypeError, ValueError, mujoco.FatalError) as error:  # An absent name gives None.
        raise InputError(
            "the stored model does not fit its robot. Restore it, or give --robot FILE"
        ) from error


def shapes_apart(robot: Robot, names: Sequence[str]) -> float | None:
    """The gap in m between the model's shapes of two links at the zero pose. None if either has none."""
    model = build_whole(robot, robot.model_step_s, True)
    data, carriers = set_at_zero_pose(model, robot)
    links = [carriers.get(body) for body in model.geom_bodyid]
    pairs = product(*([k for k, link in enumerate(links) if link == name] for name in names))
    return min(
        (mujoco.mj_geomDistance(model, data, *pair, robot.leg_length, None) for pair in pairs), default=None
    )


def _set_options(spec: mujoco.MjSpec, robot: Robot, step_s: float) -> None:
    option, spec.memory = spec.option, 2**23
    option.timestep, option.gravity = step_s, (0, 0, -GRAVITY)
    # A servo's kd must be implicit. A URDF's feet have no armature, so there the contacts must feel it too.
    bare = robot.model and robot.model.step_s is None and robot.actuator_model is Servo
    if bare or option.integrator == _INTEGRATOR.mjINT_DISCRETE:
        option.integrator = _INTEGRATOR.mjINT_DISCRETE
    else:
        option.integrator = _INTEGRATOR.mjINT_IMPLICITFAST
    option.disableflags &= ~sum(int(getattr(_OFF, f"mjDSBL_{name}")) for name in _NEEDED)
    option.enableflags &= ~int(mujoco.mjtEnableBit.mjENBL_SLEEP)
    option.disableactuator = 0
    for name, most in _MOST_ITERATIONS.items():
        setattr(option, name, min(getattr(option, name), most))


def _add_motors(spec: mujoco.MjSpec, robot: Robot) -> None:
    """Give each driven joint the robot's figures, and each motor a servo whose gains are yet to be set."""
    limits = {link.name: link.motor.torque for link in robot.links}
    limits |= {motor.joint: motor.torque for motor in robot.held_motors}
    for name, torque in limits.items():
        # The limit stays where the model has it. MuJoCo keeps kd implicit under a joint's, and not a motor's.
        joint, servo = spec.joint(name), spec.actuator(name)
        if joint.actfrcrange.any():
            joint.actfrclimited, joint.actfrcrange = True, (-torque, torque)
        else:
            servo.forcelimited, servo.forcerange = True, (-torque, torque)
    if robot.actuator_model is WebotsMotor:
        add_shaft(spec)
    for link in robot.links:
        joint, motor, own = spec.joint(link.name), link.motor, link.motor.actuator
        ends = [link.offset + link.sign * end for end in (motor.lower, motor.upper)]
        ends += list(joint.range) if joint.range[0] < joint.range[1] else []
        joint.limited, joint.range = True, (min(ends), max(ends))
        joint.damping[0], joint.frictionloss = own.damping, own.friction
        if isinstance(own, Servo):
            joint.damping[0] += _fading(motor.torque, own)
        else:
            clutch = add_clutch(spec, link.name, motor.torque, link.sign)
            joint.solref_friction, joint.solimp_friction = clutch.solref_friction, clutch.solimp_friction


def _fading(torque: float, servo: Servo) -> float:
    """The torque that a DC motor loses for each rad/s. As a damping of its joint, that is always stable."""
    return torque / servo.no_load_speed if servo.no_load_speed else 0.0


def _add_sensors(spec: mujoco.MjSpec) -> None:
    for kind, site in (("FRAMEPOS", TORSO), ("FRAMEQUAT", TORSO), ("FRAMEQUAT", IMU), ("GYRO", IMU)):
        spec.add_sensor(type=getattr(_SENSOR, f"mjSENS_{kind}"), objtype=_OBJECT.mjOBJ_SITE, objname=site)
    root, tree = spec.worldbody.first_body().name, _OBJECT.mjOBJ_XBODY
    deepest = (1 << int(mujoco.mjtConDataField.mjCONDATA_DIST), 1, 1)  # its field, how it is chosen, how many
    spec.add_sensor(
        type=_SENSOR.mjSENS_CONTACT, objtype=tree, objname=root, reftype=tree, refname=root, intprm=deepest
    )


def _lay_blocks(spec: mujoco.MjSpec) -> None:
    """Put blocks in place of the floor. Only the feet meet them."""
    floor = spec.geom(FLOOR)
    paired = {name for pair in spec.pairs for name in (pair.geomname1, pair.geomname2)}
    for bit, sole, blocks in zip(_SOLE_BITS, SOLES, add_blocks(spec), strict=True):
        for block in map(spec.geom, blocks):
            block.contype, block.priority, block.condim = bit, floor.priority, floor.condim
            block.solref, block.solimp = floor.solref, floor.solimp
        for geom in spec.geom(sole).parent.find_all(_OBJECT.mjOBJ_GEOM):
            if geom.contype or geom.conaffinity or geom.name in paired:
                geom.conaffinity |= bit
    for element in [*(pair for pair in spec.pairs if FLOOR in (pair.geomname1, pair.geomname2)), floor]:
        spec.delete(element)
    spec.option.disableflags |= int(_OFF.mjDSBL_MIDPHASE)  # Its tree of boxes would not follow the blocks.


class WholePhysics:
    """The model in each of `worlds`, which are all level or all not. It applies all but bounce and hardness.

    The torso's pose is that of the pelvis. What a world does to the torso, it does to every body that the
    reduced robot has in its torso.
    """

    def __init__(
        self, robot: Robot, worlds: Sequence[World], gains: Floats | None = None, *, torques: bool = True
    ) -> None:
        """`gains` are a controller's. Without `torques`, time is saved by leaving them at zero."""
        self._measuring = torques
        self._parts = math.ceil(round(worlds[0].step_s / robot.model_step_s, 6))
        level, self._step_s = worlds[0].terrain.is_level, worlds[0].step_s / self._parts
        model = self._model = build_whole(robot, self._step_s, level)
        start, carriers = set_at_zero_pose(model, robot)
        batch = self._batch = Batch(model, len(worlds), 1, persistent=True)

        self._torso = np.array([body for body, link in carriers.items() if link is None])
        self._shares = model.body_mass[self._torso, None] / model.body_mass[self._torso].sum()
        frictions = np.array([[world.friction] for world in worlds])
        batch.expand("geom_friction")[:, :, 0] = frictions
        batch.expand("pair_friction")[:, :, :2] = frictions[:, None]
        batch.expand("body_mass")[:, self._torso] *= [[world.torso_mass_scale] for world in worlds]
        axes, shifts = start.xmat[self._torso].reshape(-1, 3, 3), [world.torso_shift for world in worlds]
        batch.expand("body_ipos")[:, self._torso] += np.einsum("wi,bij->wbj", shifts, axes)
        self._set_servos(robot, worlds, gains, start.qpos)
        batch.set_const()
        batch.reset(stage=mujoco.mjtStage.mjSTAGE_NONE)

        self._qpos, self._qvel, self._sensed = map(batch.bind, ("qpos", "qvel", "sensordata"))
        self._controls, self._forces = batch.bind("ctrl"), batch.bind("qfrc_actuator")
        self._pushes, self._qpos[:] = batch.bind("xfrc_applied"), start.qpos
        self._robot, self._signs = robot, np.array([link.sign for link in robot.links])
        joints = [model.joint(name) for name in robot.joints]
        self._at, self._dofs = np.array([(joint.qposadr[0], joint.dofadr[0]) for joint in joints]).T
        self._zeros = start.qpos[self._at]
        has_play = any(model.joint(number).name.startswith(PLAY) for number in range(model.njnt))
        self._slack = None if has_play or not robot.motors("backlash").any() else robot.motors("backlash") / 2
        if self._rigid:
            self._qvel[:, -1] = 1
            self._clutches = batch.expand("wrap_prm")[:, 1 - 2 * len(joints) :: 2]
            self._grips = GRIP / (1 - GRIP) / (model.tendon_invweight0[-len(joints) :] * self._step_s)
        terrains, soles = [world.terrain for world in worlds], [model.geom(name).id for name in SOLES]
        self._blocks = None if level else Blocks(batch, soles, terrains)
        self._torques, self._sound = np.zeros((len(worlds), len(joints))), np.ones(len(worlds), dtype=bool)
        self.hits = [""] * len(worlds)
        """For each robot, the first two bodies that hit each other, in words."""
        batch.forward(stage=mujoco.mjtStage.mjSTAGE_VEL)

    def _set_servos(self, robot: Robot, worlds: Sequence[World], gains: Floats | None, start: Floats) -> None:
        """A control counts from the zero pose, so a filter or a delay that begins at 0 holds that pose."""
        model, count = self._model, len(robot.links)
        self._rigid = robot.actuator_model is WebotsMotor
        self._gains = np.array([[world.servo_gain] for world in worlds])
        self._fastest, self._limits = robot.motors("speed"), robot.motors("torque")
        self._driven = [model.actuator(name).id for name in robot.joints]
        kp, kd = np.zeros((2, len(worlds), model.nu))
        for motor in robot.held_motors:
            held = model.actuator(motor.joint).id
            kp[:, held], kd[:, held] = motor.gains or (0, 0)
        self._fadings = np.zeros(count)
        if not self._rigid:
            own = np.column_stack([robot.actuators("kp"), robot.actuators("kv")])
            own = own if gains is None else np.where(np.isnan(gains), own, gains)
            self._fadings[:] = [_fading(link.motor.torque, link.motor.actuator) for link in robot.links]  # type: ignore[arg-type]
            kp[:, self._driven] = own[..., 0] * self._gains / WebotsMotor.GAIN
            kd[:, self._driven] = own[..., 1] - self._fadings
        zeros = start[model.jnt_qposadr[model.actuator_trnid[:, 0]]]
        self._batch.expand("actuator_gainprm")[:, :, 0] = kp
        self._batch.expand("actuator_biasprm")[:, :, :3] = np.stack([kp * zeros, -kp, -kd], axis=-1)

    def advance(self, robots: Integers, targets: Floats, pushes: Floats, steps: int) -> None:
        self._pushes[:, self._torso, :2], self._torques[:] = pushes[:, None] * self._shares, 0
        moving, steps = None if len(robots) == len(targets) else robots, steps * self._parts
        if self._blocks:
            self._blocks.follow()
        for step in range(steps):
            idle = 0 if self._slack is None else (targets - self.angles()).clip(-self._slack, self._slack)
            if self._rigid:
                wanted = (self._gains * (targets - self.angles() - idle)).clip(-self._fastest, self._fastest)
                self._clutches[:] = -wanted
            elif not step or self._slack is not None:
                self._controls[:, self._driven] = self._signs * (targets - idle)
            try:
                self._batch.step(moving, stage=mujoco.mjtStage.mjSTAGE_VEL)
            except SimulationError as error:
                self._sound[error.ids] = False
            if not self._measuring:
                continue
            speeds = self._signs * self._qvel[:, self._dofs]
            if self._rigid:
                torques = self._grips * (wanted - speeds)
            else:
                torques = self._signs * self._forces[:, self._dofs] - self._fadings * speeds
            self._torques += torques.clip(-self._limits, self._limits) / steps
        self._sound &= ~self._batch.warning.reshape(len(targets), -1).any(axis=1)
        for index in np.flatnonzero(self._sensed[:, _DEPTH] < -_HIT_M).tolist():
            self.hits[index] = self.hits[index] or self._hit(index)

    def _hit(self, index: int) -> str:
        contacts = self._batch.get_data(index).contact
        bodies = self._model.geom_bodyid[contacts.geom]
        if not (own := bodies.all(axis=1)).any():
            return ""
        deepest = bodies[own][contacts.dist[own].argmin()]
        return " against ".join(repr(self._model.body(body).name) for body in deepest)

    def inertial(self) -> tuple[Floats, Floats]:
        return orientation(self._sensed[:, _TILT]).T, self._sensed[:, _SPIN]

    def poses(self) -> Floats:
        return np.where(self._sound[:, None], self._sensed[:, _POSE], np.nan)

    def angles(self) -> Floats:
        return np.asarray(self._signs * (self._qpos[:, self._at] - self._zeros))

    def torques(self) -> Floats:
        return self._torques


def one_robot(robot: Robot, world: World, gains: Floats | None) -> nullcontext[WholePhysics]:
    """The physics of a single robot, for a `with` statement."""
    return nullcontext(WholePhysics(robot, [world], gains))


def play(controller: Controller, worlds: Sequence[World], channels: Sequence[str]) -> Recording:
    """Play each of the controller's episodes in its world, which are all level or all not."""
    physics = WholePhysics(controller.robot, worlds, controller.gains, torques="torques" in channels)
    recording = record(physics, controller, worlds, channels)
    recording.hits[:] = np.where(recording.fell, "", physics.hits)
    return recording
