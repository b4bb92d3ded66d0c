// The search lives in the address, so that it can be reloaded, shared and gone back to.
import { FACETS, fieldAt, FIELDS, operatorsOf } from "./fields.js";
import { FIRST_SEARCH, PAGE_SIZES } from "./search.js";

const pathsOf = (fields) => fields.map((field) => field.path).join(",");

/** Leaves out whatever is as at first. */
export function toAddress({ text, filters, chosen, fields, sort, page, size }) {
  const query = new URLSearchParams();
  if (text) query.set("q", text);
  filters.forEach(({ field, operator, value }) => query.append("where", `${field.path}:${operator}:${value}`));
  Object.entries(chosen).forEach(([path, values]) => values.forEach((value) => query.append(path, value)));
  if (pathsOf(fields) !== pathsOf(FIRST_SEARCH.fields)) query.set("fields", pathsOf(fields));
  if (sort) query.set("sort", (sort.descending ? "-" : "") + sort.field.path);
  if (page !== FIRST_SEARCH.page) query.set("page", page);
  if (size !== FIRST_SEARCH.size) query.set("size", size);
  const readable = query.toString().replace(/%2C|%3A/g, decodeURIComponent);
  return location.pathname + (readable && `?${readable}`);
}

/** Takes what it can read. The controls then show exactly what was taken. */
export function fromAddress() {
  const query = new URLSearchParams(location.search);
  const sort = query.get("sort") ?? "";
  const sortField = fieldAt(sort.replace(/^-/, ""));
  const ticked = query.get("fields")?.split(",");
  return {
    text: query.get("q") ?? "",
    filters: query.getAll("where").flatMap(filtersIn),
    chosen: Object.fromEntries(FACETS.map(({ path }) => [path, [...new Set(query.getAll(path))]])),
    fields: ticked ? FIELDS.filter((field) => ticked.includes(field.path)) : FIRST_SEARCH.fields,
    sort: sortField ? { field: sortField, descending: sort.startsWith("-") } : null,
    page: /^[1-9]\d{0,8}$/.test(query.get("page")) ? Number(query.get("page")) : FIRST_SEARCH.page,
    size: PAGE_SIZES.find((size) => String(size) === query.get("size")) ?? FIRST_SEARCH.size,
  };
}

function filtersIn(parameter) {
  const [path, operator, ...value] = parameter.split(":");
  const field = fieldAt(path);
  return field && Object.hasOwn(operatorsOf(field), operator) ? [{ field, operator, value: value.join(":") }] : [];
}
