/* Runs the operations of SPARQL 1.1 Update, each as one write to the graphs. */
#include "run/sparql.h"

#include "catalog/cache.h"
#include "graph/dictionary.h"
#include "graph/graph_write.h"
#include "run/typed_update.h"

#include "common/hashfn.h"
#include "executor/tstoreReceiver.h"
#include "utils/memutils.h"

typedef struct Operation {
    const Request *request;
    const SparqlUpdate *update;
    GraphWrite *write;
    List *variables;    /* char *: those of the templates */
    const Term *values; /* of the current solution */
    HTAB *blank_nodes;  /* BlankNode: those made for the current solution */
    TypedUpdate *typed;
    int64 changes;
} Operation;

static const Term *node_term(const Operation *operation, const SparqlNode *node)
{
    static const Term none = {TERM_NONE};

    each(char, name, node && node->variable ? operation->variables : NIL) {
        if (same_text(name, node->variable))
            return &operation->values[each_index(name)];
    }
    return node ? &node->term : &none;
}

typedef struct BlankNode {
    const char *label;
    TermId id;
} BlankNode;

static uint32 hash_label(const void *key, Size size)
{
    const char *label = *(const char *const *)key;

    return hash_bytes((const unsigned char *)label, (int)strlen(label));
}

static int compare_labels(const void *a, const void *b, Size size)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

/* A blank node of a template is a new one for each solution. */
static TermId inserted_id(Operation *operation, const SparqlNode *node, const Term *term)
{
    HASHCTL control = {.keysize = sizeof(char *),
                       .entrysize = sizeof(BlankNode),
                       .hash = hash_label,
                       .match = compare_labels,
                       .hcxt = CurrentMemoryContext};
    BlankNode *blank;
    bool is_known;

    if (term->kind == TERM_NONE || node->term.kind != TERM_BLANK)
        return term->kind == TERM_NONE ? NO_TERM : graph_write_term(operation->write, term);
    if (operation->blank_nodes == NULL)
        operation->blank_nodes = hash_create(
            "blank nodes", 1, &control, HASH_ELEM | HASH_FUNCTION | HASH_COMPARE | HASH_CONTEXT);
    blank = hash_search(operation->blank_nodes, &term->text, HASH_ENTER, &is_known);
    if (!is_known)
        blank->id = graph_write_blank(operation->write);
    return blank->id;
}

typedef enum Pass {
    PASS_TYPED, /* first, since it may make the instances that the other triples name */
    PASS_LOADED
} Pass;

static void apply_triple(Operation *operation, const SparqlTriple *triple, bool is_insert,
                         Pass pass)
{
    const SparqlNode *graph = triple->graph ? triple->graph : operation->update->with;
    const SparqlNode *nodes[] = {triple->subject, triple->predicate, triple->object, graph};
    const Term *terms[lengthof(nodes)];
    TermId ids[lengthof(nodes)];

    CHECK_FOR_INTERRUPTS();
    for (size_t i = 0; i < lengthof(nodes); i++)
        terms[i] = node_term(operation, nodes[i]);
    if (terms[0]->kind == TERM_NONE || terms[0]->kind == TERM_LITERAL ||
        terms[1]->kind != TERM_IRI || terms[2]->kind == TERM_NONE ||
        (graph != NULL && terms[3]->kind != TERM_IRI))
        return;
    point_at(triple->object->location);
    if (graph == NULL && is_typed_triple(terms[1], terms[2])) {
        if (pass == PASS_TYPED)
            typed_update_add(operation->typed, terms[0], terms[1], terms[2], is_insert,
                             triple->object->location);
        return;
    }
    if (pass == PASS_TYPED)
        return;
    for (size_t i = 0; i < lengthof(nodes); i++) {
        ids[i] = is_insert  ? inserted_id(operation, nodes[i], terms[i])
                 : nodes[i] ? dictionary_find(terms[i])
                            : NO_TERM;
        if (ids[i] == NO_TERM && nodes[i] != NULL)
            return;
    }
    (is_insert ? graph_write_add : graph_write_remove)(operation->write,
                                                       (Quad){ids[0], ids[1], ids[2], ids[3]});
}

