"""What files of earlier formats need to open whole. This works on plain data, and never rewrites a file."""

from typing import Any

from gait_opt.config.settings import merged

# For each format, the defaults that differ from the next format's, by the shipped config that holds them.
# "bounds" has those of each family, and "objective" those of a Table XI search with an objective.
_DEFAULTS: dict[int, dict[str, Any]] = {
    3: {
        "default": {
            "robustness": {"worlds": 6, "zero_error_deg": 0},
            "search": {
                "algorithm": "corco",
                "population": 48,
                "generations": 75,
                "walk_s": 5,
                "finish_share": 0.33,
                "trial_share": 0.6,
                "selection_trials": 100,
            },
        },
        "bounds": {
            "table-xi": {
                "k3": (0.1, 0.6),
                "k4": (0, 0.5),
                "k5": (0, 0.7),
                "k7": (0, 0.4),
                "k12": (0.6, 0.95),
            },
            "pendulum": {
                "top_speed": (0.1, 0.8),
                "side_speed": (0.03, 0.17),
                "acceleration": (0.05, 0.25),
                "speed_gain": (0.15, 0.35),
                "heading_gain": (0.4, 1),
                "period": (1.9, 3.6),
                "quickening": (-0.7, 1.5),
                "double_support": (0.02, 0.4),
                "width": (0.08, 0.36),
                "lift": (0.05, 0.16),
                "lift_delay": (0.5, 1.7),
                "arrival": (0.7, 1.35),
                "landing_height": (-0.04, 0.06),
                "toe_lift": (-0.3, 0.5),
                "heel_off": (0, 2),
                "crouch": (0.005, 0.1),
                "crouch_at_speed": (-0.05, 0.12),
                "vault": (0, 1.3),
                "lean_at_speed": (-0.4, 0.4),
                "arm_swing": (0.3, 1),
                "frequency": (0.65, 1.25),
                "mass_ahead_at_speed": (-0.25, 0.15),
                "place_rate_x": (0.2, 10),
                "place_rate_y": (0.2, 10),
                "speed_rate_x": (0.2, 8),
                "speed_rate_y": (0.2, 8),
                "spin_x": (-0.5, 0.3),
                "spin_y": (-0.2, 0.6),
                "landing_trust": (0, 1),
                "ankle_gain_x": (0, 3),
                "ankle_gain_y": (0, 3),
                "sole_share": (0.5, 1.4),
                "roll_through": (0, 5),
                "press_inside": (-0.7, 1.6),
                "step_gain_x": (0.3, 1.5),
                "step_gain_y": (0.4, 1.6),
                "hurry_x": (0, 5),
                "hurry_y": (0, 6),
                "wait_y": (0, 6),
                "hurry_over": (0, 15),
                "fastest_clock": (1.1, 2.6),
                "hip_gain_pitch": (-0.7, 1.5),
                "hip_gain_roll": (-0.7, 1.5),
                "hip_damping_pitch": (-0.2, 0.6),
                "hip_damping_roll": (-0.3, 0.6),
                "ankle_damping_pitch": (-0.4, 0.4),
                "ankle_damping_roll": (-0.4, 0.4),
                "levelling": (0, 1.8),
                "moment_share": (0, 2.4),
                "lead_lifted": (0, 1.6),
                "lead_standing": (-0.8, 1.2),
                "hip_stiffness": (0.35, 1.2),
                "knee_stiffness": (0.35, 1.2),
                "ankle_stiffness": (0.15, 1.2),
                "servo_damping": (0.05, 0.14),
            },
        },
        "objective": {"search": {"generations": 100, "finish_share": 0.2}},
        "steer": {"search": {"generations": 55}},
        "humanoid": {
            "robustness": {"worlds": 3},
            "steering": {"forward_m_s": 1.5},
            "search": {"generations": 130, "least_step": 0.04},
        },
    },
    2: {
        "default": {
            "robot": "nao",
            "problem": {"sway_rise_s": 1},
            "robustness": {"worlds": 7, "drift_cost": 2, "search_hardness": None},
            "search": {
                "generations": 120,
                "finish_share": 0.25,
                "scout_drift_cost": None,
                "scout_fall_cost": None,
                "trial_share": 1,
            },
        },
        "steer": {
            "robustness": {"search_margin": 2},
            "search": {"generations": 80, "walk_s": 8, "finish_step": 0.035, "trial_share": 1},
        },
    },
    1: {
        "default": {
            "robustness": {"worlds": 4, "search_margin": 2},
            "search": {
                "population": 32,
                "generations": 200,
                "walk_s": None,
                "scout_walk_s": None,
                "finish_share": 0.6,
                "finish_step": 0.06,
                "selection_trials": 150,
            },
        },
    },
}


