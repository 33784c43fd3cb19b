// The editor's fields for the selected node or arc.

/** @import { Shown } from "./editor.js" */
/** @import { CanvasHost } from "./canvas.js" */
import { button, html, offer } from "../web/dom.js";

/** @param {string} name @param {number} size */
export function field(name, size) {
  const input = html("input", { type: "text", size, "aria-label": name, spellcheck: "false" });
  input.addEventListener("focus", () => input.select());
  return input;
}

export class Inspector {
  subject = "";
  menu = html("select", { "aria-label": "Selected node or arc" });
  name = field("Name", 12);
  lower = field("Lower bound", 5);
  capacity = field("Capacity", 5);

  /** @param {CanvasHost} host */
  constructor(host) {
    /** @param {string} request @param {object} [details] */
    const ask = (request, details) =>
      this.subject && host.ask(request, { subject: this.subject, ...details });
    const bounds = () => ask("bounds", { lower: this.lower.value, capacity: this.capacity.value });
    this.menu.addEventListener("change", () => host.select(this.menu.value));
    this.name.addEventListener("change", () => ask("rename", { name: this.name.value }));
    this.lower.addEventListener("change", bounds);
    this.capacity.addEventListener("change", bounds);
    this.terminals = ["source", "sink"].map((role) =>
      button(`Make ${role}`, "", () => ask("terminal", { role })),
    );
    this.ofNode = html(
      "span",
      {},
      html("label", {}, "Name", this.name),
      ...this.terminals,
      button("Delete node", "Delete", () => ask("delete")),
    );
    this.ofArc = html(
      "span",
      {},
      html("label", {}, "Capacity", this.capacity),
      html("label", {}, "Lower bound", this.lower),
      button("Reverse", "", () => ask("reverse")),
      button("Delete arc", "Delete", () => ask("delete")),
    );
    this.element = html("span", { class: "fv-inspector" }, this.menu, this.ofNode, this.ofArc);
  }

  /** @param {Shown} shown @param {string} subject */
  show({ nodes, arcs, terminals }, subject) {
    const same = subject === this.subject;
    this.subject = subject;
    const choices = [["", "Select…"]];
    nodes.forEach((name, k) => choices.push([`n${k}`, `Node ${name}`]));
    arcs.forEach(([tail, head], k) => choices.push([`a${k}`, `Arc ${tail} → ${head}`]));
    offer(this.menu, choices);
    this.menu.value = subject;
    this.ofNode.hidden = subject[0] !== "n";
    this.ofArc.hidden = subject[0] !== "a";

    /** Fill a field, unless the user is typing in it. @param {HTMLInputElement} input @param {string} value */
    const fill = (input, value) => {
      const typing = same && input.matches(":focus") && input.value !== input.defaultValue;
      input.defaultValue = value;
      if (!typing && input.value !== value) input.value = value;
    };
    const k = Number(subject.slice(1));
    if (subject[0] === "n") {
      fill(this.name, nodes[k]);
      this.terminals.forEach((control, role) => (control.disabled = terminals[role] === nodes[k]));
    } else if (subject) {
      fill(this.lower, arcs[k][2]);
      fill(this.capacity, arcs[k][3]);
    }
  }

  /** Put the cursor into the field that is most often changed. */
  focus() {
    if (this.subject) (this.subject[0] === "n" ? this.name : this.capacity).focus();
  }
}
