// The main picture, with pointing, picking, dragging, zooming and panning.

/** @import { Point, Rect, Section } from "./types.js" */
/** @import { PaintOptions } from "./painter.js" */
import { button, html, icon } from "./dom.js";
import { Painter } from "./painter.js";

const SWIPE = 40; // pixels
const NUDGE = 20;
/** @type {Record<string, Point>} */
const DIRECTIONS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** Limit a value to the range from −most to most. @param {number} value @param {number} most */
const within = (value, most) => Math.max(-most, Math.min(most, value));

/**
 * @typedef {object} ViewportHost
 * @property {(subject: string) => void} describe
 * @property {(subject: string, onLabel: boolean, touch: boolean) => void} pick
 * @property {(direction: number) => void} swipe
 * @property {() => void} scaled Called when the picture changes its size on the screen.
 * @property {(node: string, to: Point) => void} move
 */

export class Viewport {
  painter = new Painter("The network at this step; the table view has its numbers");
  hint = html("div", { class: "fv-hint", hidden: "" }, "Zoom in to read the numbers");
  zoom = 1;
  /** The offset from the middle of the scene to the middle of what is shown. @type {Point} */
  pan = [0, 0];
  pointed = "";

  /** @param {ViewportHost} host */
  constructor(host) {
    this.host = host;
    const zooms = html(
      "div",
      { class: "fv-zooms" },
      this.hint,
      button("Zoom in", "+", () => this.zoomBy(1.5), icon("plus")),
      button("Zoom out", "−", () => this.zoomBy(1 / 1.5), icon("minus")),
      button("Fit", "0", () => this.zoomBy(0), icon("frame")),
    );
    const picture = this.painter.element;
    this.element = html("div", { class: "fv-viewport" }, picture, zooms);
    picture.addEventListener("pointerdown", (event) => this.grab(event));
    picture.addEventListener("pointerover", (event) => {
      if (!event.buttons && event.pointerType !== "touch") this.point(subjectOf(event));
    });
    picture.addEventListener("pointerleave", (event) => {
      if (event.pointerType !== "touch") this.point("");
    });
    picture.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    this.scale = 1;
    /** @type {Point | null} */
    this.size = null;
    this.sizes = new ResizeObserver(([{ contentRect }]) => {
      this.size = contentRect.width ? [contentRect.width, contentRect.height] : null;
      this.applyZoom();
      this.host.scaled();
    });
    this.sizes.observe(this.element);
  }

  /** Return the pixels for each unit of a scene with this box. @param {Rect} box */
  scaleOf([, , width, height]) {
    return this.size ? this.zoom * Math.min(this.size[0] / width, this.size[1] / height) : 1;
  }

  /** @param {Section} scene @param {PaintOptions} options */
  paint(scene, options) {
    this.painter.paint(scene, options);
    this.applyZoom();
    if (this.pointed) this.host.describe(this.pointed);
  }

  /** Apply the zoom and the pan. */
  applyZoom() {
    const [x, y, width, height] = this.painter.box;
    const slack = (1 - 1 / this.zoom) / 2;
    this.pan = [within(this.pan[0], slack * width), within(this.pan[1], slack * height)];
    const [left, top] = [x + slack * width + this.pan[0], y + slack * height + this.pan[1]];
    const shown = [left, top, width / this.zoom, height / this.zoom].join(" ");
    const picture = this.painter.element;
    if (picture.getAttribute("viewBox") !== shown) picture.setAttribute("viewBox", shown);
    this.scale = this.scaleOf(this.painter.box);
    this.element.classList.toggle("fv-zoomed", this.zoom > 1);
  }

  /** @param {number} factor @param {Point} [about] A point of the scene that stays where it is. */
  zoomBy(factor, about) {
    const [x, y, width, height] = this.painter.box;
    const zoom = Math.max(1, Math.min(this.zoom * factor, (3 * this.zoom) / this.scale));
    if (about) {
      const share = 1 - this.zoom / zoom;
      this.pan[0] += share * (about[0] - x - width / 2 - this.pan[0]);
      this.pan[1] += share * (about[1] - y - height / 2 - this.pan[1]);
    }
    this.zoom = zoom;
    this.applyZoom();
    this.host.scaled();
  }

