"""A gait as one Python file that needs only the standard library.

Its control law and its calibration are the source that the search ran, so the two cannot drift apart.
"""

import pprint
import re
from importlib.resources import files
from string import Template

import numpy as np

from gait_opt.evaluation.gait import GaitSpec
from gait_opt.gaits.calibration import normalized
from gait_opt.gaits.episode import LEAD_IN_S, STAND, STOP_S, commands_of
from gait_opt.gaits.gathering import gather
from gait_opt.gaits.law import ENTRY, slots
from gait_opt.robots.actuators import WebotsMotor
from gait_opt.robots.robot import ROLES
from gait_opt.simulators.selection import open_simulator
from gait_opt.simulators.world import World

# A law's helper or constant with one of the file's own names is renamed.
_OWN_NAMES = re.compile(r"^(?:class |def |from \S+ import )?(\w+)", re.MULTILINE)


def controller_module(gait: GaitSpec) -> str:
    """The text of a module with a class `Walker`."""
    setup, template = gait.setup, (files("gait_opt.export") / "controller.py.in").read_text("utf-8")
    robot, calibration = setup.robot, gather(normalized, "normalized")
    law = gather(setup.family.law, ENTRY, _OWN_NAMES.findall(template + calibration))
    used = {name: value.tolist() for name, value in setup.constants.items() if setup.law.reads(name)}
    cpg, gains = used.pop("cpg", []), setup.chosen_gains(gait.array()[None])
    left_over = (1 - WebotsMotor.GAIN * World.step_s) ** (setup.period_s / World.step_s)
    return Template(template).substitute(
        step=setup.period_s,
        lead_in=LEAD_IN_S,
        servo_share=round(1 - left_over, 6) if robot.actuator_model is WebotsMotor else 1,
        gait=_literal(gait.parameters | used),
        state=_literal(setup.law.state),
        senses=setup.law.senses,
        roles=_literal(ROLES),
        joints=_literal(
            {one.name: (one.role, one.motor.lower, one.motor.upper, one.motor.speed) for one in robot.links}
        ),
        slots=_literal(dict(zip(robot.joints, slots(robot), strict=True))),
        own_angles=_literal({link.name: (link.sign, link.offset) for link in robot.links}),
        held=_literal(dict(robot.held)),
        gains=_literal({joint: tuple(np.hstack(pair).tolist()) for joint, pair in gains.items()}),
        stance=_literal(_stance(gait)),
        curves=_literal(gait.calibration and gait.calibration.curves),
        law=law,
        calibration=calibration,
        cpg=_literal(np.round(cpg, 12).tolist()),
    )


def _stance(gait: GaitSpec) -> dict[str, float]:
    """Each motor's angle in rad, as the robot counts it, in the pose from which the walker starts.

    A law that reads its joints can start where it stands at rest. Any other starts at the zero pose.
    """
    setup = gait.setup
    robot, angles = setup.robot, np.zeros(len(setup.robot.links))
    if "angles" in setup.law.senses:
        resting = setup.controller(gait.array()[None], commands_of(((STOP_S, STAND),), setup.period_s))
        with open_simulator("mujoco", 1) as simulator:
            recording = simulator.play(resting, [setup.plain_world], ["angles"])
        angles = angles if recording.fell[0] else recording.angles[0, -1].round(4)
    held = {motor.joint: dict(robot.held)[motor.joint] for motor in robot.held_motors}
    return dict(zip(robot.joints, robot.own_angles(angles).tolist(), strict=True)) | held


def _literal(value: object) -> str:
    """Python for plain data, in which a name stays text whatever it holds."""
    return (
        pprint.pformat(value, width=100, sort_dicts=False, compact=True)
        .replace("\n", "\n    ")
        .encode("ascii", "backslashreplace")
        .decode()
    )
