// A line of plain text in a panel, which screen readers announce when it changes.

/**
 * @typedef {object} Model The part of anywidget's model that is used here.
 * @property {(name: string) => string} get
 * @property {(event: string, listener: () => void) => void} on
 */

/** @param {{model: Model, el: HTMLElement}} context */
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

  // Jupyter would take a letter typed in a menu as a command, and Enter on a button too, unless
  // the focused element itself says otherwise.
  const done = new AbortController();
  const { signal } = done;
  /** @param {Event} event */
  const within = ({ target }) =>
    target instanceof HTMLElement && el.closest(".fv-panel")?.contains(target) ? target : null;
  /** @param {FocusEvent} event */
  const keepKeys = (event) => within(event)?.setAttribute("data-lm-suppress-shortcuts", "true");
  /** @param {KeyboardEvent} event */
  function leave(event) {
    if (event.key !== "Escape" || !within(event)) return;
    /** @type {HTMLElement | null} */ (el.closest(".jp-Cell"))?.focus({ preventScroll: true });
  }
  document.addEventListener("focusin", keepKeys, { signal });
  document.addEventListener("keydown", leave, { signal });
  return () => done.abort();
}

export default { render };
