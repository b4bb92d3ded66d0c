import { byId, element } from "./dom.js";
import { highlight, SQL } from "./highlight.js";
import { sqlLines } from "./sql-lines.js";

const JOINABLE_TABLES = ["album", "artist", "genre"];

export function showStatements(statements) {
  const milliseconds = statements.reduce((sum, statement) => sum + statement.milliseconds, 0);
  byId("sql-summary").replaceChildren(
    `${statements.length} ${statements.length === 1 ? "statement" : "statements"} in `,
    element("span", { className: "time" }, `${milliseconds.toFixed(2)} ms`),
  );
  byId("joins").replaceChildren(...JOINABLE_TABLES.map((table) => joinBadge(table, statements)));
  byId("statements").replaceChildren(...statements.flatMap(({ sql, values }) => [sqlBlock(sql), boundValues(values)]));
}

export function showNoStatements(reason) {
  byId("sql-summary").replaceChildren();
  byId("joins").replaceChildren();
  byId("statements").replaceChildren(element("p", {}, reason));
}

/** Reads the SQL, not the ticks, so that it shows what the server did. */
function joinBadge(table, statements) {
  const join = new RegExp(`\\bjoin \\W?${table}\\b`, "i");
  return statements.some(({ sql }) => join.test(sql))
    ? element("li", { className: "joined" }, `${table} joined`)
    : element("li", {}, `${table} not needed`);
}

function sqlBlock(sql) {
  return element("pre", { className: "statement" }, ...sqlLines(sql).map(sqlLine));
}

function sqlLine({ kind, phrases }) {
  const className = phrases.length > 1 ? "phrase" : "";
  const spans = phrases.map((phrase) => element("span", { className }, ...highlight(phrase, SQL)));
  return element("span", { className: `line ${kind}` }, ...spans);
}

function boundValues(values) {
  const items = values.map((value) => element("li", {}, JSON.stringify(value)));
  return element("div", { className: "bound" }, element("h3", {}, "Bound values"), element("ol", {}, ...items));
}
