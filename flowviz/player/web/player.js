// The player: its panels, its keys, and the step on display. The widget and the page both use it.

/** @import { LegendEntry, Point, Words } from "./types.js" */
import { button, html, icon } from "./dom.js";
import { Painter } from "./painter.js";
import { CodePanel, SentencePanel, checksPanel, countsPanel, legendItem } from "./panels.js";
import { FrameCache } from "./frame_cache.js";
import { Viewport } from "./viewport.js";
import { Timeline } from "./timeline.js";
import { PlaybackControls } from "./playback_controls.js";

/**
 * @typedef {object} Host Whoever holds the player hears of what the user does.
 * @property {(name: "step" | "view" | "hide", value: any) => void} changed
 * @property {(node: string, to: Point, step: number) => void} [move]
 * @property {(subject: string) => boolean} [pick] True if the host took the click.
 */

export class Player {
  /** The step asked for. It is ahead of `shown` while its chunk is fetched. */
  step = 0;
  shown = -1;
  view = "";
  /** @type {string[]} */
  hidden = [];
  /** @type {Words | null} */
  words = null;
  /** @type {LegendEntry[]} */
  entries = [];
  /** The cache from which the step's chunk is being fetched. @type {FrameCache | undefined} */
  fetchingFor = undefined;
  /** The hidden panels to go back to after full screen. @type {string[] | undefined} */
  before = undefined;

  title = html("b");
  status = html("span", { class: "fv-status" });
  tabs = html("div", { class: "fv-tabs", role: "group", "aria-label": "View" });
  structures = new Painter("The method's data structures");
  inset = new Painter("The labels as heights");
  sentence = new SentencePanel();
  checks = checksPanel();
  counts = countsPanel();
  below = html("div", { class: "fv-below" });
  legend = html("div", { class: "fv-legend" });

  /** @param {FrameCache} cache @param {Host} host */
  constructor(cache, host) {
    this.cache = cache;
    this.host = host;
    this.controls = new PlaybackControls(this);
    this.timeline = new Timeline((step) => this.controls.jump(step));
    this.code = new CodePanel((tag) => this.controls.toggle(tag));
    this.viewport = new Viewport({
      describe: (subject) => this.describe(subject),
      pick: (subject) => this.pick(subject),
      move: (node, to) => host.move?.(node, to, this.step),
    });
    this.toggles = ["Code", "Proof"].map((name) =>
      button(name, "", () => this.togglePanel(name.toLowerCase())),
    );
    const fullScreen = button("Full screen", "F", () => this.toggleFullScreen(), icon("frame"));
    const head = html(
      "div",
      { class: "fv-head" },
      html("div", { class: "fv-title" }, this.title, this.status),
      this.tabs,
      html("div", { class: "fv-toggles" }, ...this.toggles, fullScreen),
    );
    this.insetBox = html("div", { class: "fv-inset" }, this.inset.element);
    this.side = html("div", { class: "fv-side" }, this.insetBox, this.code.element);
    const main = html(
      "div",
      { class: "fv-main" },
      this.viewport.element,
      html("div", { class: "fv-structures" }, this.structures.element),
    );
    const rows = [this.sentence.element, this.timeline.element, this.controls.element, this.legend];
    this.grid = html("div", { class: "fv-grid" }, head, main, this.side, ...rows, this.below);
    // Without data-lm-suppress-shortcuts, Notebook 7 takes the keys; the other two keep MathJax off names.
    const root = {
      tabindex: 0,
      role: "group",
      "aria-label": "flowviz player",
      "data-lm-suppress-shortcuts": "true",
    };
    this.element = html(
      "div",
      { class: "flowviz tex2jax_ignore mathjax_ignore", ...root },
      this.grid,
    );
    this.element.addEventListener("keydown", (event) => this.press(event));
    this.element.addEventListener("fullscreenchange", () => this.fullScreenChanged());
    this.element.addEventListener("focusin", ({ target }) => {
      // Jupyter looks for the attribute on the focused element before it looks at the ancestors.
      /** @type {Element} */ (target).setAttribute("data-lm-suppress-shortcuts", "true");
    });
    // Jupyter gives the focus to the cell when its output is pressed; Safari gives none to a button.
    this.element.addEventListener("click", () => {
      if (!this.element.contains(document.activeElement))
        this.element.focus({ preventScroll: true });
    });
  }

