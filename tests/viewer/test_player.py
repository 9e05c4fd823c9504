import glfw

from gait_opt.viewer.keys import Player


def test_the_player_keeps_real_time_holds_the_end_and_starts_again():
    player = Player(samples=101, period_s=0.02)
    shown = []
    for seconds in (1.01, 1.5, 0.4, 0.32):
        player.advance(seconds)
        shown.append(player.sample)
    assert shown == [50, 100, 100, 10]


def test_keys_slow_pause_and_step_the_player():
    player = Player(samples=101, period_s=0.02)
    for key in (glfw.KEY_DOWN, glfw.KEY_DOWN, glfw.KEY_UP):
        player.press(key)
    player.advance(1.01)
    assert player.sample == 25
    player.press(glfw.KEY_LEFT)
    player.advance(1)
    assert player.sample == 24
    player.press(glfw.KEY_SPACE)
    player.advance(0.41)
    assert player.sample == 34
