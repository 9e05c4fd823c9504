"""The pendulum gait's control law: follow the command, estimate the pendulum, balance it, move the limbs."""

from math import cos, pi, sin, sqrt

from gait_opt.arrays import Vector
from gait_opt.gaits.law import Record, clip, write_leg
from gait_opt.gaits.pendulum.balance import (
    NUDGES,
    approach,
    estimate,
    measure,
    set_down,
    smooth,
    square,
    stand,
    walk,
)
from gait_opt.gaits.pendulum.legs import (
    along,
    cross,
    from_angles,
    inverse,
    reach_for,
    rotated,
    times,
)

MOST_ASTRAY = 0.4  # rad. A robot that is further from its heading lets the heading slip.
TURN_ACCELERATION = 0.25
MOST_CORRECTION = 0.4  # that the integrator adds to a wanted speed
MOST_MISSING = 0.12  # of the speed that it integrates, so that a push does not wind it up
ODOMETRY_RATE = 1.5  # at which the mean speed follows the measured one
SLOW = 0.125  # Below this share of a full command, it also makes up for the distance that it has missed.
REPAYING, MOST_OWED = 0.1, 0.5  # the rate at which it does so, and the most that it remembers
SINKING = 5.0  # the rate at which the body's height follows the wanted one

_PAIR, _LEG = [0.0, 0.0], [0.0] * 6

STATE = {
    "age": 0.0,
    "command": [0.0, 0.0, 0.0],  # ramped: speeds ahead and left, and the rate of turn
    "correction": _PAIR,  # that the integrator adds to those speeds
    "odometry": _PAIR,  # the mean speeds that the legs measure
    "owed": _PAIR,  # the distances by which a slow walk is behind its command
    "heading": 0.0,
    "turn": 0.0,  # the rate of turn, with what regains the heading
    # The step.
    "standing": 1.0,
    "stepping": 0.0,  # the opposite, which an exported controller reports
    "stance": 0.0,  # the standing leg: 0 is left, and 1 is right
    "side": -1.0,
    "phase": 0.0,  # from 0 to 1 in each step
    "step_time": 1.0,
    "width": 0.0,
    "waited": 0.0,
    "quiet_steps": 0.0,
    # The pendulum.
    "mass": _PAIR,  # the centre of mass
    "velocity": _PAIR,
    "height": 0.0,
    "frequency": 1.0,
    "bias": 0.0,  # by which the centre of mass is taken to be ahead of the model's
    "learned_bias": 0.0,  # the part of that which it has found out while standing
    "spin": _PAIR,  # the torso's rates of roll and pitch, smoothed
    "measured": [_PAIR, _PAIR],  # the centre of mass, from each sole
    "measured_velocity": [_PAIR, _PAIR],
    "lower": 0.0,  # the leg whose sole is lower
    "sole_rise": 0.0,  # of the standing sole, for each unit of its length, smoothed
    "slope": 0.0,  # of the ground ahead
    # The feet.
    "foot": _PAIR,  # the one that does not stand
    "foot_yaw": _PAIR,
    "lift": 0.0,  # from 0 to 1
    "load": 0.5,  # the standing foot's share
    "pressure": _PAIR,  # where a loaded sole presses, from its centre
    "nudges": [0.0] * 4,  # of a learned correction, if there is one
    # The legs' angles, and room to work them out.
    "solution": [[0.0, 0.0, -0.3, -0.3, 0.0, 0.6]] * 2,
    "followed": [_LEG, _LEG],
    "set_down": [_LEG, _LEG],
    "arms_set_down": _PAIR,
    "sent": [[0.0] * 7] * 2,  # the last targets of each leg, and then of the arm
    "leg": _LEG,
    "jacobian": [_LEG] * 6,
    "system": [[0.0] * 7] * 6,
}


