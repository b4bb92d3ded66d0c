function minutesAndSeconds(milliseconds) {
  const seconds = Math.round(milliseconds / 1000);
  return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
}

/** Reads "4" or "4:30". Anything else goes to the server as it is, which says what is wrong. */
function milliseconds(text) {
  const time = /^(\d{1,4})(?::(\d{0,2}))?$/.exec(text);
  return time ? (time[1] * 60 + Number(time[2] ?? 0)) * 1000 : text;
}

const dollars = (price) => `$${Number(price).toFixed(2)}`;

/** The projection's fields, in the order of the columns. A field with a format is a number, and the rest are text. */
export const FIELDS = [
  { path: "name", label: "Name" },
  { path: "album", label: "Album", optional: true },
  { path: "artist", label: "Artist", optional: true },
  { path: "genre", label: "Genre", optional: true, facet: true },
  { path: "composer", label: "Composer", optional: true },
  { path: "milliseconds", label: "Length", format: minutesAndSeconds, parse: milliseconds, example: "4:30" },
  { path: "unitPrice", label: "Price", format: dollars, parse: (text) => text.replace(/^\$|\.$/g, ""), example: "0.99", facet: true },
];

export const FACETS = FIELDS.filter((field) => field.facet);

export const fieldAt = (path) => FIELDS.find((field) => field.path === path);

export const isText = (field) => !field.format;

export const shown = (field, value) => (value === null ? "–" : (field.format ?? String)(value));

const FOR_TEXT = {
  containsInsensitive: "contains",
  notContainsInsensitive: "does not contain",
  startsWithInsensitive: "starts with",
  equalsInsensitive: "is",
};
const FOR_NUMBERS = { greaterOrEqual: "is at least", lessOrEqual: "is at most" };
const WITHOUT_VALUE = { isNull: "is empty", isNotNull: "is not empty" };

/** Returns the labels of a field's operators, by their names in the search language. */
export const operatorsOf = (field) => ({ ...(isText(field) ? FOR_TEXT : FOR_NUMBERS), ...(field.optional && WITHOUT_VALUE) });

export const takesValue = (operator) => !Object.hasOwn(WITHOUT_VALUE, operator);
