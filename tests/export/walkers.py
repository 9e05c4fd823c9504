"""Exported controllers, loaded as a user would. The C one gets the interface of the Python one."""

import ctypes
import math
import runpy
import shutil
import subprocess
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pytest

from gait_opt import load_gait
from gait_opt.evaluation.examination import Examination
from gait_opt.export.c.header import c_header
from gait_opt.export.controller import controller_module
from gait_opt.export.walker import walker_of
from gait_opt.gaits.episode import STAND
from gait_opt.gaits.law import Observation
from gait_opt.simulators.mujoco.physics import MujocoPhysics, MujocoSimulator
from gait_opt.simulators.sensors import Sensors
from gait_opt.simulators.world import push_forces

STRICT = ["-Wall", "-Wextra", "-pedantic", "-Wdouble-promotion", "-Werror"]
_LIBRARY = """
#include "walker.h"
const int size = sizeof(walker_t), check_size = sizeof(walker_check_t), count = WALKER_JOINTS;
const float period_s = WALKER_PERIOD_S, *const stance = walker_stance;
const char *const imu_link = WALKER_IMU_LINK;
const char *name(int k) { return walker_joint_names[k]; }
float gain(walker_t *w, int k, int damping) { return damping ? w->kd[k] : w->kp[k]; }
void init(walker_t *w, int fast) { walker_init(w); w->guard.fast_servos = fast; }
const char *step(walker_t *w, float *command, float *tilt, float *gyro, float *joints, float *targets) {
    int s = walker_step(w, command, tilt, gyro, joints, targets);
    return s == WALKER_STARTING ? "starting" : s == WALKER_STANDING ? "standing"
        : s == WALKER_WALKING ? "walking" : s == WALKER_FALLEN ? "fallen" : s == WALKER_BLIND ? "blind"
        : s == WALKER_LIFTED ? "lifted" : "?";
}
const char *check(walker_check_t *c, float *orientation, float *gyro, float *joints) {
    return walker_check(c, orientation, gyro, joints);
}
void repeat(walker_t *w, int steps, float *command, float *targets) {
    float level[3] = {0};
    while (steps--) walker_step(w, command, level, level, walker_stance, targets);
}
"""


def compiler(name):
    return shutil.which(name) or pytest.skip(f"needs {name}")


def untried(gait, **options):
    """What an export is printed from. Its trials take seconds, and have tests of their own."""
    return walker_of(Examination(MujocoSimulator(1), "mujoco", gait.prepared(**options)))


def python_walker(gait, folder, **options):
    (folder / "walker.py").write_text(controller_module(untried(gait, **options)), "utf-8")
    return runpy.run_path(str(folder / "walker.py"))["Walker"]


def c_walker(gait, folder, **options):
    (folder / "walker.h").write_text(c_header(untried(gait, **options)), "ascii")
    return compiled_walker(folder)


