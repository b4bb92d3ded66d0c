import { byId, element } from "./dom.js";
import { isText } from "./fields.js";

const alignment = (field) => (isText(field) ? "" : "numeric");

export function showTable({ fields, sort }, items, onSort) {
  // The headers are made anew, so the one that had the keyboard's focus must get it back.
  const columns = byId("columns");
  const focused = columns.querySelector(":focus")?.value;
  columns.replaceChildren(...fields.map((field) => header(field, sort, onSort)));
  columns.querySelector(`[value="${focused}"]`)?.focus({ preventScroll: true });

  const row = (item) => element("tr", {}, ...fields.map((field) => cell(field, item[field.path])));
  byId("rows").replaceChildren(...items.map(row));
}

export function showNotice(text, { failure = false } = {}) {
  byId("notice").textContent = text;
  byId("notice").classList.toggle("failure", failure);
  byId("retry").hidden = !failure;
}

function header(field, sort, onSort) {
  const button = element("button", { type: "button", value: field.path, onclick: () => onSort(field) }, field.label);
  const heading = element("th", { scope: "col", className: alignment(field) }, button);
  if (sort?.field === field) heading.setAttribute("aria-sort", sort.descending ? "descending" : "ascending");
  return heading;
}

function cell(field, value) {
  const text = value === null ? "–" : (field.format ?? String)(value);
  // The title shows a long text that the column cuts short.
  return element("td", { className: alignment(field), title: text }, text);
}
