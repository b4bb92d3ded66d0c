function minutesAndSeconds(milliseconds) {
  const seconds = Math.round(milliseconds / 1000);
  return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
}

/** The projection's fields, in the order of the columns. A field with a format is a number, and the rest are text. */
export const FIELDS = [
  { path: "name", label: "Name" },
  { path: "album", label: "Album", optional: true },
  { path: "artist", label: "Artist", optional: true },
  { path: "genre", label: "Genre", optional: true },
  { path: "composer", label: "Composer", optional: true },
  { path: "milliseconds", label: "Length", format: minutesAndSeconds },
  { path: "unitPrice", label: "Price", format: (price) => `$${price.toFixed(2)}` },
];

export const isText = (field) => !field.format;
