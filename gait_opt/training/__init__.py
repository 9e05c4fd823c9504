"""Learning a correction: the episodes in which it practises, their rewards, and PPO."""
