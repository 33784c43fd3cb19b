// What each key does in a player.

/** @import { Player } from "./player.js" */
import { isChord, keepOwnKeys } from "./shortcuts.js";

/** Give a player its keys. Return a function that ends this. @param {Player} player */
export function listenForKeys(player) {
  const actionOf = (/** @type {KeyboardEvent} */ event) => actionFor(player, event);
  player.element.addEventListener("keydown", (event) => {
    const action = actionOf(event);
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  });
  return keepOwnKeys(() => player.element, actionOf);
}

/** @param {Player} player @param {KeyboardEvent} event @returns {(() => void) | undefined} */
function actionFor(player, event) {
  const { key, shiftKey, target } = event;
  const { viewport, controls, toolbar } = player;
  const { views } = player.cache.header;
  const sign = shiftKey ? -1 : 1;
  if (isChord(event) || target instanceof HTMLInputElement) return;
  if (shiftKey && key.startsWith("Arrow")) return () => viewport.nudge(key);
  // A menu keeps its letters, and a button Space and Enter.
  const presses = key === " " || key === "Enter";
  if (target instanceof HTMLSelectElement && (presses || key.length === 1)) return;
  if (target instanceof HTMLButtonElement && presses) return;
  /** @type {Record<string, (() => void) | undefined>} */
  const actions = {
    arrowright: () => controls.step(1),
    pagedown: () => controls.step(1),
    arrowleft: () => controls.step(-1),
    pageup: () => controls.step(-1),
    home: () => controls.jump(0),
    end: () => controls.jump(Infinity),
    " ": () => controls.togglePlay(),
    c: () => controls.resume(sign),
    b: () => controls.toggle(player.code.tag),
    v: () =>
      player.chooseView(views[(views.indexOf(player.view) + sign + views.length) % views.length]),
    f: () => player.screen.toggle(),
    p: () => player.screen.togglePresenting(),
    g: () => player.setMode("predict", !player.predict),
    x: () => player.toggleCut(),
    e: () => player.subjects.editCapacity(viewport.pointed),
    n: () => viewport.cycle("n", sign),
    a: () => viewport.cycle("a", sign),
    enter: viewport.pointed && !shiftKey ? () => player.subjects.pick(viewport.pointed) : undefined,
    "+": () => viewport.zoomBy(1.5),
    "=": () => viewport.zoomBy(1.5),
    "-": () => viewport.zoomBy(1 / 1.5),
    0: () => viewport.zoomBy(0),
    escape: () => {
      if (!toolbar.menu.hidden) toolbar.openMenu(false);
      else if (target instanceof HTMLSelectElement) player.focus();
      else if (viewport.pointed) viewport.point("");
      else if (player.cut) player.toggleCut();
      else player.screen.leave();
    },
  };
  return actions[key.toLowerCase()];
}
