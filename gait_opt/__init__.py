"""Find walking gaits for the NAO humanoid, with a constrained optimizer that also stands alone."""
