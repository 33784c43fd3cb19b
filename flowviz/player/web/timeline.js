// The potential's plot, which is also the slider.

/** @import { Header, Words } from "./types.js" */
import { html, icon, svg, updateChildren } from "./dom.js";

export class Timeline {
  cursor = html("div", { class: "fv-cursor" });
  past = html("div", { class: "fv-past" });
  track = html("div", { class: "fv-track" });
  slider = html(
    "div",
    { class: "fv-slider", role: "slider", tabindex: 0, "aria-label": "Step", "aria-valuemin": 0 },
    this.track,
  );
  caption = html("div", { class: "fv-potentials" });
  element = html("div", { class: "fv-timeline" }, this.slider);
  progress = html("div", { class: "fv-progress" });
  last = 0;

  /** @param {(step: number) => void} go */
  constructor(go) {
    /** @param {PointerEvent} event */
    const scrub = (event) => {
      const { left, width } = this.track.getBoundingClientRect();
      go(Math.round(((event.clientX - left) / width) * this.last));
    };
    this.slider.addEventListener("pointerdown", (event) => {
      this.slider.setPointerCapture(event.pointerId);
      scrub(event);
    });
    this.slider.addEventListener("pointermove", (event) => {
      if (this.slider.hasPointerCapture(event.pointerId)) scrub(event);
    });
  }

  /** @param {Header} header */
  load({ last, plot }) {
    this.last = last;
    const share = (/** @type {number} */ step) => (100 * step) / (last || 1);
    const drawn = () => {
      const curves = plot.curves.map((values, i) => {
        const corners = values.map((value, k) => `H${share(plot.steps[k])}V${1 - value}`);
        return svg("path", { class: `fv-curve-${i}`, d: `M0 ${1 - values[0]}${corners.join("")}` });
      });
      const glyphs = plot.glyphs.flatMap((name, index) => {
        if (!name) return [];
        const glyph = icon(name);
        glyph.style.left = `${share(index + 1)}%`;
        return glyph;
      });
      const box = { viewBox: "0 0 100 1", preserveAspectRatio: "none", "aria-hidden": "true" };
      return [svg("svg", { class: "fv-curves", ...box }, ...curves.reverse()), ...glyphs];
    };
    const bands = plot.shaded.map(([name, first, end]) => {
      const band = html("div", { class: "fv-shaded", title: name }, html("span", {}, name));
      band.style.left = `${share(first)}%`;
      band.style.width = `${share(end - first)}%`;
      return band;
    });
    this.past.replaceChildren(...drawn());
    this.track.style.setProperty("--fv-steps", String(last || 1));
    const future = html("div", { class: "fv-future" }, ...drawn());
    this.track.replaceChildren(...bands, future, this.past, this.cursor);
    this.slider.setAttribute("aria-valuemax", String(last));
  }

  /** @param {number} step */
  place(step) {
    const share = (100 * step) / (this.last || 1);
    this.progress.style.scale = `${share / 100} 1`;
    this.cursor.style.left = `${share}%`;
    this.past.style.clipPath = `inset(-1em calc(${100 - share}% - 2px) -1em -1em)`;
    this.slider.setAttribute("aria-valuenow", String(step));
  }

  /** @param {Words} words */
  show(words) {
    const values = words.potentials.map(([name, value], i) =>
      html("span", { class: `fv-key-${i}` }, `${name}: `, html("b", {}, value)),
    );
    const proofCase = html("div", { class: "fv-case" }, words.case);
    updateChildren(this.caption, html("div", {}, ...values), proofCase);
  }
}
