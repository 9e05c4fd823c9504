"""The robot and its ground as a MuJoCo model that is only ever posed, never stepped, and a camera on it."""

from collections.abc import Sequence

import mujoco
import numpy as np
from PIL import Image, ImageColor, ImageDraw, ImageFont

from gait_opt.arrays import Floats
from gait_opt.robots.robot import Model, Robot, triangles
from gait_opt.simulators.mujoco.model import add_skeleton
from gait_opt.simulators.world import Push
from gait_opt.viewer.playback import (
    CAMERA_AZIMUTH_DEG,
    CAMERA_DISTANCE,
    CAMERA_ELEVATION_DEG,
    CAMERA_FIELD_DEG,
    GROUND,
    INK,
    LINE,
    height_of,
    shades,
)

Marks = Sequence[tuple[str, float, float, float]]
"""Labels on the floor, with their x, y and z in m."""

PUSH_SHOWN_S = 0.7  # A push itself is too short to see.
_MAGENTA = "#d6006e"
_FLOOR_REACH_M = 100
LINE_M = 6 / 512  # the width of the lines on the floor, which are a metre apart

_SETTING = f"""
<mujoco model="gait-opt">
  <statistic center="0 0 0.3"/>
  <visual>
    <global fovy="{CAMERA_FIELD_DEG}"/>
    <headlight ambient="0.5 0.5 0.5" diffuse="0.33 0.33 0.33" specular="0 0 0"/>
    <map znear="0.1" zfar="100" shadowclip="0.5"/>
    <quality shadowsize="1024" offsamples="4"/>
  </visual>
  <default><geom contype="0" conaffinity="0"/></default>
  <asset><texture type="skybox" builtin="flat" rgb1="0.86 0.9 0.94" rgb2="0.86 0.9 0.94" width="8"/></asset>
  <worldbody>
    <body name="sun" mocap="true">
      <light type="directional" pos="1 -0.5 1.4" dir="-1 0.5 -1.4" diffuse="0.24 0.24 0.24" specular="0 0 0"/>
    </body>
  </worldbody>
</mujoco>
"""


class PosedModel:
    """A `model` and its `data`, which show a robot in any pose, and a `camera` that the light follows."""

    def __init__(self, robot: Robot, marks: Marks, ground: Floats) -> None:
        """`ground` has the flat pieces (pieces, 4, 3) of an uneven ground, in m. A level floor has none."""
        spec, self.height_m = mujoco.MjSpec.from_string(_SETTING), height_of(robot)
        spec.stat.extent = 1.75 * self.height_m  # which scales the shadow's reach
        _add_floor(spec, marks, ground[..., 2].min(initial=0) - 0.002 if len(ground) else 0)
        _add_ground(spec, ground)
        _add_robot(spec, robot)
        self.model = spec.compile()
        self.data, self.camera = mujoco.MjData(self.model), mujoco.MjvCamera()
        self.camera.azimuth, self.camera.elevation = CAMERA_AZIMUTH_DEG, CAMERA_ELEVATION_DEG
        self.camera.distance = CAMERA_DISTANCE * self.height_m

    def pose(self, torso: Floats, angles: Floats, focus: Floats) -> None:
        """Pose the robot as a `Recording` has it, and keep the camera and the light on `focus` (3,), in m."""
        self.data.qpos = np.concatenate([torso, angles])
        self.camera.lookat = self.data.mocap_pos[0] = focus
        mujoco.mj_forward(self.model, self.data)
        self.data.geom_xpos[0, :2] = focus[:2].round()  # The floor follows by whole tiles, so it never ends.

    def fill(
        self,
        scene: mujoco.MjvScene,
        pushes: Sequence[Push] = (),
        time_s: float = 0,
        categories: int = mujoco.mjtCatBit.mjCAT_ALL,
    ) -> None:
        """Put the pose into `scene`, with an arrow for each of the `pushes` shortly before `time_s`."""
        mujoco.mjv_updateScene(
            self.model, self.data, mujoco.MjvOption(), None, self.camera, categories, scene
        )
        torso, height = self.data.qpos[:3], self.height_m
        for push in pushes:
            if 0 <= time_s - push.time_s < PUSH_SHOWN_S and scene.ngeom < scene.maxgeom:
                way = height * np.array([push.forward, push.left, 0]) / np.hypot(push.forward, push.left)
                arrow, kind = scene.geoms[scene.ngeom], mujoco.mjtGeom.mjGEOM_ARROW
                mujoco.mjv_initGeom(arrow, kind, np.ones(3), np.zeros(3), np.eye(3).ravel(), rgba(_MAGENTA))
                # MuJoCo draws an arrow half as long as it is told.
                mujoco.mjv_connector(arrow, kind, height / 30, torso - 0.6 * way, torso + 0.3 * way)
                scene.ngeom += 1


