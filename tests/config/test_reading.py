"""Configs and gait files as people save them."""

import contextlib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gait_opt import load_gait
from gait_opt.config.loading import find_config, load_config, to_yaml
from gait_opt.errors import InputError
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.evaluation.gait_file import read_gait

VALUES = [0.001, 0.2, 0.3, 0.4, 0.5, 0.25, 0.35, 0.1, 0.45, 1.5, 1, 0.8]
GAIT = "# Zoé's gait\nformat: 2\nparameters:\n" + "".join(
    f"  k{n}: {value}\n" for n, value in enumerate(VALUES, 1)
)
CONFIG = "# Zoé\nsimulator: ode\nsearch:\n  population: 10\nbounds:\n  k1: [0.001, 0.2]\n"
STEERABLE = to_yaml(load_gait("steer").content).partition("config:")[0] + "config: {gait: steerable}\n"

SAVED = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-be, no mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "cp1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "exponent": lambda text: text.replace("0.001", "1e-3").replace(": 10", ": 1E1").encode(),
    "quoted": lambda text: text.replace("0.001", '"0.001"').replace(": 10", ": '10'").encode(),
    "curly quotes": lambda text: text.replace("0.001", "\u201c0.001\u201d").encode(),
    "leading zero": lambda text: text.replace(": 10", ": 010").replace("0.001", ".001").encode(),
    "capitals": lambda text: text.upper().encode(),
    "hard spaces": lambda text: text.replace(" ", "\u00a0").encode(),
    "trailing blanks": lambda text: text.replace("\n", " \t\n").encode(),
    "document marks": lambda text: f"---\n{text}...\n".encode(),
}


@pytest.fixture(scope="module")
def save(tmp_path_factory):
    path = tmp_path_factory.mktemp("démarche à moi") / "my walk.yaml"

    def write(content):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.mark.parametrize("way", SAVED)
def test_every_way_of_saving_reads_as_the_clean_file(save, way):
    assert read_gait(save(SAVED[way](GAIT))).array().tolist() == VALUES
    config = load_config(save(SAVED[way](CONFIG)))
    assert (config.simulator, config.search.population, config.bounds["k1"]) == ("ode", 10, (0.001, 0.2))


@pytest.mark.parametrize("way", ["utf-16", "cp1252", "crlf", "capitals", "hard spaces"])
def test_every_way_of_saving_a_steerable_gait_or_its_config_reads_as_the_clean_file(save, way):
    for load, text in ((read_gait, STEERABLE), (load_config, find_config("steer").read_text("utf-8"))):
        assert load(save(SAVED[way](text))) == load(save(text))


def test_omitted_keys_take_the_defaults(save):
    gait = read_gait(save(GAIT.replace("format: 2\n", "")))
    assert gait.config == load_config(save("search:\n  # population: 9\n")) == load_config()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("k2: 0.2", "k2: 0,2", r"line 5: parameters.k2 is '0,2'; write decimals with a point"),
        ("k2: 0.2", "k2: 0.2\n  K2: 0.3", r"line 6: 'k2' is given twice, first in .* line 5"),
        ("k2: 0.2", "k22: 0.2", r"line 5: unknown key 'k22'; did you mean 'k2'"),
        ("  k2: 0.2", "\tk2: 0.2", r"line 5: YAML allows no tab here; use spaces"),
        ("k2: 0.2", "k2: nan", r"line 5: parameters.k2 must be a finite number"),
        ("k2: 0.2", "k2: .nan", r"line 5: parameters.k2 must be a number, not '.nan'"),
        ("k2: 0.2", "k2: yes", r"line 5: parameters.k2 must be a number"),
        ("k2: 0.2", "k2: 1:30", r"line 5: parameters.k2 must be a number"),
        ("k2: 0.2", "k2: 10\u00b2", r"line 5: parameters.k2 must be a number"),
        ("k2: 0.2", "k2: 0_2", r"line 5: '0_2' is ambiguous"),
        ("k2: 0.2", "k2:", r"line 5: parameters.k2 has no value"),
        ("k2: 0.2", "k2:0.2", r"line 5: not valid YAML"),
        ("  k2: 0.2\n", "", r"line 3: parameters.k2 is missing"),
        ("k12: 0.8", "k12: 0", r"line 15: parameters.k12 must be .* 0.04"),
        ("  k12: 0.8", "k12: 0.8", r"line 15: unknown key 'k12' here; .* as parameters.k12"),
        ("format: 2", "format: 5\nwings: 2", r"line 2: format is '5'.*upgrade gait-opt"),
        ("k12: 0.8\n", "k12: 0.8\n---\na: 1", r"more than one document"),
        ("k2: 0.2", "k2: !!python/object/apply:os.getcwd []", r"line 5: parameters.k2 must be a number"),
    ],
)
def test_a_wrong_gait_names_the_file_the_line_and_the_fix(save, old, new, message):
    with pytest.raises(InputError, match=r"my walk\.yaml.*" + message):
        read_gait(save(GAIT.replace(old, new)))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("bounds:\n  k1: [0.3, 0.1]", r"line 2: bounds.k1: the ends are reversed; write \[0.1, 0.3\]"),
        ("bounds:\n  k1: [0, 0,5]", r"line 2: bounds.k1 must be two numbers.*decimals with a point"),
        ("bounds:\n  k12: [0, 1]", r"line 2: bounds.k12 must be .* 0.04"),
        ("physics: {friction: 1,5}", r"line 1: a comma splits a number"),
        ("search:\n  populaton: 9", r"line 2: unknown key 'populaton'; did you mean 'population'"),
        ("population: 9", r"line 1: unknown key 'population' here; .* as search.population"),
        ("search:\n  seed: 1", r"line 2: unknown key 'seed' here; it belongs at the top level"),
        ("search:\n  generations: 1.000", r"line 2: search.generations: 1.000 is ambiguous"),
        ("search:\n  population: 5001", r"line 2: search.population must be .* 5000"),
        ("search:\n  algorithm: pso", r"line 2: .*unknown algorithm 'pso'; choose from corco"),
        ("problem:\n  walk_s: 1e9", r"line 2: problem.walk_s must be .* 120"),
        ("physics:\n  step_s: 10", r"line 2: physics.step_s: 10 s does not fit"),
        ("constraints: none", r"line 1: constraints must hold"),
        ("simulator: gazebo", r"line 1: simulator must be 'mujoco', 'model', 'ode', 'webots' or 'mock'"),
        ("gait: steerible\nbounds: {period: [0.4, 1]}", r"line 1: gait: unknown gait 'steerible'"),
        ("bounds: {period: [0.4, 1]}", r"line 1: unknown key 'period'.* give the config 'gait: steerable'"),
        ("", "is empty"),
        (GAIT, "is a gait, not a config"),
        ("#" * 1_000_001, "larger than the limit"),
        ("a: " + "[" * 100_000, "limit of 16 levels"),
        ("a: &a [*a]", "limit of 16 levels"),
        ("a: &a 1\nb: [" + "*a, " * 200 + "]", "limit of 100 aliases"),
        (
            "a0: &a0 1\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(10)),
            "limit of 50,000 values",
        ),
    ],
    ids=lambda value: value[:30],
)
def test_a_wrong_config_names_the_file_the_line_and_the_fix(save, text, message):
    with pytest.raises(InputError, match=r"my walk\.yaml.*" + message):
        load_config(save(text))


