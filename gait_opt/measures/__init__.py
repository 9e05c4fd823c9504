"""How well a robot walked: the signals of a walk, and the measures that make one number of them."""
