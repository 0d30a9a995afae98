/* Turns the triples of a SPARQL update into OntoQL writes, so that they pass the same checks. */
#include "run/typed_update.h"

#include "catalog/hierarchy.h"
#include "graph/dictionary.h"
#include "graph/own_concepts.h"
#include "run/sparql.h"
#include "run/typed_values.h"
#include "storage/sources.h"

typedef struct Change {
    bytea *subject;
    const Property *property; /* NULL for rdf:type */
    bytea *object;
    bool is_insert;
    int location;
} Change;

/* All that the update says of one subject. */
typedef struct Instance {
    Term name;
    int64 oid;
    ElementId class_id;
    List *changes;
    bool is_deleted;
} Instance;

struct TypedUpdate {
    MemoryContext memory;
    List *changes;
    List *instances;
    int64 triple_count;
};

bool is_typed_triple(const Term *predicate, const Term *object)
{
    if (!same_text(predicate->text, RDF_NS "type"))
        return own_property(predicate->text) != NULL;
    return object->kind == TERM_IRI && extent_get(class_with_iri(object->text)) != NULL;
}

void notice_typed_data_stays(void)
{
    if (extents_under(ROOT_CLASS) != NIL)
        ereport(NOTICE, errmsg("typed instances stay in the default graph"),
                errhint("Delete them with DELETE."));
}

TypedUpdate *typed_update_begin(void)
{
    TypedUpdate *update = new_zeroed(TypedUpdate);

    update->memory = CurrentMemoryContext;
    return update;
}

void typed_update_add(TypedUpdate *update, const Term *subject, const Term *predicate,
                      const Term *object, bool is_insert, int location)
{
    MemoryContext caller = MemoryContextSwitchTo(update->memory);
    Change *change = new_zeroed(Change);

    *change = (Change){term_pack(subject), own_property(predicate->text), term_pack(object),
                       is_insert, location};
    update->changes = lappend(update->changes, change);
    MemoryContextSwitchTo(caller);
}

static int compare_terms(const bytea *a, const bytea *b)
{
    return DatumGetInt32(DirectFunctionCall2(byteacmp, PointerGetDatum(a), PointerGetDatum(b)));
}

static int compare_changes(const ListCell *a, const ListCell *b)
{
    const Change *first = lfirst(a);
    const Change *second = lfirst(b);
    int order = compare_terms(first->subject, second->subject);

    /* Deletions come before insertions, and the rest stays in the order written. */
    return order                                   ? order
           : first->is_insert != second->is_insert ? first->is_insert - second->is_insert
                                                   : first->location - second->location;
}

static void group_by_subject(TypedUpdate *update)
{
    const Change *previous = NULL;

    list_sort(update->changes, compare_changes);
    each(Change, change, update->changes) {
        Instance *instance = previous && compare_terms(previous->subject, change->subject) == 0
                                 ? llast(update->instances)
                                 : NULL;

        if (instance == NULL) {
            instance = new_zeroed(Instance);
            instance->name = term_unpack(change->subject);
            instance->oid = dictionary_find(&instance->name);
            instance->class_id =
                instance->oid != NO_TERM ? instance_class(instance->oid) : NO_ELEMENT;
            update->instances = lappend(update->instances, instance);
        }
        instance->changes = lappend(instance->changes, change);
        previous = change;
    }
}

static ElementId given_class(const Change *change)
{
    return change->property ? NO_ELEMENT : class_with_iri(term_unpack(change->object).text);
}

/* The lowest of the classes that the update gives a new instance; NO_ELEMENT if it only deletes. */
static ElementId class_of_new(const Instance *instance)
{
    ElementId lowest = NO_ELEMENT;
    const Change *last = llast(instance->changes);

    each(Change, change, instance->changes) {
        if (change->is_insert && !change->property &&
            (lowest == NO_ELEMENT || class_is_under(given_class(change), lowest)))
            lowest = given_class(change);
    }
    if (last->is_insert && (lowest == NO_ELEMENT || instance->name.kind != TERM_IRI))
        error_at(
            last->location, ERRCODE_INTEGRITY_CONSTRAINT_VIOLATION,
            instance->name.kind == TERM_IRI
                ? errmsg("<%s> is not a typed instance", instance->name.text)
                : errmsg("a blank node cannot be a typed instance"),
            errdetail("Only a typed instance has values for the properties that OntoQL defines."),
            errhint("Give it an IRI, and a class that has an extent."));
    return lowest;
}

