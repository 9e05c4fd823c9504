"""A gait as a ROS 2 package: one node around the Python walker, a launch file and its controllers' config."""

import math
from importlib.resources import files
from string import Template

from gait_opt.config.yaml import quoted
from gait_opt.export.controller import controller_module
from gait_opt.export.walker import Walker

NAME = "gait_opt_walker"
_TYPE = "forward_command_controller/ForwardCommandController"
_MODULE = f"{NAME}/walker.py"
_FILLED = ("config/controllers.yaml", "launch/walk.launch.py")
_EMPTY = (f"{NAME}/__init__.py", f"resource/{NAME}")
_FIXED = (f"{NAME}/node.py", "package.xml", "setup.py", "setup.cfg")
PATHS = (_MODULE, *_FILLED, *_EMPTY, *_FIXED)


def ros2_package(walker: Walker) -> dict[str, str]:
    """The text of each file, by its path in the package."""

    def template(path: str) -> str:
        return (files("gait_opt.export") / "ros2_package" / f"{path.split('/')[-1]}.in").read_text("utf-8")

    claims = dict.fromkeys(("kp", "kd") if walker.needs_gains else (), walker.needs_gains)
    claims["position"] = list(walker.stance)
    names = [f"forward_{interface}_controller" for interface in claims]
    fields = {
        "rate": math.ceil(1 / walker.spec.setup.period_s),
        "names": names,
        "types": "\n".join(f"    {name}:\n      type: {_TYPE}" for name in names),
        "controllers": "\n".join(map(_controller, names, claims, claims.values())),
    }
    return {
        _MODULE: controller_module(walker),
        **dict.fromkeys(_EMPTY, ""),
        **{path: Template(template(path)).substitute(fields) for path in _FILLED},
        **{path: template(path) for path in _FIXED},
    }


def _controller(name: str, interface: str, joints: list[str]) -> str:
    """The parameters of a controller that forwards one `interface` of each of the `joints`."""
    lines = [f"\n{name}:", "  ros__parameters:", f"    type: {_TYPE}", f"    interface_name: {interface}"]
    return "\n".join([*lines, "    joints:", *(f"      - {quoted(joint)}" for joint in joints)])
