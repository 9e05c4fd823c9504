"""Estimating the pendulum, and keeping it upright: where the ankles press, and where and when a foot lands.

Places are pairs, ahead and left, from the standing sole's centre. `state.side` is 1 while the other foot is
to its left, and -1 while that is to its right.
"""

from math import exp, pi, sin

from gait_opt.gaits.law import Record, clip, read_leg
from gait_opt.gaits.pendulum.legs import from_angles, rotated, sole_pose

SMOOTHING = 8.0  # the rate at which it follows the gyro. Any quicker, and a pelvis on a soft waist may shake.
STANDING_TRUST = 0.3  # of the estimate's rates. With all of them, the sensors' noise keeps it from resting.
SLOPE_RATE = 1.0  # at which the ground's slope follows the sole's
FLAT_FROM, FLAT_UNTIL = 0.25, 0.65  # the part of a step in which the standing sole lies flat
LEVEL = 0.03  # A gentler slope may be only the inertial unit's bias. One of twice this counts in full.


def measure(gait: Record, state: Record, observation: Record) -> None:
    """Measure the centre of mass's place and velocity as each sole sees them, and the torso's spin."""
    tilt, lowest = from_angles(observation.orientation[0], observation.orientation[1], 0.0), 0.0
    for side in range(2):
        read_leg(observation.angles, side, state.leg)
        from_torso, rotation = sole_pose(gait, state, side, state.leg)
        sole = rotated(tilt, from_torso)
        if side == int(state.stance):
            feel_slope(gait, state, rotated(tilt, rotated(rotation, (1.0, 0.0, 0.0)))[2])
        if sole[2] < lowest:
            lowest, state.lower = sole[2], float(side)
        for axis in range(2):
            place = (state.bias, 0.0)[axis] - sole[axis]
            state.measured_velocity[side][axis] = (place - state.measured[side][axis]) / gait.tick
            state.measured[side][axis] = place
    for axis in range(2):
        spin = gait.time_s * observation.gyro[axis]
        state.spin[axis] += approach(gait, SMOOTHING) * (spin - state.spin[axis])


def feel_slope(gait: Record, state: Record, rise: float) -> None:
    """Take the ground's slope ahead from the `rise` of the standing sole's toes, while it lies flat."""
    if state.standing or FLAT_FROM < state.phase < FLAT_UNTIL:
        state.sole_rise += approach(gait, SLOPE_RATE) * (rise - state.sole_rise)
    state.slope = clip(abs(state.sole_rise) / LEVEL - 1, 0.0, 1.0) * state.sole_rise


def set_down(state: Record, observation: Record) -> None:
    """Begin at rest, in the pose that was measured."""
    for side in range(2):
        read_leg(observation.angles, side, state.set_down[side])
        state.arms_set_down[side] = observation.angles.shoulder_pitch[side]
    for axis in range(2):
        state.mass[axis] = state.measured[0][axis]
        state.foot[axis] = state.measured[0][axis] - state.measured[1][axis]


def estimate(gait: Record, state: Record) -> None:
    """Draw the pendulum towards what was measured. Each sole counts by its share of the load."""
    stance, trust = int(state.stance), STANDING_TRUST if state.standing else 1.0
    spinning = gait.spin_x * state.spin[1], -gait.spin_y * state.spin[0]  # That carries momentum too.
    for axis in range(2):
        standing, other = state.measured_velocity[stance][axis], state.measured_velocity[1 - stance][axis]
        velocity = state.load * standing + (1 - state.load) * other + spinning[axis]
        to_place = approach(gait, trust * (gait.place_rate_x, gait.place_rate_y)[axis])
        to_speed = approach(gait, trust * (gait.speed_rate_x, gait.speed_rate_y)[axis])
        state.mass[axis] += to_place * (state.measured[stance][axis] - state.mass[axis])
        state.velocity[axis] += to_speed * (velocity - state.velocity[axis])


def approach(gait: Record, rate: float) -> float:
    """The share of a gap that closes in one tick, if it closes at this `rate`."""
    return 1 - exp(-rate * gait.tick)


