import numpy as np
import pytest

from gait_opt.robots.nao import NAO
from gait_opt.robots.robot import Shell, triangles


@pytest.mark.parametrize("axis", "xyz")
def test_a_round_shell_is_an_ellipsoid(axis):
    vertices, normals = Shell("#fff", (10, 20, 30), (40, 50, 60), axis).mesh()
    scaled = (1000 * vertices - (10, 20, 30)) / (40, 50, 60)
    gradient = scaled / (40, 50, 60)
    np.testing.assert_allclose(np.linalg.norm(scaled, axis=1), 1)
    np.testing.assert_allclose(normals, gradient / np.linalg.norm(gradient, axis=1)[:, None], atol=1e-9)


def test_every_face_of_the_robot_and_its_normals_point_outwards():
    for shell in (shell for part in (NAO, *NAO.links) for shell in part.shells):
        vertices, normals = shell.mesh()
        a, b, c = vertices[triangles().T]
        faces = np.cross(b - a, c - a)
        assert ((faces * (a - np.array(shell.centre) / 1000)).sum(axis=1) > 0).all()
        assert ((faces * normals[triangles()].sum(axis=1)).sum(axis=1) > 0).all()


def test_a_mirrored_shell_is_its_reflection():
    shell = Shell("#fff", (10, 20, 30), (40, 50, 60), "y", ends=0.5, taper=0.2)
    reflected, mirrored = shell.mesh()[0] * (1, -1, 1), shell.mirrored().mesh()[0]
    assert np.linalg.norm(reflected[:, None] - mirrored, axis=-1).min(axis=1).max() < 1e-9
