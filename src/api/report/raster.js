// @ts-check
// Draws triangles and lines into pixels with a depth buffer, so that the page needs no
// graphics card.
"use strict";

/** @typedef {[number, number, number]} Triple */
/**
 * Points on the screen, three numbers each: right, down, and towards the viewer.
 * @typedef {Float32Array} Projected
 */

class Raster {
  /** @param {number} width @param {number} height */
  constructor(width, height) {
    this.width = width;
    this.height = height;
    this.depth = new Float32Array(width * height).fill(-Infinity);
    /** How brightly the surface at each pixel is lit. */
    this.light = new Float32Array(width * height);
    /** How squarely it faces the viewer. A difference in depth times this is a distance. */
    this.facing = new Float32Array(width * height);
    this.image = new ImageData(width, height);
  }

  /**
   * Fills a triangle that faces the viewer, and returns whether it does.
   * @param {Projected} points @param {Triple} corners @param {Triple} lights
   */
  triangle(points, corners, lights) {
    const a = corners[0] * 3;
    const b = corners[1] * 3;
    const c = corners[2] * 3;
    const x = points[a];
    const y = points[a + 1];
    const z = points[a + 2];
    const bx = points[b] - x;
    const by = points[b + 1] - y;
    const bz = points[b + 2] - z;
    const cx = points[c] - x;
    const cy = points[c + 1] - y;
    const cz = points[c + 2] - z;
    const area = bx * cy - by * cx;
    if (!(area < 0)) return false;
    const facing = -area / Math.hypot(by * cz - bz * cy, bz * cx - bx * cz, area);
    const sides = [
      [0, 0, bx, by],
      [0, 0, cx, cy],
      [bx, by, cx, cy],
    ];
    const lastRow = Math.min(this.height - 1, y + Math.max(0, by, cy));
    for (let row = Math.max(0, Math.ceil(y + Math.min(0, by, cy))); row <= lastRow; row++) {
      const down = row - y;
      let left = Infinity;
      let right = -Infinity;
      for (const [x0, y0, x1, y1] of sides) {
        if (y0 === y1 || (down - y0) * (down - y1) > 0) continue;
        const crossing = x + x0 + ((x1 - x0) * (down - y0)) / (y1 - y0);
        left = Math.min(left, crossing);
        right = Math.max(right, crossing);
      }
      for (
        let column = Math.max(0, Math.ceil(left));
        column <= right && column < this.width;
        column++
      ) {
        const toB = ((column - x) * cy - down * cx) / area;
        const toC = (bx * down - by * (column - x)) / area;
        const pixel = row * this.width + column;
        const depth = z + toB * bz + toC * cz;
        if (depth <= this.depth[pixel]) continue;
        this.depth[pixel] = depth;
        this.facing[pixel] = facing;
        this.light[pixel] =
          lights[0] + toB * (lights[1] - lights[0]) + toC * (lights[2] - lights[0]);
      }
    }
    return true;
  }

  /**
   * Turns the light at each covered pixel into colour.
   * @param {(pixel: number) => Triple} colourAt
   */
  shade(colourAt) {
    for (let pixel = 0; pixel < this.depth.length; pixel++) {
      if (this.depth[pixel] > -Infinity) this.paint(pixel, colourAt(pixel), this.light[pixel]);
    }
  }

  /** @param {number} pixel @param {Triple} colour @param {number} light */
  paint(pixel, colour, light) {
    for (let i = 0; i < 3; i++) this.image.data[pixel * 4 + i] = colour[i] * light;
    this.image.data[pixel * 4 + 3] = 255;
  }

  /**
   * Draws a line in one colour where it is seen, and in another, if any, where it is hidden.
   * @param {Projected} points @param {number} from @param {number} to
   * @param {{seen: Triple, hidden?: Triple, width: number}} pen
   */
  line(points, from, to, pen) {
    const x = points[from * 3];
    const y = points[from * 3 + 1];
    const z = points[from * 3 + 2];
    const dx = points[to * 3] - x;
    const dy = points[to * 3 + 1] - y;
    const dz = points[to * 3 + 2] - z;
    const steps = Math.ceil(Math.max(Math.abs(dx), Math.abs(dy), 1));
    const reach = pen.width + 1;
    for (let step = 0; step <= steps; step++) {
      const column = Math.round(x + (dx * step) / steps);
      const row = Math.round(y + (dy * step) / steps);
      if (
        column < reach ||
        row < reach ||
        column >= this.width - reach ||
        row >= this.height - reach
      )
        continue;
      const pixel = row * this.width + column;
      const { depth, width } = this;
      // The faces beside an edge may slope steeply towards the viewer, so the farthest neighbour
      // decides.
      const farthest = Math.min(
        depth[pixel],
        depth[pixel - 1],
        depth[pixel + 1],
        depth[pixel - width],
        depth[pixel + width],
      );
      const colour = z + (dz * step) / steps > farthest - 2.5 ? pen.seen : pen.hidden;
      for (let i = 0; colour && i < pen.width * pen.width; i++) {
        this.paint(
          pixel +
            (Math.floor(i / pen.width) - (pen.width >> 1)) * width +
            (i % pen.width) -
            (pen.width >> 1),
          colour,
          1,
        );
      }
    }
  }
}