STANDING_GAIN = 0.8  # of the centre of pressure, for the capture point's error
STANDING_REACH = 1.2  # half soles. A capture point that is further ahead or behind calls for a step.
BIAS_RATE, MOST_BIAS = 0.12, 0.06  # how quickly and how much it learns of where its centre of mass is
LONGEST_SHIFT = 2.0  # time for the weight to move over one foot, after which the first step comes anyway
FARTHEST = 0.9  # that a foot goes from the other
FOOT_SPEED = 4.0
CLEARANCE = 0.05  # between the soles
NUDGES = (0.12, 0.08, 0.6, 0.03)  # what a correction's 1 is: ahead, outwards, for the clock, and down


def stand(gait: Record, state: Record, told_to_walk: bool) -> None:
    """Keep the capture point between the feet, or lead it to one of them. Step if that fails or is done."""
    ahead, left, side = capture_point(state, 0), capture_point(state, 1), state.side
    first = step_offset(state, 1, side)
    goal = state.foot[0] / 2, 0.6 * first if told_to_walk else state.foot[1] / 2
    wanted = ahead + STANDING_GAIN * (ahead - goal[0]), left + STANDING_GAIN * (left - goal[1])
    state.load = 1 - clip(wanted[1] / state.foot[1], 0.0, 1.0)
    for axis in range(2):
        most = gait.sole_share * gait.leverage[axis]
        state.pressure[axis] = clip(wanted[axis] - (1 - state.load) * state.foot[axis], -most, most)
    # At rest the centre of mass is above the centre of pressure, so a lasting gap is the model's error.
    gap = wanted[0] - state.mass[0]
    state.learned_bias = clip(state.learned_bias + gait.tick * BIAS_RATE * gap, -MOST_BIAS, MOST_BIAS)
    state.waited = state.waited + gait.tick if told_to_walk else 0.0
    ready = told_to_walk and (side * left < 1.1 * side * first or state.waited > LONGEST_SHIFT)
    aside = left - state.foot[1] / 2
    if (
        ready
        or abs(ahead - goal[0]) > STANDING_REACH * gait.half_sole[0]
        or abs(aside) > abs(state.foot[1]) / 2
    ):
        if side * left < 0 and not ready:  # It falls over the standing foot, so that one must step out.
            change_feet(state)
        state.standing, state.phase, state.waited = 0.0, 0.0, 0.0


def walk(gait: Record, state: Record, told_to_walk: bool) -> None:
    """Walk for one tick: press with the ankle, aim the lifted foot, and run the clock."""
    side, phase = state.side, state.phase
    left_time, growth = state.step_time * (1 - phase), exp(state.frequency * state.step_time * phase)
    error = (
        capture_point(state, 0) - step_offset(state, 0, side) * growth,
        capture_point(state, 1) - step_offset(state, 1, side) * growth,
    )
    usual = gait.roll_through * state.command[0] * (2 * phase - 1), side * gait.press_inside
    for axis in range(2):
        most, gain = gait.sole_share * gait.leverage[axis], (gait.ankle_gain_x, gait.ankle_gain_y)[axis]
        state.pressure[axis] = clip(gain * error[axis] + usual[axis] * gait.leverage[axis], -most, most)

    # A fall towards the lifted foot, or ahead or back, needs that foot down soon. So does a fall over the
    # standing foot, since only a step with that one can stop it. Short of that, waiting helps.
    inwards, over = side * error[1], max(-side * capture_point(state, 1), 0.0)
    hurry = gait.hurry_x * abs(error[0]) + gait.hurry_y * max(inwards, 0.0) + gait.hurry_over * over
    rate = clip(
        1 + hurry + gait.wait_y * min(inwards, 0.0) + NUDGES[2] * state.nudges[2], 0.5, gait.fastest_clock
    )
    state.phase += rate * gait.tick / state.step_time
    swing_foot(gait, state, phase, left_time / rate)
    state.lift *= 1 + gait.lift_in_haste * clip(hurry, 0.0, 1.0)  # or a body that tips would scuff it
    state.load = 0.5 + 0.5 * smooth(2 * min(state.phase, 1 - state.phase) / gait.double_support)
    if state.phase >= 1:
        end_step(gait, state, told_to_walk)


