"""The robot and its gaits: parameters in, joint trajectories out."""
