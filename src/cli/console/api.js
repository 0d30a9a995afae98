// Calls the server, and keeps the catalogue that every view reads.

export const ROOT = 1;

// `classes` maps an id to { id, name, code, key, parents, children }, and holds Root too.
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
  return classes;
}

export async function loadCatalogue() {
  const asked = catalogue.language;
  const answer = await call("catalogue");
  if (asked === catalogue.language) Object.assign(catalogue, answer, { classes: linked(answer.classes) });
}

export const classAddress = (id) => `#class/${id}`;
