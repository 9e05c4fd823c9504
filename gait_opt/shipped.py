"""Where the shipped configs, gaits and Webots files are, in a checkout or in an installed wheel."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
SHIPPED = _PACKAGE / "_shipped" if (_PACKAGE / "_shipped").is_dir() else _PACKAGE.parent
EXAMPLE_GAIT = _PACKAGE / "example_gait.yaml"
EXAMPLE_ROBOTS = {"biped": _PACKAGE / "example_biped.urdf", "humanoid": _PACKAGE / "example_humanoid.xml"}
EXAMPLE_GAITS = {
    "default": EXAMPLE_GAIT,
    "steer": _PACKAGE / "example_steer.yaml",
    "steer-hardware": _PACKAGE / "example_steer_hardware.yaml",
}
"""A winner of each of these configs. Where a gait is asked for, the config's name stands for it."""
