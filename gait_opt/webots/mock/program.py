"""The mock as the program that `--simulator mock` starts with Webots' flags, for an extern controller."""

import argparse
import os
import time
from pathlib import Path

from gait_opt.webots.mock.installation import KEY
from gait_opt.webots.mock.scene import read_scene
from gait_opt.webots.mock.server import serve
from gait_opt.webots.mock.simulation import Simulation

_POLL_S = 0.05


def webots_options() -> argparse.Namespace:
    """This process's arguments. Only flags that Webots has are accepted."""
    parser = argparse.ArgumentParser("webots", allow_abbrev=False)
    for flag in ("--batch", "--no-rendering", "--minimize", "--stdout", "--stderr", "--extern-urls"):
        parser.add_argument(flag, action="store_true")
    parser.add_argument("--mode", choices=["pause", "realtime", "fast"], default="realtime")
    parser.add_argument("--port", type=int, default=1234)
    parser.add_argument("world", type=Path)
    return parser.parse_args()


def main() -> None:
    simulation = Simulation(read_scene(webots_options().world))
    print(serve(simulation, os.environ[KEY]), flush=True)
    while simulation.status is None:
        time.sleep(_POLL_S)
    time.sleep(2 * _POLL_S)  # for the last answer to leave
    os._exit(simulation.status)


if __name__ == "__main__":
    main()
