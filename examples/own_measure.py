"""Ask your own question: which gait keeps a camera stillest, at about 0.2 m/s?

The search is short. Leave out `finish_share`, `population` and `generations` for the full one.
"""

import gait_opt


def sway(walk):
    """How much the torso rolls from side to side, in rad."""
    return walk.torso_rpy[:, 0].std()


gait = gait_opt.optimize(
    "default",
    measures={"sway": sway},
    settings={
        "objective": {"sway": -1},
        "constraints.min_speed_m_s": 0.15,
        "constraints.max_speed_m_s": 0.25,
        "search.finish_share": 0.4,
    },
    population=32,
    generations=40,
    progress=True,
)
figures, usual = gait.evaluate(), sway(gait_opt.load_gait("default").record())
print(
    f"At {figures.speed_m_s:.3f} m/s it sways by {figures.sway:.4f} rad, and the shipped gait by {usual:.4f}."
)