# The parameters that a family has gained, at the end of its table. With all at 0, it walks as it did.
_GAINED = {
    "pendulum": (
        *("bob", "press_cos", "press_sin", "push_off", "heel_strike"),
        *("twist", "hip_drop", "lift_in_haste", "leak"),
    )
}
_FIRST_COUNT = {"pendulum": 61}


def migrated_parameters(parameters: Any, family: object) -> Any:
    """A gait's parameters by name. If it has none of those that its family has gained, they are 0."""
    gained = _GAINED.get(str(family), ())
    if not isinstance(parameters, dict) or parameters.keys() & gained:
        return parameters
    return parameters | dict.fromkeys(gained, 0.0)


def as_first_stored(values: list[float], family: str) -> list[float]:
    """A gait's parameters in their order, without the gained ones if all those are 0."""
    first = _FIRST_COUNT.get(family, len(values))
    return values if any(values[first:]) else values[:first]


def older_defaults(file_format: int) -> dict[str, Any]:
    """The defaults of that format where they differ from today's, by the name of their shipped config."""
    defaults: dict[str, Any] = {}
    for later_or_same in (one for one in _DEFAULTS if one >= file_format):
        defaults = merged(defaults, _DEFAULTS[later_or_same])
    return defaults


def migrated_config(data: dict[str, Any], file_format: int) -> dict[str, Any]:
    """A config's data with today's keys."""
    if isinstance(ranges := data.get("robustness"), dict):  # This chose between two approximate motors.
        data = data | {"robustness": {key: one for key, one in ranges.items() if key != "stiff_motor_share"}}
    # The neurons' steady input changed nothing. It is refused only where someone sets it today.
    if isinstance(cpg := data.get("cpg"), dict) and (file_format <= 3 or cpg.get("drive") in (1, "1", "1.0")):
        data = data | {"cpg": {key: one for key, one in cpg.items() if key != "drive"}}
    if data.get("start_from"):
        data = data | {"start_from": migrated_parameters(data["start_from"], data.get("gait"))}
    # Only a run's config has versions. If it lacks `scout_walk_s`, that run did not scout.
    if "versions" in data and isinstance(data.get("search"), dict):
        data = data | {"search": {"scout_walk_s": None} | data["search"]}
    return data


def migrated_checkpoint(state: dict[str, Any], file_format: int) -> dict[str, Any]:
    """A checkpoint's state with today's keys. Its configs are migrated as any other."""
    state = dict(state)
    first = state.pop("first_stage", None)  # The history holds the same figures.
    stale_scores = state.pop("stale_scores", file_format == 1)
    config, leaders = state["config"], state["leaders"]
    if file_format <= 2:  # Only its score told whether the record was still the first stage's.
        state["record_stage"] = int(bool(leaders and first and leaders[0]["score"] != first["score"]))
    if gained := [0.0 for name in _GAINED.get(config.get("gait"), ()) if name not in config["bounds"]]:
        for kept in ("leaders", "latest"):
            state[kept] = [one | {"parameters": one["parameters"] + gained} for one in state[kept]]
        state["average"] = state.get("average") and state["average"] + gained
    if gained or (stale_scores and leaders):
        # The motors or the task have changed. So the optimizer starts anew, from the gaits that were kept.
        state |= {"optimizer": None, "restarted": len(state["history"]), "record_stage": None}
    return state