def foothold(gait: Record, state: Record, axis: int, left_time: float) -> float:
    """Where the next foot must land: behind the capture point as it will be, by the next step's offset."""
    side, pressure = state.side, state.pressure[axis] / 2
    planned = step_offset(state, axis, side) * exp(state.frequency * state.step_time)
    expected = pressure + (capture_point(state, axis) - pressure) * exp(state.frequency * left_time)
    gain = (gait.step_gain_x, gait.step_gain_y)[axis]
    place = planned + gain * (expected - planned) - step_offset(state, axis, -side)
    return clip(place + (1.0, side)[axis] * NUDGES[axis] * state.nudges[axis], -FARTHEST, FARTHEST)


def swing_foot(gait: Record, state: Record, before: float, left_time: float) -> None:
    """Move the lifted foot on, by what the step's phase has gained since it was `before`."""
    side, lifted, both = state.side, 1 - int(state.stance), gait.double_support
    earlier, now = (before - both / 2) / (1 - both), (state.phase - both / 2) / (1 - both)
    covered = smooth(earlier / gait.arrival)
    share = (smooth(now / gait.arrival) - covered) / (1 - covered) if covered < 0.999 else 0.0
    state.foot_yaw[lifted] += share * (
        state.turn * (state.step_time / 2 + left_time) - state.foot_yaw[lifted]
    )
    splay = abs(state.foot_yaw[0] - state.foot_yaw[1])
    nearest = 2 * gait.half_sole[1] + splay * gait.half_sole[0] + CLEARANCE
    aim = (
        foothold(gait, state, 0, left_time),
        side * max(side * foothold(gait, state, 1, left_time), nearest),
    )
    most = FOOT_SPEED * gait.tick
    for axis in range(2):
        state.foot[axis] += clip(share * (aim[axis] - state.foot[axis]), -most, most)
    state.lift = square(sin(pi * clip(now, 0.0, 1.0) ** gait.lift_delay))


def end_step(gait: Record, state: Record, told_to_walk: bool) -> None:
    """The other foot takes over. After two steps with no command, a robot that is nearly still stands."""
    for axis in range(2):  # The foot has not quite landed where it was told.
        landed = state.measured[int(state.stance)][axis] - state.measured[1 - int(state.stance)][axis]
        state.foot[axis] += gait.landing_trust * (landed - state.foot[axis])
    change_feet(state)
    state.phase -= 1
    state.quiet_steps = 0.0 if told_to_walk else min(state.quiet_steps + 1, 2.0)
    off_centre = abs(capture_point(state, 0) - state.foot[0] / 2)
    between = 0 < capture_point(state, 1) / state.foot[1] < 1
    if state.quiet_steps >= 2 and between and off_centre < 0.5 * gait.half_sole[0]:
        state.standing, state.quiet_steps, state.correction[0], state.correction[1] = 1.0, 0.0, 0.0, 0.0


def change_feet(state: Record) -> None:
    """Make the other foot the standing one, from which places count."""
    state.stance, state.side, state.load = 1 - state.stance, -state.side, 1 - state.load
    for axis in range(2):
        state.mass[axis] -= state.foot[axis]
        state.foot[axis] *= -1


def capture_point(state: Record, axis: int) -> float:
    """The place above which the pendulum would come to rest."""
    return float(state.mass[axis] + state.velocity[axis] / state.frequency)


def step_offset(state: Record, axis: int, side: float) -> float:
    """Where a steady walk has its capture point as a step begins, with the other foot on this `side`."""
    growth = exp(state.frequency * state.step_time)
    drift = (state.command[axis] + state.correction[axis]) * state.step_time / (growth - 1)
    return float(drift + axis * side * state.width / (growth + 1))


def smooth(share: float) -> float:
    """A curve that rises from 0 to 1 as `share` does, and is level at both ends."""
    share = clip(share, 0.0, 1.0)
    return share * share * (3 - 2 * share)


def square(value: float) -> float:
    """`value` times itself. Python's power at times rounds otherwise than compiled code does."""
    return value * value
