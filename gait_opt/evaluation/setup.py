"""A config, resolved into the things that play episodes: a robot, a gait family and a task."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from gait_opt.arrays import Booleans, Floats, Vector
from gait_opt.config.robot_key import robot_of
from gait_opt.config.schema import PHYSICS_STEPS_MS, Config
from gait_opt.errors import InputError
from gait_opt.evaluation.tasks import TASKS
from gait_opt.evaluation.tasks.own_objective import own_objective
from gait_opt.evaluation.tasks.task import Task, with_stop
from gait_opt.gaits.controller import GaitController, gait_record
from gait_opt.gaits.correction import Layers, correction_constants, with_correction
from gait_opt.gaits.cpg import limit_cycle
from gait_opt.gaits.episode import FULL_SPEED, Plan
from gait_opt.gaits.family import Family
from gait_opt.gaits.law import Law, Record
from gait_opt.measures.built_in import MEASURES, measure_name
from gait_opt.measures.walk import own_measures
from gait_opt.robots.kinematics import welded
from gait_opt.robots.robot import Robot, at_rated_torque
from gait_opt.robots.scaling import time_unit_s
from gait_opt.simulators.simulator import SIMULATORS
from gait_opt.simulators.world import Terrain, World

_FINEST_FOR_CONTACTS_S = 0.002


@dataclass(frozen=True)
class Setup:
    """What `resolve` makes of a config."""

    config: Config
    robot: Robot
    """The robot, with only the joints that the family moves."""
    family: Family
    task: Task
    step_s: float
    """The physics step. It is finer than the config's where the period or the robot's contacts need it."""
    fewest_compiled: int = 2
    """The episodes in a batch from which the law is compiled. A single robot is not worth the wait."""
    correction: Layers | None = None
    """The weights of the learned correction that the family's law then has."""

    @property
    def period_s(self) -> float:
        """The control period."""
        return self.config.control.period_s

    @cached_property
    def plain_world(self) -> World:
        return World(
            step_s=self.step_s,
            friction=self.config.physics.friction,
            hardness=min(max(self.robot.contact.impedance, 0.5), 0.999)
            if self.robot.contact
            else World.hardness,
            sensor_delay_s=self.config.control.delay_s[0],
            terrain=Terrain.under(self.robot, self.config.physics.slope_deg, self.config.physics.rough_m),
            whole=SIMULATORS[self.config.simulator].is_whole,
        )

    @property
    def lacking_measures(self) -> list[str]:
        """The user's measures that the config names, but that were not passed. The task leaves them out."""
        used = {*(self.config.objective or ()), *map(measure_name, self.config.constraints.limits())}
        return sorted(used - self.task.measures.keys())

    @cached_property
    def law(self) -> Law:
        return self.family.gathered()

    @cached_property
    def constants(self) -> dict[str, Floats]:
        """The fields of the law's `gait` that are not parameters."""
        given = {
            "dt": self.period_s,
            "tick": self.period_s / time_unit_s(self.robot),
            "arm_droop": self.robot.arm_droop,
            **{key: getattr(self.config.problem, key) for key in self.family.problem_keys},
        }
        if self.family.has_cpg:
            given["cpg"] = limit_cycle(self.config.cpg.oscillator()).signals
        if self.correction:
            given |= correction_constants(self.correction, self.period_s)
        constants = {**self.family.constants(self.robot), **given}
        return {name: np.asarray(value, dtype=float) for name, value in constants.items()}

    @property
    def cpg(self) -> Floats | None:
        """One limit cycle of the pattern generator, shape (2, samples), if the law has one."""
        return self.constants.get("cpg")

    @property
    def is_pace(self) -> Booleans:
        """Which parameter, if any, is a pace that the task's curriculum sets. Shape (parameters,)."""
        is_set = bool(self.task.curriculum and self.task.curriculum.sets_pace)
        return np.array([is_set and name == self.family.pace for name in self.family.names])

    @property
    def pace_unit_m_s(self) -> float:
        """The speed for which a 1 stands in the family's `pace`."""
        in_own_units = any(
            one.name == self.family.pace and one.unit == "L/T" for one in self.family.parameters
        )
        return self.robot.leg_length / time_unit_s(self.robot) if in_own_units else 1

    def paces_m_s(self, gaits: Floats) -> Floats:
        """The speeds (n,) that a full command asks of `gaits` (n, parameters). Infinite with no set pace."""
        return np.asarray(self.pace_unit_m_s * gaits.min(axis=1, where=self.is_pace, initial=np.inf))

    def allowed_pace(self, pace: float) -> float:
        """A value of the family's `pace`, kept within its bounds and the config's goal and limit of speed."""
        fastest_m_s = min(self.config.steering.forward_m_s, self.task.limits.get("max_speed_m_s", math.inf))
        wanted = min(pace, fastest_m_s / self.pace_unit_m_s)
        return float(np.clip(wanted, *self.config.bounds[str(self.family.pace)]))

    def corrected(self, correction: Layers | None) -> Self:
        """This setup with a learned `correction` on top of its law, if there is one."""
        if correction is None:
            return self
        return replace(self, family=with_correction(self.config.family), correction=correction)

    def for_search(self, walk_s: float | None) -> Self:
        """This setup with the search's physics step, and walks of `walk_s` if its own are longer."""
        task = replace(self.task, walk_s=min(self.task.walk_s, walk_s or np.inf))
        longest_s = self.config.search.step_s or self.config.physics.step_s
        return replace(self, task=task, step_s=_dividing(self.period_s, longest_s))

    def steady_plan(self, command: Vector = FULL_SPEED) -> Plan:
        """The whole walk under one normalized `command`, and then the task's stop, if it has one."""
        return with_stop(((self.task.walk_s, command),), self.task.stop_s)

    def controller(self, parameters: Floats, commands: Floats) -> GaitController:
        """The controller for `parameters` (episodes, parameters) and normalized `commands` (samples, 3).

        The commands may also be each episode's own, of shape (episodes, samples, 3).
        """
        return GaitController(
            robot=self.robot,
            period_s=self.period_s,
            law=self.law,
            names=self.family.names,
            parameters=parameters,
            constants=self.constants,
            commands=np.broadcast_to(commands, (len(parameters), *commands.shape[-2:])),
            compiled=len(parameters) >= self.fewest_compiled,
            gains=self.gains(parameters),
        )

    def chosen_gains(self, parameters: Floats) -> Mapping[str, tuple[Floats, Floats]]:
        """The kp and kv that gaits (n, parameters) choose, each (n,), by joint. Held joints may have some."""
        chosen, joints = self.family.gains(self._gaits(parameters), self.robot), self.robot.joints
        if unknown := chosen.keys() - {*joints, *dict(self.robot.held)}:
            raise InputError(f"{self.family.name} chooses gains for {min(unknown)!r}, which is no joint")
        if chosen.keys() & joints and not self.robot.actuator_model.takes_gains:
            raise InputError(
                f"a {self.family.name} gait chooses its servos' gains, but the motors of "
                f"{self.robot.name!r} have none. Give them kp and kv in the robot's YAML"
            )
        return chosen

    def gains(self, parameters: Floats) -> Floats | None:
        """The moving joints' gains (n, joints, 2), with NaN for no choice. None if no gain is chosen."""
        if not (chosen := self.chosen_gains(parameters)):
            return None
        gains = np.full((len(parameters), len(self.robot.links), 2), np.nan)
        for column, joint in enumerate(self.robot.joints):
            gains[:, column, 0], gains[:, column, 1] = chosen.get(joint, (np.nan, np.nan))
        return gains

    def joint_constraints(self, parameters: Floats) -> dict[str, Floats]:
        """The family's constraints on `parameters` (gaits, parameters). Each is (gaits,), met up to 0."""
        return dict(self.family.constraints(self._gaits(parameters), self.robot))

    def _gaits(self, parameters: Floats) -> Record:
        return gait_record(self.family.names, parameters, self.constants)


