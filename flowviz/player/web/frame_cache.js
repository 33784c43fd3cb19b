// The frames of a run: those at hand, and fetching the rest chunk by chunk.

/** @import { Frame, Opening, Chunks, StepIndex } from "./types.js" */

const ALL_AT_ONCE = 16; // a run of up to this many chunks is fetched whole, in the background
const KEPT = 200;

/** @typedef {(request: string, details?: object) => Promise<any>} Ask */

export class FrameCache {
  /** @type {Map<number, Frame[]>} */
  chunks = new Map();
  /** @type {Map<number, Promise<void>>} */
  coming = new Map();
  /** The latest frame made, since the next one asked for is usually its successor. */
  latest = { step: -1, frame: /** @type {Frame} */ ({}) };

  /** @param {Opening} opening @param {Ask | null} ask Null where there is no kernel. */
  constructor({ header, chunks = {}, first }, ask) {
    this.header = header;
    this.ask = ask;
    this.first = first;
    this.preload(chunks);
    this.count = this.chunkOf(header.last) + 1;
    /** @type {Promise<StepIndex> | undefined} */
    this.indexComing = undefined;
  }

  /** @param {Chunks} chunks */
  preload(chunks) {
    for (const [number, chunk] of Object.entries(chunks)) this.chunks.set(Number(number), chunk);
  }

  /** @param {number} step */
  chunkOf(step) {
    return Math.floor(step / this.header.chunkLength);
  }

  /** The nearest step that has a frame. @param {number} step */
  nearest(step) {
    const { only, last } = this.header;
    if (!only) return Math.max(0, Math.min(last, step));
    return only.reduce((best, other) =>
      Math.abs(other - step) < Math.abs(best - step) ? other : best,
    );
  }

  /** Null until the step's chunk has come. @param {number} step */
  frame(step) {
    const chunk = this.chunks.get(this.chunkOf(step));
    if (!chunk) return this.first?.step === step ? this.first.frame : null;
    const first = step - (step % this.header.chunkLength);
    const goesOn = first <= this.latest.step && this.latest.step <= step;
    const frame = goesOn ? this.latest.frame : {};
    for (let k = goesOn ? this.latest.step + 1 : first; k <= step; k++) {
      for (const [name, changes] of Object.entries(chunk[k - first])) {
        const section = (frame[name] ??= {});
        for (const key in changes) {
          if (changes[key] === null) delete section[key];
          else section[key] = changes[key];
        }
      }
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
   * The next step in a direction that has one of the tags (any step, for none), or else the end.
   * @param {number} step @param {number} direction @param {string[]} tags
   */
  async seek(step, direction, tags) {
    const index = this.header.index ?? (await (this.indexComing ??= this.ask?.("index"))) ?? {};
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
   * The latest changes to a subject's numbers up to a step, oldest first, from the chunks at hand.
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
      if (changes[0]?.[1] === numbers)
        changes[0][0] = k; // a chunk's first frame repeats it
      else changes.unshift([k, numbers]);
    }
    return changes.slice(-most);
  }
}
