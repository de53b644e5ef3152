import { element } from "./page.js";

/**
 * Text that a spreadsheet would run as a formula gets an apostrophe first. Semicolons and tabs are
 * quoted too, as some spreadsheets split on them.
 * @param {unknown} value
 */
function cell(value) {
  if (typeof value !== "string") return String(value ?? "");
  const text = /^\s*[=+\-@]/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/**
 * The byte-order mark makes Excel read the file as UTF-8.
 * @param {string} name
 * @param {unknown[][]} rows
 */
export function downloadCsv(name, rows) {
  const lines = rows.map((row) => `${row.map(cell).join(",")}\r\n`);
  const href = URL.createObjectURL(new Blob(["\ufeff", ...lines], { type: "text/csv" }));
  element("a", { href, download: `${name}.csv` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
