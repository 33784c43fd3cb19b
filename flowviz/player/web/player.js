// The player: its panels, its modes, and the step on display. The widget and the page both use it.

/** @import { Frame, LegendEntry, Words } from "./types.js" */
import { button, html, icon, updateChildren } from "./dom.js";
import { FrameCache } from "./frame_cache.js";
import { actionFor } from "./keys.js";
import { Painter } from "./painter.js";
import { CodePanel, SentencePanel, checksPanel, countsPanel, legendItem } from "./panels.js";
import { PlaybackControls } from "./playback_controls.js";
import { FullScreen } from "./screen.js";
import { keepOwnKeys } from "./shortcuts.js";
import { Subjects } from "./subjects.js";
import { Timeline } from "./timeline.js";
import { Toolbar } from "./toolbar.js";
import { UserCut } from "./user_cut.js";
import { Viewport } from "./viewport.js";

const WORDS_STAY = 300; // milliseconds in fast play, during which only the picture is painted
const GROUPED = new Intl.NumberFormat("en");
const CUT_VIEWS = ["phase", "network", "residual", "overview"];

/**
 * @typedef {object} Host Whoever holds the player hears of what the user does.
 * @property {(name: "step" | "view" | "hide" | "present" | "predict", value: any) => void} changed
 * @property {(request: string, details: object) => void} [send] To the kernel, if there is one.
 * @property {(ability: "picking" | "changeable") => boolean} [is]
 */

export class Player {
  /** The step asked for. It is ahead of `shown` while its chunk is fetched. */
  step = 0;
  shown = -1;
  view = "";
  /** The section of a frame that is painted: the view, or the overview in its place. */
  section = "";
  /** @type {string[]} */
  hidden = [];
  /** The proof starts folded where the side has no room for it. @type {boolean | undefined} */
  folded = undefined;
  present = false;
  predict = false;
  /** Whether the player has paused before a move, for the class to predict it. */
  predicting = false;
  /** A quiz's question at the last step: a node's subject, a heading and a text. @type {string[]} */
  question = [];
  /** @type {UserCut | null} */
  cut = null;
  /** @type {Frame} */
  frame = {};
  /** @type {LegendEntry[]} */
  entries = [];
  /** The cache from which the step's chunk is being fetched. @type {FrameCache | undefined} */
  fetchingFor = undefined;
  wordsDue = 0;

  structures = new Painter("The method's data structures");
  inset = new Painter("The labels as heights");
  sentence = new SentencePanel();
  checks = checksPanel();
  counts = countsPanel();
  note = html("div", { class: "fv-note", role: "status" });
  below = html("div", { class: "fv-below" });
  legend = html("div", { class: "fv-legend" });

  /** @param {FrameCache} cache @param {Host} host */
  constructor(cache, host) {
    this.cache = cache;
    this.host = host;
    this.subjects = new Subjects(this);
    this.timeline = new Timeline((step) => this.controls.jump(step));
    this.controls = new PlaybackControls(this);
    this.toolbar = new Toolbar(this);
    this.code = new CodePanel((tag) => this.controls.toggle(tag));
    this.viewport = new Viewport({
      describe: (subject) => this.subjects.describe(subject),
      pick: (subject, onLabel, touch) => this.subjects.pick(subject, onLabel, touch),
      move: (subject, to) => host.send?.("move", { subject, to }),
      swipe: (direction) => this.controls.step(direction),
      scaled: () => this.shown >= 0 && this.sectionOf(this.frame) !== this.section && this.redraw(),
    });
    const inset = html("div", { class: "fv-inset" }, this.inset.element);
    this.side = html(
      "div",
      { class: "fv-side", tabindex: 0, role: "group", "aria-label": "Side panels" },
      inset,
      this.code.element,
    );
    const grid = html(
      "div",
      { class: "fv-grid" },
      this.toolbar.element,
      html("div", { class: "fv-notes" }, this.note, this.controls.breaks),
      this.viewport.element,
      html("div", { class: "fv-structures", tabindex: 0 }, this.structures.element),
      this.side,
      this.sentence.element,
      this.timeline.caption,
      this.controls.element,
      this.legend,
      this.timeline.progress,
    );
    const root = { tabindex: 0, role: "group", "aria-label": "flowviz player" };
    // The last two classes keep MathJax off names.
    this.element = html(
      "div",
      { class: "flowviz tex2jax_ignore mathjax_ignore", ...root },
      grid,
      this.below,
    );
    Object.assign(this.element, { player: this }); // for the controls of a comparison
    this.screen = new FullScreen(this);
    this.releaseKeys = keepOwnKeys(
      () => this.element,
      (event) => actionFor(this, event),
    );
    this.listen();
  }

