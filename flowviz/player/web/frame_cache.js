// Holds the frames of a run, and fetches those that are missing chunk by chunk.

/** @import { Frame, Opening, Chunks, StepIndex } from "./types.js" */

const ALL_AT_ONCE = 16; // A run of up to this many chunks is fetched whole, in the background.
const KEPT = 200; // the most chunks that are kept
const SKIMMED = 50; // frames in one request of fast play

/** @typedef {(request: string, details?: object) => Promise<any>} Ask */

/** @param {Frame} frame @param {Frame} patch */
function applyPatch(frame, patch) {
  for (const [name, changes] of Object.entries(patch)) {
    const section = (frame[name] ??= { "#changed": new Set() });
    for (const key in changes) {
      section["#changed"].add(key);
      if (changes[key] === null) delete section[key];
      else section[key] = changes[key];
    }
  }
}

export class FrameCache {
  /** @type {Map<number, Frame[]>} */
  chunks = new Map();
  /** @type {Map<number, Promise<void>>} */
  coming = new Map();
  /** The latest frame made. The next one asked for usually follows it. */
  latest = { step: -1, frame: /** @type {Frame} */ ({}) };

  /** @param {Opening} opening @param {Ask | null} ask Null where there is no kernel. */
  constructor({ header, chunks = {}, first, layout = "", layouts = [] }, ask) {
    this.header = header;
    this.ask = ask;
    this.first = first;
    this.layout = layout;
    this.layouts = layouts;
    /** The part of a long run's index that came with the first chunks. @type {StepIndex} */
    this.partialIndex = {};
    this.preload({ chunks });
    this.count = this.chunkOf(header.last) + 1;
    /** @type {Promise<StepIndex> | undefined} */
    this.indexComing = undefined;
  }

  /** @param {{chunks: Chunks, index?: StepIndex}} preloaded */
  preload({ chunks, index = {} }) {
    this.partialIndex = index;
    for (const [number, chunk] of Object.entries(chunks)) this.chunks.set(Number(number), chunk);
  }

  get isWhole() {
    return this.chunks.size === this.count;
  }

  /** Do without the kernel from now on, and so offer only the steps at hand. */
  disconnect() {
    const { header, first } = this;
    this.ask = null;
    this.layouts = [];
    if (this.isWhole) return;
    const steps = [...this.chunks].flatMap(([number, chunk]) =>
      chunk.map((_, k) => number * header.chunkLength + k),
    );
    header.only = [...new Set([...steps, ...(first ? [first.step] : [])])].sort((a, b) => a - b);
  }

  /** Describe the steps at hand, as in "Steps 0 to 79 and 400 to 479 of 5,000". */
  stepsAtHand() {
    const steps = this.header.only ?? [];
    const written = (/** @type {number} */ k) => k.toLocaleString("en");
    const ends = steps.filter((k, i) => steps[i + 1] !== k + 1);
    const ranges = steps
      .filter((k, i) => steps[i - 1] !== k - 1)
      .map((k, i) => (k < ends[i] ? `${written(k)} to ${written(ends[i])}` : written(k)));
    return `Steps ${new Intl.ListFormat("en").format(ranges)} of ${written(this.header.last)}`;
  }

  /** @param {number} step */
  chunkOf(step) {
    return Math.floor(step / this.header.chunkLength);
  }

  /** Return the nearest step that has a frame. @param {number} step */
  nearest(step) {
    const { only, last } = this.header;
    step = Math.max(0, Math.min(last, step));
    if (!only) return step;
    return only.reduce((best, other) =>
      Math.abs(other - step) < Math.abs(best - step) ? other : best,
    );
  }

  /** Return a step's frame, or null until its chunk has come. @param {number} step */
  frame(step) {
    const chunk = this.chunks.get(this.chunkOf(step));
    if (!chunk) return this.first?.step === step ? this.first.frame : null;
    const first = step - (step % this.header.chunkLength);
    const goesOn = first <= this.latest.step && this.latest.step <= step;
    const frame = goesOn ? this.latest.frame : {};
    for (let k = goesOn ? this.latest.step + 1 : first; k <= step; k++) {
      applyPatch(frame, chunk[k - first]);
    }
    this.latest = { step, frame };
    return frame;
  }

