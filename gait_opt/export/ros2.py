"""A gait as a ROS 2 package: one node around the Python walker, a launch file and a controller's config."""

import math
from importlib.resources import files
from string import Template

from gait_opt.export.controller import controller_module
from gait_opt.export.walker import Walker
from gait_opt.files import quoted

NAME = "gait_opt_walker"
_MODULE, _CONFIG = f"{NAME}/walker.py", "config/controllers.yaml"
_EMPTY = (f"{NAME}/__init__.py", f"resource/{NAME}")
_FIXED = (f"{NAME}/node.py", "launch/walk.launch.py", "package.xml", "setup.py", "setup.cfg")
PATHS = (_MODULE, _CONFIG, *_EMPTY, *_FIXED)


def ros2_package(walker: Walker) -> dict[str, str]:
    """The text of each file, by its path in the package."""

    def template(path: str) -> str:
        return (files("gait_opt.export") / "ros2_package" / f"{path.split('/')[-1]}.in").read_text("utf-8")

    setup = walker.spec.setup
    joints = "\n".join(f"      - {quoted(name)}" for name in walker.stance)
    return {
        _MODULE: controller_module(walker),
        _CONFIG: Template(template(_CONFIG)).substitute(rate=math.ceil(1 / setup.period_s), joints=joints),
        **dict.fromkeys(_EMPTY, ""),
        **{path: template(path) for path in _FIXED},
    }
