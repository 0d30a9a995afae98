// Starts the console, and shows the view that the address names: #class/ID, #query or neither.
import { ROOT, catalogue, loadCatalogue } from "./api.js";
import { byId, problem, setOptions } from "./dom.js";
import { leavePage, showClass, showOverview } from "./pages.js";
import { selectInTree, showTree, startTree } from "./tree.js";
import { listNamespaces, startWorkbench } from "./workbench.js";

function showView(isQuery) {
  byId("page").hidden = isQuery;
  byId("workbench").hidden = !isQuery;
  byId("browse-tab").setAttribute("aria-current", !isQuery);
  byId("query-tab").setAttribute("aria-current", isQuery);
}

const addressedClass = () => Number((location.hash.match(/^#class\/(\d+)$/) || [])[1]) || null;

function route() {
  const id = addressedClass();
  const isQuery = location.hash === "#query";
  leavePage();
  showView(isQuery);
  if (isQuery) return;
  byId("browse-tab").href = location.hash || "#";
  selectInTree(id);
  if (id === null) showOverview();
  else showClass(id);
}

async function refresh() {
  try {
    await loadCatalogue();
  } catch (error) {
    showView(false);
    byId("page").replaceChildren(problem(error));
    return;
  }
  if (catalogue.classes.size === 0) return;
  byId("database").textContent = catalogue.database;
  byId("mode").textContent = catalogue.writable ? "writable" : "read-only";
  setOptions(byId("language"), [...new Set([catalogue.language, ...catalogue.languages])].sort(),
    catalogue.language);
  listNamespaces();
  showTree();
  route();
}

// A link may lead to a class that was made after the catalogue was read.
window.addEventListener("hashchange", () =>
  (catalogue.classes.has(addressedClass() || ROOT) ? route() : refresh()));
window.addEventListener("catalogue-changed", refresh);
byId("language").addEventListener("change", (event) => {
  catalogue.language = event.target.value;
  refresh();
});
startTree();
startWorkbench();
refresh();
