"""Makes random graphs and SPARQL queries, within what rdflib evaluates as the standard says.

rdflib passes the bindings on the left of a join into its right side, so a group that is not the
first of its parent is only triples, with conditions on their own variables. It also lets an error
in one operand of || or && through, orders terms that SPARQL cannot, repeats the ends of a closure,
and loses solutions in an OPTIONAL that follows VALUES; none of that is asked of it.
"""

PROLOGUE = "PREFIX : <http://example.org/>\n"
NODES = [f":n{number}" for number in range(5)]
LINKS = [":p", ":q", ":r"]
CLASSES = [":A", ":B"]
STRINGS = ['"a"', '"ab"', '"B"', '"b"@en', '"é"@fr', '""']
VARIABLES = ["?a", "?b", "?c", "?d"]


def triples(random, blanks=()):
    """Numbers are only values of :size, and strings of :name."""
    nodes = [*NODES, *blanks]
    objects = {**dict.fromkeys(LINKS, nodes), "a": CLASSES, ":size": range(-2, 6), ":name": STRINGS}
    return "\n".join(f"{random.choice(nodes)} {verb} {random.choice(objects[verb])} ."
                     for verb in random.choices(list(objects), k=random.randint(15, 45)))


def node(random):
    return random.choice(VARIABLES if random.random() < 0.85 else NODES)


def triple(random):
    return node(random) + random.choice([
        f" {random.choice(LINKS)} {node(random)} .", f" {random.choice(LINKS)} {node(random)} .",
        f" ?verb {node(random)} .", f" a {random.choice([*CLASSES, '?class'])} .",
        " :size ?size .", " :name ?name .", f" {random.choice(LINKS)} [ :size ?size ] .",
        f" ^{random.choice(LINKS)}/{random.choice(LINKS)} {node(random)} .",
        f" :p|:q {node(random)} ."])


def block(random):
    return " ".join(triple(random) for _ in range(random.choice([1, 1, 2])))


def condition(random):
    one, other = random.sample(VARIABLES, 2)
    return random.choice([
        f"BOUND({one})", f"!BOUND({one})", f"isBlank({one})", f"sameTerm({one}, {other})",
        f"{one} != {random.choice(NODES)}", f"{one} = {other}", "?size * 2 - 1 > 2",
        f"?size <= {random.randint(0, 4)}", "ABS(?size) = 1", 'LANG(?name) = ""',
        'STRSTARTS(STR(?name), "a")', "STRLEN(?name) < 2", "COALESCE(?size, 3) > 2",
        f"BOUND({one}) || !BOUND(?size)", f"EXISTS {{ {triple(random)} }}",
        f"NOT EXISTS {{ {block(random)} }}"])


def later_part(random):
    return random.choice([
        block(random), f"OPTIONAL {{ {block(random)} }}", f"OPTIONAL {{ {block(random)} }}",
        f"OPTIONAL {{ {node(random)} :size ?size FILTER(?size > 1) }}",
        f"{{ {block(random)} }} UNION {{ {block(random)} }}",
        f"GRAPH {random.choice(['?graph', ':g1'])} {{ {block(random)} }}"])


def group(random, depth):
    first = block(random)
    if depth > 0:
        first = random.choice([
            first, group(random, depth - 1),
            f"{group(random, depth - 1)} UNION {group(random, depth - 1)}",
            f"{{ SELECT DISTINCT ?a ?b ?size {group(random, depth - 1)} }}"])
    parts = [first, *(later_part(random) for _ in range(random.randint(0, 2)))]
    if random.random() < 0.2:
        parts.append(f"MINUS {{ {block(random)} }}")
    if random.random() < 0.35:
        parts.append(f"FILTER({condition(random)})")
    return "{ " + " ".join(parts) + " }"


def closure(random):
    one, other = random.sample(LINKS, 2)
    path = random.choice([one, f"({one}|{other})", f"({one}/{other})", f"(^{one})"])
    ends = random.choice([("?a", "?b"), (random.choice(NODES), "?b"), ("?a", random.choice(NODES))])
    walk = f"{ends[0]} {path}{random.choice('+*?')} {ends[1]}"
    known = f"{{ {random.choice(['?a', '?b'])} :size ?size }}"
    where = random.choice([walk, f"{known} {walk}", f"{known} FILTER NOT EXISTS {{ {walk} }}"])
    return f"SELECT DISTINCT ?a ?b {{ {where} }}"


def query(random):
    where = group(random, random.randint(0, 2))
    if random.random() < 0.25:
        values = " ".join(random.sample(NODES, 3))
        where = f"{{ {where} VALUES {random.choice(VARIABLES)} {{ {values} }} }}"
    shown = " ".join([*VARIABLES, "?size ?name ?verb ?class ?graph"])
    return random.choice([
        f"SELECT {shown} {where}", f"SELECT {shown} {where}", f"SELECT DISTINCT ?a ?size {where}",
        f"ASK {where}", closure(random), f"SELECT (COUNT(*) AS ?count) {where}",
        f"SELECT ?a ?next {{ {where} ?a :size ?n BIND(?n + 1 AS ?next) }}",
        f"SELECT ?n {{ {where} ?a :size ?n }} ORDER BY DESC(?n) LIMIT 3 OFFSET 1",
        f"""SELECT ?a (SUM(?n) AS ?sum) (MAX(?n) AS ?max) (COUNT(DISTINCT ?n) AS ?count)
            {{ {where} ?a :size ?n }} GROUP BY ?a HAVING (COUNT(*) > {random.randint(0, 2)})"""])
