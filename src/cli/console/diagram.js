// Draws a class among its neighbours: superclasses above, subclasses below, the classes that refer
// to it on the left, and those that it refers to on the right.
import { ROOT, catalogue, classAddress } from "./api.js";
import { shape } from "./dom.js";

const WIDTH = 500;
const BOX = { width: 140, height: 30 };
const MOST_IN_ROW = 3;
const MOST_IN_COLUMN = 4;
const ROW_GAP = 84;
const COLUMN_GAP = 52;
const LONGEST_LABEL = 20;

function shortened(text) {
  const letters = [...text];
  return letters.length > LONGEST_LABEL ? `${letters.slice(0, LONGEST_LABEL - 1).join("")}…` : text;
}

function box({ id, name, via }, x, y, isCentre = false) {
  const { width, height } = BOX;
  return shape(id ? "a" : "g", { href: id ? classAddress(id) : null, class: isCentre ? "centre" : null },
    shape("title", {}, via ? `${name}, by ${via}` : name),
    shape("rect", { x: x - width / 2, y: y - height / 2, width, height, rx: 7 }),
    shape("text", { x, y }, shortened(name)),
    via && shape("text", { x, y: y - height / 2 - 9, class: "label" }, shortened(via)));
}

function isA(x1, y1, x2, y2) {
  const middle = (y1 + y2) / 2;
  return [shape("path", { d: `M${x1} ${y1}C${x1} ${middle} ${x2} ${middle + 8} ${x2} ${y2 + 6}` }),
    shape("path", { d: `M${x2} ${y2}l-5 8h10z`, class: "head" })];
}

function reference(x1, y1, x2, y2) {
  const middle = (x1 + x2) / 2;
  const curve = `M${x1} ${y1}C${middle} ${y1} ${middle - 6} ${y2} ${x2 - 6} ${y2}`;
  return [
    shape("path", { d: curve, class: "reference" }),
    shape("path", { d: `M${x2} ${y2}l-7 -4v8z`, class: "head reference" })];
}

const atMost = (items, most) => (items.length <= most ? items
  : [...items.slice(0, most - 1), { name: `${(items.length - most + 1).toLocaleString("en")} more` }]);

// Each item, with its distance from the middle of the line that they stand in.
const spread = (items, gap) => items.map((item, i) => [item, (i - (items.length - 1) / 2) * gap]);

// One box for a class, however many properties lead there.
function linkedClasses(properties, end) {
  const names = new Map();
  for (const property of properties.filter((each) => catalogue.classes.has(each[end]))) {
    names.set(property[end], [...names.get(property[end]) || [], property.name]);
  }
  return atMost([...names].map(([id, via]) => ({
    id: id === ROOT ? null : id, name: catalogue.classes.get(id).name, via: via.join(", "),
  })), MOST_IN_COLUMN);
}

export function diagram(page) {
  const { parents, children } = catalogue.classes.get(page.id);
  const above = atMost(parents.filter((parent) => parent.id !== ROOT), MOST_IN_ROW);
  const below = atMost(children, MOST_IN_ROW);
  const left = linkedClasses(page.referrers, "scope");
  const right = linkedClasses(page.properties, "target");
  const reach = (Math.max(left.length, right.length, 1) - 1) / 2 * COLUMN_GAP;
  const [dx, dy] = [BOX.width / 2, BOX.height / 2];
  const rowY = reach + ROW_GAP;
  const columnX = WIDTH / 2 - dx - 1;
  const top = above.length > 0 ? rowY + dy + 8 : reach + 50;
  const height = top + (below.length > 0 ? rowY + dy + 8 : reach + 50);

  const picture = shape("svg", {
    class: "diagram", viewBox: `${-WIDTH / 2} ${-top} ${WIDTH} ${height}`,
    role: "group", "aria-label": "Neighbouring classes",
  },
  spread(above, BOX.width + 20).map(([item, x]) => [isA(0, -dy, x, dy - rowY), box(item, x, -rowY)]),
  spread(below, BOX.width + 20).map(([item, x]) => [isA(x, rowY - dy, 0, dy), box(item, x, rowY)]),
  spread(left, COLUMN_GAP).map(([item, y]) => [reference(dx - columnX, y, -dx, 0), box(item, -columnX, y)]),
  spread(right, COLUMN_GAP).map(([item, y]) => [reference(dx, 0, columnX - dx, y), box(item, columnX, y)]),
  box({ name: page.name }, 0, 0, true));
  picture.style.maxWidth = `${WIDTH + 60}px`;
  return picture;
}
