// Connects a player to its Python widget.

/** @import { Opening } from "./types.js" */
import { unpack } from "./dom.js";
import { Player } from "./player.js";
import { Reel } from "./reel.js";

const REPORT_EVERY = 100; // milliseconds; Jupyter drops messages that come too fast

/**
 * @typedef {object} Model The part of anywidget's model that is used here.
 * @property {(name: string) => any} get
 * @property {(name: string, value: any) => void} set
 * @property {() => void} save_changes
 * @property {(event: string, listener: (...args: any[]) => void) => void} on
 * @property {(message: object) => void} send
 */

/** @param {{model: Model, el: HTMLElement}} context */
async function render({ model, el }) {
  /** Who waits for which answer. @type {Map<string, (data: any) => void>} */
  const waiting = new Map();
  const keyOf = (/** @type {any} */ message) =>
    `${message.edition} ${message.wish} ${message.number}`;
  let edition = 0;
  let loading = false;
  let reporting = false;
  let timer = 0;

  async function open() {
    /** @type {Opening} */
    const opening = await unpack(model.get("_opening"));
    edition = Math.max(edition, opening.edition);
    const reel = new Reel(opening, (wish, details) => {
      const message = { wish, edition: opening.edition, ...details };
      model.send(message);
      return new Promise((resolve) => waiting.set(keyOf(message), resolve));
    });
    return opening.edition === edition ? reel : null;
  }

  /** @param {string} name @param {any} value */
  function report(name, value) {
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
    bytes = model.get("_opening"); // Python may load another run while this one is unpacked
    first = await open();
  }
  const player = new Player(first, {
    changed: (name, value) => (name === "step" ? reportStep() : report(name, value)),
    move: (subject, to, step) => model.send({ wish: "move", edition, subject, to, step }),
    pick: (subject) => {
      if (model.get("_picking")) model.send({ wish: "pick", edition, subject });
      return model.get("_picking");
    },
  });
  /** @param {Reel} reel */
  const load = (reel) => player.load(reel, model.get("step"), model.get("view"), model.get("hide"));

  async function takeStock() {
    if (!model.get("_stock").byteLength) return;
    const stock = await unpack(model.get("_stock"));
    if (stock.edition !== edition || loading) return;
    player.reel.stock(stock.pieces);
    if (player.shown !== player.step) player.redraw();
  }

  model.on("change:_stock", takeStock);
  model.on("msg:custom", async (message, buffers) => {
    const resolve = waiting.get(keyOf(message));
    waiting.delete(keyOf(message));
    resolve?.(await unpack(buffers[0]));
  });
  model.on("change:_opening", async () => {
    loading = true;
    const reel = await open();
    if (!reel) return;
    loading = false;
    load(reel);
  });
  // A microtask later, so that a new run that came in the same message is known to be loading.
  const whenSettled = (/** @type {() => void} */ action) => () =>
    reporting || queueMicrotask(() => loading || action());
  const arrange = whenSettled(() => player.arrange(model.get("view"), model.get("hide")));
  model.on(
    "change:step",
    whenSettled(() => player.transport.jump(model.get("step"))),
  );
  model.on("change:view", arrange);
  model.on("change:hide", arrange);

  load(first);
  el.append(player.element);
  takeStock();
  return () => {
    clearTimeout(timer);
    player.close();
  };
}

export default { render };
