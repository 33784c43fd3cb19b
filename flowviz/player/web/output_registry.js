// The page's registry of outputs and their live widgets. These come in separate scripts, and
// either may come first.

/**
 * @typedef {Record<string, Record<string, unknown>>} Changes What the user changed, by model id.
 *
 * @typedef {object} Saved
 * @property {Record<string, any>[]} players The values of each player's widget.
 * @property {Record<string, any>} [comparison] The values of the widget above them.
 *
 * @typedef {object} Output
 * @property {HTMLElement} element
 * @property {Changes} changes
 * @property {(step?: number) => Promise<void>} playSaved Replaces the picture by the saved players.
 * @property {() => Promise<void>} stopSaved Brings the picture back.
 *
 * @typedef {object} Link
 * @property {Output[]} outputs A cell that is pasted, or shown in a second view, adds one.
 * @property {(output: Output) => void} [showLive] This is set while the widget is alive.
 */

/** @param {string} name @returns {Link} */
export function linkNamed(name) {
  const page = /** @type {any} */ (globalThis);
  return ((page.flowvizLinks ??= {})[name] ??= { outputs: [] });
}
