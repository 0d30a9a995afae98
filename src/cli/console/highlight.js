// Colours OntoQL and SPARQL, and marks the token at which there is an error.
import { element } from "./dom.js";

const LONGEST_COLOURED = 100000;
const WORD = String.raw`[\p{L}_][\p{L}\p{M}\p{N}_]*`;
const NUMBER = String.raw`\d+(?:\.\d+)?(?:[eE][-+]?\d+)?`;
const SHARED_WORDS = `add all as asc by create default delete desc distinct drop exists false filter
  from group having in insert into limit not offset order select true union using values where with`;

// The patterns are those of a comment, a string, a name, a number and a word.
const dialect = (patterns, words) => ({
  token: new RegExp(`${[...patterns, NUMBER, WORD].map((each) => `(${each})`).join("|")}|\\s+|[^]`, "gu"),
  keywords: new Set(`${SHARED_WORDS} ${words}`.split(/\s+/)),
});

const KINDS = ["comment", "string", "name", "number", "word"];
const DIALECTS = {
  ontoql: dialect([
    String.raw`--.*|/\*[^]*?(?:\*/|$)`,
    String.raw`'(?:[^']|'')*'?|\$\$[^]*?(?:\$\$|$)`,
    String.raw`"(?:[^"]|"")*"?|#${WORD}|[@!$]\w[\w-]*`,
  ], `alter and any array at between cascade case caseof cast check condition convert cross currency
    depends deref derived descriptor else end entity except extends extent full ilike imports index
    inner intersect is join language lateral left level like map multilingual namespace none null of
    on only or outer over partition properties property recursive ref returning right set table then
    treat typeof under unique unit unnest update view when`),
  sparql: dialect([
    "#.*",
    String.raw`"""[^]*?(?:"""|$)|'''[^]*?(?:'''|$)|"(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'?` +
      String.raw`|<[^\s<>"{}]*>|(?:${WORD})?:[\p{L}\p{N}_-]*`,
    String.raw`[?$][\p{L}\p{N}_]+`,
  ], `a ask base bind clear construct copy data describe graph load minus move named optional prefix
    reduced service silent to undef`),
};

// `errorAt` is an index into the text, or its length for an error at the end.
export function highlighted(text, language, errorAt = -1) {
  const { token, keywords } = DIALECTS[language];
  const nodes = document.createDocumentFragment();
  let done = 0;
  const add = (start, end, node) => {
    nodes.append(text.slice(done, start), node);
    done = end;
  };
  for (const match of text.matchAll(token)) {
    const end = match.index + match[0].length;
    const kind = KINDS[match.slice(1).findIndex(Boolean)];
    const style = kind === "word" ? keywords.has(match[0].toLowerCase()) && "keyword" : kind;
    if (match.index <= errorAt && errorAt < end) {
      add(match.index, end, element("mark", {}, match[0]));
    } else if (style && end < LONGEST_COLOURED) {
      add(match.index, end, element("span", { class: style }, match[0]));
    }
  }
  add(text.length, text.length, errorAt === text.length ? element("mark", {}, "\u00a0") : "");
  return nodes;
}
