// The class tree. Only the rows in view are elements, so its size does not slow it.
import { ROOT, catalogue, classAddress, folded } from "./api.js";
import { byId, counted, element } from "./dom.js";

const ROW_HEIGHT = 28;
const INDENT = 16;
const FEW_CLASSES = 40;

const view = byId("tree");
const search = byId("search");

// A class with several parents has several rows, so what is open is a path of ids.
const openPaths = new Set();
let rows = [];
let selected = null;
let current = 0;

function treeRows() {
  const found = [];
  const pending = [];
  const queue = (parent, path, depth) => {
    for (let i = parent.children.length - 1; i >= 0; i--) {
      const item = parent.children[i];
      pending.push({ item, depth, path: `${path}/${item.id}`, opens: item.children.length > 0 });
    }
  };
  queue(catalogue.classes.get(ROOT), "", 0);
  while (pending.length > 0) {
    const row = pending.pop();
    found.push(row);
    if (openPaths.has(row.path)) queue(row.item, row.path, row.depth + 1);
  }
  return found;
}

function matchingRows(sought) {
  const words = sought.split(/\s+/);
  const first = [];
  const others = [];
  for (const item of catalogue.classes.values()) {
    if (item.id !== ROOT && words.every((word) => item.key.includes(word))) {
      (item.key.startsWith(sought) ? first : others).push({ item, depth: 0, opens: false });
    }
  }
  return first.concat(others);
}

function toggle(row) {
  if (!openPaths.delete(row.path)) openPaths.add(row.path);
  list();
}

function rowElement(row, index) {
  const { item } = row;
  const click = (event) => {
    current = index;
    if (row.opens && event.target.classList.contains("twisty")) toggle(row);
    else location.hash = classAddress(item.id);
  };
  const node = element("div", {
    id: `row-${index}`,
    class: index === current ? "row current" : "row",
    role: "treeitem",
    "aria-level": row.depth + 1,
    "aria-selected": item.id === selected,
    "aria-expanded": row.opens ? openPaths.has(row.path) : null,
    click,
  }, element("span", { class: "twisty" }), element("bdi", {}, item.name),
  element("small", {}, row.path ? row.opens && String(item.children.length) : item.code));
  node.style.top = `${index * ROW_HEIGHT}px`;
  node.style.paddingLeft = `${row.depth * INDENT}px`;
  return node;
}

function draw() {
  const first = Math.max(0, Math.floor(view.scrollTop / ROW_HEIGHT) - 5);
  const shown = rows.slice(first, first + Math.ceil(view.clientHeight / ROW_HEIGHT) + 10);
  byId("tree-rows").replaceChildren(...shown.map((row, i) => rowElement(row, first + i)));
  view.setAttribute("aria-activedescendant", `row-${current}`);
}

function list() {
  const sought = folded(search.value).trim();
  const total = counted(catalogue.classes.size - 1, "class", "classes");
  rows = sought ? matchingRows(sought) : treeRows();
  byId("tree-rows").style.height = `${rows.length * ROW_HEIGHT}px`;
  byId("tree-count").textContent = sought ? `${rows.length.toLocaleString("en")} of ${total}` : total;
  draw();
}

function moveTo(index) {
  current = Math.max(0, Math.min(index, rows.length - 1));
  const top = current * ROW_HEIGHT;
  view.scrollTop = Math.min(top, Math.max(view.scrollTop, top + ROW_HEIGHT - view.clientHeight));
  draw();
}

// Opens one way down to the class, and the class itself.
function openDownTo(item) {
  const line = [];
  let path = "";
  for (let step = item; step && step.id !== ROOT; step = step.above) line.push(step);
  for (const step of line.reverse()) {
    path += `/${step.id}`;
    openPaths.add(path);
  }
}

export function selectInTree(id) {
  const isCurrent = () => rows[current] && rows[current].item.id === id;
  selected = id;
  if (isCurrent() && rows[current].path) openPaths.add(rows[current].path);
  else openDownTo(catalogue.classes.get(id));
  list();
  if (catalogue.classes.has(id)) {
    moveTo(isCurrent() ? current : rows.findIndex((row) => row.item.id === id));
  }
}

export function showTree() {
  if (catalogue.classes.size <= FEW_CLASSES) catalogue.classes.forEach(openDownTo);
  list();
}

function press(event) {
  const row = rows[current];
  if (!row) return;
  const isOpen = row.opens && openPaths.has(row.path);
  const toParent = () => rows.findLastIndex((other, i) => i < current && other.depth < row.depth);
  const action = {
    ArrowDown: () => moveTo(current + 1),
    ArrowUp: () => moveTo(current - 1),
    Home: () => moveTo(0),
    End: () => moveTo(rows.length),
    ArrowRight: () => row.opens && (isOpen ? moveTo(current + 1) : toggle(row)),
    ArrowLeft: () => (isOpen ? toggle(row) : row.depth > 0 && moveTo(toParent())),
    Enter: () => location.assign(classAddress(row.item.id)),
  }[event.key];
  if (action) {
    event.preventDefault();
    action();
  }
}

export function startTree() {
  view.addEventListener("scroll", draw);
  view.addEventListener("keydown", press);
  new ResizeObserver(draw).observe(view);
  search.addEventListener("input", () => {
    list();
    moveTo(0);
  });
  search.addEventListener("keydown", (event) => {
    if (event.key === "Enter") press(event);
    if (event.key === "ArrowDown") view.focus();
  });
}
