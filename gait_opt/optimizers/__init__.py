"""Constrained optimizers with ask and tell. Nothing here knows of robots."""
