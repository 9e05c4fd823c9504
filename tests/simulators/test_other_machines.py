import subprocess
from types import SimpleNamespace
from unittest.mock import Mock

import pytest

from gait_opt import GaitOptError
from gait_opt.simulators.simulator import OdeSimulator
from gait_opt.simulators.workers import Worker


def test_on_windows_a_worker_has_a_process_group_of_its_own(monkeypatch):
    monkeypatch.setattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0x200, raising=False)
    monkeypatch.setattr("psutil.Popen", start := Mock(side_effect=ZeroDivisionError))
    with pytest.raises(ZeroDivisionError):
        Worker()
    assert start.call_args.kwargs["creationflags"] == 0x200


@pytest.mark.parametrize(("python", "no_wheel"), [((3, 14), False), ((3, 15), True)])
def test_a_missing_ode_says_why(monkeypatch, python, no_wheel):
    monkeypatch.setattr("gait_opt.simulators.simulator.find_spec", lambda _name: None)
    monkeypatch.setattr("gait_opt.simulators.simulator.sys", SimpleNamespace(version_info=python))
    with pytest.raises(GaitOptError, match="needs Panda3D") as error:
        OdeSimulator(1)
    assert ("no wheel for Python 3.15" in str(error.value)) == no_wheel
