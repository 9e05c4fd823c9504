"""Physics: joint trajectories in, recordings of what the robot did out."""
