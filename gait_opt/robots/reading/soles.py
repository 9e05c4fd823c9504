"""The rectangle on which a foot stands, from its collision shapes."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import ConvexHull, QhullError

from gait_opt.arrays import Floats
from gait_opt.robots.reading.limbs import Leg
from gait_opt.robots.reading.mechanism import Mechanism, Part
from gait_opt.robots.reading.meshes import MeshError
from gait_opt.robots.reading.notes import Notes
from gait_opt.robots.reading.posture import DOWN
from gait_opt.robots.robot import Contact

_TOUCHING = 0.01  # of the leg's length: what is no higher above the foot's lowest point belongs to its sole
_SMALLEST = 0.04  # of the leg's length
_FLAT, _CURVED, _TOES_OUT = np.cos(np.radians([0.5, 8, 15]))
_FRICTIONS = (0.2, 5)
_MOST_FACES = 200  # that are tried as the sole's


@dataclass(frozen=True)
class Foot:
    """The known shapes below a leg's last joint, each as points (n, 3) and a radius around them, in m."""

    name: str
    shapes: list[tuple[Floats, float]]
    unknown: str | None
    """Why a shape is not among them."""


def _foot_parts(mechanism: Mechanism, leg: Leg) -> list[Part]:
    return [part for one in mechanism.below[max(leg.values())] for part in mechanism.parts[one]]


def find_foot(mechanism: Mechanism, leg: Leg) -> Foot:
    """This opens the foot's meshes."""
    parts = _foot_parts(mechanism, leg)
    shapes, unknown = [], None
    for shape in (shape for part in parts for shape in part.shapes):
        try:
            points, radius = (shape.mesh.points(), 0.0) if shape.mesh else (shape.points, shape.radius)
            shapes.append((shape.placed(points), radius))
        except MeshError as error:
            unknown = str(error)
    return Foot(parts[0].name, shapes, unknown)


def sole_normal(mechanism: Mechanism, leg: Leg) -> Floats:
    """Down, for the foot: out of the largest face beneath it, or else square to the ankle's axes."""
    foot, ankle = find_foot(mechanism, leg), mechanism.joints[leg["ankle_pitch"]]
    if foot.shapes and not foot.unknown:
        points = np.vstack([ankle.anchor, *(points + radius * DOWN for points, radius in foot.shapes)])
        try:
            hull = ConvexHull(points)
        except QhullError:
            pass  # A point or a line has no face, which `measure_sole` will say.
        else:
            a, b, c = points[hull.simplices].transpose(1, 0, 2)
            normals, areas = hull.equations[:, :3], np.linalg.norm(np.cross(b - a, c - a), axis=1)
            areas *= (normals @ DOWN > 0.6) & (hull.simplices > 0).all(axis=1)  # No sole reaches the ankle.
            if areas.any():
                return _broadest(normals, areas)
    forward = mechanism.joints[leg["ankle_roll"]].axis if "ankle_roll" in leg else np.array([1.0, 0.0, 0.0])
    normal = np.cross(ankle.axis, forward)
    return (
        np.asarray(normal * np.sign(normal @ DOWN) / np.linalg.norm(normal)) if abs(normal[2]) > 0.5 else DOWN
    )


def _broadest(normals: Floats, areas: Floats) -> Floats:
    """The direction in which most of a hull's triangles face, by `areas`. A sole may be slightly curved."""
    largest = np.argsort(-areas, kind="stable")[:_MOST_FACES]
    alike = normals[largest] @ normals.T
    best = ((alike > _CURVED) @ areas).argmax()
    curved = areas * (alike[best] > _CURVED)
    flat = (alike > _FLAT) @ curved
    normal = normals[largest[flat.argmax()]] if flat.max() > curved.sum() / 2 else curved @ normals
    return np.asarray(normal / np.linalg.norm(normal))


def _rectangle(points: Floats) -> Floats:
    """The length and width (m) around `points` (n, 2). A box that is turned a little keeps its own."""
    with suppress(QhullError):
        hull = ConvexHull(points)
        for x, y in hull.equations[:, :2]:
            sides = np.ptp(points[hull.vertices] @ [[x, -y], [y, x]], axis=0)
            if x > _TOES_OUT and hull.volume > 0.999 * sides.prod():
                return np.asarray(sides)
    return np.asarray(np.ptp(points, axis=0))


