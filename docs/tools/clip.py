"""Films the README's clip: the example `steer` gait walks, takes a push, turns and stops.

python docs/tools/clip.py docs/steer.gif
"""

import sys
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from gait_opt import load_gait
from gait_opt.gaits.episode import LEAD_IN_S, commands_of
from gait_opt.simulators.selection import open_simulator
from gait_opt.simulators.world import Push
from gait_opt.viewer.playback import Playback
from gait_opt.viewer.stage import PUSH_SHOWN_S
from gait_opt.viewer.video import write_video

PLAN = {  # seconds, and the command in m/s and rad/s
    "walk at 0.6 m/s": (3.6, (0.6, 0, 0)),
    "turn right at 1 rad/s": (2.0, (0.3, 0, -1)),
    "stop": (1.4, (0, 0, 0)),
}
PUSH = Push(LEAD_IN_S + 2.0, forward=-15, left=0)


@dataclass(frozen=True)
class Clip(Playback):
    """Captioned with what the robot is told. It begins with the walk."""

    def caption(self, sample: int) -> str:
        now = sample * self.period_s
        if 0 <= now - self.pushes[0].time_s < PUSH_SHOWN_S:
            return f"a push of {np.hypot(PUSH.forward, PUSH.left):g} N"
        ends = np.cumsum([seconds for seconds, _ in PLAN.values()])
        return list(PLAN)[np.searchsorted(ends[:-1], now)]


def main(path: Path) -> None:
    gait = load_gait("steer").prepared()
    plan = tuple((seconds, gait.normalized(command)) for seconds, command in PLAN.values())
    controller = gait.setup.controller(gait.array()[None], commands_of(plan, gait.setup.period_s))
    world = replace(gait.setup.plain_world, pushes=(PUSH,))
    with open_simulator("mujoco", 1) as simulator:
        walk = Playback.of(simulator.play(controller, [world]))
    if walk.fell:
        sys.exit(walk.outcome())
    push = replace(PUSH, time_s=PUSH.time_s - LEAD_IN_S)
    poses, angles = walk.poses[walk.walk_start :], walk.angles[walk.walk_start :]
    clip = Clip(walk.robot, walk.period_s, poses, angles, False, (1, 0, 1), (push,))
    write_video(clip, path, lambda *_: None)
    print(f"{path}: {path.stat().st_size / 1e6:.2f} MB")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
