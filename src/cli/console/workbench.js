// The editor, and what running or explaining its text gives.
import { call, catalogue } from "./api.js";
import { byId, card, counted, element, note, problem, setOptions } from "./dom.js";
import { highlighted } from "./highlight.js";
import { downloadButton, table } from "./table.js";

const input = byId("text");
const drafts = {
  ontoql: "SELECT c.#name AS class, count(*) AS instances\nFROM #Class AS c, ONLY(c) AS i\n" +
    "GROUP BY 1 ORDER BY 2 DESC\nLIMIT 100",
  sparql: "SELECT ?subject ?predicate ?object\nWHERE { ?subject ?predicate ?object }\nLIMIT 100",
};
let dialect = "ontoql";
let running = new AbortController();

// The line end gives a last, empty line its height.
function paint(errorAt = -1) {
  drafts[dialect] = input.value;
  byId("highlight").replaceChildren(highlighted(input.value, dialect, errorAt), "\n");
}

function chooseDialect(chosen) {
  dialect = chosen;
  document.querySelector(`[name=dialect][value=${chosen}]`).checked = true;
  input.value = drafts[chosen];
  paint();
}

// The server counts characters from 1, in a text that may be a stored definition and not ours.
function showError(error, text) {
  if (!error.position || error.source !== text || input.value !== text) return problem(error);
  const before = [...text].slice(0, Number(error.position) - 1).join("");
  const lines = before.split("\n");
  paint(before.length);
  input.focus();
  input.setSelectionRange(before.length, before.length);
  return problem(error, `Line ${lines.length}, column ${[...lines.pop()].length + 1}`);
}

function showRows(result, milliseconds) {
  const size = `${result.truncated ? "The first " : ""}${counted(result.rows.length, "row")}`;
  if (result.wrote) window.dispatchEvent(new Event("catalogue-changed"));
  return card(size, [element("span", { class: "quiet" }, `${milliseconds} ms`), downloadButton(result)],
    result.truncated && note("There are more. For all of them, use /sparql or “ontodb -c”."),
    table(result));
}

// A line that is not indented is a heading.
function showExplanation({ rows }) {
  const steps = [];
  for (const [line] of rows) {
    if (!line.startsWith(" ") || steps.length === 0) steps.push({ title: line.replace(/:$/, ""), lines: [] });
    else steps[steps.length - 1].lines.push(line.slice(2));
  }
  return element("div", {}, steps.map(({ title, lines }) => card(title, null, title === "SQL"
    ? element("pre", { class: "wrapped" }, highlighted(lines.join("\n"), "ontoql"))
    : lines.length > 0 && element("pre", {}, lines.join("\n")))));
}

async function send(name, show) {
  const text = input.value;
  const start = performance.now();
  const own = new AbortController();
  let view;
  running.abort();
  running = own;
  paint();
  byId("stop").hidden = false;
  byId("output").replaceChildren(note("Running…"));
  try {
    const result = await call(name, { text, namespace: byId("namespace").value }, own.signal);
    view = show(result, Math.round(performance.now() - start));
  } catch (error) {
    view = own.signal.aborted ? note("Stopped.") : showError(error, text);
  }
  if (running === own) {
    byId("stop").hidden = true;
    byId("output").replaceChildren(view);
  }
}

const run = () => send(dialect, showRows);

export function openQuery(text, namespace) {
  drafts.ontoql = text;
  byId("namespace").value = namespace;
  chooseDialect("ontoql");
  location.hash = "#query";
  run();
}

export function listNamespaces() {
  const chosen = byId("namespace").value || catalogue.namespace || catalogue.namespaces[0] || "";
  setOptions(byId("namespace"), [...new Set([chosen, ...catalogue.namespaces])], chosen);
}

export function startWorkbench() {
  chooseDialect(dialect);
  input.addEventListener("input", () => paint());
  input.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
      event.preventDefault();
      run();
    }
  });
  for (const radio of document.getElementsByName("dialect")) {
    radio.addEventListener("change", () => chooseDialect(radio.value));
  }
  byId("run").addEventListener("click", run);
  byId("explain").addEventListener("click", () => send("explain", showExplanation));
  byId("stop").addEventListener("click", () => running.abort());
}
