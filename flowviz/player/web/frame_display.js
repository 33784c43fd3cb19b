// Shows a frame in a player's panels.

/** @import { Frame, LegendEntry, Words } from "./types.js" */
/** @import { Player } from "./player.js" */
import { html, updateChildren } from "./dom.js";
import { Painter } from "./painter.js";
import { SentencePanel, checksPanel, countsPanel, legendItem } from "./panels.js";

const GROUPED = new Intl.NumberFormat("en");

export class FrameDisplay {
  /** @type {Frame} */
  frame = {};
  /** The section of the frame that is painted: the view, or the overview in its place. */
  section = "";
  /** @type {LegendEntry[]} */
  legendEntries = [];
  structures = new Painter("The method's data structures");
  inset = new Painter("The labels as heights");
  sentence = new SentencePanel();
  checks = checksPanel();
  counts = countsPanel();
  legend = html("div", { class: "fv-legend" });

  /** @param {Player} player */
  constructor(player) {
    this.player = player;
  }

  /** Return the view, or "overview" where its numbers would be too small. @param {Frame} frame */
  sectionOf(frame) {
    const { cache, view, viewport } = this.player;
    const { views, legible } = cache.header;
    if (!views.includes("overview") || !["network", "phase"].includes(view)) return view;
    return viewport.scaleOf((frame[view] ?? frame.overview)["#box"]) < legible ? "overview" : view;
  }

  /** Return whether the painted section is still the right one for the picture's scale. */
  suitsScale() {
    return this.sectionOf(this.frame) === this.section;
  }

  /** Show all of a frame but its invariants. @param {Frame} frame @param {boolean} animate */
  show(frame, animate) {
    const { player } = this;
    const { viewport, controls, grid } = player;
    const { header } = player.cache;
    const words = /** @type {Words} */ (frame.text);
    this.frame = frame;
    this.section = this.sectionOf(frame);
    const scene = frame[this.section];
    const asked = player.step === header.last ? player.question : [];
    const [subject, heading, text] = player.predicting
      ? [words.next[0], "Predict", words.next[1]]
      : asked;
    const cut = frame.flows && player.cut?.shownOn(scene, frame, header.problem === "minimum");
    const unmarked = Boolean(heading || cut);

    const options = { animate: animate && !unmarked, unmarked, look: cut?.look };
    viewport.paint(cut?.scene ?? scene, options);
    viewport.painter.mark("fv-breaks", controls.breakpoints);
    viewport.painter.mark("fv-asked", [subject ?? ""]);
    viewport.hint.hidden = this.section === player.view;
    this.structures.paint(frame.structures, { unmarked });
    if (frame.inset && !grid.off.has("heights"))
      this.inset.paint(frame.inset, { animate, unmarked });
    const status = [header.options, words.status].filter(Boolean).join(" · ");
    updateChildren(player.toolbar.status, status);
    const question = heading && { heading, runs: [text ?? ""], kind: "question" };
    this.sentence.show(cut?.words ?? (question || words));
    player.timeline.show(words);
    if (!grid.off.has("proof")) this.counts.show(words.counts);
    const entries = frame.legend[this.section];
    if (entries !== this.legendEntries) {
      const guesses = header.guesses.map((text) => html("span", { class: "fv-guess" }, text));
      this.legend.replaceChildren(...entries.map(legendItem), ...guesses);
    }
    this.legendEntries = entries;
    player.code.show(words, controls.breakpoints);
  }

  showInvariants() {
    const { checked, checks } = /** @type {Words} */ (this.frame.text);
    this.checks.heading.textContent = checked < 0 ? "Invariants" : `Invariants at step ${checked}`;
    this.checks.show(checks);
  }

  /** Show a step's number. The timeline marks the step asked for. @param {number} step */
  showStepNumber(step) {
    const { cache, timeline, controls, toolbar } = this.player;
    const [now, end] = [step, cache.header.last].map(GROUPED.format);
    timeline.place(this.player.step);
    updateChildren(controls.counter, cache.header.whole ? `step ${now} of ${end}` : `step ${now}`);
    controls.counter.style.minWidth = `${8 + 2 * end.length}ch`;
    updateChildren(toolbar.stepNumber, `step ${now}`);
  }
}