def step(gait: Record, state: Record, command: Record, observation: Record, targets: Record) -> None:
    """Set one robot's targets for this control period."""
    told_to_walk = follow(gait, state, command)
    steer(gait, state, observation, told_to_walk)
    measure(gait, state, observation)
    if state.age:
        estimate(gait, state)
        correct_speed(gait, state, 0 < max(abs(command.forward), abs(command.left), abs(command.turn)) < SLOW)
    else:
        set_down(state, observation)
    if state.standing:
        stand(gait, state, told_to_walk)
    else:
        walk(gait, state, told_to_walk)
    for axis in range(2):
        state.velocity[axis] += (
            gait.tick * square(state.frequency) * (state.mass[axis] - support(state, axis))
        )
        state.mass[axis] += gait.tick * state.velocity[axis]
    sinking = approach(gait, SINKING) if state.age else 1.0
    state.height += sinking * (body_height(gait, state) - state.height)
    for side in range(2):
        move_leg(gait, state, observation, side, targets)
    swing_arms(gait, state, targets)
    state.age, state.stepping = min(state.age + gait.tick, EASING), 1 - state.standing


def follow(gait: Record, state: Record, command: Record) -> bool:
    """Ramp the command, and set the step that suits it. Returns whether the robot is to walk."""
    top = gait.top_speed if command.forward > 0 else gait.backing_speed
    wanted = command.forward * top, command.left * gait.side_speed, command.turn * gait.turn_rate
    moving = False
    for axis in range(3):
        most = gait.tick * (gait.acceleration if axis < 2 else TURN_ACCELERATION)
        if state.age >= EASING:
            state.command[axis] += clip(wanted[axis] - state.command[axis], -most, most)
        moving = moving or abs(state.command[axis]) > 1e-9
    speed = state.command[0]
    state.step_time = gait.period / 2 / (1 + gait.quickening * abs(speed))
    state.width = 2 * gait.half_sole[1] + gait.width + abs(state.command[1]) * state.step_time
    state.frequency = gait.frequency / sqrt(gait.height)
    state.bias = gait.mass_ahead + gait.mass_ahead_at_speed * speed + state.learned_bias
    return moving


def correct_speed(gait: Record, state: Record, slow: bool) -> None:
    """Integrate the missing speed. The lower sole measures it, since a foot may land later than planned.

    The way that is lost while the integrator fills may be all of a `slow` walk, so that is made up for.
    In a run the soles measure too little, so there it leaks, or it would drive the robot until it falls.
    """
    for axis in range(2):
        measured = state.measured_velocity[int(state.lower)][axis]
        state.odometry[axis] += approach(gait, ODOMETRY_RATE) * (measured - state.odometry[axis])
        missing = state.command[axis] - state.odometry[axis]
        state.owed[axis] = (
            clip(state.owed[axis] + gait.tick * missing, -MOST_OWED, MOST_OWED) if slow else 0.0
        )
        if not state.standing:
            missing = clip(missing + REPAYING * state.owed[axis], -MOST_MISSING, MOST_MISSING)
            kept = 1 - gait.tick * gait.leak * square(state.command[axis])
            corrected = kept * state.correction[axis] + gait.tick * gait.speed_gain * missing
            state.correction[axis] = clip(corrected, -MOST_CORRECTION, MOST_CORRECTION)


def steer(gait: Record, state: Record, observation: Record, told_to_walk: bool) -> None:
    """Turn the frame in which places count, as told and towards the heading at which it set off."""
    yaw = observation.orientation[2]
    astray = clip((state.heading - yaw + pi) % (2 * pi) - pi, -MOST_ASTRAY, MOST_ASTRAY)
    holds = state.age >= EASING and (told_to_walk or not state.standing)
    state.heading = yaw + (astray if holds else 0.0) + gait.tick * state.command[2]
    state.turn = 0.0 if state.standing else state.command[2] + gait.heading_gain * astray
    angle = -gait.tick * state.turn
    for pair in (state.mass, state.velocity, state.foot):
        turn_pair(pair, angle)
    for side in range(2):
        state.foot_yaw[side] += angle
        turn_pair(state.measured[side], -gait.dt * observation.gyro[2])


def turn_pair(pair: list[float], angle: float) -> None:
    ahead, left = pair[0], pair[1]
    pair[0], pair[1] = cos(angle) * ahead - sin(angle) * left, sin(angle) * ahead + cos(angle) * left


