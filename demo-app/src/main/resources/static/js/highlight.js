import { element } from "./dom.js";

// A token's CSS class is the name of the group that it matches.
const grammar = (...tokens) => new RegExp(tokens.map((token) => token.source).join("|"), "g");

const SQL_KEYWORDS =
  "select|from|left|inner|join|on|where|and|or|not|is|null|nulls|as|cast|like|ilike|escape|case|when|then|else|end|" +
  "order|by|asc|desc|first|last|limit|fetch|next|rows|only|offset|group|count|distinct|in|exists|union|all";

export const SQL = grammar(
  /(?<comment>\/\*.*?\*\/)/,
  /(?<string>'[^']*')/,
  /(?<quoted>"[^"]*"|`[^`]*`)/,
  /(?<placeholder>\?)/,
  new RegExp(`\\b(?<keyword>${SQL_KEYWORDS})\\b`),
);

export const JAVA = grammar(
  /(?<string>"[^"]*")/,
  /(?<annotation>@\w+)/,
  /(?<!\.)\b(?<keyword>record|static|final|int|return|this)\b/,
);

export const JSON_TEXT = grammar(/(?<key>"\w+"(?=:))/, /(?<string>"(?:[^"\\]|\\.)*")/, /(?<number>(?<=: )\d+)/);

/** Returns the text as strings and spans, with every character kept. */
export function highlight(text, language) {
  const nodes = [];
  let end = 0;
  for (const match of text.matchAll(language)) {
    const className = Object.keys(match.groups).find((name) => match.groups[name] !== undefined);
    nodes.push(text.slice(end, match.index), element("span", { className }, match[0]));
    end = match.index + match[0].length;
  }
  return [...nodes, text.slice(end)];
}
