// @ts-check
// The sheet: moved and zoomed by hand, or taken to the place that a message names.
"use strict";

/**
 * Makes the page's sheet follow the mouse and the messages, until `signal` says that it is gone.
 * @param {AbortSignal} [signal]
 */
function showSheet(signal) {
  const sheet = document.querySelector("svg");
  if (!sheet) return;
  const { x, y, width, height } = sheet.viewBox.baseVal;
  const whole = { x, y, width, height };
  let box = whole;
  /** The size of a screen pixel in the sheet's units. */
  const pixel = () => Math.max(box.width / sheet.clientWidth, box.height / sheet.clientHeight);

  /** @param {typeof whole} wanted */
  const show = (wanted) => {
    box = wanted;
    sheet.setAttribute("viewBox", `${box.x} ${box.y} ${box.width} ${box.height}`);
    sheet.style.setProperty("--pixel", `${pixel()}px`);
  };

  /** @param {HTMLElement} message */
  const goTo = (message) => {
    const place = sheet.getElementById(message.dataset.place ?? "");
    const ring = place?.querySelector("circle");
    const stroke = place?.querySelector("path")?.getBBox();
    if (!ring || !stroke) return;
    document.querySelectorAll(".chosen").forEach((element) => element.classList.remove("chosen"));
    [message, place].forEach((element) => element?.classList.add("chosen"));
    const side = Math.max(
      2.4 * stroke.width,
      2.4 * stroke.height,
      Math.max(whole.width, whole.height) / 4,
    );
    show({
      x: ring.cx.baseVal.value - side / 2,
      y: ring.cy.baseVal.value - side / 2,
      width: side,
      height: side,
    });
    sheet.scrollIntoView({ block: "nearest" });
  };

  onDrag(sheet, (right, down) =>
    show({ ...box, x: box.x - right * pixel(), y: box.y - down * pixel() }),
  );
  sheet.addEventListener("wheel", (event) => {
    event.preventDefault();
    const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(
      sheet.getScreenCTM()?.inverse(),
    );
    const factor =
      Math.max(
        20,
        Math.min(4 * Math.max(whole.width, whole.height), box.width * Math.exp(event.deltaY / 500)),
      ) / box.width;
    show({
      x: at.x + (box.x - at.x) * factor,
      y: at.y + (box.y - at.y) * factor,
      width: box.width * factor,
      height: box.height * factor,
    });
  });
  document.getElementById("whole-sheet")?.addEventListener("click", () => show(whole));
  /** @param {Event} event */
  const follow = ({ target }) => {
    const message = target instanceof Element ? target.closest("button[data-place]") : null;
    if (message instanceof HTMLElement) goTo(message);
  };
  addEventListener("click", follow, { signal });
  addEventListener("resize", () => show(box), { signal });
  show(whole);
}
