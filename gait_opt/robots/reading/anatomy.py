"""Which joints are the legs and the shoulders, what each does, and the angles at which the legs are straight.

The joints' names play no part, unless the robot's YAML gives them roles.
"""

import math
from collections.abc import Mapping
from itertools import combinations, permutations
from typing import get_args

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.errors import InputError
from gait_opt.robots.reading.description import Axis, Description, listed
from gait_opt.robots.reading.mechanism import BASE, Mechanism, angle_about, turn
from gait_opt.robots.robot import LEG_ROLES, NEEDED_ROLES, SIDES

Leg = dict[str, int]
"""Joints' numbers by role, such as "knee", from the hip down."""
Ranges = Mapping[int, tuple[float, float]]
"""Joints' ranges by their numbers, in the model's own angles (rad)."""

ALONG = 0.85  # the cosine from which a joint's axis counts as one of the torso's
SLANTED = 0.3  # the same, for a hip's axis, which may slant by up to 72 degrees
_HIP_AXES = {"hip_yaw": 2, "hip_roll": 0, "hip_pitch": 1}
AXES: dict[Axis, Floats] = dict(zip(get_args(Axis), np.kron(np.eye(3), [[1], [-1]]), strict=True))
DOWN = AXES["-z"]


def named_roles(mechanism: Mechanism, given: Description) -> dict[str, int]:
    """The numbers of the joints that the YAML names, by role. It may name none."""
    numbers = {joint.name: number for number, joint in enumerate(mechanism.joints)}
    named: dict[str, int] = {}
    if not any(entry.joint for entry in given.entries.values()):
        return named
    for role, entry in given.entries.items():
        if entry.joint not in numbers:
            known = listed(list(numbers), 50)
            raise InputError(f"joints.{role}.joint is {entry.joint!r}; choose from {known:.600}")
        if numbers[entry.joint] in named.values():
            raise InputError(f"joint {entry.joint!r} has two roles, one of them {role}; correct one")
        named[role] = numbers[entry.joint]
    require_hinges(mechanism, list(named.values()))
    left, right = ({role.split("_", 1)[1] for role in named if role.startswith(side)} for side in SIDES)
    if lacking := sorted((left ^ right) | (set(NEEDED_ROLES) - left)):
        raise InputError(f"joints needs both left_{lacking[0]} and right_{lacking[0]}")
    return named


def legs_of(roles: dict[str, int]) -> list[Leg]:
    """The left and the right leg among joints' numbers by role, such as "left_knee"."""
    legs = ({one: roles[role] for one in LEG_ROLES if (role := f"{side}_{one}") in roles} for side in SIDES)
    return [dict(sorted(leg.items(), key=lambda item: item[1])) for leg in legs]


def all_roles(mechanism: Mechanism, legs: list[Leg]) -> dict[str, int]:
    """The numbers of the legs' joints by role, and those of the shoulders if it has two."""
    roles = {f"{side}_{role}": leg[role] for side, leg in zip(SIDES, legs, strict=True) for role in leg}
    shoulders = zip(SIDES, _find_shoulders(mechanism, legs), strict=False)
    return roles | {f"{side}_shoulder_pitch": number for side, number in shoulders}


