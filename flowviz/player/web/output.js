// Starts a cell's output. It shows the live widget if there is one, and else the saved players.

/** @import { Output } from "./output_registry.js" */
import { linkNamed } from "./output_registry.js";
import { unpack } from "./unpack.js";

/** @param {HTMLElement} element @returns {Output} */
function outputOf(element) {
  const { saved, code, link } = element.dataset;
  const still = [...element.children];
  const line = /** @type {HTMLElement} */ (element.querySelector(".fv-wake"));
  /** @type {Output["changes"]} */
  const changes = {};
  /** A promise of the function that closes the saved players. @type {Promise<any> | undefined} */
  let playing;

  /** Start the saved players. Their code runs as an inline script, as this one does. @param {number} [step] */
  async function play(step) {
    const { script, style } = await unpack(code ?? "");
    const holder = /** @type {any} */ (document.createElement("script"));
    holder.textContent = script;
    document.head.appendChild(holder).remove();
    const values = JSON.parse(saved ?? "");
    if (step !== undefined && !values.comparison) values.players[0].step = step;
    return holder.playSaved(element, values, style, changes);
  }

  /** Tell the user if the page forbids blob: addresses, from which anywidget loads a script. */
  async function checkPolicy() {
    const url = URL.createObjectURL(new Blob([], { type: "text/javascript" }));
    await import(url).catch(() => {
      line.textContent =
        "This is a still picture. Widgets cannot start here, because the page's Content Security " +
        "Policy forbids scripts from blob: addresses. Ask whoever runs the server to allow them.";
    });
    URL.revokeObjectURL(url);
  }

  return {
    element,
    changes,
    async playSaved(step) {
      if (!saved) return link ? checkPolicy() : undefined;
      await (playing ??= play(step).catch((error) => {
        line.textContent = `This is a still picture, because its player failed here: ${error}`;
      }));
    },
    async stopSaved() {
      const started = playing;
      playing = undefined;
      (await started)?.();
      if (!playing) element.replaceChildren(...still);
    },
  };
}

/**
 * Show a hidden output in place of the plain widget output before it, for as long as
 * JupyterLab shows only a message there, such as "model not found".
 * @param {Output} output
 */
function replaceMissingWidget({ element, playSaved }) {
  const before = element.closest(".jp-OutputArea-child")?.previousElementSibling;
  const widget = before?.querySelector(".jp-OutputArea-output.lm-Panel");
  if (!(before instanceof HTMLElement && widget)) return;
  const update = () => {
    element.hidden = widget.childElementCount > 0;
    before.style.display = element.hidden ? "" : "none";
    if (!element.hidden) playSaved();
  };
  new MutationObserver(update).observe(widget, { childList: true });
  update();
}

/** @param {HTMLElement} element */
function startOutput(element) {
  element.dataset.started = "";
  element.parentElement?.classList.remove("jp-RenderedHTMLCommon"); // It has styles for prose.
  const output = outputOf(element);
  if (element.hidden) return replaceMissingWidget(output);
  const link = linkNamed(element.dataset.link ?? "");
  link.outputs.push(output);
  if (link.showLive) link.showLive(output);
  else output.playSaved();
}

for (const element of document.querySelectorAll(".fv-output[data-link]:not([data-started])"))
  startOutput(/** @type {HTMLElement} */ (element));
