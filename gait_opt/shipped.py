"""Where the shipped configs, Webots worlds and controllers are, in a checkout or in an installed wheel."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
SHIPPED = _PACKAGE / "_shipped" if (_PACKAGE / "_shipped").is_dir() else _PACKAGE.parent
EXAMPLE_GAIT = _PACKAGE / "example_gait.yaml"
