"""A learned correction on top of a law: a small network that is written as a law is, and runs as one does.

It adds an offset to each leg's targets, and nudges what the law's family lets it. Its inputs and outputs are
mirrored by the standing side, so the gait stays symmetric. It is off while the robot stands.
"""

from collections.abc import Callable, MutableSequence, Sequence
from dataclasses import replace
from functools import cache
from itertools import pairwise
from math import exp, tanh
from typing import Any

from gait_opt.gaits.family import Correctable, Family
from gait_opt.gaits.law import Record, clip, read_leg, write_leg

Layers = list[list[list[float]]]
"""A network's weights: for each layer a row for each input, and then a row of biases."""

WEIGHTS = ("weights_1", "weights_2", "weights_3")
"""The fields of the law's `gait` that hold them."""

UNITS = 48  # in each of the two hidden layers
SENSED, OFFSETS = 53, 12  # the inputs and the outputs that come before the family's own
MOST_INPUT, MOST_OUTPUT = 6.0, 3.0
OFFSET = 0.25  # rad, for an output of 1
OFFSET_LAG_S = 0.0144
MIRRORED = (1.0, 1.0, 0.0, 0.0, 1.0, 0.0)  # the joints that yaw or roll
_DECISION_S = 0.02


def corrected_law(law: Callable[..., None], look: Callable[..., None]) -> Callable[..., None]:
    """`law` with a correction, whose inputs `look` completes."""

    def corrected(gait: Record, state: Record, command: Record, observation: Record, targets: Record) -> None:
        """Set one robot's targets: those of the readable law, with the learned correction on top."""
        if state.held == 0:
            sense(gait, state, observation)
            look(gait, state, observation, state.inputs, SENSED)
            decide(gait, state)
        state.held = state.held + 1 if state.held + 1 < gait.hold else 0.0
        law(gait, state, command, observation, targets)
        add_offsets(gait, state, targets)

    return corrected


def sense(gait: Record, state: Record, observation: Record) -> None:
    """Fill in the torso's tilt and spin, and each joint's angle, speed, error and offset, all to about 1."""
    inputs, mirror = state.inputs, -state.side
    inputs[0], inputs[1] = 8 * mirror * observation.orientation[0], 8 * observation.orientation[1]
    for axis in range(3):
        inputs[2 + axis] = 3 * gait.time_s * observation.gyro[axis] * (1.0 if axis == 1 else mirror)
    for leg in range(2):
        side = side_of(state, leg)
        read_leg(observation.angles, side, state.joints)
        for joint in range(6):
            first, angle, sign = 5 + 24 * leg + 4 * joint, state.joints[joint], sign_of(state, joint)
            inputs[first] = sign * 2 * angle
            inputs[first + 1] = sign * (angle - state.sensed[side][joint]) / (gait.hold * gait.tick)
            inputs[first + 2] = sign * 5 * (state.corrected[side][joint] - angle)
            inputs[first + 3] = sign * 6 * state.offsets[side][joint]
            state.sensed[side][joint] = angle


def side_of(state: Record, leg: int) -> int:
    """The side, 0 for left, of the standing `leg` 0 or the lifted `leg` 1."""
    return leg if state.side < 0 else 1 - leg


def sign_of(state: Record, joint: int) -> float:
    """-1 for a joint that turns the other way in the mirror, while the right leg stands. Otherwise 1."""
    return float(-state.side if MIRRORED[joint] else 1.0)


def decide(gait: Record, state: Record) -> None:
    """Run the network, and set the offsets and the nudges that it asks for."""
    if state.stepping:
        weigh_layer(gait.weights_1, state.inputs, state.first_layer, True)
        weigh_layer(gait.weights_2, state.first_layer, state.second_layer, True)
        weigh_layer(gait.weights_3, state.second_layer, state.outputs, False)
    for output in range(len(state.outputs)):
        wanted = state.stepping * clip(
            state.outputs[output] + state.dither[output], -MOST_OUTPUT, MOST_OUTPUT
        )
        if output >= OFFSETS:
            state.nudges[output - OFFSETS] = wanted
        else:
            leg = 0 if output < 6 else 1
            joint = output - 6 * leg
            state.wanted_offsets[side_of(state, leg)][joint] = OFFSET * sign_of(state, joint) * wanted


def weigh_layer(
    weights: Sequence[Sequence[float]], inputs: Sequence[float], outputs: MutableSequence[float], hidden: bool
) -> None:
    """One layer of the network. The last row of its `weights` has the biases."""
    for unit in range(len(outputs)):
        outputs[unit] = weights[len(inputs)][unit]
    for index in range(len(inputs)):
        row, value = weights[index], clip(inputs[index], -MOST_INPUT, MOST_INPUT)
        for unit in range(len(outputs)):
            outputs[unit] += row[unit] * value
    if hidden:
        for unit in range(len(outputs)):
            outputs[unit] = tanh(outputs[unit])


def add_offsets(gait: Record, state: Record, targets: Record) -> None:
    """Move the offsets towards the wanted ones, and add them to the legs' targets."""
    share = 1 - exp(-gait.dt / OFFSET_LAG_S)
    for side in range(2):
        offsets, corrected = state.offsets[side], state.corrected[side]
        read_leg(targets, side, corrected)
        for joint in range(6):
            offsets[joint] += share * (state.wanted_offsets[side][joint] - offsets[joint])
            corrected[joint] += offsets[joint]
        write_leg(targets, side, corrected)


def layer_sizes(correctable: Correctable) -> tuple[int, ...]:
    """The numbers of the network's inputs, of its units in each hidden layer, and of its outputs."""
    return SENSED + correctable.inputs, UNITS, UNITS, OFFSETS + correctable.nudges


def fits(layers: Layers, family: Family) -> bool:
    """Whether these are the weights of a correction for this family."""
    sizes = layer_sizes(family.correctable) if family.correctable else ()
    wanted = [[outputs] * (inputs + 1) for inputs, outputs in pairwise(sizes)]
    return bool(wanted) and [list(map(len, layer)) for layer in layers] == wanted


@cache
def with_correction(family: Family) -> Family:
    """The family whose law has a correction. That law's `gait` also needs `correction_constants`."""
    assert family.correctable, "only such a family's gaits are given one"
    inputs, first, second, outputs = ([0.0] * size for size in layer_sizes(family.correctable))
    state = {
        "held": 0.0,  # control periods since the last decision
        "inputs": inputs,
        "first_layer": first,
        "second_layer": second,
        "outputs": outputs,
        "dither": outputs,  # by which training tries other outputs
        "joints": [0.0] * 6,
        **dict.fromkeys(("sensed", "corrected", "offsets", "wanted_offsets"), ((0.0,) * 6,) * 2),
    }
    return replace(
        family, law=corrected_law(family.law, family.correctable.look), state={**family.state, **state}
    )


def correction_constants(layers: Layers, period_s: float) -> dict[str, Any]:
    """The fields of a corrected law's `gait`: the control periods that a decision lasts, and the weights."""
    return {"hold": max(round(_DECISION_S / period_s), 1), **dict(zip(WEIGHTS, layers, strict=True))}
