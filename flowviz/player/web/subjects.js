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

  /** @param {string} subject */
  titleOf(subject) {
    const name = (/** @type {string} */ node) => this.network?.names[Number(node.slice(1))];
    const arc = subject[0] === "a" && this.network?.arcs[Number(subject.slice(1))];
    return arc
      ? `arc ${name(arc[0])} → ${name(arc[1])}`
      : subject[0] === "n"
        ? `node ${name(subject) ?? ""}`
        : subject;
  }

  /** @param {string} subject */
  describe(subject) {
    const now = this.player.display.frame.numbers?.[subject];
    this.player.toolbar.describe(
      now ? this.titleOf(subject) : "",
      now ?? "",
      now ? this.player.cache.history(subject, this.player.shown, 7) : [],
    );
  }

  /** A click, a tap or Enter on a node or an arc. @param {string} subject */
  pick(subject, onLabel = false, touch = false) {
    if (this.player.host.is?.("picking")) this.player.host.send?.("pick", { subject });
    else if (this.player.cut) {
      this.player.cut.toggle(subject);
      this.player.redraw();
    } else if (!(onLabel && this.editCapacity(subject)) && !touch)
      this.player.controls.toggle(subject);
  }

  /** Open a box for an arc's capacity. It is false if that cannot be changed. @param {string} subject */
  editCapacity(subject) {
    const arc = subject[0] === "a" && this.network?.arcs[Number(subject.slice(1))];
    const label = this.player.viewport.element.querySelector(
      `[data-subject="${subject}"][data-key$=".pill"]`,
    );
    if (!arc || !label || !this.player.host.is?.("changeable") || !this.network?.given)
      return false;
    // Jupyter moves the focus after the press that brought us here, so the box opens after that.
    const open = () =>
      openCapacityBox(
        this.player.viewport.element,
        label,
        this.titleOf(subject),
        arc[3],
        (text) => {
          this.player.focus();
          if (text !== null) this.player.host.send?.("capacity", { subject, text });
        },
      );
    setTimeout(open);
    return true;
  }

  /** The nodes' places as Python, to paste into a cell. */
  showPositions() {
    const { painter } = this.player.viewport;
    const places = this.network?.code.flatMap((node, k) => {
      const [x, y] = painter.centre(`n${k}`) ?? [];
      return x === undefined || y === undefined
        ? []
        : `${node}: (${+(x / 160).toFixed(2)}, ${+(-y / 160).toFixed(2)})`;
    });
    this.player.toolbar.openMenu(false);
    if (!places?.length)
      return this.player.grid.showNote("This view has no positions. Choose Network.");
    const value = `net.positions = {${places.join(", ")}}`;
    const box = html("input", { readonly: "", value, "aria-label": "The positions as Python" });
    this.player.grid.showNote("Copy this into your cell:", box);
    box.focus({ preventScroll: true });
    box.select();
  }
}
