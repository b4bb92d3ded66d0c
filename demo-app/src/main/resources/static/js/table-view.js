import { byId, element, refill } from "./dom.js";
import { isText, shown } from "./fields.js";

const alignment = (field) => (isText(field) ? "" : "numeric");

// The roles are stated since a narrow screen lays the table out as a list, which drops them.
export function showTable({ fields, sort }, items, onSort) {
  refill(byId("columns"), fields.map((field) => header(field, sort, onSort)));
  const row = (item) => element("tr", { role: "row" }, ...fields.map((field) => cell(field, item[field.path])));
  byId("rows").replaceChildren(...items.map(row));
}

export function showNotice(text, { failure = false } = {}) {
  byId("notice").textContent = text;
  byId("notice").classList.toggle("failure", failure);
  byId("retry").hidden = !failure;
}

function header(field, sort, onSort) {
  const button = element("button", { type: "button", value: field.path, onclick: () => onSort(field) }, field.label);
  const heading = element("th", { scope: "col", role: "columnheader", className: alignment(field) }, button);
  if (sort?.field === field) heading.setAttribute("aria-sort", sort.descending ? "descending" : "ascending");
  return heading;
}

const cell = (field, value) => element("td", { role: "cell", className: alignment(field) }, shown(field, value));