def find_legs(mechanism: Mechanism) -> list[list[int]]:
    """The two chains of joints from one part that bend as legs do, and are the largest and most alike."""
    joints = mechanism.joints
    chains: dict[int, list[int]] = {}
    lengths: dict[int, float] = {}
    children: dict[int, list[int]] = {number: [] for number in range(BASE, len(joints))}
    for number in reversed(range(len(joints))):
        anchor = joints[number].anchor
        ways = [(lengths[one] + math.dist(joints[one].anchor, anchor), one) for one in children[number]]
        lengths[number], longest = max(ways, default=(0.0, BASE))
        chains[number] = [number, *chains.get(longest, [])]
        children[joints[number].parent].append(number)
    sizes = {number: mechanism.load(number)[0] * length for number, length in lengths.items() if length}
    pairs = [pair for siblings in children.values() for pair in combinations(sizes.keys() & siblings, 2)]
    if not pairs:
        longest_chain = max(chains.values(), key=len, default=[])
        raise InputError(
            f"it has no two legs: its longest chain of joints ({mechanism.names(longest_chain)}) has no "
            "like beside it, as in an arm. A biped has two legs of five or six joints"
        )

    def merit(pair: tuple[int, int]) -> tuple[bool, float]:
        less, more = sorted(map(sizes.__getitem__, pair))
        return _bend_as_legs(mechanism, chains[pair[0]], chains[pair[1]]), less**2 / more

    best = max(pairs, key=merit)
    one, other = (chains[number] for number in sorted(best))

    # Further legs are as large as these, and end as far down.
    down = np.mean([joints[leg[-1]].anchor - joints[leg[0]].anchor for leg in (one, other)], axis=0)
    feet = {
        chains[number][-1]: number
        for number in sorted({number for pair in pairs for number in pair})
        if 0.5 < sizes[number] / sizes[one[0]] < 2
        and abs((joints[chains[number][-1]].anchor - joints[one[-1]].anchor) @ down) < 0.2 * down @ down
    }
    if len(feet) > 2:
        raise InputError(
            f"it has {len(feet)} legs, which end in {mechanism.names(list(feet))}; "
            "gait-opt finds gaits for robots with two legs"
        )
    return [one, other]


def _bend_as_legs(mechanism: Mechanism, one: list[int], other: list[int]) -> bool:
    """Whether two chains run side by side, and each has three axes that point towards the other."""
    joints, across = mechanism.joints, mechanism.load(one[0])[1] - mechanism.load(other[0])[1]
    across /= np.linalg.norm(across) or 1
    along = joints[one[-1]].anchor - joints[one[0]].anchor
    sideways = [sum(abs(joints[n].axis @ across) > SLANTED for n in chain) for chain in (one, other)]
    return bool(abs(along @ across) < 0.6 * np.linalg.norm(along) and min(sideways) >= 3)


def require_hinges(mechanism: Mechanism, chain: list[int]) -> None:
    """Refuse a limb with a joint that no gait can drive."""
    for number in chain:
        joint = mechanism.joints[number]
        carried = mechanism.carried(number)[0].name
        if joint.kind != "hinge":
            kind = "ball joint" if joint.kind == "ball" else "slide (prismatic) joint"
            raise InputError(
                f"joint {joint.name!r}, which carries {carried!r}, is a {kind}; a leg can only have hinges "
                "(revolute joints), each with a motor"
            )
        if not joint.name:
            raise InputError(f"a joint that carries {carried!r} has no name; give it one")


def roles_of_legs(mechanism: Mechanism, chains: list[list[int]]) -> list[Leg]:
    """The role of each of the legs' joints, in a mechanism with x forward or backward and z up."""
    one, other = (_leg_roles(mechanism, chain) for chain in chains)
    if odd := one.keys() ^ other.keys():
        raise InputError(f"only one leg has a {min(odd)} joint")
    return [one, other]


def _leg_roles(mechanism: Mechanism, chain: list[int]) -> Leg:
    joints, who = mechanism.joints, f"the leg of {mechanism.names(chain)}"
    if len(chain) not in (5, 6):
        raise InputError(f"{who} has {len(chain)} joints, not five or six")
    sideways = [number for number in chain[2:] if abs(joints[number].axis[1]) > ALONG]
    if len(sideways) < 2 or not any(
        abs(joints[one].axis[1]) > SLANTED for one in chain if one < sideways[-2]
    ):
        count = sum(abs(joints[number].axis[1]) > ALONG for number in chain)
        raise InputError(
            f"{who} has {count} joints with a sideways axis, not the three of hip, knee and ankle"
        )
    knee, ankle = sideways[-2:]
    hips, others = chain[: chain.index(knee)], [one for one in chain if one > knee and one != ankle]

    def fit(roles: tuple[str, ...]) -> float:
        """How well the hip's axes suit `roles`: the product of their cosines from their roles' axes."""
        pitch = hips[roles.index("hip_pitch")]
        # A thigh that is modelled bent turns the axes below it.
        thigh = joints[knee].anchor - joints[pitch].anchor
        hanging = turn(joints[pitch].axis, angle_about(joints[pitch].axis, thigh, DOWN))
        axes = (hanging @ joints[one].axis if one > pitch else joints[one].axis for one in hips)
        # Rounded, so that axes at exactly 45 degrees get the same roles in both legs.
        return round(math.prod(abs(axis[_HIP_AXES[role]]) for axis, role in zip(axes, roles, strict=True)), 3)

    orders = [one for one in permutations(_HIP_AXES, len(hips)) if {"hip_roll", "hip_pitch"} <= set(one)]
    if len(others) > 1 or not orders or fit(best := max(orders, key=fit)) < SLANTED**2:
        raise InputError(
            f"{who} has {len(hips)} joints above its knee and {len(others) + 1} below; it needs a hip_roll "
            "and a hip_pitch, may have a hip_yaw and an ankle_roll, and no role twice"
        )
    leg = dict(zip(best, hips, strict=True)) | {"knee": knee, "ankle_pitch": ankle}
    return dict(
        sorted((leg | dict(zip(["ankle_roll"], others, strict=False))).items(), key=lambda item: item[1])
    )


