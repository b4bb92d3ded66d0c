export const byId = (id) => document.getElementById(id);

/** Makes an element. A child that is a string becomes a text node, so data is never read as markup. */
export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Replaces the children, and gives the keyboard's focus back to the control with the name and value that had it. */
export function refill(container, children) {
  const focused = container.contains(document.activeElement) ? document.activeElement : null;
  container.replaceChildren(...children);
  [...container.querySelectorAll("button, input, select")]
    .find((control) => control.name === focused?.name && (control.tagName === "SELECT" || control.value === focused.value))
    ?.focus({ preventScroll: true });
}

export function options(labels, selected) {
  return Object.entries(labels).map(([value, label]) => element("option", { value, selected: value === selected }, label));
}

/** Uses aria-disabled, since a disabled button would lose the keyboard's focus. */
export const enable = (id, enabled) => byId(id).setAttribute("aria-disabled", !enabled);
