// A text box and the button that hands its text in.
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

  function report() {
    model.set("value", input.value);
    model.save_changes();
  }
  input.addEventListener("change", report);
  function submit() {
    report();
    model.send({ text: input.value });
  }
  button.addEventListener("click", submit);
  input.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && !event.isComposing) submit();
  });

  function dress() {
    caption.textContent = model.get("description");
    button.textContent = model.get("action");
    input.disabled = model.get("disabled") || model.get("closed");
    button.disabled = model.get("closed");
  }
  const fill = () => (input.value = model.get("value"));
  for (const name of ["description", "action", "disabled", "closed"])
    model.on(`change:${name}`, dress);
  model.on("change:value", fill);
  model.on("msg:custom", () => input.focus()); // the one message is Python's focus()
  dress();
  fill();
}

export default { render };