static void apply_templates(Operation *operation, Pass pass)
{
    operation->blank_nodes = NULL;
    each(SparqlTriple, triple, operation->update->deleted)
        apply_triple(operation, triple, false, pass);
    each(SparqlTriple, triple, operation->update->inserted)
        apply_triple(operation, triple, true, pass);
}

Translation update_translation(const Request *request, const SparqlUpdate *update)
{
    Translation translation = request_translation(request, update->base);

    translation.as_terms = true;
    return translation;
}

/* They are stored, since nothing may be written while a parallel plan runs. */
static Tuplestorestate *find_solutions(Operation *operation, TupleDesc *columns)
{
    Translation translation = update_translation(operation->request, operation->update);
    Tuplestorestate *solutions = tuplestore_begin_heap(true, false, work_mem);
    DestReceiver *receiver = CreateDestReceiver(DestTuplestore);
    Compiled *compiled;

    compiled = compile_tree(translate_where(&translation, operation->update), operation->request,
                            CurrentMemoryContext);
    SetTuplestoreDestReceiverParams(receiver, solutions, CurrentMemoryContext, false, NULL, NULL);
    compiled_run(compiled, NULL, receiver, false);
    *columns = compiled_description(compiled);
    return solutions;
}

static void apply_to_solutions(Operation *operation, Tuplestorestate *solutions, TupleDesc columns,
                               Pass pass)
{
    TupleTableSlot *row = MakeSingleTupleTableSlot(columns, &TTSOpsMinimalTuple);
    MemoryContext scratch =
        AllocSetContextCreate(CurrentMemoryContext, "ontodb solution", ALLOCSET_DEFAULT_SIZES);

    tuplestore_rescan(solutions);
    while (tuplestore_gettupleslot(solutions, true, false, row)) {
        MemoryContext caller = MemoryContextSwitchTo(scratch);

        operation->values = row_terms(row);
        apply_templates(operation, pass);
        MemoryContextSwitchTo(caller);
        MemoryContextReset(scratch);
    }
    ExecDropSingleTupleTableSlot(row);
}

static void modify(Operation *operation)
{
    const SparqlUpdate *update = operation->update;
    Tuplestorestate *solutions = NULL;
    TupleDesc columns = NULL;

    operation->typed = typed_update_begin();
    operation->variables = update_variables(update);
    if (update->where != NULL)
        solutions = find_solutions(operation, &columns);
    for (Pass pass = PASS_TYPED; pass <= PASS_LOADED; pass++) {
        if (solutions != NULL)
            apply_to_solutions(operation, solutions, columns, pass);
        else
            apply_templates(operation, pass);
        if (pass == PASS_TYPED)
            operation->changes += typed_update_write(operation->typed);
    }
    if (solutions != NULL)
        tuplestore_end(solutions);
}

/* False if it is a named graph that does not exist, which is an error unless the update is SILENT.
 */
static bool find_graph(const Operation *operation, const SparqlTarget *target, TermId *graph)
{
    Term name = target->kind == TARGET_GRAPH ? term_iri(target->iri) : (Term){TERM_NONE};

    *graph = target->kind == TARGET_GRAPH ? dictionary_find(&name) : NO_TERM;
    if (target->kind != TARGET_GRAPH || (*graph != NO_TERM && graph_exists(*graph)))
        return true;
    if (!operation->update->silent)
        ereport(ERROR, errcode(ERRCODE_UNDEFINED_OBJECT),
                errmsg("graph <%s> does not exist", target->iri));
    return false;
}

static void empty_graph(const Operation *operation, TermId graph, bool drop)
{
    if (graph == NO_TERM)
        notice_typed_data_stays();
    if (drop && graph != NO_TERM)
        graph_write_drop(operation->write, graph);
    else
        graph_write_clear(operation->write, graph);
}

