import pytest

pytestmark = pytest.mark.webots

LEFT, UP, RIGHT, DOWN = range(314, 318)
SHIFT = 0x10000


def test_the_arrow_keys_walk_turn_and_stop_the_robot_also_after_a_fall(webots, open_world):
    webots.type(
        [1], [2, UP], [3], [0.5], [2, LEFT | SHIFT], [3, RIGHT], [3, DOWN], [2, "shove"], [1], [2, UP]
    )
    result = open_world("drive")
    assert (result.returncode, result.stderr, result.stdout.count("The robot fell")) == (0, "", 1)
    _, up, _, still, left, right, down, _, back_at_start, up_again = webots.events("acted")
    assert up["ahead"] > 0.2 and abs(up["turned"]) < 0.3
    assert abs(still["ahead"]) < 0.005 and abs(still["turned"]) < 0.01 and "Standing" in still["caption"]
    assert left["turned"] > 0.4 and "Turning left" in left["caption"]
    assert right["turned"] < -0.2 and down["ahead"] < -0.1
    assert "fell" in back_at_start["caption"] and up_again["ahead"] > 0.2
