"""A process that renders a saved playback, and writes the frames to standard output as raw RGB.

python -m gait_opt.viewer.filming PLAYBACK WIDTH HEIGHT SAMPLE...
"""

import sys
from pathlib import Path

import mujoco

from gait_opt.viewer.playback import Playback
from gait_opt.viewer.stage import Stage, draw_pushes, place_camera


def film(playback: Playback, width: int, height: int, samples: list[int]) -> None:
    """Write one frame for each of `samples`."""
    stage, camera, focus = (
        Stage(playback.robot, playback.metre_marks(), playback.ground()),
        mujoco.MjvCamera(),
        playback.focus(),
    )
    place_camera(camera, playback.robot)
    stage.model.vis.global_.offwidth, stage.model.vis.global_.offheight = width, height
    with mujoco.Renderer(stage.model, height, width) as renderer:
        for sample in samples:
            torso, camera.lookat = playback.poses[sample], focus[sample]
            stage.pose(torso, playback.angles[sample], focus[sample])
            renderer.update_scene(stage.data, camera)
            draw_pushes(renderer.scene, playback.robot, torso, playback.pushes, sample * playback.period_s)
            sys.stdout.buffer.write(renderer.render().tobytes())


if __name__ == "__main__":
    width, height, *samples = map(int, sys.argv[2:])
    film(Playback.load(Path(sys.argv[1])), width, height, samples)
