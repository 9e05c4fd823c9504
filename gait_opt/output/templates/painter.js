// Paints one sample of the scene that animation.py describes, on a plain 2D canvas.
// It has its own small rasteriser, so that it works where WebGL does not.

const DEGREES = 180 / Math.PI;
const SUN = [0.56, -0.28, 0.78];
const NEAREST = 0.1; // m from the camera

const moved = (matrix, x, y, z) => matrix.transformPoint({ x, y, z });

/** Each body's place in the world, by name. */
function placeBodies(scene, sample) {
  const [x, y, z, w, ...axis] = scene.poses[sample];
  const turn = 2 * Math.atan2(Math.hypot(...axis), w);
  const [torso, ...links] = scene.bodies;
  const places = { [torso.name]: new DOMMatrix().translate(x, y, z).rotateAxisAngle(...axis, turn * DEGREES) };
  links.forEach((link, joint) => {
    const angle = scene.angles[sample][joint] * DEGREES;
    places[link.name] = places[link.parent].translate(...link.anchor).rotateAxisAngle(...link.axis, angle);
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
  const points = corners.map(([x, y]) => moved(view, x, y, 0));
  const visible = points.flatMap((a, index) => {
    const b = points[(index + 1) % points.length];
    const share = (NEAREST - a.z) / (b.z - a.z);
    const cut = { x: a.x + share * (b.x - a.x), y: a.y + share * (b.y - a.y), z: NEAREST };
    return [...(a.z >= NEAREST ? [a] : []), ...(share > 0 && share < 1 ? [cut] : [])];
  });
  visible.forEach(({ x, y, z }, index) => context[index ? "lineTo" : "moveTo"](x / z, y / z));
}

const rectangle = (x, y, dx, dy) => [[x - dx, y - dy], [x + dx, y - dy], [x + dx, y + dy], [x - dx, y + dy]];

function paintFloor(context, view, floor, [x, y]) {
  const { width, height } = context.canvas;
  context.fillStyle = floor.ground;
  context.fillRect(0, 0, width, height);

  context.beginPath();
  for (let offset = -8; offset <= 8; offset++) {
    outline(context, view, rectangle(Math.round(x) + offset, y, 0.006, 8));
    outline(context, view, rectangle(x, Math.round(y) + offset, 8, 0.006));
  }
  const distance = context.createLinearGradient(0, 0, 0, height / 2);
  distance.addColorStop(0, floor.ground);
  distance.addColorStop(1, floor.line);
  context.fillStyle = distance;
  context.fill();

  for (const [text, markX, markY] of floor.marks) {
    const [at, east, south] = [[0, 0], [0.001, 0], [0, -0.001]]
      .map(([dx, dy]) => moved(view, markX + dx, markY + dy, 0))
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

/** A shell's vertices on the canvas, four numbers each: x, y, nearness and brightness. */
function project({ vertices, normals }, matrix, light) {
  const { m11, m12, m13, m21, m22, m23, m31, m32, m33, m41, m42, m43 } = matrix.scale3d(1e-4);
  const { x: lightX, y: lightY, z: lightZ } = light;
  const points = new Float32Array((vertices.length / 3) * 4);
  for (let i = 0, j = 0; i < vertices.length; i += 3, j += 4) {
    const x = vertices[i], y = vertices[i + 1], z = vertices[i + 2];
    const nearness = 1 / (m13 * x + m23 * y + m33 * z + m43);
    points[j] = (m11 * x + m21 * y + m31 * z + m41) * nearness;
    points[j + 1] = (m12 * x + m22 * y + m32 * z + m42) * nearness;
    points[j + 2] = nearness;
    points[j + 3] = 0.7 + (normals[i] * lightX + normals[i + 1] * lightY + normals[i + 2] * lightZ) / 100;
  }
  return points;
}

/** Call `fill(pixel, nearness, brightness)` inside each triangle that faces the camera. */
function rasterise(points, triangles, width, height, fill) {
  for (let i = 0; i < triangles.length; i += 3) {
    const a = 4 * triangles[i], b = 4 * triangles[i + 1], c = 4 * triangles[i + 2];
    const ax = points[a], ay = points[a + 1];
    const bx = points[b] - ax, by = points[b + 1] - ay, cx = points[c] - ax, cy = points[c + 1] - ay;
    const area = bx * cy - by * cx;
    if (area >= 0) continue;
    const left = Math.max(0, Math.ceil(ax + Math.min(0, bx, cx))), right = Math.min(width - 1, ax + Math.max(0, bx, cx));
    const top = Math.max(0, Math.ceil(ay + Math.min(0, by, cy))), bottom = Math.min(height - 1, ay + Math.max(0, by, cy));
    for (let y = top; y <= bottom; y++) {
      for (let x = left; x <= right; x++) {
        const u = ((x - ax) * cy - (y - ay) * cx) / area, v = ((y - ay) * bx - (x - ax) * by) / area, t = 1 - u - v;
        if (u < 0 || v < 0 || t < 0) continue;
        const nearness = t * points[a + 2] + u * points[b + 2] + v * points[c + 2];
        fill(y * width + x, nearness, t * points[a + 3] + u * points[b + 3] + v * points[c + 3]);
      }
    }
  }
}

/** Flattens the world onto the floor, along the sun's rays. */
const SHADOW = new DOMMatrix([1, 0, 0, 0, 0, 1, 0, 0, -SUN[0] / SUN[2], -SUN[1] / SUN[2], 0, 0, 0, 0, 0, 1]);

/** The robot and its shadow, on a clear background. */
function paintRobot({ data, width, height }, depths, view, scene, sample, camera) {
  const places = placeBodies(scene, sample);
  const [azimuth, elevation] = [camera.azimuth / DEGREES, camera.elevation / DEGREES];
  const eye = [-Math.cos(azimuth) * Math.cos(elevation), -Math.sin(azimuth) * Math.cos(elevation), -Math.sin(elevation)];
  const [x, y, z] = eye.map((towards, axis) => 0.22 * towards + 0.15 * SUN[axis]);
  data.fill(0);
  depths.fill(0);
  for (const body of scene.bodies) {
    const place = places[body.name];
    const light = place.inverse().transformPoint({ x, y, z, w: 0 });
    const [upright, flattened] = [view.multiply(place), view.multiply(SHADOW).multiply(place)];
    for (const shell of body.shells) {
      const [red, green, blue] = shell.colour;
      rasterise(project(shell, flattened, light), scene.triangles, width, height, (pixel) => {
        if (!depths[pixel]) data[4 * pixel + 3] = 45;
      });
      rasterise(project(shell, upright, light), scene.triangles, width, height, (pixel, nearness, brightness) => {
        if (nearness <= depths[pixel]) return;
        depths[pixel] = nearness;
        data[4 * pixel] = red * brightness;
        data[4 * pixel + 1] = green * brightness;
        data[4 * pixel + 2] = blue * brightness;
        data[4 * pixel + 3] = 255;
      });
    }
  }
}

/** Returns `paint(sample, camera)` for a canvas whose size stays as it is. */
function painter(canvas, scene) {
  const { width, height } = canvas;
  const context = canvas.getContext("2d");
  const layer = Object.assign(document.createElement("canvas"), { width, height });
  const robot = new ImageData(width, height), depths = new Float32Array(width * height);
  return (sample, camera) => {
    const view = projection(camera, scene.focus[sample], width, height);
    paintFloor(context, view, scene.floor, scene.focus[sample]);
    paintRobot(robot, depths, view, scene, sample, camera);
    layer.getContext("2d").putImageData(robot, 0, 0);
    context.drawImage(layer, 0, 0);
  };
}
