// The player's top row: its title, the views, the switches, and the numbers pointed at.

/** @import { Header } from "./types.js" */
/** @import { Player } from "./player.js" */
import { button, html, icon, offer } from "./dom.js";

const PANELS = "code heights proof structures sentence timeline controls legend".split(" ");

/** @param {string} word */
const capitalized = (word) => word[0].toUpperCase() + word.slice(1);

export class Toolbar {
  title = html("b");
  status = html("span", { class: "fv-status" });
  stepNumber = html("span", { class: "fv-step-number" });
  tabs = html("div", { class: "fv-tabs", role: "group", "aria-label": "View" });
  layouts = html("select", { "aria-label": "Layout" });
  tip = html("div", { class: "fv-tip", role: "status", hidden: "" });

  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    this.switches = PANELS.map((name) =>
      button(capitalized(name), "", () => player.grid.toggle(name)),
    );
    this.cut = button("Cut", "X", () => player.toggleCut());
    this.predict = button("Predict", "G", () => player.setMode("predict", !player.predict));
    this.present = button("Present", "P", () => player.screen.togglePresenting());
    this.layouts.addEventListener("change", () =>
      player.host.send?.("layout", { name: this.layouts.value }),
    );
    this.menu = html(
      "div",
      { class: "fv-menu", role: "group", "aria-label": "Panels", hidden: "" },
      html("div", { class: "fv-switches" }, ...this.switches),
      this.layouts,
      button("Positions as text", "", () => player.subjects.showPositions()),
    );
    this.opener = button("Panels", "", () => this.openMenu(this.menu.hidden));
    const fullScreen = button("Full screen", "F", () => player.screen.toggle(), icon("frame"));
    const toggles = [this.cut, this.predict, this.opener, this.present, fullScreen];
    this.element = html(
      "div",
      { class: "fv-head" },
      html("div", { class: "fv-title" }, this.title, this.stepNumber, this.status),
      this.tabs,
      html("div", { class: "fv-toggles" }, ...toggles),
      this.menu,
      this.tip,
    );
    this.openMenu(false);
  }

  /** @param {boolean} open */
  openMenu(open) {
    // A hidden button would drop the focus, and the keys with it.
    if (!open && this.menu.contains(document.activeElement)) this.player.focus();
    this.menu.hidden = !open;
    this.opener.ariaExpanded = String(open);
  }

  /** Close the menu after a click elsewhere. @param {Node} target */
  closeMenuUnlessAt(target) {
    if (!this.menu.contains(target) && !this.opener.contains(target)) this.openMenu(false);
  }

  /** @param {Header} header @param {string[]} layouts @param {string} layout */
  load(header, layouts, layout) {
    this.title.textContent = header.title;
    const tabs = header.views.map((name) => {
      const tab = button(capitalized(name), "V", () => this.player.chooseView(name));
      tab.dataset.view = name;
      return tab;
    });
    this.tabs.replaceChildren(...tabs);
    const choices = ["", ...layouts].map((name) => [name, `layout: ${name || "as given"}`]);
    offer(this.layouts, choices);
    this.layouts.value = layout;
    this.layouts.hidden = !layouts.length;
  }

  /** @param {Set<string>} off The panels that are not shown. @param {string[]} absent Those that this run lacks. */
  update(off, absent) {
    const { view, cut, predict, present } = this.player;
    for (const tab of this.tabs.querySelectorAll("button"))
      tab.ariaPressed = String(tab.dataset.view === view);
    for (const [k, name] of PANELS.entries()) {
      this.switches[k].ariaPressed = String(!off.has(name));
      this.switches[k].hidden = absent.includes(name);
    }
    this.cut.ariaPressed = String(Boolean(cut));
    this.predict.ariaPressed = String(predict);
    this.present.ariaPressed = String(present);
  }

  /**
   * Show a subject's numbers and history here, where they cover nothing of the network.
   * @param {string} title @param {string} now @param {[step: number, numbers: string][]} history
   */
  describe(title, now, history) {
    const rows = history.map(([step, numbers]) =>
      html("li", {}, html("span", {}, `step ${step}`), numbers),
    );
    const heading = html("div", {}, html("b", {}, title), now);
    this.tip.replaceChildren(heading, html("ul", {}, ...rows.reverse()));
    this.tip.hidden = !title;
  }
}
