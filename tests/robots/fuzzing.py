"""What must hold for a model's file, however it is damaged."""

from gait_opt.config.robot_file import parse_robot_file
from gait_opt.errors import InputError


def assert_is_read_or_refused(path):
    try:
        found = parse_robot_file(path)
    except InputError as error:
        assert path.name in str(error)
    else:
        assert bool(found.robot) != bool(found.lacks)
