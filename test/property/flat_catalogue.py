"""A random catalogue, stored twice: through OntoQL, and as one plain table named `flat`."""

from dataclasses import dataclass, field

SQL_TYPES = {"INT": "bigint", "REAL": "float8", "STRING": "text", "BOOLEAN": "boolean",
             "REF": "bigint"}
FIRST_OID = 500000


@dataclass(eq=False)
class Class:
    name: str
    parents: list
    declared: list = field(default_factory=list)
    extent: list = None

    def lineage(self):
        """The class and its ancestors."""
        return list(dict.fromkeys([self, *(c for p in self.parents for c in p.lineage())]))

    def properties(self):
        return [prop for ancestor in self.lineage() for prop in ancestor.declared]


@dataclass(eq=False)
class Property:
    name: str
    type: str
    is_array: bool
    range: Class = None

    def ontoql_type(self):
        item = f"REF({self.range.name})" if self.range else self.type
        return item + (" ARRAY" if self.is_array else "")

    def sql_type(self):
        return SQL_TYPES[self.type] + ("[]" if self.is_array else "")


def random_constant(rng, type_):
    """From few enough values that comparisons are often true. Sums of these reals are exact."""
    if type_ == "INT":
        return str(rng.randint(-2, 5))
    if type_ == "REAL":
        return str(rng.randint(-4, 12) / 4)
    if type_ == "STRING":
        return rng.choice(["''", "'a'", "'ab'", "'b'", "'o''b'", "'é;'"])
    return rng.choice(["TRUE", "FALSE"])


class Catalogue:
    def __init__(self, db, rng):
        self.db = db
        self.rng = rng
        self.classes = []
        self.properties = []
        self.next_oid = FIRST_OID
        self.invent_classes(9)
        self.define()
        for _ in range(70):
            self.insert()

    def invent_classes(self, count):
        rng = self.rng
        for number in range(count):
            parents = rng.sample(self.classes, min(number, rng.choice([0, 1, 1, 1, 2, 2])))
            self.classes.append(Class(f"C{number}", parents))
        for cls in self.classes:
            for _ in range(rng.randint(0, 2) if cls.parents else 5):
                self.invent_property(cls)
        for cls in self.classes:
            if cls is self.classes[0]:
                cls.extent = cls.properties()  # so that there is always something to update
            elif rng.random() < 0.8:
                cls.extent = [prop for prop in cls.properties() if rng.random() < 0.7]

    def invent_property(self, cls):
        type_ = self.rng.choice(["INT", "INT", "REAL", "STRING", "BOOLEAN", "REF", "REF"])
        prop = Property(f"p{len(self.properties)}", type_, is_array=self.rng.random() < 0.25)
        if type_ == "REF":
            prop.range = self.rng.choice(self.classes[:5])
        cls.declared.append(prop)
        self.properties.append(prop)

    def define(self):
        script = ["SET NAMESPACE 'http://example.org/random#'"]
        for cls in self.classes:
            under = ", ".join(parent.name for parent in cls.parents)
            script.append(f"CREATE #Class {cls.name}" + (f" UNDER {under}" if under else ""))
        for cls in self.classes:
            script += [f"ALTER #Class {cls.name} ADD {prop.name} {prop.ontoql_type()}"
                       for prop in cls.declared]
        for cls in self.with_extents(self.classes):
            names = ", ".join(prop.name for prop in cls.extent)
            script.append(f"CREATE EXTENT OF {cls.name} ({names})")
        print(";\n".join(script))  # shown when a test fails
        self.db.ontoql(";\n".join(script))

        columns = "".join(f", {prop.name} {prop.sql_type()}" for prop in self.properties)
        self.db.sql(f"CREATE TABLE flat (oid bigint PRIMARY KEY, class text NOT NULL{columns})")

    @staticmethod
    def with_extents(classes):
        return [cls for cls in classes if cls.extent is not None]

    def family(self, cls, only=False):
        return [cls] if only else [other for other in self.classes if cls in other.lineage()]

    def membership(self, cls, only=False):
        """An SQL test to put after the class column."""
        return "IN (" + ", ".join(f"'{member.name}'" for member in self.family(cls, only)) + ")"

    def random_value(self, prop):
        """A literal that the property may hold, in both languages."""
        rng = self.rng
        if prop.range:
            choices = [str(oid) for oid, in self.db.sql(
                f"SELECT oid FROM flat WHERE class {self.membership(prop.range)} ORDER BY oid")]
        else:
            choices = [random_constant(rng, prop.type) for _ in range(5)]
        if not choices or rng.random() < 0.2:
            return "NULL"
        if not prop.is_array:
            return rng.choice(choices)
        items = ", ".join(rng.choices(choices, k=rng.randint(0, 3)))
        return f"ARRAY[{items}]" if items else f"ARRAY[]::{prop.sql_type()}"

    def insert(self):
        cls = self.rng.choice(self.with_extents(self.classes))
        given = [prop for prop in cls.extent if self.rng.random() < 0.9]
        columns = ", ".join(["oid", *(prop.name for prop in given)])
        values = ", ".join([str(self.next_oid), *map(self.random_value, given)])
        self.next_oid += 1
        self.db.ontoql(f"INSERT INTO {cls.name} ({columns}) VALUES ({values})")
        self.db.sql(f"INSERT INTO flat (class, {columns}) VALUES ('{cls.name}', {values})")

    def has_dangling_reference(self):
        targets = [f"SELECT {'unnest' if prop.is_array else ''}({prop.name}) FROM flat"
                   for prop in self.properties if prop.range]
        return any(self.db.sql(f"SELECT oid FROM ({target}) AS t(oid) "
                               "WHERE oid IS NOT NULL AND oid NOT IN (SELECT oid FROM flat)")
                   for target in targets)
