"""A mock of Webots: a program that opens worlds, and the `controller` module that talks to it."""
