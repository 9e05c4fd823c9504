"""What is wrong with a search's outcome and what to try, and how near its gait is to a cliff."""

from dataclasses import dataclass

import numpy as np

from gait_opt.evaluation.examination import Examination, examined, judged
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.evaluation.setup import resolve
from gait_opt.gaits.episode import commands_of
from gait_opt.measures.built_in import measure_name
from gait_opt.report.advice import SLOWEST_WALK
from gait_opt.report.text import when_it_fell
from gait_opt.robots.diagnosis import findings
from gait_opt.robots.robot import Robot
from gait_opt.search.checkpoint import Checkpoint
from gait_opt.search.search import GaitSearch
from gait_opt.simulators.simulator import SIMULATORS
from gait_opt.viewer.framing import height_of

_FEW_GAITS = 1000  # Fewer than these seldom hold a good gait.


def why_no_gait(checkpoint: Checkpoint) -> str:
    """What the best attempt does wrong, in a search that has ended with no winner."""
    search = GaitSearch(checkpoint)
    gait = GaitSpec.from_array(checkpoint.config, search.best_attempt())
    with examined(gait) as found:
        plain = found.plain
    if plain.fell:
        return f"Even its best attempt falls, {when_it_fell(plain)}. {_remedy(gait, search.last.gaits)}"
    if not plain.broken and judged(gait) is not gait:
        with examined(judged(gait)) as found:
            if found.plain.fell:
                return (
                    f"Its best gait walks on the reduced robot, but on the maker's model it falls, "
                    f"{when_it_fell(found.plain)}. To search on that model, add --simulator model"
                )
    if not plain.broken:
        return (
            "Its best attempt walks in the plain world, but no gait was upright and within the limits in all "
            "of the search's own walks. Search longer, loosen a limit, or lower robustness.push_n"
        )
    limits, faults = gait.setup.task.limits, []
    for key in plain.broken:
        if key in limits:
            value = plain.measures.get(measure_name(key))
            has = "none" if value is None else f"{value:.3g}"
            faults.append(f"constraints.{key} is {limits[key]:g}, and it has {has}")
        else:
            faults.append(f"it passes the joint limit '{key}' by {plain.joint_constraints[key]:.3g}")
    remedy = "Search longer" if search.last.gaits < _FEW_GAITS else "Loosen that, or change the bounds"
    return f"Its best attempt stays upright, but {'; '.join(faults)}. {remedy}"


def doubts(winner: GaitSpec, gaits_tried: int) -> list[str]:
    """A sentence if the winner mostly falls, and one if it hardly moves though it was not told to."""
    if (results := winner.figures) is None:
        return []
    found, trials, config = [], results.trials, winner.config
    if trials and trials.upright_share <= 0.5:
        upright = len(trials.upright_distances_m)
        found.append(
            f"the winner mostly falls: it is upright in {upright} of {len(trials.fell)} trials, with their "
            f"other floors, masses and pushes. {_remedy(winner, gaits_tried)}"
        )
    if results.broken:
        found.append(f"on the maker's model, the winner breaks {', '.join(results.broken)}")
    if results.hit:
        found.append(f"the robot hits itself, {results.hit}")
    slowest = SLOWEST_WALK * height_of(winner.setup.robot)
    asked = config.constraints.limits().get("max_speed_m_s", float("inf"))
    if results.distance_m / config.problem.walk_s < slowest <= asked:
        remedy = (
            "Give the objective or the limits a speed" if config.objective else _remedy(winner, gaits_tried)
        )
        found.append(
            f"the winner hardly moves: {results.distance_m:z.2f} m in {config.problem.walk_s:g} s. {remedy}"
        )
    return found


def _remedy(gait: GaitSpec, gaits_tried: int) -> str:
    """What to try, for the likeliest cause."""
    config = gait.config
    if isinstance(config.robot, Robot) and (weak := findings(config.robot)["weak_joints"]):
        return f"The robot may be too weak: {weak[0]}"
    if gaits_tried < _FEW_GAITS:
        return (
            f"The search tried only {gaits_tried:,} gaits, so give it more generations or a larger population"
        )
    if not config.family.senses:
        return "This gait is blind. For one that balances, use the config steer, or for narrow feet humanoid"
    return "The family may not suit this robot or this world. The command 'robot' says which config does"


_SHARES = (-0.2, -0.1, -0.05, 0.05, 0.1, 0.2)  # of the span of a parameter's bounds
_FEW_SHARES, _FEW_PARAMETERS = (-0.1, 0.1), 16  # A larger family gets fewer walks for each parameter.


@dataclass(frozen=True)
class Neighbour:
    """A gait with one parameter moved to `value`. It is over a cliff if it falls, or loses half its way."""

    value: float
    distance_m: float
    fell: bool
    is_cliff: bool


@dataclass(frozen=True)
class Nearby:
    """A gait's neighbours, by the parameter's name and the share of its bounds' span by which it moved."""

    gait: GaitSpec
    shares: tuple[float, ...]
    gaits: dict[tuple[str, float], Neighbour]

    def verdict(self) -> str:
        """A sentence on the nearest cliff."""
        cliffs = [key for key, one in self.gaits.items() if one.is_cliff]
        if not cliffs:
            return f"No cliff was found with any one parameter moved by {max(self.shares):.0%}."
        name, share = min(cliffs, key=lambda key: (abs(key[1]), self.gaits[key].distance_m))
        one = self.gaits[name, share]
        return (
            f"The nearest cliff is within {abs(share):.0%}: with {name} at {one.value:.3g} in place of "
            f"{self.gait.parameters[name]:.3g}, it {'falls after' if one.fell else 'walks only'} "
            f"{one.distance_m:z.2f} m."
        )


def nearby(found: Examination) -> Nearby | None:
    """Play the gait's neighbours as one batch. None if the gait itself falls, or its simulator is slow."""
    gait = found.gait
    if found.plain.fell or not SIMULATORS[found.played_in].is_mujoco:
        return None
    setup = resolve(gait.config.model_copy(update={"simulator": "mujoco"}))  # So many need the reduced robot.
    shares, values = _SHARES if len(gait.parameters) <= _FEW_PARAMETERS else _FEW_SHARES, {}
    for one in setup.family.parameters:
        span = float(np.ptp(gait.config.bounds[one.name]) or np.ptp(one.bounds))
        for share in shares:
            if one.allowed[0] <= (value := gait.parameters[one.name] + share * span) <= one.allowed[1]:
                values[one.name, share] = value
    points = [gait.config.in_order(gait.parameters | {name: value}) for (name, _), value in values.items()]
    controller = setup.controller(np.array(points), commands_of(gait.plan, setup.period_s))
    played = found.simulator.play(controller, [setup.plain_world] * len(points), ())
    least_m = found.plain.distance_m / 2 if found.plain.distance_m > 0 else -np.inf
    outcomes = zip(values.items(), played.displacement()[:, 0].tolist(), played.fell.tolist(), strict=True)
    gaits = {key: Neighbour(value, m, fell, fell or m < least_m) for (key, value), m, fell in outcomes}
    return Nearby(gait, shares, gaits)
