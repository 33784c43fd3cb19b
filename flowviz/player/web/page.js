// Starts the player of an exported page. "#step=7&view=residual" links to a step.

import { unpack } from "./unpack.js";
import { Player } from "./player.js";
import { FrameCache } from "./frame_cache.js";
import { forwardShortcuts } from "./shortcuts.js";

async function startPage() {
  const holder = /** @type {HTMLElement} */ (document.querySelector("[data-frames]"));
  const opening = await unpack(holder.dataset.frames ?? "");
  const frame = /** @type {HTMLElement | null} */ (window.frameElement);
  const alone = window.parent === window;
  let timer = 0;

  const cache = new FrameCache(opening, null);
  const player = new Player(cache, {
    changed() {
      clearTimeout(timer); // Browsers refuse very frequent changes of address.
      const link = () => history.replaceState(null, "", `#step=${player.step}&view=${player.view}`);
      if (alone) timer = window.setTimeout(link, 150);
    },
  });

  function follow() {
    const link = new URLSearchParams(location.hash.slice(1));
    const step = Number.parseInt(link.get("step") ?? "");
    const { start } = opening;
    const hidden = player.shown < 0 ? start.hide : player.grid.hidden;
    const view = link.get("view") ?? start.view;
    player.load(cache, Number.isNaN(step) ? start.step : step, view, hidden);
  }

  player.present = Boolean(opening.start.present);
  player.predict = Boolean(opening.start.predict);
  holder.replaceChildren(player.element);
  follow();
  window.addEventListener("hashchange", follow);
  if (alone) player.focus();
  document.documentElement.classList.toggle("fv-alone", alone);
  if (!frame) return;

  // In a notebook's output, fit the frame to the player and share the notebook's keys and theme.
  forwardShortcuts(frame);
  new ResizeObserver(() => {
    if (!document.fullscreenElement) frame.style.height = `${holder.offsetHeight + 4}px`;
  }).observe(holder);
  const outer = frame.ownerDocument.body;
  const copyTheme = () => {
    document.documentElement.classList.remove("fv-page");
    document.body.dataset.jpThemeLight = outer.dataset.jpThemeLight ?? "true";
  };
  copyTheme();
  new MutationObserver(copyTheme).observe(outer, { attributeFilter: ["data-jp-theme-light"] });
}

startPage();
