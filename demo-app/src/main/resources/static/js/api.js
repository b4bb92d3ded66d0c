// Longer than the server's own limit on a request, so that its answer comes first.
const TIMEOUT_MILLIS = 15_000;

export const SEARCH_URL = new URL("catalogue/search", location.href).href;

export function exportUrl({ filter, ...others }) {
  return `catalogue/export?${new URLSearchParams({ ...others, ...(filter && { filter: JSON.stringify(filter) }) })}`;
}

/** Returns the page and its statements, or throws an error whose message is for the visitor. */
export async function fetchPage(request) {
  let response;
  try {
    response = await fetch(SEARCH_URL, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(request),
      signal: AbortSignal.timeout(TIMEOUT_MILLIS),
    });
  } catch (cause) {
    throw new Error("The server did not answer.", { cause });
  }
  const body = await response.json().catch(() => null);
  if (!response.ok || !body) {
    throw new Error(body?.detail ?? `The server's answer has no page (status ${response.status}).`);
  }
  return body;
}
