import ast

import numpy as np
import pytest

import gait_opt
from gait_opt.export.recorded import naoqi_script
from gait_opt.robots.nao import NAO
from tests.episodes import BODY
from tests.export.strict_parsers import MockNao, run_naoqi

LINKS = {link.name: link for link in NAO.links}
BOTH_OFF = "--no-fall-manager", "--no-collision-avoidance"


@pytest.fixture
def script(tmp_path):
    (tmp_path / "walk.py").write_text(naoqi_script(BODY, np.zeros((10, len(BODY.joints))), 0.02))
    return tmp_path / "walk.py"


@pytest.mark.parametrize(("sdk", "life"), [("qi", "solitary"), ("naoqi", "interactive"), ("naoqi", None)])
def test_it_goes_slowly_to_the_zero_pose_first_and_rests_last(script, sdk, life):
    nao = run_naoqi(script, sdk=sdk, nao=MockNao(life=life))
    (names, times, [pose]), _walk = nao.moves
    assert nao.address == "tcp://127.0.0.1:9559" and not nao.awake
    assert set(names) == set(LINKS) - {"RHipYawPitch"} and times[0] >= 2
    for name, angle in zip(names, pose, strict=True):
        assert abs(angle) < 0.04 and LINKS[name].motor.lower <= angle <= LINKS[name].motor.upper


@pytest.mark.parametrize(
    ("options", "on"),
    [((), MockNao.REFLEXES), (BOTH_OFF[:1], {"LArm", "RArm"}), (BOTH_OFF[1:], {"fall manager"})],
)
def test_a_reflex_is_off_only_if_asked_and_only_for_the_walk(script, options, on):
    nao = run_naoqi(script, "--force", *options)
    assert nao.reflexes_in_moves == [MockNao.REFLEXES, on] and nao.reflexes == MockNao.REFLEXES


@pytest.mark.parametrize(
    ("state", "words", "moves"),
    [
        ({"life": "safeguard"}, "safeguard", 0),
        ({"wakes": False}, "did not wake up", 0),
        ({"stands": False}, "could not stand up", 0),
        ({"consent": False}, "owner consents", 1),
        ({"topples": True}, "fall manager has probably taken over", 2),
    ],
)
def test_it_stops_and_says_why_where_the_robot_does_not_obey(script, state, words, moves):
    nao = MockNao(**state)
    with pytest.raises(SystemExit, match=words):
        run_naoqi(script, *BOTH_OFF, nao=nao)
    assert (len(nao.moves), nao.awake, nao.reflexes) == (moves, False, MockNao.REFLEXES)


def test_an_error_in_the_walk_leaves_the_robot_at_rest_with_its_reflexes(script):
    class Refusing(MockNao):
        def angleInterpolation(self, *arguments):
            if self.moves:
                raise RuntimeError("refused")
            super().angleInterpolation(*arguments)

    nao = Refusing()
    with pytest.raises(RuntimeError, match="refused"):
        run_naoqi(script, *BOTH_OFF, nao=nao)
    assert not nao.awake and nao.reflexes == MockNao.REFLEXES


def test_a_script_that_was_forced_out_plays_only_with_force(tmp_path):
    with pytest.warns(UserWarning, match="Do not run it"):
        gait_opt.load_gait("default").export(tmp_path / "walk.py", settings={"problem.walk_s": 2}, force=True)
    nao = MockNao()
    with pytest.raises(SystemExit, match=r"falls in simulation.*--force"):
        run_naoqi(tmp_path / "walk.py", nao=nao)
    assert nao.address is None
    assert len(run_naoqi(tmp_path / "walk.py", "--force").moves) == 2


def test_it_has_none_of_the_syntax_that_python_2_lacks(script):
    tree = ast.parse(script.read_text("ascii"), feature_version=(3, 4))
    assert not any(isinstance(node, ast.JoinedStr | ast.Nonlocal | ast.YieldFrom) for node in ast.walk(tree))