def _add_robot(spec: mujoco.MjSpec, robot: Robot) -> None:
    worn = {None: robot.shells} | {link.name: link.shells for link in robot.links}
    bodies = add_skeleton(spec, robot)
    if robot.model and _add_looks(spec, bodies, robot, robot.model):
        return
    for link, body in bodies.items():
        for shell in worn[link]:
            vertices, normals = shell.mesh()
            mesh = spec.add_mesh(
                name=f"shell {len(spec.meshes)}",
                uservert=vertices.ravel(),
                usernormal=normals.ravel(),
                userface=triangles().ravel(),
            )
            body.add_geom(type=mujoco.mjtGeom.mjGEOM_MESH, meshname=mesh.name, rgba=rgba(shell.colour))


def _add_looks(
    spec: mujoco.MjSpec, bodies: dict[str | None, mujoco.MjsBody], robot: Robot, model: Model
) -> bool:
    """Put the maker's shapes on the links that carry them, with the held joints at their angles.

    Returns whether the `model` has any.
    """
    from gait_opt.robots.reading.looks import looks_of  # A robot that is built in needs no reader of models.
    from gait_opt.robots.reading.whole import set_at_zero_pose, unpacked

    if not (looks := looks_of(model)):
        return False
    whole = unpacked(model).compile()
    posed, carriers = set_at_zero_pose(whole, robot)
    numbers = {whole.body(body).name: body for body in carriers}
    for look in (look for look in looks if look.body in numbers):
        body = numbers[look.body]
        origin = robot.origins[carriers[body]] + (0, 0, robot.standing_height)
        mesh = spec.add_mesh(
            name=f"look {len(spec.meshes)}",
            uservert=(look.vertices @ posed.xmat[body].reshape(3, 3).T + posed.xpos[body] - origin).ravel(),
            userface=look.faces.ravel(),
            inertia=mujoco.mjtMeshInertia.mjMESH_INERTIA_SHELL,  # which a mesh with no volume has too
        )
        bodies[carriers[body]].add_geom(type=mujoco.mjtGeom.mjGEOM_MESH, meshname=mesh.name, rgba=look.rgba)
    return True


def _add_ground(spec: mujoco.MjSpec, pieces: Floats) -> None:
    """Add a block under each piece, down to the floor."""
    for corners, shade in zip(pieces, shades(pieces), strict=True):
        along, across = corners[1] - corners[0], corners[3] - corners[0]
        slope, depth = np.arctan2(along[2], along[0]), corners[:, 2].max() - pieces[..., 2].min() + 0.01
        size = np.array([np.linalg.norm(along), across[1], depth]) / 2
        if size.min() > 1e-4:
            spec.worldbody.add_geom(
                type=mujoco.mjtGeom.mjGEOM_BOX,
                size=size,
                pos=corners.mean(axis=0) + size[2] * np.array([np.sin(slope), 0, -np.cos(slope)]),
                quat=(np.cos(slope / 2), 0, -np.sin(slope / 2), 0),
                rgba=[*(shade * np.array(rgba(GROUND)[:3])), 1],
            )


def _add_floor(spec: mujoco.MjSpec, marks: Marks, height_m: float) -> None:
    def lay(name: str, picture: Image.Image, repeats: int, **plane: tuple[float, float, float]) -> None:
        kind, (width, height) = mujoco.mjtTexture.mjTEXTURE_2D, picture.size
        texture = spec.add_texture(name=name, type=kind, width=width, height=height, nchannel=3)
        texture.data = picture.tobytes()
        material = spec.add_material(name=name, texrepeat=(repeats, repeats), specular=0, emission=0.2)
        material.textures[mujoco.mjtTextureRole.mjTEXROLE_RGB] = name
        spec.worldbody.add_geom(type=mujoco.mjtGeom.mjGEOM_PLANE, material=name, castshadow=False, **plane)

    tile, reach = Image.new("RGB", (512, 512), GROUND), _FLOOR_REACH_M  # A tile is a square metre.
    ImageDraw.Draw(tile).rectangle((0, 0, 511, 511), outline=LINE, width=round(256 * LINE_M))
    lay("floor", tile, 2 * reach, size=(reach, reach, 10), pos=(0, 0, height_m))
    for text, x, y, z in marks:
        plate = Image.new("RGB", (256, 128), LINE)
        ImageDraw.Draw(plate).text((128, 64), text, INK, ImageFont.load_default(88), "mm", stroke_width=2)
        lay(text, plate, 1, size=(0.08, 0.04, 1), pos=(x, y, z + 0.0005))


def rgba(colour: str) -> list[float]:
    """A colour such as "#d6006e" as MuJoCo takes it: four channels, each from 0 to 1."""
    return [channel / 255 for channel in (*ImageColor.getrgb(colour), 255)]
