// The panels of words: the sentence, the code, the proof and the legend.

/** @import { LegendEntry, FunctionSource, Words } from "./types.js" */
import { html, icon, svg } from "./dom.js";
import { drawShape } from "./painter.js";

export class SentencePanel {
  line = html("p");
  element = html("div", { class: "fv-sentence", role: "status", "aria-live": "polite" }, this.line);

  /** @param {Words} words */
  show({ heading, runs, kind }) {
    const parts = runs.map((run, i) => (i % 2 ? html("i", {}, run) : run));
    this.line.replaceChildren(html("b", {}, heading), " ", ...parts);
    this.element.dataset.kind = kind;
    // The band keeps its height, so that the buttons stay under the pointer; long text is set smaller.
    this.element.style.setProperty("--fv-letters", String(heading.length + runs.join("").length));
  }
}

export class CodePanel {
  heading = html("div", { class: "fv-heading" });
  lines = html("div", {
    class: "fv-lines",
    tabindex: 0,
    role: "group",
    "aria-label": "The running code",
  });
  variables = html("div", { class: "fv-variables" });
  element = html("div", { class: "fv-code" }, this.heading, this.lines, this.variables);
  /** @type {FunctionSource[]} */
  functions = [];
  shown = -1;
  /** The tag of the line that yielded, if one did. */
  tag = "";

  /** @param {(tag: string) => void} toggle Sets or clears a breakpoint. */
  constructor(toggle) {
    this.sizes = new ResizeObserver(() => this.reveal()); // the first step is drawn while detached
    this.sizes.observe(this.lines);
    this.lines.addEventListener("click", (event) => {
      const tag = /** @type {Element} */ (event.target)
        .closest("[data-tag]")
        ?.getAttribute("data-tag");
      if (tag && !getSelection()?.toString()) toggle(tag);
    });
  }

  /** @param {FunctionSource[]} functions */
  load(functions) {
    this.functions = functions;
    this.shown = -1;
    this.heading.textContent = "";
    this.lines.replaceChildren();
  }

  /** @param {number} index */
  open(index) {
    const { name, lines, yields } = this.functions[index];
    this.shown = index;
    this.heading.textContent = name;
    const rows = lines.map((spans, line) => {
      const attributes = yields.includes(line)
        ? { "data-tag": `line:${index}:${line}`, title: "Set or clear a breakpoint (B)" }
        : undefined;
      return html(
        "div",
        attributes,
        ...spans.map(([kind, text]) => (kind ? html("span", { class: `fv-${kind}` }, text) : text)),
      );
    });
    for (const row of rows) {
      row.style.setProperty("--fv-indent", `${(row.textContent ?? "").search(/\S|$/) + 4}ch`);
    }
    const columns = Math.max(47, ...rows.map((row) => row.textContent?.length ?? 0));
    this.element.style.setProperty("--fv-columns", String(Math.min(columns, 58)));
    this.lines.replaceChildren(
      ...(rows.length ? rows : ["Python cannot find this function's source."]),
    );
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
    this.variables.replaceChildren(
      ...variables.map(([name, value]) => html("span", {}, `${name} = `, html("b", {}, value))),
    );
    this.reveal();
  }

  /** Scroll a long function to the line that yielded. */
  reveal() {
    const row = /** @type {HTMLElement | null} */ (this.lines.querySelector(".fv-yielding"));
    if (row?.isConnected)
      this.lines.scrollTop = row.offsetTop + 2 * row.offsetHeight - this.lines.clientHeight;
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
    const title = html("div", { class: "fv-heading" }, heading);
    this.element = html("div", { class: "fv-proof" }, title, this.list);
  }

  /** @param {Row[]} rows */
  show(rows) {
    if (rows !== this.rows) this.list.replaceChildren(...rows.map(this.item));
    this.rows = rows;
  }
}

/** @returns {ListPanel<Words["checks"][number]>} */
export function checksPanel() {
  return new ListPanel("Invariants", ([name, holds, detail]) =>
    html(
      "li",
      { class: holds ? "fv-holds" : "fv-fails" },
      icon(holds ? "tick" : "cross"),
      holds ? name : `${name} fails: ${detail}`,
    ),
  );
}

/** @returns {ListPanel<Words["counts"][number]>} */
export function countsPanel() {
  return new ListPanel("Counts against the bounds", ([name, value, bound]) =>
    html(
      "li",
      {},
      `${name}: `,
      html("b", {}, value),
      html("span", { class: "fv-bound" }, bound && ` ≤ ${bound}`),
    ),
  );
}

/** @param {LegendEntry} entry */
export function legendItem([width, shapes, text]) {
  const mark = svg(
    "svg",
    { viewBox: `0 0 ${width} 26`, "aria-hidden": "true" },
    ...shapes.map((shape) => drawShape(shape)),
  );
  mark.style.width = `${width / 16}em`;
  return html("span", {}, mark, text);
}