def test_settings_override_the_file_and_are_named_in_errors(save):
    config = load_config(
        save(CONFIG), ["Search.Population=12", "bounds.k2=[0, 0.1]", "constraints.max_drift_m=null"]
    )
    assert (config.search.population, config.bounds["k2"], config.constraints.max_drift_m) == (
        12,
        (0, 0.1),
        None,
    )
    with pytest.raises(InputError, match=r"option search\.population=2: .* 4"):
        load_config(save(CONFIG), ["search.population=2"])
    with pytest.raises(InputError, match="KEY=VALUE"):
        load_config("default", ["seed"])


def test_a_gait_past_a_joint_limit_loads_with_a_warning(save):
    assert read_gait(save(GAIT)).warnings() == []
    left, right = read_gait(save(GAIT.replace("k4: 0.4", "k4: 2"))).warnings()
    assert "LKneePitch" in left and "RKneePitch" in right


@given(st.lists(st.floats(0.04, 100), min_size=12, max_size=12))
def test_a_written_gait_reads_back_to_the_last_bit(save, values):
    gait = GaitSpec.from_array(load_config("paper"), np.array(values))
    assert read_gait(save(to_yaml(gait))) == gait


@given(st.binary(max_size=200))
def test_any_bytes_give_our_own_error(save, content):
    with pytest.raises(InputError):
        read_gait(save(content))


PIECES = st.sampled_from(
    [*"\n\t:,-[]{}&*!|>'\"#%?~ ", "\0", "1e999", "null", "&a ", "*a", "- ", ": ", '"\\U99999999"']
)


@pytest.mark.parametrize(
    ("load", "text"),
    [
        (read_gait, GAIT + "config:\n  seed: 1\n"),
        (load_config, to_yaml(load_config("paper"))),
        (load_config, find_config("steer-hardware").read_text("utf-8")),
        (read_gait, STEERABLE),
    ],
    ids=["gait", "config", "steer config", "steerable gait"],
)
@given(
    edits=st.lists(
        st.tuples(st.floats(0, 1), st.integers(0, 8), PIECES | st.text(max_size=3)), min_size=1, max_size=3
    )
)
def test_any_edit_gives_a_valid_object_or_our_own_error(save, load, text, edits):
    for share, cut, piece in edits:
        at = int(share * len(text))
        text = text[:at] + piece + text[at + cut :]
    with contextlib.suppress(InputError):
        loaded = load(save(text))
        assert load(save(to_yaml(loaded))) == loaded


@pytest.mark.parametrize("name", ["default", "paper", "hardware", "steer", "steer-hardware"])
def test_the_shipped_configs_load_by_name(name):
    assert load_config(name) == load_config(find_config(name))
    assert load_config(name).gait == ("steerable" if "steer" in name else "table-xi")