def _find_shoulders(mechanism: Mechanism, legs: list[Leg]) -> list[int]:
    """The left and the right joint that swing the arms, or none. y is left, from between the hips."""
    joints, hips = mechanism.joints, [min(leg.values()) for leg in legs]
    in_legs = {number for hip in hips for number in mechanism.below[hip]}
    loads = {number: mechanism.load(number) for number in range(len(joints)) if number not in in_legs}
    aside = abs(mechanism.load(hips[0])[1][1]) / 2
    found = []
    for side in (1, -1):
        arm = {number: kg for number, (kg, centre) in loads.items() if side * centre[1] > aside}
        # An elbow carries too little of its arm to pass for a shoulder.
        swinging = [
            number
            for number, kg in arm.items()
            if joints[number].kind == "hinge"
            and joints[number].name
            and abs(joints[number].axis[1]) > ALONG
            and kg > 0.6 * max(arm.values())
        ]
        found += swinging[:1]
    alike = len(found) == 2 and 0.5 < loads[found[0]][0] / loads[found[1]][0] < 2
    return found if alike else []


def nearest_axis(direction: Floats) -> Axis:
    """The name of the axis, such as "+x", that is nearest to a `direction` (3,)."""
    return max(AXES, key=lambda name: round(float(AXES[name] @ direction), 6))


def torso_frame(mechanism: Mechanism, chains: list[list[int]], up: Axis | None) -> Floats:
    """The torso's axes (3, 3) as rows: forward or backward, whichever is nearer +x, sideways and up."""
    hips, feet = (np.array([mechanism.joints[chain[end]].anchor for chain in chains]) for end in (0, -1))
    sideways = mechanism.load(chains[0][0])[1] - mechanism.load(chains[1][0])[1]
    # A joint's origin may lie anywhere on its axis, so the knees' axes tell the direction more exactly.
    axes = [mechanism.joints[number].axis for chain in chains for number in chain]
    if np.linalg.norm(sideways) < 1e-4:
        raise InputError("its two legs are in the same place; check their joints' origins")
    sideways = _unit(sideways)
    lateral = [axis * np.sign(axis @ sideways) for axis in axes if abs(axis @ sideways) > 0.9]
    sideways = _snapped(_unit(np.sum(lateral, axis=0)) if lateral else sideways, 0.995)
    along = (hips - feet).sum(axis=0)
    upward = AXES[up] if up else along
    upward = upward - (upward @ sideways) * sideways
    if np.linalg.norm(upward) < (0.9 if up else 1e-4):
        raise InputError(f"up cannot be {up or 'found'}: the legs must hang side by side")
    if up and upward @ along <= 0:
        raise InputError(f"up cannot be {up}: the feet would not be below the hips")
    if abs(AXES[nearest_axis(upward)] @ sideways) < 0.02:
        upward = _snapped(_unit(upward), 0.7)
    upward = _unit(upward - (upward @ sideways) * sideways)
    forward = np.cross(sideways, upward)
    if nearest_axis(forward).startswith("-"):
        forward, sideways = -forward, -sideways
    return np.array([forward, sideways, upward])


def _unit(vector: Floats) -> Floats:
    return vector / np.linalg.norm(vector)


def _snapped(direction: Floats, cosine: float) -> Floats:
    axis = AXES[nearest_axis(direction)]
    return axis if axis @ direction > cosine else direction


