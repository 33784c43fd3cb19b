// Shares the keyboard with the notebook. Ctrl+S saves and Shift+Enter runs, wherever the focus is.

const SUPPRESS = "data-lm-suppress-shortcuts"; // Jupyter ignores keys in such an element.
const TEXT_BOX = "textarea, input:not([type=range], [type=file])";

/** Return whether Ctrl, Command or Alt is held. @param {KeyboardEvent} event */
export const isChord = ({ ctrlKey, metaKey, altKey }) => ctrlKey || metaKey || altKey;

/** @param {KeyboardEvent} event */
const isShortcut = (event) => isChord(event) || (event.shiftKey && event.key === "Enter");

/**
 * Return whether a key belongs to the control that has the focus. To the notebook a letter is a
 * command, so D, D in a menu would delete the cell, as would an answer typed beside its box.
 * @param {KeyboardEvent} event
 */
function isForControl(event) {
  const target = /** @type {Element} */ (event.target);
  // With Ctrl, a text box still uses A, Y and Z, and the keys with names, such as Backspace.
  if (target.matches(TEXT_BOX)) return !isChord(event) || /^([ayz]|\w{2,})$/i.test(event.key);
  if (isShortcut(event)) return false;
  if (target.matches("button, select, input")) return true;
  return Boolean(target.closest(".fv-panel, .fv-editor, :fullscreen"));
}

/**
 * Keep from the notebook the keys that are used within an element, and no others. Notebook 7 takes
 * a key before it reaches its element, so this is decided earlier still, for each press.
 * @param {() => Element | null} root Returns the element, which need not exist yet.
 * @param {(event: KeyboardEvent) => unknown} [uses] Whether the element itself uses a key.
 * @returns {() => void} A function that ends this.
 */
export function keepOwnKeys(root, uses = () => false) {
  /** @param {KeyboardEvent} event */
  function decide(event) {
    const target = event.target;
    if (!(target instanceof Element && root()?.contains(target))) return;
    for (let part; (part = target.closest(`[${SUPPRESS}=flowviz]`)); )
      part.removeAttribute(SUPPRESS);
    if (isForControl(event) || uses(event)) target.setAttribute(SUPPRESS, "flowviz");
  }
  window.addEventListener("keydown", decide, true);
  return () => window.removeEventListener("keydown", decide, true);
}

/**
 * Pass the notebook's shortcuts on to it, since it gets no key that is pressed in a frame.
 * @param {HTMLElement} frame The element that holds this page.
 */
export function forwardShortcuts(frame) {
  const cell = /** @type {HTMLElement | null} */ (frame.closest(".jp-Cell"));
  window.addEventListener("keydown", (event) => {
    if (!cell || !isShortcut(event) || isForControl(event)) return;
    // Jupyter runs the cell that has the focus. Any other key must leave the focus in the frame.
    const runs = event.key === "Enter";
    if (runs) cell.focus({ preventScroll: true });
    const receiver = runs ? cell : frame.ownerDocument.body;
    if (!receiver.dispatchEvent(new KeyboardEvent("keydown", event))) event.preventDefault();
  });
}
