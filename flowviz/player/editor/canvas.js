// The editor's canvas. It paints Python's scene and turns presses and drags into requests.

/** @import { Point, Rect, Section } from "../web/types.js" */
import { button, html, icon, svg } from "../web/dom.js";
import { Painter } from "../web/painter.js";
import { subjectOf } from "../web/viewport.js";

const RIM = 30; // how near to a node's centre an arc may end

/**
 * @typedef {object} CanvasHost
 * @property {(request: string, details?: object) => void} ask
 * @property {(subject: string) => void} select
 */

export class Canvas {
  painter = new Painter("The network being drawn; the Text button has it as a list");
  band = svg("path", { class: "fv-band" });
  /** The part of the scene in view. Only the user or a new network changes it. @type {Rect} */
  view = [0, 0, 1, 1];
  drawing = true;
  /** The node being dragged, and its place. A new scene must not move it back. @type {[string, Point] | null} */
  held = null;
  /** Where and when the latest node was asked for. @type {[Point, number]} */
  added = [[0, 0], -Infinity];

  /** @param {CanvasHost} host */
  constructor(host) {
    this.host = host;
    const picture = this.painter.element;
    this.painter.layers[3].before(this.band); // The new arc lies under the nodes.
    picture.addEventListener("pointerdown", (event) => this.press(event));
    const zooms = html(
      "div",
      { class: "fv-magnify" },
      button("Zoom in", "", () => this.zoom(1 / 1.3), icon("plus")),
      button("Zoom out", "", () => this.zoom(1.3), icon("minus")),
      button("Fit", "", () => this.setView(this.painter.box), icon("frame")),
    );
    this.element = html("div", { class: "fv-canvas" }, picture, zooms);
  }

  /** @param {Section} scene */
  paint(scene) {
    this.painter.offsets.clear();
    this.painter.paint(scene);
    if (this.held && this.held[0] in this.painter.anchors) this.painter.move(...this.held);
    this.setView(this.view);
  }

  /** @param {Rect} view */
  setView(view) {
    this.view = view;
    this.painter.element.setAttribute("viewBox", view.join(" "));
  }

  /** @param {number} factor */
  zoom(factor) {
    const [x, y, width, height] = this.view;
    const by = Math.max(300, Math.min(width * factor, 4 * this.painter.box[2])) / width;
    this.setView([
      x + (width * (1 - by)) / 2,
      y + (height * (1 - by)) / 2,
      width * by,
      height * by,
    ]);
  }

  /** @param {Point} point */
  nodeAt([x, y]) {
    const near = Object.keys(this.painter.anchors).find((subject) => {
      const centre = this.painter.centre(subject);
      return centre && Math.hypot(centre[0] - x, centre[1] - y) < RIM;
    });
    return near ?? "";
  }

  /** Follow a press, which is a click, a new arc, the move of a node, or a pan. @param {PointerEvent} down */
  press(down) {
    if (down.button) return;
    const { painter, host } = this;
    const start = painter.locate(down);
    const subject = subjectOf(down) || this.nodeAt(start);
    const centre = painter.centre(subject);
    const joining = this.drawing && !down.shiftKey;
    const done = new AbortController();
    let dragged = false;
    let left = false; // An arc that leaves its node and comes back is a loop.
    let head = "";

    /** @param {PointerEvent} event */
    const follow = (event) => {
      dragged ||= Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) > 4;
      if (!dragged) return;
      const [x, y] = painter.locate(event);
      if (!centre) {
        const [left, top, width, height] = this.view;
        this.setView([left + start[0] - x, top + start[1] - y, width, height]);
      } else if (joining) {
        const under = document.elementFromPoint(event.clientX, event.clientY);
        const named = under?.closest("[data-subject^=n]")?.getAttribute("data-subject");
        head = this.nodeAt([x, y]) || (under && painter.element.contains(under) && named) || "";
        left ||= head !== subject;
        this.band.setAttribute("d", `M${centre}L${painter.centre(head) ?? [x, y]}`);
        painter.mark("fv-aimed", left ? [head] : []);
      } else if (this.holds(event)) {
        this.held = [subject, [centre[0] + x - start[0], centre[1] + y - start[1]]];
        painter.move(...this.held);
      }
    };
    const stop = () => {
      done.abort();
      this.held = null;
      this.band.removeAttribute("d");
      painter.mark("fv-aimed", []);
    };
    /** @param {PointerEvent} event */
    const release = (event) => {
      const { held } = this;
      stop();
      if (held) host.ask("move", { subject, to: held[1] });
      else if (left && this.holds(event))
        host.ask("arc", { subject, head, to: painter.locate(event) });
      else if (!dragged && !subject && joining) this.addNode(start, event.timeStamp);
      else if (!dragged || centre) host.select(subject);
    };
    const cancel = () => {
      if (this.held && centre) painter.move(subject, centre);
      stop();
    };
    window.addEventListener("pointermove", follow, done);
    window.addEventListener("pointerup", release, done);
    window.addEventListener("pointercancel", cancel, done);
  }

  /** Ask for a new node, but only once for a double click. @param {Point} to @param {number} time */
  addNode(to, time) {
    const [[x, y], then] = this.added;
    this.added = [to, time];
    if (time - then > 500 || Math.hypot(to[0] - x, to[1] - y) > RIM) this.host.ask("node", { to });
  }

  /** Return whether the pointer is over the canvas. @param {PointerEvent} event */
  holds({ clientX, clientY }) {
    const { left, right, top, bottom } = this.element.getBoundingClientRect();
    return left < clientX && clientX < right && top < clientY && clientY < bottom;
  }
}
