// Only the search page loads this. TOPICS holds what the README says of each page of the manual.

// Search quotes each page that it finds, but a browser will not fetch one from a folder.
if (location.protocol === "file:") DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = false;

// Sphinx scores 15 for a word in a heading, and 5 for one in the text, however often it is there.
// So a page whose topic it is goes first, and ties go to the pages that are made for looking up.
document.addEventListener("DOMContentLoaded", () => {
  const query = (new URLSearchParams(location.search).get("q") ?? "").trim().toLowerCase();
  Scorer.score = ([page, , anchor, , score]) => {
    const isTopic = !anchor && ` ${TOPICS[page] ?? ""}`.toLowerCase().includes(` ${query}`);
    const rank = page in TOPICS ? 3 : page === "api/lga" ? 2 : page.startsWith("api/") ? 1 : 0;
    return score + (isTopic ? 11 : 0) + rank / 4;
  };
});
