// Plays the players that a cell's output holds, with no kernel.

/** @import { Changes, Saved } from "./output_registry.js" */
import { renderComparison } from "./comparison_view.js";
import { html } from "./dom.js";
import { renderPlayer } from "./player_view.js";

/** Return a stand-in for a widget's model. @param {Record<string, any>} values @param {Changes} changes */
const savedModel = (values, changes) => ({
  get: (/** @type {string} */ name) => values[name],
  /** @param {string} name @param {unknown} value */
  set: (name, value) => void ((changes[values._id] ??= {})[name] = value),
  save_changes() {},
  on() {},
});

/**
 * Add the style sheet, unless the page has it. It comes after the theme of reveal.js, which styles
 * every list. In Jupyter it comes first, so that a live widget's newer style sheet wins.
 * @param {string} text
 */
function addStyle(text) {
  const present = [...document.querySelectorAll("style[data-flowviz]")];
  if (present.some((style) => style.textContent === text)) return;
  const style = html("style", { "data-flowviz": "" }, text);
  document.head[document.querySelector(".reveal") ? "append" : "prepend"](style);
}

/**
 * On a slide of reveal.js, fit the output into the room that the rest of the slide leaves.
 * @param {HTMLElement} output
 */
function fitSlide(output) {
  const slide = output.closest(".reveal .slides section");
  const slides = /** @type {HTMLElement} */ (output.closest(".slides"));
  if (!(slide instanceof HTMLElement)) return;
  const content = /** @type {HTMLElement} */ (output.firstElementChild);
  output.closest(".jp-OutputArea-child")?.querySelector(".jp-OutputPrompt")?.remove(); // It is empty.
  new ResizeObserver(() => {
    if (!content.offsetHeight || document.fullscreenElement) return;
    const around = slide.scrollHeight - output.offsetHeight;
    const room = Math.max(slides.offsetHeight - around, slides.offsetHeight / 2);
    output.style.setProperty("--fv-screen", `calc(${room}px + 11em)`);
    const scale = Math.min(1, room / content.offsetHeight);
    output.style.height = `${scale * content.offsetHeight}px`;
    Object.assign(content.style, { transform: `scale(${scale})`, transformOrigin: "top" });
  }).observe(content);
}

/**
 * @param {HTMLElement} output @param {Saved} saved @param {string} style @param {Changes} changes
 * @returns {Promise<() => void>} A function that closes the players.
 */
export async function playSaved(output, { players, comparison }, style, changes) {
  addStyle(style);
  const places = players.map(() => html("div"));
  const closers = await Promise.all(
    players.map((values, k) => renderPlayer({ model: savedModel(values, changes), el: places[k] })),
  );
  let content = places[0];
  if (comparison) {
    const el = html("div");
    const runs = html("div", { class: `fv-runs fv-runs-${places.length}` }, ...places);
    closers.push(renderComparison({ model: savedModel(comparison, changes), el }));
    content = html("div", { class: "fv-comparison fv-themed" }, el, runs);
  }
  output.replaceChildren(content);
  fitSlide(output);
  return () => closers.forEach((close) => close());
}

// `output.js` runs this file as a script element, and takes the function from that.
Object.assign(document.currentScript ?? {}, { playSaved });
