// Full screen and presenting.

/** @import { Player } from "./player.js" */
import { playersIn } from "./dom.js";

const POINTER_RESTS = 2500; // milliseconds until a presentation hides its buttons again

export class FullScreen {
  resting = 0;

  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    player.element.addEventListener("pointermove", this.showButtons);
    player.element.addEventListener("pointerdown", this.showButtons);
    document.addEventListener("fullscreenchange", this.changed);
  }

  /** The element that fills the screen: the player, or the quiz or comparison that it is part of. */
  get element() {
    return this.player.element.closest(".fv-panel, .fv-comparison") ?? this.player.element;
  }

  toggle() {
    if (document.fullscreenElement) document.exitFullscreen();
    else this.element.requestFullscreen?.().catch(() => {}); // A host may refuse it.
  }

  togglePresenting() {
    const on = !this.player.present;
    for (const player of playersIn(this.element)) player.setMode("present", on);
    if (on !== Boolean(document.fullscreenElement)) this.toggle();
    this.player.focus();
  }

  /** Follow a change of full screen. Leaving it, with Escape say, also ends a presentation. */
  changed = () => {
    const { classList } = this.player.element;
    const full = document.fullscreenElement === this.element;
    if (!full && classList.contains("fv-full")) this.player.setMode("present", false);
    classList.toggle("fv-full", full);
  };

  /** Show a presentation's buttons while the pointer moves. @param {PointerEvent} event */
  showButtons = (event) => {
    const { present, element, viewport } = this.player;
    if (!present || (event.type === "pointermove" && !event.movementX && !event.movementY)) return;
    element.classList.add("fv-awake");
    clearTimeout(this.resting);
    this.resting = window.setTimeout(() => {
      element.classList.remove("fv-awake");
      if (this.player.present) viewport.point("");
    }, POINTER_RESTS);
  };

  /** Leave full screen, or else give the keys back to the notebook. */
  leave() {
    if (document.fullscreenElement) return void document.exitFullscreen();
    /** @type {HTMLElement | null} */ (document.activeElement)?.blur();
    const cell = /** @type {HTMLElement | null} */ (this.player.element.closest(".jp-Cell"));
    cell?.focus({ preventScroll: true });
  }

  close() {
    document.removeEventListener("fullscreenchange", this.changed);
  }
}
