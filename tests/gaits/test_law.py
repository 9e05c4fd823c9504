"""A law is one text, whether Python runs it, Numba compiles it, or a file exports it."""

import math
import math as maths
import runpy
from dataclasses import replace
from math import sin as sine
from pathlib import Path

import numpy as np
import pytest

import gait_opt
from gait_opt import Family, InputError, Parameter
from gait_opt.config.loading import load_config
from gait_opt.config.user_code import UserCode
from gait_opt.evaluation.examination import play_gait
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.export.controller import controller_module
from gait_opt.gaits import law as laws
from gait_opt.gaits.episode import commands_of
from gait_opt.gaits.gathering import gather
from gait_opt.gaits.law import Observation
from gait_opt.simulators.mujoco.physics import MujocoSimulator
from tests.export.walkers import untried

GAIT = (0.5, 2)  # An exported file has this name too.
STRIDER = Path(__file__).parents[2] / "examples" / "strider.xml"


def clip(value):
    return laws.clip(value, -1.0, 1.0) * GAIT[0]


def wave(time_s: float) -> Observation:
    return clip(GAIT[1] * sine(maths.tau * time_s))


def bending(gait, state, command, observation, targets):
    """Uses what a large law needs: lists of lists, an index from the state, loops and joint angles."""
    state.time += gait.dt
    state.side = 1 - state.side
    side = int(state.side)
    for index in range(2):
        state.seen[side][index] = observation.angles.knee[index] + gait.offsets[side][index]
        targets.knee[index] = gait.size * (1 + wave(state.time / gait.period)) - 0.1 * state.seen[0][index]


BENDING = Family(
    name="bending",
    parameters=[Parameter("period", "", "s", (0.5, 1)), Parameter("size", "", "rad", (0, 0.1))],
    period="period",
    roles=["knee", "hip_pitch"],
    law=bending,
    state={"time": 0, "side": 0, "seen": [[0, 0], [0, 0]]},
    senses=["angles"],
    constants=lambda robot: {"offsets": [[0.01, 0.02], [robot.leg_length, 0]]},
)


def gait_of(family, *settings):
    config = load_config("default", [f"gait={family.name}", "problem.walk_s=1", *settings], UserCode(family))
    return gait_opt.Gait(GaitSpec.from_array(config, np.array([0.7, 0.08])))


def test_a_gathered_text_stands_alone_though_two_helpers_share_a_name():
    names = {}
    exec(laws.HEADER + gather({"entry": wave}, taken=["GAIT"]), names)
    assert [names["entry"](time_s) for time_s in (0.02, 0.25)] == [math.sin(math.tau * 0.02), 0.5]
    assert "GAIT" not in names


def test_a_law_s_fields_are_those_in_its_code_and_not_in_its_words():
    source = (
        'def law(gait, state):\n    """Ignores gait.cpg."""\n    state.time += gait.dt  # not gait.tick\n'
    )
    words = ("law", "gait", "state", "cpg", "time", "dt", "tick")
    assert set(filter(laws.Law(source, {}, (), None).reads, words)) == {"time", "dt"}


@pytest.mark.parametrize("name", ["steer", "humanoid", "bending"])
def test_compiled_and_interpreted_a_law_gives_the_same_targets(name):
    gait = (gait_of(BENDING) if name == "bending" else gait_opt.load_gait(name)).content
    rng, joints = np.random.default_rng(1), len(gait.setup.robot.links)
    gaits = gait.array() * rng.uniform(0.9, 1.1, (3, 1))
    controller = gait.setup.controller(gaits, commands_of((), 0.02))
    compiled, interpreted = controller.start(), replace(controller, compiled=False).start()
    assert controller.compiled
    for commands in rng.uniform(-1, 1, (4, 3, 3)).repeat(40, axis=0):
        observation = Observation(*(rng.normal(0, 0.1, (3, size)) for size in (3, 3, joints)))
        np.testing.assert_array_equal(compiled(commands, observation), interpreted(commands, observation))


