"""Where the centre of mass is and how it moves, from the joints' angles and the inertial unit."""

from math import exp

from gait_opt.gaits.law import Record, clip
from gait_opt.gaits.pendulum.legs import read_leg, sole_pose
from gait_opt.gaits.pendulum.rotations import from_angles, rotated

SMOOTHING = 8.0  # the rate at which it follows the gyro. Any quicker, and a pelvis on a soft waist may shake.
STANDING_TRUST = 0.3  # of the estimate's rates. With all of them, the sensors' noise keeps it from resting.
SLOPE_RATE = 1.0  # at which the ground's slope follows the sole's
FLAT_FROM, FLAT_UNTIL = 0.25, 0.65  # the part of a step in which the standing sole lies flat
LEVEL = 0.03  # A gentler slope may be only the inertial unit's bias. One of twice this counts in full.


def measure(gait: Record, state: Record, observation: Record) -> None:
    """The place and the velocity of the centre of mass as each sole sees them, and the torso's spin."""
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
