"""A gait as one C99 header, from the same law and guards as the Python export."""

import re
import textwrap
from collections.abc import Mapping
from importlib.resources import files
from string import Template
from typing import Any

from gait_opt.export.c.kinds import FLOAT, INT, Array, Record, identifier, number, numbers, string
from gait_opt.export.c.program import Program
from gait_opt.export.walker import Walker
from gait_opt.gaits.hanging import messages
from gait_opt.gaits.law import ENTRY, slots
from gait_opt.robots.robot import ROLES


def c_header(walker: Walker) -> str:
    """The text of a header with `walker_t`, `walker_init`, `walker_step` and `walker_check`."""
    setup = walker.spec.setup
    robot = setup.robot
    template = (files("gait_opt.export.c") / "walker.h.in").read_text("utf-8")
    three, each_joint, pairs = [0.0] * 3, (len(walker.stance),), dict.fromkeys(ROLES, (0.0, 0.0))
    by_role = Record.like("walker_by_role_t", pairs, constant=False)
    records = {
        "gait": Record.like("walker_gait_t", walker.gait, constant=True),
        "robot": Record.like("walker_robot_t", walker.robot, constant=True),
        "state": Record.like("walker_state_t", walker.state, constant=False),
        "guard": Record.like("walker_guard_t", walker.guard, constant=False),
        "check": Record.like("walker_check_t", walker.check, constant=False),
        "command": Record.like(
            "walker_command_t", dict.fromkeys(("forward", "left", "turn"), 0.0), constant=False
        ),
        "seen": Record.like(
            "walker_observation_t", {"orientation": three, "gyro": three, "angles": by_role}, constant=False
        ),
    }
    program = Program(
        walker.source(),
        re.findall(r"\b(?:walker|WALKER)_\w+", template) + [one.name for one in (by_role, *records.values())],
    )
    guarded, reading = (records["robot"], records["guard"]), Array((3,), constant=True)
    entries = {
        ENTRY: (records["gait"], records["state"], records["command"], records["seen"], by_role),
        "before_law": (*guarded, reading, reading, reading, Array(each_joint, constant=True)),
        "after_law": (*guarded, Array(each_joint, constant=True), FLOAT),
        "send": (*guarded, Array(each_joint, constant=False)),
        "watch": (
            records["robot"],
            records["check"],
            reading,
            reading,
            Array(each_joint, constant=True),
            INT,
        ),
    }
    functions = {name: program.function(name, kinds).text for name, kinds in entries.items()}
    places = list(enumerate(slots(robot)))

    def gains(table: Mapping[str, tuple[float, float]], column: int) -> str:
        return _wrapped(", ".join(number(table.get(name, (0, 0))[column]) for name in walker.stance))

    return Template(template).substitute(
        functions,
        step=setup.period_s,
        period=number(setup.period_s),
        joints=len(walker.stance),
        imu_link=string(walker.imu_link),
        joint_names="\n".join(f"    {string(name)}," for name in walker.stance),
        messages="\n".join(f"    {string(text)}," for text in messages(robot)),
        stance=_wrapped(", ".join(map(number, walker.stance.values()))),
        kp=gains(walker.gains, 0),
        kd=gains(walker.gains, 1),
        limp_kd=gains(walker.limp_gains, 1),
        records="\n\n".join(record.definition() for record in (by_role, *records.values())),
        **{name: _initializer(getattr(walker, name)) for name in ("gait", "robot", "state", "guard")},
        no_targets=_initializer(pairs),
        program=program.text(),
        to_roles="\n".join(
            f"        w->seen.angles.{role}[{side}] = w->guard.angles[{k}];" for k, (role, side) in places
        ),
        from_roles="\n".join(
            f"        wanted[{k}] = w->targets.{role}[{side}];" for k, (role, side) in places
        ),
    )


def _initializer(values: Mapping[str, Any]) -> str:
    """The lines that fill a record, each after its field's name."""
    return "\n".join(
        _wrapped(f"/* {identifier(name)} */ {numbers(value)},") for name, value in values.items()
    )


def _wrapped(items: str) -> str:
    return textwrap.fill(
        items,
        110,
        initial_indent="    ",
        subsequent_indent="    ",
        break_long_words=False,
        break_on_hyphens=False,
    )
