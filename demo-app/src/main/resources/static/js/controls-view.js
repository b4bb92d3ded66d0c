import { byId, element } from "./dom.js";
import { FIELDS } from "./fields.js";

export function showFieldBoxes(ticked, onTick) {
  const boxes = FIELDS.map((field) => {
    const box = element("input", { type: "checkbox", value: field.path, checked: ticked.includes(field) });
    box.addEventListener("change", () => onTick(field, box.checked));
    return element("label", {}, box, field.label);
  });
  byId("fields").replaceChildren(...boxes);
}

export function showSearchScope(fields) {
  const names = new Intl.ListFormat("en-GB").format(fields.map((field) => field.label.toLowerCase()));
  byId("search-scope").textContent = names ? `by ${names}` : "is off until you tick a text field";
}

/** Uses aria-disabled, since a disabled button would lose the keyboard's focus on the last page. */
export function showPager(position, page) {
  byId("position").textContent = position;
  byId("previous").setAttribute("aria-disabled", !page?.previous);
  byId("next").setAttribute("aria-disabled", !page?.next);
}
