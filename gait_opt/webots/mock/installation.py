"""Starting the mock in Webots' place. It has no executable, so a search for Webots never finds it."""

import logging
import os
import secrets
import sys
from pathlib import Path

from gait_opt.webots.mock.engine import engine_name

KEY = "GAIT_OPT_MOCK_KEY"
"""The environment variable with which a controller proves to the mock that it is the expected one."""
LIBRARY = Path(__file__).with_name("library")
_log = logging.getLogger(__name__)


class MockInstallation:
    """The mock as a `WebotsProgram`. Making one says, on standard error, which engine it has."""

    title = "the mock"
    needs_display = False
    scratch = None

    def __init__(self) -> None:
        self.command = [sys.executable, "-P", "-m", "gait_opt.webots.mock.opening"]
        self.key = secrets.token_hex()
        _log.warning("mock: this is not Webots, but gait-opt's mock of it, on %s.", engine_name())

    def controller_environment(self) -> dict[str, str]:
        """The variables with which a Python imports the mock's `controller` module, and is let in."""
        folders = filter(None, [str(LIBRARY), os.environ.get("PYTHONPATH")])
        return {"PYTHONPATH": os.pathsep.join(folders), KEY: self.key}
