// Quotes and comments are matched whole, so that nothing inside them starts a line.
const TOKEN = /'[^']*'|"[^"]*"|`[^`]*`|\/\*.*?\*\/|\b(?:(?:left|inner) join|order by)\b|\w+|[^]/g;
const CLAUSE = /^(?:from|where|and|order by|limit|fetch|\/\*.*)$/;

function kindOfLineAt(token, depth) {
  // A filter is in brackets once a cursor's condition stands beside it.
  if (token === "or" && depth <= 1) return "continued";
  if (depth > 0) return null;
  if (/^(?:\w+ )?join$/.test(token)) return "join";
  return CLAUSE.test(token) ? "clause" : null;
}

function startsPhrase(token, previous, depth) {
  return /^(?:on|i?like)$/.test(token) || (depth === 0 && previous === "," && token !== " ");
}

/** Cuts a query into lines, and those into phrases that read best unbroken. Put together, they are the query. */
export function sqlLines(sql) {
  const lines = [{ kind: "select", phrases: [""] }];
  let depth = 0;
  let previous = "";
  for (const [token] of sql.matchAll(TOKEN)) {
    const kind = kindOfLineAt(token, depth);
    if (kind) lines.push({ kind, phrases: [""] });
    const { phrases } = lines.at(-1);
    if (startsPhrase(token, previous, depth)) phrases.push("");
    phrases[phrases.length - 1] += token;
    if (token === "(") depth++;
    if (token === ")") depth--;
    if (token !== " ") previous = token;
  }
  return lines;
}
