"""Writes each random statement twice: in OntoQL, and in plain SQL over the table `flat`.

The SQL shares nothing with the compiler's: a class is a filter on one table, and a step of a path
is a scalar subquery.
"""

import itertools
from typing import NamedTuple

from flat_catalogue import SQL_TYPES, Class, random_constant

SCALAR_TYPES = ["INT", "INT", "REAL", "STRING", "BOOLEAN"]
COMPARISONS = ["=", "=", "<>", "<", "<=", ">", ">="]


class Text(NamedTuple):
    ontoql: str
    sql: str


class Instance(NamedTuple):
    """Something whose value is an instance. `row` is the alias of its row in SQL, if it has one."""
    oid: Text
    cls: Class
    row: str = None


def both(template, *parts):
    parts = [part if isinstance(part, Text) else Text(str(part), str(part)) for part in parts]
    return Text(template.format(*(part.ontoql for part in parts)),
                template.format(*(part.sql for part in parts)))


def listed(parts):
    return both(", ".join(["{}"] * len(parts)), *parts)


class Generator:
    """A `scope` is the list of instances that the enclosing FROM clauses range over."""

    def __init__(self, catalogue, rng):
        self.catalogue = catalogue
        self.rng = rng
        self.aliases = (f"t{number}" for number in itertools.count())

    def chance(self, probability):
        return self.rng.random() < probability

    def any_class(self):
        classes = self.catalogue.classes
        return self.rng.choice(classes[:3] if self.chance(0.5) else classes)

    # Values

    def column(self, instance, name):
        if instance.row:
            return f"{instance.row}.{name}"
        alias = next(self.aliases)
        return f"(SELECT {alias}.{name} FROM flat {alias} WHERE {alias}.oid = {instance.oid.sql})"

    def step(self, instance, prop):
        return Text(f"{instance.oid.ontoql}.{prop.name}", self.column(instance, prop.name))

    def pick_property(self, instance, types, is_array=False):
        fitting = [prop for prop in instance.cls.properties()
                   if prop.type in types and prop.is_array == is_array]
        return self.rng.choice(fitting) if fitting else None

    def treat(self, instance):
        cls = self.rng.choice(self.catalogue.family(instance.cls))
        test = f"{self.column(instance, 'class')} {self.catalogue.membership(cls)}"
        return Instance(Text(f"TREAT({instance.oid.ontoql} AS {cls.name})",
                             f"CASE WHEN {test} THEN {instance.oid.sql} END"), cls)

    def instance(self, scope):
        instance = self.rng.choice(scope)
        for _ in range(self.rng.choice([0, 0, 0, 1, 1, 2, 3])):
            if self.chance(0.2):
                instance = self.treat(instance)
            elif prop := self.pick_property(instance, ["REF"]):
                instance = Instance(self.step(instance, prop), prop.range)
        return instance

    def basis_class_name(self, instance):
        return Text(f"typeOf({instance.oid.ontoql}).#name", self.column(instance, "class"))

    def constant(self, type_):
        return both("CAST({} AS {})", random_constant(self.rng, type_), SQL_TYPES[type_])

    def stored_value(self, scope, type_):
        for _ in range(5):
            instance = self.instance(scope)
            if self.chance(0.1) and (prop := self.pick_property(instance, [type_], is_array=True)):
                return both("({})[{}]", self.step(instance, prop), self.rng.randint(1, 2))
            if prop := self.pick_property(instance, [type_]):
                return self.step(instance, prop)
        return self.constant(type_)

    def value(self, scope, type_, depth=2):
        choice = self.rng.random() if depth > 0 else 1
        if choice < 0.08:
            return both("COALESCE({}, {})", self.value(scope, type_, depth - 1),
                        self.constant(type_))
        if choice < 0.14:
            return both("CASE WHEN {} THEN {} ELSE {} END", self.condition(scope, depth - 1),
                        self.stored_value(scope, type_), self.stored_value(scope, type_))
        if choice < 0.22 and type_ in ("INT", "REAL"):
            return both("({} {} {})", self.stored_value(scope, type_), self.rng.choice("+-"),
                        self.value(scope, type_, depth - 1))
        if choice < 0.22 and type_ == "STRING":
            return self.basis_class_name(self.instance(scope))
        if choice < 0.26 and type_ == "INT":
            return both("({})", self.subquery(scope, lambda _: "count(*)", depth - 1))
        return self.stored_value(scope, type_)

    # Conditions

    def comparison(self, scope, depth):
        type_ = self.rng.choice(SCALAR_TYPES)
        value = self.value(scope, type_, depth)
        constants = [random_constant(self.rng, type_) for _ in range(2)]
        other = self.stored_value(scope, type_) if self.chance(0.3) else constants[0]
        negation = self.rng.choice(["", "NOT "])
        return self.rng.choice([
            both("{} {} {}", value, self.rng.choice(COMPARISONS), other),
            both("{} {} {}", value, self.rng.choice(COMPARISONS), other),
            both("{} IS {}NULL", value, negation),
            both("{} IS {}DISTINCT FROM {}", value, negation, other),
            both("{} {}BETWEEN {} AND {}", value, negation, other, constants[1]),
            both("{} {}IN ({}, {})", value, negation, other,
                 "NULL" if self.chance(0.3) else constants[1]),
        ])

    def type_test(self, scope):
        instance = self.instance(scope)
        cls = self.rng.choice(self.catalogue.family(instance.cls))
        only = self.chance(0.3)
        return Text(f"{instance.oid.ontoql} IS OF ({'ONLY ' if only else ''}{cls.name})",
                    f"{self.column(instance, 'class')} {self.catalogue.membership(cls, only)}")

    def quantified(self, scope, depth):
        type_ = self.rng.choice(SCALAR_TYPES)
        instance = self.instance(scope)
        if prop := self.pick_property(instance, [type_], is_array=True):
            values = self.step(instance, prop)
            values = values._replace(sql=f"CAST({values.sql} AS {prop.sql_type()})")
        else:
            values = self.subquery(scope, lambda inner: self.stored_value(inner, type_), depth)
        test = self.rng.choice(["= ANY", "<> ALL", "< SOME", ">= ALL"])
        return both("{} {} ({})", self.stored_value(scope, type_), test, values)

    def same_instance(self, left, right):
        return both("{} = {}", self.instance(left).oid, self.instance(right).oid)

    def condition(self, scope, depth=2):
        choice = self.rng.random() if depth > 0 else 1
        if choice < 0.25:
            return both("({} {} {})", self.condition(scope, depth - 1),
                        self.rng.choice(["AND", "OR"]), self.condition(scope, depth - 1))
        if choice < 0.40:
            form = self.rng.choice(["NOT ({})", "NOT ({})", "({}) IS NOT TRUE", "({}) IS UNKNOWN",
                                    "({}) IS FALSE", "COALESCE({}, TRUE)"])
            return both(form, self.condition(scope, depth - 1))
        if choice < 0.45:
            return both("EXISTS ({})", self.subquery(scope, lambda _: 1, depth - 1))
        if choice < 0.52:
            return self.quantified(scope, depth - 1)
        if self.chance(0.12):
            return self.type_test(scope)
        if self.chance(0.08):
            oid = self.catalogue.next_oid - self.rng.randint(1, 70)
            return both("{} = {}", self.instance(scope).oid, oid)
        return self.comparison(scope, max(depth - 1, 0))

    # FROM

    def iterator(self, cls, only):
        """The class as OntoQL names it, its rows in SQL, and an instance of it."""
        alias = next(self.aliases)
        name = f"ONLY({cls.name})" if only else cls.name
        rows = f"(SELECT * FROM flat WHERE class {self.catalogue.membership(cls, only)})"
        return (Text(f"{name} AS {alias}", f"{rows} AS {alias}"),
                Instance(Text(alias, f"{alias}.oid"), cls, alias))

    def any_iterator(self):
        return self.iterator(self.any_class(), self.chance(0.2))

    def collection_iterator(self, owner, prop):
        alias = next(self.aliases)
        return (both("UNNEST({}) AS {}", self.step(owner, prop), alias),
                Instance(Text(alias, alias), prop.range))

    def join(self, source, scope):
        owner = self.instance(scope)
        if self.chance(0.5) and (prop := self.pick_property(owner, ["REF"], is_array=True)):
            items, item = self.collection_iterator(owner, prop)
            form = self.rng.choice(["{} CROSS JOIN {}", "{} LEFT JOIN {} ON TRUE"])
            return both(form, source, items), item

        right, instance = self.any_iterator()
        kind = self.rng.choice(["INNER", "INNER", "LEFT", "LEFT", "RIGHT", "FULL"])
        if self.chance(0.5):
            condition = self.same_instance(scope, [instance])
        else:
            condition = both("{} = {}", self.stored_value(scope, "INT"),
                             self.stored_value([instance], "INT"))
        if kind == "FULL":
            # PostgreSQL needs an equality with a column on each side.
            condition = both("{} = {} + 1", scope[0].oid, instance.oid)
        elif self.chance(0.4):
            condition = both("{} AND {}", condition, self.condition([*scope, instance], 0))
        return both("{} {} JOIN {} ON {}", source, kind, right, condition), instance

    def from_where(self):
        source, instance = self.any_iterator()
        scope = [instance]
        for _ in range(self.rng.choice([0, 0, 0, 1, 1, 2])):
            source, instance = self.join(source, scope)
            scope.append(instance)
        if self.chance(0.8):
            source = both("{} WHERE {}", source, self.condition(scope))
        return both("FROM {}", source), scope

    # Queries

    def subquery(self, outer, target, depth):
        source, instance = self.any_iterator()
        condition = self.condition([instance, self.rng.choice(outer)], depth)
        if self.chance(0.4):
            condition = both("{} AND {}", self.same_instance(outer, [instance]), condition)
        return both("SELECT {} FROM {} WHERE {}", target([instance]), source, condition)

    def selection(self, types):
        source, scope = self.from_where()
        values = [both("{} AS v{}", self.value(scope, type_), number)
                  for number, type_ in enumerate(types)]
        return both("SELECT {}{} {}", "DISTINCT " if self.chance(0.2) else "", listed(values),
                    source)

    def instances(self):
        source, scope = self.from_where()
        return both("SELECT {} {}", listed([self.instance(scope).oid for _ in scope]), source)

    def aggregation(self):
        source, scope = self.from_where()
        number = self.stored_value(scope, self.rng.choice(["INT", "REAL"]))
        totals = both("count(*), count(DISTINCT {}), {}({}), count(*) FILTER (WHERE {})",
                      self.instance(scope).oid, self.rng.choice(["sum", "min", "max", "count"]),
                      number, self.condition(scope, 0))
        if self.chance(0.4):
            return both("SELECT {} {}", totals, source)
        key = self.value(scope, self.rng.choice(SCALAR_TYPES), 1)
        having = " HAVING count(*) > 1" if self.chance(0.3) else ""
        return both("SELECT {}, {} {} GROUP BY 1{}", key, totals, source, having)

    def table(self, types):
        if self.chance(0.5):
            return self.selection(types)
        operator = self.rng.choice(["UNION", "INTERSECT", "EXCEPT"]) + self.rng.choice(["", " ALL"])
        return both("{} {} {}", self.selection(types), operator, self.selection(types))

    def first_rows(self, types):
        keys = [f"{number + 1} {self.rng.choice(['ASC', 'DESC', 'NULLS FIRST'])}"
                for number in range(len(types))]
        return both("{} ORDER BY {} LIMIT {} OFFSET {}", self.table(types), ", ".join(keys),
                    self.rng.randint(1, 20), self.rng.randint(0, 2))

    def nested(self, types):
        inner = self.first_rows(types) if self.chance(0.4) else self.table(types)
        test = self.rng.choice(["IS NULL", "IS NOT NULL",
                                f">= {random_constant(self.rng, types[0])}"])
        form = self.rng.choice(["SELECT v{2} FROM ({0}) AS q WHERE v0 {1}",
                                "WITH q AS ({0}) SELECT v{2} FROM q WHERE v0 {1}"])
        return both(form, inner, test, len(types) - 1)

    def query(self):
        if self.chance(0.35):
            return self.rng.choice([self.instances, self.aggregation])()
        types = self.rng.choices(SCALAR_TYPES, k=self.rng.randint(1, 3))
        return self.rng.choice([self.selection, self.table, self.first_rows, self.nested])(types)

    # Changes

    def change(self, verb, cls, only, assignments):
        source, instance = self.iterator(cls, only)
        alias = instance.row
        return both("{} {}{} WHERE {} AND {} RETURNING {}.oid", verb,
                    Text(source.ontoql, f"flat AS {alias}"), assignments(instance),
                    Text("TRUE", f"{alias}.class {self.catalogue.membership(cls, only)}"),
                    self.condition([instance]), alias)

    def update(self):
        """Sets a property that every extent within reach has."""
        writable = []
        while not writable:
            cls, only = self.any_class(), self.chance(0.4)
            reached = self.catalogue.with_extents(self.catalogue.family(cls, only))
            writable = [prop for prop in cls.properties()
                        if reached and all(prop in other.extent for other in reached)]
        prop = self.rng.choice(writable)

        def assignment(instance):
            if prop.range or prop.is_array:
                return both(" SET {} = {}", prop.name, self.catalogue.random_value(prop))
            return both(" SET {} = {}", prop.name, self.value([instance], prop.type))

        return self.change("UPDATE", cls, only, assignment)

    def delete(self):
        return self.change("DELETE FROM", self.any_class(), self.chance(0.6), lambda _: "")
