/* Runs a write to loaded individuals: a query gives the values, and the graph writer the rest. */
#include "run/statement.h"

#include "catalog/cache.h"
#include "catalog/rows.h"
#include "graph/dictionary.h"
#include "graph/own_concepts.h"
#include "graph/schema_triples.h"
#include "loaded/individuals.h"
#include "loaded/survey.h"
#include "ontoql/loaded_write.h"
#include "run/typed_values.h"
#include "storage/sources.h"

#include "access/xact.h"
#include "nodes/value.h"
#include "parser/parse_func.h"
#include "utils/array.h"
#include "utils/lsyscache.h"
#include "utils/snapmgr.h"

typedef struct Writing {
    Statement *statement;
    LoadedWrite bound;
    GraphWrite *graph;
    TripleScan *scan;
    IdList reached; /* the individuals, each once */
    HTAB *is_reached;
} Writing;

/* How one column's values become objects. */
typedef struct Target {
    const LoadedSlot *slot;
    int column;
    bool is_array;
    Oid to_term; /* InvalidOid for references */
    const char *datatype;
} Target;

static void classify(void *argument)
{
    Statement *statement = argument;
    Binder binder = statement_binder(statement);

    statement->ast->reaches_graph = write_reaches_graph(&binder, statement->ast);
}

void note_whether_write_reaches_graph(Statement *statement)
{
    catalog_run_in_scratch(classify, statement);
}

static List *targets_of(const Writing *writing, const Tree *tree)
{
    int first = list_length(tree->columns) - list_length(writing->bound.slots);
    List *targets = NIL;

    each(LoadedSlot, slot, writing->bound.slots) {
        Target *target = new_zeroed(Target);
        ValueType type = ((Variable *)list_nth(tree->columns, first + each_index(slot)))->type;
        Oid item = type_is_array(type.sql) ? get_element_type(type.sql) : type.sql;

        *target = (Target){slot, first + each_index(slot), item != type.sql, InvalidOid, NULL};
        targets = lappend(targets, target);
        if (slot->property == NULL || slot->property->range->kind == DATATYPE_REF ||
            (type.class_id != NO_ELEMENT && slot->property->range->kind == DATATYPE_STRING))
            continue;
        target->to_term = LookupFuncName(list_make2(makeString("ontodb"), makeString("to_term")), 1,
                                         &item, false);
        target->datatype = property_literal_type(slot->property);
    }
    return targets;
}

/* A typed instance's IRI enters the dictionary when a triple first uses it. */
static TermId individual_term(const Writing *writing, int64 id)
{
    Term term = dictionary_term(id);

    if (term.kind != TERM_IRI && term.kind != TERM_BLANK)
        ereport(ERROR, errcode(ERRCODE_FOREIGN_KEY_VIOLATION),
                errmsg("no individual has oid " INT64_FORMAT, id));
    return id_is_of_dictionary(id) ? id : graph_write_term(writing->graph, &term);
}

static TermId literal_term(const Writing *writing, const Target *target, Datum value)
{
    LOCAL_FCINFO(call, 1);
    FmgrInfo function;

    fmgr_info(target->to_term, &function);
    InitFunctionCallInfoData(*call, &function, 1, InvalidOid, NULL, NULL);
    call->args[0] = cell_datum(value);

    Datum packed = FunctionCallInvoke(call);
    if (call->isnull)
        ereport(ERROR, errcode(ERRCODE_DATETIME_VALUE_OUT_OF_RANGE),
                errmsg("RDF has no infinite date or timestamp"));

    Term term = term_unpack(DatumGetByteaPP(packed));
    if (target->slot->language != NULL)
        term = term_literal(term.text, NULL, target->slot->language);
    else if (target->datatype != NULL)
        term = term_literal(term.text, target->datatype, NULL);
    return graph_write_term(writing->graph, &term);
}

static void add_object(const Writing *writing, TermId subject, const Target *target, Datum value)
{
    TermId object = OidIsValid(target->to_term) ? literal_term(writing, target, value)
                                                : individual_term(writing, DatumGetInt64(value));

    graph_write_add(writing->graph,
                    (Quad){subject, concept_term(target->slot->property->id), object, NO_TERM});
}

static void add_objects(const Writing *writing, TermId subject, const Target *target,
                        NullableDatum cell)
{
    point_at(target->slot->location);
    if (cell.isnull || target->slot->property == NULL)
        return;
    if (!target->is_array) {
        add_object(writing, subject, target, cell.value);
        return;
    }

    ArrayIterator items = array_create_iterator(DatumGetArrayTypeP(cell.value), 0, NULL);
    while (array_iterate(items, &cell.value, &cell.isnull))
        if (!cell.isnull)
            add_object(writing, subject, target, cell.value);
}

static void remove_objects(const Writing *writing, TermId subject, const LoadedSlot *slot)
{
    Quad quad;

    triple_scan_start(writing->scan,
                      (Quad){.subject = subject, .predicate = concept_term(slot->property->id)});
    while (next_asserted(writing->scan, &quad))
        if (slot->language == NULL ||
            same_text(dictionary_term(quad.object).language, slot->language))
            graph_write_remove(writing->graph, quad);
}