static void apply_type_changes(TypedUpdate *update, Instance *instance)
{
    each(Change, change, instance->changes) {
        ElementId class_id = given_class(change);

        if (class_id != NO_ELEMENT && change->is_insert &&
            !class_is_under(instance->class_id, class_id))
            error_at(change->location, ERRCODE_INTEGRITY_CONSTRAINT_VIOLATION,
                     errmsg("<%s> cannot also be of class \"%s\"", instance->name.text,
                            element_shown(class_id)),
                     errdetail("A typed instance has one basis class, and its is \"%s\".",
                               element_shown(instance->class_id)));
        if (class_id == instance->class_id)
            instance->is_deleted = !change->is_insert;
    }
    update->triple_count += instance->is_deleted;
}

/* The property's values after the update, from those it has now (bytea *). */
static List *changed_values(TypedUpdate *update, const Instance *instance, const Property *property,
                            List *values)
{
    each(Change, change, instance->changes) {
        bytea *present = NULL;

        if (change->property == NULL || change->property->id != property->id)
            continue;
        CHECK_FOR_INTERRUPTS();
        point_at(change->location);
        each(bytea, value, values)
            present = compare_terms(value, change->object) == 0 ? value : present;
        update->triple_count += change->is_insert == (present == NULL);
        if (change->is_insert && present == NULL)
            values = lappend(values, change->object);
        else if (!change->is_insert)
            values = list_delete_ptr(values, present);
    }
    return values;
}

static List *current_values(const List *triples, const Property *property)
{
    Term iri = term_iri(concept_get(property->id)->iri);
    TermId predicate = dictionary_find(&iri);
    List *values = NIL;

    each(NullableDatum, row, triples) {
        if (DatumGetInt64(row[0].value) == predicate)
            values = lappend(values, DatumGetByteaP(row[1].value));
    }
    return values;
}

static List *changed_properties(const Instance *instance)
{
    List *properties = NIL;

    each(Change, change, instance->changes) {
        if (change->property != NULL &&
            (change->is_insert || property_applies(change->property->id, instance->class_id)))
            properties = list_append_unique_ptr(
                properties, unconstify(Property *, property_get(change->property->id)));
    }
    return properties;
}

/* A reference waits until all new instances are made, if it may. */
static bool is_written_at_creation(const Property *property)
{
    return datatype_scalar(property->range)->kind != DATATYPE_REF || property->not_null;
}

static void create_instance(TypedUpdate *update, Instance *instance)
{
    ValueWrite write = {0};
    List *later = NIL;

    instance->class_id = class_of_new(instance);
    if (instance->class_id == NO_ELEMENT)
        return;
    write_iri(&write, instance->name.text);
    each(Property, property, changed_properties(instance)) {
        if (is_written_at_creation(property))
            write_values(&write, property, NIL, changed_values(update, instance, property, NIL));
    }
    instance->oid = run_value_insert(&write, instance->class_id);
    update->triple_count++;
    each(Change, change, instance->changes) {
        if (change->property == NULL || !is_written_at_creation(change->property))
            later = lappend(later, change);
    }
    instance->changes = later;
}

static void change_instance(TypedUpdate *update, Instance *instance)
{
    List *triples = instance_triples(instance->oid, instance->class_id, false);
    int remaining = list_length(triples);
    ValueWrite write = {0};

    apply_type_changes(update, instance);
    each(Property, property, changed_properties(instance)) {
        List *before = current_values(triples, property);
        List *after = changed_values(update, instance, property, list_copy(before));

        remaining += list_length(after) - list_length(before);
        if (!instance->is_deleted &&
            (list_length(after) != list_length(before) || list_difference_ptr(after, before)))
            write_values(&write, property, before, after);
    }
    if (instance->is_deleted && remaining > 0)
        ereport(ERROR, errcode(ERRCODE_INTEGRITY_CONSTRAINT_VIOLATION),
                errmsg("<%s> cannot lose its class while it has values", instance->name.text),
                errhint("Delete all its triples together."));
    run_value_update(&write, instance->class_id, instance->oid);
}

int64 typed_update_write(TypedUpdate *update)
{
    group_by_subject(update);
    each(Instance, instance, update->instances) {
        point_at(((Change *)llast(instance->changes))->location);
        if (instance->class_id == NO_ELEMENT)
            create_instance(update, instance);
    }
    each(Instance, instance, update->instances) {
        if (instance->class_id != NO_ELEMENT)
            change_instance(update, instance);
    }
    return update->triple_count;
}

void typed_update_end(TypedUpdate *update)
{
    IdList deleted = {0};

    each(Instance, instance, update->instances) {
        if (instance->is_deleted)
            ids_append(&deleted, instance->oid);
    }
    if (deleted.count > 0)
        run_instance_delete(&deleted);
}
