// The frames of a run: those at hand, and fetching the rest piece by piece.

/** @import { Frame, Opening, Pieces, Stops } from "./types.js" */

const ALL_AT_ONCE = 16; // a run of up to this many pieces is fetched whole, in the background
const KEPT = 200;

/** @typedef {(wish: string, details?: object) => Promise<any>} Ask */

export class Reel {
  /** @type {Map<number, Frame[]>} */
  pieces = new Map();
  /** @type {Map<number, Promise<void>>} */
  coming = new Map();
  /** The latest frame made, since the next one asked for is usually its successor. */
  latest = { step: -1, frame: /** @type {Frame} */ ({}) };

  /** @param {Opening} opening @param {Ask | null} ask Null where there is no kernel. */
  constructor({ header, pieces = {}, first }, ask) {
    this.header = header;
    this.ask = ask;
    this.first = first;
    this.stock(pieces);
    this.count = this.pieceOf(header.last) + 1;
    /** @type {Promise<Stops> | undefined} */
    this.stopsComing = undefined;
  }

  /** @param {Pieces} pieces */
  stock(pieces) {
    for (const [number, piece] of Object.entries(pieces)) this.pieces.set(Number(number), piece);
  }

  /** @param {number} step */
  pieceOf(step) {
    return Math.floor(step / this.header.pieceLength);
  }

  /** The nearest step that has a frame. @param {number} step */
  nearest(step) {
    const { only, last } = this.header;
    if (!only) return Math.max(0, Math.min(last, step));
    return only.reduce((best, other) =>
      Math.abs(other - step) < Math.abs(best - step) ? other : best,
    );
  }

  /** Null until the step's piece has come. @param {number} step */
  frame(step) {
    const piece = this.pieces.get(this.pieceOf(step));
    if (!piece) return this.first?.step === step ? this.first.frame : null;
    const first = step - (step % this.header.pieceLength);
    const goesOn = first <= this.latest.step && this.latest.step <= step;
    const frame = goesOn ? this.latest.frame : {};
    for (let k = goesOn ? this.latest.step + 1 : first; k <= step; k++) {
      for (const [name, changes] of Object.entries(piece[k - first])) {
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
    if (!this.ask || this.pieces.has(number) || number < 0 || number >= this.count) return;
    if (!this.coming.has(number)) {
      const arrival = this.ask("piece", { number }).then((piece) => {
        this.coming.delete(number);
        this.pieces.set(number, piece);
        if (this.pieces.size > KEPT) this.pieces.delete([...this.pieces.keys()][0]);
      });
      this.coming.set(number, arrival);
    }
    await this.coming.get(number);
  }

  /** Fetch what will be wanted next, a piece at a time. @param {number} step */
  async lookAhead(step) {
    const here = this.pieceOf(step);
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
    const stops = this.header.stops ?? (await (this.stopsComing ??= this.ask?.("stops"))) ?? {};
    const { only, last } = this.header;
    const shown = only && new Set(only);
    const lists = tags.length ? tags.map((tag) => stops[tag] ?? []) : [only ?? []];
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
   * The latest changes to a subject's numbers up to a step, oldest first, from the pieces at hand.
   * @param {string} subject @param {number} step @param {number} most
   * @returns {[step: number, numbers: string][]}
   */
  history(subject, step, most) {
    /** @type {[number, string][]} */
    const changes = [];
    for (let k = step; k >= 0 && changes.length <= most; k--) {
      const piece = this.pieces.get(this.pieceOf(k));
      if (!piece) break;
      const numbers = piece[k % this.header.pieceLength].facts?.[subject];
      if (!numbers) continue;
      if (changes[0]?.[1] === numbers)
        changes[0][0] = k; // a piece's first frame repeats it
      else changes.unshift([k, numbers]);
    }
    return changes.slice(-most);
  }
}
