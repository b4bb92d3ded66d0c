// What the visitor has asked for, and the request that says so. A search is never changed in place.
import { FACETS, FIELDS, operatorsOf, takesValue } from "./fields.js";

export const PAGE_SIZES = [8, 20, 50, 100];
const UNTICKED_AT_FIRST = ["genre", "composer"];

export const FIRST_SEARCH = {
  text: "",
  filters: [],
  // For each facet, the values that are ticked, as texts.
  chosen: Object.fromEntries(FACETS.map((field) => [field.path, []])),
  fields: FIELDS.filter((field) => !UNTICKED_AT_FIRST.includes(field.path)),
  sort: null,
  page: 1,
  size: PAGE_SIZES[0],
};

/** Other rows, or another order, start on the first page. */
export const changed = (search, change) => ({ ...search, ...change, page: 1 });

export const cleared = (search) => changed(search, { text: "", filters: [], chosen: FIRST_SEARCH.chosen });

export const isNarrowed = ({ text, filters, chosen }) =>
  text !== "" || filters.length > 0 || Object.values(chosen).some((values) => values.length > 0);

/** Columns change neither the rows nor their order, so the page stays. */
export function withField(search, changedField, ticked) {
  return { ...search, fields: FIELDS.filter((field) => (field === changedField ? ticked : search.fields.includes(field))) };
}

export function withChoice(search, field, value, ticked) {
  const others = search.chosen[field.path].filter((each) => each !== value);
  return changed(search, { chosen: { ...search.chosen, [field.path]: ticked ? [...others, value] : others } });
}

export const newFilter = (field) => ({ field, operator: Object.keys(operatorsOf(field))[0], value: "" });

export function sortedBy(search, field) {
  const descending = search.sort?.field === field && !search.sort.descending;
  return changed(search, { sort: { field, descending } });
}

/** Returns no condition while the filter's value is still to be typed. */
function conditionsOf({ field, operator, value }) {
  const text = value.trim();
  if (takesValue(operator) && text === "") return [];
  return [{ [field.path]: { [operator]: takesValue(operator) ? (field.parse ?? String)(text) : true } }];
}

/** Returns the request for every match, which is what an export takes. */
export function toExport(search) {
  const request = {};
  if (search.text.trim()) request.q = search.text.trim();
  const choices = Object.entries(search.chosen).filter(([, values]) => values.length > 0);
  const conditions = [...search.filters.flatMap(conditionsOf), ...choices.map(([path, values]) => ({ [path]: { in: values } }))];
  if (conditions.length > 0) request.filter = conditions.length === 1 ? conditions[0] : { and: conditions };
  if (search.sort) {
    const { field, descending } = search.sort;
    request.sort = `${field.path} ${descending ? "desc" : "asc"}${field.optional ? " nulls last" : ""}`;
  }
  return { ...request, fields: search.fields.map((field) => field.path) };
}

export function toRequest(search) {
  return { ...toExport(search), facets: FACETS.map((field) => field.path), page: search.page, size: search.size };
}
