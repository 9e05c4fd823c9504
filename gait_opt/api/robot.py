"""What a robot's file holds, as figures and in words, and whether that robot stands."""

from pathlib import Path
from typing import Any

import numpy as np

from gait_opt.api.starting import WALKS, configs_for, furthest, start_walk
from gait_opt.config.robot_file import how_to_fill_in, parse_robot_file, robot_yaml, whole_robot
from gait_opt.files import HASH_COMMENT, XML_COMMENT, FileKind, writable_file, write_own
from gait_opt.gaits.controller import Script
from gait_opt.robots.diagnosis import findings, why_it_falls
from gait_opt.robots.reading.description import BLANK
from gait_opt.robots.reading.urdf import expanded
from gait_opt.robots.robot import Robot
from gait_opt.robots.scaling import size_of
from gait_opt.simulators.simulator import open_simulator
from gait_opt.simulators.world import World

_URDF, _ROBOT_FILE = FileKind("expanded model", XML_COMMENT), FileKind("robot file", HASH_COMMENT)
_STANDING_S = 3.0
_MOTOR_FIGURES = {
    "speed_rad_s": "{speed_rad_s:g} rad/s",
    "kp": "kp {kp:g}, kv {kv:g}",
    "backlash_deg": "{backlash_deg:g} degrees of play",
}


def expand_xacro(path: Path, out: str) -> Path:
    """Run the xacro file at `path`, and save its URDF as `out`. Returns where that is."""
    target = writable_file(out)
    write_own(target, expanded(path, target.parent), _URDF)
    return target


def inspect_robot(path: Path, out: str | None) -> dict[str, Any]:
    """The fields of `gait-opt robot --json`. `out` gets the robot's YAML, even if that has blanks."""
    target = None if out is None else writable_file(out)
    parsed = parse_robot_file(path)
    fix = how_to_fill_in(path, parsed)
    if target:
        write_own(target, robot_yaml(parsed, target.parent), _ROBOT_FILE)
        fix = f"Correct the model, or replace each {BLANK} in {target} and use that file."
    robot = whole_robot(parsed, fix)
    upright, walks = stands(robot), {name: start_walk(config) for name, config in configs_for(robot)}
    return {
        "name": robot.name,
        "mass_kg": round(robot.kg, 5),
        "leg_length_m": round(robot.leg_length, 5),
        "size": round(size_of(robot), 3),
        "forward": parsed.found.forward,
        "joints": {link.name: link.role for link in robot.links},
        "signs": {link.name: link.sign for link in robot.links},
        "straight_rad": {link.name: link.offset for link in robot.links},
        "motors": {
            entry.joint: entry.model_dump(exclude_unset=True, exclude={"joint"})
            for entry in parsed.found.entries.values()
        },
        "held": [name for name, _ in robot.held],
        "hold": dict(robot.held),
        "held_gains": {motor.joint: motor.gains for motor in robot.held_motors},
        "imu_link": robot.imu_link,
        "payload": parsed.found.payload,
        "sole": parsed.found.sole.model_dump(),
        "contact": robot.contact and vars(robot.contact),
        "stands": upright,
        "why_it_falls": [] if upright else list(why_it_falls(robot)),
        "start_values": {name: outcome for name, (outcome, _) in walks.items()},
        "start_distances_m": {name: round(way, 3) for name, (how, way) in walks.items() if how == WALKS},
        "config": furthest(walks),
        **findings(robot),
        "notes": list(parsed.notes),
    }


def stands(robot: Robot) -> bool:
    """Whether the robot stays upright on straight legs, with no help from a gait."""
    still = Script(robot, World.step_s, np.zeros((1, round(_STANDING_S / World.step_s), len(robot.links))))
    with open_simulator("mujoco", 1) as simulator:
        return not simulator.play(still, [World(whole=bool(robot.model))], ()).fell[0]


def describe_robot(figures: dict[str, Any]) -> str:
    """Put the figures that `inspect_robot` gave into words, for the terminal."""
    mm = {key: f"{1000 * value:z.0f}" for key, value in figures["sole"].items()}
    causes = "; ".join(figures["why_it_falls"]) or "check the motors, the masses and the soles"
    falls = f"no: {causes}. A gait that balances may still hold it"
    none_walks = "humanoid may find a gait, though no config's start values walk it"
    walks = figures["start_values"] | {
        name: f"walks {way:.1f} m" for name, way in figures["start_distances_m"].items()
    }
    held = [_shown(name) + (f" at {angle:.3g}" if angle else "") for name, angle in figures["hold"].items()]
    rows = {
        "robot": _shown(figures["name"]),
        "mass": f"{figures['mass_kg']:.3f} kg",
        "leg length": f"{figures['leg_length_m']:.3f} m, {figures['size']:.2f} times the NAO's",
        "soles": f"{mm['length_m']} by {mm['width_m']} mm, centred {mm['below_ankle_m']} mm below the ankle, "
        f"{mm['ahead_m']} ahead and {mm['outward_m']} outward. "
        "Only the underside counts, so round shapes span more",
        "held joints": ", ".join(held) or "none",
        "imu link": f"{_shown(figures['imu_link'])}, whose orientation and gyro a controller must be given",
        "stands": "yes, on straight legs" if figures["stands"] else falls,
        "no search": "; ".join(f"under {name} it {how}" for name, how in walks.items()),
        "config": f"{figures['config']}, whose start values walk it best"
        if figures["config"]
        else none_walks,
    }
    table = [("role", "joint", "sign", "straight at", "range (rad)", "motor")]
    for name, role in figures["joints"].items():
        motor = figures["motors"][name]
        kind = ", ".join(text for key, text in _MOTOR_FIGURES.items() if key in motor)
        table.append(
            (
                role,
                _shown(name),
                f"{figures['signs'][name]:+}",
                f"{figures['straight_rad'][name]:z.3f}",
                "{:z.2f} to {:z.2f}".format(*motor["range_rad"]),
                f"{motor['torque_nm']:g} N m, {kind.format(**motor)}",
            )
        )
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    lines = [f"{label:<13}{text}" for label, text in rows.items()]
    lines += ["", *("  ".join(map(str.ljust, row, widths)).rstrip() for row in table)]
    if figures["notes"]:
        lines += ["", *(f"note: {note}" for note in figures["notes"])]
    return "\n".join(lines)


def _shown(name: str) -> str:
    return name if name.isprintable() else repr(name)
