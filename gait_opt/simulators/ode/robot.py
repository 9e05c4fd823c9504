"""One NAO on a plane, with the solver, contacts and motors that Webots gives it."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from panda3d import ode
from panda3d.core import Vec3, Vec4

from gait_opt.arrays import Floats
from gait_opt.gait.nao import LINKS, MOTORS, SOLE_CENTRES, SOLE_SIZE, STANDING_HEIGHT
from gait_opt.gait.rigid_bodies import RigidBody, rigid_bodies
from gait_opt.simulators.world import World

# Webots' defaults for WorldInfo and ContactProperties, but for the bounce speed of its NAO worlds.
GRAVITY = 9.81
_CFM, _ERP = 1e-5, 0.2
_CONTACT_CFM, _CONTACT_ERP = 1e-3, 0.2
_BOUNCE_SPEED = 0.003
_CONTACT_MODE = 0x4 | 0x8 | 0x10 | 0x3000  # bounce, soft ERP, soft CFM, friction pyramid
_SOLE_CORNERS = 4
_STANDING = np.array([0, 0, STANDING_HEIGHT])


class OdeRobot:
    """Starts upright at the zero pose. Only its soles touch the floor. `close` frees ODE's memory."""

    def __init__(self, world: World) -> None:
        self._step_s, self._gain = world.step_s, world.servo_gain
        self._ode = ode.OdeWorld()
        self._ode.set_gravity(0, 0, -GRAVITY)
        self._ode.set_cfm(_CFM)
        self._ode.set_erp(_ERP)
        self._floor = ode.OdePlaneGeom(Vec4(0, 0, 1, 0))
        self._contacts = ode.OdeJointGroup()
        self._contact = _floor_contact(world)
        self._hinges: list[Any] = []
        self._soles: list[tuple[Any, Any]] = []
        self._drives: list[tuple[Any, Any, Any]] = []

        torso, *limbs = rigid_bodies()
        centre = torso.centre + world.torso_shift
        self._torso = self._body(torso.mass * world.torso_mass_scale, torso.inertia, centre)
        self._torso_origin = Vec3(*-centre)
        bodies: dict[str | None, Any] = {torso.name: self._torso}
        for limb in limbs:
            body = bodies[limb.name] = self._body(limb.mass, limb.inertia, limb.origin + limb.centre)
            self._join(limb, body, bodies[limb.parent])
            if limb.name in SOLE_CENTRES:
                sole = ode.OdeBoxGeom(*SOLE_SIZE)
                sole.set_body(body)
                sole.set_offset_position(*(SOLE_CENTRES[limb.name] - limb.centre))
                self._soles.append((sole, body))

    def _body(self, kg: float, inertia: Floats, centre: Floats) -> Any:
        """ODE wants a body's frame at its centre of mass, given here in the torso's frame."""
        mass = ode.OdeMass()
        mass.set_parameters(kg, 0, 0, 0, *inertia.diagonal(), *inertia[np.triu_indices(3, 1)])
        body = ode.OdeBody(self._ode)
        body.set_mass(mass)
        body.set_position(*(centre + _STANDING))
        return body

    def _join(self, limb: RigidBody, body: Any, parent: Any) -> None:
        hinge = ode.OdeHingeJoint(self._ode)
        hinge.attach_bodies(body, parent)
        hinge.set_anchor(*(limb.origin + _STANDING))
        hinge.set_axis(*LINKS[limb.name].axis)
        hinge.set_param_f_max(LINKS[limb.name].motor.torque)
        hinge.set_feedback(True)
        self._hinges.append(hinge)
        self._drives.append((hinge.get_feedback(), body, Vec3(*limb.centre)))

    def step(self, targets: Sequence[float], push: Sequence[float]) -> list[float]:
        """One physics step towards `targets` (rad, within range), under a `push` (N) on the torso's origin.

        Returns the torque that each motor used, in N m.
        """
        levers = []
        for hinge, (_, body, centre), motor, target in zip(
            self._hinges, self._drives, MOTORS, targets, strict=True
        ):
            speed = self._gain * (target - hinge.get_angle())
            hinge.set_param_vel(max(-motor.speed, min(speed, motor.speed)))
            levers.append((hinge.get_axis(), body.vector_to_world(centre)))
        if any(push):
            self._torso.add_force_at_rel_pos(Vec3(*push), self._torso_origin)
        self._touch_floor()
        self._ode.step(self._step_s)
        self._contacts.empty()
        # ODE reports all that a joint does to a body, about the body's centre. Moved to the joint, only
        # the motor's share has a moment about the axis.
        return [
            axis.dot(feedback.get_torque1() + lever.cross(feedback.get_force1()))
            for (feedback, _, _), (axis, lever) in zip(self._drives, levers, strict=True)
        ]

    def _touch_floor(self) -> None:
        for sole, body in self._soles:
            found = ode.OdeUtil.collide(sole, self._floor, _SOLE_CORNERS)
            for point in found.get_contact_geoms():
                self._contact.set_geom(point)
                ode.OdeContactJoint(self._ode, self._contacts, self._contact).attach_body(body, 0)

    def pose(self) -> tuple[float, ...]:
        """The position (m) and quaternion (w, x, y, z) of the torso's origin."""
        return (*self._torso.get_rel_point_pos(self._torso_origin), *self._torso.get_quaternion())

    def angles(self) -> list[float]:
        """The driven joints' angles, in radians."""
        return [hinge.get_angle() for hinge in self._hinges]

    def close(self) -> None:
        for sole, _ in self._soles:
            sole.destroy()
        for hinge in self._hinges:
            hinge.destroy()
        self._floor.destroy()
        self._contacts.destroy()
        self._ode.destroy()


def _floor_contact(world: World) -> Any:
    surface = ode.OdeSurfaceParameters(_CONTACT_MODE, world.friction)
    surface.set_bounce(world.bounce)
    surface.set_bounce_vel(_BOUNCE_SPEED)
    surface.set_soft_erp(_CONTACT_ERP)
    surface.set_soft_cfm(_CONTACT_CFM)
    contact = ode.OdeContact()
    contact.set_surface(surface)
    return contact
