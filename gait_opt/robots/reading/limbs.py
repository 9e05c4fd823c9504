"""Which joints are the legs and the shoulders, and what each does. Names play no part."""

from itertools import combinations

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.errors import InputError
from gait_opt.robots.reading.mechanism import BASE, Mechanism, angle_about, turn

Leg = dict[str, int]
"""Joints' numbers by role, such as "knee", from the hip down."""

ALONG = 0.85  # the cosine from which a joint's axis counts as one of the torso's
_SLANTED = 0.72  # the same, for a hip's pitch axis that slants


def names_of(mechanism: Mechanism, chain: list[int]) -> str:
    """For a message."""
    return ", ".join(repr(mechanism.joints[number].name) for number in chain[:8]) + ", ..." * (len(chain) > 8)


def find_legs(mechanism: Mechanism) -> tuple[list[int], list[int]]:
    """The two chains of joints from one part that bend as legs do, and are the largest and most alike."""
    joints = mechanism.joints
    chains: dict[int, list[int]] = {}
    lengths: dict[int, float] = {}
    children: dict[int, list[int]] = {number: [] for number in range(BASE, len(joints))}
    for number in reversed(range(len(joints))):
        anchor = joints[number].anchor
        ways = [(lengths[one] + _distance(joints[one].anchor, anchor), one) for one in children[number]]
        lengths[number], longest = max(ways, default=(0.0, BASE))
        chains[number] = [number, *chains.get(longest, [])]
        children[joints[number].parent].append(number)
    sizes = {number: mechanism.load(number)[0] * length for number, length in lengths.items() if length}
    pairs = [pair for siblings in children.values() for pair in combinations(sizes.keys() & siblings, 2)]
    if not pairs:
        longest_chain = max(chains.values(), key=len, default=[])
        raise InputError(
            f"it has no two legs: its longest chain of joints ({names_of(mechanism, longest_chain)}) has no "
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
            f"it has {len(feet)} legs, which end in {names_of(mechanism, list(feet))}; "
            "gait-opt finds gaits for robots with two legs"
        )
    return one, other


def _bend_as_legs(mechanism: Mechanism, one: list[int], other: list[int]) -> bool:
    """Whether two chains run side by side, and each has three axes that point towards the other."""
    joints, across = mechanism.joints, mechanism.load(one[0])[1] - mechanism.load(other[0])[1]
    across /= np.linalg.norm(across) or 1
    along = joints[one[-1]].anchor - joints[one[0]].anchor
    sideways = (
        sum(abs(joints[number].axis @ across) > _SLANTED for number in chain) for chain in (one, other)
    )
    return bool(abs(along @ across) < 0.6 * np.linalg.norm(along) and min(sideways) >= 3)


def _distance(one: Floats, other: Floats) -> float:
    return float(np.linalg.norm(one - other))


def require_hinges(mechanism: Mechanism, chain: list[int]) -> None:
    """Refuse a limb with a joint that no gait can drive."""
    for number in chain:
        joint = mechanism.joints[number]
        carried = next(part.name for one in mechanism.below[number] for part in mechanism.parts[one])
        if joint.kind != "hinge":
            kind = "ball joint" if joint.kind == "ball" else "slide (prismatic) joint"
            raise InputError(
                f"joint {joint.name!r}, which carries {carried!r}, is a {kind}; a leg can only have hinges "
                "(revolute joints), each with a motor"
            )
        if not joint.name:
            raise InputError(f"a joint that carries {carried!r} has no name; give it one")


def leg_roles(mechanism: Mechanism, chain: list[int]) -> Leg:
    """The role of each of a leg's joints, in a mechanism with x forward or backward and z up."""
    joints, who = mechanism.joints, f"the leg of {names_of(mechanism, chain)}"
    if len(chain) not in (5, 6):
        raise InputError(f"{who} has {len(chain)} joints, not five or six")
    pitches = [number for number in chain if abs(joints[number].axis[1]) > ALONG]
    if len(pitches) == 2:
        slanted = max(
            chain[: chain.index(pitches[0])], key=lambda one: abs(joints[one].axis[1]), default=pitches[0]
        )
        pitches = sorted({slanted, *pitches}) if abs(joints[slanted].axis[1]) > _SLANTED else pitches
    if len(pitches) != 3:
        raise InputError(
            f"{who} has {len(pitches)} joints with a sideways axis, not the three of hip, knee and ankle"
        )
    hip, knee, ankle = pitches
    roles = {hip: "hip_pitch", knee: "knee", ankle: "ankle_pitch"}
    # A thigh that is modelled bent turns the axes below it.
    thigh = joints[knee].anchor - joints[hip].anchor
    hanging = turn(joints[hip].axis, angle_about(joints[hip].axis, thigh, np.array([0.0, 0.0, -1.0])))
    for number in chain:
        axis = hanging @ joints[number].axis if number > hip else joints[number].axis
        if number < knee:
            roles.setdefault(number, "hip_roll" if abs(axis[0]) > abs(axis[2]) else "hip_yaw")
        else:
            roles.setdefault(number, "ankle_roll")
    leg = {roles[number]: number for number in chain}
    if len(leg) < len(chain) or "hip_roll" not in leg:
        raise InputError(
            f"{who} has the roles {', '.join(roles[number] for number in chain)}; it needs a hip_roll, "
            "and no role twice"
        )
    return leg


def find_shoulders(mechanism: Mechanism, legs: list[Leg]) -> list[int]:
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
