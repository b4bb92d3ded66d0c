// Quotes and comments are matched whole, so that nothing inside them starts a line.
const TOKEN = /'[^']*'|"[^"]*"|`[^`]*`|\/\*.*?\*\/|\b(?:(?:left|inner|cross) join|(?:order|group) by|is (?:not )?distinct from)\b|\w+|[^]/g;
const CLAUSE = /^(?:from|where|and|group by|having|order by|limit|offset|fetch|union|\/\*.*)$/;

/** @param brackets those that are open inside the token's own query */
function kindOfLineAt(token, brackets) {
  if (token === "select") return "select";
  // Alternatives are in brackets once another condition stands beside them.
  if (token === "or" && brackets <= 1) return "continued";
  if (brackets > 0) return null;
  if (/^(?:\w+ )?join$/.test(token)) return "join";
  return CLAUSE.test(token) ? "clause" : null;
}

function startsPhrase(token, previous, brackets) {
  return /^(?:on|i?like)$/.test(token) || (brackets === 0 && previous === "," && token !== " ");
}

/**
 * Cuts a query into lines, and those into phrases that read best unbroken. Put together, they are the query.
 * A line's level is how deep in subqueries it stands.
 */
export function sqlLines(sql) {
  const tokens = [...sql.matchAll(TOKEN)].map(([token]) => token);
  const lines = [];
  // The open brackets of each query, the innermost last.
  const queries = [0];
  let previous = "";
  tokens.forEach((token, index) => {
    const endsSubquery = token === ")" && queries.at(-1) === 0 && queries.length > 1;
    if (endsSubquery) queries.pop();
    const kind = endsSubquery ? "clause" : kindOfLineAt(token, queries.at(-1));
    if (kind || lines.length === 0) lines.push({ kind: kind ?? "clause", level: queries.length - 1, phrases: [""] });
    const { phrases } = lines.at(-1);
    if (startsPhrase(token, previous, queries.at(-1))) phrases.push("");
    phrases[phrases.length - 1] += token;
    if (token === "(" && tokens[index + 1] === "select") queries.push(0);
    else if (token === "(") queries[queries.length - 1]++;
    else if (token === ")" && !endsSubquery) queries[queries.length - 1]--;
    if (token !== " ") previous = token;
  });
  return lines;
}
