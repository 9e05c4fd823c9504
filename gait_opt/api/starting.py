"""A family's start values as a gait, and which shipped config suits a robot."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from gait_opt.config.loading import load_config
from gait_opt.config.robot_key import robot_of
from gait_opt.config.schema import Config
from gait_opt.evaluation.examination import judged
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.gaits.episode import LEAD_IN_S, STAND, commands_of
from gait_opt.progress import doing
from gait_opt.robots.robot import Robot
from gait_opt.robots.scaling import time_unit_s
from gait_opt.simulators.simulator import open_simulator

FOR_ANY_ROBOT = ("steer", "humanoid")
"""The configs that suit other robots than the NAO."""

WALKS = "walks"
_AHEAD = (0.3, 0.6, 0.9)  # normalized commands, which count up to the first under which it falls
_STANDING, _STEPPING = 10, 20  # for which it must stay upright, in the robot's own unit of time
_LEAST_WAY = 1.0  # lengths of its leg, that it must advance meanwhile


def start_gait(config: Config) -> GaitSpec | None:
    """The gait from which a search with this config begins, or None if that begins at random."""
    starts = config.family.start_values(robot_of(config.robot))
    return None if starts is None else GaitSpec.from_array(config, config.in_order(starts))


def start_walk(config: Config) -> tuple[str, float]:
    """What the robot does with the config's start values: `WALKS` and how far (m), or how it fails and 0."""
    if (gait := start_gait(config)) is None:
        return WALKS, 0.0
    setup = replace(judged(gait).setup, fewest_compiled=len(_AHEAD) + 1)
    unit_s = time_unit_s(setup.robot)
    plans = [((_STANDING * unit_s, STAND), (_STEPPING * unit_s, (ahead, 0.0, 0.0))) for ahead in _AHEAD]
    commands = np.stack([commands_of(plan, setup.period_s) for plan in plans])
    with open_simulator("mujoco", 1) as simulator, doing(f"Trying the {config.gait} gait's start values"):
        controller = setup.controller(np.tile(gait.array(), (len(plans), 1)), commands)
        played = simulator.play(controller, [setup.plain_world] * len(plans), ())
    if played.fell[0]:
        stood = played.seconds()[0] > LEAD_IN_S + _STANDING * unit_s
        return "falls once it steps" if stood else "tips over in its stance", 0.0
    distance_m = float(played.displacement()[played.fell.cumsum() == 0, 0].max())
    if distance_m < _LEAST_WAY * setup.robot.leg_length:
        return "stays up but hardly advances", 0.0
    return WALKS, distance_m


def configs_for(robot: Robot) -> Iterator[tuple[str, Config]]:
    """Each config that suits other robots than the NAO, with its name, scaled to this robot."""
    return ((name, load_config(name, usual_robot=robot)) for name in FOR_ANY_ROBOT)


def furthest(walks: dict[str, tuple[str, float]]) -> str | None:
    """The config whose `start_walk` goes furthest, or None if none walks."""
    return max(
        (name for name in walks if walks[name][0] == WALKS), key=lambda name: walks[name][1], default=None
    )


def suitable_config(robot: Robot) -> str:
    """The shipped config whose start values walk the robot best. If none do, the last can still learn to."""
    return furthest({name: start_walk(config) for name, config in configs_for(robot)}) or FOR_ANY_ROBOT[-1]
