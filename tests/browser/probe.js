// @ts-check
// Appended to a report: uses the page as a reader would, and leaves what it saw in place of the body,
// as the bytes of JSON, which no dump of the page escapes.
"use strict";

(async () => {
  // Frames may never come in a browser that has no screen.
  window.requestAnimationFrame = (draw) => setTimeout(draw);
  const settled = () => new Promise((done) => setTimeout(done, 1000));

  /** The shares of the canvas that are covered, dark and orange, and a checksum. @param {HTMLCanvasElement} canvas */
  const look = (canvas) => {
    const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
    copy?.drawImage(canvas, 0, 0);
    const data = copy?.getImageData(0, 0, canvas.width, canvas.height).data ?? [];
    const seen = { covered: 0, dark: 0, orange: 0, sum: 0 };
    for (let i = 0; i < data.length; i += 4) {
      if (data[i + 3] === 0) continue;
      seen.covered += 4 / data.length;
      if (data[i] < 50) seen.dark += 4 / data.length;
      if (data[i] > data[i + 2] + 50) seen.orange += 4 / data.length;
      seen.sum = (seen.sum * 31 + i + data[i]) % 1e9;
    }
    return seen;
  };

  /** @param {HTMLCanvasElement} canvas */
  const handle = async (canvas) => {
    /** @param {...Event} events */
    const after = async (...events) => {
      events.forEach((event) => canvas.dispatchEvent(event));
      await settled();
      return look(canvas);
    };
    const first = await after();
    const turned = await after(new PointerEvent("pointerdown"), new PointerEvent("pointermove", { clientX: 90, buttons: 1 }));
    const zoomed = await after(new WheelEvent("wheel", { deltaY: -200 }));
    document.getElementById("whole-solid")?.click();
    return { first, turned, zoomed, reset: await after() };
  };

  /** How far the last message's place is from the middle of the sheet once it is clicked. @param {SVGSVGElement} sheet */
  const follow = (sheet) => {
    const before = sheet.viewBox.baseVal.width;
    [...document.querySelectorAll("button")].filter((button) => button.dataset.place).pop()?.click();
    const [ring, frame] = [sheet.querySelector(".chosen circle")?.getBoundingClientRect(), sheet.getBoundingClientRect()];
    const offCentre = ring && Math.hypot(ring.left + ring.right - frame.left - frame.right, ring.top + ring.bottom - frame.top - frame.bottom) / 2;
    return { offCentre, zoom: before / sheet.viewBox.baseVal.width };
  };

  /** How far the box of the redrawn lines is from that of the views' own, in the sheet's units. */
  const misfit = () => {
    const [views, redrawn] = ["#views path.whole", "#redrawn path.whole"].map((selector) =>
      [.../** @type {NodeListOf<SVGPathElement>} */ (document.querySelectorAll(selector))].map((path) => path.getBBox()));
    const gaps = redrawn.flatMap((box, i) => [box.x - views[i].x, box.y - views[i].y, box.width - views[i].width, box.height - views[i].height]);
    return Math.max(...gaps.map(Math.abs));
  };

  const [solid, sheet] = [document.querySelector("canvas"), document.querySelector("svg")];
  const findings = {
    solid: solid && (await handle(solid)),
    solutions: [...document.querySelectorAll("canvas")].slice(1).map(look),
    misfit: misfit(),
    place: sheet && follow(sheet),
    views: [...document.querySelectorAll("#views text")].map((label) => label.textContent),
    title: document.querySelector("h1")?.textContent,
    text: document.querySelector("main")?.textContent,
    injected: document.querySelectorAll("#injected").length,
    loaded: performance.getEntriesByType("resource").length,
  };
  document.body.textContent = "FINDINGS " + new TextEncoder().encode(JSON.stringify(findings)).join(" ") + " END";
})();
