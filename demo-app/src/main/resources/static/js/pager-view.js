import { byId, element, enable, options, refill } from "./dom.js";
import { PAGE_SIZES } from "./search.js";

const SIZE_LABELS = Object.fromEntries(PAGE_SIZES.map((size) => [size, `${size} a page`]));

export const lastPage = (total, size) => Math.max(1, Math.ceil(total / size));

export function showPager({ page, size }, total, exportUrl, onPage) {
  const last = lastPage(total, size);
  const range = `${(page - 1) * size + 1}–${Math.min(page * size, total)}`;
  byId("position").textContent = total > 0 ? `${range} of ${total.toLocaleString("en")} ${total === 1 ? "track" : "tracks"}` : "";
  byId("size").replaceChildren(...options(SIZE_LABELS, String(size)));
  enable("previous", total > 0 && page > 1);
  enable("next", page < last);
  refill(byId("numbers"), total > 0 ? numbersAround(page, last).map((number) => pageButton(number, page, onPage)) : []);
  enable("export", total > 0);
  if (total > 0) byId("export").href = exportUrl;
  else byId("export").removeAttribute("href");
}

/** Returns as many places on every page, so that Next stays under the pointer. Null is a gap. */
function numbersAround(page, last) {
  const from = (first, length) => Array.from({ length }, (_, index) => first + index);
  if (last <= 7) return from(1, last);
  if (page <= 4) return [...from(1, 5), null, last];
  return page > last - 4 ? [1, null, ...from(last - 4, 5)] : [1, null, ...from(page - 1, 3), null, last];
}

function pageButton(number, current, onPage) {
  if (number === null) return element("span", { ariaHidden: "true" }, "…");
  const properties = { type: "button", value: number, ariaLabel: `Page ${number}`, onclick: () => onPage(number) };
  return element("button", { ...properties, ariaCurrent: number === current ? "page" : null }, number);
}
