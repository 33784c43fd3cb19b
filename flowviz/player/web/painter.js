// Paints a scene as SVG, and patches it from step to step. It knows shapes and roles only.

/** @import { Group, Point, Rect, Section, Shape } from "./types.js" */
/** @import { Attributes } from "./dom.js" */
import { svg, updateChildren } from "./dom.js";

const BASELINE = 0.36; // matplotlib_painter.py has the same value.
const REDUCED_MOTION = matchMedia("(prefers-reduced-motion: reduce)");
const MOTION = { duration: 420, easing: "ease-in-out" };

/** @param {Point[]} points @param {string} form */
function outline(points, form) {
  const [first, ...rest] = points;
  return `M${first}${form === "curve" ? "C" : "L"}${rest.join(" ")}${form === "closed" ? "Z" : ""}`;
}

/** @typedef {[tag: "path" | "rect" | "text", attributes: Attributes, text?: string]} Markup */

/** @param {Shape} shape @param {(point: Point) => Point} moved @returns {Markup} */
function markupOf(shape, moved) {
  const role = `fv-r-${shape[0]}`;
  if (shape.length === 5) {
    const [, points, form, width] = shape;
    const style = width ? `stroke-width:${width}` : "";
    return ["path", { class: role, d: outline(points.map(moved), form), style }];
  }
  if (shape.length === 4) {
    const [, [left, top, width, height], rx] = shape;
    const [x, y] = moved([left + width / 2, top + height / 2]);
    return ["rect", { class: role, x: x - width / 2, y: y - height / 2, width, height, rx }];
  }
  const [, at, text, size, anchor] = shape;
  const [x, y] = moved(at);
  const place = { x, y: y + BASELINE * size, "font-size": size, "text-anchor": anchor };
  return ["text", { class: role, ...place }, text];
}

/**
 * Give an element these children, changing only what differs, since new ones are slow to lay out.
 * Unlike `updateChildren`, this needs no new elements to compare with, which makes a step faster.
 * @param {Element} parent @param {Markup[]} children
 */
function patchChildren(parent, children) {
  const old = [...parent.children];
  for (const [k, [tag, attributes, text = ""]] of children.entries()) {
    const child = old[k]?.localName === tag ? old[k] : svg(tag);
    for (const name in attributes) {
      const value = String(attributes[name]);
      if ((child.getAttribute(name) ?? "") !== value) child.setAttribute(name, value);
    }
    if (tag === "text") updateChildren(child, text);
    if (!old[k]) parent.append(child);
    else if (child !== old[k]) old[k].replaceWith(child);
  }
  for (const child of old.slice(children.length)) child.remove();
}

/** @param {Shape} shape */
export function drawShape(shape) {
  const [tag, attributes, text = ""] = markupOf(shape, (point) => point);
  return svg(tag, attributes, text);
}

/**
 * @typedef {object} PaintOptions
 * @property {boolean} [animate] Whether the groups that appear should travel and rise.
 * @property {boolean} [unmarked] Whether to leave out the marks of the latest step.
 * @property {(subject: string) => string} [look] Overrides the looks that the scene gives.
 */

export class Painter {
  layers = [0, 1, 2, 3, 4, 5, 6].map((layer) => svg("g", { class: `fv-layer-${layer}` }));
  /** @type {Map<string, {group: Group, shapes: Shape[], element: SVGGElement}>} */
  drawn = new Map();
  /** The order in which keys were first seen, which is their order within a layer. @type {Map<string, number>} */
  ranks = new Map();
  /** How far each dragged node is from where the scene has it. @type {Map<string, Point>} */
  offsets = new Map();
  /** @type {Rect} */
  box = [0, 0, 1, 1];
  /** For each subject, a node's centre or an arc's two nodes. @type {Record<string, any>} */
  anchors = {};

  /** The subjects that have each class. @type {Map<string, Set<string>>} */
  marks = new Map();
  /** @type {Section | null} */
  scene = null;
  unmarked = false;

  /** @param {string} label What the picture is, for a screen reader. */
  constructor(label) {
    this.element = svg("svg", { class: "fv-picture", role: "img", "aria-label": label });
    this.element.append(...this.layers);
  }

  /** @param {Section} scene @param {PaintOptions} options */
  paint(scene, { animate = false, unmarked = false, look } = {}) {
    this.anchors = scene["#anchors"];
    if (String(scene["#box"]) !== String(this.box)) {
      this.box = scene["#box"];
      this.element.setAttribute("viewBox", this.box.join(" "));
    }
    const changed = scene === this.scene && unmarked === this.unmarked && scene["#changed"];
    const keys = changed || new Set([...this.drawn.keys(), ...Object.keys(scene)]);
    const animated = animate && !REDUCED_MOTION.matches;
    this.scene = scene;
    this.unmarked = unmarked;
    for (const key of keys) {
      if (key[0] === "#") continue;
      const group = scene[key];
      const before = this.drawn.get(key);
      if (!group) {
        before?.element.remove();
        this.drawn.delete(key);
        continue;
      }
      const same = before?.group[0] === group[0] && before?.shapes === this.shapesOf(group);
      const { dataset } = before && same ? before.element : this.draw(key, group, animated);
      const name = look ? look(group[2]) : (group[5] ?? "");
      if (name !== (dataset.look ?? "")) dataset.look = name;
    }
    scene["#changed"]?.clear();
  }

