"""Our three worlds, for any robot. Each has the floor, the light and the physics of replay.wbt."""

import re
from collections.abc import Sequence
from functools import cache

import numpy as np

from gait_opt.robots.built_in import ROBOTS
from gait_opt.robots.kinematics import welded
from gait_opt.robots.robot import Robot
from gait_opt.robots.scaling import size_of
from gait_opt.shipped import SHIPPED
from gait_opt.simulators.approximations import approximations, floor_softness
from gait_opt.webots.nodes import NAME, SOLE_MATERIAL, robot_node, strings

CONTROLLERS = {"optimize": "gait_optimizer", "replay": "gait_replay", "drive": "gait_drive"}
"""The name of each world's controller, by the world's."""


@cache
def is_in_webots(robot: Robot) -> bool:
    """Whether it is a built-in robot, with any joints welded, for which Webots has a model of its own."""

    def parts(one: Robot) -> object:
        return one.torso, [(link.name, link.anchor, link.mass, link.motor.actuator) for link in one.links]

    return any(parts(robot) in (parts(one), parts(_welded_like(robot, one))) for one in ROBOTS.values())


def _welded_like(robot: Robot, whole: Robot) -> Robot:
    """`whole`, with only the joints whose roles `robot` has."""
    return welded(whole, tuple(sorted({role.partition("_")[2] for role in robot.roles})))


def world_text(
    name: str, robot: Robot, step_s: float, arguments: Sequence[str] = (), *, extern: bool = False
) -> str:
    """The world `name` for this robot and physics step, with `arguments` as its controllerArgs.

    An `extern` robot waits for a controller that Webots does not start. For a NAO, replay.wbt and drive.wbt
    hold Webots' own. Its 40 motors would slow a search twentyfold, so the other worlds hold a NAO of base
    nodes that has the same inertias, and only the joints of `robot`.
    """
    comments, stage = _shipped(name).partition("\n\n")[0], _shipped("replay").partition("\n\n")[2]
    text = f"{comments}\n\n{stage}"
    if not is_in_webots(robot):
        text = _with_robot(text, robot, step_s)
    elif name == "optimize":
        text = _with_robot(text, _welded_like(robot, ROBOTS["nao-webots"]), step_s)
    return _replaced(
        text,
        {
            r'title ".*"': f'title "gait-opt: {name}"',
            r"basicTimeStep \S+": f"basicTimeStep {round(1000 * step_s)}",
            r'controller ".*"': f'controller "{"<extern>" if extern else CONTROLLERS[name]}"',
            r"controllerArgs \[]": "controllerArgs " + strings(arguments).replace("\n", "\n  "),
        },
    )


def _shipped(name: str) -> str:
    return (SHIPPED / f"webots_world/{name}.wbt").read_text(encoding="utf-8")


def _with_robot(text: str, robot: Robot, step_s: float) -> str:
    """The world's `text`, with a robot of base nodes in the place of Webots' own NAO."""
    notes = "".join(f"# Note: {note}.\n" for note in approximations(robot, in_webots=True))
    silent = [f'{kind}Sound ""' for kind in ("bump", "roll", "slide")]  # The defaults are downloads.
    contact = "\n      ".join([f'material1 "{SOLE_MATERIAL}"', f"softCFM {floor_softness(robot):g}", *silent])
    [eye] = re.findall(r"position (.*)", text)
    further = " ".join(f"{length:.3g}" for length in size_of(robot) * np.array(eye.split(), dtype=float))
    return _replaced(
        text,
        {
            r"EXTERNPROTO .*\n\n": notes,
            r'material1 ".*"': contact,
            r"position .*": f"position {further}",
            r'follow ".*"': f'follow "{NAME}"',
            r"(?ms)^Nao \{.*": f"{robot_node(robot, step_s)}\n",
        },
    )


def _replaced(text: str, changes: dict[str, str]) -> str:
    """`text` with each new text, exactly as it is, in the place of its pattern's first match."""
    for pattern, new in changes.items():
        before, after = re.split(pattern, text, maxsplit=1)
        text = before + new + after
    return text
