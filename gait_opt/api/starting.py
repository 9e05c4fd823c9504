"""A family's start values as a gait, and which shipped config suits a robot."""

from collections.abc import Iterator
from itertools import islice

from gait_opt.config.loading import load_config
from gait_opt.config.robot_key import robot_of
from gait_opt.config.schema import Config
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.gaits.episode import LEAD_IN_S, STAND, commands_of
from gait_opt.robots.robot import Robot
from gait_opt.robots.scaling import time_unit_s
from gait_opt.simulators.simulator import open_simulator

FOR_ANY_ROBOT = ("steer", "humanoid")
"""The configs that suit other robots than the NAO. Where both do, the first finds the faster gait."""

WALKS = "walks"
_SLOWLY = (0.3, 0.0, 0.0)
_STANDING, _STEPPING = 10, 20  # for which it must stay upright, in the robot's own unit of time


def start_gait(config: Config) -> GaitSpec | None:
    """The gait from which a search with this config begins, or None if that begins at random."""
    starts = config.family.start_values(robot_of(config.robot))
    return None if starts is None else GaitSpec.from_array(config, config.in_order(starts))


def start_outcome(config: Config) -> str:
    """What the robot does with the config's start values: `WALKS`, or words for how it falls."""
    if (gait := start_gait(config)) is None:
        return WALKS
    setup, unit_s = gait.setup, time_unit_s(gait.setup.robot)
    commands = commands_of(((_STANDING * unit_s, STAND), (_STEPPING * unit_s, _SLOWLY)), setup.period_s)
    with open_simulator("mujoco", 1) as simulator:
        played = simulator.play(setup.controller(gait.array()[None], commands), [setup.plain_world], ())
    if not played.fell[0]:
        return WALKS
    stood = played.seconds()[0] > LEAD_IN_S + _STANDING * unit_s
    return "falls once it steps" if stood else "tips over in its stance"


def configs_for(robot: Robot) -> Iterator[tuple[str, Config]]:
    """Each config that suits other robots than the NAO, with its name, scaled to this robot."""
    return ((name, load_config(name, usual_robot=robot)) for name in FOR_ANY_ROBOT)


def suitable_config(robot: Robot) -> str:
    """The first shipped config whose start values walk the robot. If none do, the last can still learn to."""
    earlier = islice(configs_for(robot), len(FOR_ANY_ROBOT) - 1)
    return next((name for name, config in earlier if start_outcome(config) == WALKS), FOR_ANY_ROBOT[-1])
