"""Every function against values that the organisers' own C and C++ computed."""

import json

import numpy as np
import pytest

from gait_opt import cec


@pytest.mark.parametrize(("suite", "dimensions"), [("cec2006", 1), ("cec2010", 2), ("cec2017", 4)])
def test_values_agree_with_the_organisers(suite, dimensions, shared, monkeypatch):
    monkeypatch.setenv("GAIT_OPT_CEC_DATA", str(shared / "data"))
    groups = {}
    for record in json.loads((shared / "data" / "cec_vectors.json").read_text())["vectors"]:
        if record["suite"] == suite:
            groups.setdefault((record["function"], record["dim"]), []).append(record)
    assert [name for name, _ in sorted(groups)] == sorted(cec.names(suite) * dimensions)

    for (name, dim), records in groups.items():
        problem = cec.load(suite, name, dim)
        x, *expected = (np.array([record[key] for record in records]) for key in "xfgh")
        assert np.all((problem.lower <= x) & (x <= problem.upper)), name
        f, g, h = problem.evaluate(x)
        if name == "g17":  # From the report's objective to the one in the organisers' code.
            f = f + np.where(x[:, 0] < 300, 30, 31) * h[:, 0]
            f = f + (28 + np.digitize(x[:, 1], [100, 200])) * h[:, 1]
        for ours, theirs in zip((f, g, h), expected, strict=True):
            assert ours.shape == theirs.shape, (name, dim)
            assert ours == pytest.approx(theirs, rel=1e-9, abs=1e-9), (name, dim)
