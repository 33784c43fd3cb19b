// The panels of words: the sentence, the code, the proof and the legend.

/** @import { LegendEntry, FunctionSource, Words } from "./types.js" */
import { html, icon, svg, updateChildren } from "./dom.js";
import { drawShape } from "./painter.js";

const CHANGE = /(\d) → /g; // A line must not break within "old → new".

export class SentencePanel {
  line = html("p");
  element = html("div", { class: "fv-sentence", role: "status", "aria-live": "polite" }, this.line);

  /** @param {Pick<Words, "heading" | "runs" | "kind">} words */
  show({ heading, runs, kind }) {
    const parts = runs.map((run, i) =>
      i % 2 ? html("i", {}, run) : run.replace(CHANGE, "$1\u00a0→\u00a0"),
    );
    updateChildren(this.line, html("b", {}, heading), " ", ...parts);
    this.element.dataset.kind = kind;
    // The band keeps its height, so that the buttons stay under the pointer; long text is set smaller.
    // The length is rounded up, since each new size of type costs the browser a new font.
    const letters = 10 * Math.ceil((heading.length + runs.join("").length) / 10);
    this.element.style.setProperty("--fv-letters", String(letters));
  }
}

/** @param {[kind: string, text: string]} span */
const codeSpan = ([kind, text]) => (kind ? html("span", { class: `fv-${kind}` }, text) : text);

export class CodePanel {
  lines = html("div", {
    class: "fv-lines",
    tabindex: 0,
    role: "group",
    "aria-label": "The running code",
  });
  variables = html("div", { class: "fv-variables" });
  room = html("div", { class: "fv-code-room" }, this.lines);
  element = html("div", { class: "fv-code" }, this.room, this.variables);
  /** @type {FunctionSource[]} */
  functions = [];
  shown = -1;
  revealing = 0;
  /** The tag of the line that yielded, if one did. */
  tag = "";

  /** @param {(tag: string) => void} toggle Sets or clears a breakpoint. */
  constructor(toggle) {
    this.sizes = new ResizeObserver(() => this.reveal()); // The first step is drawn detached.
    this.sizes.observe(this.room);
    this.lines.addEventListener("click", (event) => {
      const target = /** @type {Element} */ (event.target);
      const tag = target.closest("[data-tag]")?.getAttribute("data-tag");
      if (tag && !getSelection()?.toString()) toggle(tag);
    });
  }

  /** @param {FunctionSource[]} functions */
  load(functions) {
    this.functions = functions;
    this.shown = -1;
    this.lines.replaceChildren();
  }

  /** @param {number} index */
  open(index) {
    const { name, lines, yields } = this.functions[index];
    this.shown = index;
    const rows = lines.map((spans, line) => {
      const attributes = yields.includes(line)
        ? { "data-tag": `line:${index}:${line}`, title: "Set or clear a breakpoint (B)" }
        : undefined;
      return html("div", attributes, ...spans.map(codeSpan));
    });
    for (const row of rows) {
      row.style.setProperty("--fv-indent", `${(row.textContent ?? "").search(/\S|$/) + 4}ch`);
    }
    const columns = Math.max(47, ...rows.map((row) => row.textContent?.length ?? 0));
    this.element.style.setProperty("--fv-columns", String(Math.min(columns, 58)));
    this.lines.replaceChildren(...rows);
    if (!rows.length) this.lines.append(`Python cannot find the source of ${name}.`);
  }

  /** @param {Words} words @param {Set<string>} breakpoints */
  show({ line, variables }, breakpoints) {
    const [index = Math.max(this.shown, 0), number = -1] = line;
    if (index !== this.shown && this.functions[index]) this.open(index);
    this.tag = line.length ? `line:${index}:${number}` : "";
    const rows = /** @type {HTMLElement[]} */ ([...this.lines.children]);
    for (const [k, row] of rows.entries()) {
      row.classList.toggle("fv-yielding", k === number);
      row.classList.toggle("fv-breaks", breakpoints.has(row.dataset.tag ?? ""));
    }
    updateChildren(
      this.variables,
      ...variables.map(([name, value]) => html("span", {}, `${name} = `, html("b", {}, value))),
    );
    cancelAnimationFrame(this.revealing);
    this.revealing = requestAnimationFrame(() => this.reveal()); // Measuring now costs a layout.
  }

  /** Show whole lines only, and scroll a long function to the line that yielded. */
  reveal() {
    const { lines, room } = this;
    const line = Number.parseFloat(getComputedStyle(lines).lineHeight);
    if (!room.clientHeight) return;
    const fit = Math.floor(room.clientHeight / line) * line;
    lines.style.maxHeight = `${fit}px`;
    const row = /** @type {HTMLElement | null} */ (lines.querySelector(".fv-yielding"));
    const margin = fit > 3 * line ? line : 0;
    lines.scrollTop = row ? row.offsetTop + row.offsetHeight + margin - fit : 0;
  }
}

/** A list under a heading, rebuilt only when its rows are new. @template Row */
class ListPanel {
  list = html("ul");
  /** @type {Row[]} */
  rows = [];

  /** @param {string} heading @param {(row: Row) => HTMLElement} item */
  constructor(heading, item) {
    this.item = item;
    this.heading = html("div", { class: "fv-heading" }, heading);
    this.element = html("div", { class: "fv-proof" }, this.heading, this.list);
  }

  /** @param {Row[]} rows */
  show(rows) {
    if (rows !== this.rows) updateChildren(this.list, ...rows.map(this.item));
    this.rows = rows;
  }
}

/** @returns {ListPanel<Words["checks"][number]>} */
export function checksPanel() {
  return new ListPanel("Invariants", ([name, holds, detail]) =>
    holds
      ? html("li", { class: "fv-holds" }, icon("tick"), name)
      : html("li", { class: "fv-fails" }, icon("cross"), `${name} fails: ${detail}`),
  );
}

/** @returns {ListPanel<Words["counts"][number]>} */
export function countsPanel() {
  return new ListPanel("Counts against the bounds", ([name, value, bound]) => {
    const limit = html("span", { class: "fv-bound" }, bound && ` ≤ ${bound}`);
    return html("li", {}, `${name}: `, html("b", {}, value), limit);
  });
}

/** @param {LegendEntry} entry */
export function legendItem([width, shapes, text]) {
  const mark = svg("svg", { viewBox: `0 0 ${width} 26`, "aria-hidden": "true" });
  mark.append(...shapes.map(drawShape));
  mark.style.width = `${width / 16}em`;
  return html("span", {}, mark, text);
}
