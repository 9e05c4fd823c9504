"""Draws the picture of the pendulum gait: the example humanoid from above, as it takes a push.

python docs/tools/capture_point.py docs/images/capture-point.png
"""

import sys
from dataclasses import replace

import numpy as np
from matplotlib.figure import Figure
from scipy.spatial import ConvexHull

from gait_opt import load_gait
from gait_opt.gaits.episode import commands_of
from gait_opt.robots.kinematics import sole_corners
from gait_opt.robots.scaling import GRAVITY
from gait_opt.simulators.mujoco.physics import play
from gait_opt.simulators.world import Push

PUSH = Push(3.6, forward=0, left=300)

gait = load_gait("humanoid").prepared()
setup = gait.setup
commands = commands_of(((5, gait.normalized((0.7, 0, 0))),), setup.period_s)
world = replace(setup.plain_world, pushes=(PUSH,))
walk = play(setup.controller(gait.array()[None], commands), [world], ["angles"])
assert not walk.fell[0]
torso, corners = walk.poses[0, :, :2], sole_corners(setup.robot, walk.poses[0], walk.angles[0])
capture = torso + np.gradient(torso, setup.period_s, axis=0) * np.sqrt(setup.robot.leg_length / GRAVITY)

figure = Figure((9, 3), layout="constrained")
axes = figure.subplots()
for sole in corners:  # Each has shape (corners, 3, samples).
    lifted = sole[:, 2].min(axis=0) > 0.01
    for landing in np.flatnonzero(lifted[:-16] & ~lifted[1:-15]) + 15:
        outline = sole[:, :2, landing]
        axes.fill(*outline[ConvexHull(outline).vertices].T, color="0.85")
axes.plot(*torso.T, label="The torso")
axes.plot(*capture.T, label="The capture point, which each foot lands beside")
pushed = torso[round(PUSH.time_s / setup.period_s)]
axes.annotate("A push", pushed, np.subtract(pushed, (0, 0.3)), ha="center", arrowprops={"arrowstyle": "->"})
axes.set(aspect="equal", xlabel="Ahead (m)", ylabel="Left (m)", ylim=(-0.4, 0.7))
axes.legend(loc="upper left")
figure.savefig(sys.argv[1], dpi=110)
