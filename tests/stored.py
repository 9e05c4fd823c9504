"""For the tests of what earlier releases stored."""


def assert_holds(opened, stored):
    """Every stored value is in what was opened, which may have gained keys since."""
    if isinstance(stored, dict):
        for key, value in stored.items():
            if key not in ("format", "measured_for"):  # The second is only a check that nothing was edited.
                assert_holds(opened[key], value)
    elif isinstance(stored, list):
        for one, other in zip(opened, stored, strict=True):
            assert_holds(one, other)
    else:
        assert opened == stored