def resolve(config: Config) -> Setup:
    """The robot, the family and the task that a config names."""
    family = config.family
    if family.task not in TASKS:
        raise InputError(f"unknown task {family.task!r} of {family.name}; choose from {', '.join(TASKS)}")
    robot = welded(family.drives(own := robot_of(config.robot)), tuple(family.roles))
    robot = at_rated_torque(robot) if config.physics.torque == "rated" else robot
    if own.model:  # A cache may have given an equal robot whose meshes are elsewhere.
        robot = replace(robot, model=own.model)
    return Setup(config, robot, family, _task(config), _step_s(config, robot))


def _task(config: Config) -> Task:
    task, measures = TASKS[config.family.task](config), MEASURES | own_measures(config.code.measures)
    limits = {key: limit for key, limit in task.limits.items() if measure_name(key) in measures}
    task = replace(task, measures=measures, limits=limits)
    return own_objective(config, task) if config.objective else task


def _step_s(config: Config, robot: Robot) -> float:
    """The maker's model has its own. MuJoCo softens a contact whose time constant is below two steps."""
    if SIMULATORS[config.simulator].is_whole:
        if not robot.model:
            raise InputError(
                f"the robot {robot.name!r} has no maker's model here, since it is built in, or was stored "
                "without one. Give its URDF or MJCF as --robot FILE, or use --simulator mujoco"
            )
        return config.control.period_s / math.ceil(round(config.control.period_s / robot.model_step_s, 6))
    needed_s = max(robot.contact.time_s / 2, _FINEST_FOR_CONTACTS_S) if robot.contact else np.inf
    return _dividing(config.control.period_s, min(config.physics.step_s, needed_s))


def _dividing(period_s: float, longest_s: float) -> float:
    """The longest physics step, up to `longest_s`, of which a whole number fills the control period."""
    period_ms, longest_ms = round(1000 * period_s), round(1000 * longest_s, 6)
    return max(ms for ms in PHYSICS_STEPS_MS if ms <= longest_ms and period_ms % ms == 0) / 1000
