"""Robots in Webots. Webots' `controller` module is imported only by the processes that drive a robot."""