  /** @param {FrameCache} cache @param {number} step @param {string} view @param {string[]} hidden */
  load(cache, step, view, hidden) {
    const { header } = cache;
    const grew = this.shown >= 0 && step === this.shown + 1;
    this.cache = cache;
    this.shown = grew ? this.shown : -1;
    this.title.textContent = header.title;
    const tabs = header.views.map((name) => {
      const tab = button(name[0].toUpperCase() + name.slice(1), "V", () => this.chooseView(name));
      tab.dataset.view = name;
      return tab;
    });
    this.tabs.replaceChildren(...tabs);
    this.viewport.painter.offsets.clear();
    this.controls.pause();
    this.controls.load(header);
    this.timeline.load(header);
    this.code.load(header.functions);
    this.step = cache.nearest(step);
    this.arrange(view, hidden);
    this.controls.listBreakpoints();
  }

  /** Show a view, without some panels. @param {string} view @param {string[]} hidden */
  arrange(view, hidden) {
    const { views, inset, functions } = this.cache.header;
    this.view = views.includes(view) ? view : views[0];
    this.hidden = hidden;
    const off = new Set(hidden);
    if (!inset || this.view === "heights") off.add("heights");
    if (!functions.length) off.add("code");
    // The side holds two panels at most. What it has no room for goes below everything.
    const room = Number(off.has("heights")) + Number(off.has("code"));
    (room > 1 ? this.side : this.below).append(this.checks.element);
    (room > 0 ? this.side : this.below).append(this.counts.element);
    if (room > 1 && off.has("proof")) off.add("side");
    this.element.dataset.hide = [...off].join(" ");
    this.element.dataset.view = this.view;
    for (const tab of this.tabs.querySelectorAll("button"))
      tab.ariaPressed = String(tab.dataset.view === this.view);
    for (const toggle of this.toggles)
      toggle.ariaPressed = String(!off.has(String(toggle.textContent).toLowerCase()));
    this.toggles[0].hidden = !functions.length;
    this.redraw();
  }

  /** @param {string} view */
  chooseView(view) {
    this.arrange(view, this.hidden);
    this.host.changed("view", view);
  }

  /** @param {string} panel */
  togglePanel(panel) {
    const others = this.hidden.filter((other) => other !== panel);
    this.arrange(this.view, others.length < this.hidden.length ? others : [...others, panel]);
    this.host.changed("hide", this.hidden);
  }

  toggleFullScreen() {
    if (document.fullscreenElement) document.exitFullscreen();
    else this.element.requestFullscreen?.();
  }

  /** On a projector the proof gives its room to the picture, until it is asked for. */
  fullScreenChanged() {
    if (document.fullscreenElement === this.element) {
      this.before = this.hidden;
      this.arrange(this.view, [...new Set([...this.hidden, "proof"])]);
    } else if (this.before) {
      this.arrange(this.view, this.before);
      this.host.changed("hide", this.before);
    }
    this.element.focus({ preventScroll: true });
  }

  /** @param {number} step */
  go(step) {
    step = this.cache.nearest(step);
    if (step === this.step) return;
    this.step = step;
    this.redraw();
    this.host.changed("step", step);
  }

  /** Show the step asked for, as soon as its chunk is here. */
  redraw() {
    const { cache, step, controls } = this;
    const frame = cache.frame(step);
    this.timeline.place(step);
    const [now, last] = [step, cache.header.last].map((k) => k.toLocaleString("en"));
    controls.counter.textContent = cache.header.whole ? `step ${now} of ${last}` : `step ${now}`;
    controls.counter.style.minWidth = `${8 + 2 * last.length}ch`;
    this.element.ariaBusy = String(!frame);
    if (!frame) return void this.fetchStep();

    const animate = step === this.shown + 1 && this.shown >= 0;
    const words = (this.words = /** @type {Words} */ (frame.text));
    this.shown = step;
    this.viewport.paint(frame[this.view], animate);
    this.viewport.painter.mark("fv-breaks", (subject) => controls.breakpoints.has(subject));
    this.structures.paint(frame.structures);
    if (frame.inset) this.inset.paint(frame.inset, animate);
    this.status.textContent = [cache.header.options, words.status].filter(Boolean).join(" · ");
    this.sentence.show(words);
    this.timeline.show(words);
    this.checks.show(words.checks);
    this.counts.show(words.counts);
    this.showLegend(frame.legend[this.view]);
    this.code.show(words, controls.breakpoints);
    this.element.dataset.step = String(step);
    cache.lookAhead(step);
  }