def test_an_export_that_reads_joint_angles_repeats_the_simulator_s_targets(tmp_path):
    gait = gait_of(BENDING, "robot=biped")
    (tmp_path / "walker.py").write_text(controller_module(untried(gait)))
    module, played = runpy.run_path(str(tmp_path / "walker.py")), play_gait(MujocoSimulator(1), gait.content)
    walker, robot = module["Walker"](), played.robot
    late = robot.own_angles(played.angles[0, [0, *range(49)]])
    told = [
        list(walker.step(joints=dict(zip(robot.joints, row, strict=True))).values())[: len(row)]
        for row in late
    ]
    np.testing.assert_allclose(told, robot.own_angles(played.targets[0, :50]), atol=1e-9)
    assert "left_hip_roll" in module["HELD"] and not module["HELD"].keys() & set(robot.joints)
    with pytest.raises(ValueError, match="`joints` lacks"):
        walker.step()


def test_a_gait_s_gains_reach_the_servos_and_the_export(tmp_path):
    def gait_with(kp):
        def gains(gaits, robot):
            return {
                robot.roles[f"{side}_knee"].name: (kp + 0 * gaits.size, 0.5) for side in ("left", "right")
            }

        return gait_of(replace(BENDING, gains=gains), f"robot={STRIDER}")

    def sag(kp):
        played = play_gait(MujocoSimulator(1), gait_with(kp).content)
        knee = list(played.robot.roles).index("left_knee")
        return np.abs(played.angles - played.targets)[0, :25, knee].mean()

    assert sag(2) > 3 * sag(100)
    gait_with(40).export(tmp_path / "walker.py", "controller")
    walker = runpy.run_path(str(tmp_path / "walker.py"))["Walker"]
    assert list(walker.gains.values()).count((40, 0.5)) == 2 and walker.gains.keys() == walker.stance.keys()
    with pytest.raises(InputError, match="motors of 'NAO' have none"):
        gait_of(gait_with(40).content.config.family).evaluate()


def uses_numpy(gait, state, command, observation, targets):
    targets.knee[0] = np.sin(gait.size)


def misspells(gait, state, command, observation, targets):
    targets.knee[0] = gait.sise


def reads_what_it_does_not_sense(gait, state, command, observation, targets):
    targets.knee[0] = observation.gyro[0]


def indexes_with_a_float(gait, state, command, observation, targets):
    targets.knee[state.side] = 0


def overruns(gait, state, command, observation, targets):
    targets.knee[int(gait.size + 2)] = 0


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"law": uses_numpy}, r"test_law\.py line \d+: a law cannot use 'np\.sin'"),
        ({"law": misspells}, r"targets\.knee\[0\] = gait\.sise"),
        ({"law": reads_what_it_does_not_sense}, r"observation\.gyro\[0\]"),
        ({"law": indexes_with_a_float}, r"targets\.knee\[state\.side\] = 0"),
        ({"law": overruns}, "IndexError"),
        ({"law": lambda *_: None}, "plain 'def'"),
        ({"name": "steerable"}, "is a built-in family"),
        ({"period": "stride"}, "no parameter 'stride'"),
        ({"surer_at": {"stride": 1}}, "no parameter 'stride', which its surer_at names"),
        ({"roles": ["elbow"]}, "unknown role 'elbow'"),
        ({"task": "dance"}, "unknown task 'dance'"),
        ({"config": "mine"}, "no shipped config"),
    ],
)
def test_a_faulty_family_is_refused_with_its_cause_before_a_run_begins(tmp_path, change, message):
    with pytest.raises(InputError, match=message):
        gait_opt.optimize(family=replace(BENDING, **change), out=tmp_path / "run", workers=1)
    assert not (tmp_path / "run").exists()


def test_a_gait_of_a_user_s_family_opens_only_with_that_family(tmp_path):
    gait_of(BENDING).save(tmp_path / "gait.yaml")
    assert (
        gait_opt.load_gait(tmp_path / "gait.yaml", family=BENDING).evaluate() == gait_of(BENDING).evaluate()
    )
    with pytest.raises(InputError, match="family="):
        gait_opt.load_gait(tmp_path / "gait.yaml")
