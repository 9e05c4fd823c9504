"""The mock's `controller` module, against Webots' own. The mock refuses any call that it does not define."""

import ast
import os
from pathlib import Path

import pytest

from gait_opt.webots.mock.installation import LIBRARY

pytestmark = pytest.mark.webots


def classes(files):
    """A constant that is assigned after its class, as in `Supervisor.MODE = 0`, is moved into it."""
    statements = [node for file in files for node in ast.parse(file.read_text("utf-8")).body]
    found = [node for node in statements if isinstance(node, ast.ClassDef)]
    texts = [ast.unparse(node) for node in statements if isinstance(node, ast.Assign)]
    for kind in found:
        later = (text for text in texts if text.startswith(f"{kind.name}."))
        kind.body += [ast.parse(text.partition(".")[2]).body[0] for text in later]
    return found


def members(name, known):
    """Each public member, inherited too: a method's least and most arguments, or None for a constant."""
    found = {}
    for kind in (kind for kind in known if kind.name == name):
        for base in kind.bases:
            found |= members(base.id, known) if isinstance(base, ast.Name) else {}
        for member in kind.body:
            if isinstance(member, ast.FunctionDef):
                found[member.name] = (
                    len(member.args.args) - len(member.args.defaults),
                    len(member.args.args),
                )
            elif isinstance(member, ast.Assign):
                found |= {one.id: None for one in ast.walk(member.targets[0]) if isinstance(one, ast.Name)}
    return {key: value for key, value in found.items() if not key.startswith("_")}


def test_every_call_and_constant_of_the_mock_is_in_webots_own_library():
    home = Path(os.environ.get("WEBOTS_HOME", "/usr/local/webots"))
    if not (real := classes(home.glob("**/python/controller/*.py"))):
        pytest.skip("needs Webots, or its controller library, in WEBOTS_HOME")
    ours = classes([LIBRARY / "controller.py", Path(__file__).parents[1] / "mock_webots/controller.py"])
    public = {kind.name for kind in ours if not kind.name.startswith("_")}
    assert public >= {"Supervisor", "Keyboard", "Motor", "PositionSensor", "Gyro", "InertialUnit"}
    for name in public:
        mine, theirs = members(name, ours), members(name, real)
        assert mine == {key: theirs.get(key, "missing") for key in mine}, name
