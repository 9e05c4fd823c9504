"""The rectangle on which a foot stands, from its collision shapes."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.spatial import ConvexHull, QhullError

from gait_opt.arrays import Floats
from gait_opt.robots.reading.anatomy import DOWN, Leg
from gait_opt.robots.reading.description import Notes, ParsedModel, SoleEntry
from gait_opt.robots.reading.mechanism import Mechanism
from gait_opt.robots.reading.meshes import MeshError
from gait_opt.robots.robot import MOST_CORNERS, Contact

_TOUCHING = 0.01  # of the leg's length: what is no higher above the foot's lowest point belongs to its sole
_SMALLEST = 0.04  # of the leg's length
_FLAT, _CURVED, _TOES_OUT = np.cos(np.radians([0.5, 8, 15]))
_FRICTIONS = (0.2, 5)
_FILLED = 0.75  # A sole that fills more of its rectangle counts as that.
_MOST_FACES = 200  # that are tried as the sole's


def describe_sole(mechanism: Mechanism, legs: list[Leg], result: ParsedModel) -> bool:
    """Fill in the sole's entry with what the user gives, or else the mean of both feet, or else blanks.

    Returns whether that is the sole of the model's own shapes.
    """
    stated, notes = result.given.sole.model_dump(exclude_none=True), Notes()
    (left, why), (right, why_right) = (measure_sole(mechanism, leg, notes) for leg in legs)
    sole: dict[str, Any] = dict.fromkeys(SoleEntry.model_fields)
    noticeable = 0.02 * np.linalg.norm(ankle_place(mechanism, legs[0]))
    for key in sorted(left.keys() & right.keys()):
        sole[key] = round(float(left[key] + right[key]) / 2, 5) + 0.0
        if key not in stated and abs(left[key] - right[key]) > noticeable:
            notes.add(f"the soles differ in {key}, {left[key]:.3g} and {right[key]:.3g}; the mean is taken")
    is_its_own = not (why or why_right) and stated.items() <= sole.items()
    sole |= stated
    if blanks := [key for key, value in sole.items() if value is None]:
        result.lacks.append(f"{why or why_right}. Or give the sole's {', '.join(blanks)}")
    elif len(stated) < len(sole):
        guessed = ", ".join(f"{key} {value:g}" for key, value in sole.items() if key not in stated)
        for note in [f"the sole's place is taken from the foot: {guessed}"] if why or why_right else notes:
            result.notes.add(note)
    result.found.sole = SoleEntry.model_construct(**sole)
    return is_its_own


def _foot_shapes(mechanism: Mechanism, leg: Leg) -> tuple[list[tuple[Floats, float]], str | None]:
    """The shapes below the ankle, each as points (n, 3) and a radius in m, and why any mesh is unknown."""
    shapes, unknown = [], None
    for shape in (shape for part in mechanism.carried(max(leg.values())) for shape in part.shapes):
        try:
            points, radius = (shape.mesh.points(), 0.0) if shape.mesh else (shape.points, shape.radius)
            shapes.append((shape.placed(points), radius))
        except MeshError as error:
            unknown = str(error)
    return shapes, unknown


def sole_normal(mechanism: Mechanism, leg: Leg) -> Floats:
    """The foot's own down (3,): out of the largest face beneath it, or else square to the ankle's axes."""
    (shapes, unread), ankle = _foot_shapes(mechanism, leg), mechanism.joints[leg["ankle_pitch"]]
    if shapes and not unread:
        points = np.vstack([ankle.anchor, *(points + radius * DOWN for points, radius in shapes)])
        with suppress(QhullError):  # A point or a line has no face, which `measure_sole` will say.
            hull = ConvexHull(points)
            a, b, c = points[hull.simplices].transpose(1, 0, 2)
            normals, areas = hull.equations[:, :3], np.linalg.norm(np.cross(b - a, c - a), axis=1)
            areas *= (normals @ DOWN > 0.6) & (hull.simplices > 0).all(axis=1)  # No sole reaches the ankle.
            if areas.any():
                return _broadest(normals, areas)
    forward = mechanism.joints[leg["ankle_roll"]].axis if "ankle_roll" in leg else np.array([1.0, 0.0, 0.0])
    normal = np.cross(ankle.axis, forward)
    if abs(normal[2]) <= 0.5:
        return DOWN
    return np.asarray(normal * np.sign(normal @ DOWN) / np.linalg.norm(normal))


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


def _touching(shapes: list[tuple[Floats, float]], reach: float) -> tuple[float, list[Floats]]:
    """The height (m) of a level foot's lowest point, and the points (n, 2) of each shape that are as low."""
    lowest = min(points[:, 2].min() - radius for points, radius in shapes)
    touching = [points[points[:, 2] - radius <= lowest + _TOUCHING * reach, :2] for points, radius in shapes]
    return lowest, [points for points in touching if len(points)]


