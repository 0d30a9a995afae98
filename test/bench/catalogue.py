"""Generates, from a seed, a product catalogue shaped like eCl@ss.

Four levels of classes stand under Product. Every level declares properties, and an extent uses a
mix of its class's own and inherited ones. The table `plain` gets the same rows by SQL alone.
"""

import random
from collections import Counter
from dataclasses import dataclass, field
from typing import Iterator

from .server import Session

NAMESPACE = "http://example.org/catalogue#"
LEVEL_SHARES = (0.001, 0.016, 0.12)  # of all classes; the fourth level has the rest
PROPERTY_SHARES = (0.02, 0.17, 0.4, 0.41)
STATEMENTS_A_CALL = 1000

LATIN = "ba de fi go ku la me ni po ru sa te vi zo ör én".split()
SYLLABLES = {
    **dict.fromkeys("en de fr es it pt nl pl cs tr".split(), LATIN),
    "ru": "ба де жи ко лу мя ны по ру ст".split(),
    "el": "κα λε μι νο πυ ρω στ φη".split(),
    "zh": list("轴承电机阀门螺栓传感器泵"),
    "ja": list("ベアリングモタバルブセサ"),
    "ko": list("베어링모터밸브센서펌프"),
}
SQL_TYPES = {"REAL": "float8", "INT": "bigint", "STRING": "text", "BOOLEAN": "boolean"}
TYPE_WEIGHTS = (45, 20, 25, 10)


@dataclass(frozen=True)
class Size:
    classes: int
    properties: int
    extents: int
    instances_an_extent: int = 200

    @property
    def instances(self) -> int:
        return self.extents * self.instances_an_extent


BIG = Size(classes=33_000, properties=15_000, extents=5_000)
SMALL = Size(classes=300, properties=140, extents=45)


@dataclass(frozen=True)
class Property:
    name: str
    type: str
    salt: int

    def value(self) -> str:
        """Its value for instance number n, as an expression of both SQL and OntoQL."""
        scrambled = f"(CAST(n AS bigint) * {2 * self.salt + 7919} % 10007)"
        if self.name == "part_number":
            return "'PN-' || CAST(n AS text)"
        return {"REAL": f"CAST({scrambled} AS float8) / 8",
                "INT": scrambled,
                "STRING": f"'grade ' || CAST({scrambled} % 50 AS text)",
                "BOOLEAN": f"{scrambled} % 2 = 0"}[self.type]


# Product's own properties, and the share of the extents that use each.
COMMON = {Property("part_number", "STRING", 0): 1.0,
          Property("price", "REAL", 1): 0.9,
          Property("mass", "REAL", 2): 0.6}


@dataclass(eq=False)
class Class:
    name: str
    parent: "Class | None"
    own: list[Property] = field(default_factory=list)
    used: list[Property] = field(default_factory=list)
    oids: range = range(0)

    def lineage(self) -> list["Class"]:
        """Its ancestors from Product down, then itself."""
        return [*(self.parent.lineage() if self.parent else []), self]


