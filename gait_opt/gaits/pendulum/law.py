"""The pendulum gait's control law: follow the command, estimate the pendulum, balance it, move the limbs."""

from math import cos, pi, sin, sqrt

from gait_opt.gaits.law import Record, clip
from gait_opt.gaits.pendulum.balance import stand, walk
from gait_opt.gaits.pendulum.estimation import approach, estimate, measure, set_down
from gait_opt.gaits.pendulum.posture import EASING, body_height, move_leg, support, swing_arms

MOST_ASTRAY = 0.4  # rad. A robot that is further from its heading lets the heading slip.
TURN_ACCELERATION = 0.25
MOST_CORRECTION = 0.4  # that the integrator adds to a wanted speed
MOST_MISSING = 0.12  # of the speed that it integrates, so that a push does not wind it up
ODOMETRY_RATE = 1.5  # at which the mean speed follows the measured one
SINKING = 5.0  # the rate at which the body's height follows the wanted one

_PAIR, _LEG = [0.0, 0.0], [0.0] * 6

STATE = {
    "age": 0.0,
    "command": [0.0, 0.0, 0.0],  # ramped: speeds ahead and left, and the rate of turn
    "correction": _PAIR,  # that the integrator adds to those speeds
    "odometry": _PAIR,  # the mean speeds that the legs measure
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
    # The legs' angles, and room to work them out.
    "solution": [[0.0, 0.0, -0.3, -0.3, 0.0, 0.6]] * 2,
    "followed": [_LEG, _LEG],
    "set_down": [_LEG, _LEG],
    "arms_set_down": _PAIR,
    "leg": _LEG,
    "jacobian": [_LEG] * 6,
    "system": [[0.0] * 7] * 6,
}


def step(gait: Record, state: Record, command: Record, observation: Record, targets: Record) -> None:
    """One control period."""
    told_to_walk = follow(gait, state, command)
    steer(gait, state, observation)
    measure(gait, state, observation)
    if state.age:
        estimate(gait, state)
        correct_speed(gait, state)
    else:
        set_down(state, observation)
    if state.standing:
        stand(gait, state, told_to_walk)
    else:
        walk(gait, state, told_to_walk)
    for axis in range(2):
        state.velocity[axis] += gait.tick * state.frequency**2 * (state.mass[axis] - support(state, axis))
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


def correct_speed(gait: Record, state: Record) -> None:
    """Integrate the missing speed. The lower sole measures it, since a foot may land later than planned."""
    for axis in range(2):
        measured = state.measured_velocity[int(state.lower)][axis]
        state.odometry[axis] += approach(gait, ODOMETRY_RATE) * (measured - state.odometry[axis])
        if not state.standing:
            missing = clip(state.command[axis] - state.odometry[axis], -MOST_MISSING, MOST_MISSING)
            corrected = state.correction[axis] + gait.tick * gait.speed_gain * missing
            state.correction[axis] = clip(corrected, -MOST_CORRECTION, MOST_CORRECTION)


def steer(gait: Record, state: Record, observation: Record) -> None:
    """Turn the frame in which places count, as told and towards the heading."""
    yaw = observation.orientation[2]
    astray = clip((state.heading - yaw + pi) % (2 * pi) - pi, -MOST_ASTRAY, MOST_ASTRAY)
    state.heading = yaw + (astray if state.age >= EASING else 0.0) + gait.tick * state.command[2]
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
