"""What an MJCF's joint and its actuators are, as a range, a torque limit and a servo's gains."""

import math
from dataclasses import dataclass

import mujoco
import numpy as np

from gait_opt.robots.reading.mechanism import Drive
from gait_opt.robots.reading.ranges import range_fault
from gait_opt.robots.reading.unsimulated import features_of

_NARROWEST = 0.15  # rad. A whole turn in radians, read as degrees, is 0.11.
_GAIN, _BIAS, _TRANSMISSION = mujoco.mjtGain, mujoco.mjtBias, mujoco.mjtTrn
_VOLTAGE_INPUT = 8  # a DC motor's `ctrlspec` if it has no controller


@dataclass(frozen=True)
class _Actuator:
    """As its joint feels it. `reach` is the range of its targets in rad."""

    torque: float
    kp: float = 0.0
    kv: float = 0.0
    damping: float = 0.0
    reach: tuple[float, float] = (-math.inf, math.inf)
    ignored: tuple[str, ...] = ()


def read_drive(faults: dict[str, str], radians: bool, model: mujoco.MjModel, number: int) -> Drive:
    """Of the joint with this `number`. `faults` are those of ranges that were taken out, by joint."""
    dof, numbers = model.jnt_dofadr[number], _actuators_of(model, number)
    actuators, gears = [_actuator(model, one) for one in numbers], model.actuator_gear[numbers, 0] ** 2
    damping = model.dof_damping[dof] + gears @ model.actuator_damping[numbers]
    armature = model.dof_armature[dof] + gears @ model.actuator_armature[numbers]
    losses = (damping + sum(one.damping for one in actuators), armature, model.dof_frictionloss[dof])
    damping, armature, friction = (max(float(figure), 0) for figure in losses)
    ignored = [*features_of(model, "jnt", number), *features_of(model, "dof", dof)]
    ignored += [feature for one in actuators for feature in one.ignored]
    kp, kv, driven = sum(one.kp for one in actuators), sum(one.kv for one in actuators), bool(actuators)
    drive = Drive({}, {}, (damping, armature, friction), tuple(ignored), driven, driven and kp <= 0)

    lower, upper = model.jnt_range[number].tolist() if model.jnt_limited[number] else (-math.inf, math.inf)
    fault = faults.get(model.joint(number).name) or range_fault(lower, upper)
    if not fault and upper - lower < _NARROWEST:
        fix = "widen it" if radians else 'if it is in radians, add <compiler angle="radian"/>'
        fault = f"has a range of only {upper - lower:.2g} rad; {fix}"
    for one in actuators:
        lower, upper = max(lower, one.reach[0]), min(upper, one.reach[1])
    if fault or lower >= upper:
        drive.faults["range_rad"] = (
            fault or "has a range that its actuator's ctrlrange leaves out; correct one"
        )
    else:
        drive.figures["range_rad"] = (lower, upper)

    own_limit = _both_ways(model.jnt_actfrcrange[number], model.jnt_actfrclimited[number])
    torque = min(sum(one.torque for one in actuators) if driven else math.inf, own_limit)
    if 0 < torque < math.inf:
        drive.figures["torque_nm"] = torque
    elif driven:
        drive.faults["torque_nm"] = "has no torque limit; give its actuator a forcerange, in N m"
    else:
        drive.faults["torque_nm"] = (
            "has no actuator that acts on it directly and is switched on, so no torque limit; "
            "add a <position> with a forcerange"
        )
    if kp > 0:
        drive.figures.update(kp=kp, kv=max(kv, 0.0))
    return drive


def _actuators_of(model: mujoco.MjModel, joint: int) -> list[int]:
    """Those that drive the joint, and whose group is not switched off."""
    on_joints = np.isin(
        model.actuator_trntype, (_TRANSMISSION.mjTRN_JOINT, _TRANSMISSION.mjTRN_JOINTINPARENT)
    )
    numbers = np.flatnonzero(on_joints & (model.actuator_trnid[:, 0] == joint)).tolist()
    groups, off = model.actuator_group.tolist(), model.opt.disableactuator
    return [one for one in numbers if not (0 <= groups[one] <= 30 and off >> groups[one] & 1)]


def _actuator(model: mujoco.MjModel, number: int) -> _Actuator:
    gear, control = float(model.actuator_gear[number, 0]), model.actuator_ctrladr[number]
    gains, biases = model.actuator_gainprm[number].tolist(), model.actuator_biasprm[number].tolist()
    kind = _GAIN(int(model.actuator_gaintype[number])), _BIAS(int(model.actuator_biastype[number]))
    limited, ends = control >= 0 and model.actuator_ctrllimited[control], model.actuator_ctrlrange[control]
    forces, force_limited = model.actuator_forcerange[number], model.actuator_forcelimited[number]
    most, strongest_input = abs(gear) * _both_ways(forces, force_limited), _both_ways(ends, limited)
    ignored = features_of(model, "actuator", number)
    ignored += ["lopsided force range"] * bool(force_limited and abs(forces.sum()) > 0.01 * np.ptp(forces))

    if kind[0] == _GAIN.mjGAIN_DCMOTOR and model.actuator_ctrlspec[number] == _VOLTAGE_INPUT:
        # Its torque is K / R times the voltage, less its back EMF, which is a damping.
        resistance, constant = gains[:2]
        stall = abs(gear) * constant / resistance * strongest_input
        ignored += ["DC motor's further features"] * any(
            [*gains[2:], *biases, *model.actuator_dynprm[number]]
        )
        return _Actuator(
            min(most, stall), damping=(gear * constant) ** 2 / resistance, ignored=tuple(ignored)
        )

    ignored += ["dyntype"] * bool(model.actuator_dyntype[number])
    offset, spring, damper = biases[:3] if kind[1] == _BIAS.mjBIAS_AFFINE else (0.0, 0.0, 0.0)
    is_affine = kind[0] == _GAIN.mjGAIN_FIXED and kind[1] in (_BIAS.mjBIAS_NONE, _BIAS.mjBIAS_AFFINE)
    if not is_affine or offset or (damper and not spring):
        return _Actuator(most, ignored=(*ignored, "kind of actuator"))
    if not spring:
        ignored += ["lopsided force range"] * bool(limited and abs(ends.sum()) > 0.01 * np.ptp(ends))
        return _Actuator(min(most, abs(gear * gains[0]) * strongest_input), ignored=tuple(ignored))
    ignored += ["scale of targets"] * (not math.isclose(spring, -gains[0]))
    in_radians = limited and gear and spring == -gains[0] and not model.actuator_dyntype[number]
    lower, upper = sorted((ends / gear).tolist()) if in_radians else _Actuator.reach
    return _Actuator(most, -spring * gear**2, -damper * gear**2, 0.0, (lower, upper), tuple(ignored))


def _both_ways(ends: list[float], limited: bool) -> float:
    return float(min(-ends[0], ends[1])) if limited else math.inf
