"""A gait as one Python file that needs only the standard library.

Its control law is the source that the search ran, so the two cannot drift apart.
"""

import pprint
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from importlib.resources import files
from string import Template
from typing import Any

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.export.walker import Walker
from gait_opt.gaits.controller import GaitController
from gait_opt.gaits.correction import WEIGHTS
from gait_opt.gaits.episode import FULL_SPEED, LEAD_IN_S, STAND, STOP_S, commands_of
from gait_opt.gaits.guards import STATES
from gait_opt.gaits.hanging import messages
from gait_opt.gaits.law import ENTRY, ControlStep, Observation, Record, Sense, slots
from gait_opt.robots.robot import ROLES, Link
from gait_opt.simulators.recording import Recording
from gait_opt.simulators.simulator import Simulator
from gait_opt.simulators.world import World

_BEYOND_ANY_TOP_SPEED = 1000.0  # m/s
_NO_TOP_SPEED = 100.0  # rad/s

_WEIGHTS = """

# The learned correction's weights: for each layer a row for each input, and then a row of biases.
GAIT |= (
    {}
)"""

# A law's helper or constant with one of the file's own names is renamed.
_OWN_NAMES = re.compile(r"^(?:class |def |from \S+ import )?(\w+)", re.MULTILINE)


def controller_module(walker: Walker) -> str:
    """The text of a module with a class `Walker`."""
    gait, robot = walker.spec, walker.spec.setup.robot
    template = (files("gait_opt.export") / "controller.py.in").read_text("utf-8")
    weights = {name: walker.gait[name] for name in WEIGHTS if gait.correction}
    tables = {
        "states": STATES,
        "roles": ROLES,
        "joints": {
            one.name: (one.role, one.motor.lower, one.motor.upper, _top_speed(one)) for one in robot.links
        },
        "slots": slots(robot),
        "held": dict(robot.held),
        "imu_link": walker.imu_link,
        "gains": walker.gains,
        "limp_gains": walker.limp_gains,
        "needs_gains": walker.needs_gains,
        "messages": messages(robot),
        "check": walker.check,
        "stance": walker.stance,
        "gait": {name: value for name, value in walker.gait.items() if name not in weights},
        "state": walker.state,
        "robot": walker.robot,
        "guard": walker.guard,
    }
    return Template(template).substitute(
        {name: _literal(table) for name, table in tables.items()},
        weights=_WEIGHTS.format(_literal(weights)) if weights else "",
        step=gait.setup.period_s,
        lead_in=LEAD_IN_S,
        curves='ROBOT["curves"]' if gait.calibration else None,
        program=walker.source(_OWN_NAMES.findall(template)).rstrip(),
    )


def _top_speed(link: Link) -> float | None:
    """None for a servo that nothing slows, whose speed only stands for no limit."""
    return link.motor.speed if link.motor.speed < _NO_TOP_SPEED else None


def _literal(value: object) -> str:
    """Python for plain data, in which a name stays text whatever it holds."""
    return (
        pprint.pformat(value, width=100, sort_dicts=False, compact=True)
        .replace("\n", "\n    ")
        .encode("ascii", "backslashreplace")
        .decode()
    )


def play_walker(walker: Walker, simulator: Simulator, worlds: Sequence[World]) -> Recording:
    """Run the exported module in each of `worlds`: its lead-in, a walk at full command, and a stop."""
    setup = walker.spec.setup
    commands = commands_of(((setup.task.walk_s, FULL_SPEED), (STOP_S, STAND)), setup.period_s)
    plain = setup.controller(np.tile(walker.spec.array(), (len(worlds), 1)), commands).live()
    return simulator.play(_Exported(**vars(plain), module=controller_module(walker)), worlds, ())


@dataclass(frozen=True)
class _Exported(GaitController):
    """A controller in which each robot runs the text of an exported `module`, and has every sensor."""

    module: str = ""

    @property
    def senses(self) -> tuple[Sense, ...]:
        return Observation._fields  # type: ignore[return-value]

    def start(self) -> ControlStep:
        code, robot, walkers = compile(self.module, "walker.py", "exec"), self.robot, []
        for index in range(len(self.parameters)):
            names: dict[str, Any] = {}
            exec(code, names)
            # With no CPG, the law is the search's own text. Compiled, it gives the same bits much sooner.
            if "cpg" not in self.constants:
                names[ENTRY] = _compiled_law(self[index : index + 1])
            walkers.append(names["Walker"]())
        joints = robot.joints
        signs, offsets = np.transpose([(link.sign, link.offset) for link in robot.links])

        def step(commands: Floats, seen: Observation) -> Floats:
            given = (
                _BEYOND_ANY_TOP_SPEED * commands,
                seen.orientation,
                seen.gyro,
                offsets + signs * seen.angles,
            )
            targets = [
                list(walker.step(*readings, dict(zip(joints, angles, strict=True))).values())
                for walker, *readings, angles in zip(walkers, *(one.tolist() for one in given), strict=True)
            ]
            return np.asarray((np.array(targets)[:, : len(joints)] - offsets) * signs)

        return step


def _compiled_law(one: GaitController) -> Callable[..., None]:
    """The compiled law of a controller of one robot, as a function that takes the module's records."""
    places = slots(one.robot)

    def law(_gait: Record, state: Record, told: Record, seen: Record, targets: Record) -> None:
        if not hasattr(state, "compiled_step"):  # A new state begins the law anew.
            state.compiled_step = GaitController.start(replace(one, compiled=True))
        angles = [getattr(seen.angles, role)[side] for role, side in places]
        row = np.array([[told.forward, told.left, told.turn, *seen.orientation, *seen.gyro, *angles]])
        wanted = state.compiled_step(row[:, :3], Observation(row[:, 3:6], row[:, 6:9], row[:, 9:]))[
            0
        ].tolist()
        for (role, side), angle in zip(places, wanted, strict=True):
            getattr(targets, role)[side] = angle

    return law