  /** Zoom with the wheel. Without Ctrl or full screen, it scrolls the page. @param {WheelEvent} event */
  wheel(event) {
    if (!(event.ctrlKey || event.metaKey || document.fullscreenElement)) return;
    event.preventDefault();
    this.zoomBy(Math.exp(-within(event.deltaY, 60) / 200), this.painter.locate(event));
  }

  /** Follow a press, which becomes a pick, a drag of a node, or a pan. @param {PointerEvent} down */
  grab(down) {
    if (down.button) return;
    const { painter } = this;
    const subject = subjectOf(down);
    const onLabel = Boolean(/** @type {Element} */ (down.target).closest('[data-key$=".pill"]'));
    const touch = down.pointerType === "touch";
    const centre = touch ? null : painter.centre(subject); // A finger only swipes or pans.
    const held = painter.locate(down);
    const done = new AbortController();
    let moved = false;
    /** @param {PointerEvent} event */
    const follow = (event) => {
      moved ||= Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) > 4;
      if (!moved) return;
      this.point("");
      const { left, right, top, bottom } = this.element.getBoundingClientRect();
      const clientX = Math.max(left + 20, Math.min(right - 20, event.clientX));
      const clientY = Math.max(top + 20, Math.min(bottom - 20, event.clientY));
      const [x, y] = painter.locate(centre ? { clientX, clientY } : event);
      if (centre) return painter.move(subject, [centre[0] + x - held[0], centre[1] + y - held[1]]);
      this.pan = [this.pan[0] + held[0] - x, this.pan[1] + held[1] - y];
      this.applyZoom();
    };
    /** @param {PointerEvent} up */
    const release = (up) => {
      done.abort();
      const now = centre && painter.centre(subject);
      const across = up.clientX - down.clientX;
      if (moved && now) this.host.move(subject, now);
      else if (touch && this.zoom === 1 && Math.abs(across) > SWIPE)
        this.host.swipe(-Math.sign(across));
      else if (touch && !moved) this.point(subject);
      if (!moved && subject) this.host.pick(subject, onLabel, touch);
    };
    window.addEventListener("pointermove", follow, done);
    window.addEventListener("pointerup", release, done);
    window.addEventListener("pointercancel", () => done.abort(), done);
  }

  /** @param {string} subject */
  point(subject) {
    this.pointed = subject;
    this.painter.mark("fv-pointed", [subject]);
    this.host.describe(subject);
  }

  /** Point at the next or previous node ("n") or arc ("a"). @param {string} kind @param {number} by */
  cycle(kind, by) {
    const all = new Set([...this.painter.drawn.values()].map(({ group }) => group[2]));
    const subjects = [...all].filter((subject) => subject[0] === kind);
    subjects.sort((a, b) => Number(a.slice(1)) - Number(b.slice(1)));
    const at = subjects.indexOf(this.pointed);
    this.point(subjects.at(at < 0 ? Math.min(by, 0) : (at + by) % subjects.length) ?? "");
  }

  /** Move the node pointed at, or else pan, in an arrow key's direction. @param {string} key */
  nudge(key) {
    const [dx, dy] = DIRECTIONS[key];
    const centre = this.painter.centre(this.pointed);
    if (centre) {
      /** @type {Point} */
      const to = [centre[0] + NUDGE * dx, centre[1] + NUDGE * dy];
      this.painter.move(this.pointed, to);
      this.host.move(this.pointed, to);
    } else {
      this.pan = [this.pan[0] + (80 * dx) / this.scale, this.pan[1] + (80 * dy) / this.scale];
      this.applyZoom();
    }
  }
}

/** @param {Event} event */
export function subjectOf(event) {
  const target = /** @type {Element} */ (event.target);
  return target.closest("[data-subject]")?.getAttribute("data-subject") ?? "";
}