/* An axiom that names the individual is part of the schema, and stays. */
static void remove_facts(const Writing *writing, Quad pattern)
{
    Quad quad;

    triple_scan_start(writing->scan, pattern);
    while (next_asserted(writing->scan, &quad))
        if (!quad_is_schema(&quad) && !quad_is_list_cell(&quad))
            graph_write_remove(writing->graph, quad);
}

static TermId new_individual(const Writing *writing, const List *targets, const NullableDatum *row)
{
    const Class *class_of = class_get(writing->bound.class_id);
    const char *iri = NULL;

    each(Target, target, targets)
        if (target->slot->property == NULL && !row[target->column].isnull) {
            point_at(target->slot->location);
            datatype_check_value(&(Datatype){.kind = DATATYPE_URI}, row[target->column].value,
                                 "iri");
            iri = TextDatumGetCString(row[target->column].value);
        }
    if (iri == NULL)
        iri = psprintf("%sindividual/" INT64_FORMAT,
                       namespace_prefix(ontology_namespace(class_of->ontology)), catalog_new_id());
    else if (!iri_is_absolute(iri))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("IRI \"%s\" is not absolute", iri));

    Term term = term_iri(iri);
    TermId id = graph_write_term(writing->graph, &term);
    graph_write_add(writing->graph,
                    (Quad){id, KNOWN(RDF_TYPE), concept_term(class_of->id), NO_TERM});
    return id;
}

static bool reach(Writing *writing, TermId id)
{
    bool is_new;

    id_enter(writing->is_reached, id, sizeof(TermId), &is_new);
    if (is_new)
        ids_append(&writing->reached, id);
    return is_new;
}

/* An individual may be in several rows, and then gets the values of them all. */
static void write_row(Writing *writing, const List *targets, const NullableDatum *row)
{
    AstStatementKind kind = writing->statement->ast->kind;
    TermId id =
        kind == AST_INSERT ? new_individual(writing, targets, row) : DatumGetInt64(row->value);
    bool is_first = reach(writing, id);

    CHECK_FOR_INTERRUPTS();
    if (kind == AST_DELETE && is_first && id != NO_TERM) {
        remove_facts(writing, (Quad){.subject = id});
        remove_facts(writing, (Quad){.object = id});
    }
    if (targets != NIL && !id_is_of_dictionary(id))
        id = individual_term(writing, id);
    each(Target, target, targets) {
        if (kind == AST_UPDATE && is_first)
            remove_objects(writing, id, target->slot);
        add_objects(writing, id, target, row[target->column]);
    }
}

static void require_typed(const Writing *writing)
{
    const OntoName *name = writing->bound.typed_name;

    each(NullableDatum, row, tree_rows(linitial(writing->bound.trees), writing->statement->request))
        if (oid_class(DatumGetInt64(row->value)) == NO_ELEMENT)
            error_at(name->location, ERRCODE_FEATURE_NOT_SUPPORTED,
                     errmsg("cannot write \"%s\" of loaded individual %s", name->text,
                            term_shown(DatumGetInt64(row->value))),
                     errdetail("Only its loaded properties can be written."));
}

static void delete_typed(const IdList *reached)
{
    IdList typed = {0};

    each_id(id, reached)
        if (oid_class(id) != NO_ELEMENT)
            ids_append(&typed, id);
    if (typed.count > 0)
        run_instance_delete(&typed);
}

static void write_graph(Writing *writing)
{
    Statement *statement = writing->statement;
    const AstStatement *ast = statement->ast;
    List *results = NIL;

    each(Tree, tree, writing->bound.trees)
        results = lappend(results, tree_rows(tree, statement->request));
    writing->scan = triple_scan_open();
    each(Tree, tree, writing->bound.trees) {
        List *targets = targets_of(writing, tree);

        each(NullableDatum, row, list_nth(results, each_index(tree)))
            write_row(writing, targets, row);
    }
    triple_scan_close(writing->scan);
    point_at(statement->span.start);
    if (ast->kind == AST_DELETE && ast->returning != NIL)
        return_elements(statement, &writing->reached);
    graph_write_end(writing->graph);
    if (ast->kind == AST_DELETE)
        delete_typed(&writing->reached);
    else if (ast->returning != NIL)
        return_elements(statement, &writing->reached);
}

void run_loaded_write(void *argument)
{
    Statement *statement = argument;
    Binder binder = statement_binder(statement);
    Writing writing = {.statement = statement,
                       .graph = graph_write_begin(),
                       .is_reached = id_table(sizeof(TermId))};
    AstStatementKind kind = statement->ast->kind;

    writing.bound = bind_loaded_write(&binder, statement->ast);
    /* The directory is read under it, and must show what the script has written so far. */
    CommandCounterIncrement();
    PushCopiedSnapshot(GetTransactionSnapshot());
    UpdateActiveSnapshotCommandId();
    if (writing.bound.typed_name != NULL) {
        require_typed(&writing);
        graph_write_end(writing.graph);
        statement->ast->reaches_graph = false;
    } else {
        write_graph(&writing);
    }
    PopActiveSnapshot();
    statement->command = kind == AST_INSERT ? "INSERT" : kind == AST_UPDATE ? "UPDATE" : "DELETE";
    statement->row_count = writing.reached.count;
}
