"""Each construct of OWL 2 RL and EL, and what is said of those beyond them."""

import psycopg
import pytest

from random_owl import NS
from reasoned import closure, inferred, links, load, types, update, violations


def some(role, filler):
    return f"[ owl:onProperty {role} ; owl:someValuesFrom {filler} ]"


def only(role, filler):
    return f"[ owl:onProperty {role} ; owl:allValuesFrom {filler} ]"


def value(role, filler):
    return f"[ owl:onProperty {role} ; owl:hasValue {filler} ]"


def both(*classes):
    return f"[ owl:intersectionOf ({' '.join(classes)}) ]"


SAME = {"a sameAs b", "b sameAs a"}
# The axioms, the facts, the classes of :a, and the inferred triples.
REALISED = {
    "intersection": (f":C owl:equivalentClass {both(':A', ':B')} .", ":a a :A, :B .", "ABC", ()),
    "existential": (f"{some(':p', ':B')} rdfs:subClassOf :C .", ":a :p :b . :b a :B .", "C", ()),
    "unnamed successor": (f":A rdfs:subClassOf {some(':p', ':B')} . :p rdfs:domain :C .",
                          ":a a :A .", "AC", ()),
    "hasValue": (f":A rdfs:subClassOf {value(':p', ':b')} ."
                 f"{value(':p', ':b')} rdfs:subClassOf :B .",
                 ":a a :A .", "AB", ["a p b"]),
    "equal values": (f"{value(':p', '1')} rdfs:subClassOf :A .", ":a :p '01.0'^^xsd:decimal .",
                     "A", ()),
    "datatype": (f"{some(':p', 'xsd:nonNegativeInteger')} rdfs:subClassOf :A ."
                 f"{some(':p', 'xsd:string')} rdfs:subClassOf :B .", ":a :p '7'^^xsd:byte .",
                 "A", ()),
    "universal": (f":B rdfs:subClassOf {only(':p', ':A')} .", ":b a :B ; :p :a .", "A", ()),
    "union": ("[ owl:unionOf (:A :B) ] rdfs:subClassOf :C .", ":a a :B .", "BC", ()),
    "enumeration": ("[ owl:oneOf (:a :b) ] rdfs:subClassOf :C .", "", "C", ()),
    "cycle": (":A rdfs:subClassOf :B . :B rdfs:subClassOf :A .", ":a a :B .", "AB", ()),
    "range": (":p rdfs:subPropertyOf :q . :q rdfs:range :A .", ":b :p :a .", "A", ["b q a"]),
    "inverse": (":p owl:inverseOf :q .", ":a :p :b, 1 .", "", ["b q a"]),
    "symmetry": (":p a owl:SymmetricProperty .", ":a :p :b .", "", ["b p a"]),
    "transitivity": (":p a owl:TransitiveProperty .", ":a :p :b . :b :p :c . :c :p :d .", "",
                     ["a p c", "a p d", "b p d"]),
    "chain": (":r owl:propertyChainAxiom (:p [ owl:inverseOf :q ]) .", ":a :p :b . :c :q :b .", "",
              ["a r c"]),
    "chain through the unnamed": (
        f":r owl:propertyChainAxiom (:p :q) . :A rdfs:subClassOf {some(':p', value(':q', ':b'))} .",
        ":a a :A .", "A", ["a r b"]),
    "self": (":A owl:equivalentClass [ owl:onProperty :p ; owl:hasSelf true ] ."
             ":q a owl:ReflexiveProperty .", ":a :p :a .", "A", ["a q a"]),
    "functional": (":p a owl:FunctionalProperty .", ":c :p :a, :b . :b a :B .", "B", SAME),
    "inverse functional": (":p a owl:InverseFunctionalProperty .", ":a :p :c . :b :p :c .", "",
                           SAME),
    "maximum": (":C rdfs:subClassOf [ owl:onProperty :p ; owl:maxQualifiedCardinality 1 ;"
                " owl:onClass :A ] .", ":c a :C ; :p :a, :b, :d . :a a :A . :b a :A .", "A", SAME),
    "key": (":A owl:hasKey (:p :q) .",
            ":a a :A ; :p 1 ; :q :x . :b a :A ; :p 01 ; :q :x . :c a :A ; :p 1 ; :q :y .", "A",
            [*SAME, "a p 01", "b p 1"]),
    "sameAs": ("", ":a owl:sameAs :b . :b a :B ; rdfs:label 'b' . :c :p :a .", "B",
               ["b sameAs a", "a label b", "c p b"]),
    "differentFrom": ("", ":a owl:differentFrom :b .", "", ["b differentFrom a"]),
    "expression as a type": (":p rdfs:domain :A .", f":a a {value(':p', ':b')} .", "A", ["a p b"]),
}


