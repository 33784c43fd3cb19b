// A text box and the button that submits its text.
//
// The text travels in the same message as the press. With ipywidgets' own Text and Button, a busy
// kernel can hear of the press before it has heard the last keys.

/**
 * @typedef {object} Model The part of anywidget's model that is used here.
 * @property {(name: string) => any} get
 * @property {(name: string, value: any) => void} set
 * @property {() => void} save_changes
 * @property {(event: string, listener: (message: any) => void) => void} on
 * @property {(message: object) => void} send
 */

/** @param {{model: Model, el: HTMLElement}} context */
function render({ model, el }) {
  const caption = document.createElement("span");
  const input = document.createElement("input");
  const label = document.createElement("label");
  const button = document.createElement("button");
  const form = document.createElement("div");
  caption.className = "widget-label";
  button.className = "fv-main-button";
  form.className = "fv-entry";
  input.autocomplete = "off";
  input.spellcheck = false;
  label.append(caption, input);
  form.append(label, button);
  el.append(form);

  let typed = false; // It is true if a key changed the text since the last fill or submit.
  input.addEventListener("input", () => (typed = true));
  function report() {
    if (!typed) return;
    model.set("value", input.value);
    model.save_changes();
  }
  input.addEventListener("change", report);
  function submit() {
    const message = typed ? { text: input.value } : {};
    report();
    typed = false;
    model.send(message);
    focus();
  }
  function focus() {
    // A move without a number has only the button.
    (input.disabled ? button : input).focus({ preventScroll: true });
  }
  button.addEventListener("click", submit);
  input.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && !event.isComposing) submit();
  });

  function update() {
    caption.textContent = model.get("description");
    button.textContent = model.get("action");
    const focused = form.contains(document.activeElement);
    input.disabled = model.get("disabled") || model.get("closed");
    button.disabled = model.get("closed");
    if (focused) focus();
  }
  function fill() {
    const value = model.get("value");
    // Python's clearing of the box must not erase the next number, if that is being typed.
    if (value === input.value || (typed && !value)) return;
    input.value = value;
    typed = false;
  }
  for (const name of ["description", "action", "disabled", "closed"])
    model.on(`change:${name}`, update);
  model.on("change:value", fill);
  // Python sends only one message, which asks for the focus.
  model.on("msg:custom", () => (update(), focus()));
  update();
  fill();

  // A click in the picture focuses the box at once, since keys may come before the kernel answers.
  const done = new AbortController();
  const { signal } = done;
  let onSubject = false; // A redraw may replace the shape between the press and the click.
  /** @param {PointerEvent} event */
  function pressed({ target }) {
    const subject = target instanceof Element ? target.closest("[data-subject]") : null;
    onSubject = !!subject && subject.closest(".fv-panel") === el.closest(".fv-panel");
  }
  function clicked() {
    if (!onSubject) return;
    onSubject = false;
    input.disabled = model.get("closed"); // Python then says whether the move takes a number.
    focus();
  }
  document.addEventListener("pointerdown", pressed, { signal, capture: true });
  document.addEventListener("click", clicked, { signal });
  return () => done.abort();
}

export default { render };
