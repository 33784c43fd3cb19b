// A cut of the user's own: which nodes are on the source's side, and what crosses.

/** @import { Frame, NetworkData, Section } from "./types.js" */

/** @typedef {[numerator: bigint, denominator: bigint]} Ratio A denominator of 0 is infinity. */

/** @param {string} text @returns {Ratio} */
function ratioOf(text) {
  if (text === "inf") return [1n, 0n];
  const [numerator, denominator = "1"] = text.split("/");
  return [BigInt(numerator), BigInt(denominator)];
}

/** @param {Ratio} ratio */
function ratioText([numerator, denominator]) {
  const sign = numerator < 0n ? "−" : "";
  const size = numerator < 0n ? -numerator : numerator;
  if (!denominator) return `${sign}∞`;
  let [common, rest] = [size, denominator];
  while (rest) [common, rest] = [rest, common % rest];
  const [top, bottom] = [size / common, denominator / common];
  if (1000000n % bottom) return `${sign}${top}/${bottom}`;
  const whole = top / bottom;
  const decimals = String(((top % bottom) * 1000000n) / bottom)
    .padStart(6, "0")
    .replace(/0+$/, "");
  const digits = whole < 10000n ? whole : whole.toLocaleString("en");
  return sign + digits + (decimals && `.${decimals}`);
}

/** Return an exact sum with its workings, as in "4 + 3 − 1 = 6". @param {string[]} plus @param {string[]} minus */
function workings(plus, minus) {
  const [gains, losses] = [plus, minus].map((texts) => texts.map(ratioOf).filter(([n]) => n));
  /** @type {Ratio} */
  let total = [0n, 1n];
  for (const term of [...gains, ...losses]) {
    const [n, d] = [losses.includes(term) ? -term[0] : term[0], term[1]];
    if (!total[1]) break;
    total = d === total[1] ? [total[0] + n, d] : [total[0] * d + n * total[1], total[1] * d];
  }
  const count = gains.length + losses.length;
  if (count < 2 || count > 8) return ratioText(total);
  const terms = [gains.map(ratioText).join(" + ") || "0", ...losses.map(ratioText)];
  return `${terms.join(" − ")} = ${ratioText(total)}`;
}

export class UserCut {
  /** @param {string[]} side The subjects of the inner nodes that start on the source's side. */
  constructor(side) {
    this.side = new Set(side);
  }

  /** Move a node across the cut. A terminal keeps its side. @param {string} node */
  toggle(node) {
    if (!this.side.delete(node)) this.side.add(node);
  }

  /**
   * Return the scene with this cut in place of any other, the look of each arc, and the cut in words.
   * @param {Section} scene @param {Frame} frame @param {boolean} minimum
   */
  shownOn(scene, frame, minimum) {
    /** @type {NetworkData} */
    const { arcs, cells, names, terminals } = frame.topology.now;
    const inside = (/** @type {string} */ v) =>
      v === terminals[0] || (v !== terminals[1] && this.side.has(v));
    const looks = arcs.map(([tail, head]) =>
      inside(tail) === inside(head) ? "uncut" : inside(tail) ? "counted" : "uncounted",
    );
    /** @type {(look: string, number: (k: number) => string) => string[]} */
    const along = (look, number) => looks.flatMap((other, k) => (other === look ? number(k) : []));
    const [lower, capacity] = [2, 3].map((field) => (/** @type {number} */ k) => arcs[k][field]);
    const flow = (/** @type {number} */ k) => frame.flows[`a${k}`];
    const [out, back] = minimum ? [lower, capacity] : [capacity, lower];
    const bound = workings(along("counted", out), along("uncounted", back));
    const text =
      `Its capacity is ${bound}, and the net flow across it is ` +
      `${workings(along("counted", flow), along("uncounted", flow))}. Click a node to move it across.`;

    const regions = names.flatMap((_, k) => (inside(`n${k}`) ? [cells[k]] : []));
    const paths = (/** @type {string} */ role) =>
      regions.map((cell) => [role, cell, "closed", 0, "path"]);
    const kept = Object.entries(scene).filter(([key]) => !/\.(cut|shade)$|^#changed/.test(key));
    const sides = {
      "outline.cut": [0, paths("side-outline"), ""],
      "side.cut": [1, paths("side"), ""],
    };
    return {
      scene: { ...Object.fromEntries(kept), ...sides },
      look: (/** @type {string} */ subject) =>
        subject[0] === "a" ? looks[Number(subject.slice(1))] : "",
      words: { heading: "Your cut", runs: [text], kind: "your-cut" },
    };
  }
}
