"""The folder that the mock puts on a controller's PYTHONPATH, where Webots would put its own library."""
