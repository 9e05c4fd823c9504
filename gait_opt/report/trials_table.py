"""A gait's trials as CSV: a row for each, with how it went and the world that it had."""

from collections.abc import Sequence

from gait_opt.evaluation.rollouts import Rollouts
from gait_opt.evaluation.trials import Trial
from gait_opt.files import csv_text


def trials_csv(trials: Sequence[Trial], played: Rollouts) -> str:
    """`fell_at_s` counts from the start of the lead-in, and is empty for a trial that stayed upright."""
    rows = []
    for index, world in enumerate(trial.world for trial in trials):
        forward, left = played.displacement[index].tolist()
        rows.append(
            {
                "trial": index + 1,
                "distance_m": forward,
                "sideways_m": left,
                "fell": int(played.fell[index]),
                "fell_at_s": round(played.seconds.item(index), 3) if played.fell[index] else "",
                "blew_up": int(played.blew_up[index]),
                "friction": world.friction,
                "servo_gain": world.servo_gain,
                "floor_hardness": world.hardness,
                "slope_deg": world.terrain.slope_deg,
                "rough_m": world.terrain.rough_m,
                "torso_mass_scale": world.torso_mass_scale,
                **{
                    f"torso_shift_{axis}_m": shift
                    for axis, shift in zip("xyz", world.torso_shift, strict=True)
                },
                "sensor_delay_s": world.sensor_delay_s,
                **{
                    f"push_{number}_{name}": value
                    for number, push in enumerate(world.pushes, start=1)
                    for name, value in (
                        ("at_s", push.time_s),
                        ("forward_n", push.forward),
                        ("left_n", push.left),
                    )
                },
            }
        )
    return csv_text(rows)
