// Makes elements. A string among the children is always text: nothing here parses markup.

export const byId = (id) => document.getElementById(id);

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else if (value !== null) node.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) {
    if (child) node.append(child);
  }
  return node;
}

// An attribute whose value is a function is a listener for the event of that name.
export const element = (tag, attributes = {}, ...children) =>
  fill(document.createElement(tag), attributes, children);

export const shape = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const card = (title, tools, ...content) =>
  element("section", {},
    element("div", { class: "toolbar" }, element("h2", {}, title), tools), content);

export const note = (text) => element("p", { class: "quiet" }, text);

export const counted = (count, one, many = `${one}s`) =>
  `${count.toLocaleString("en")} ${count === 1 ? one : many}`;

export function problem(error, place = "") {
  const footer = [place, error.sqlstate && `SQLSTATE ${error.sqlstate}`].filter(Boolean).join(" · ");
  return element("div", { class: "problem", role: "alert" },
    element("b", {}, error.message),
    [error.detail, error.hint].map((line) => line && element("div", {}, line)),
    footer && element("div", { class: "quiet" }, footer));
}

export function setOptions(select, values, chosen) {
  select.replaceChildren(...values.map((value) => element("option", { value }, value || "none")));
  select.value = chosen;
}
