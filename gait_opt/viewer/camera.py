"""The camera of a video. It runs in a worker, and is made to be quick where there is no graphics card.

There, every pixel of OpenGL's is dear, and smooth edges and a shadow map make it seven times as dear. So a
level floor is looked up in tables, and OpenGL draws only the parts that the marks, the shadow and the robot
cover.
"""

from itertools import product

import mujoco
import numpy as np
from PIL import Image, ImageChops, ImageColor, ImageFilter

from gait_opt.arrays import Floats
from gait_opt.viewer.playback import CAMERA_FIELD_DEG, GROUND, LINE, Playback
from gait_opt.viewer.posing import LINE_M, PosedModel

Box = tuple[int, int, int, int]
"""A part of the frame: its left, top, right and bottom, in pixels."""

_FLAG, _CATEGORY = mujoco.mjtRndFlag, mujoco.mjtCatBit
_FINER = 2  # samples for each pixel, either way
_SHADE = [round(0.81 * level) for level in range(256)] * 3  # what is left of each colour without the sun
_CORNERS = np.array(list(product((-1, 1), repeat=3)))
_PLACES = 4096  # in a metre
_SPANS_M = np.geomspace(1 / _PLACES, 1, 64)  # of the floor that a pixel may show


class Camera:
    """Starts OpenGL. It is called with a sample of the `playback`, and returns that frame as raw RGB."""

    def __init__(self, playback: Playback, width: int, height: int) -> None:
        self._playback, self._focus, self._size = playback, playback.focus(), np.array([width, height])
        self._posed = PosedModel(playback.robot, playback.metre_marks(), playback.ground())
        self._focal = height / 2 / np.tan(np.radians(CAMERA_FIELD_DEG / 2))  # in pixels
        model, finer = self._posed.model, _FINER if playback.terrain.is_level else 1
        model.vis.global_.offwidth, model.vis.global_.offheight = finer * self._size
        self._scene = mujoco.MjvScene(model, model.ngeom + 16)
        if playback.terrain.is_level:
            model.vis.quality.offsamples = model.vis.quality.shadowsize = 0
            self._scene.flags[[int(_FLAG.mjRND_SKYBOX), int(_FLAG.mjRND_SHADOW)]] = False
            model.geom_rgba[0, 3] = 0  # the floor
        self._opengl = mujoco.GLContext(width, height)
        self._opengl.make_current()
        self._context = mujoco.MjrContext(model, mujoco.mjtFontScale.mjFONTSCALE_50)
        mujoco.mjr_setBuffer(mujoco.mjtFramebuffer.mjFB_OFFSCREEN, self._context)
        self._floor: _Floor | None = None

    def __call__(self, sample: int) -> bytes:
        playback, posed, scene = self._playback, self._posed, self._scene
        posed.pose(playback.poses[sample], playback.angles[sample], self._focus[sample])
        if not playback.terrain.is_level:  # Its blocks have edges and shadows too, and may hide the feet.
            posed.fill(scene, playback.pushes, sample * playback.period_s)
            return self._picture(self._render((0, 0, self._size[0], self._size[1]), 1), 1).tobytes()

        posed.fill(scene, categories=_CATEGORY.mjCAT_STATIC)
        eye = mujoco.mjv_averageCamera(*scene.camera)
        self._eye, self._axes = eye.pos, np.array([np.cross(eye.forward, eye.up), -eye.up, eye.forward])
        self._floor = self._floor or _Floor(self._axes, eye.pos[2], self._focal, *self._size)
        frame = self._floor.seen_from(eye.pos)
        for mark in scene.geoms[: scene.ngeom]:
            self._lay_on(frame, self._around(mark.pos[None], (mark.mat * mark.size * (1, 1, 0))[None]))

        posed.fill(scene, playback.pushes, sample * playback.period_s, _CATEGORY.mjCAT_DYNAMIC)
        geoms, sun = scene.geoms[: scene.ngeom], posed.model.light_dir[0]
        places = [(one.pos.copy(), one.mat.copy()) for one in geoms]
        centres, edges = np.array([one.pos for one in geoms]), np.array([one.mat * one.size for one in geoms])
        to_floor = np.eye(3) - np.outer(sun / sun[2], (0, 0, 1))
        for geom in geoms:
            geom.pos, geom.mat = to_floor @ geom.pos, to_floor @ geom.mat
        self._shade(frame, self._around(centres @ to_floor.T, to_floor @ edges))
        for geom, place in zip(geoms, places, strict=True):
            geom.pos, geom.mat = place
        self._lay_on(frame, self._around(centres, edges))
        return frame.tobytes()

    def _around(self, centres: Floats, edges: Floats) -> Box | None:
        """The part of the frame that shows boxes with these `centres` (n, 3) and half `edges` (n, 3, 3)."""
        seen = (
            (centres[:, None] + _CORNERS @ edges.swapaxes(1, 2)).reshape(-1, 3) - self._eye
        ) @ self._axes.T
        pixels = self._size / 2 + self._focal * seen[:, :2] / seen[:, 2:].clip(min=1e-6)
        ends = np.array([pixels.min(axis=0) - 2, pixels.max(axis=0) + 3]).clip(0, self._size).astype(int)
        return tuple(ends.ravel().tolist()) if seen[:, 2].max() > 0 and (ends[0] < ends[1]).all() else None

    def _lay_on(self, frame: Image.Image, box: Box | None) -> None:
        """Draw the scene over that part of the `frame`."""
        if box:
            area, behind = self._render(box, _FINER), frame.crop(box)
            # The scene is drawn on black, so its edges are dimmed already.
            behind.paste("black", mask=self._cover(area, _FINER))
            frame.paste(ImageChops.add(behind, self._picture(area, _FINER)), box)

    def _shade(self, frame: Image.Image, box: Box | None) -> None:
        """Darken that part of the `frame` wherever the scene covers it."""
        if box:
            self._scene.flags[_FLAG.mjRND_SEGMENT] = True  # which needs no lighting
            shadow = self._cover(self._render(box, 1), 1).filter(ImageFilter.BoxBlur(1))
            self._scene.flags[_FLAG.mjRND_SEGMENT] = False
            frame.paste(frame.crop(box).point(_SHADE), box, shadow)

    def _render(self, box: Box, finer: int) -> mujoco.MjrRect:
        """Render only that part of the frame, with `finer` samples for each pixel either way."""
        for eye in self._scene.camera:
            left, top, right, bottom = (box - np.tile(self._size, 2) / 2) * eye.frustum_near / self._focal
            eye.frustum_center, eye.frustum_width = (left + right) / 2, (right - left) / 2
            eye.frustum_bottom, eye.frustum_top = -bottom, -top
        area = mujoco.MjrRect(0, 0, finer * (box[2] - box[0]), finer * (box[3] - box[1]))
        mujoco.mjr_render(area, self._scene, self._context)
        return area

    def _picture(self, area: mujoco.MjrRect, finer: int) -> Image.Image:
        pixels = np.empty((area.height, area.width, 3), np.uint8)
        mujoco.mjr_readPixels(pixels, None, area, self._context)
        return Image.frombuffer("RGB", (area.width, area.height), pixels, "raw", "RGB", 0, -1).reduce(finer)

    def _cover(self, area: mujoco.MjrRect, finer: int) -> Image.Image:
        """How much of each pixel is covered by what was rendered last."""
        depths = np.empty((area.height, area.width), np.float32)
        mujoco.mjr_readPixels(None, depths, area, self._context)
        return Image.fromarray((depths[::-1] < 1) * np.uint8(255)).reduce(finer)


