// Shows a result, and saves it as CSV.
import { element } from "./dom.js";

const PAGE_ROWS = 200;
const PLAIN_NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

// A spreadsheet runs a cell that starts with one of these, and one that splits at ";" or at a tab
// starts a cell there. A leading apostrophe makes it text.
const FORMULA_START = /^(?=\s+[-=+@])|(?<=^|[;\t\r\n])(?=[ "]*[-=+@\uFF0D\uFF1D\uFF0B\uFF20])/g;

function csvField(value) {
  if (value === null) return "";
  if (PLAIN_NUMBER.test(value)) return value;
  return `"${value.replace(FORMULA_START, "'").replace(/"/g, '""')}"`;
}

function download({ columns, rows }) {
  const lines = [columns.map((column) => column.name), ...rows]
    .map((row) => `${row.map(csvField).join(",")}\r\n`);
  // Without the byte-order mark, Excel does not read UTF-8.
  const address = URL.createObjectURL(new Blob(["\uFEFF", lines.join("")], { type: "text/csv" }));
  element("a", { href: address, download: "results.csv" }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60000);
}

export const downloadButton = (result) =>
  element("button", { class: "end download", click: () => download(result) }, "Download CSV");

// A cell is text, null or an element.
export function table({ columns, rows }) {
  const style = (i) => (columns[i].numeric ? "numeric" : "");
  const cell = (value, i) =>
    element("td", { class: value === null ? `null ${style(i)}` : style(i) }, value);
  const body = element("tbody");
  const more = element("button", { class: "more", click: addRows }, "Show more");
  function addRows() {
    const shown = body.childElementCount;
    body.append(...rows.slice(shown, shown + PAGE_ROWS).map((row) => element("tr", {}, row.map(cell))));
    more.hidden = body.childElementCount === rows.length;
  }
  addRows();
  const titles = columns.map((column, i) => element("th", { class: style(i) }, column.name));
  return element("div", { class: "scroll" },
    element("table", {}, element("thead", {}, element("tr", {}, titles)), body), more);
}
