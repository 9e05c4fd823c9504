"""Generated humanoids with narrow feet, as MJCF. `Humanoid().mjcf()` is the example that the package ships.

Lengths go with the height, and torques with the weight times the leg's length.
"""

from dataclasses import dataclass
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import numpy as np

_AXES = {"roll": (1, 0, 0), "pitch": (0, 1, 0), "yaw": (0, 0, 1)}
# The left side's ranges in rad, and torques in the weight times the leg's length.
_JOINTS = {
    "waist_yaw": ((-1, 1), 0.3),
    "waist_roll": ((-0.5, 0.5), 0.4),
    "waist_pitch": ((-0.5, 0.5), 0.4),
    "hip_yaw": ((-0.8, 0.8), 0.25),
    "hip_roll": ((-0.5, 0.9), 0.4),
    "hip_pitch": ((-2, 1), 0.4),
    "knee": ((0, 2.4), 0.6),
    "ankle_pitch": ((-0.9, 0.7), 0.25),
    "ankle_roll": ((-0.4, 0.4), 0.12),
    "shoulder_pitch": ((-2.5, 1.2), 0.1),
    "elbow": ((-2.2, 0.1), 0.06),
}


@dataclass
class Humanoid:
    height_m: float = 1.6
    kg: float = 50.0
    leg_share: float = 0.5  # of the height
    hip: tuple[str, ...] = ("yaw", "roll", "pitch")
    slant_rad: float = 0.0  # of the hip's yaw and roll axes, about its pitch axis
    ankle: tuple[str, ...] = ("pitch", "roll")
    servos: bool = False
    from_chest: bool = False  # The root is its chest, above a waist of three joints.

    def mjcf(self):
        root, trunk = Element("mujoco", model="humanoid"), (1 - self.leg_share) * self.height_m
        SubElement(root, "compiler", angle="radian")
        passive = {"damping": 0.0005 * self._torque, "armature": 0.001 * self.kg * self._leg**2}
        SubElement(SubElement(root, "default"), "joint", _texts(passive))
        world, self._motors = SubElement(root, "worldbody"), SubElement(root, "actuator")
        name, above = ("chest", 0.2 * trunk) if self.from_chest else ("pelvis", 0)
        pelvis = chest = SubElement(world, "body", _texts({"name": name, "pos": (0, 0, self._leg + above)}))
        SubElement(pelvis, "freejoint")
        if self.from_chest:
            for axis in ("pitch", "roll"):
                pelvis = self._body(pelvis, f"waist_{axis}", 0, (0, 0, 0))
                self._ball(pelvis, 0.01)
            pelvis = self._body(pelvis, "waist_yaw", 0, (0, 0, -above))
        self._box(pelvis, 0.13, (0, 0, 0.1 * trunk), np.multiply(trunk, (0.1, 0.17, 0.06)))
        if not self.from_chest:
            chest = self._body(pelvis, "waist_yaw", 0, (0, 0, 0.2 * trunk))
        self._box(chest, 0.33, (0, 0, 0.26 * trunk), np.multiply(trunk, (0.11, 0.18, 0.22)))
        self._box(chest, 0.05, (0, 0, 0.67 * trunk), np.multiply(trunk, (0.1, 0.09, 0.13)))
        for side in (1, -1):
            self._add_leg(pelvis, side)
            arm = self._body(chest, "shoulder_pitch", side, (0, side * 0.28 * trunk, 0.43 * trunk))
            self._rod(arm, 0.03, (0, side * 0.04 * trunk, -0.33 * trunk), 0.045 * trunk)
            forearm = self._body(arm, "elbow", side, (0, side * 0.04 * trunk, -0.33 * trunk))
            self._rod(forearm, 0.02, (0.1 * trunk, 0, -0.3 * trunk), 0.04 * trunk)
        indent(root)
        return tostring(root, encoding="unicode") + "\n"

    @property
    def _leg(self):
        return self.leg_share * self.height_m

    @property
    def _torque(self):
        return 9.81 * self.kg * self._leg

    def _add_leg(self, body, side):
        leg, down = self._leg, (0, 0, -0.46 * self._leg)
        for index, axis in enumerate(self.hip):
            body = self._body(body, f"hip_{axis}", side, (0, side * 0.125 * leg * (index == 0), 0))
            self._ball(body, 0.015)
        self._rod(body, 0.075, down, 0.06 * leg)
        body = self._body(body, "knee", side, down)
        self._rod(body, 0.05, (0, 0, -0.4 * leg), 0.045 * leg)
        for index, axis in enumerate(self.ankle):
            body = self._body(body, f"ankle_{axis}", side, down if index == 0 else (0, 0, 0))
            self._ball(body, 0.01 / len(self.ankle))
        self._box(body, 0.015, (0.04 * leg, 0, -0.06 * leg), np.multiply(leg, (0.135, 0.05, 0.02)))

    def _body(self, parent, joint, side, place):
        (lower, upper), strength = _JOINTS[joint]
        part, _, kind = joint.partition("_")
        name, kind = {1: "left_", 0: "", -1: "right_"}[side] + joint, kind or "pitch"
        axis = _AXES[kind]
        if part == "hip" and kind != "pitch":
            cos, sin = np.cos(self.slant_rad), np.sin(self.slant_rad)
            axis = (cos * axis[0] + sin * axis[2], 0, cos * axis[2] - sin * axis[0])
        ends = (-upper, -lower) if side < 0 and kind != "pitch" else (lower, upper)
        body = SubElement(parent, "body", _texts({"name": f"{name}_link", "pos": place}))
        SubElement(body, "joint", _texts({"name": name, "axis": axis, "range": ends}))
        most = round(strength * self._torque)
        gains = {"kp": 4 * most, "kv": 0.1 * most, "forcerange": (-most, most)}
        kind, figures = ("position", gains) if self.servos else ("motor", {"ctrlrange": (-most, most)})
        SubElement(self._motors, kind, _texts({"joint": name} | figures))
        return body

    def _box(self, body, share, centre, half):
        figures = {"type": "box", "pos": centre, "size": half, "mass": share * self.kg}
        SubElement(body, "geom", _texts(figures))

    def _rod(self, body, share, end, radius):
        ends = (*np.multiply(end, 0.2), *np.multiply(end, 0.9))
        figures = {"type": "capsule", "fromto": ends, "size": radius, "mass": share * self.kg}
        SubElement(body, "geom", _texts(figures))

    def _ball(self, body, share):
        """A motor, which sits inside other parts and so must not collide."""
        figures = {"size": 0.04 * self._leg, "mass": share * self.kg, "contype": 0, "conaffinity": 0}
        SubElement(body, "geom", _texts(figures))


BUILDS = {
    "example": Humanoid(),
    "tall": Humanoid(1.9, 85, 0.53, ("roll", "yaw", "pitch"), servos=True),
    "small": Humanoid(1.0, 18, 0.45, ("pitch", "roll", "yaw")),
    "five": Humanoid(1.7, 55, ankle=("pitch",)),
    "slanted": Humanoid(1.3, 35, slant_rad=0.6),
}


def _texts(figures):
    def text(value):
        return value if isinstance(value, str) else " ".join(f"{one:z.4g}" for one in np.atleast_1d(value))

    return {key: text(value) for key, value in figures.items()}
