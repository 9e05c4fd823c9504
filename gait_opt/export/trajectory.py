"""A gait's joint trajectory, which the recorded formats hold: a row of radians for each sample, from time 0.

It is the lead-in, the walk and a stop. A simulator's servos lag behind their targets as ours did, so it gets
the targets. A robot's do not, so it gets the angles that the simulated joints reached.
"""

import warnings
from dataclasses import replace

from gait_opt.arrays import Floats
from gait_opt.errors import GaitOptWarning
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.export.stop import BLIND_TRIALS, blind_falls, with_safest_stop
from gait_opt.gaits.controller import GaitController
from gait_opt.simulators.recording import Recording
from gait_opt.simulators.selection import open_simulator


def targets(gait: GaitSpec) -> Floats:
    """What the motors are told. Shape (samples, joints)."""
    if gait.config.family.senses:
        return played(gait).targets.squeeze(0)
    told = _controller(gait).blind_targets().squeeze(0)
    _warn_if_it_falls_blind(gait, told)
    return told


def angles_reached(gait: GaitSpec) -> Floats:
    """Where the simulated joints were, up to any fall. Shape (samples, joints)."""
    return played(gait).angles.squeeze(0)


def played(gait: GaitSpec) -> Recording:
    """The walk and its stop in the plain world of the gait's own simulator, up to any fall."""
    with open_simulator(gait.config.simulator, 1) as simulator:
        recording = simulator.play(_controller(gait), [gait.setup.plain_world])
    end = int(recording.ends[0])
    if recording.fell[0]:
        walked_s = (end - recording.walk_start) * recording.period_s
        when = f"after {walked_s:g} s" if walked_s > 0 else "in the lead-in"
        _warn(f"the gait falls {when}, and the export ends there")
    else:
        _warn_if_it_falls_blind(gait, recording.targets[0])
    rows = {name: getattr(recording, name)[:, : end + 1] for name in ("targets", "angles", "torques")}
    return replace(recording, **rows)


def _controller(gait: GaitSpec) -> GaitController:
    with open_simulator("mujoco", 1) as quickest:
        return with_safest_stop(quickest, gait)


def _warn_if_it_falls_blind(gait: GaitSpec, told: Floats) -> None:
    # In the very world in which they were recorded, a feedback's corrections still fit.
    senses = gait.config.family.senses
    with open_simulator("mujoco", 1) as quickest:
        falls = blind_falls(quickest, gait, told, BLIND_TRIALS)
    if falls and senses:
        _warn(
            f"a recording has none of this gait's feedback, which --format controller keeps. It falls when "
            f"played blind, in {falls} of {BLIND_TRIALS} trials"
        )
    elif falls:
        _warn(
            f"the gait falls, or does not stay standing after its stop, in {falls} of {BLIND_TRIALS} worlds"
        )


def _warn(what: str) -> None:
    warnings.warn(f"{what}. Do not play it on a robot", GaitOptWarning, stacklevel=2)


def decimals(row: Floats, separator: str) -> str:
    """As many decimals as joint limits have, and never an exponent: YAML 1.1 reads 1e-05 as text."""
    return separator.join(f"{angle:z.7f}" for angle in row)
