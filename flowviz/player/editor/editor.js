// The editor's controls. It sends requests to widget.py, and shows what comes back.

/** @import { Rect, Section } from "../web/types.js" */
import { button, html, offer } from "../web/dom.js";
import { isChord, keepOwnKeys } from "../web/shortcuts.js";
import { field, Inspector } from "./inspector.js";
import { Canvas } from "./canvas.js";

const LARGEST = 5_000_000; // bytes; Jupyter closes the connection on a message twice this size
const HINTS = {
  Draw:
    "Click the canvas to add a node. Drag from a node to add an arc, then type its capacity. " +
    "Shift-drag moves a node.",
  Move: "Drag a node to move it, or the canvas to see more. Click a node or an arc to change it.",
};

/**
 * @typedef {object} Shown What Python sends after each request.
 * @property {number} version
 * @property {Section} scene
 * @property {Rect} home
 * @property {string[]} nodes
 * @property {string[]} terminals
 * @property {[tail: string, head: string, lower: string, capacity: string][]} arcs
 * @property {string} text
 * @property {boolean} undo
 * @property {boolean} redo
 * @property {string | null} [select]
 * @property {string} [message]
 * @property {boolean} [failed]
 * @property {boolean} [fresh] The selected arc is new, and waits for its capacity.
 * @property {boolean} [read] The text or the file was taken.
 * @property {boolean} [exists] The file to save is already there.
 *
 * @typedef {(message: object, buffers?: ArrayBuffer[]) => void} Send
 */

/** Return "undo" or "redo" for their keys, and "" for any other. @param {KeyboardEvent} event */
function historyRequest({ key, ctrlKey, metaKey, shiftKey }) {
  const letter = ctrlKey || metaKey ? key.toLowerCase() : "";
  if (letter === "z") return shiftKey ? "redo" : "undo";
  return letter === "y" ? "redo" : "";
}

class Editor {
  canvas = new Canvas(this);
  inspector = new Inspector(this);
  status = html("p", { class: "fv-status", role: "status" });
  text = html("textarea", {
    "aria-label": "The network as text",
    placeholder: "s a 3\na t 2..6\n\nor paste a table, DIMACS, DOT, …",
    spellcheck: "false",
  });
  panel = html(
    "div",
    { class: "fv-text", hidden: "" },
    this.text,
    button("Apply", "", () => this.read(this.text.value)),
  );
  textButton = button("Text", "", () => this.showText(this.panel.hidden === true));
  undo = button("Undo", "Ctrl+Z", () => this.ask("undo"));
  redo = button("Redo", "Ctrl+Shift+Z", () => this.ask("redo"));
  tools = ["Draw", "Move"].map((name) => button(name, "", () => this.useTool(name === "Draw")));
  file = field("File name", 12);
  replacing = false;
  save = button("Save", "", () =>
    this.ask("save", { file: this.file.value.trim(), replace: this.replacing }),
  );

  /** @param {Send} send @param {[string, string][]} methods @param {Shown} shown */
  constructor(send, methods, shown) {
    this.send = send;
    this.shown = shown;
    const algorithm = html("select", { "aria-label": "Algorithm" });
    offer(algorithm, methods);
    algorithm.value = "fifo";
    const run = button("Run", "", () => this.ask("run", { algorithm: algorithm.value }));
    run.className = "fv-run";
    const picker = html("input", { type: "file", hidden: "" });
    picker.addEventListener("change", async () => {
      await this.upload(picker.files?.[0]);
      picker.value = "";
    });
    this.file.value = "network.json";
    this.file.addEventListener("input", () => this.offerToReplace(false));
    this.canvas.element.append(this.panel);
    this.canvas.element.addEventListener("dblclick", () => {
      if (this.panel.hidden) this.inspector.focus();
    });
    const clear = button("Clear", "", () => this.ask("clear"));
    const upload = button("Upload", "", () => picker.click());
    const group = (/** @type {Node[]} */ ...controls) => html("span", {}, ...controls);
    this.element = html(
      "div",
      { class: "fv-editor fv-themed tex2jax_ignore mathjax_ignore", tabindex: 0 },
      html(
        "div",
        { class: "fv-bar" },
        group(...this.tools),
        group(this.undo, this.redo, clear),
        group(this.textButton, upload, picker),
        group(this.file, this.save),
        group(algorithm, run),
      ),
      this.canvas.element,
      html("div", { class: "fv-bar" }, this.inspector.element),
      this.status,
    );
    this.listen();
    this.showText(false);
    this.useTool(true);
    this.canvas.setView(shown.home);
    this.show({ ...shown, fresh: false });
  }

  focus() {
    this.element.focus({ preventScroll: true });
  }