def compiled_walker(folder):
    """The class for the walker.h in `folder`."""
    (folder / "walker.c").write_text(_LIBRARY)
    command = [compiler("gcc"), "-std=c99", *STRICT, "-shared", "-fPIC", "walker.c", "-o", "walker.so", "-lm"]
    subprocess.run(command, cwd=folder, check=True)
    library = ctypes.CDLL(str(folder / "walker.so"))
    library.name.restype = library.step.restype = library.check.restype = ctypes.c_char_p
    library.gain.restype = ctypes.c_float
    size, check_size, count = (
        ctypes.c_int.in_dll(library, one).value for one in ("size", "check_size", "count")
    )
    names = [library.name(k).decode() for k in range(count)]
    angles = ctypes.POINTER(ctypes.c_float).in_dll(library, "stance")

    def floats(values):
        return (ctypes.c_float * len(values))(*values)

    class Walker:
        period_s = round(ctypes.c_float.in_dll(library, "period_s").value, 6)
        imu_link = ctypes.c_char_p.in_dll(library, "imu_link").value.decode()
        stance = {name: angles[k] for k, name in enumerate(names)}  # noqa: RUF012

        def __init__(self, fast_servos=False):
            self._memory, self._fast_servos = ctypes.create_string_buffer(size), fast_servos
            self.reset()

        def reset(self):
            library.init(self._memory, int(self._fast_servos))
            self.state, self._check = "starting", ctypes.create_string_buffer(check_size)

        @property
        def gains(self):
            pairs = (
                (library.gain(self._memory, k, 0), library.gain(self._memory, k, 1)) for k in range(count)
            )
            return {name: pair for name, pair in zip(names, pairs, strict=True) if any(pair)}

        def step(self, command=(0, 0, 0), orientation=(0, 0, 0), gyro=(0, 0, 0), joints=None):
            given, targets = map(floats, (command, orientation, gyro)), floats([0] * count)
            self.state = library.step(self._memory, *given, self._measured(joints), targets).decode()
            return dict(zip(names, targets, strict=True))

        def check(self, orientation, gyro, joints=None):
            return library.check(
                self._check, floats(orientation), floats(gyro), self._measured(joints)
            ).decode()

        def repeat(self, steps, command):
            """Only in C: so many steps with zeros for readings."""
            library.repeat(self._memory, steps, floats(command), floats([0] * count))

        def _measured(self, joints):
            return joints and floats([joints.get(one, math.nan) for one in names])

    return Walker


GAITS, LANGUAGES = ("default", "steer", "humanoid"), (python_walker, c_walker)
_gait = cache(load_gait)


@cache
def exported(name, language, period_s=None):
    """A shipped gait, and its walker's class in that language."""
    settings = period_s and {"control.period_s": period_s}
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        return _gait(name).prepared(settings=settings), language(_gait(name), Path(folder), settings=settings)


class Bench:
    """A walker on a simulated robot, whose readings a test may replace."""

    def __init__(self, gait, make, world=None):
        self.gait, self.walker, self.robot, self.world = (
            gait,
            make(),
            gait.setup.robot,
            world or gait.setup.plain_world,
        )
        self.physics = MujocoPhysics(self.robot, [self.world], gait.controller().gains)
        self.sensors, self.sample = Sensors([self.world], make.period_s, len(self.robot.links)), 0
        self.hold(self.walker.stance, 0.1)

    def hold(self, pose, seconds):
        """Move slowly into `pose`, with no walker."""
        start, steps = self.physics.angles().copy(), round(seconds / self.world.step_s)
        for share in np.linspace(0, 1.3, steps).clip(max=1):
            self._advance(start + share * (self._ours(pose) - start), np.zeros((1, 2)), 1)
        for _ in range(4):
            self._read()

    def run(self, seconds, command=STAND, **replaced):
        """The targets (steps, joints) that the walker gives."""
        rows, period_s = [], self.walker.period_s
        for _ in range(max(round(seconds / period_s), 1)):
            true = self._read()
            readings = true | {key: one(true[key]) if callable(one) else one for key, one in replaced.items()}
            targets = self.walker.step(command, **readings)
            rows.append([targets[joint] for joint in self.robot.joints])
            push = push_forces(self.world.pushes, period_s, self.sample, 1)
            self._advance(self._ours(targets), push, round(period_s / self.world.step_s))
            self.sample += 1
        return np.array(rows)

    @property
    def upright(self):
        return self.physics.poses()[0, 2] > self.robot.fall_height

    def _read(self):
        seen = self.sensors.read(Observation(*self.physics.inertial(), self.physics.angles()))
        joints = dict(zip(self.robot.joints, self.robot.own_angles(seen.angles[0]).tolist(), strict=True))
        return {"orientation": seen.orientation[0], "gyro": seen.gyro[0], "joints": joints}

    def _ours(self, pose):
        return np.array([[link.sign * (pose[link.name] - link.offset) for link in self.robot.links]])

    def _advance(self, targets, push, steps):
        self.physics.advance(np.array([0]), targets, push, steps)
