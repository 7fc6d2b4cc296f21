// Paints the layers of a scene, as scene_plots.py does.
const unpacked = (text, Type) => {
  const raw = atob(text), bytes = new Uint8Array(raw.length);
  for (let i = 0; i < raw.length; i++) bytes[i] = raw.charCodeAt(i);
  return new Type(bytes.buffer);
};
const channels = colour => [1, 3, 5].map(at => parseInt(colour.slice(at, at + 2), 16));
const pixel = ([red, green, blue]) => 0xff000000 | blue << 16 | green << 8 | red;
const shaded = (colour, light) => 0xff000000 | Math.min(255, (colour >> 16 & 255) * light) << 16
  | Math.min(255, (colour >> 8 & 255) * light) << 8 | Math.min(255, (colour & 255) * light);
// The sides of a bar. Each corner is its end, and the signs of its two half-sides.
const RING = [[-1, -1], [1, -1], [1, 1], [-1, 1]];
const SIDES = [
  RING.map(signs => [0, ...signs]).reverse(),
  RING.map(signs => [1, ...signs]),
  ...RING.map((from, i) => [[0, ...from], [0, ...RING[(i + 1) % 4]], [1, ...RING[(i + 1) % 4]], [1, ...from]]),
].map(side => Int8Array.from(side.flat()));

function palette(colours) {
  const stops = colours.map(channels), last = stops.length - 1;
  return Int32Array.from({ length: 256 }, (_, index) => {
    const place = index / 255 * last, from = Math.min(Math.floor(place), last - 1);
    return pixel(stops[from].map((value, i) => Math.round(value + (place - from) * (stops[from + 1][i] - value))));
  });
}

class Scene {
  constructor(data) {
    Object.assign(this, { look: data.look, ground: data.ground, steps: data.steps });
    this.position = unpacked(data.position, Float32Array);
    this.moves = unpacked(data.moves, Int16Array);
    this.seen = new Float32Array(this.position.length);
    this.corners = new Float32Array(12);
    this.rasters = new Map();
    this.layers = data.layers.map(layer => ({
      ...layer,
      points: unpacked(layer.points, Uint32Array),
      storeys: unpacked(layer.storeys, Uint16Array),
      sizes: unpacked(layer.sizes, Float32Array),
      damage: unpacked(layer.damage, Uint8Array),
      palette: palette(layer.colours),
    }));
    const { corners, axes } = data.ground, top = axes[2][1][2];
    this.middle = [(corners[0][0] + corners[2][0]) / 2, (corners[0][1] + corners[2][1]) / 2, 0.47 * top];
    this.across = Math.hypot(corners[2][0] - corners[0][0], corners[2][1] - corners[0][1]);
    this.tall = top * Math.cos(data.look.tilt) + this.across * Math.sin(data.look.tilt);
  }

  // The rows of `matrix` turn a vector into columns, rows and a distance towards the viewer.
  aim(view, width, height) {
    const [cos, sin, up, level] = [Math.cos(view.turn), Math.sin(view.turn), Math.sin(view.tilt), Math.cos(view.tilt)];
    const zoom = this.zoom = view.zoom * Math.min(width / this.across / 1.14, height / this.tall / 1.02);
    this.matrix = [cos * zoom, sin * zoom, 0, sin * up * zoom, -cos * up * zoom, -level * zoom, sin * level, -cos * level, up];
    this.origin = [0, 0, 0];
    const [x, y, z] = this.place(this.middle);
    this.origin = [width * (0.5 + view.x) - x, height * (0.5 + view.y) - y, -z];
    this.pen = Math.min(width / 1000, height / 700) * Math.sqrt(view.zoom);
  }

  place([x, y, z], lift = 0) {
    const m = this.matrix;
    return [0, 1, 2].map(i => this.origin[i] + m[3 * i] * x + m[3 * i + 1] * y + m[3 * i + 2] * z + (i === 2 ? lift : 0));
  }

  // `frame` may lie between two stored ones.
  move(frame, scale) {
    const { position, moves, seen, origin, matrix: m } = this, count = position.length;
    const from = Math.floor(frame), to = Math.ceil(frame), share = frame - from;
    const one = scale * (1 - share) * this.steps[from], other = scale * share * this.steps[to];
    for (let i = 0, a = from * count, b = to * count; i < count; i += 3, a += 3, b += 3) {
      const x = position[i] + one * moves[a] + other * moves[b];
      const y = position[i + 1] + one * moves[a + 1] + other * moves[b + 1];
      const z = position[i + 2] + one * moves[a + 2] + other * moves[b + 2];
      for (let k = 0; k < 3; k++) seen[i + k] = origin[k] + m[3 * k] * x + m[3 * k + 1] * y + m[3 * k + 2] * z;
    }
  }

  // Paints `corners`, lit by the way they face. Only a sheet is seen from both sides.
  face(raster, colour, ambient, isSheet) {
    const c = this.corners, { zoom } = this, light = this.look.light;
    const ax = c[6] - c[0], ay = c[1] - c[7], az = (c[8] - c[2]) * zoom;
    const bx = c[9] - c[3], by = c[4] - c[10], bz = (c[11] - c[5]) * zoom;
    const x = ay * bz - az * by, y = az * bx - ax * bz, z = ax * by - ay * bx;
    if (z <= 0 && !isSheet) return;
    const lit = Math.sign(z) * (x * light[0] + y * light[1] + z * light[2]) / (Math.sqrt(x * x + y * y + z * z) || 1);
    raster.quad(c, shaded(colour, ambient + (1.04 - ambient) * Math.max(0, lit)));
  }

