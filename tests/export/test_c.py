"""The C export, against the Python export of the same law."""

import math
import re
import subprocess
from math import sin

import numpy as np
import pytest

import gait_opt
from gait_opt import Family, InputError, Parameter
from gait_opt.config.loading import load_config
from gait_opt.config.user_code import UserCode
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.export.c.header import c_header
from gait_opt.export.c.kinds import Record, string
from gait_opt.export.c.program import Program
from tests.export.walkers import STRICT, c_walker, compiler, python_walker, untried

TABLE = ((0.1, 0.2, 0.3), (0.4, 0.5, 0.6))
STEPS = 3


def split(value, scale=2.0):
    """Ends a comment: */ ??/"""
    return value / scale, (value % 0.3, -value // 0.25)


def count(state, by: int):
    state.double += by
    return state.double


def awkward(gait, state, command, observation, targets):
    """Python whose plain translation into C would mean something else."""
    ticks = count(state, 1)
    größe, (rest, floor) = split(-ticks * gait.dt)
    total, new = 0, 1
    for row in TABLE:
        total += row[-1] * (1 / 2) + row[int(ticks) % STEPS - 3]
    for index in range(4, -3, -2):
        if index == 2:
            continue
        elif not -1 < index < 1:
            total += TABLE[0][index // 2] ** 1.5
        else:
            new, total = total, new + total
    while new < 20:
        new *= 2
    state.pair[0], state.pair[1] = state.pair[1], state.pair[0]
    wanted = (
        rest - (gait.swing - größe) / (2 * gait.period),
        floor + (command.forward or 0.5) * (ticks > 7 and 2.0),
        -(2**2) + math.tau * sin(math.radians(ticks)) + min(total, 9, abs(-8)),
        new / 10 + state.pair[0] + round(2.5) + len(state.pair) + math.isfinite(total),
    )
    for side in range(2):
        targets.hip_pitch[side - 1] = 0.01 * sin(wanted[side])
        targets.knee[side] = 0.01 * (1 + sin(wanted[side + 2]))


def gait_of(law):
    parameters = [Parameter("period", "", "s", (0.5, 1)), Parameter("swing", "", "rad", (0, 0.5))]
    family = Family(
        "own", parameters, "period", ["hip_pitch", "knee"], law, {"double": 0.0, "pair": [1.0, 2.0]}
    )
    config = load_config("default", ["gait=own", "problem.walk_s=1"], UserCode(family))
    return gait_opt.Gait(GaitSpec.from_array(config, np.array([0.6, 0.2])))


def test_a_user_s_law_means_in_c_what_it_does_in_python(tmp_path):
    gait = gait_of(awkward)
    walkers = python_walker(gait, tmp_path)(), c_walker(gait, tmp_path)()
    python, c = ([list(one.step((k > 30, 0, 0)).values())[:4] for k in range(14)] for one in walkers)
    np.testing.assert_allclose(c, python, atol=1e-6)
    assert np.ptp(python, axis=0).min() > 1e-4


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("state.x = sum(state.pair)", "this call of sum"),
        ("state.pair = (1, 2)", "setting anything but one number"),
        ("state.x = [k for k in state.pair][0]", "for k in"),
        ("state.x = state.x + bump(state)", "a call that changes a record"),
        ("state.x = law(state)", "calls itself"),
        ("state.x = state.pair[2]", "out of range"),
        ("state.x = state.pair * 2", "no number"),
        ("assert state.x", "this statement"),
    ],
)
def test_python_with_no_form_in_c_is_refused_with_its_line(line, cause):
    source = f"def bump(state):\n    state.x += 1\n    return 1\n\ndef law(state):\n    {line}\n"
    state = Record.like("state_t", {"x": 0.0, "pair": [0.0, 0.0]}, constant=False)
    with pytest.raises(InputError, match=cause) as refusal:
        Program(source, ()).function("law", [state])
    assert str(refusal.value).endswith(line)


@pytest.mark.parametrize("name", ["default", "steer", "humanoid"])
def test_it_is_small_and_compiles_alone_as_c_and_as_cpp(tmp_path, name):
    (header := tmp_path / "walker.h").write_text(c_header(untried(gait_opt.load_gait(name))))
    text = header.read_text("ascii")
    assert [line for line in text.splitlines() if "#include" in line] == ["#include <math.h>"]
    assert len(re.findall(r"\d\.\d+f", text)) < 1300
    for program, language in (("gcc", ["-xc", "-std=c99"]), ("g++", ["-xc++", "-std=c++11"])):
        subprocess.run([compiler(program), *language, *STRICT, "-fsyntax-only", header], check=True)


def test_any_text_stays_the_same_string(tmp_path):
    texts = ['"', "*/ /*", "\\", "??/", "two\nlines", "膝 é 🦵", "%s\t1", "\x017"]
    lines = "".join(f'printf("%s|", {string(text)});' for text in texts)
    (tmp_path / "a.c").write_text(f"#include <stdio.h>\nint main(void) {{ {lines} return 0; }}\n", "ascii")
    subprocess.run([compiler("gcc"), "-std=c99", *STRICT, "a.c", "-o", "a"], cwd=tmp_path, check=True)
    assert subprocess.check_output([tmp_path / "a"]).decode().split("|")[:-1] == texts