@pytest.mark.parametrize("construct", REALISED)
def test_a_construct_is_used_in_either_order(tx, construct):
    axioms, facts, classes, triples = REALISED[construct]
    for first, second in (axioms, facts), (facts, axioms):
        with tx.transaction(force_rollback=True):
            load(tx, first)
            load(tx, second)
            assert (types(tx)["a"], inferred(tx)) == (set(classes), set(triples))
            assert violations(tx) == [] and tx.sql("TABLE ontodb.unused_axioms") == []


# The axioms and facts, and the facts that clash.
CLASHES = {
    "disjoint": (":A owl:disjointWith :B . :p rdfs:range :B . :a a :A, :C . :b :p :a .",
                 ["a a A", "b p a"]),
    "all disjoint": ("[] a owl:AllDisjointClasses ; owl:members (:A :B :C) . :a a :B, :C .",
                     ["a a B", "a a C"]),
    "complement": (":A rdfs:subClassOf [ owl:complementOf :B ] . :a a :A, :B .",
                   ["a a A", "a a B"]),
    "nothing": (":a a owl:Nothing .", ["a a owl:Nothing"]),
    "maximum of none": (":A rdfs:subClassOf [ owl:onProperty :p ; owl:maxCardinality 0 ] ."
                        ":a a :A ; :p :b .", ["a a A", "a p b"]),
    "same and different": (":a owl:sameAs :b ; owl:differentFrom :b .",
                           ["a owl:differentFrom b", "a owl:sameAs b"]),
    "all different": ("[] a owl:AllDifferent ; owl:distinctMembers (:a :b) . :a owl:sameAs :b .",
                      ["a owl:sameAs b"]),
    "irreflexive": (":p a owl:IrreflexiveProperty . :a :p :a .", ["a p a"]),
    "asymmetric": (":p a owl:AsymmetricProperty . :a :p :b . :b :p :a .", ["a p b", "b p a"]),
    "disjoint properties": (":p owl:propertyDisjointWith :q . :a :p :b ; :q :b .",
                            ["a p b", "a q b"]),
    "negative assertion": ("[] owl:sourceIndividual :a ; owl:assertionProperty :p ;"
                           " owl:targetIndividual :b . :a :p :b .", ["a p b"]),
    "two values": (":p a owl:FunctionalProperty . :a :p 'x', 'y' . :b :p 1, 01 .",
                   ['a p "x"', 'a p "y"']),
    "the wrong only value": (f":p a owl:FunctionalProperty . :a a {some(':p', 'xsd:integer')} ;"
                             " :p 'x' .", ['a p "x"']),
    "value out of range": (":p rdfs:range xsd:integer . :a :p 'x', 2.0 .", ['a p "x"']),
}


@pytest.mark.parametrize("kind", CLASHES)
def test_a_clash_is_reported_with_its_facts_and_does_not_spread(tx, kind):
    turtle, facts = CLASHES[kind]
    load(tx, turtle + ":z a :Z .")
    assert [found for subject, found in violations(tx) if subject != "b"] == [facts]
    assert types(tx)["z"] == {"Z"}


def test_a_fact_about_a_nominal_moves_the_hierarchy(tx):
    load(tx, f":Port rdfs:subClassOf {value(':from', ':douro')} . :from a owl:TransitiveProperty ."
             f"{some(':from', ':Country')} rdfs:subClassOf :Import . :portugal a :Country .")
    is_import = f"SELECT ontodb.is_subclass('{NS}Port', '{NS}Import')"
    assert tx.sql(is_import) == [(False,)]
    update(tx, "INSERT DATA { :douro :from :portugal }")
    assert tx.sql(is_import) == [(True,)]
    update(tx, "DELETE DATA { :portugal a :Country }")
    assert tx.sql(is_import) == [(False,)]


def test_values_make_classes_unsatisfiable(tx):
    load(tx, f""":p a owl:FunctionalProperty .
        :A rdfs:subClassOf {value(':p', '1')}, {value(':p', '2')} .
        :B rdfs:subClassOf {value(':p', '1')}, {value(':p', '1.0')} .
        :C rdfs:subClassOf {value(':p', '1')}, {some(':p', 'xsd:string')} .""")
    assert {sub for sub, above in closure(links(tx)) if above == "Nothing"} == {"A", "C"}


def test_each_graph_is_reasoned_about_alone_under_the_axioms_of_all(tx):
    load(tx, ":p a owl:TransitiveProperty ; rdfs:range :A .", "urn:schema")
    load(tx, ":a :p :b . :b :p :c .", "urn:one")
    load(tx, ":c :p :d .")
    assert (inferred(tx, "urn:one"), inferred(tx)) == ({"a p c"}, set())
    assert types(tx) == {"c": set(), "d": {"A"}}
    update(tx, "DROP GRAPH <urn:one>")
    assert (types(tx, "urn:one"), inferred(tx, "urn:one")) == ({}, set())


