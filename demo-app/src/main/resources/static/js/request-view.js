import { byId, element } from "./dom.js";
import { highlight, JSON_TEXT } from "./highlight.js";

export function showRequest(request) {
  const entry = (line) => element("span", { className: "entry" }, ...highlight(line, JSON_TEXT));
  byId("request").replaceChildren(...(request ? layOut(request).split("\n").map(entry) : ["None was sent."]));
}

/** Gives each key and each alternative of the filter a line. JSON.stringify would take three times as many. */
function layOut(request) {
  const lines = Object.entries(request).map(([key, value]) => `  "${key}": ${compact(value)}`);
  return `{\n${lines.join(",\n")}\n}`;
}

function compact(value) {
  if (typeof value !== "object") return JSON.stringify(value);
  if (!Array.isArray(value)) {
    return `{${Object.entries(value).map(([key, inner]) => `"${key}": ${compact(inner)}`).join(", ")}}`;
  }
  const items = value.map(compact);
  return typeof value[0] === "object" ? `[\n    ${items.join(",\n    ")}\n  ]` : `[${items.join(", ")}]`;
}
