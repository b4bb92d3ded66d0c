import { byId, element, refill } from "./dom.js";
import { FACETS } from "./fields.js";
import { highlight, SQL } from "./highlight.js";
import { sqlLines } from "./sql-lines.js";

const JOINABLE_TABLES = ["album", "artist", "genre"];

let chosen = "Page";

export function showStatements(statements) {
  const milliseconds = statements.reduce((sum, statement) => sum + statement.milliseconds, 0);
  byId("sql-summary").replaceChildren(
    `${statements.length} ${statements.length === 1 ? "statement" : "statements"} in `,
    element("span", { className: "time" }, `${milliseconds.toFixed(2)} ms`),
  );
  showChosen(statements);
}

/** The facets run in the order of the request. A page that is plainly the last needs no count. */
function labelsOf(statements) {
  const facets = FACETS.map((field) => `${field.label} facet`);
  return statements.map(({ name }) => (name.endsWith(".facet") ? facets.shift() : name.endsWith(".count") ? "Total" : "Page"));
}

function showChosen(statements) {
  const labels = labelsOf(statements);
  const index = Math.max(0, labels.indexOf(chosen));
  const choose = (label) => {
    chosen = label;
    showChosen(statements);
  };
  const button = (label) =>
    element("button", { type: "button", value: label, ariaPressed: label === labels[index], onclick: () => choose(label) }, label);
  const { sql, values } = statements[index];
  refill(byId("statement-choice"), labels.map(button));
  byId("joins").replaceChildren(...JOINABLE_TABLES.map((table) => joinBadge(table, sql)));
  byId("statements").replaceChildren(sqlBlock(sql), ...(values.length > 0 ? [boundValues(values)] : []));
}

export function showNoStatements(reason) {
  ["sql-summary", "statement-choice", "joins"].forEach((id) => byId(id).replaceChildren());
  byId("statements").replaceChildren(element("p", {}, reason));
}

/** Reads the SQL, not the ticks, so that it shows what the server did. */
function joinBadge(table, sql) {
  return new RegExp(`\\bjoin \\W?${table}\\b`, "i").test(sql)
    ? element("li", { className: "joined" }, `${table} joined`)
    : element("li", {}, `${table} not needed`);
}

function sqlBlock(sql) {
  return element("pre", { className: "statement" }, ...sqlLines(sql).map(sqlLine));
}

function sqlLine({ kind, level, phrases }) {
  const className = phrases.length > 1 ? "phrase" : "";
  const spans = phrases.map((phrase) => element("span", { className }, ...highlight(phrase, SQL)));
  const line = element("span", { className: `line ${kind}` }, ...spans);
  line.style.setProperty("--level", level);
  return line;
}

function boundValues(values) {
  const items = values.map((value) => element("li", {}, JSON.stringify(value)));
  return element("div", { className: "bound" }, element("h3", {}, "Bound values"), element("ol", {}, ...items));
}