def knee_room(mechanism: Mechanism, leg: Leg, ranges: Ranges) -> tuple[float, float]:
    """How far from straight the knee bends (rad) so as to point to +x, and how far to -x."""
    hip, knee, ankle = (mechanism.joints[leg[role]] for role in ("hip_pitch", "knee", "ankle_pitch"))
    straight = knee.angle + angle_about(knee.axis, ankle.anchor - knee.anchor, knee.anchor - hip.anchor)
    lower, upper = ranges.get(leg["knee"], (-np.inf, np.inf))
    up, down = min(upper - straight, 2.0), min(straight - lower, 2.0)
    return (up, down) if knee.axis[1] > 0 else (down, up)


def straightening(mechanism: Mechanism, leg: Leg, sole_normal: Floats, ranges: Ranges) -> dict[int, float]:
    """How far to turn each joint (rad), within its range, for the straightest leg over a level sole."""
    roles, joints = list(leg), [mechanism.joints[number] for number in leg.values()]
    anchors = np.array([joint.anchor for joint in joints])
    axes = np.array([*(joint.axis for joint in joints), sole_normal])
    hip, knee, ankle = map(roles.index, ("hip_pitch", "knee", "ankle_pitch"))
    sideways, turned = np.sign(axes[knee, 1]) * AXES["+y"], np.zeros(len(joints))
    for _ in range(50):  # Each joint serves one aim. Slanted axes disturb one another's, less in each round.
        before = turned.copy()
        for index, (role, joint) in enumerate(zip(roles, joints, strict=True)):
            if role == "knee":
                start, end = anchors[ankle] - anchors[knee], anchors[knee] - anchors[hip]
            elif role == "hip_pitch":
                start, end = anchors[ankle] - anchors[hip], DOWN
            else:
                start, end = (axes[knee], sideways) if role.startswith("hip") else (axes[-1], DOWN)
            angle = joint.angle + turned[index]
            lower, upper = ranges.get(leg[role], (-np.inf, np.inf))
            change = min(max(angle_about(axes[index], start, end), lower - angle), upper - angle)
            rotation = turn(axes[index], change)
            anchors[index:] = (anchors[index:] - anchors[index]) @ rotation.T + anchors[index]
            axes[index:] = axes[index:] @ rotation.T
            turned[index] += change
        if np.abs(turned - before).max() < 1e-7:
            break
    if axes[-1] @ DOWN < np.cos(0.05):
        raise InputError(
            f"the sole below joint {joints[-1].name!r} stays tilted by "
            f"{np.degrees(np.arccos(axes[-1] @ DOWN)):.0f} degrees under a straight leg; check the leg's "
            "limits and axes, and the foot's shape"
        )
    turned[np.abs(turned) <= 1e-4] = 0  # Files write pi as 3.14159, which is no reason to turn a joint.
    return dict(zip(leg.values(), turned.tolist(), strict=True))


def with_even_arms(mechanism: Mechanism, roles: dict[str, int], ranges: Ranges) -> tuple[Mechanism, float]:
    """A copy whose right arm matches its left, within their ranges, and the arms' droop in rad."""
    droop = None
    for number in (roles[role] for role in roles if role.endswith("shoulder_pitch")):
        joint, own = mechanism.joints[number], _arm_droop(mechanism, number)
        sign = np.sign(joint.axis[1])
        change = 0.0 if droop is None or abs(droop - own) < 0.05 else sign * (droop - own)
        change = float(np.clip(joint.angle + change, *ranges.get(number, (-np.inf, np.inf)))) - joint.angle
        mechanism, droop = mechanism.turned({number: change}), own + sign * change if droop is None else droop
    return mechanism, droop or 0.0


def _arm_droop(mechanism: Mechanism, shoulder: int) -> float:
    """How far below forward the arm points, in rad. One that points sideways counts as hanging."""
    arm = mechanism.load(shoulder)[1] - mechanism.joints[shoulder].anchor
    if np.hypot(arm[0], arm[2]) <= 0.5 * np.linalg.norm(arm):
        return np.pi / 2
    return np.pi / 2 + angle_about(AXES["+y"], DOWN, arm)
