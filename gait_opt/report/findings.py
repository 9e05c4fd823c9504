"""What is known of a gait: its run's figures, and those that a report must play it again for."""

from contextlib import suppress
from dataclasses import dataclass

from gait_opt.errors import GaitOptError
from gait_opt.evaluation.examination import Assessment, ScoreSheet, assess, score_sheet, try_gait
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.evaluation.results import SteeringResults, TrialResults
from gait_opt.evaluation.steering import assess_steering, calibrated
from gait_opt.simulators.simulator import SimulatorName, open_simulator

# For a gait that has no figures of its own. More would keep the user waiting.
_SPARE_TRIALS_S = 300  # of simulated time
_SPARE_PUSHES_S = 100  # of simulated time at each strength
_SCORE_TRIALS_S = 100  # of simulated time
_ON_A_BOUND = 0.01  # of the way between the two


@dataclass(frozen=True)
class Findings:
    gait: GaitSpec
    played_in: SimulatorName
    plain: Assessment
    at_rated_torque: Assessment | None
    """The plain episode with motors that give only their rated torque, if the gait asked for more."""
    trials: TrialResults | None
    steering: SteeringResults | None
    score: ScoreSheet

    @property
    def distance_m(self) -> float:
        """The run's own figure, if there is one."""
        return self.gait.results.distance_m if self.gait.results else self.plain.distance_m

    @property
    def wider_bounds(self) -> dict[str, tuple[float, float]]:
        """For each parameter that ended on a bound which could be moved: bounds a quarter wider there."""
        wider = {}
        for parameter in self.gait.config.family.parameters:
            value, (lower, upper) = (
                self.gait.parameters[parameter.name],
                self.gait.config.bounds[parameter.name],
            )
            span, (least, most) = upper - lower, parameter.allowed
            if span and abs(value - lower) <= _ON_A_BOUND * span and lower > least:
                wider[parameter.name] = (max(lower - span / 4, least), upper)
            elif span and abs(value - upper) <= _ON_A_BOUND * span and upper < most:
                wider[parameter.name] = (lower, min(upper + span / 4, most))
        return wider


def examine(gait: GaitSpec) -> Findings:
    """Play the gait again. Trials and pushes that its run lacks are played only if it is MuJoCo's."""
    results, quick = gait.results, gait.config.simulator == "mujoco"
    trials, steering = (results.trials, results.steering) if results else (None, None)
    name, episode_s = stand_in(gait.config.simulator), max(gait.config.problem.walk_s, 10)
    with open_simulator("mujoco", 1) as quickest:
        gait = calibrated(quickest, gait)
    with open_simulator(name, 1) as simulator:
        plain, rated = assess(simulator, gait), None
        if plain.measures.get("peak_torque_ratio", 0) > 1.001:
            physics = gait.config.physics.model_copy(update={"torque": "rated"})
            config = gait.config.model_copy(update={"physics": physics})
            rated = assess(simulator, gait.model_copy(update={"config": config}))
        if quick and not trials:
            trials = try_gait(simulator, gait, round(_SPARE_TRIALS_S / episode_s))
        if gait.calibration and not steering:
            steering = assess_steering(simulator, gait, quick * round(_SPARE_PUSHES_S / episode_s), trials)
        score = score_sheet(simulator, gait, quick * round(_SCORE_TRIALS_S / episode_s))
    return Findings(gait, name, plain, rated, trials, steering, score)


def stand_in(simulator: SimulatorName) -> SimulatorName:
    """The simulator that plays a gait for pictures. Webots is slow to start, so ODE or MuJoCo stands in."""
    if simulator != "mujoco":
        with suppress(GaitOptError), open_simulator("ode", 1):
            return "ode"
    return "mujoco"