  listen() {
    const { element, toolbar } = this;
    element.addEventListener("keydown", (event) => {
      const action = actionFor(this, event);
      if (!action) return;
      event.preventDefault();
      event.stopPropagation();
      action();
    });
    // Jupyter gives the focus to the cell when its output is pressed; Safari gives none to a button.
    element.addEventListener("click", ({ target }) => {
      if (!element.contains(document.activeElement)) this.focus();
      if (
        ![toolbar.menu, toolbar.opener].some((part) => part.contains(/** @type {Node} */ (target)))
      )
        toolbar.openMenu(false);
    });
  }

  focus() {
    this.element.focus({ preventScroll: true });
  }

  /** @param {FrameCache} cache @param {number} step @param {string} view @param {string[]} hidden */
  load(cache, step, view, hidden) {
    const { header } = cache;
    const grew = this.shown >= 0 && step === this.shown + 1;
    this.controls.pause();
    this.cache = cache;
    this.shown = grew ? this.shown : -1;
    this.toolbar.load(header, cache.layouts, cache.layout);
    this.viewport.painter.offsets.clear();
    this.controls.load(header);
    this.timeline.load(header);
    this.code.load(header.functions);
    this.step = cache.nearest(step);
    this.predicting = false;
    this.arrange(view, hidden);
    this.controls.listBreakpoints();
  }

  // What is shown.

  /** Show a view, without some panels. @param {string} view @param {string[]} hidden */
  arrange(view = this.view, hidden = this.hidden) {
    const { views, inset, functions } = this.cache.header;
    this.view = views.includes(view) ? view : views[0];
    this.hidden = hidden;
    if (!CUT_VIEWS.includes(this.view)) this.cut = null;
    const absent = [
      ...(inset && this.view !== "heights" ? [] : ["heights"]),
      ...(functions.length ? [] : ["code"]),
    ];
    const off = new Set([...hidden, ...absent]);
    // The side holds two panels. With more, the proof goes below everything.
    const full = !off.has("heights") && !off.has("code");
    if ((this.folded ??= full && !off.has("proof"))) off.add("proof");
    (full ? this.below : this.side).append(this.checks.element, this.counts.element);
    this.toolbar.update(off, absent);
    if (this.present) for (const name of ["code", "heights", "proof", "legend"]) off.add(name);
    if (off.has("heights") && off.has("code") && off.has("proof")) off.add("side");
    this.element.dataset.hide = [...off].join(" ");
    this.element.dataset.view = this.view;
    this.element.classList.toggle("fv-presenting", this.present);
    this.redraw();
  }

  /** @param {string} view */
  chooseView(view) {
    this.arrange(view);
    this.host.changed("view", view);
  }

  /** @param {string} panel */
  togglePanel(panel) {
    const others = this.hidden.filter((other) => other !== panel);
    const wasOff = others.length < this.hidden.length || (panel === "proof" && this.folded);
    if (panel === "proof") this.folded = false;
    this.arrange(this.view, wasOff ? others : [...others, panel]);
    this.host.changed("hide", this.hidden);
  }

  /** @param {"present" | "predict"} mode @param {boolean} on */
  setMode(mode, on) {
    if (this[mode] === on) return;
    this[mode] = on;
    this.predicting &&= this.predict;
    this.arrange();
    this.host.changed(mode, on);
  }

  toggleCut() {
    if (this.host.is?.("picking") || !this.frame.topology) return;
    this.cut = this.cut ? null : new UserCut(this.frame.text.side);
    if (this.cut && !CUT_VIEWS.includes(this.view))
      this.chooseView(this.cache.header.views.find((view) => CUT_VIEWS.includes(view)) ?? "");
    else this.arrange();
  }

  /** A line above the picture, until it is closed. @param {(Node | string)[]} content */
  showNote(...content) {
    const close = () => {
      this.showNote();
      this.focus();
    };
    this.note.replaceChildren(
      ...content,
      ...(content.length ? [button("Close", "", close, icon("cross"))] : []),
    );
  }

  // The step.

  /** @param {number} step */
  go(step) {
    step = this.cache.nearest(step);
    if (step === this.step && !this.predicting) return;
    this.step = step;
    this.predicting = false;
    this.redraw();
    this.host.changed("step", step);
  }

  /** Take a press of Forward or Back to ask for a prediction, or to withdraw the question. @param {number} direction */
  pausesToPredict(direction) {
    const asks =
      this.predict && direction > 0 && this.shown === this.step && this.frame.text.next.length > 0;
    if (direction > 0 ? this.predicting || !asks : !this.predicting) return false;
    this.predicting = direction > 0;
    this.redraw();
    return true;
  }

