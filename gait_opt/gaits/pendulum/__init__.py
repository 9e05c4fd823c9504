"""A gait for bipeds of any size, which places its feet by a model of an inverted pendulum.

Its lengths are in legs, its times in the root of a leg over g, and its forces in the robot's weight.
"""
