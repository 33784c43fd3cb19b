// Helpers that make elements. Text always goes in as text nodes, so no name can become markup.

/** @import { Player } from "./player.js" */
/** @typedef {Record<string, string | number>} Attributes */

/**
 * @template {Element} T
 * @param {T} element @param {Attributes} attributes @param {(Node | string)[]} children
 */
function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag @param {Attributes} attributes @param {(Node | string)[]} children
 */
export function html(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

/**
 * @template {keyof SVGElementTagNameMap} K
 * @param {K} tag @param {Attributes} attributes @param {(Node | string)[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * Replace an element's children, but keep those that are the same, which then need no new layout.
 * @param {Element} parent @param {(Node | string)[]} children
 */
export function updateChildren(parent, ...children) {
  const before = [...parent.childNodes];
  for (const [k, child] of children.entries()) {
    const [old, node] = [before[k], typeof child === "string" ? new Text(child) : child];
    if (!old) parent.append(node);
    else if (old.isEqualNode(node)) continue;
    else if (old instanceof Text && node instanceof Text) old.data = node.data;
    else if (old instanceof Element && old.cloneNode().isEqualNode(node.cloneNode()))
      updateChildren(old, ...node.childNodes);
    else old.replaceWith(node);
  }
  for (const old of before.slice(children.length)) old.remove();
}

/** The icons' outlines, on a grid of 16. Those that end in Z are filled. @type {Record<string, string>} */
const ICONS = {
  first: "M3 3V13M13 3L6 8L13 13Z",
  left: "M11 3L4 8L11 13Z",
  right: "M5 3L12 8L5 13Z",
  last: "M13 3V13M3 3L10 8L3 13Z",
  back: "M10 3L5 8L10 13",
  forward: "M6 3L11 8L6 13",
  pause: "M4 3H6V13H4ZM10 3H12V13H10Z",
  up: "M3 12L8 4L13 12Z",
  ups: "M3 8L8 3L13 8M3 13L8 8L13 13",
  flake: "M8 1V15M2 4.5L14 11.5M2 11.5L14 4.5",
  square: "M4 4H12V12H4Z",
  cross: "M4 4L12 12M12 4L4 12",
  tick: "M3 9L6.5 12.5L13 4",
  bar: "M8 1V15",
  plus: "M3 8H13M8 3V13",
  minus: "M3 8H13",
  frame: "M2 6V2H6M10 2H14V6M14 10V14H10M6 14H2V10",
};

/** @param {string} name */
export function icon(name) {
  const d = ICONS[name];
  const outline = svg("path", { d, fill: d.endsWith("Z") ? "currentColor" : "none" });
  return svg("svg", { class: "fv-icon", viewBox: "0 0 16 16", "aria-hidden": "true" }, outline);
}

/**
 * Return a button that shows its content, or else its name.
 * @param {string} name
 * @param {string} keys The keys that do the same, for its tooltip.
 * @param {() => void} action
 * @param {(Node | string)[]} content
 */
export function button(name, keys, action, ...content) {
  const title = keys ? `${name} (${keys})` : name;
  const attributes = { type: "button", "aria-label": name, title };
  const element = html("button", attributes, ...(content.length ? content : [name]));
  element.addEventListener("click", action);
  return element;
}

/** Make a button read Play or Pause. @param {HTMLElement} playButton @param {boolean} playing */
export function showPlaying(playButton, playing) {
  const name = playing ? "Pause" : "Play";
  playButton.className = "fv-play";
  playButton.replaceChildren(icon(playing ? "pause" : "right"), name);
  playButton.setAttribute("aria-label", name);
}

/**
 * Fill a menu, keeping its choice if that is still there.
 * @param {HTMLSelectElement} menu
 * @param {string[][]} choices Each is a value and its text.
 */
export function offer(menu, choices) {
  const chosen = menu.value;
  menu.replaceChildren(...choices.map(([value, text]) => html("option", { value }, text)));
  if (choices.some(([value]) => value === chosen)) menu.value = chosen;
}

/** Return the players in an element, itself included. @param {Element} element @returns {Player[]} */
export function playersIn(element) {
  const roots = [element, ...element.querySelectorAll(".flowviz")];
  return roots.flatMap((root) => /** @type {{player?: Player}} */ (root).player ?? []);
}