def own_corners(mechanism: Mechanism, leg: Leg) -> Floats:
    """The corners (n, 2) of a sole that is far from a rectangle, in m from its middle. Others have none.

    A foot that comes to a point at the heel rolls as it lands, which a gait must learn in its search.
    """
    points = np.vstack(_touching(_foot_shapes(mechanism, leg)[0], reach_of(mechanism, leg))[1])
    with suppress(QhullError):
        hull = ConvexHull(points)
        if hull.volume < _FILLED * _rectangle(points).prod() and len(hull.vertices) <= MOST_CORNERS:
            return np.asarray(points[hull.vertices] - (hull.min_bound + hull.max_bound) / 2)
    return np.empty((0, 2))


def sole_contact(mechanism: Mechanism, leg: Leg, notes: Notes) -> Contact | None:
    """How the foot's lowest shape meets the floor, or None if the model leaves that to MuJoCo's defaults."""
    shapes = [(part.name, shape) for part in mechanism.carried(max(leg.values())) for shape in part.shapes]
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


def reach_of(mechanism: Mechanism, leg: Leg) -> float:
    """How far the ankle is below the hip, in m."""
    hip, ankle = (mechanism.joints[leg[role]].anchor for role in ("hip_pitch", "ankle_pitch"))
    return float(hip[2] - ankle[2])


def measure_sole(mechanism: Mechanism, leg: Leg, notes: Notes) -> tuple[dict[str, float], str]:
    """A level foot's sole, by the keys of the robot's YAML, and why any is absent. y is from the middle."""
    (shapes, unread), ankle = _foot_shapes(mechanism, leg), ankle_place(mechanism, leg)
    reach, name = reach_of(mechanism, leg), mechanism.carried(max(leg.values()))[0].name
    outward, who = np.sign(ankle[1]), f"the foot {name!r}"
    ahead, left, _ = mechanism.load(max(leg.values()))[1] - ankle
    sole = {"ahead_m": ahead, "outward_m": outward * left}
    unknown = f"the sole of {who} is unknown, as {unread}"
    if not shapes:
        bare = f"{who} has no collision shape, so no sole; give it a box as <collision> or <geom>"
        return sole, unknown if unread else bare

    lowest, touching = _touching(shapes, reach)
    least, most = np.vstack(touching).min(axis=0), np.vstack(touching).max(axis=0)
    (length, width), (ahead, left) = _rectangle(np.vstack(touching)), (least + most) / 2 - ankle[:2]
    if max(length, ankle[2] - lowest) > 3 * reach:
        return sole, f"the sole of {who} is {length:.3g} m long; if that is in millimetres, scale it by 0.001"
    if lowest >= ankle[2]:
        return sole, unknown if unread else f"{who} has no collision shape below its ankle, so no sole"
    sole = {"below_ankle_m": ankle[2] - lowest, "ahead_m": ahead, "outward_m": outward * left}
    # Beside a mesh, small shapes are sensors or bumpers: they tell where the sole is, but not its size.
    covered = sum(np.ptp(points, axis=0).prod() for points in touching)
    if unread and (covered < length * width / 2 or min(length, width) < 4 * _SMALLEST * reach):
        return sole, unknown
    if min(length, width) < _SMALLEST * reach:
        return sole, (
            f"{who} stands on only {1000 * length:.0f} by {1000 * width:.0f} mm, so it has no sole; "
            "give it a flat box as <collision> or <geom>"
        )
    if unread:
        notes.add(f"the sole of {who} is taken from its other shapes, as {unread}", "other shapes", name)
    return {"length_m": length, "width_m": width} | sole, ""
