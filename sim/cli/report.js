// The wipe slider and the pixel zoom of a suite's report.
"use strict";

const ZOOM = 16;

/**
 * Draws the pixels around (x, y), enlarged, and frames the middle one.
 * @param {HTMLCanvasElement} canvas
 * @param {HTMLImageElement} image
 * @param {number} x
 * @param {number} y
 * @returns {void}
 */
function drawZoom(canvas, image, x, y) {
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const pixels = canvas.width / ZOOM;
  const half = (pixels - 1) / 2;
  context.imageSmoothingEnabled = false;
  context.clearRect(0, 0, canvas.width, canvas.height);
  context.drawImage(image, x - half, y - half, pixels, pixels, 0, 0, canvas.width, canvas.height);
  context.strokeStyle = "#58b4f5";
  context.strokeRect(half * ZOOM - 0.5, half * ZOOM - 0.5, ZOOM + 1, ZOOM + 1);
}

/**
 * @param {HTMLElement} comparison
 * @returns {void}
 */
function bringToLife(comparison) {
  const width = Number(comparison.dataset.width);
  const height = Number(comparison.dataset.height);
  let focus = { x: 0, y: 0 };

  /** @type {(x: number, y: number) => void} */
  const focusOn = (x, y) => {
    focus = { x: Math.max(0, Math.min(x, width - 1)), y: Math.max(0, Math.min(y, height - 1)) };
    comparison.style.setProperty("--x", `${(100 * (focus.x + 0.5)) / width}%`);
    comparison.style.setProperty("--y", `${(100 * (focus.y + 0.5)) / height}%`);
    for (const output of comparison.querySelectorAll("output"))
      output.textContent = `x ${focus.x}, y ${focus.y}`;
    for (const canvas of comparison.querySelectorAll("canvas")) {
      const image = comparison.querySelector(`img.${canvas.dataset.kind}`);
      if (image instanceof HTMLImageElement && image.naturalWidth)
        drawZoom(canvas, image, focus.x, focus.y);
    }
  };

  comparison.classList.toggle("small", width < 600);
  for (const slider of comparison.querySelectorAll("input"))
    slider.addEventListener("input", () => comparison.style.setProperty("--wipe", `${slider.value}%`));
  for (const button of comparison.querySelectorAll("button"))
    button.addEventListener("click", () => focusOn(Number(button.dataset.x), Number(button.dataset.y)));
  for (const image of comparison.querySelectorAll("img")) {
    image.addEventListener("load", () => focusOn(focus.x, focus.y));
    image.addEventListener("mousemove", (event) =>
      focusOn(Math.floor((event.offsetX * width) / image.clientWidth),
              Math.floor((event.offsetY * height) / image.clientHeight)));
  }
  comparison.querySelector("button")?.click();
}

for (const comparison of document.querySelectorAll(".comparison"))
  bringToLife(/** @type {HTMLElement} */ (comparison));
