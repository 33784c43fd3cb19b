// The text box in which a capacity is typed, over its arc's label.

import { html } from "./dom.js";

/**
 * @param {HTMLElement} holder @param {Element} label @param {string} title @param {string} capacity
 * @param {(text: string | null) => void} done It gets the text, or null if nothing is to change.
 */
export function openCapacityBox(holder, label, title, capacity, done) {
  const box = html("input", {
    class: "fv-capacity",
    "aria-label": `Capacity of ${title}`,
    value: capacity,
  });
  const [own, whole] = [label, holder].map((element) => element.getBoundingClientRect());
  box.style.left = `${own.left + own.width / 2 - whole.left}px`;
  box.style.top = `${own.top + own.height / 2 - whole.top}px`;
  box.addEventListener("keydown", (event) => {
    if (event.key === "Enter" || event.key === "Escape") {
      event.stopPropagation();
      event.preventDefault();
      done(event.key === "Enter" && box.value !== capacity ? box.value : null);
    }
  });
  box.addEventListener("blur", () => setTimeout(() => box.remove()));
  holder.append(box);
  box.focus({ preventScroll: true });
  box.select();
}
