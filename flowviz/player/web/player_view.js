// Connects a player to the values of its Python widget, which are live or saved.

/** @import { Opening } from "./types.js" */
import { button, html } from "./dom.js";
import { watchKernel } from "./kernel.js";
import { unpack } from "./unpack.js";
import { Player } from "./player.js";
import { FrameCache } from "./frame_cache.js";

const REPORT_EVERY = 100; // milliseconds; Jupyter drops messages that come too fast
const BROWSER_BARS = 90; // pixels of a window's height that a page does not get

/**
 * @typedef {object} Model The part of anywidget's model that is used here.
 * @property {(name: string) => any} get
 * @property {(name: string, value: any) => void} set
 * @property {() => void} save_changes
 * @property {(event: string, listener: (...args: any[]) => void) => void} on
 * @property {(message: object) => void} [send] A saved player's model lacks this.
 * @property {unknown} [widget_manager]
 */

/** @param {{model: Model, el: HTMLElement}} context */
export async function renderPlayer({ model, el }) {
  /** The callback for each request that has no answer yet. @type {Map<string, (data: any) => void>} */
  const waiting = new Map();
  const keyOf = (/** @type {any} */ message) =>
    `${message.version} ${message.request} ${message.number} ${message.stride} ${message.view}`;
  let version = 0;
  let loading = false;
  let reporting = false;
  let timer = 0;
  let linked = Boolean(model.send);
  // A frame such as Colab's follows its content's height, so the window's height is used.
  if (window.parent !== window)
    document.documentElement.style.setProperty("--fv-screen", `${outerHeight - BROWSER_BARS}px`);

  /** @param {object} message */
  function send(message) {
    if (linked) model.send?.(message);
  }

  /**
   * Give the cache the steps that follow the first picture. None come where the host opens the
   * widget by itself, as marimo does.
   * @param {FrameCache} cache @param {number} wanted The version of the cache's run.
   */
  async function preload(cache, wanted) {
    const { version, index, chunks } = model.get("_preloaded");
    if (version !== wanted) return;
    const entries = Object.entries(chunks).map(async ([k, data]) => [k, await unpack(data)]);
    cache.preload({
      index: await unpack(index),
      chunks: Object.fromEntries(await Promise.all(entries)),
    });
  }

  /** Return a cache for the model's run, or null if a newer run has come meanwhile. */
  async function open() {
    /** @type {Opening} */
    const opening = await unpack(model.get("_opening"));
    version = Math.max(version, opening.version);
    const cache = new FrameCache(opening, (request, details) => {
      const message = { request, version: opening.version, ...details };
      send(message);
      return new Promise((resolve) => waiting.set(keyOf(message), resolve));
    });
    if (!linked) {
      await preload(cache, opening.version);
      cache.disconnect();
    }
    return opening.version === version ? cache : null;
  }

  /** @param {string} name @param {any} value */
  function report(name, value) {
    if (model.send && !linked) return;
    reporting = true;
    model.set(name, value);
    model.save_changes();
    reporting = false;
  }

  function reportStep() {
    timer ||= window.setTimeout(() => {
      timer = 0;
      if (!loading) report("step", player.step);
    }, REPORT_EVERY);
  }

  let first;
  let bytes;
  while (!first || bytes !== model.get("_opening")) {
    bytes = model.get("_opening"); // Python may load another run while this one is unpacked.
    first = await open();
  }
  /** @type {Player} */
  const player = new Player(first, {
    changed: (name, value) => (name === "step" ? reportStep() : report(name, value)),
    send: (request, details) => send({ request, version, step: player.step, ...details }),
    is: (ability) => linked && model.get(`_${ability}`),
  });
  /** @param {FrameCache} cache */
  function load(cache) {
    player.load(cache, model.get("step"), model.get("view"), model.get("hide"));
    if (linked) takePreloaded();
  }

  async function takePreloaded() {
    if (loading) return;
    await preload(player.cache, version);
    if (player.shown !== player.step) player.redraw();
  }

  model.on("change:_preloaded", takePreloaded);
  model.on("msg:custom", async (message, buffers) => {
    const resolve = waiting.get(keyOf(message));
    waiting.delete(keyOf(message));
    resolve?.(await unpack(buffers[0]));
  });
  model.on("change:_opening", async () => {
    loading = true;
    const cache = await open();
    if (!cache) return;
    loading = false;
    load(cache);
  });
  // Act a microtask later, when a new run that came in the same message is known to be loading.
  const whenSettled = (/** @type {() => void} */ action) => () =>
    reporting || queueMicrotask(() => loading || action());
  const arrange = whenSettled(() => player.arrange(model.get("view"), model.get("hide")));
  const jump = whenSettled(() => player.controls.jump(model.get("step")));
  model.on("change:step", jump);
  model.on("change:view", arrange);
  model.on("change:hide", arrange);
  const follow = () => {
    player.present = model.get("present");
    player.predict = model.get("predict");
    player.question = model.get("_question");
  };
  for (const name of ["present", "predict", "_question"]) {
    model.on(`change:${name}`, follow);
    model.on(`change:${name}`, arrange);
  }
  function showNote() {
    const [text, undoable] = model.get("_note");
    const undo = button("Undo", "", () => {
      player.focus();
      player.host.send?.("undo", {});
    });
    player.grid.showNote(...(text ? [html("span", {}, text)] : []), ...(undoable ? [undo] : []));
  }
  model.on("change:_note", showNote);

  follow();
  load(first);
  showNote();
  el.append(player.element);
  if (!linked && !first.isWhole)
    player.grid.showNote(
      html("span", {}, `${first.stepsAtHand()} were saved. The rest needs Python.`),
    );

  async function kernelStopped() {
    linked = false;
    await takePreloaded();
    const { cache } = player;
    cache.disconnect();
    for (const resolve of waiting.values()) resolve(null);
    player.load(cache, player.shown, player.view, player.grid.hidden);
    const kept = cache.isWhole ? "All the steps" : cache.stepsAtHand();
    player.grid.showNote(
      html("span", {}, `The kernel has stopped. ${kept} are kept, and still play.`),
    );
  }
  const endWatch = await watchKernel(model.widget_manager, model.get("_id"), kernelStopped);
  return () => {
    endWatch();
    clearTimeout(timer);
    player.close();
  };
}
