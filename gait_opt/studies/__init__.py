"""Many runs at once: the CEC benchmark and the comparison of optimizers on a gait."""
