"""Search a gait family of your own: a march with three parameters, timed by the paper's CPG."""

import gait_opt
from gait_opt import Family, Parameter, cpg_at


def towards(value, goal, most):
    """`value`, moved towards `goal` by no more than `most`."""
    return value + min(max(goal - value, -most), most)


def march(gait, state, command, observation, targets):
    """One control step of one robot. Side 0 is left, and side 1 is right."""
    state.size = towards(state.size, 1.0 if command.forward > 0 else 0.0, gait.dt)
    state.cycles = (state.cycles + gait.dt / gait.period) % 1
    s1, s2 = cpg_at(gait.cpg, state.cycles)
    for side in range(2):
        swing = (1 - 2 * side) * state.size * gait.swing * s2
        targets.hip_pitch[side] = swing
        targets.ankle_pitch[side] = -swing
        targets.ankle_roll[side] = -state.size * gait.sway * s1


MARCH = Family(
    name="march",
    parameters=[
        Parameter("period", "time of two steps", "s", (0.5, 1)),
        Parameter("sway", "ankle roll swing", "rad", (0.05, 0.3)),
        Parameter("swing", "hip pitch swing", "rad", (0, 0.5)),
    ],
    period="period",
    roles=["hip_pitch", "ankle_pitch", "ankle_roll"],
    law=march,
    state={"size": 0.0, "cycles": 0.0},
)

if __name__ == "__main__":  # only so that --family can load this file without starting a search
    gait = gait_opt.optimize(family=MARCH, population=16, generations=12, workers=2)
    print(gait)
    gait.export(gait.path.with_name("walker.py"), "controller")
