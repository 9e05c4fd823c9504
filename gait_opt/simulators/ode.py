"""One robot on a plane, with the solver, contacts and motors that Webots gives it."""

import math
from collections.abc import Sequence
from contextlib import closing
from functools import partial
from typing import Any

import numpy as np
from panda3d import ode
from panda3d.core import Vec3, Vec4

from gait_opt.arrays import Floats, Integers, vector
from gait_opt.gaits.controller import Controller
from gait_opt.robots.robot import Link, Mass, Motor, Robot, Servo
from gait_opt.robots.scaling import GRAVITY
from gait_opt.simulators.approximations import ServoTorques, floor_softness
from gait_opt.simulators.control_loop import one_by_one, record
from gait_opt.simulators.recording import Recording
from gait_opt.simulators.sensors import orientation
from gait_opt.simulators.world import World

# Webots' defaults for WorldInfo and ContactProperties, but for the bounce speed of its NAO worlds.
_CFM, _ERP = 1e-5, 0.2
_CONTACT_ERP = 0.2
_BOUNCE_SPEED = 0.003
_CONTACT_MODE = 0x4 | 0x8 | 0x10 | 0x3000  # bounce, soft ERP, soft CFM, friction pyramid
_SOLE_CORNERS = 4
_AT_REST_RAD_S = 1e-3
_ON_THE_FIRST_BODY = 1  # the frame in which a motor's axis stays fixed