EASING = 2.0  # time in which it moves from the pose in which it was set down into its stance
LONGEST_LAG, QUICK_LAG = 0.18, 0.1  # A servo that lags by more than the first is made to lag by the second.
HEEL_DOWN = 0.1  # A foot that is further behind than this lifts its heel.


def body_height(gait: Record, state: Record) -> float:
    """The centre of mass's height. It sinks as the legs spread, so that the knees stay nearly straight."""
    coming, spread = 0.5 if state.standing else smooth(state.phase), 0.0
    for axis in range(2):
        spread += (1 - coming) * square(state.mass[axis]) + coming * square(
            state.mass[axis] - state.foot[axis]
        )
    crouch = gait.crouch + gait.crouch_at_speed * abs(state.command[0])
    crouch += springing(state, gait.bob, 0.0) + NUDGES[3] * state.nudges[3]
    return float(gait.height - crouch - gait.vault * min(spread, 0.4) / 2)


def springing(state: Record, cosine: float, sine: float) -> float:
    """A wave that comes once in each step. It grows with the speed, and so turns the walk into a run."""
    angle = 2 * pi * state.phase
    return float(abs(state.command[0]) * (cosine * cos(angle) + sine * sin(angle)))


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
        free * gait.levelling * roll - (1 - free) * righting_roll - gait.hip_drop * state.side * state.lift,
        free * gait.levelling * pitch - (1 - free) * righting_pitch + lean,
        gait.twist * state.side * state.foot[0],
    )

    ahead = (0.0 if stands else state.foot[0]) - state.mass[0]
    left = (0.0 if stands else state.foot[1]) - state.mass[1]
    leaving = state.phase if stands else 1 - state.phase  # It is 0 as the foot lands, and 1 as it leaves.
    heel = gait.heel_off * max(-ahead - HEEL_DOWN, 0.0)
    heel += gait.push_off * max(state.command[0], 0.0) * square(square(leaving))
    toes = gait.toe_lift * lift + gait.heel_strike * state.command[0] * square(square(1 - leaving))
    up = gait.lift * lift + free * gait.landing_height * state.phase + heel * gait.half_sole[0] - state.height
    up += state.slope * ahead
    sole = from_angles(
        (1 - free) * gait.ankle_damping_roll * roll_rate,
        (1 - free) * gait.ankle_damping_pitch * pitch_rate + heel - toes - state.slope,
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
        target = hastened(gait, state, state.followed[side], joint, target, lag * gait.hastens)
        state.leg[joint] = unhurried(gait, state, side, joint, target)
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


def unhurried(gait: Record, state: Record, side: int, joint: int, target: float) -> float:
    """The `target`, unless it is too far from the last one, as it may be in a stumble."""
    last, most = state.sent[side][joint] if state.age else target, gait.fastest_target * gait.dt
    state.sent[side][joint] = clip(target, last - most, last + most)
    return float(state.sent[side][joint])


def ground_reaction(gait: Record, state: Record, load: float, stands: bool) -> tuple[Vector, Vector]:
    """The force on a sole that has this share of the `load`, and the moment about the sole's centre."""
    weight, presses = gait.weight_share * load, gait.moment_share if stands or state.standing else 0.0
    weight *= 1 + springing(state, gait.press_cos, gait.press_sin)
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
        target = eased * wanted + (1 - eased) * state.arms_set_down[side]
        targets.shoulder_pitch[side] = unhurried(gait, state, side, 6, target)


def servo(gait: Record, side: int, joint: int) -> tuple[float, float]:
    """A leg joint's stiffness, and the time by which it lags."""
    hip, ankle = gait.hip_stiffness, gait.ankle_stiffness
    share, chosen = (hip, hip, hip, ankle, ankle, gait.knee_stiffness)[joint], gait.chosen[side][joint]
    stiffness = gait.stiffness[side][joint] * (1 + chosen * (share - 1))
    return stiffness, gait.friction[side][joint] / stiffness + chosen * gait.servo_damping
