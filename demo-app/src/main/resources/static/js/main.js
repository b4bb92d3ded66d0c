import { fromAddress, toAddress } from "./address.js";
import { exportUrl, fetchPage } from "./api.js";
import { showControls, showFacets, showFilters } from "./controls-view.js";
import { byId } from "./dom.js";
import { FIELDS } from "./fields.js";
import { highlight, JAVA } from "./highlight.js";
import { lastPage, showPager } from "./pager-view.js";
import { copyRequest, showRequest } from "./request-view.js";
import { changed, cleared, newFilter, sortedBy, toExport, toRequest, withChoice, withField } from "./search.js";
import { showNoStatements, showStatements } from "./sql-view.js";
import { showNotice, showTable } from "./table-view.js";

const TYPING_PAUSE_MILLIS = 150;

let search;
let latestRun = 0;
// The box that was last typed in. All of that typing is one step of the history.
let typingIn = null;

const withFilter = (index, change) => changed(search, { filters: search.filters.with(index, { ...search.filters[index], ...change }) });

const actions = {
  onField: (field, ticked) => go(withField(search, field, ticked)),
  onChoice: (field, value, ticked) => go(withChoice(search, field, value, ticked)),
  onFilter: (index, change) => go(withFilter(index, change)),
  onTyping: (index, value) => go(withFilter(index, { value }), `filter ${index}`),
  onRemove(index) {
    go(changed(search, { filters: search.filters.toSpliced(index, 1) }));
    byId("add-filter").focus();
  },
  onSort: (field) => go(sortedBy(search, field)),
  onPage: (page) => go({ ...search, page }),
};

/** Makes a search the next step of the history, and runs it. */
function go(wanted, box = null) {
  const address = toAddress(wanted);
  const sameStep = (box !== null && box === typingIn) || address === location.pathname + location.search;
  history[sameStep ? "replaceState" : "pushState"](null, "", address);
  typingIn = box;
  run(wanted, box !== null);
}

async function run(wanted, typing = false) {
  const thisRun = ++latestRun;
  search = wanted;
  showControls(search, actions);
  // A box that is being typed in must keep its caret.
  if (!typing) showFilters(search, actions);

  // To the server, no fields means all of them.
  if (search.fields.length === 0) {
    showNoPage(null, "Tick a column to see tracks.", "Nothing is ticked, so nothing ran.");
    return;
  }

  byId("catalogue").setAttribute("aria-busy", true);
  if (typing) await new Promise((resolve) => setTimeout(resolve, TYPING_PAUSE_MILLIS));
  if (thisRun !== latestRun) return;

  const request = toRequest(search);
  try {
    const answer = await fetchPage(request);
    // Answers can overtake each other, and only the latest run's is wanted.
    if (thisRun === latestRun) showAnswer(request, answer);
  } catch (error) {
    if (thisRun === latestRun) showNoPage(request, error.message, "The request failed.", { failure: true });
  }
}

function showAnswer(request, { page, statements }) {
  const last = lastPage(page.total, search.size);
  // An address can outlive its page.
  if (search.page > last) {
    history.replaceState(null, "", toAddress({ ...search, page: last }));
    run({ ...search, page: last });
    return;
  }
  showTable(search, page.items, actions.onSort);
  showNotice(page.total > 0 ? "" : "No track matches. Try other words, or fewer filters.");
  showFacets(search, page.facets, actions);
  showPager(search, page.total, exportUrl(toExport(search)), actions.onPage);
  showStatements(statements);
  showRequest(request);
  byId("catalogue").setAttribute("aria-busy", false);
}

/** Clears the last answer, which would no longer fit the controls. */
function showNoPage(request, notice, reason, options) {
  showTable(search, [], actions.onSort);
  showNotice(notice, options);
  showFacets(search, null, actions);
  showPager(search, 0, null, actions.onPage);
  showNoStatements(reason);
  showRequest(request);
  byId("catalogue").setAttribute("aria-busy", false);
}

function runAddress() {
  typingIn = null;
  run(fromAddress());
}

function onPress(id, action) {
  byId(id).addEventListener("click", () => byId(id).getAttribute("aria-disabled") !== "true" && action());
}

byId("java").replaceChildren(...highlight(byId("java").textContent, JAVA));
byId("search").addEventListener("input", (event) => go(changed(search, { text: event.target.value }), "search"));
byId("size").addEventListener("change", (event) => go(changed(search, { size: Number(event.target.value) })));
onPress("add-filter", () => {
  go({ ...search, filters: [...search.filters, newFilter(FIELDS[0])] });
  byId("filters").querySelector("li:last-child select").focus();
});
onPress("clear", () => go(cleared(search)));
onPress("next", () => actions.onPage(search.page + 1));
onPress("previous", () => actions.onPage(Math.max(1, search.page - 1)));
onPress("copy", copyRequest);
onPress("retry", () => {
  // The button is about to be hidden, and the keyboard's focus needs a place.
  byId("search").focus();
  run(search);
});
addEventListener("popstate", runAddress);
runAddress();