static void clear(const Operation *operation)
{
    const SparqlTarget *target = &operation->update->target;
    bool drop = operation->update->kind == UPDATE_DROP;
    TermId graph;

    if (target->kind != TARGET_NAMED && find_graph(operation, target, &graph))
        empty_graph(operation, graph, drop);
    each(TermId, named,
         target->kind == TARGET_NAMED || target->kind == TARGET_ALL ? graph_names() : NIL)
        empty_graph(operation, *named, drop);
}

static TermId target_graph(const Operation *operation)
{
    const SparqlTarget *target = &operation->update->target;
    Term name = target->kind == TARGET_GRAPH ? term_iri(target->iri) : (Term){TERM_NONE};

    return target->kind == TARGET_GRAPH ? graph_write_term(operation->write, &name) : NO_TERM;
}

static void create(const Operation *operation)
{
    TermId graph = target_graph(operation);

    if (!graph_exists(graph))
        graph_write_create(operation->write, graph);
    else if (!operation->update->silent)
        ereport(ERROR, errcode(ERRCODE_DUPLICATE_OBJECT),
                errmsg("graph <%s> already exists", operation->update->target.iri));
}

static SparqlNode *graph_node(const SparqlTarget *graph)
{
    SparqlNode *node = new_zeroed(SparqlNode);

    *node = (SparqlNode){.term = term_iri(graph->iri), .location = NO_LOCATION};
    return node;
}

/* ADD, COPY and MOVE: an INSERT of the source's asserted triples, with the clearing around it. */
static void transfer(Operation *operation)
{
    const SparqlUpdate *update = operation->update;
    Request asserted = *operation->request;
    SparqlUpdate *insert;
    TermId source;
    TermId target;

    if (!find_graph(operation, &update->source, &source) ||
        (target = target_graph(operation)) == source)
        return;
    insert = linitial(sparql_parse(update->source.kind == TARGET_GRAPH
                                       ? "INSERT { ?s ?p ?o } WHERE { GRAPH ?g { ?s ?p ?o } }"
                                       : "INSERT { ?s ?p ?o } WHERE { ?s ?p ?o }",
                                   NULL)
                          ->updates);
    if (update->source.kind == TARGET_GRAPH)
        ((SparqlPattern *)linitial(insert->where->parts))->node = graph_node(&update->source);
    ((SparqlTriple *)linitial(insert->inserted))->object->location = update->location;
    if (update->target.kind == TARGET_GRAPH)
        ((SparqlTriple *)linitial(insert->inserted))->graph = graph_node(&update->target);
    asserted.asserted_only = true;
    operation->request = &asserted;
    operation->update = insert;
    if (target != NO_TERM && !graph_exists(target))
        graph_write_create(operation->write, target);
    else if (update->kind != UPDATE_ADD)
        empty_graph(operation, target, false);
    modify(operation);
    if (update->kind == UPDATE_MOVE)
        empty_graph(operation, source, true);
}

static void run_operation(void *argument)
{
    Operation *operation = argument;
    SparqlUpdateKind kind = operation->update->kind;
    GraphChanges changes;

    operation->write = graph_write_begin();
    if (kind == UPDATE_DATA || kind == UPDATE_MODIFY)
        modify(operation);
    else if (kind == UPDATE_CLEAR || kind == UPDATE_DROP)
        clear(operation);
    else if (kind == UPDATE_CREATE)
        create(operation);
    else if (kind != UPDATE_LOAD)
        transfer(operation);
    else if (!operation->update->silent)
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED), errmsg("LOAD is not supported"),
                errdetail("The server fetches nothing."),
                errhint("Pass the document to ontodb.load()."));
    changes = graph_write_end(operation->write);
    operation->changes += changes.added + changes.removed;
    if (operation->typed != NULL)
        typed_update_end(operation->typed);
}

void sparql_run_updates(const Request *request, CallResult *result)
{
    const List *updates = sparql_read(request)->updates;

    result_begin_statuses(result);
    each(SparqlUpdate, update, updates) {
        Operation operation = {.request = request, .update = update};

        point_at(update->location);
        catalog_run_in_scratch(run_operation, &operation);
        result_add_status(result, update->command, operation.changes);
    }
}
