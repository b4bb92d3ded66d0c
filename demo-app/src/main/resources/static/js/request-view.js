import { SEARCH_URL } from "./api.js";
import { byId, element, enable } from "./dom.js";
import { highlight, JSON_TEXT } from "./highlight.js";

let command = null;

export function showRequest(request) {
  // In a shell's single quotes, only a single quote needs care.
  command = request && `curl ${SEARCH_URL} \\\n  -H 'Content-Type: application/json' \\\n  -d '${layOut(request).replaceAll("'", "'\\''")}'`;
  const entry = (line) => element("span", { className: "entry" }, ...highlight(line, JSON_TEXT));
  byId("request").replaceChildren(...(command ? command.split("\n").map(entry) : ["None was sent."]));
  byId("copy").textContent = "Copy as curl";
  enable("copy", command !== null);
}

export async function copyRequest() {
  if (!command) return;
  try {
    await navigator.clipboard.writeText(command);
    byId("copy").textContent = "Copied";
  } catch {
    // A browser gives its clipboard only to a secure page, and may refuse even that.
    getSelection().selectAllChildren(byId("request"));
    byId("copy").textContent = "Selected: now copy it";
  }
}

/** Gives each key and each condition of the filter a line. JSON.stringify would take three times as many. */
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