  /** One chunk at a time, so that a drag over the timeline asks only for where it is by then. */
  async fetchStep() {
    this.status.textContent = "waiting for the kernel…";
    if (this.fetchingFor === this.cache) return;
    const cache = (this.fetchingFor = this.cache);
    await cache.fetch(cache.chunkOf(this.step));
    if (this.fetchingFor === cache) this.fetchingFor = undefined;
    if (cache === this.cache) this.redraw();
  }

  /** @param {LegendEntry[]} entries */
  showLegend(entries) {
    if (entries !== this.entries) this.legend.replaceChildren(...entries.map(legendItem));
    this.entries = entries;
  }

  /** @param {string} subject */
  describe(subject) {
    const changes = this.cache.history(subject, this.shown, 7);
    const now = this.cache.frame(this.shown)?.numbers?.[subject] ?? "";
    const rows = changes
      .reverse()
      .map(([step, numbers]) => html("li", {}, html("span", {}, `step ${step}`), numbers));
    return [
      html("b", {}, this.words?.titles[subject] ?? ""),
      html("div", {}, now),
      html("ul", {}, ...rows),
    ];
  }

  /** @param {string} subject */
  pick(subject) {
    if (!this.host.pick?.(subject)) this.controls.toggle(subject);
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const action = this.actionFor(event);
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  }

  /** @param {KeyboardEvent} event @returns {(() => void) | undefined} */
  actionFor({ key, shiftKey, target }) {
    const { viewport, controls } = this;
    const { views } = this.cache.header;
    const sign = shiftKey ? -1 : 1;
    if (shiftKey && key.startsWith("Arrow")) return () => viewport.nudge(key);
    // A menu keeps its letters, and a button Space and Enter.
    const own = key === " " || key === "Enter";
    if (target instanceof HTMLSelectElement && (own || key.length === 1)) return;
    if (target instanceof HTMLButtonElement && own) return;
    /** @type {Record<string, (() => void) | undefined>} */
    const actions = {
      arrowright: () => controls.step(1),
      pagedown: () => controls.step(1),
      arrowleft: () => controls.step(-1),
      pageup: () => controls.step(-1),
      home: () => controls.jump(0),
      end: () => controls.jump(Infinity),
      " ": () => controls.togglePlay(),
      c: () => controls.resume(sign),
      b: () => controls.toggle(this.code.tag),
      v: () =>
        this.chooseView(views[(views.indexOf(this.view) + sign + views.length) % views.length]),
      f: () => this.toggleFullScreen(),
      n: () => viewport.cycle("n", sign),
      a: () => viewport.cycle("a", sign),
      enter: viewport.pointed && !shiftKey ? () => this.pick(viewport.pointed) : undefined,
      "+": () => viewport.zoomBy(1.5),
      "=": () => viewport.zoomBy(1.5),
      "-": () => viewport.zoomBy(1 / 1.5),
      0: () => viewport.zoomBy(0),
      escape: () => (viewport.pointed ? viewport.point("") : this.leave()),
    };
    return actions[key.toLowerCase()];
  }

  /** Give the keys back to the notebook. */
  leave() {
    if (document.fullscreenElement) return void document.exitFullscreen();
    /** @type {HTMLElement | null} */ (document.activeElement)?.blur();
    /** @type {HTMLElement | null} */ (this.element.closest(".jp-Cell"))?.focus({
      preventScroll: true,
    });
  }

  close() {
    this.controls.pause();
    this.viewport.sizes.disconnect();
    this.code.sizes.disconnect();
  }
}
