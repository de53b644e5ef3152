import { fetchJson, fetchOptional, identifierPath, parameter, part, start } from "../page.js";
import { showTable } from "../table.js";
import { number, say, spanText } from "../text.js";
import * as usage from "../usage.js";

const ROWS_AT_FIRST = 25;

/** @param {string} text */
const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

/** @type {(all: CollectionSummary[], filter: string) => void} */
function showLists(all, filter) {
  const rows = all
    .filter((row) => folded(`${row.name ?? ""} ${row.collection}`).includes(folded(filter.trim())))
    .map((row) => ({ ...row, ...row.totals }))
    .sort((a, b) => b.downloads - a.downloads || b.views - a.views);
  const unique = usage.UNIQUE.map((column) => ({ ...column, csvOnly: true }));
  for (const [name, kind] of [
    ["communities", "community"],
    ["collections", "collection"],
  ])
    showTable(part(name), {
      name,
      columns: [...usage.COLLECTION, usage.ITEMS, ...usage.USE, ...unique],
      rows: rows.filter((row) => row.kind === kind),
      bars: usage.USE_BARS,
      limit: ROWS_AT_FIRST,
      empty: say("Ninguna.", "None."),
    });
}

/** @type {(collection: Collection, periods: Span[]) => void} */
function showCollection(collection, periods) {
  const name = collection.name ?? collection.collection;
  const kind =
    collection.kind === "community"
      ? say("Comunidad", "Community")
      : say("Colección", "Collection");
  const about = `${kind} · ${usage.ITEMS.heading}: ${number(collection.items)}`;
  document.title = `${name} · ${document.title}`;
  part("name").textContent = name;
  part("about").textContent = about;
  part("detail").hidden = false;
  usage.showTotals([collection.totals]);
  usage.showItems(part("top-items"), "items", collection.top_items);
  if (periods.length === 0) return usage.showNoTrend();
  usage.offerPeriods(part("period"), periods, (span) => {
    const months = usage.monthsWithin(collection.months, span);
    part("about").textContent = `${about} · ${spanText(span)}`;
    usage.showTotals(months);
    usage.showTrend(months, span);
  });
}

start(async () => {
  const id = parameter("id");
  const collection = id && (await fetchOptional(identifierPath("collections", id)));
  if (collection) return showCollection(collection, (await fetchJson("repository.json")).periods);

  const { collections } = await fetchJson("collections.json");
  const filter = /** @type {HTMLInputElement} */ (part("filter"));
  filter.oninput = () => showLists(collections, filter.value);
  showLists(collections, filter.value);
  part("list").hidden = false;
  if (id) return say(`No existe la colección ${id}.`, `There is no collection ${id}.`);
});