def test_classes_made_in_ontoql_take_part(tx):
    tx.ontoql("""SET NAMESPACE 'http://example.org/r#';
                 CREATE #Class Top; CREATE #Class Other; CREATE #Class Part UNDER Top""")
    load(tx, ":Bolt rdfs:subClassOf :Part . :a a :Bolt .")
    assert types(tx) == {"a": {"Bolt", "Part", "Top"}}
    tx.ontoql("CREATE #AposterioriCaseof Top CASEOF Other")
    assert types(tx) == {"a": {"Bolt", "Part", "Top", "Other"}}


@pytest.mark.parametrize("axiom, reason", [
    (":B rdfs:subClassOf [ owl:unionOf (:C :D) ] .", "a union"),
    (f"{only(':p', ':C')} rdfs:subClassOf :B .", "a universal"),
    (":B rdfs:subClassOf [ owl:onProperty :p ; owl:maxCardinality 2 ] .", "above 1"),
    (":B rdfs:subClassOf [ owl:onProperty :p ; owl:maxCardinality 'x' ] .", "whole number"),
    (":B rdfs:subClassOf [ owl:someValuesFrom :C ] .", "without owl:onProperty"),
    (":B rdfs:subClassOf 1 .", "a literal"),
    (":B rdfs:subClassOf _:x . _:x owl:onProperty :p ; owl:someValuesFrom _:x .", "itself"),
    (":B owl:intersectionOf _:x . _:x rdf:first :C ; rdf:rest _:x .", "malformed list"),
    (":p rdfs:subPropertyOf rdf:type .", "vocabulary"),
    (":p owl:propertyChainAxiom (:q :p :q) .", "irregular"),
    (f":p a owl:FunctionalProperty . :B rdfs:subClassOf {some(':p', ':C')} .", "existential"),
])
def test_an_axiom_beyond_the_profiles_is_listed_and_announced(tx, axiom, reason):
    notices = []
    tx.add_notice_handler(lambda notice: notices.append(notice.message_primary))
    load(tx, axiom)
    load(tx, ":E rdfs:subClassOf :F .")
    [(found,)] = tx.sql("SELECT reason FROM ontodb.unused_axioms")
    assert reason in found
    assert notices == ["the reasoner cannot fully use 1 axiom"]
    update(tx, "CLEAR DEFAULT")
    assert tx.sql("TABLE ontodb.unused_axioms") == []


def exploding(levels):
    """Its model is a binary tree whose leaves all differ."""
    return " ".join(f""":L{n} rdfs:subClassOf {some(':p', both(f':L{n + 1}', f':A{n}'))},
                                              {some(':p', both(f':L{n + 1}', f':B{n}'))} .
                        :A{n} rdfs:subClassOf {only(':p', f':A{n}')} .
                        :B{n} rdfs:subClassOf {only(':p', f':B{n}')} .""" for n in range(levels))


@pytest.mark.parametrize("setting, error", [
    ("ontodb.reasoning_memory = '8MB'", psycopg.errors.ProgramLimitExceeded),
    ("statement_timeout = '300ms'", psycopg.errors.QueryCanceled)])
def test_endless_reasoning_is_stopped_and_changes_nothing(db, setting, error):
    load(db, ":A rdfs:subClassOf :B .")
    db.sql(f"SET {setting}")
    with pytest.raises(error):
        load(db, exploding(40))
    db.sql("RESET ALL")
    load(db, ":a a :A .")
    assert (types(db), links(db)) == ({"a": {"A", "B"}}, {("A", "B")})


def test_an_expression_nested_too_deep_is_refused(tx):
    nested = " ".join(f"_:n{n} owl:onProperty :p ; owl:someValuesFrom _:n{n + 1} ."
                      for n in range(600))
    with pytest.raises(psycopg.errors.StatementTooComplex, match="more than 500 deep"):
        load(tx, ":A rdfs:subClassOf _:n0 . " + nested)


def test_inferences_follow_the_levels_of_access(db, database):
    load(db, ":A rdfs:subClassOf :B ; owl:disjointWith :C .")
    with db.transaction(force_rollback=True):
        db.sql(f"CREATE ROLE {database}; SET LOCAL ROLE {database}")
        with pytest.raises(psycopg.errors.InsufficientPrivilege), db.transaction():
            violations(db)
        db.sql(f"RESET ROLE; SELECT ontodb.grant_access('{database}', 'write')")
        db.sql(f"SET LOCAL ROLE {database}")
        load(db, ":a a :A, :C .")
        assert types(db) == {"a": {"A", "B", "C", "Nothing"}}
        assert len(violations(db)) == 1
    with pytest.raises(psycopg.Error, match="members"):
        db.sql("DELETE FROM ontodb_data.members")
