import { fetchPage } from "./api.js";
import { showFieldBoxes, showPager, showSearchScope } from "./controls-view.js";
import { byId } from "./dom.js";
import { highlight, JAVA } from "./highlight.js";
import { showRequest } from "./request-view.js";
import { FIRST_SEARCH, pageAfter, pageBefore, searchedFields, sortedBy, toRequest, withField, withText } from "./search.js";
import { showNoStatements, showStatements } from "./sql-view.js";
import { showNotice, showTable } from "./table-view.js";

const TYPING_PAUSE_MILLIS = 150;

let search = FIRST_SEARCH;
let latestRun = 0;
// Null while a request is under way: the cursors on show may belong to another sort.
let page = null;

const sortBy = (field) => run(sortedBy(search, field));

async function run(wanted, pause = 0) {
  const thisRun = ++latestRun;
  search = wanted;
  page = null;
  showSearchScope(searchedFields(search));

  // To the server, no fields means all of them.
  if (search.fields.length === 0) {
    showNoPage(null, "Tick a field to see tracks.", "Nothing is ticked, so nothing ran.");
    return;
  }

  byId("catalogue").setAttribute("aria-busy", true);
  if (pause > 0) await new Promise((resolve) => setTimeout(resolve, pause));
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

function showAnswer(request, answer) {
  page = answer.page;
  const count = page.items.length;
  showTable(search, page.items, sortBy);
  showNotice(count > 0 ? "" : "No track matches. Try other words, or tick more fields.");
  showPager(count > 0 ? `Page ${search.pageNumber} · ${count} ${count === 1 ? "track" : "tracks"}` : "", page);
  showStatements(answer.statements);
  showRequest(request);
  byId("catalogue").setAttribute("aria-busy", false);
}

/** Clears the last answer, which would no longer fit the controls. */
function showNoPage(request, notice, reason, options) {
  showTable(search, [], sortBy);
  showNotice(notice, options);
  showPager("", null);
  showNoStatements(reason);
  showRequest(request);
  byId("catalogue").setAttribute("aria-busy", false);
}

byId("java").replaceChildren(...highlight(byId("java").textContent, JAVA));
showFieldBoxes(search.fields, (field, ticked) => run(withField(search, field, ticked)));
byId("search").addEventListener("input", (event) => run(withText(search, event.target.value), TYPING_PAUSE_MILLIS));
byId("next").addEventListener("click", () => page?.next && run(pageAfter(search, page.next)));
byId("previous").addEventListener("click", () => page?.previous && run(pageBefore(search, page.previous)));
byId("retry").addEventListener("click", () => {
  // The button is about to be hidden, and the keyboard's focus needs a place.
  byId("search").focus();
  run(search);
});
run(withText(search, byId("search").value));