class Catalogue:
    def __init__(self, size: Size, seed: int = 1) -> None:
        self.size = size
        self.random = random.Random(seed)
        self.root = Class("Product", None, list(COMMON))
        self.levels = self._make_levels()
        leaves = self.random.sample(self.levels[3], size.extents - size.extents // 20)
        self.extents = leaves + self.random.sample(self.levels[2], size.extents // 20)
        self.random.shuffle(self.extents)
        self._declare_properties([*self.levels[:3], leaves])
        for index, owner in enumerate(self.extents):
            owner.used = self._choose_used(owner)
            first = index * size.instances_an_extent + 1
            owner.oids = range(first, first + size.instances_an_extent)

    def _make_levels(self) -> list[list[Class]]:
        counts = [max(2, round(share * self.size.classes)) for share in LEVEL_SHARES]
        counts.append(self.size.classes - 1 - sum(counts))
        levels = [[self.root]]
        for kind, count in zip(("Segment", "Family", "Group", "Commodity"), counts):
            levels.append([Class(f"{kind}_{n}", self.random.choice(levels[-1]))
                           for n in range(count)])
        return levels[1:]

    def _declare_properties(self, levels: list[list[Class]]) -> None:
        for n in range(len(COMMON), self.size.properties):
            [level] = self.random.choices(levels, PROPERTY_SHARES)
            [kind] = self.random.choices(list(SQL_TYPES), TYPE_WEIGHTS)
            self.random.choice(level).own.append(Property(f"feature_{n}", kind, n))

    def _choose_used(self, owner: Class) -> list[Property]:
        used = [each for each, share in COMMON.items() if self.random.random() < share] + owner.own
        inherited = [each for above in owner.lineage()[1:-1] for each in above.own]
        wanted = self.random.randint(12, 19) - len(used)
        return used + self.random.sample(inherited, max(0, min(wanted, len(inherited))))

    def descriptor(self, name: str) -> str:
        """A code, and a name in every language."""
        words = random.Random(name)
        names = ", ".join(f"'{''.join(words.choices(syllables, k=7))}'"
                          for syllables in SYLLABLES.values())
        return f"DESCRIPTOR (#code = '0173-{name}', #name[{','.join(SYLLABLES)}] = ({names}))"

    def class_definition(self, new: Class) -> str:
        under = f" UNDER {new.parent.name}" if new.parent else ""
        own = ", ".join(f"{each.name} {each.type} {self.descriptor(each.name)}" for each in new.own)
        properties = f" PROPERTIES ({own})" if own else ""
        return f"CREATE #Class {new.name}{under} ({self.descriptor(new.name)}{properties})"

    def class_definitions(self) -> Iterator[str]:
        for level in [[self.root], *self.levels]:
            yield from map(self.class_definition, level)
        yield "CREATE INDEX ON Product (part_number)"

    def definitions(self) -> list[str]:
        return [*self.class_definitions(), *map(extent_definition, self.extents)]

    def define(self, session: Session) -> None:
        session.run("BEGIN")
        run_in_batches(session, self.definitions())
        session.run("COMMIT")

    def load(self, session: Session) -> None:
        run_in_batches(session, list(map(insertion, self.extents)))

    def grow(self, session: Session) -> None:
        """Fills each extent before defining the next, so the first ones keep their own tables."""
        run_in_batches(session, list(self.class_definitions()))
        for owner in self.extents:
            session.ontoql(f"{extent_definition(owner)}; {insertion(owner)}")

    def load_plain(self, session: Session) -> None:
        """One table of the same rows, with the same indexes."""
        columns = {owner: plain_columns(owner) for owner in self.extents}
        types = {column: SQL_TYPES[each.type] for owner in self.extents
                 for column, each in zip(columns[owner], owner.used)}
        session.run("CREATE TABLE plain (oid bigint PRIMARY KEY, class int NOT NULL,"
                    f" {', '.join(f'{column} {kind}' for column, kind in types.items())})")
        session.run(";".join(
            f"INSERT INTO plain (oid, class, {', '.join(columns[owner])})"
            f" SELECT n, {number}, {values_of(owner)}"
            for number, owner in enumerate(self.extents)))
        session.run("CREATE INDEX ON plain (part_number); CREATE INDEX ON plain (class)")


def names_used(owner: Class) -> str:
    return ", ".join(each.name for each in owner.used)


def extent_definition(owner: Class) -> str:
    return f"CREATE EXTENT OF {owner.name} ({names_used(owner)})"


def insertion(owner: Class) -> str:
    return f"INSERT INTO {owner.name} (oid, {names_used(owner)}) SELECT n, {values_of(owner)}"


def values_of(owner: Class) -> str:
    return (f"{', '.join(each.value() for each in owner.used)}"
            f" FROM generate_series({owner.oids[0]}, {owner.oids[-1]}) AS g(n)")


def plain_columns(owner: Class) -> list[str]:
    """Product's properties have their own columns; the others take the next one of their type."""
    taken: Counter[str] = Counter()
    columns = []
    for each in owner.used:
        taken[each.type] += each not in COMMON
        columns.append(each.name if each in COMMON else f"{each.type.lower()}_{taken[each.type]}")
    return columns


def run_in_batches(session: Session, statements: list[str]) -> None:
    for start in range(0, len(statements), STATEMENTS_A_CALL):
        session.ontoql(";\n".join(statements[start:start + STATEMENTS_A_CALL]))
