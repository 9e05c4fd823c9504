"""A family's start values as a gait, and which shipped config suits a robot."""

from gait_opt.config.loading import load_config
from gait_opt.config.robot_key import robot_of
from gait_opt.config.settings import Config
from gait_opt.gaits.episode import commands_of
from gait_opt.robots.robot import Robot
from gait_opt.robots.scaling import time_unit_s
from gait_opt.simulators.selection import open_simulator
from gait_opt.storage.gait_file import GaitFile

FOR_ANY_ROBOT = ("steer", "humanoid")
"""The configs that suit other robots than the NAO. Where both do, the first finds the faster gait."""

_SLOWLY = (0.3, 0.0, 0.0)
_STEPPING = 20  # for which it must stay upright, in the robot's own unit of time


def start_gait(config: Config) -> GaitFile | None:
    """The gait from which a search with this config begins, or None if that begins at random."""
    starts = config.family.start_values(robot_of(config.robot))
    return None if starts is None else GaitFile.from_array(config, config.in_order(starts))


def falls_from_the_start(config: Config) -> bool:
    """Whether the config's start values fall over in a slow walk. A search then seldom finds a gait."""
    if (gait := start_gait(config)) is None:
        return False
    setup = gait.setup
    commands = commands_of(((_STEPPING * time_unit_s(setup.robot), _SLOWLY),), setup.period_s)
    with open_simulator("mujoco", 1) as simulator:
        return bool(
            simulator.play(setup.controller(gait.array()[None], commands), [setup.plain_world], ()).fell[0]
        )


def suitable_config(robot: Robot) -> str | None:
    """The first shipped config whose start values walk the robot, if any."""
    configs = ((name, load_config(name, usual_robot=robot)) for name in FOR_ANY_ROBOT)
    return next((name for name, config in configs if not falls_from_the_start(config)), None)