  /** @param {Group} group */
  shapesOf(group) {
    return (this.unmarked && group[6]) || group[1];
  }

  /** @param {string} key @param {Group} group @param {boolean} animated */
  draw(key, group, animated) {
    const [layer, , subject, travel = [], rise] = group;
    const shapes = this.shapesOf(group);
    const element = this.drawn.get(key)?.element ?? svg("g", { "data-key": key });
    this.drawn.set(key, { group, shapes, element });
    if (element.parentNode !== this.layers[layer]) this.insert(key, element, this.layers[layer]);
    const moved = this.follower(subject);
    const children = shapes.map((shape) => markupOf(shape, moved));
    const [first] = shapes;
    if (subject && first?.length === 5 && first[2] === "curve")
      children.push(["path", { class: "fv-target", d: children[0][1].d, style: "" }]);
    if (element.firstElementChild?.localName === "circle") element.firstElementChild.remove(); // It is a drop.
    patchChildren(element, children);
    if (subject && subject !== element.dataset.subject) element.dataset.subject = subject;
    for (const [name, subjects] of this.marks)
      element.classList.toggle(name, subjects.has(subject));
    if (animated && rise) element.animate({ transform: [`translateY(${rise}px)`, "none"] }, MOTION);
    if (animated && travel.length) {
      const drop = svg("circle", { class: "fv-drop", r: 8 });
      drop.style.offsetPath = `path("${outline(travel.map(moved), "curve")}")`;
      element.prepend(drop);
      drop.animate({ offsetDistance: ["0%", "100%"] }, MOTION).onfinish = () => drop.remove();
    }
    return element;
  }

  /** @param {string} key @param {SVGGElement} element @param {SVGGElement} layer */
  insert(key, element, layer) {
    const fresh = !this.ranks.has(key);
    const rank = this.ranks.get(key) ?? this.ranks.size;
    this.ranks.set(key, rank);
    if (fresh) return layer.append(element);
    // The children are in order of rank, so a binary search finds the place.
    const { children } = layer;
    let [low, high] = [0, children.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      const other = this.ranks.get(children[middle].getAttribute("data-key") ?? "") ?? 0;
      [low, high] = other > rank ? [low, middle] : [middle + 1, high];
    }
    layer.insertBefore(element, children[low] ?? null);
  }

  /** Return an arc's two nodes, or a node twice. @param {string} subject @returns {string[]} */
  ends(subject) {
    const anchor = this.anchors[subject];
    return !anchor ? [] : typeof anchor[0] === "string" ? anchor : [subject, subject];
  }

  /**
   * Return a function that moves a subject's points with dragged nodes, each point by its share of
   * the way along the arc.
   * @param {string} subject
   * @returns {(point: Point) => Point}
   */
  follower(subject) {
    const ends = this.ends(subject);
    if (!ends.some((end) => this.offsets.has(end))) return (point) => point;
    const [[ax, ay], [bx, by]] = ends.map((end) => this.anchors[end]);
    const [from, to] = ends.map((end) => this.offsets.get(end) ?? [0, 0]);
    const length = Math.hypot(bx - ax, by - ay) || 1;
    const rim = Math.min(24, length / 4);
    return ([x, y]) => {
      const along = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / length;
      const t = Math.max(0, Math.min(1, (along - rim) / (length - 2 * rim)));
      return [x + from[0] + t * (to[0] - from[0]), y + from[1] + t * (to[1] - from[1])];
    };
  }

  /** Return a node's centre, or null if it cannot be dragged. @param {string} node @returns {Point | null} */
  centre(node) {
    return this.ends(node)[0] === node ? this.follower(node)(this.anchors[node]) : null;
  }

  /** Put a node somewhere else, with its marks and its arcs. @param {string} node @param {Point} to */
  move(node, [x, y]) {
    this.offsets.set(node, [x - this.anchors[node][0], y - this.anchors[node][1]]);
    for (const [key, { group }] of this.drawn) {
      if (this.ends(group[2]).includes(node)) this.draw(key, group, false);
    }
  }

  /** Set a class on the groups of these subjects only. @param {string} name @param {Iterable<string>} given */
  mark(name, given) {
    const subjects = new Set([...given].filter(Boolean));
    if (String([...subjects]) === String([...(this.marks.get(name) ?? [])])) return;
    this.marks.set(name, subjects);
    for (const { group, element } of this.drawn.values())
      element.classList.toggle(name, subjects.has(group[2]));
  }

  /** Return a pointer's place in the scene. @param {{clientX: number, clientY: number}} event @returns {Point} */
  locate({ clientX, clientY }) {
    const toScene = this.element.getScreenCTM()?.inverse();
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(toScene);
    return [x, y];
  }
}