class _Floor:
    """The level floor, for a camera that moves but never turns or rises.

    So each pixel always looks at the same place beside the camera, and shows the same span of the floor. A
    table has the share of that span which the lines cover, and is only shifted from frame to frame.
    """

    def __init__(self, axes: Floats, above_m: float, focal: float, width: int, height: int) -> None:
        """The rows of `axes` (3, 3) point right, down and ahead. The `focal` length is in pixels."""
        across, down = (
            (np.arange(count, dtype=np.float32) + 0.5 - count / 2) / focal for count in (width, height)
        )
        *level, rise = (right * across + below * down[:, None] + ahead for right, below, ahead in axes.T)
        self._cells = []
        for way in level:
            places = way * above_m / (-rise).clip(min=1e-3)
            spans = np.searchsorted(_SPANS_M[:-1], 1.2 * np.hypot(*np.gradient(places)))
            self._cells.append(spans * _PLACES + (places % 1 * _PLACES).astype(int) % _PLACES)
        ends = (
            np.arange(_PLACES) / _PLACES
            + LINE_M / 2
            + np.array([-0.5, 0.5])[:, None, None] * _SPANS_M[:, None]
        )
        first, last = np.floor(ends) * LINE_M + (ends % 1).clip(max=LINE_M)  # the lines' width up to each end
        self._shares = np.rint(255 * (last - first) / _SPANS_M[:, None]).astype(np.uint8)
        ground, line = map(ImageColor.getrgb, (GROUND, LINE))
        self._colours = np.linspace(ground, line, 256).round().astype(np.uint8).tobytes()

    def seen_from(self, eye: Floats) -> Image.Image:
        shares = (
            np.roll(self._shares, -round(place * _PLACES), axis=1).take(cells)
            for place, cells in zip(eye[:2].tolist(), self._cells, strict=True)
        )
        picture = Image.fromarray(np.maximum(*shares))
        picture.putpalette(self._colours)
        return picture.convert("RGB")