def sole_contact(mechanism: Mechanism, leg: Leg, notes: Notes) -> Contact | None:
    """How the foot's lowest shape meets the floor, or None if the model leaves that to MuJoCo's defaults."""
    shapes = [(part.name, shape) for part in _foot_parts(mechanism, leg) for shape in part.shapes]
    if not shapes:
        return None
    name, lowest = min(shapes, key=lambda one: one[1].placed(one[1].points)[:, 2].min() - one[1].radius)
    for feature in lowest.ignored:
        notes.about("the foot", name, f"has a shape with a {feature}, which is not simulated")
    if lowest.contact and not _FRICTIONS[0] <= lowest.contact.friction <= _FRICTIONS[1]:
        notes.add(f"the soles' friction of {lowest.contact.friction:g} is no floor's, so 1 is taken")
        return replace(lowest.contact, friction=1.0)
    return None if lowest.contact == Contact() else lowest.contact


def ankle_place(mechanism: Mechanism, leg: Leg) -> Floats:
    """Where the ankle's pitch axis passes through the plane of the leg's roll."""
    x, _, z = mechanism.joints[leg["ankle_pitch"]].anchor
    return np.array([x, mechanism.joints[leg.get("ankle_roll", leg["hip_roll"])].anchor[1], z])


def measure_sole(mechanism: Mechanism, leg: Leg, notes: Notes) -> tuple[dict[str, float], str]:
    """A level foot's sole, by the keys of the robot's YAML, and why any is absent. y is from the middle."""
    foot, ankle = find_foot(mechanism, leg), ankle_place(mechanism, leg)
    reach = mechanism.joints[leg["hip_pitch"]].anchor[2] - ankle[2]
    outward, who = np.sign(ankle[1]), f"the foot {foot.name!r}"
    ahead, left, _ = mechanism.load(max(leg.values()))[1] - ankle
    sole = {"ahead_m": ahead, "outward_m": outward * left}
    unknown = f"the sole of {who} is unknown, as {foot.unknown}"
    if not foot.shapes:
        bare = f"{who} has no collision shape, so no sole; give it a box as <collision> or <geom>"
        return sole, unknown if foot.unknown else bare

    lowest = min(points[:, 2].min() - radius for points, radius in foot.shapes)
    touching = [
        points[points[:, 2] - radius <= lowest + _TOUCHING * reach, :2] for points, radius in foot.shapes
    ]
    touching = [points for points in touching if len(points)]
    least, most = np.vstack(touching).min(axis=0), np.vstack(touching).max(axis=0)
    (length, width), (ahead, left) = _rectangle(np.vstack(touching)), (least + most) / 2 - ankle[:2]
    if max(length, ankle[2] - lowest) > 3 * reach:
        return sole, f"the sole of {who} is {length:.3g} m long; if that is in millimetres, scale it by 0.001"
    if lowest >= ankle[2]:
        return sole, unknown if foot.unknown else f"{who} has no collision shape below its ankle, so no sole"
    sole = {"below_ankle_m": ankle[2] - lowest, "ahead_m": ahead, "outward_m": outward * left}
    # Beside a mesh, small shapes are sensors or bumpers: they tell where the sole is, but not its size.
    covered = sum(np.ptp(points, axis=0).prod() for points in touching)
    if foot.unknown and (covered < length * width / 2 or min(length, width) < 4 * _SMALLEST * reach):
        return sole, unknown
    if min(length, width) < _SMALLEST * reach:
        return sole, (
            f"{who} stands on only {1000 * length:.0f} by {1000 * width:.0f} mm, so it has no sole; "
            "give it a flat box as <collision> or <geom>"
        )
    if foot.unknown:
        notes.add(
            f"the sole of {who} is taken from its other shapes, as {foot.unknown}", "other shapes", foot.name
        )
    return {"length_m": length, "width_m": width} | sole, ""
