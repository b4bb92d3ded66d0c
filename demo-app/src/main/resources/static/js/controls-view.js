import { byId, element, enable, options, refill } from "./dom.js";
import { FACETS, fieldAt, FIELDS, operatorsOf, shown, takesValue } from "./fields.js";
import { isNarrowed, newFilter } from "./search.js";

const FIELD_LABELS = Object.fromEntries(FIELDS.map((field) => [field.path, field.label]));

// Without autocomplete "off", a browser that comes back to the page would restore ticks of its own.
function chip(name, value, checked, onTick, ...label) {
  const box = element("input", { type: "checkbox", name, value, checked, autocomplete: "off" });
  box.addEventListener("change", () => onTick(box.checked));
  return element("label", {}, box, ...label);
}

export function showControls(search, { onField }) {
  if (byId("search").value !== search.text) byId("search").value = search.text;
  enable("clear", isNarrowed(search));
  const box = (field) => chip("field", field.path, search.fields.includes(field), (on) => onField(field, on), field.label);
  refill(byId("fields"), FIELDS.map(box));
}

/** A ticked value stays when no track has it any more, or it could not be unticked. */
export function showFacets(search, facets, { onChoice }) {
  const group = (field) => {
    const chosen = search.chosen[field.path];
    const counts = new Map((facets?.[field.path] ?? []).map(({ value, count }) => [String(value), count]));
    chosen.filter((value) => !counts.has(value)).forEach((value) => counts.set(value, facets ? 0 : ""));
    const chips = [...counts].map(([value, count]) =>
      chip(field.path, value, chosen.includes(value), (on) => onChoice(field, value, on),
        element("span", {}, shown(field, value)), " ", element("span", { className: "count" }, count)));
    const none = element("span", { className: "none" }, "–");
    return element("fieldset", {}, element("legend", {}, field.label),
      element("div", { className: "chips" }, ...(chips.length > 0 ? chips : [none])));
  };
  refill(byId("facets"), FACETS.map(group));
}

export function showFilters(search, actions) {
  refill(byId("filters"), search.filters.map((filter, index) => filterRow(filter, index, actions)));
}

function filterRow({ field, operator, value }, index, { onFilter, onTyping, onRemove }) {
  const control = (tag, part, properties, ...children) =>
    element(tag, { name: `${part}-${index}`, ariaLabel: `${part} of filter ${index + 1}`, ...properties }, ...children);
  const onField = (event) => onFilter(index, newFilter(fieldAt(event.target.value)));
  const onOperator = (event) => onFilter(index, { operator: event.target.value });
  return element("li", {},
    control("select", "Field", { onchange: onField }, ...options(FIELD_LABELS, field.path)),
    control("select", "Test", { onchange: onOperator }, ...options(operatorsOf(field), operator)),
    control("input", "Value", {
      value, maxLength: 100, autocomplete: "off", placeholder: field.example ?? "", hidden: !takesValue(operator),
      oninput: (event) => onTyping(index, event.target.value),
    }),
    element("button", { type: "button", className: "button", ariaLabel: `Remove filter ${index + 1}`, onclick: () => onRemove(index) }, "Remove"));
}
