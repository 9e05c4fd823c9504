from dataclasses import replace

import numpy as np
import platformdirs
import pytest
from scipy.io import savemat

from gait_opt.cec.data import ARCHIVES


@pytest.fixture(autouse=True)
def cache(monkeypatch, tmp_path):
    """An empty cache. No test sees the user's data or knows the organisers' addresses."""
    monkeypatch.delenv("GAIT_OPT_CEC_DATA", raising=False)
    monkeypatch.setenv("no_proxy", "*")
    monkeypatch.setattr(platformdirs, "user_cache_path", lambda *_, **__: tmp_path / "cache")
    for suite, archive in ARCHIVES.items():
        monkeypatch.setitem(ARCHIVES, suite, replace(archive, url=(tmp_path / "no-archive").as_uri()))
    return tmp_path / "cache"


@pytest.fixture(scope="session")
def generated_files(tmp_path_factory):
    """Random shifts and matrices, in files laid out like the organisers'."""
    folder = tmp_path_factory.mktemp("cec")
    rng = np.random.default_rng(0)

    def shift(dim):
        return {"o": rng.uniform(-1, 1, (1, dim))}

    def matrix(dim):
        return rng.normal(size=(dim, dim)) / np.sqrt(dim)

    def matrices(*names):
        return {f"{name}_{dim}": matrix(dim) for name in names for dim in (10, 30, 50, 100)}

    files = {f"cec2010/Function{k}": shift(30) for k in range(1, 19)}
    files |= {f"cec2010/Function{k}_M_{d}D": {"M": matrix(d)} for k in (6, 8, 10, 11, 15) for d in (10, 30)}
    files |= {f"cec2017/Function{k}": shift(100) for k in range(1, 12)}
    files["cec2017/Function2"] |= matrices("M")
    files["cec2017/Function5"] |= matrices("M1", "M2")
    files["cec2017/ShiftAndRotation"] = shift(100) | matrices("M")
    for name, variables in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        savemat(folder / f"{name}.mat", variables)
    return folder


@pytest.fixture
def generated(generated_files, monkeypatch):
    """The generated files, in use."""
    monkeypatch.setenv("GAIT_OPT_CEC_DATA", str(generated_files))
    return generated_files