  /** Show the step asked for, as soon as its chunk is here. */
  redraw() {
    if (this.controls.skimming) return this.controls.pause(); // which comes back here
    const frame = this.cache.frame(this.step);
    this.showStepNumber(frame || this.shown < 0 ? this.step : this.shown);
    this.element.ariaBusy = String(!frame);
    if (!frame) return void this.fetchStep();
    this.show(frame, this.step === this.shown + 1 && this.shown >= 0);
    this.cache.lookAhead(this.step);
    if (this.isOff("proof")) return;
    const words = /** @type {Words} */ (frame.text);
    this.checks.heading.textContent =
      words.checked < 0 ? "Invariants" : `Invariants at step ${words.checked}`;
    this.checks.show(words.checks);
  }

  /** Whether a panel is out of sight, so that it need not be drawn. @param {string} panel */
  isOff(panel) {
    return this.element.dataset.hide?.split(" ").includes(panel);
  }

  /** Show a step of fast play, whose frame may have only one view. @param {number} step @param {Frame} frame */
  glimpse(step, frame) {
    this.step = step;
    this.predicting = false;
    if (!this.cut && performance.now() < this.wordsDue) {
      this.viewport.paint(frame[this.section], {});
      this.shown = step;
      this.element.dataset.step = String(step);
      return;
    }
    this.wordsDue = performance.now() + WORDS_STAY;
    this.showStepNumber(step);
    this.element.ariaBusy = "false";
    this.show(frame, false);
    this.host.changed("step", step);
  }

  /** The timeline marks the step asked for, and the number is that of the picture. @param {number} step */
  showStepNumber(step) {
    const { last, whole } = this.cache.header;
    const [now, end] = [step, last].map(GROUPED.format);
    this.timeline.place(this.step);
    updateChildren(this.controls.counter, whole ? `step ${now} of ${end}` : `step ${now}`);
    this.controls.counter.style.minWidth = `${8 + 2 * end.length}ch`;
    updateChildren(this.toolbar.stepNumber, `step ${now}`);
  }

  /** Where a network's numbers would be too small, its overview stands in. @param {Frame} frame */
  sectionOf(frame) {
    const { views, legible } = this.cache.header;
    if (!views.includes("overview") || !["network", "phase"].includes(this.view)) return this.view;
    const box = (frame[this.view] ?? frame.overview)["#box"];
    return this.viewport.scaleOf(box) < legible ? "overview" : this.view;
  }

  /** @param {Frame} frame @param {boolean} animate */
  show(frame, animate) {
    const { viewport, controls, cache } = this;
    const words = /** @type {Words} */ (frame.text);
    this.frame = frame;
    this.shown = this.step;
    this.section = this.sectionOf(frame);
    const [subject, heading, text] = this.predicting
      ? [words.next[0], "Predict", words.next[1]]
      : this.step === cache.header.last
        ? this.question
        : [];
    const cut =
      frame.flows &&
      this.cut?.shownOn(frame[this.section], frame, cache.header.problem === "minimum");
    const unmarked = Boolean(heading || cut);

    viewport.paint(cut?.scene ?? frame[this.section], {
      animate: animate && !unmarked,
      unmarked,
      look: cut?.look,
    });
    viewport.painter.mark("fv-breaks", controls.breakpoints);
    viewport.painter.mark("fv-asked", [subject ?? ""]);
    viewport.hint.hidden = this.section === this.view;
    this.structures.paint(frame.structures, { unmarked });
    if (frame.inset && !this.isOff("heights")) this.inset.paint(frame.inset, { animate, unmarked });
    const status = [cache.header.options, words.status].filter(Boolean).join(" · ");
    updateChildren(this.toolbar.status, status);
    this.sentence.show(
      cut?.words ?? (heading ? { heading, runs: [text ?? ""], kind: "question" } : words),
    );
    this.timeline.show(words);
    if (!this.isOff("proof")) this.counts.show(words.counts);
    const entries = frame.legend[this.section];
    if (entries !== this.entries) {
      const guesses = cache.header.guesses.map((text) => html("span", { class: "fv-guess" }, text));
      this.legend.replaceChildren(...entries.map(legendItem), ...guesses);
    }
    this.entries = entries;
    this.code.show(words, controls.breakpoints);
    this.element.dataset.step = String(this.step);
  }

  /** One chunk at a time, so that a drag over the timeline asks only for where it is by then. */
  async fetchStep() {
    this.toolbar.status.textContent = `waiting for the kernel to send step ${this.step.toLocaleString("en")}…`;
    if (this.fetchingFor === this.cache) return;
    const cache = (this.fetchingFor = this.cache);
    await cache.fetch(cache.chunkOf(this.step));
    if (this.fetchingFor === cache) this.fetchingFor = undefined;
    if (cache === this.cache && !this.controls.skimming) this.redraw();
  }

  close() {
    this.controls.pause();
    this.viewport.sizes.disconnect();
    this.code.sizes.disconnect();
    this.screen.close();
    this.releaseKeys();
  }
}