class OdePhysics:
    """A robot that starts upright at the zero pose, on its soles alone. `close` frees ODE's memory."""

    def __init__(
        self,
        robot: Robot,
        world: World,
        gains: Floats | None = None,
        *,
        softness: float | None = None,
        torques: bool = True,
    ) -> None:
        """`gains` are a controller's. `softness` replaces the softCFM that suits the robot's weight.

        Without `torques`, time is saved by leaving them at zero.
        """
        self.measures_torques = torques
        self._robot, self._step_s, self._gain = robot, world.step_s, world.servo_gain
        self._lossy = any(link.motor.actuator.damping or link.motor.actuator.friction for link in robot.links)
        self._ode = ode.OdeWorld()
        self._ode.set_gravity(0, 0, -GRAVITY)
        self._ode.set_cfm(_CFM)
        self._ode.set_erp(_ERP)
        self._floor = ode.OdePlaneGeom(Vec4(0, 0, 1, 0))
        self._contacts = ode.OdeJointGroup()
        self._contact = _floor_contact(world, floor_softness(robot) if softness is None else softness)
        self._hinges: list[Any] = []
        self._motors = [(link.motor, _top_speed(link.motor)) for link in robot.links]
        self._frictions: list[Any] = []
        self._soles: list[tuple[Any, Any]] = []
        self._drives: list[tuple[Any, Any, Vec3]] = []  # each hinge's feedback, body and centre of mass

        torso = robot.torso
        centre = np.add(torso.centre, world.torso_shift)
        self._torso = self._body(Mass(torso.kg * world.torso_mass_scale, vector(centre), torso.inertia), None)
        self._torso_origin = Vec3(*-centre)
        bodies: dict[str | None, Any] = {None: self._torso}
        for link in robot.links:
            bodies[link.name] = self._body(link.mass, link.name)
            self._join(link, bodies[link.name], bodies[link.parent])
        for sole in robot.soles:
            box, link = ode.OdeBoxGeom(*sole.size), robot.links[robot.joints.index(sole.link)]
            box.set_body(bodies[sole.link])
            box.set_offset_position(*np.subtract(sole.centre, link.mass.centre))
            self._soles.append((box, bodies[sole.link]))
        self._servos = ServoTorques(robot, world, gains) if robot.actuator_model is Servo else None
        if self._servos:
            for link, hinge, damper in zip(robot.links, self._hinges, self._servos.dampers, strict=True):
                # A motor that is this soft is a damper, and the speed that it is asked for adds a torque.
                hinge.set_param_f_max(math.inf)
                hinge.set_param_CFM(1 / damper)
                if link.motor.actuator.friction:
                    self._add_friction(link, bodies[link.name], bodies[link.parent])

    def _place(self, link: str | None) -> Floats:
        """Where a link's joint starts, in the world."""
        return self._robot.origins[link] + (0, 0, self._robot.standing_height)

    def _body(self, mass: Mass, link: str | None) -> Any:
        """Add a body with its frame at its centre of mass, as ODE wants it."""
        weighed = ode.OdeMass()
        weighed.set_parameters(mass.kg, 0, 0, 0, *mass.inertia)
        body = ode.OdeBody(self._ode)
        body.set_mass(weighed)
        body.set_position(*(self._place(link) + mass.centre))
        return body

    def _join(self, link: Link, body: Any, parent: Any) -> None:
        hinge = ode.OdeHingeJoint(self._ode)
        hinge.attach_bodies(body, parent)
        hinge.set_anchor(*self._place(link.name))
        hinge.set_axis(*link.axis)
        hinge.set_param_f_max(link.motor.torque)
        hinge.set_feedback(True)
        self._hinges.append(hinge)
        self._drives.append((hinge.get_feedback(), body, Vec3(*link.mass.centre)))

    def _add_friction(self, link: Link, body: Any, parent: Any) -> None:
        """Add a joint's dry friction, as a second motor that asks for no speed."""
        brake = ode.OdeAMotorJoint(self._ode)
        brake.attach_bodies(body, parent)
        brake.set_num_axes(1)
        brake.set_axis(0, _ON_THE_FIRST_BODY, *link.axis)
        brake.set_param_f_max(0, link.motor.actuator.friction)
        self._frictions.append(brake)

    def advance(self, robots: Integers, targets: Floats, pushes: Floats, steps: int) -> None:
        push = [*pushes[0].tolist(), 0.0]
        step = partial(self._step_servos, self._servos) if self._servos else self._step_motors
        self._torques = [step(targets[0], push) for _ in range(steps)]

    def _step_servos(self, servos: ServoTorques, targets: Floats, push: Sequence[float]) -> list[float]:
        """Step a robot with servos once. Returns the torque that each one used, in N m."""
        torques = servos.torques(targets - self.angles()[0], self.speeds())
        for hinge, speed in zip(self._hinges, (torques / servos.dampers).tolist(), strict=True):
            hinge.set_param_vel(speed)
        self._step(push)
        return list(servos.used(self.speeds()).tolist()) if self.measures_torques else [0.0] * len(targets)

    def _step_motors(self, targets: Floats, push: Sequence[float]) -> list[float]:
        """Step a robot with Webots' motors once. Returns the torque that each one used, in N m."""
        self._drive(targets.tolist())
        if not self.measures_torques:
            self._step(push)
            return [0.0] * len(targets)
        levers = [
            (hinge.get_axis(), body.vector_to_world(centre))
            for hinge, (_, body, centre) in zip(self._hinges, self._drives, strict=True)
        ]
        self._step(push)
        # ODE reports all that a joint does to a body, about the body's centre. Moved to the joint, only
        # the motor's share has a moment about the axis.
        net = [
            axis.dot(feedback.get_torque1() + lever.cross(feedback.get_force1()))
            for (feedback, _, _), (axis, lever) in zip(self._drives, levers, strict=True)
        ]
        return list(map(_with_losses, net, self._hinges, self._robot.links)) if self._lossy else net

    def _drive(self, targets: Sequence[float]) -> None:
        """Ask each motor for the speed that leads to its target (rad)."""
        for hinge, (motor, fastest), target in zip(self._hinges, self._motors, targets, strict=True):
            error = target - hinge.get_angle()
            if slack := motor.backlash / 2:
                error -= max(-slack, min(error, slack))
            wanted = max(-fastest, min(self._gain * error, fastest))
            hinge.set_param_vel(wanted)
            if self._lossy:
                _limit_torque(hinge, motor, wanted)

    def _step(self, push: Sequence[float]) -> None:
        """Let one physics step pass, under a `push` (N) on the torso."""
        if any(push):
            self._torso.add_force(Vec3(*push))
        self._touch_floor()
        self._ode.step(self._step_s)
        self._contacts.empty()

    def _touch_floor(self) -> None:
        for sole, body in self._soles:
            found = ode.OdeUtil.collide(sole, self._floor, _SOLE_CORNERS)
            for point in found.get_contact_geoms():
                self._contact.set_geom(point)
                ode.OdeContactJoint(self._ode, self._contacts, self._contact).attach_body(body, 0)

    def inertial(self) -> tuple[Floats, Floats]:
        spin = self._torso.vector_from_world(self._torso.get_angular_vel())
        return orientation(self.poses()).T, np.array([[*spin]])

    def poses(self) -> Floats:
        return np.array([[*self._torso.get_rel_point_pos(self._torso_origin), *self._torso.get_quaternion()]])

    def angles(self) -> Floats:
        return np.array([[hinge.get_angle() for hinge in self._hinges]])

    def speeds(self) -> Floats:
        """The joints' speeds in rad/s. Shape (joints,)."""
        return np.array([hinge.get_angle_rate() for hinge in self._hinges])

    def torques(self) -> Floats:
        return np.array([np.add.reduce(self._torques) / len(self._torques)])

    def close(self) -> None:
        for sole, _ in self._soles:
            sole.destroy()
        for joint in self._hinges + self._frictions:
            joint.destroy()
        self._floor.destroy()
        self._contacts.destroy()
        self._ode.destroy()


