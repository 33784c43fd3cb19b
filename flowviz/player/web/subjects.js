// A player's nodes and arcs: their names and numbers, and what pointing and clicking do.

/** @import { NetworkData } from "./types.js" */
/** @import { Player } from "./player.js" */
import { openCapacityBox } from "./capacity_box.js";
import { html } from "./dom.js";

export class Subjects {
  /** @param {Player} player */
  constructor(player) {
    this.player = player;
  }

  /** @returns {NetworkData | undefined} */
  get network() {
    return this.player.display.frame.topology?.now;
  }

  /** Return the arc's row of the network, if the subject is an arc. @param {string} subject */
  arcOf(subject) {
    return subject[0] === "a" ? this.network?.arcs[Number(subject.slice(1))] : undefined;
  }

  /** @param {string} subject */
  titleOf(subject) {
    const name = (/** @type {string} */ node) => this.network?.names[Number(node.slice(1))];
    const arc = this.arcOf(subject);
    if (arc) return `arc ${name(arc[0])} → ${name(arc[1])}`;
    return subject[0] === "n" ? `node ${name(subject) ?? ""}` : subject;
  }

  /** Show a subject's numbers and their history. @param {string} subject */
  describe(subject) {
    const { display, toolbar, cache, shown } = this.player;
    const now = display.frame.numbers?.[subject];
    if (now) toolbar.describe(this.titleOf(subject), now, cache.history(subject, shown, 7));
    else toolbar.describe("", "", []);
  }

  /** Handle a click, a tap or Enter on a node or an arc. @param {string} subject */
  pick(subject, onLabel = false, touch = false) {
    const { host, cut, controls } = this.player;
    if (host.is?.("picking")) host.send?.("pick", { subject });
    else if (cut) {
      cut.toggle(subject);
      this.player.redraw();
    } else if (!(onLabel && this.editCapacity(subject)) && !touch) controls.toggle(subject);
  }

  /** Open a box for an arc's capacity, and return whether it could. @param {string} subject */
  editCapacity(subject) {
    const { host, viewport } = this.player;
    const arc = this.arcOf(subject);
    const label = viewport.element.querySelector(`[data-subject="${subject}"][data-key$=".pill"]`);
    if (!arc || !label || !host.is?.("changeable") || !this.network?.given) return false;
    const done = (/** @type {string | null} */ text) => {
      this.player.focus();
      if (text !== null) host.send?.("capacity", { subject, text });
    };
    // Jupyter moves the focus after the press that brought us here, so the box opens after that.
    setTimeout(() => openCapacityBox(viewport.element, label, this.titleOf(subject), arc[3], done));
    return true;
  }

  /** Show the nodes' positions as Python, to paste into a cell. */
  showPositions() {
    const { viewport, toolbar, grid } = this.player;
    const places = this.network?.code.flatMap((node, k) => {
      const at = viewport.painter.centre(`n${k}`);
      return at ? `${node}: (${+(at[0] / 160).toFixed(2)}, ${+(-at[1] / 160).toFixed(2)})` : [];
    });
    toolbar.openMenu(false);
    if (!places?.length) return grid.showNote("This view has no positions. Choose Network.");
    const value = `net.positions = {${places.join(", ")}}`;
    const box = html("input", { readonly: "", value, "aria-label": "The positions as Python" });
    grid.showNote("Copy this into your cell:", box);
    box.focus({ preventScroll: true });
    box.select();
  }
}
