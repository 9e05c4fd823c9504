// Paints one sample of the scene that animation.py describes, on a plain 2D canvas.
// It has its own small rasteriser, so that it works where WebGL does not.

const DEGREES = 180 / Math.PI;
const SUN = [0.56, -0.28, 0.78];
const ALONG_THE_SUN = new DOMMatrix([1, 0, 0, 0, 0, 1, 0, 0, -SUN[0] / SUN[2], -SUN[1] / SUN[2], 0, 0, 0, 0, 0, 1]);
const NEAREST = 0.1; // m from the camera

const moved = (matrix, x, y, z) => matrix.transformPoint({ x, y, z });

/** Each body's place in the world, in the order of `scene.bodies`. */
function placeBodies(scene, sample) {
  const [x, y, z, w, ...axis] = scene.poses[sample];
  const turn = 2 * Math.atan2(Math.hypot(...axis), w);
  const [, ...links] = scene.bodies;
  const places = [new DOMMatrix().translate(x, y, z).rotateAxisAngle(...axis, turn * DEGREES)];
  links.forEach((link, joint) => {
    const angle = scene.angles[sample][joint] * DEGREES;
    places.push(places[link.parent].translate(...link.anchor).rotateAxisAngle(...link.axis, angle));
  });
  return places;
}

/** From the world to the canvas. A point's pixel is (x / z, y / z), and z is its depth. */
function projection({ azimuth, elevation, distance, field }, focus, width, height) {
  const focal = height / 2 / Math.tan(field / 2 / DEGREES);
  const lens = new DOMMatrix([width / 2, height / 2, 1, 0, -focal, 0, 0, 0, 0, -focal, 0, 0, 0, 0, 0, 1]);
  return lens
    .translate(distance, 0, 0)
    .rotateAxisAngle(0, 1, 0, elevation)
    .rotateAxisAngle(0, 0, 1, -azimuth)
    .translate(...focus.map((coordinate) => -coordinate));
}

/** Add to the path a polygon that lies on the floor, less the part of it that is behind the camera. */
function outline(context, view, corners) {
  const points = corners.map(([x, y, z = 0]) => moved(view, x, y, z));
  const visible = points.flatMap((a, index) => {
    const b = points[(index + 1) % points.length];
    const share = (NEAREST - a.z) / (b.z - a.z);
    const cut = { x: a.x + share * (b.x - a.x), y: a.y + share * (b.y - a.y), z: NEAREST };
    return [...(a.z >= NEAREST ? [a] : []), ...(share > 0 && share < 1 ? [cut] : [])];
  });
  visible.forEach(({ x, y, z }, index) => context[index ? "lineTo" : "moveTo"](x / z, y / z));
}

const rectangle = (x, y, dx, dy) => [[x - dx, y - dy], [x + dx, y - dy], [x + dx, y + dy], [x - dx, y + dy]];

/** The pieces of an uneven ground, the farthest first. Each has its sides too. */
function paintPieces(context, view, { pieces, line }) {
  const depth = ([, [a, , c]]) => moved(view, ...a.map((at, axis) => (at + c[axis]) / 2)).z;
  const fill = (corners, colour) => {
    context.beginPath();
    outline(context, view, corners);
    context.fillStyle = colour;
    context.fill();
  };
  const [start, ...others] = pieces;
  for (const [colour, corners] of start ? [start, ...others.sort((a, b) => depth(b) - depth(a))] : []) {
    const below = ([x, y, z]) => [x, y, z - 0.05];
    corners.forEach((a, index) => {
      const b = corners[(index + 1) % 4];
      fill([a, b, below(b), below(a)], line);
    });
    fill(corners, colour);
  }
}

function paintFloor(context, view, floor, [x, y]) {
  const { width, height } = context.canvas;
  context.fillStyle = floor.ground;
  context.fillRect(0, 0, width, height);

  paintPieces(context, view, floor);

  context.beginPath();
  for (let offset = -8; offset <= 8 && !floor.pieces.length; offset++) {
    outline(context, view, rectangle(Math.round(x) + offset, y, 0.006, 8));
    outline(context, view, rectangle(x, Math.round(y) + offset, 8, 0.006));
  }
  const distance = context.createLinearGradient(0, 0, 0, height / 2);
  distance.addColorStop(0, floor.ground);
  distance.addColorStop(1, floor.line);
  context.fillStyle = distance;
  context.fill();

  for (const [text, markX, markY, markZ] of floor.marks) {
    const [at, east, south] = [[0, 0], [0.001, 0], [0, -0.001]]
      .map(([dx, dy]) => moved(view, markX + dx, markY + dy, markZ))
      .map((point) => ({ x: point.x / point.z, y: point.y / point.z, depth: point.z }));
    if (at.depth < 4 * NEAREST) continue;
    context.setTransform(east.x - at.x, east.y - at.y, south.x - at.x, south.y - at.y, at.x, at.y); // in mm
    context.fillStyle = floor.line;
    context.fillRect(-80, -40, 160, 80);
    Object.assign(context, { fillStyle: floor.ink, font: "600 52px sans-serif", textAlign: "center" });
    context.fillText(text, 0, 19, 150);
  }
  context.resetTransform();
}

