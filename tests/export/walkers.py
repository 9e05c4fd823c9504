"""Exported controllers, loaded as a user would. The C one gets the interface of the Python one."""

import ctypes
import runpy
import shutil
import subprocess

import pytest

from gait_opt.evaluation.examination import Examination
from gait_opt.export.c.header import c_header
from gait_opt.export.controller import controller_module
from gait_opt.export.walker import walker_of
from gait_opt.simulators.mujoco.physics import MujocoSimulator

STRICT = ["-Wall", "-Wextra", "-pedantic", "-Wdouble-promotion", "-Werror"]
_LIBRARY = """
#include "walker.h"
const int size = sizeof(walker_t), moving = WALKER_JOINTS, held = WALKER_HELD;
const float period_s = WALKER_PERIOD_S;
const float *const stance = walker_stance, *const kp = walker_kp, *const kd = walker_kd;
const char *name(int k) { return k < moving ? walker_joint_names[k] : walker_held_names[k - moving]; }
void init(walker_t *w, int fast) { walker_init(w); w->guard.fast_servos = fast; }
int step(walker_t *w, float *command, float *orientation, float *gyro, float *joints, float *targets) {
    return walker_step(w, command, orientation, gyro, joints, targets);
}
const char *state(int s) {
    return s == WALKER_STARTING ? "starting" : s == WALKER_STANDING ? "standing"
        : s == WALKER_WALKING ? "walking" : s == WALKER_FALLEN ? "fallen" : s == WALKER_BLIND ? "blind" : "?";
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
    (folder / "walker.c").write_text(_LIBRARY)
    command = [compiler("gcc"), "-std=c99", *STRICT, "-shared", "-fPIC", "walker.c", "-o", "walker.so", "-lm"]
    subprocess.run(command, cwd=folder, check=True)
    library = ctypes.CDLL(str(folder / "walker.so"))
    library.name.restype = library.state.restype = ctypes.c_char_p
    size, moving, held = (ctypes.c_int.in_dll(library, one).value for one in ("size", "moving", "held"))
    names = [library.name(k).decode() for k in range(moving + held)]
    angles, kps, kds = (ctypes.POINTER(ctypes.c_float).in_dll(library, one) for one in ("stance", "kp", "kd"))

    def floats(values):
        return (ctypes.c_float * len(values))(*values)

    class Walker:
        period_s = round(ctypes.c_float.in_dll(library, "period_s").value, 6)
        stance = {name: angles[k] for k, name in enumerate(names)}  # noqa: RUF012
        gains = {name: (kps[k], kds[k]) for k, name in enumerate(names) if kps[k]}  # noqa: RUF012

        def __init__(self, fast_servos=False):
            self._memory, self._fast_servos = ctypes.create_string_buffer(size), fast_servos
            self.reset()

        def reset(self):
            library.init(self._memory, int(self._fast_servos))
            self.state = "starting"

        def step(self, command=(0, 0, 0), orientation=(0, 0, 0), gyro=(0, 0, 0), joints=None):
            measured, targets = (
                joints and floats([joints[one] for one in names[:moving]]),
                floats([0] * moving),
            )
            state = library.step(self._memory, *map(floats, (command, orientation, gyro)), measured, targets)
            self.state = library.state(state).decode()
            return dict(zip(names, targets, strict=False))

    return Walker