def _top_speed(motor: Motor) -> float:
    """The motor's own top speed (rad/s), or else that at which the joint's losses use up its torque."""
    actuator = motor.actuator
    if not actuator.damping:
        return motor.speed
    return min(motor.speed, max(motor.torque - actuator.friction, 0) / actuator.damping)


def _limit_torque(hinge: Any, motor: Motor, wanted: float) -> None:
    """Give a motor that asks for the speed `wanted` (rad/s) the torque that its joint's losses leave."""
    speed, actuator = hinge.get_angle_rate(), motor.actuator
    # The losses help a motor that brakes.
    loss = math.copysign(actuator.friction + actuator.damping * abs(speed), (wanted - speed) * speed)
    hinge.set_param_f_max(max(motor.torque - loss, 0))


def _with_losses(net: float, hinge: Any, link: Link) -> float:
    """The motor's torque (N m), of which the joint's damping and friction have left `net`."""
    speed, motor = hinge.get_angle_rate(), link.motor
    friction = math.copysign(motor.actuator.friction, speed) if abs(speed) > _AT_REST_RAD_S else 0.0
    return float(max(-motor.torque, min(net + motor.actuator.damping * speed + friction, motor.torque)))


def _floor_contact(world: World, softness: float) -> Any:
    surface = ode.OdeSurfaceParameters(_CONTACT_MODE, world.friction)
    surface.set_bounce(world.bounce)
    surface.set_bounce_vel(_BOUNCE_SPEED)
    surface.set_soft_erp(_CONTACT_ERP)
    surface.set_soft_cfm(softness)
    contact = ode.OdeContact()
    contact.set_surface(surface)
    return contact


def one_robot(robot: Robot, world: World, gains: Floats | None) -> closing[OdePhysics]:
    """The physics of a single robot, for a `with` statement."""
    return closing(OdePhysics(robot, world, gains, torques=False))


def _play_episode(controller: Controller, world: World, channels: Sequence[str]) -> Recording:
    physics = OdePhysics(controller.robot, world, controller.gains, torques="torques" in channels)
    with closing(physics):
        return record(physics, controller, [world], channels)


play = partial(one_by_one, _play_episode)
"""Play each of a controller's episodes in its world, in this process."""
