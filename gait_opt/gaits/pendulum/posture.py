"""From the pendulum and the feet's places to the joints' targets."""

from gait_opt.arrays import Vector
from gait_opt.gaits.law import Record
from gait_opt.gaits.pendulum.balance import smooth
from gait_opt.gaits.pendulum.estimation import approach
from gait_opt.gaits.pendulum.legs import along, reach_for, write_leg
from gait_opt.gaits.pendulum.rotations import cross, from_angles, inverse, rotated, times

EASING = 2.0  # time in which it moves from the pose in which it was set down into its stance
LONGEST_LAG, QUICK_LAG = 0.18, 0.1  # A servo that lags by more than the first is made to lag by the second.
HEEL_DOWN = 0.1  # A foot that is further behind than this lifts its heel.


def body_height(gait: Record, state: Record) -> float:
    """Of the centre of mass. It sinks as the legs spread, so that the knees can stay nearly straight."""
    coming, spread = 0.5 if state.standing else smooth(state.phase), 0.0
    for axis in range(2):
        spread += (1 - coming) * state.mass[axis] ** 2 + coming * (state.mass[axis] - state.foot[axis]) ** 2
    crouch = gait.crouch + gait.crouch_at_speed * abs(state.command[0])
    return float(gait.height - crouch - gait.vault * min(spread, 0.4) / 2)


def move_leg(gait: Record, state: Record, observation: Record, side: int, targets: Record) -> None:
    """Set a leg's targets. A standing leg rights the torso, and a lifted one makes up for its tilt."""
    stands = side == int(state.stance)
    load = state.load if stands else 1 - state.load
    free = 0.0 if stands or state.standing else max(1 - 2 * load, 0.0)
    lift, lean = 0.0 if stands else state.lift, gait.lean + gait.lean_at_speed * state.command[0]
    roll, pitch = observation.orientation[0], observation.orientation[1] - lean
    roll_rate, pitch_rate = state.spin[0], state.spin[1]
    righting_roll = gait.hip_gain_roll * roll + gait.hip_damping_roll * roll_rate
    righting_pitch = gait.hip_gain_pitch * pitch + gait.hip_damping_pitch * pitch_rate
    torso = from_angles(
        free * gait.levelling * roll - (1 - free) * righting_roll,
        free * gait.levelling * pitch - (1 - free) * righting_pitch + lean,
        0.0,
    )

    ahead = (0.0 if stands else state.foot[0]) - state.mass[0]
    left = (0.0 if stands else state.foot[1]) - state.mass[1]
    heel = gait.heel_off * max(-ahead - HEEL_DOWN, 0.0)
    up = gait.lift * lift + free * gait.landing_height * state.phase + heel * gait.half_sole[0] - state.height
    up += state.slope * ahead
    sole = from_angles(
        (1 - free) * gait.ankle_damping_roll * roll_rate,
        (1 - free) * gait.ankle_damping_pitch * pitch_rate + heel - gait.toe_lift * lift - state.slope,
        state.foot_yaw[side],
    )
    to_torso = inverse(torso)
    place, rotation = rotated(to_torso, (ahead + state.bias, left, up)), times(to_torso, sole)
    for joint in range(6):
        state.leg[joint] = state.solution[side][joint]
    for _ in range(2 if state.age else 20):
        reach_for(gait, state, side, place, rotation)

    force, moment = ground_reaction(gait, state, load, stands)
    force, moment = rotated(to_torso, force), rotated(to_torso, moment)
    lead = (free * gait.lead_lifted + (1 - free) * gait.lead_standing) if state.age else 0.0
    eased = smooth(state.age / EASING)
    for joint in range(6):  # A soft servo sags under its load and trails its target, so ask for more.
        angle, (stiffness, lag) = state.solution[side][joint], servo(gait, side, joint)
        sag = along(state.jacobian[joint], force, moment) / stiffness
        trail = lead * min(lag, LONGEST_LAG) * (angle - state.leg[joint]) / gait.tick
        target = eased * angle + (1 - eased) * state.set_down[side][joint] - sag + trail
        state.leg[joint] = hastened(gait, state, state.followed[side], joint, target, lag * gait.hastens)
    write_leg(targets, side, state.leg)


def hastened(
    gait: Record, state: Record, followed: list[float], joint: int, target: float, lag: float
) -> float:
    """The target with which a servo that has this `lag` moves as a quick one does, which is at `followed`."""
    if not state.age:
        followed[joint] = target
    gap = target - followed[joint]
    followed[joint] += gap * approach(gait, 1 / QUICK_LAG)
    return target + gap * (lag / QUICK_LAG - 1) if lag > LONGEST_LAG else target


def ground_reaction(gait: Record, state: Record, load: float, stands: bool) -> tuple[Vector, Vector]:
    """The force on a sole that has this share of the `load`, and the moment about the sole's centre."""
    weight, presses = gait.weight_share * load, gait.moment_share if stands or state.standing else 0.0
    slant = weight * gait.thrust_share / state.height
    force = slant * (state.mass[0] - support(state, 0)), slant * (state.mass[1] - support(state, 1)), weight
    return force, cross((presses * state.pressure[0], presses * state.pressure[1], 0.0), force)


def support(state: Record, axis: int) -> float:
    """The centre of pressure of both feet together."""
    pressing = 1.0 if state.standing else state.load
    return float(pressing * state.pressure[axis] + (1 - state.load) * state.foot[axis])


def swing_arms(gait: Record, state: Record, targets: Record) -> None:
    """Each arm goes back as the leg on its side goes ahead."""
    swing, eased = gait.arm_swing * state.side * state.foot[0], smooth(state.age / EASING)
    for side in range(2):
        wanted = gait.arm_rest + (1 - 2 * side) * swing
        targets.shoulder_pitch[side] = eased * wanted + (1 - eased) * state.arms_set_down[side]


def servo(gait: Record, side: int, joint: int) -> tuple[float, float]:
    """A leg joint's stiffness, and the time by which it lags."""
    hip, ankle = gait.hip_stiffness, gait.ankle_stiffness
    share, chosen = (hip, hip, hip, ankle, ankle, gait.knee_stiffness)[joint], gait.chosen[side][joint]
    stiffness = gait.stiffness[side][joint] * (1 + chosen * (share - 1))
    return stiffness, gait.friction[side][joint] / stiffness + chosen * gait.servo_damping
