"""The mock's library, which is copied beside this file, as Webots' own: unmarked, and with a recorder."""

import mock_library
from mock_library import _ask, _require


class Node(mock_library.Node):
    def getPose(self, fromNode=None):
        """As in Webots, each call is an exchange. The mock's own library saves that."""
        return list(mock_library._supervise("getPose", "pose", None, ignored=[float("nan")] * 16))


class Supervisor(mock_library.Supervisor):
    def getSelf(self):
        return Node()

    def movieStartRecording(self, filename, width, height, codec, quality, acceleration, caption):
        _require(all(type(n) is int for n in (width, height, codec, quality, acceleration)), "wrong type")
        _require(min(width, height, acceleration) >= 1 and 1 <= quality <= 100, "out of range")
        _require(filename.endswith(".mp4"), "the file must be an MP4")
        _ask("start_movie", filename)

    def movieStopRecording(self):
        _ask("stop_movie")

    def movieIsReady(self):
        return _ask("movie_status") in ("ready", "failed")

    def movieFailed(self):
        return _ask("movie_status") == "failed"
