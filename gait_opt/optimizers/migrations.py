"""Brings the optimizer states that earlier releases stored up to today's format, as plain data."""

import base64
import io
from typing import Any

import numpy as np

FORMAT = 2

State = dict[str, Any]

# Format 1 named the class.
_NAMES = {
    "RefinedCorco": "corco",
    "Corco": "corco-released",
    "PrintedCorco": "corco-printed",
    "Frofi": "frofi",
    "Defr": "defr",
    "Fr": "fr",
    "Obj": "obj",
    "CmaEs": "cma-es",
}


def migrated(state: State, population: int) -> State:
    """Give `state` in today's format, for an optimizer of `population` members. It is left unchanged."""
    if state["format"] != 1:
        return state
    state = state | {"format": FORMAT, "algorithm": _NAMES.get(state["algorithm"], state["algorithm"])}
    if "learning" in state:
        learning = dict(state["learning"])
        pearson = {key: learning.pop(key) for key in ("moments", "origin")}
        state |= {"learning": learning, "pearson": pearson}
    if state["algorithm"] == "corco":
        state |= _strategies(state) | _whole_populations(state, population)
    if "log" in state:
        state |= _distribution_from_log(state, population)
    return state


def _strategies(state: State) -> State:
    """The hybrid's first release had no local searches, and its second no rough search."""
    schedule = dict(state.get("schedule", {}))
    tested, local, rough = schedule.pop("tested", 0), state.get("local"), state.get("rough")
    # No release stored the author, but these moments show whose turn the last one was.
    now = state["evaluations"]
    if rough and rough["strategy"]["evaluations"]:
        author = "cma-es"
    elif tested == now > 0:
        author = "roughness-test"
    elif (local and schedule["began"] < now) or schedule.get("ended") == now > 0:
        author = "sqp"
    else:
        author = "corco"
    turns = {"schedule": schedule, "local": local, "tested": tested, "rough": rough}
    return turns | {"testing": state.get("testing", False), "author": author}


def _whole_populations(state: State, population: int) -> State:
    """The hybrid's first release restarted with fewer members. Copies of them fill the empty places."""
    if not (state.get("restarted_at") or state.get("population") == population):
        return {}
    lists = {key: state[key] for key in ("members", "archive", "greedy") if state.get(key)}
    return {key: [rows[i % len(rows)] for i in range(population)] for key, rows in lists.items()}


def _distribution_from_log(state: State, population: int) -> State:
    """Release 0.1 stored every generation of CMA-ES. The search goes on with the last one's spread."""
    dim = len(state["start"])
    mean, deviations = np.array(state["start"], dtype=float), np.full(dim, 0.25)
    if state["log"]:
        points = np.load(io.BytesIO(base64.b64decode(state["log"][-1])), allow_pickle=False)[:, :dim]
        mean, deviations, population = points.mean(axis=0), points.std(axis=0) + 1e-12, len(points)
    sigma, still = float(deviations.max()), [0.0] * dim
    covariance = np.diag((deviations / sigma) ** 2).tolist()
    gaussian = {"mean": mean.tolist(), "sigma": sigma, "covariance": covariance, "generation": 0}
    gaussian |= {"sigma_path": still, "covariance_path": still}
    return {"population": population, "gaussian": gaussian, "lagrangian": [[], []]}
