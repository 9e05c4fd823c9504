"""A gait's joint trajectory, which the recorded formats hold: a row of radians for each sample, from time 0.

It is the lead-in, the walk and a stop. A simulator's servos lag behind their targets as ours did, so it gets
the targets. A robot's do not, so it gets the angles that the simulated joints reached.
"""

import warnings
from dataclasses import replace

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.errors import GaitOptWarning
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.evaluation.trials import Stream, draw_trials
from gait_opt.gaits.controller import GaitController, Script
from gait_opt.gaits.episode import STAND, STOP_S, commands_of, steps_in
from gait_opt.simulators.recording import Recording
from gait_opt.simulators.simulator import Simulator, open_simulator
from gait_opt.simulators.world import World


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


STANDING_S = 3.0  # for which the robot must stay upright once an export has ended
BLIND_TRIALS = 24

_PHASES, _WORLDS = 10, 8  # in which a stop is tried


def with_safest_stop(simulator: Simulator, gait: GaitSpec) -> GaitController:
    """The gait's episode, up to a stride more, and a stop.

    From some moments of a stride, stopping throws the robot over. So this takes the one with the fewest
    falls in several worlds, and among those the one at which the torso tilts least.
    """
    setup = gait.setup
    walk_s, period_s = setup.task.walk_s, setup.period_s
    # At least a step more, so that the walk's last row is still the walk's.
    delays = np.unique(1 + np.arange(_PHASES) * steps_in(min(gait.stride_s, 2), period_s) // _PHASES)
    plans = [
        commands_of(((walk_s + n * period_s, gait.command), (STOP_S, STAND)), period_s)
        for n in delays.tolist()
    ]
    held = np.stack([_held(plan, len(plans[-1]), period_s) for plan in plans]).repeat(_WORLDS, axis=0)
    controller = setup.controller(np.tile(gait.array(), (len(held), 1)), held)
    recording = simulator.play(controller, _worlds(gait, _WORLDS) * len(plans), ()).until_ends()
    tilt = np.hypot(*recording.poses[:, gait.controller().samples :, 4:6].T).max(axis=0)
    risk = np.where(recording.fell, _WORLDS, tilt).reshape(len(plans), _WORLDS).sum(axis=1)
    # In another simulator the stride is a little early or late, so the moments on either side count too.
    risk += (np.roll(risk, 1) + np.roll(risk, -1)) / 2
    return setup.controller(gait.array()[None], plans[risk.argmin()])


def blind_falls(simulator: Simulator, gait: GaitSpec, targets: Floats, trials: int) -> int:
    """In how many of `trials` a robot falls that plays `targets` (samples, joints) and holds the last."""
    setup = gait.setup
    held = _held(targets, len(targets), setup.period_s)[None].repeat(trials, axis=0)
    script = Script(setup.robot, setup.period_s, held, setup.gains(np.tile(gait.array(), (trials, 1))))
    return int(simulator.play(script, _worlds(gait, trials), ()).fell.sum())


def _held(rows: Floats, samples: int, period_s: float) -> Floats:
    """`rows`, with the last repeated up to `samples` and for `STANDING_S` more."""
    return np.pad(rows, [(0, samples + steps_in(STANDING_S, period_s) - len(rows)), (0, 0)], "edge")


def _worlds(gait: GaitSpec, count: int) -> list[World]:
    """The plain world, then trials without their pushes."""
    trials = draw_trials(gait.setup, count - 1, Stream.EVALUATION)
    return [gait.setup.plain_world, *(replace(trial.world, pushes=()) for trial in trials)]
