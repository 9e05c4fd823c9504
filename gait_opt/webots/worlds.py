"""Our three worlds for any robot. Each is the NAO's shipped world, with that robot in the NAO's place."""

import re
from collections.abc import Sequence
from functools import cache

import numpy as np

from gait_opt.robots.built_in import ROBOTS
from gait_opt.robots.robot import Robot
from gait_opt.robots.scaling import size_of
from gait_opt.robots.welding import welded
from gait_opt.shipped import SHIPPED
from gait_opt.simulators.stand_ins import floor_softness, stand_ins
from gait_opt.webots.nodes import NAME, SOLE_MATERIAL, robot_node, strings

CONTROLLERS = {"optimize": "gait_optimizer", "replay": "gait_replay", "drive": "gait_drive"}
"""Of each world."""


@cache
def is_in_webots(robot: Robot) -> bool:
    """Whether it is a built-in robot, with any joints welded, for which Webots has a model of its own."""

    def parts(one: Robot) -> object:
        return one.torso, [(link.name, link.anchor, link.mass, link.motor.actuator) for link in one.links]

    roles = tuple(sorted({role.partition("_")[2] for role in robot.roles}))
    return any(parts(robot) in (parts(one), parts(welded(one, roles))) for one in ROBOTS.values())


def world_text(
    name: str, robot: Robot, step_s: float, arguments: Sequence[str] = (), *, extern: bool = False
) -> str:
    """The world `name` for this robot and physics step, with `arguments` as its controllerArgs.

    An `extern` robot waits for a controller that Webots does not start.
    """
    text = (SHIPPED / f"webots_world/{name}.wbt").read_text(encoding="utf-8")
    if not is_in_webots(robot):
        text = _with_robot(text, robot, robot_node(robot, step_s, CONTROLLERS[name]))
    text = _replaced(text, r"basicTimeStep \S+", f"basicTimeStep {round(1000 * step_s)}")
    if extern:
        text = _replaced(text, r'controller ".*"', 'controller "<extern>"')
    items = strings(arguments).replace("\n", "\n  ")
    return _replaced(text, r"controllerArgs \[[^]]*]", f"controllerArgs {items}")


def _with_robot(text: str, robot: Robot, node: str) -> str:
    notes = "".join(f"# Note: {note}.\n" for note in stand_ins(robot, in_webots=True))
    silent = [f'{kind}Sound ""' for kind in ("bump", "roll", "slide")]  # The defaults are downloads.
    contact = "\n      ".join([f'material1 "{SOLE_MATERIAL}"', f"softCFM {floor_softness(robot):g}", *silent])
    [eye] = re.findall(r"position (.*)", text)
    further = " ".join(f"{length:.3g}" for length in size_of(robot) * np.array(eye.split(), dtype=float))
    for old, new in {
        r"\nEXTERNPROTO .*\n": notes,
        r'material1 ".*"': contact,
        r"position .*": f"position {further}",
        r'follow ".*"': f'follow "{NAME}"',
        r"(?ms)^Nao \{.*": f"{node}\n",
    }.items():
        text = _replaced(text, old, new)
    return text


def _replaced(text: str, pattern: str, new: str) -> str:
    """`text` with `new`, exactly as it is, in place of the first match."""
    before, after = re.split(pattern, text, maxsplit=1)
    return before + new + after
