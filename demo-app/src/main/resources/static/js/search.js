// What the visitor has asked for, and the request that says so. A search is never changed in place.
import { FIELDS, isText } from "./fields.js";

const PAGE_SIZE = 8;
const UNTICKED_AT_FIRST = ["genre", "composer"];

// A cursor belongs to one sort and one filter, so each change of those starts from here.
const FIRST_PAGE = { pageNumber: 1, cursor: {} };

export const FIRST_SEARCH = {
  text: "",
  fields: FIELDS.filter((field) => !UNTICKED_AT_FIRST.includes(field.path)),
  sort: null,
  ...FIRST_PAGE,
};

export const withText = (search, text) => ({ ...search, ...FIRST_PAGE, text: text.trim() });

/** Drops a sort on a field that is no longer ticked, since it would keep that field's join. */
export function withField(search, changed, ticked) {
  const fields = FIELDS.filter((field) => (field === changed ? ticked : search.fields.includes(field)));
  return { ...search, ...FIRST_PAGE, fields, sort: fields.includes(search.sort?.field) ? search.sort : null };
}

export function sortedBy(search, field) {
  const descending = search.sort?.field === field && !search.sort.descending;
  return { ...search, ...FIRST_PAGE, sort: { field, descending } };
}

export const pageAfter = (search, after) => ({ ...search, pageNumber: search.pageNumber + 1, cursor: { after } });

export const pageBefore = (search, before) => ({ ...search, pageNumber: search.pageNumber - 1, cursor: { before } });

/** Only ticked fields are searched: a filter on any other would keep its join. */
export const searchedFields = (search) => search.fields.filter(isText);

export function toRequest(search) {
  const request = { fields: search.fields.map((field) => field.path) };
  const searched = searchedFields(search);
  if (search.text && searched.length > 0) {
    request.filter = { or: searched.map((field) => ({ [field.path]: { containsInsensitive: search.text } })) };
  }
  if (search.sort) {
    const { field, descending } = search.sort;
    request.sort = `${field.path} ${descending ? "desc" : "asc"}${field.optional ? " nulls last" : ""}`;
  }
  return { ...request, ...search.cursor, size: PAGE_SIZE };
}