/** Fill `points` with a shell's vertices on the canvas, four numbers each: x, y, nearness and brightness. */
function project(points, { vertices, normals }, matrix, light) {
  const [m11, m12, m13, , m21, m22, m23, , m31, m32, m33, , m41, m42, m43] = matrix;
  const [lightX, lightY, lightZ] = light;
  for (let i = 0, j = 0; i < vertices.length; i += 3, j += 4) {
    const x = vertices[i] / 1e4, y = vertices[i + 1] / 1e4, z = vertices[i + 2] / 1e4;
    const nearness = 1 / (m13 * x + m23 * y + m33 * z + m43);
    points[j] = (m11 * x + m21 * y + m31 * z + m41) * nearness;
    points[j + 1] = (m12 * x + m22 * y + m32 * z + m42) * nearness;
    points[j + 2] = nearness;
    points[j + 3] = 0.7 + (normals[i] * lightX + normals[i + 1] * lightY + normals[i + 2] * lightZ) / 100;
  }
}

/** Paint the triangles that face the camera, wherever they are nearer than what the image holds. */
function rasterise({ data, width, height }, nearnesses, points, triangles, [red, green, blue]) {
  for (let i = 0; i < triangles.length; i += 3) {
    const a = 4 * triangles[i], b = 4 * triangles[i + 1], c = 4 * triangles[i + 2];
    const ax = points[a], ay = points[a + 1];
    const bx = points[b] - ax, by = points[b + 1] - ay, cx = points[c] - ax, cy = points[c + 1] - ay;
    const scale = 1 / (bx * cy - by * cx);
    if (!(scale < 0)) continue;
    const left = Math.max(0, ax + Math.min(0, bx, cx) + 1) | 0;
    const right = Math.min(width - 1, ax + Math.max(0, bx, cx)) | 0;
    const top = Math.max(0, ay + Math.min(0, by, cy) + 1) | 0;
    const bottom = Math.min(height - 1, ay + Math.max(0, by, cy)) | 0;
    for (let y = top; y <= bottom; y++) {
      for (let x = left; x <= right; x++) {
        const u = ((x - ax) * cy - (y - ay) * cx) * scale, v = ((y - ay) * bx - (x - ax) * by) * scale;
        const t = 1 - u - v, pixel = y * width + x;
        if (u < 0 || v < 0 || t < 0) continue;
        const nearness = t * points[a + 2] + u * points[b + 2] + v * points[c + 2];
        if (nearness <= nearnesses[pixel]) continue;
        nearnesses[pixel] = nearness;
        const brightness = t * points[a + 3] + u * points[b + 3] + v * points[c + 3];
        data[4 * pixel] = (red * brightness) | 0;
        data[4 * pixel + 1] = (green * brightness) | 0;
        data[4 * pixel + 2] = (blue * brightness) | 0;
        data[4 * pixel + 3] = 255;
      }
    }
  }
}

/** Returns `paint(view, places, light)`, which gives a canvas of that size with only the robot on it. */
function robotPainter(scene, width, height, colour) {
  const layer = Object.assign(document.createElement("canvas"), { width, height });
  const image = new ImageData(width, height), nearnesses = new Float32Array(width * height);
  const triangles = Int32Array.from(scene.triangles);
  const points = new Float64Array(4 * (Math.max(...triangles) + 1));
  return (view, places, light) => {
    image.data.fill(0);
    nearnesses.fill(0);
    for (const [body, { shells }] of scene.bodies.entries()) {
      const matrix = view.multiply(places[body]).toFloat64Array();
      const { x, y, z } = places[body].inverse().transformPoint(light);
      for (const shell of shells) {
        project(points, shell, matrix, [x, y, z]);
        rasterise(image, nearnesses, points, triangles, colour ?? shell.colour);
      }
    }
    layer.getContext("2d").putImageData(image, 0, 0);
    return layer;
  };
}

/** Returns `paint(sample, camera)`. The shadow is the robot once more: flattened, small and black. */
function painter(canvas, scene) {
  const { width, height } = canvas;
  const context = canvas.getContext("2d");
  const robot = robotPainter(scene, width, height);
  const shadow = robotPainter(scene, width / 3, height / 3, [0, 0, 0]);
  return (sample, camera) => {
    const places = placeBodies(scene, sample), focus = scene.focus[sample];
    const view = projection(camera, focus, width, height);
    const eye = moved(view.inverse(), 0, 0, 0);
    const [x, y, z] = [eye.x, eye.y, eye.z].map((at, axis) => (0.22 * (at - focus[axis])) / camera.distance + 0.155 * SUN[axis]);
    const ground = scene.floor.heights[sample];
    const flattened = projection(camera, focus, width / 3, height / 3)
      .translate(0, 0, ground).multiply(ALONG_THE_SUN).translate(0, 0, -ground);
    paintFloor(context, view, scene.floor, focus);
    context.globalAlpha = 0.18;
    context.drawImage(shadow(flattened, places, { x, y, z, w: 0 }), 0, 0, width, height);
    context.globalAlpha = 1;
    context.drawImage(robot(view, places, { x, y, z, w: 0 }), 0, 0);
  };
}
