// The buttons that move through a run: stepping, playing and breakpoints.

/** @import { Header } from "./types.js" */
/** @import { Player } from "./player.js" */
import { button, html, icon, offer, showPlaying } from "./dom.js";

const STEP_TIME = 1500; // milliseconds for a step at normal speed
const SPEEDS = ["0.5", "1", "2", "4", "16"];
const FAST_PICTURES = 670; // pictures of a whole run in fast play, which skips steps
const FAST_TIME = 36; // milliseconds for each of them

export class PlaybackControls {
  /** The tags to stop at. @type {Set<string>} */
  breakpoints = new Set();
  unit = html("select", { "aria-label": "Step by", title: "What one step is" });
  speed = html("select", { "aria-label": "Speed", title: "Speed" });
  breakOn = html("select", {
    "aria-label": "Break on a kind of event",
    title: "Or click a node, an arc or a line of code",
  });
  counter = html("span", { class: "fv-counter" });
  breaks = html("div", { class: "fv-breakpoints" });
  playButton = button("Play", "Space", () => this.togglePlay());
  timer = 0;
  playing = false;
  skimming = false;
  /** The queue of moves. Quick presses add up in it while a long run's index is fetched. */
  moves = Promise.resolve();

  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    offer(this.speed, [...SPEEDS.map((speed) => [speed, `${speed}×`]), ["fast", "fast"]]);
    this.speed.value = "1";
    this.breakOn.addEventListener("change", () => {
      if (this.breakOn.value) this.toggle(this.breakOn.value);
      this.breakOn.value = "";
    });
    this.element = html(
      "div",
      { class: "fv-controls" },
      button("First step", "Home", () => this.jump(0), icon("first")),
      button("Back", "←", () => this.step(-1), icon("back")),
      this.playButton,
      button("Forward", "→", () => this.step(1), icon("forward")),
      button("Last step", "End", () => this.jump(Infinity), icon("last")),
      this.counter,
      player.timeline.element,
      this.unit,
      this.speed,
      this.breakOn,
    );
    showPlaying(this.playButton, false);
  }

  /** @param {Header} header */
  load({ units, kinds, predicate }) {
    const byKind = (/** @type {string} */ prefix) =>
      kinds.map((kind) => [`kind:${kind}`, prefix + kind.replace("_", " ")]);
    const byUnit = units.map(([tag, name]) => [tag, `by ${name}`]);
    offer(this.unit, [["", "by step"], ...byUnit, ...byKind("next: ")]);
    offer(this.breakOn, [["", "break on…"], ...byKind("")]);
    if (predicate) this.breakpoints.add("predicate");
  }

  /** @param {number} step */
  jump(step) {
    this.pause();
    this.player.go(step);
  }

  /** @param {number} direction */
  step(direction) {
    this.pause();
    this.advance(direction, this.unit.value ? [this.unit.value] : []);
  }

  /** Run to the next breakpoint, or else to the end. @param {number} direction */
  resume(direction) {
    this.pause();
    this.advance(direction, ["kind:stop", ...this.breakpoints]);
  }

  /** Go to the next step that has one of the tags. @param {number} direction @param {string[]} tags */
  advance(direction, tags) {
    const { player } = this;
    if (player.pausesToPredict(direction)) return;
    if (!tags.length && !player.cache.header.only) return player.go(player.step + direction);
    this.moves = this.moves.then(async () =>
      player.go(await player.cache.seek(player.step, direction, tags)),
    );
  }

  togglePlay() {
    if (this.playing) return this.pause();
    const { player } = this;
    if (player.step === player.cache.nearest(Infinity)) player.go(0);
    this.playing = true;
    showPlaying(this.playButton, true);
    this.tick();
  }

  /** Take a step, unless the last one is still on its way from the kernel. */
  async tick() {
    const { player, timer } = this;
    const { cache, step } = player;
    if (this.speed.value === "fast") return this.playFast();
    if (player.pausesToPredict(1)) return this.pause();
    if (player.shown === step) {
      const unit = this.unit.value ? [this.unit.value] : [];
      const tags = [...this.breakpoints];
      const next = unit.length || cache.header.only ? await cache.seek(step, 1, unit) : step + 1;
      const stop = tags.length ? await cache.seek(step, 1, tags) : cache.nearest(Infinity);
      if (!this.playing || timer !== this.timer) return;
      player.go(Math.min(next, stop));
      if (next >= stop) return this.pause();
    }
    this.timer = window.setTimeout(() => this.tick(), STEP_TIME / Number(this.speed.value));
  }

  /** Play a run of any length in half a minute at most. A picture that comes late is left out. */
  async playFast() {
    const { player, timer } = this;
    const { cache } = player;
    const { section } = player.display;
    const { last, only } = cache.header;
    const stride = Math.ceil(((only?.at(-1) ?? last) - (only?.[0] ?? 0)) / FAST_PICTURES) || 1;
    const tags = [...this.breakpoints];
    const stop = tags.length ? await cache.seek(player.step, 1, tags) : cache.nearest(Infinity);
    this.skimming = true;
    let due = 0;
    let painted = 0;
    for await (const [step, frame] of cache.skim(player.step, stop, stride, section)) {
      due = (due || performance.now()) + FAST_TIME;
      if (performance.now() > due + FAST_TIME && performance.now() < painted + FAST_TIME) continue;
      await new Promise((resume) => setTimeout(resume, due - performance.now()));
      if (!this.playing || timer !== this.timer) return;
      if (this.speed.value !== "fast") {
        this.pause();
        return this.togglePlay();
      }
      player.showSkimmed(step, frame);
      painted = performance.now();
    }
    if (timer === this.timer) this.jump(stop);
  }

  pause() {
    clearTimeout(this.timer);
    this.timer = -Math.abs(this.timer) - 1; // A new value tells a waiting `tick` to stop.
    const skimmed = this.skimming;
    this.skimming = false;
    if (this.playing) showPlaying(this.playButton, false);
    this.playing = false;
    if (!skimmed) return;
    this.player.redraw(); // Fast play left some panels out of date.
    this.player.host.changed("step", this.player.step);
  }

  /** Set or clear a breakpoint. @param {string} tag */
  toggle(tag) {
    if (tag && !this.breakpoints.delete(tag)) this.breakpoints.add(tag);
    this.listBreakpoints();
    this.player.redraw();
  }

  listBreakpoints() {
    const chips = [...this.breakpoints].map((tag) => {
      const name = this.nameOf(tag);
      const clear = () => {
        this.player.focus();
        this.toggle(tag);
      };
      const chip = button(`Clear the breakpoint on ${name}`, "", clear, name, icon("cross"));
      chip.className = "fv-chip";
      return chip;
    });
    const back = button("Continue backwards", "Shift C", () => this.resume(-1), icon("left"));
    const on = button("Continue", "C", () => this.resume(1), "Continue", icon("right"));
    this.breaks.replaceChildren(...(chips.length ? [back, on, ...chips] : []));
  }

  /** @param {string} tag */
  nameOf(tag) {
    const [kind, which, line] = tag.split(":");
    if (kind === "kind") return which.replace("_", " ");
    if (kind === "line")
      return `${this.player.cache.header.functions[Number(which)]?.name}, line ${Number(line) + 1}`;
    return kind === "predicate" ? "break_when" : this.player.subjects.titleOf(tag);
  }
}
