// Calls the server, and keeps the catalogue that every view reads.

export const ROOT = 1;

// `classes` maps an id to { id, name, code, key, parents, children, above }, and holds Root too.
export const catalogue = { classes: new Map(), language: null };

// Rejects with the server's { message, detail, hint, sqlstate, position, source }.
export async function call(name, parameters = {}, signal = null) {
  const body = new URLSearchParams(parameters);
  if (catalogue.language) body.set("language", catalogue.language);
  const response = await fetch(`api/${name}`, { method: "POST", body, signal }).catch((error) => {
    throw error.name === "AbortError" ? error : new Error("the server cannot be reached");
  });
  const answer = await response.json();
  if (!response.ok) throw Object.assign(new Error(), answer);
  return answer;
}

// Searches ignore case and accents, and take "_" for a space.
export const folded = (text) =>
  text.normalize("NFD").replace(/[\u0300-\u036f]/g, "").replace(/_/g, " ").toLowerCase();

// Gives each class below `top` the parent `above` that is on a shortest way up.
function reachFrom(top) {
  const reached = [top];
  for (const parent of reached) {
    for (const child of parent.children.filter((each) => !each.above)) {
      child.above = parent;
      reached.push(child);
    }
  }
}

// Equivalent classes may have no parents but each other. One of them then stands under Root.
function anchorCycles(classes) {
  const root = classes.get(ROOT);
  reachFrom(root);
  for (let top of classes.values()) {
    if (top === root || top.above) continue;
    for (const seen = new Set(); !seen.has(top); top = top.parents[0] || top) seen.add(top);
    root.children.push(top);
    top.above = root;
    reachFrom(top);
  }
}

function linked(rows) {
  const { compare } = new Intl.Collator(undefined, { numeric: true });
  const classes = new Map([[ROOT, { id: ROOT, name: "Root", parents: [], children: [] }]]);
  rows.sort((a, b) => compare(a[1], b[1]));
  for (const [id, name, code, parents] of rows) {
    classes.set(id, { id, name, code, key: folded(`${name} ${code || ""}`), parents, children: [] });
  }
  for (const each of classes.values()) {
    each.parents = [...new Set(each.parents)].map((id) => classes.get(id)).filter(Boolean);
    for (const parent of each.parents) parent.children.push(each);
  }
  anchorCycles(classes);
  return classes;
}

export async function loadCatalogue() {
  const asked = catalogue.language;
  const answer = await call("catalogue");
  if (asked === catalogue.language) Object.assign(catalogue, answer, { classes: linked(answer.classes) });
}

export const classAddress = (id) => `#class/${id}`;
