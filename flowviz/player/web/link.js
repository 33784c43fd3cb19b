// The script of the widget `_Link`. It puts a live widget into its cell's output, in place of
// the still image or the saved players.
//
// Python updates the output a moment after it sends it, and Jupyter then empties the element that
// holds it. So the widget stands in a copy of that element, and keeps its focus and its full screen.

/** @import { Output } from "./output_registry.js" */
import { watchKernel } from "./kernel.js";
import { linkNamed } from "./output_registry.js";

/** One view of the widget, beside the hidden element `holder` that has its output. */
class LiveView {
  /** @type {any} */
  view = undefined;
  ended = false;

  /** @param {Output} output @param {HTMLElement} holder */
  constructor(output, holder) {
    this.output = output;
    this.holder = holder;
    this.copy = /** @type {HTMLElement} */ (holder.cloneNode(false));
    this.copy.removeAttribute("id");
    this.copy.style.display = "";
    this.place = this.copy.appendChild(document.createElement("div"));
    this.place.className = "fv-output";
    this.place.dataset.started = "";
    // The user's own update may put something else there.
    this.watcher = new MutationObserver(() => holder.contains(this.output.element) || this.end());
    this.watcher.observe(holder, { childList: true });
  }

  /** @param {any} manager @param {string} id */
  async start(manager, id) {
    for (const [player, values] of Object.entries(this.output.changes)) {
      if (manager.has_model(player))
        (await manager.get_model(player)).save(values, { patch: true });
    }
    const view = await manager.create_view(await manager.get_model(id));
    // Lumino attaches only within the document, and Jupyter detaches cells that are out of sight.
    while (!this.holder.isConnected && !this.ended)
      await new Promise((later) => setTimeout(later, 500));
    if (this.ended) return void view.remove();
    this.view = view;
    this.holder.after(this.copy);
    this.holder.style.display = "none";
    const widget = view.luminoWidget ?? view.pWidget; // The second is that of ipywidgets 7.
    widget.constructor.attach(widget, this.place);
    view.once("remove", () => this.end());
    this.output.stopSaved();
  }

  /** Show the line on how to wake the widget. A player needs none, since it has its own note. */
  showLine() {
    const { element } = this.output;
    const line = element.querySelector(".fv-wake");
    if (line && !element.dataset.saved) this.place.prepend(line.cloneNode(true));
  }

  /** Give the output back to the saved players, at the step on display, or to the picture. */
  end() {
    if (this.ended) return;
    this.ended = true;
    this.watcher.disconnect();
    const step = this.place.querySelector(".flowviz")?.getAttribute("data-step");
    this.view?.remove();
    this.copy.remove();
    if (this.view) this.holder.style.display = "";
    if (this.output.element.isConnected) this.output.playSaved(step ? Number(step) : undefined);
  }
}

/** @param {{model: any}} context */
async function initialize({ model }) {
  const manager = model.widget_manager;
  const [link, id] = [linkNamed(model.get("name")), model.get("target")];
  /** @type {LiveView[]} */
  const views = [];
  let alive = true;

  /** @param {Output} output */
  function showLive(output) {
    const holder = output.element.parentElement;
    const updated = views.find((view) => view.holder === holder && !view.ended);
    if (updated) updated.output = output;
    else if (holder) {
      const view = new LiveView(output, holder);
      views.push(view);
      view.start(manager, id).catch(() => view.end());
    }
  }

  // Python sends "remove" from `close()`, and "check" after the cell has been deleted.
  model.on("msg:custom", (/** @type {{request: string}} */ { request }) => {
    if (request === "remove") for (const { element } of link.outputs) element.remove();
    else if (!link.outputs.some(({ element }) => element.isConnected)) model.send({});
  });
  const endWatch = await watchKernel(manager, id, () => {
    alive = false;
    delete link.showLive;
    for (const view of views) view.showLine();
  });
  if (!alive) return;
  link.showLive = showLive;
  link.outputs.forEach(showLive);
  return () => {
    endWatch();
    delete link.showLive;
    link.outputs = [];
    for (const view of views) view.end();
  };
}

export default { initialize };
