"""A sole that is a mesh: finding the right file, and reading it as exporters write it."""

import itertools
import re
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial import ConvexHull

from gait_opt.config.robot_file import parse_robot_file
from gait_opt.robots.reading.meshes import READERS
from tests.robots.bipeds import Biped

BOX = np.array(list(itertools.product((-0.07, 0.07), (-0.04, 0.04), (-0.01, 0.01))))
FACES = ConvexHull(BOX).simplices


def binary_stl(points=BOX, copies=1):
    triangles = points[ConvexHull(points).simplices]
    facets = b"".join(bytes(12) + one.astype("<f4").tobytes() + bytes(2) for one in triangles)
    return b"solid".ljust(80) + (len(triangles) * copies).to_bytes(4, "little") + facets * copies


def numbers(values):
    return " ".join(map(str, np.ravel(values)))


OBJ = "".join(f"v {numbers(one)}\r\n" for one in BOX) + "".join(f"f {numbers(one + 1)}\r\n" for one in FACES)
ASCII_STL = "SOLID\n" + "".join(f"VERTEX {numbers(one)}\n" for one in BOX[FACES].reshape(-1, 3))
COLLADA = f"""<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
<asset><unit meter="0.01"/><up_axis>Z_UP</up_axis></asset>
<library_geometries><geometry id="g"><mesh><source id="p">
<float_array id="a" count="24">{numbers(50 * BOX)}</float_array>
<technique_common><accessor source="#a" count="8" stride="3">
<param name="X"/><param name="Y"/><param name="Z"/></accessor>
</technique_common></source><vertices id="v"><input semantic="POSITION" source="#p"/></vertices>
<triangles count="12"><input semantic="VERTEX" source="#v" offset="0"/><p>{numbers(FACES)}</p></triangles>
</mesh></geometry></library_geometries>
<library_visual_scenes><visual_scene id="s"><node id="n"><scale>2 2 2</scale>
<instance_geometry url="#g"/></node></visual_scene></library_visual_scenes>
<scene><instance_visual_scene url="#s"/></scene></COLLADA>"""
FILES = {
    "large.stl": binary_stl(copies=21_000),
    "trailing.stl": binary_stl() + b"\r\n",
    "upper.STL": ASCII_STL.encode(),
    "marked.obj": OBJ.encode("utf-8-sig"),
    "wide.obj": OBJ.encode("utf-16"),
    "tabs.obj": OBJ.replace(" ", "\t").encode(),
    "wide.stl": ASCII_STL.encode("utf-16"),
    "wide.dae": f'<?xml version="1.0" encoding="UTF-8"?>{COLLADA}'.encode("utf-16"),
    "nested.dae": COLLADA.encode(),
}


def read(folder, address, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    (model := folder / "all" / "mine" / "urdf" / "robot.urdf").parent.mkdir(parents=True, exist_ok=True)
    model.write_text(re.sub('<box size="0.14 0.08 0.02" />', f'<mesh filename="{address}"/>', Biped().urdf()))
    return parse_robot_file(model)


def size_of(found):
    return found.robot.soles[0].size[:2]


@pytest.mark.parametrize("name", FILES)
def test_a_sole_is_read_from(tmp_path, name):
    found = read(tmp_path, name, {f"all/mine/urdf/{name}": FILES[name]})
    assert size_of(found) == (0.14, 0.08) and not list(found.notes)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_an_entity_in_a_collada_file_is_refused(encoding):
    with pytest.raises(ValueError, match="XML entity"):
        READERS[".dae"](f'<!DOCTYPE COLLADA [<!ENTITY a "0">]>{COLLADA}'.encode(encoding))


def test_decimal_commas_are_named(tmp_path):
    assert (
        "commas" in read(tmp_path, "a.obj", {"all/mine/urdf/a.obj": OBJ.replace(".", ",").encode()}).lacks[0]
    )


@pytest.mark.parametrize(
    ("address", "own", "other"),
    [
        ("package://mine/meshes/foot.stl", "all/mine/meshes/foot.STL", "all/foot.stl"),
        ("package://mine/Meshes/Foot.STL", "all/mine/meshes/foot.stl", "all/meshes/Foot.STL"),
        ("package://gone/meshes/foot.stl", "all/mine/urdf/foot.stl", "all/meshes/foot.stl"),
    ],
)
def test_another_robot_s_mesh_is_not_taken(tmp_path, address, own, other):
    found = read(tmp_path, address, {own: binary_stl(), other: binary_stl(BOX / 2)})
    assert size_of(found) == (0.14, 0.08) and not list(found.notes)


def test_a_mesh_from_above_is_taken_with_a_note_and_only_with_its_folder(tmp_path):
    assert (
        "cannot be opened"
        in read(tmp_path, "package://gone/meshes/foot.stl", {"all/foot.stl": binary_stl()}).lacks[0]
    )
    [note] = read(tmp_path, "package://gone/meshes/foot.stl", {"all/meshes/foot.stl": binary_stl()}).notes
    assert "is taken for it" in note


def test_a_curved_sole_is_not_mistaken_for_its_flat_bevel(tmp_path):
    x, y = np.meshgrid(np.linspace(-0.07, 0.07, 15), np.linspace(-0.04, 0.04, 9))
    bottom = np.column_stack([x.ravel(), y.ravel(), (0.2 * x**2 + 0.4 * y**2 - 0.01).ravel()])
    top = [(ahead, side, 0.01) for ahead in (-0.095, 0.095) for side in (-0.04, 0.04)]
    found = read(tmp_path, "foot.stl", {"all/mine/urdf/foot.stl": binary_stl(np.vstack([bottom, top]))})
    assert size_of(found) == pytest.approx((0.14, 0.08), abs=0.002)
    assert found.robot.roles["left_ankle_pitch"].offset == pytest.approx(0, abs=0.01)


@given(
    st.sampled_from(list(FILES)[1:]),
    st.sampled_from(list(READERS)),
    st.integers(0, 900),
    st.binary(max_size=6),
)
def test_a_damaged_mesh_gives_triangles_or_a_value_error(name, ending, place, junk):
    with suppress(ValueError, OverflowError):
        assert READERS[ending](FILES[name][:place] + junk + FILES[name][place + 3 :]).shape[1:] == (3, 3)
