// The player of the widget and of the page. It keeps the step, the view and the modes.

/** @import { Frame } from "./types.js" */
import { html } from "./dom.js";
import { FrameCache } from "./frame_cache.js";
import { FrameDisplay } from "./frame_display.js";
import { listenForKeys } from "./keys.js";
import { PanelGrid } from "./panel_grid.js";
import { CodePanel } from "./panels.js";
import { PlaybackControls } from "./playback_controls.js";
import { FullScreen } from "./screen.js";
import { Subjects } from "./subjects.js";
import { Timeline } from "./timeline.js";
import { Toolbar } from "./toolbar.js";
import { UserCut } from "./user_cut.js";
import { Viewport } from "./viewport.js";

const WORDS_STAY = 300; // milliseconds in fast play, during which only the picture is painted
const CUT_VIEWS = ["phase", "network", "residual", "overview"];

/**
 * @typedef {object} Host The widget or page that holds the player.
 * @property {(name: "step" | "view" | "hide" | "present" | "predict", value: any) => void} changed
 *   Reports what the user has changed.
 * @property {(request: string, details: object) => void} [send] Sends to the kernel, if any.
 * @property {(ability: "picking" | "changeable") => boolean} [is]
 */

export class Player {
  /** The step asked for. It is ahead of `shown` while its chunk is fetched. */
  step = 0;
  shown = -1;
  view = "";
  present = false;
  predict = false;
  /** Whether the player has paused before a move, for the class to predict it. */
  predicting = false;
  /** The question to show at the last step: a node's subject, a heading and a text. @type {string[]} */
  question = [];
  /** @type {UserCut | null} */
  cut = null;
  /** The cache from which the step's chunk is being fetched. @type {FrameCache | undefined} */
  fetchingFor = undefined;
  /** The time at which fast play next updates more than the picture. */
  wordsDue = 0;

  /** @param {FrameCache} cache @param {Host} host */
  constructor(cache, host) {
    this.cache = cache;
    this.host = host;
    this.display = new FrameDisplay(this);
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
      scaled: () => this.shown >= 0 && !this.display.suitsScale() && this.redraw(),
    });
    this.grid = new PanelGrid(this);
    const root = { tabindex: 0, role: "group", "aria-label": "flowviz player" };
    const classes = "flowviz tex2jax_ignore mathjax_ignore"; // The last two keep MathJax off names.
    this.element = html("div", { class: classes, ...root }, this.grid.element, this.grid.below);
    Object.assign(this.element, { player: this }); // `playersIn` finds it here.
    this.screen = new FullScreen(this);
    this.releaseKeys = listenForKeys(this);
    // Jupyter gives the focus to the cell when its output is pressed; Safari gives none to a button.
    this.element.addEventListener("click", ({ target }) => {
      if (!this.element.contains(document.activeElement)) this.focus();
      this.toolbar.closeMenuUnlessAt(/** @type {Node} */ (target));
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

  /** Show a view, without some panels. @param {string} view @param {string[]} hidden */
  arrange(view = this.view, hidden = this.grid.hidden) {
    const { views } = this.cache.header;
    this.view = views.includes(view) ? view : views[0];
    if (!CUT_VIEWS.includes(this.view)) this.cut = null;
    this.grid.arrange(hidden);
    this.redraw();
  }

  /** @param {string} view */
  chooseView(view) {
    this.arrange(view);
    this.host.changed("view", view);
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
    if (this.host.is?.("picking") || !this.display.frame.topology) return;
    this.cut = this.cut ? null : new UserCut(this.display.frame.text.side);
    if (this.cut && !CUT_VIEWS.includes(this.view))
      this.chooseView(this.cache.header.views.find((view) => CUT_VIEWS.includes(view)) ?? "");
    else this.arrange();
  }

  /** @param {number} step */
  go(step) {
    step = this.cache.nearest(step);
    if (step === this.step && !this.predicting) return;
    this.step = step;
    this.predicting = false;
    this.redraw();
    this.host.changed("step", step);
  }

  /** Ask for a prediction, or withdraw the question. Return whether that used the press. @param {number} direction */
  pausesToPredict(direction) {
    const asks = this.predict && this.shown === this.step && this.display.frame.text.next.length;
    if (direction > 0 ? this.predicting || !asks : !this.predicting) return false;
    this.predicting = direction > 0;
    this.redraw();
    return true;
  }

  /** Show the step asked for, as soon as its chunk is here. */
  redraw() {
    if (this.controls.skimming) return this.controls.pause(); // Pausing calls this again.
    const frame = this.cache.frame(this.step);
    this.display.showStepNumber(frame || this.shown < 0 ? this.step : this.shown);
    this.element.ariaBusy = String(!frame);
    if (!frame) return void this.fetchStep();
    this.show(frame, this.step === this.shown + 1 && this.shown >= 0);
    this.cache.lookAhead(this.step);
    if (!this.grid.off.has("proof")) this.display.showInvariants();
  }

  /** Show a step of fast play, whose frame may have only one view. @param {number} step @param {Frame} frame */
  showSkimmed(step, frame) {
    this.step = step;
    this.predicting = false;
    if (!this.cut && performance.now() < this.wordsDue) {
      this.viewport.paint(frame[this.display.section], {});
      this.shown = step;
      this.element.dataset.step = String(step);
      return;
    }
    this.wordsDue = performance.now() + WORDS_STAY;
    this.display.showStepNumber(step);
    this.element.ariaBusy = "false";
    this.show(frame, false);
    this.host.changed("step", step);
  }

  /** @param {Frame} frame @param {boolean} animate */
  show(frame, animate) {
    this.shown = this.step;
    this.display.show(frame, animate);
    this.element.dataset.step = String(this.step);
  }

  /** Fetch the step's chunk. Only one is asked for at a time, so a drag does not queue requests. */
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
