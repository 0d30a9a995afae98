// The overview, and a class's page.
import { ROOT, call, catalogue, classAddress } from "./api.js";
import { diagram } from "./diagram.js";
import { byId, card, counted, element, note, problem } from "./dom.js";
import { highlighted } from "./highlight.js";
import { table } from "./table.js";
import { openQuery } from "./workbench.js";

const INSTANCES_SHOWN = 50;

let loading = new AbortController();

// Drops the previous page's requests, which cancels their queries.
export function leavePage() {
  loading.abort();
  loading = new AbortController();
}

const titled = (...names) => names.map((name) => ({ name }));
const badge = (text) => element("span", { class: "badge" }, text);

function classLink(id) {
  const found = catalogue.classes.get(id);
  if (!found) return `!${id}`;
  return id === ROOT ? found.name : element("a", { href: classAddress(id) }, found.name);
}

export function showOverview() {
  const figure = (count, label) =>
    element("section", {}, element("b", {}, count.toLocaleString("en")), label);
  const top = catalogue.classes.get(ROOT).children;
  const rows = top.map((item) => [classLink(item.id), item.code || "", String(item.children.length)]);
  const columns = [...titled("Class", "Code"), { name: "Direct subclasses", numeric: true }];
  byId("page").replaceChildren(
    element("h1", {}, catalogue.database),
    element("div", { class: "figures" }, figure(catalogue.classes.size - 1, "Classes"),
      figure(catalogue.namespaces.length, "Ontologies"), figure(catalogue.languages.length, "Languages")),
    card("Top classes", null, top.length > 0 ? table({ columns, rows })
      : note("There are no classes yet. Define some in OntoQL, or load RDF with “ontodb load”.")));
}

function typeOf(property) {
  const { kind, levels, labels, target } = property;
  return element("span", {},
    levels && `level (${levels.join(", ").toLowerCase()}) of `,
    property.collection && "array of ",
    property.multilingual && "multilingual ",
    target ? ["→\u00a0", classLink(target)] : kind.toLowerCase(),
    labels && element("small", {}, labels.join(", ")));
}

function propertyRow(page, property) {
  const remarks = [property.definition, property.required && "required",
    property.formula && `= ${property.formula}`, property.check && `check: ${property.check}`];
  return [
    element("span", {}, property.name, remarks.map((text) => text && element("small", {}, text))),
    typeOf(property),
    property.unit ? badge(property.unit) : "",
    property.scope === page.id ? "" : classLink(property.scope),
    property.stored ? "✓" : ""];
}

function propertiesCard(page) {
  const cells = page.properties.map((property) => propertyRow(page, property));
  const used = titled("Name", "Type", "Unit", "From", "Stored")
    .map((title, i) => cells.some((row) => row[i] !== "") && title);
  const columns = used.filter(Boolean);
  const rows = cells.map((row) => row.filter((_, i) => used[i]));
  return card("Properties", badge(String(rows.length)),
    rows.length > 0 ? table({ columns, rows }) : note("No property applies to this class."));
}

function instancesCard(page, { columns, rows }) {
  const hasMore = rows.length > INSTANCES_SHOWN;
  const units = new Map(page.properties.map(({ name, unit }) => [name, unit]));
  const titles = columns.slice(3).map(({ name, numeric }) =>
    ({ numeric, name: units.get(name) ? `${name} [${units.get(name)}]` : name }));
  // The oid says less than the end of the IRI, which for a typed instance is the oid anyway.
  const shown = rows.slice(0, INSTANCES_SHOWN).map(([basis, iri, oid, ...values]) => [
    element("span", { class: "quiet", title: iri }, (iri || "").split(/[#/]/).pop() || iri || oid),
    basis === null ? null : classLink(Number(basis)), ...values]);
  return card("Instances", badge(hasMore ? `first ${INSTANCES_SHOWN}` : counted(rows.length, "row")),
    rows.length > 0 ? table({ columns: [...titled("Id", "Class"), ...titles], rows: shown })
      : note("Neither this class nor any below it has an instance."));
}

async function loadInstances(page, signal) {
  const text = `SELECT typeOf(i).#oid AS "#class", i.iri AS "#iri", i.* FROM !${page.id} AS i
                LIMIT ${INSTANCES_SHOWN + 1}`;
  try {
    return instancesCard(page, await call("ontoql", { text }, signal));
  } catch (error) {
    return card("Instances", null, problem(error));
  }
}

function queryButton(page) {
  const name = page.declaredName ? `"${page.declaredName.replace(/"/g, '""')}"` : `!${page.id}`;
  const click = () => openQuery(`SELECT *\nFROM ${name}\nLIMIT 100`, page.namespace);
  return element("button", { class: "end", click }, "Query this class");
}

export async function showClass(id) {
  const { signal } = loading;
  try {
    const page = await call("class", { id }, signal);
    const waiting = card("Instances", null, note("Loading…"));
    byId("page").replaceChildren(element("div", {},
      element("div", { class: "title" },
        element("h1", {}, page.name), page.code && badge(page.code), queryButton(page)),
      element("code", { class: "iri" }, page.iri),
      page.definition && element("p", { class: "definition" }, page.definition),
      page.query && card("Defined as", null, element("pre", {}, highlighted(page.query, "ontoql"))),
      element("div", { class: "columns" }, propertiesCard(page), card("Neighbours", null, diagram(page))),
      waiting));
    const instances = await loadInstances(page, signal);
    if (!signal.aborted) waiting.replaceWith(instances);
  } catch (error) {
    if (!signal.aborted) byId("page").replaceChildren(problem(error));
  }
}
