// @ts-check
// The solids: one camera for all of them, turned and zoomed from any canvas.
"use strict";

/**
 * @typedef {object} Model
 * @property {number[]} positions
 * @property {number[]} triangles
 * @property {number[]} faceSizes
 * @property {number | null} rival
 * @property {number[]} ownEdges
 */
/**
 * A side of two triangles.
 * @typedef {{ends: [number, number], triangles: number[], isEdge: boolean}} Side
 */
/** @typedef {Model & {normals: Triple[][], sides: Side[]}} Solid */

/**
 * Draws the models on the page's canvases, until `signal` says that those are gone.
 * @param {Model[]} models @param {AbortSignal} [signal]
 * @returns {() => void} Draws them again, as after a change of a canvas's `data-model`.
 */
function showSolids(models, signal) {
  const HOME = { turn: 0.56, tilt: 0.48, zoom: 1, right: 0, down: 0 };
  /** @type {Record<"plain" | "differs" | "edge" | "hidden" | "ownEdge" | "ownHidden", Triple>} */
  const COLOURS = {
    plain: [190, 207, 230],
    differs: [255, 165, 70],
    edge: [24, 32, 46],
    hidden: [108, 124, 150],
    ownEdge: [190, 60, 0],
    ownHidden: [235, 110, 20],
  };
  /** Towards the lamp, in the screen's axes. @type {Triple} */
  const LAMP = [-0.35, -0.62, 0.7];
  /** Surfaces closer than this share of the size are one. Their meshes may differ by half. */
  const SAME = 2e-3;

  /** @param {Triple} a @param {Triple} b */
  const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  /** @param {(axis: number) => number} along @returns {Triple} */
  const triple = (along) => [along(0), along(1), along(2)];
  /** @param {number[]} numbers @param {number} nth */
  const nthTriple = (numbers, nth) => triple((axis) => numbers[nth * 3 + axis]);

  /**
   * Normals are smooth within a face, and edges are the sides between faces.
   * @param {Model} model @returns {Solid}
   */
  function prepare(model) {
    const faces = model.faceSizes.flatMap((size, face) => Array.from({ length: size }, () => face));
    const count = model.positions.length / 3;
    /** @type {Map<number, Triple>} */
    const sums = new Map();
    /** @type {Map<number, Side>} */
    const sides = new Map();
    const normals = faces.map((face, triangle) => {
      const corners = nthTriple(model.triangles, triangle);
      const [a, b, c] = corners.map((corner) => nthTriple(model.positions, corner));
      const u = triple((i) => b[i] - a[i]);
      const v = triple((i) => c[i] - a[i]);
      const normal = triple(
        (i) => u[(i + 1) % 3] * v[(i + 2) % 3] - u[(i + 2) % 3] * v[(i + 1) % 3],
      );
      return corners.map((corner, i) => {
        const next = corners[(i + 1) % 3];
        const key = Math.min(corner, next) * count + Math.max(corner, next);
        const side = sides.get(key) ?? { ends: [corner, next], triangles: [], isEdge: false };
        side.triangles.push(triangle);
        side.isEdge = faces[side.triangles[0]] !== face;
        sides.set(key, side);
        const sum = sums.get(face * count + corner) ?? triple(() => 0);
        normal.forEach((along, axis) => (sum[axis] += along));
        sums.set(face * count + corner, sum);
        return sum;
      });
    });
    for (const sum of sums.values()) {
      const length = Math.hypot(...sum) || 1;
      sum.forEach((along, axis) => (sum[axis] = along / length));
    }
    return { ...model, normals, sides: [...sides.values()] };
  }

  const solids = models.map(prepare);
  if (solids.length === 0) return () => {};
  const canvases = [...document.querySelectorAll("canvas")];
  const showHidden = /** @type {HTMLInputElement} */ (document.getElementById("show-hidden"));
  const camera = { ...HOME };
  /** Every solid's box starts at the origin. */
  const extent = triple((axis) =>
    Math.max(
      ...solids.map((solid) =>
        solid.positions.reduce(
          (most, along, i) => (i % 3 === axis ? Math.max(most, along) : most),
          0,
        ),
      ),
    ),
  );
  const size = Math.hypot(...extent);

  /** The screen's right, down and towards the viewer, in the model. @returns {Triple[]} */
  function axes() {
    const sin = Math.sin(camera.turn);
    const cos = Math.cos(camera.turn);
    const rise = Math.sin(camera.tilt);
    const level = Math.cos(camera.tilt);
    return [
      [cos, sin, 0],
      [sin * rise, -cos * rise, -level],
      [sin * level, -cos * level, rise],
    ];
  }

  /** @param {Raster} raster */
  const pixelsAMillimetre = (raster) =>
    (0.98 * camera.zoom * Math.min(raster.width, raster.height)) / size;

  /** @param {number[]} positions @param {Raster} raster */
  function project(positions, raster) {
    const ways = axes();
    const scale = pixelsAMillimetre(raster);
    const side = Math.min(raster.width, raster.height);
    const middle = [
      raster.width / 2 + camera.right * side,
      raster.height / 2 + camera.down * side,
      0,
    ];
    const points = new Float32Array(positions.length);
    for (let i = 0; i < positions.length; i += 3) {
      const point = triple((axis) => positions[i + axis] - extent[axis] / 2);
      ways.forEach((way, axis) => (points[i + axis] = middle[axis] + dot(point, way) * scale));
    }
    return points;
  }

  /** @param {Solid} solid @param {number} width @param {number} height */
  function fill(solid, width, height) {
    const raster = new Raster(width, height);
    const points = project(solid.positions, raster);
    const ways = axes();
    const lamp = triple((axis) =>
      dot(
        LAMP,
        triple((way) => ways[way][axis]),
      ),
    );
    const isFront = solid.normals.map((normals, triangle) =>
      raster.triangle(
        points,
        nthTriple(solid.triangles, triangle),
        triple((i) => 0.68 + 0.34 * dot(normals[i], lamp)),
      ),
    );
    return { raster, points, isFront };
  }

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {number} fineness pixels of the raster to one of the page
   */
  function draw(canvas, fineness) {
    const solid = solids[Number(canvas.dataset.model)];
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((length) =>
      Math.max(1, Math.round(length * fineness)),
    );
    const { raster, points, isFront } = fill(solid, width, height);
    const rival =
      canvas.classList.contains("compared") && solid.rival !== null
        ? fill(solids[solid.rival], width, height).raster
        : null;
    const reach = SAME * size * pixelsAMillimetre(raster);
    /** @param {number} pixel */
    const differs = (pixel) =>
      rival !== null &&
      Math.abs(raster.depth[pixel] - rival.depth[pixel]) * raster.facing[pixel] > reach;
    raster.shade((pixel) => (differs(pixel) ? COLOURS.differs : COLOURS.plain));
    const edges = solid.sides.filter((side) => side.isEdge);
    const outline = solid.sides.filter(({ triangles: [a, b] }) => isFront[a] !== isFront[b]);
    if (showHidden.checked) {
      edges.forEach((side) =>
        raster.line(points, ...side.ends, {
          seen: COLOURS.hidden,
          hidden: COLOURS.hidden,
          width: 1,
        }),
      );
    }
    [...edges, ...outline].forEach((side) =>
      raster.line(points, ...side.ends, { seen: COLOURS.edge, width: fineness }),
    );
    const own = project(rival ? solid.ownEdges : [], raster);
    for (let end = 0; end < own.length / 3; end += 2) {
      raster.line(own, end, end + 1, {
        seen: COLOURS.ownEdge,
        hidden: COLOURS.ownHidden,
        width: fineness + 1,
      });
    }
    Object.assign(canvas, { width, height }).getContext("2d")?.putImageData(raster.image, 0, 0);
  }

  const drawFinely = () => canvases.forEach((canvas) => draw(canvas, 2));
  let frame = 0;
  let rest = 0;
  /** Coarsely at once, and finely when the camera has come to rest. */
  function redraw() {
    cancelAnimationFrame(frame);
    clearTimeout(rest);
    frame = requestAnimationFrame(() => {
      canvases.forEach((canvas) => draw(canvas, 1));
      rest = setTimeout(drawFinely, 150);
    });
  }

  /** @param {number} right @param {number} down in pixels of the page */
  function turn(right, down) {
    camera.turn -= right / 120;
    camera.tilt = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, camera.tilt + down / 120));
    redraw();
  }

  /** @param {number} factor */
  function zoom(factor) {
    const change = Math.max(0.3, Math.min(40, camera.zoom * factor)) / camera.zoom;
    Object.assign(camera, {
      zoom: camera.zoom * change,
      right: camera.right * change,
      down: camera.down * change,
    });
    redraw();
  }

  /** @type {Record<string, (() => void) | undefined>} */
  const KEYS = {
    ArrowLeft: () => turn(-20, 0),
    ArrowRight: () => turn(20, 0),
    ArrowUp: () => turn(0, -20),
    ArrowDown: () => turn(0, 20),
    "+": () => zoom(1.25),
    "-": () => zoom(0.8),
  };

  for (const canvas of canvases) {
    onDrag(canvas, (right, down, withShift) => {
      if (!withShift) return turn(right, down);
      const side = Math.min(canvas.clientWidth, canvas.clientHeight);
      Object.assign(camera, {
        right: camera.right + right / side,
        down: camera.down + down / side,
      });
      redraw();
    });
    canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      zoom(Math.exp(-event.deltaY / 500));
    });
    canvas.addEventListener("keydown", (event) => {
      const action = event.ctrlKey || event.metaKey ? undefined : KEYS[event.key];
      if (action) event.preventDefault();
      action?.();
    });
  }
  showHidden.addEventListener("change", redraw);
  document.getElementById("whole-solid")?.addEventListener("click", () => {
    Object.assign(camera, HOME);
    redraw();
  });
  addEventListener("resize", drawFinely, { signal });
  drawFinely();
  return redraw;
}
