// @ts-check
"use strict";

/**
 * Calls `moved` with each step of a drag that began on `element`, in pixels of the page.
 * @param {HTMLElement | SVGElement} element
 * @param {(right: number, down: number, withShift: boolean) => void} moved
 */
function onDrag(element, moved) {
  /** @type {number[] | null} */
  let last = null;
  element.onpointerdown = (event) => {
    last = [event.clientX, event.clientY];
    if (event.isTrusted) element.setPointerCapture(event.pointerId);
  };
  element.onpointermove = (event) => {
    if (last && event.buttons !== 0)
      moved(event.clientX - last[0], event.clientY - last[1], event.shiftKey);
    last = last && event.buttons !== 0 ? [event.clientX, event.clientY] : null;
  };
}
