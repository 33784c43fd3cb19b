// A line of plain text in a panel, which screen readers announce when it changes.

import { keepOwnKeys } from "../../player/web/shortcuts.js";

/** @param {{model: import("./entry.js").Model, el: HTMLElement}} context */
function render({ model, el }) {
  const heading = document.createElement("b");
  const text = document.createElement("span");
  const line = document.createElement("p");
  line.className = "fv-line tex2jax_ignore mathjax_ignore";
  line.setAttribute("role", "status");
  line.append(heading, " ", text);
  el.append(line);

  function show() {
    heading.textContent = model.get("heading");
    text.textContent = model.get("text");
    line.dataset.tone = model.get("tone");
  }
  for (const name of ["heading", "text", "tone"]) model.on(`change:${name}`, show);
  show();

  const panel = () => el.closest(".fv-panel");
  /** @param {KeyboardEvent} event */
  function leave({ key, target }) {
    if (key !== "Escape" || !panel()?.contains(/** @type {Node} */ (target))) return;
    /** @type {HTMLElement | null} */ (el.closest(".jp-Cell"))?.focus({ preventScroll: true });
  }
  const releaseKeys = keepOwnKeys(panel);
  document.addEventListener("keydown", leave);
  return () => {
    releaseKeys();
    document.removeEventListener("keydown", leave);
  };
}

export default { render };
