// Paints flat shapes with a depth for every pixel. It needs no graphics card, so it works anywhere.
class Raster {
  constructor(width, height) {
    Object.assign(this, { width, height });
    this.depth = new Float32Array(width * height);
    this.colour = new Uint32Array(width * height);
    // For each row: the column and the depth at the left, and then at the right.
    this.spans = new Float32Array(4 * height);
    this.corners = new Float32Array(12);
  }

  clear() {
    this.depth.fill(-1e30);
    this.colour.fill(0xffffffff);
  }

  // A convex shape with four corners, each a column, a row and a distance towards the viewer.
  quad(c, colour) {
    const { width, height, spans, depth } = this, pixels = this.colour;
    if (Math.max(c[0], c[3], c[6], c[9]) < 0 || Math.min(c[0], c[3], c[6], c[9]) > width) return;
    const top = Math.max(0, Math.ceil(Math.min(c[1], c[4], c[7], c[10]) - 0.5)) | 0;
    const bottom = Math.min(height, Math.ceil(Math.max(c[1], c[4], c[7], c[10]) - 0.5)) | 0;
    for (let row = top; row < bottom; row++) {
      spans[4 * row] = 1e30;
      spans[4 * row + 2] = -1e30;
    }
    for (let i = 0, j = 9; i < 12; j = i, i += 3) {
      const a = c[i + 1] < c[j + 1] ? i : j, b = i + j - a, rise = c[b + 1] - c[a + 1];
      const from = Math.max(top, Math.ceil(c[a + 1] - 0.5)) | 0;
      const to = Math.min(bottom, Math.ceil(c[b + 1] - 0.5)) | 0;
      const dx = (c[b] - c[a]) / rise, dz = (c[b + 2] - c[a + 2]) / rise;
      let x = c[a] + dx * (from + 0.5 - c[a + 1]), z = c[a + 2] + dz * (from + 0.5 - c[a + 1]);
      for (let at = 4 * from; at < 4 * to; at += 4, x += dx, z += dz) {
        if (x < spans[at]) { spans[at] = x; spans[at + 1] = z; }
        if (x > spans[at + 2]) { spans[at + 2] = x; spans[at + 3] = z; }
      }
    }
    for (let row = top; row < bottom; row++) {
      const left = spans[4 * row], right = spans[4 * row + 2];
      if (right <= left) continue;
      const first = Math.max(0, Math.ceil(left - 0.5)) | 0;
      const end = row * width + (Math.min(width, Math.ceil(right - 0.5)) | 0);
      const dz = (spans[4 * row + 3] - spans[4 * row + 1]) / (right - left);
      let z = spans[4 * row + 1] + dz * (first + 0.5 - left);
      for (let at = row * width + first; at < end; at++, z += dz) {
        if (z > depth[at]) { depth[at] = z; pixels[at] = colour; }
      }
    }
  }

  line(x0, y0, z0, x1, y1, z1, radius, colour) {
    const size = radius / (Math.hypot(x1 - x0, y1 - y0) || 1), c = this.corners;
    const dx = (y1 - y0) * size, dy = (x0 - x1) * size;
    c[0] = x0 + dx; c[1] = y0 + dy; c[3] = x1 + dx; c[4] = y1 + dy;
    c[6] = x1 - dx; c[7] = y1 - dy; c[9] = x0 - dx; c[10] = y0 - dy;
    c[2] = c[11] = z0;
    c[5] = c[8] = z1;
    this.quad(c, colour);
  }

  dot(x, y, z, radius, colour) {
    const { width, depth } = this, pixels = this.colour;
    const bottom = Math.min(this.height, Math.ceil(y + radius - 0.5)) | 0;
    for (let row = Math.max(0, Math.ceil(y - radius - 0.5)) | 0; row < bottom; row++) {
      const half = Math.sqrt(Math.max(0, radius * radius - (row + 0.5 - y) * (row + 0.5 - y)));
      const end = row * width + (Math.min(width, Math.ceil(x + half - 0.5)) | 0);
      for (let at = row * width + (Math.max(0, Math.ceil(x - half - 0.5)) | 0); at < end; at++) {
        if (z > depth[at]) { depth[at] = z; pixels[at] = colour; }
      }
    }
  }

  // Lays sheets over this picture. They let a share show through of what lies just behind them.
  cover(skin, share, within) {
    const { depth, colour } = this, over = skin.depth, paint = skin.colour;
    for (let at = 0; at < depth.length; at++) {
      const behind = over[at] - depth[at];
      if (behind <= 0) continue;
      const a = colour[at], b = paint[at];
      depth[at] = over[at];
      colour[at] = b;
      if (behind >= within) continue;
      const own = 256 * share * Math.min(1, 2 - 2 * behind / within) | 0, other = 256 - own;
      colour[at] = 0xff000000
        | (Math.imul(a & 0xff00ff, own) + Math.imul(b & 0xff00ff, other)) >>> 8 & 0xff00ff
        | (Math.imul(a & 0xff00, own) + Math.imul(b & 0xff00, other)) >>> 8 & 0xff00;
    }
  }
}
