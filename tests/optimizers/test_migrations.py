"""States that releases saved on the `disc` problem. Never write them again with newer code."""

import json
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

from gait_opt import create_optimizer


def entries(file):
    lines = Path(__file__).with_name(file).read_text().splitlines()
    return {entry["name"]: entry for entry in map(json.loads, lines)}


STORED = entries("released_states.jsonl")
# From the release whose run folders have format 3. The hybrid has a state from each of its phases.
FORMAT_3 = entries("format_3_states.jsonl")


def restored(name, problem, state=None):
    optimizer = create_optimizer(STORED[name]["algorithm"], problem.bounds, **STORED[name]["settings"])
    optimizer.restore(state or STORED[name]["state"])
    return optimizer


@pytest.mark.parametrize("name", ["corco-released", "corco-printed", "frofi"])
def test_the_papers_algorithms_have_not_changed(name, disc):
    new = create_optimizer(name, disc.bounds, **STORED[name]["settings"])
    while new.evaluations < STORED[name]["state"]["evaluations"]:
        new.tell(*disc.assess(new.ask()))
    for optimizer in (new, restored(name, disc)):
        assert_allclose(optimizer.ask(), STORED[name]["next"], rtol=1e-9)


@pytest.mark.parametrize("name", ["corco", "cma-es", "corco-at-a-restart", "corco-after-a-restart"])
def test_a_search_goes_on_to_the_optimum(name, disc):
    optimizer = restored(name, disc, restored(name, disc).state())
    assert optimizer.evaluations == STORED[name]["state"]["evaluations"]
    for _ in range(200):
        x = optimizer.ask()
        assert len(optimizer.contenders(*disc.assess(x))) == len(x)
        optimizer.tell(*disc.assess(x))
    assert optimizer.best[1:] == pytest.approx((disc.optimum, 0), abs=1e-4)


def test_cma_es_goes_on_where_pycma_stood(disc):
    ours, theirs = restored("cma-es", disc).ask(), np.array(STORED["cma-es"]["next"])
    assert np.linalg.norm(ours.mean(axis=0) - theirs.mean(axis=0)) < 2 * theirs.std(axis=0).max()
    assert 1 / 3 < ours.std(axis=0).max() / theirs.std(axis=0).max() < 3


@pytest.mark.parametrize("entry", FORMAT_3.values(), ids=FORMAT_3)
def test_a_state_of_format_3_asks_for_the_same_points_and_goes_on(entry, disc):
    optimizer = create_optimizer(entry["algorithm"], disc.bounds, **entry["settings"])
    before = json.dumps(entry["state"])
    optimizer.restore(entry["state"])
    assert json.dumps(entry["state"]) == before and optimizer.author == entry["author"]
    assert_allclose(x := optimizer.ask(), entry["next"], rtol=1e-9)
    optimizer.tell(*disc.evaluate(x))
    while not optimizer.done:
        optimizer.tell(*disc.evaluate(optimizer.ask()))
    assert optimizer.evaluations == entry["settings"]["max_evaluations"]


def test_a_population_that_the_first_release_had_shrunk_is_whole_again(disc):
    optimizer = restored("corco-after-a-restart", disc)
    old, new = STORED["corco-after-a-restart"]["state"]["members"], optimizer.state()["members"]
    assert (len(old), len(new)) == (20, 24) and new[:20] == old
