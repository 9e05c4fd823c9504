"""The versions of the software that decides a run's result."""

import platform
from collections.abc import Iterable, Mapping
from functools import cache
from importlib import metadata
from importlib.util import find_spec

from gait_opt.config.yaml import key_name

_PACKAGES = ("gait-opt", "numpy", "scipy", "mujoco", "panda3d")


@cache
def installed_versions() -> dict[str, str]:
    """The version of Python and of each package, by the names that a run's config has for them."""
    found = {
        key_name(name): package.version
        for name in _PACKAGES
        for package in reversed(list(metadata.distributions(name=name)))  # The first is the one imported.
    }
    return {"python": platform.python_version(), **found}


def changes(then: Mapping[str, str], packages: Iterable[str]) -> list[tuple[str, str, str]]:
    """Each of `packages` that is installed in another version than `then`'s: its name, that one and ours."""
    now = installed_versions()
    both = ((name, then.get(key_name(name)), now.get(key_name(name))) for name in packages)
    return [(name, old, new) for name, old, new in both if old and new and old.lower() != new.lower()]


def changes_since(then: Mapping[str, str], simulator: str) -> str:
    """In words, what has changed that a run in `simulator` depends on. Empty if nothing has."""
    had_ode = "panda3d" in then
    engines = {"mujoco": ["MuJoCo"], "ode": ["Panda3D"], "mock": ["Panda3D" if had_ode else "MuJoCo"]}
    engines["model"] = engines["mujoco"]
    changed = changes(then, ["gait-opt", "NumPy", "SciPy", *engines.get(simulator, [])])
    if simulator == "mock" and then and had_ode != (has_ode := find_spec("panda3d") is not None):
        changed.append(("the mock on", "ODE" if had_ode else "MuJoCo", "ODE" if has_ode else "MuJoCo"))
    return ", ".join(f"{name} {old} (now {new})" for name, old, new in changed)
