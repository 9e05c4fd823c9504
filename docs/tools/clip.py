"""Films a clip for the README: an example gait walks, takes a push, turns or runs, and stops.

python docs/tools/clip.py steer docs/steer.gif
python docs/tools/clip.py humanoid docs/humanoid.gif
"""

import sys
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from gait_opt import load_gait
from gait_opt.gaits.episode import LEAD_IN_S, STAND, commands_of
from gait_opt.simulators.simulator import open_simulator
from gait_opt.simulators.world import Push
from gait_opt.viewer.playback import Playback
from gait_opt.viewer.posing import PUSH_SHOWN_S
from gait_opt.viewer.video import write_video

# For each gait: its push, and under each caption the seconds and the command in m/s and rad/s.
SCENES = {
    "steer": (
        Push(LEAD_IN_S + 2.0, forward=-15, left=0),
        {
            "walk at 0.6 m/s": (3.6, (0.6, 0, 0)),
            "turn right at 1 rad/s": (2, (0.3, 0, -1)),
            "stop": (1.4, STAND),
        },
    ),
    "humanoid": (
        Push(LEAD_IN_S + 1.6, forward=0, left=400),
        {
            "walk at 0.8 m/s": (3.2, (0.8, 0, 0)),
            "run at 2 m/s": (3.2, (2, 0, 0)),
            "stop": (1.9, STAND),
        },
    ),
}
CHANGES = {"humanoid": {"top_speed": 0.8}}  # The start values' own is one that any robot takes.


@dataclass(frozen=True)
class Clip(Playback):
    """Captioned with what the robot is told. It begins with the walk."""

    scene: str = ""

    def caption(self, sample: int) -> str:
        now, [push], parts = sample * self.period_s, self.pushes, SCENES[self.scene][1]
        if 0 <= now - push.time_s < PUSH_SHOWN_S:
            return f"a push of {np.hypot(push.forward, push.left):g} N"
        ends = np.cumsum([seconds for seconds, _ in parts.values()])
        return list(parts)[np.searchsorted(ends[:-1], now)]


def main(name: str, path: Path) -> None:
    gait, (push, parts) = load_gait(name).replace(**CHANGES.get(name, {})).prepared(), SCENES[name]
    plan = tuple((seconds, gait.normalized(command)) for seconds, command in parts.values())
    controller = gait.setup.controller(gait.array()[None], commands_of(plan, gait.setup.period_s))
    world = replace(gait.setup.plain_world, pushes=(push,))
    with open_simulator("mujoco", 1) as simulator:
        walk = Playback.of(simulator.play(controller, [world]))
    if walk.fell:
        sys.exit(walk.outcome())
    push = replace(push, time_s=push.time_s - LEAD_IN_S)
    poses, angles = walk.poses[walk.walk_start :], walk.angles[walk.walk_start :]
    clip = Clip(walk.robot, walk.period_s, poses, angles, False, (1, 0, 1), (push,), scene=name)
    write_video({"": clip}, path, lambda *_: None)
    print(f"{path}: {path.stat().st_size / 1e6:.2f} MB")


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
