"""A gait as a ROS 2 package: one node around the Python walker, a launch file and a controller's config."""

import math
from importlib.resources import files
from string import Template

from gait_opt.evaluation.gait import GaitSpec
from gait_opt.export.controller import controller_module
from gait_opt.files import quoted

NAME = "gait_opt_walker"


def ros2_package(gait: GaitSpec) -> dict[str, str]:
    """The text of each file, by its path in the package. The first is the one that marks it as ours."""

    def ours(name: str) -> str:
        return (files("gait_opt.export") / "ros2_package" / f"{name}.in").read_text("utf-8")

    joints = "\n".join(f"      - {quoted(name)}" for name in gait.setup.robot.joints)
    config = Template(ours("controllers.yaml")).substitute(
        rate=math.ceil(1 / gait.setup.period_s), joints=joints
    )
    return {
        f"{NAME}/walker.py": controller_module(gait),
        f"{NAME}/node.py": ours("node.py"),
        f"{NAME}/__init__.py": "",
        f"resource/{NAME}": "",
        "config/controllers.yaml": config,
        "launch/walk.launch.py": ours("walk.launch.py"),
        **{name: ours(name) for name in ("package.xml", "setup.py", "setup.cfg")},
    }