  listen() {
    const root = this.element;
    const inField = (/** @type {Event} */ event) =>
      /** @type {Element} */ (event.target).matches("input, textarea, select");
    // Take the focus first, so that a field reports its edit while its subject is still selected.
    this.canvas.painter.element.addEventListener("pointerdown", () => this.focus(), true);
    // JupyterLab would cancel an Enter that reaches the cell, and the text would get no new line.
    this.text.addEventListener("keydown", (event) => {
      if (event.key === "Enter") event.stopPropagation();
    });
    root.addEventListener("paste", (event) => {
      if (inField(event)) return;
      event.preventDefault();
      this.read(event.clipboardData?.getData("text") ?? "");
    });
    root.addEventListener("keydown", (event) => {
      const { key, target } = event;
      const { subject } = this.inspector;
      const history = historyRequest(event);
      if (key === "Escape" && target === root) {
        /** @type {HTMLElement | null} */ (root.closest(".jp-Cell"))?.focus();
      } else if (key === "Escape" || (key === "Enter" && target instanceof HTMLInputElement)) {
        if (key === "Escape") this.select("");
        this.focus();
        if (key === "Enter" && target === this.file) this.save.click();
      } else if (inField(event)) return;
      else if (history) this.ask(history);
      else if (isChord(event) || event.shiftKey) return;
      else if (subject && (key === "Delete" || key === "Backspace"))
        this.ask("delete", { subject });
      else if (key === "Enter" && target === root) this.inspector.focus();
      else return;
      event.preventDefault();
      event.stopPropagation();
    });
  }

  /** @param {string} request @param {object} [details] @param {ArrayBuffer[]} [buffers] */
  ask(request, details, buffers) {
    this.send({ request, version: this.shown.version, ...details }, buffers);
  }

  /** @param {string} text */
  read(text) {
    if (this.fits(new Blob([text]))) this.ask("read", { text });
  }

  /** @param {File | undefined} file */
  async upload(file) {
    if (file && this.fits(file)) this.ask("read", { file: file.name }, [await file.arrayBuffer()]);
  }

  /** Return whether the data can be sent, and tell the user if not. @param {Blob} blob */
  fits({ size }) {
    if (size > LARGEST) this.say(`The editor takes up to ${LARGEST / 1e6} MB. Use fv.load.`, true);
    return size <= LARGEST;
  }

  /** @param {Shown} shown */
  show(shown) {
    const before = this.shown;
    this.shown = shown;
    if (String(shown.home) !== String(before.home)) this.canvas.setView(shown.home);
    this.canvas.paint(shown.scene);
    const kept = shown.version === before.version ? this.inspector.subject : "";
    this.select(shown.select ?? kept);
    if (shown.fresh && this.element.matches(":focus-within")) this.inspector.focus();
    if (shown.read) this.showText(false);
    if (this.panel.hidden || this.text.value === before.text) this.text.value = shown.text;
    this.undo.disabled = !shown.undo;
    this.redo.disabled = !shown.redo;
    this.offerToReplace(shown.exists ?? false);
    this.say(shown.message, shown.failed);
    // A control that was hidden or disabled just now must not hand the keys to the notebook.
    if (this.element.querySelector("[hidden] :focus, :disabled:focus")) this.focus();
  }

  /** @param {string} subject */
  select(subject) {
    this.inspector.show(this.shown, subject);
    this.canvas.painter.mark("fv-chosen", [subject]);
  }

  /** Show a message, or else what the tool does. @param {string} [message] */
  say(message = "", failed = false) {
    this.status.textContent = message || HINTS[this.canvas.drawing ? "Draw" : "Move"];
    this.status.dataset.tone = failed ? "bad" : message ? "news" : "hint";
  }

  /** @param {boolean} drawing */
  useTool(drawing) {
    this.canvas.drawing = drawing;
    this.canvas.element.classList.toggle("fv-drawing", drawing);
    this.tools.forEach((tool, k) => (tool.ariaPressed = String(drawing === !k)));
    this.say();
  }

  /** @param {boolean} open */
  showText(open) {
    this.panel.hidden = !open;
    this.textButton.ariaPressed = String(open);
    if (open) this.text.focus();
  }

  /** @param {boolean} replacing */
  offerToReplace(replacing) {
    this.replacing = replacing;
    this.save.textContent = this.save.ariaLabel = this.save.title = replacing ? "Replace" : "Save";
  }
}

/** @param {{model: any, el: HTMLElement}} context */
function render({ model, el }) {
  /** @type {Send} */
  const send = (message, buffers) => model.send(message, undefined, buffers);
  const editor = new Editor(send, model.get("methods"), model.get("shown"));
  model.on("change:shown", () => editor.show(model.get("shown")));
  el.append(editor.element);
  return keepOwnKeys(() => editor.element, historyRequest);
}

export default { render };
