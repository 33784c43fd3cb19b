// The grid that holds a player's panels. It decides which are shown, and where the proof stands.

/** @import { Player } from "./player.js" */
import { button, html, icon } from "./dom.js";

export class PanelGrid {
  /** The panels that the user has hidden. @type {string[]} */
  hidden = [];
  /** All panels that are out of sight, and so need not be drawn. @type {Set<string>} */
  off = new Set();
  /** The proof starts folded where the side has no room for it. @type {boolean | undefined} */
  folded = undefined;
  note = html("div", { class: "fv-note", role: "status" });
  below = html("div", { class: "fv-below" });

  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    const { toolbar, controls, viewport, timeline, display } = player;
    this.side = html(
      "div",
      { class: "fv-side", tabindex: 0, role: "group", "aria-label": "Side panels" },
      html("div", { class: "fv-inset" }, display.inset.element),
      player.code.element,
    );
    this.element = html(
      "div",
      { class: "fv-grid" },
      toolbar.element,
      html("div", { class: "fv-notes" }, this.note, controls.breaks),
      viewport.element,
      html("div", { class: "fv-structures", tabindex: 0 }, display.structures.element),
      this.side,
      display.sentence.element,
      timeline.caption,
      controls.element,
      display.legend,
      timeline.progress,
    );
  }

  /** Show the panels that suit the run and the view, less these. @param {string[]} hidden */
  arrange(hidden) {
    const { cache, view, present, display, toolbar, element } = this.player;
    const absent = [
      ...(cache.header.inset && view !== "heights" ? [] : ["heights"]),
      ...(cache.header.functions.length ? [] : ["code"]),
    ];
    this.hidden = hidden;
    const off = (this.off = new Set([...hidden, ...absent]));
    // The side holds two panels. With more, the proof goes below everything.
    const full = !off.has("heights") && !off.has("code");
    if ((this.folded ??= full && !off.has("proof"))) off.add("proof");
    (full ? this.below : this.side).append(display.checks.element, display.counts.element);
    toolbar.update(off, absent);
    if (present) for (const name of ["code", "heights", "proof", "legend"]) off.add(name);
    if (off.has("heights") && off.has("code") && off.has("proof")) off.add("side");
    element.dataset.hide = [...off].join(" ");
    element.dataset.view = view;
    element.classList.toggle("fv-presenting", present);
  }

  /** Show or hide a panel. @param {string} panel */
  toggle(panel) {
    const others = this.hidden.filter((other) => other !== panel);
    const wasOff = others.length < this.hidden.length || (panel === "proof" && this.folded);
    if (panel === "proof") this.folded = false;
    this.player.arrange(this.player.view, wasOff ? others : [...others, panel]);
    this.player.host.changed("hide", this.hidden);
  }

  /** Show a line above the picture, until it is closed. @param {(Node | string)[]} content */
  showNote(...content) {
    const close = () => {
      this.showNote();
      this.player.focus();
    };
    if (content.length) content.push(button("Close", "", close, icon("cross")));
    this.note.replaceChildren(...content);
  }
}
