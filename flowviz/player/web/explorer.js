// Keeps the notebook from taking the letters typed in the explorer's menus as commands.

import { keepOwnKeys } from "./shortcuts.js";

/** @param {{el: HTMLElement}} context */
const render = ({ el }) => keepOwnKeys(() => el.parentElement);

export default { render };
