// Paints a scene as SVG, and patches it from step to step. It knows shapes and roles only.

/** @import { Group, Point, Rect, Section, Shape } from "./types.js" */
import { svg } from "./dom.js";

const BASELINE = 0.36; // as in matplotlib_painter.py
const MOTION = { duration: 420, easing: "ease-in-out" };

/** @param {Point[]} points @param {string} form */
function outline(points, form) {
  const [first, ...rest] = points;
  return `M${first}${form === "curve" ? "C" : "L"}${rest.join(" ")}${form === "closed" ? "Z" : ""}`;
}

/**
 * @param {Shape} shape
 * @param {(point: Point) => Point} moved
 */
export function drawShape(shape, moved = (point) => point) {
  const role = `fv-r-${shape[0]}`;
  if (shape.length === 5) {
    const [, points, form, width] = shape;
    const path = svg("path", { class: role, d: outline(points.map(moved), form) });
    if (width) path.style.strokeWidth = String(width);
    return path;
  }
  if (shape.length === 4) {
    const [, [left, top, width, height], rx] = shape;
    const [x, y] = moved([left + width / 2, top + height / 2]);
    return svg("rect", { class: role, x: x - width / 2, y: y - height / 2, width, height, rx });
  }
  const [, at, text, size, anchor] = shape;
  const [x, y] = moved(at);
  const place = { x, y: y + BASELINE * size, "font-size": size, "text-anchor": anchor };
  return svg("text", { class: role, ...place }, text);
}

export class Painter {
  layers = [0, 1, 2, 3, 4].map((layer) => svg("g", { class: `fv-layer-${layer}` }));
  /** @type {Map<string, {group: Group, element: SVGGElement}>} */
  drawn = new Map();
  /** The order in which keys were first seen, which is their order within a layer. @type {Map<string, number>} */
  ranks = new Map();
  /** How far each dragged node is from where the scene has it. @type {Map<string, Point>} */
  offsets = new Map();
  /** @type {Rect} */
  box = [0, 0, 1, 1];
  /** A node's centre, or an arc's two nodes. @type {Record<string, any>} */
  anchors = {};

  /** @param {string} label What the picture is, for a screen reader. */
  constructor(label) {
    this.element = svg(
      "svg",
      { class: "fv-picture", role: "img", "aria-label": label },
      ...this.layers,
    );
  }

  /**
   * @param {Section} scene
   * @param {boolean} animate Whether the groups that appear should travel and rise.
   */
  paint(scene, animate = false) {
    this.anchors = scene["#anchors"];
    if (String(scene["#box"]) !== String(this.box)) {
      this.box = scene["#box"];
      this.element.setAttribute("viewBox", this.box.join(" "));
    }
    for (const [key, { element }] of this.drawn) {
      if (key in scene) continue;
      element.remove();
      this.drawn.delete(key);
    }
    const lively = animate && !matchMedia("(prefers-reduced-motion: reduce)").matches;
    for (const key in scene) {
      if (key[0] !== "#" && this.drawn.get(key)?.group !== scene[key])
        this.draw(key, scene[key], lively);
    }
  }

  /** @param {string} key @param {Group} group @param {boolean} lively */
  draw(key, group, lively) {
    const [layer, shapes, subject, travel, rise] = group;
    const element = this.drawn.get(key)?.element ?? svg("g");
    this.drawn.set(key, { group, element });
    if (element.parentNode !== this.layers[layer]) this.insert(key, element, this.layers[layer]);
    const moved = this.follower(subject);
    element.replaceChildren(...shapes.map((shape) => drawShape(shape, moved)));
    element.dataset.key = key;
    if (subject) element.dataset.subject = subject;
    const [first] = shapes;
    if (subject && first?.length === 5 && first[2] === "curve") {
      element.append(svg("path", { class: "fv-target", d: outline(first[1].map(moved), "curve") }));
    }
    if (lively && rise) element.animate({ transform: [`translateY(${rise}px)`, "none"] }, MOTION);
    if (lively && travel.length) {
      const drop = svg("circle", { class: "fv-drop", r: 8 });
      drop.style.offsetPath = `path("${outline(travel.map(moved), "curve")}")`;
      element.prepend(drop);
      drop.animate({ offsetDistance: ["0%", "100%"] }, MOTION).onfinish = () => drop.remove();
    }
  }

  /** @param {string} key @param {SVGGElement} element @param {SVGGElement} layer */
  insert(key, element, layer) {
    const rank = this.ranks.get(key) ?? this.ranks.size;
    this.ranks.set(key, rank);
    let before = /** @type {SVGGElement | null} */ (layer.lastElementChild);
    while (before && (this.ranks.get(before.dataset.key ?? "") ?? 0) > rank) {
      before = /** @type {SVGGElement | null} */ (before.previousElementSibling);
    }
    layer.insertBefore(element, before ? before.nextSibling : layer.firstChild);
  }

  /** The nodes that a subject hangs on. @param {string} subject @returns {string[]} */
  pins(subject) {
    const anchor = this.anchors[subject];
    return !anchor ? [] : typeof anchor[0] === "string" ? anchor : [subject, subject];
  }

  /**
   * How a subject's points follow dragged nodes: each by its share of the way along its arc.
   * @param {string} subject
   * @returns {(point: Point) => Point}
   */
  follower(subject) {
    const pins = this.pins(subject);
    if (!pins.some((pin) => this.offsets.has(pin))) return (point) => point;
    const [[ax, ay], [bx, by]] = pins.map((pin) => this.anchors[pin]);
    const [from, to] = pins.map((pin) => this.offsets.get(pin) ?? [0, 0]);
    const length = Math.hypot(bx - ax, by - ay) || 1;
    const rim = Math.min(24, length / 4);
    return ([x, y]) => {
      const along = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / length;
      const t = Math.max(0, Math.min(1, (along - rim) / (length - 2 * rim)));
      return [x + from[0] + t * (to[0] - from[0]), y + from[1] + t * (to[1] - from[1])];
    };
  }

  /** Where a node is now, if it can be dragged. @param {string} node @returns {Point | null} */
  centre(node) {
    return this.pins(node)[0] === node ? this.follower(node)(this.anchors[node]) : null;
  }

  /** Put a node somewhere else, with its marks and its arcs. @param {string} node @param {Point} to */
  move(node, [x, y]) {
    this.offsets.set(node, [x - this.anchors[node][0], y - this.anchors[node][1]]);
    for (const [key, { group }] of this.drawn) {
      if (this.pins(group[2]).includes(node)) this.draw(key, group, false);
    }
  }

  /** Set a class on the groups of some subjects only. @param {string} name @param {(subject: string) => boolean} has */
  mark(name, has) {
    for (const { group, element } of this.drawn.values())
      element.classList.toggle(name, has(group[2]));
  }

  /** A pointer's place in the scene. @param {{clientX: number, clientY: number}} event @returns {Point} */
  locate({ clientX, clientY }) {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(
      this.element.getScreenCTM()?.inverse(),
    );
    return [x, y];
  }
}
