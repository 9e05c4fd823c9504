"""What the mock must give: the same walk of Webots' NAO in ODE, with no world, supervisor or socket."""

from dataclasses import replace

import gait_opt
from gait_opt.robots.kinematics import welded
from gait_opt.robots.nao import WEBOTS_NAO
from gait_opt.simulators.simulator import OdeSimulator


def play_in_ode(controller, worlds):
    roles = tuple({link.role.partition("_")[2] for link in controller.robot.links})
    return OdeSimulator(1).play(replace(controller, robot=welded(WEBOTS_NAO, roles)), worlds).until_ends()


def distance_in_ode(path):
    gait = gait_opt.load_gait(path).prepared()
    return play_in_ode(gait.controller(), [gait.setup.plain_world]).displacement()[0, 0]