  /** @param {number} number */
  async fetch(number) {
    if (!this.ask || this.chunks.has(number) || number < 0 || number >= this.count) return;
    if (!this.coming.has(number)) {
      const arrival = this.ask("chunk", { number }).then((chunk) => {
        this.coming.delete(number);
        if (!chunk) return; // The kernel has stopped.
        this.chunks.set(number, chunk);
        if (this.chunks.size > KEPT) this.chunks.delete([...this.chunks.keys()][0]);
      });
      this.coming.set(number, arrival);
    }
    await this.coming.get(number);
  }

  /** Fetch what will be wanted next, a chunk at a time. @param {number} step */
  async lookAhead(step) {
    const here = this.chunkOf(step);
    const rest = this.count <= ALL_AT_ONCE ? [...Array(this.count).keys()] : [here + 2];
    for (const number of [here, here + 1, here - 1, ...rest]) {
      if (this.coming.size) return;
      await this.fetch(number);
    }
  }

  /**
   * Yield every so many steps up to a last one, for fast play. If some chunks are not at hand, the
   * kernel sends just these frames, with one view.
   * @param {number} from @param {number} last @param {number} stride @param {string} view
   * @returns {AsyncGenerator<[step: number, frame: Frame]>}
   */
  async *skim(from, last, stride, view) {
    const { ask } = this;
    if (!ask || this.isWhole) {
      for (let k = from + stride; k < last + stride; k += stride) {
        const step = this.nearest(Math.min(k, last));
        yield [step, /** @type {Frame} */ (this.frame(step))];
      }
      return;
    }
    const request = (/** @type {number} */ number) =>
      number < last ? ask("skim", { number, stride, count: SKIMMED, view }) : null;
    let step = from + stride;
    for (let coming = request(step); coming; ) {
      const patches = await coming;
      if (!patches) return;
      coming = request(step + SKIMMED * stride);
      /** @type {Frame} */
      const frame = {};
      for (const patch of patches) {
        if (step >= last) return;
        applyPatch(frame, patch);
        yield [step, frame];
        step += stride;
      }
    }
  }

  /** Return the steps that have each tag. @returns {Promise<StepIndex>} */
  async index() {
    if (this.header.index) return this.header.index;
    return (await (this.indexComing ??= this.ask?.("index"))) ?? this.partialIndex;
  }

  /**
   * Return the next step in a direction with one of the tags, or else the end. With no tags, any
   * step will do.
   * @param {number} step @param {number} direction @param {string[]} tags
   */
  async seek(step, direction, tags) {
    const index = await this.index();
    const { only, last } = this.header;
    const shown = only && new Set(only);
    const lists = tags.length ? tags.map((tag) => index[tag] ?? []) : [only ?? []];
    const fits = (/** @type {number} */ k) =>
      direction * (k - step) > 0 && (!shown || shown.has(k));
    const found = lists.flatMap(
      (steps) => (direction > 0 ? steps.find(fits) : steps.findLast(fits)) ?? [],
    );
    return direction > 0
      ? Math.min(this.nearest(last), ...found)
      : Math.max(this.nearest(0), ...found);
  }

  /**
   * Return the latest changes to a subject's numbers, oldest first, from the chunks at hand.
   * @param {string} subject @param {number} step @param {number} most
   * @returns {[step: number, numbers: string][]}
   */
  history(subject, step, most) {
    /** @type {[number, string][]} */
    const changes = [];
    for (let k = step; k >= 0 && changes.length <= most; k--) {
      const chunk = this.chunks.get(this.chunkOf(k));
      if (!chunk) break;
      const numbers = chunk[k % this.header.chunkLength].numbers?.[subject];
      if (!numbers) continue;
      // A chunk's first frame repeats numbers that have not changed.
      if (changes[0]?.[1] === numbers) changes[0][0] = k;
      else changes.unshift([k, numbers]);
    }
    return changes.slice(-most);
  }
}
