// A comparison's table, and one set of buttons and keys for its players. They step by operations.

import { button, html, icon, playersIn, showPlaying } from "./dom.js";
import { isChord, keepOwnKeys } from "./shortcuts.js";

const OPERATION_TIME = 700; // milliseconds, while playing

/**
 * @param {string[][]} rows The first names the columns, and each other begins with its run.
 * @param {string[]} notes
 */
function countsTable([columns, ...runs], notes) {
  const head = html("tr", {}, ...columns.map((name) => html("th", { scope: "col" }, name)));
  const body = runs.map(([run, ...counts]) =>
    html("tr", {}, html("th", { scope: "row" }, run), ...counts.map((n) => html("td", {}, n))),
  );
  const scrolls = { tabindex: 0, role: "group", "aria-label": "The counts of the runs" };
  return html(
    "div",
    { class: "fv-totals tex2jax_ignore mathjax_ignore", ...scrolls },
    html("table", { class: "fv-table" }, head, ...body),
    ...notes.map((note) => html("p", { role: "note" }, note)),
  );
}

/** @param {{model: {get: (name: string) => any}, el: HTMLElement}} context */
export function renderComparison({ model, el }) {
  const last = model.get("last") + 1; // The end of the runs comes after their last operation.
  const counter = html("span", { class: "fv-counter", role: "status" });
  const slider = html("input", { type: "range", max: last, value: 0, "aria-label": "Operation" });
  const playButton = button("Play", "Space", togglePlay);
  const holder = () => el.closest(".fv-comparison");
  const players = () => playersIn(holder() ?? el);
  const present = () => players()[0].screen.togglePresenting();
  let operation = 0;
  let timer = 0;

  /** Show an operation in each player. A run that has fewer shows its end. @param {number} wanted */
  function go(wanted) {
    operation = Math.max(0, Math.min(last, wanted));
    slider.value = String(operation);
    counter.textContent = operation < last ? `operation ${operation} of ${last - 1}` : "the end";
    for (const player of players()) {
      player.cache
        .index()
        .then(({ move = [] }) => player.go(operation ? (move[operation - 1] ?? Infinity) : 0));
    }
    if (operation === last) pause();
  }

  function pause() {
    clearInterval(timer);
    timer = 0;
    showPlaying(playButton, false);
  }

  function togglePlay() {
    if (timer) return pause();
    if (operation === last) go(0);
    timer = window.setInterval(() => go(operation + 1), OPERATION_TIME);
    showPlaying(playButton, true);
  }

  /** @param {number} wanted */
  function jump(wanted) {
    pause();
    go(wanted);
  }

  const [first, end] = [() => jump(0), () => jump(last)];
  const [back, forward] = [() => jump(operation - 1), () => jump(operation + 1)];
  /** @type {Record<string, () => void>} */
  const keys = {
    Home: first,
    ArrowLeft: back,
    PageUp: back,
    ArrowRight: forward,
    PageDown: forward,
    End: end,
    " ": togglePlay,
  };

  /** Take the stepping keys before the player that has the focus gets them. @param {KeyboardEvent} event */
  function press(event) {
    const target = /** @type {Element} */ (event.target);
    if (!holder()?.contains(target) || event.shiftKey || isChord(event)) return;
    if (target.matches("select, input:not([type=range])")) return;
    if (event.key === " " && target.matches("button")) return;
    const modes = { p: present, f: () => players()[0].screen.toggle() };
    const action = { ...keys, ...(el.contains(target) ? modes : {}) }[event.key];
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  }

  slider.addEventListener("input", () => jump(Number(slider.value)));
  const controls = html(
    "div",
    { class: "fv-controls", role: "group", "aria-label": "All runs" },
    button("First operation", "Home", first, icon("first")),
    button("Back", "←", back, icon("back")),
    playButton,
    button("Forward", "→", forward, icon("forward")),
    button("The end", "End", end, icon("last")),
    counter,
    slider,
    button("Present", "P", present),
  );
  el.append(countsTable(model.get("rows"), model.get("notes")), controls);
  const releaseKeys = keepOwnKeys(() => controls);
  window.addEventListener("keydown", press, true);
  pause();
  counter.textContent = `operation 0 of ${last - 1}`;
  return () => {
    pause();
    releaseKeys();
    window.removeEventListener("keydown", press, true);
  };
}
