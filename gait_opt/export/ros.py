"""Joint angles as a ROS 2 trajectory_msgs/JointTrajectory, in YAML."""

from gait_opt.arrays import Floats
from gait_opt.export.trajectory import decimals
from gait_opt.files import quoted
from gait_opt.robots.robot import Robot

_PARTIAL = (
    "# A joint_trajectory_controller with more joints than these needs allow_partial_joints_goal: true."
)


def ros_trajectory(robot: Robot, reached: Floats, period_s: float) -> str:
    """A trajectory through the angles `reached` (samples, joints), from the zero pose."""
    lines = [f"joint_names: [{', '.join(map(quoted, robot.joints))}]", _PARTIAL, "points:"]
    for sample, row in enumerate(robot.own_angles(robot.within_ranges(reached[1:])), start=1):
        seconds, milliseconds = divmod(round(1000 * sample * period_s), 1000)
        lines.append(f"- positions: [{decimals(row, ', ')}]")
        lines.append(f"  time_from_start: {{sec: {seconds}, nanosec: {milliseconds * 1_000_000}}}")
    return "\n".join(lines) + "\n"
