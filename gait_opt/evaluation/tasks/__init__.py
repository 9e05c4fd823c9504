"""The tasks, by the name that a gait family gives. A new one is a line in this table."""

from gait_opt.evaluation.tasks.command_tracking import command_tracking
from gait_opt.evaluation.tasks.push_recovery import push_recovery
from gait_opt.evaluation.tasks.straight_walk import straight_walk

TASKS = {"straight-walk": straight_walk, "command-tracking": command_tracking, "push-recovery": push_recovery}
