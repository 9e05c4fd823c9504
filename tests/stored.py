"""For the tests of what earlier releases stored."""

# One chose between two approximate motors, one repeated the history, one was a flag for the reader, and one
# scaled signals that were then scaled back.
DEAD_KEYS = ("stiff_motor_share", "first_stage", "stale_scores", "drive")


def assert_holds(opened, stored):
    """Every stored value is in what was opened, which may have gained keys since."""
    if isinstance(stored, dict):
        for key, value in stored.items():
            if key not in ("format", *DEAD_KEYS):
                assert_holds(opened[key], value)
    elif isinstance(stored, list):
        for one, other in zip(opened, stored, strict=True):
            assert_holds(one, other)
    else:
        assert opened == stored