  faces({ points }, index, colour) {
    for (let k = 0; k < 12; k++) this.corners[k] = this.seen[3 * points[4 * index + (k / 3 | 0)] + k % 3];
    this.face(this.skin, colour, 0.86, true);
  }

  bars({ points, sizes, lift }, index, colour) {
    const { seen, corners, matrix: m } = this, at = 6 * index, halves = this.halves ??= new Float32Array(6);
    for (let k = 0; k < 6; k++) {
      const row = 3 * (k % 3), size = at + (k < 3 ? 0 : 3);
      halves[k] = m[row] * sizes[size] + m[row + 1] * sizes[size + 1] + m[row + 2] * sizes[size + 2];
    }
    for (const side of SIDES) {
      for (let i = 0; i < 12; i += 3) {
        const end = 3 * points[2 * index + side[i]];
        for (let k = 0; k < 3; k++) corners[i + k] = seen[end + k] + side[i + 1] * halves[k] + side[i + 2] * halves[3 + k];
        corners[i + 2] += lift;
      }
      this.face(this.solid, colour, 0.66, false);
    }
  }

  lines({ points, radius, lift }, index, colour) {
    const { seen } = this, a = 3 * points[2 * index], b = 3 * points[2 * index + 1];
    const width = Math.max(0.5, radius * this.pen);
    this.solid.line(seen[a], seen[a + 1], seen[a + 2] + lift, seen[b], seen[b + 1], seen[b + 2] + lift, width, colour);
  }

  dots(layer, index, colour, share) {
    const { points, sizes } = layer, { seen, pen } = this, radius = (layer.radius + 1.3 * share) * pen;
    let x = 0, y = 0, z = layer.lift;
    for (let k = 3 * index; k < 3 * index + 3; k++) {
      x += sizes[k] * seen[3 * points[k]];
      y += sizes[k] * seen[3 * points[k] + 1];
      z += sizes[k] * seen[3 * points[k] + 2];
    }
    if (layer.switch !== "Nails") this.solid.dot(x, y, z - 1, radius + 0.8 * pen, layer.palette[0]);
    this.solid.dot(x, y, z, radius, colour);
  }

  paintGround() {
    const { corners, grid, axes, colours } = this.ground, [plate, faint, dark] = colours.map(each => pixel(channels(each)));
    const rule = (lines, lift, colour) => lines.forEach(([from, to]) =>
      this.solid.line(...this.place(from, lift), ...this.place(to, lift), Math.max(0.5, 0.5 * this.pen), colour));
    this.corners.set(corners.flatMap(corner => this.place(corner, -2000)));
    this.solid.quad(this.corners, plate);
    rule(grid, -1900, faint);
    rule(axes, 0, dark);
  }

  label(pen, size) {
    const { width, height, depth } = this.solid;
    Object.assign(pen, { font: `${size}px system-ui, sans-serif`, textAlign: "center", textBaseline: "middle" });
    pen.fillStyle = this.ground.colours[2];
    this.ground.places.forEach((place, index) => {
      const [x, y, z] = this.place(place), isInside = x >= 0 && x < width && y >= 0 && y < height;
      if (isInside && depth[(y | 0) * width + (x | 0)] < z) pen.fillText(this.ground.labels[index], x, y);
    });
  }

  // `sharpness` is the number of pixels that are painted along each of the page's.
  paint(canvas, view, sharpness) {
    const width = Math.max(1, Math.round(canvas.clientWidth * sharpness));
    const height = Math.max(1, Math.round(canvas.clientHeight * sharpness));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const size = `${width} ${height}`;
    if (!this.rasters.has(size)) {
      if (this.rasters.size > 1) this.rasters.clear();
      this.rasters.set(size, [new Raster(width, height), new Raster(width, height)]);
    }
    [this.solid, this.skin] = this.rasters.get(size);
    this.solid.clear();
    this.skin.clear();
    this.aim(view, width, height);
    this.move(view.frame, view.scale * view.swing);
    if (!view.hidden.has("Axes")) this.paintGround();
    for (const layer of this.layers.filter(each => !view.hidden.has(each.switch))) {
      const { storeys, damage, palette } = layer, paint = this[layer.shape];
      const first = Math.round(view.frame) * storeys.length, isColoured = damage.length && !view.hidden.has("Damage");
      for (let index = 0; index < storeys.length; index++) {
        if (view.hidden.has(storeys[index])) continue;
        const share = isColoured ? damage[first + index] : 0;
        paint.call(this, layer, index, palette[share], share / 255);
      }
    }
    this.solid.cover(this.skin, this.look.sheen, this.look.sheenDepth);
    const pen = canvas.getContext("2d");
    pen.putImageData(new ImageData(new Uint8ClampedArray(this.solid.colour.buffer), width, height), 0, 0);
    if (!view.hidden.has("Axes")) this.label(pen, 12 * sharpness);
  }
}
