"""A gait as one Python file that needs only the standard library.

Its control law is the source that the search ran, so the two cannot drift apart.
"""

import pprint
import re
from importlib.resources import files
from string import Template

from gait_opt.evaluation.gait import GaitSpec
from gait_opt.export.walker import walker_of
from gait_opt.gaits.episode import LEAD_IN_S
from gait_opt.gaits.guards import STATES
from gait_opt.gaits.law import slots
from gait_opt.robots.robot import ROLES

# A law's helper or constant with one of the file's own names is renamed.
_OWN_NAMES = re.compile(r"^(?:class |def |from \S+ import )?(\w+)", re.MULTILINE)


def controller_module(gait: GaitSpec) -> str:
    """The text of a module with a class `Walker`."""
    walker, robot = walker_of(gait), gait.setup.robot
    template = (files("gait_opt.export") / "controller.py.in").read_text("utf-8")
    tables = {
        "states": STATES,
        "roles": ROLES,
        "joints": {
            one.name: (one.role, one.motor.lower, one.motor.upper, one.motor.speed) for one in robot.links
        },
        "slots": slots(robot),
        "held": dict(robot.held),
        "gains": walker.gains,
        "stance": walker.stance,
        "gait": walker.gait,
        "state": walker.state,
        "robot": walker.robot,
        "guard": walker.guard,
    }
    return Template(template).substitute(
        {name: _literal(table) for name, table in tables.items()},
        step=gait.setup.period_s,
        lead_in=LEAD_IN_S,
        curves='ROBOT["curves"]' if gait.calibration else None,
        program=walker.source(_OWN_NAMES.findall(template)).rstrip(),
    )


def _literal(value: object) -> str:
    """Python for plain data, in which a name stays text whatever it holds."""
    return (
        pprint.pformat(value, width=100, sort_dicts=False, compact=True)
        .replace("\n", "\n    ")
        .encode("ascii", "backslashreplace")
        .decode()
    )
