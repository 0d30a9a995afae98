/* The SQL-callable functions by which OntoQL asks about loaded individuals at run time. */
#include "loaded/individuals.h"

#include "catalog/access.h"
#include "catalog/cache.h"
#include "graph/own_concepts.h"
#include "run/run.h"

#include "funcapi.h"
#include "utils/snapmgr.h"

typedef struct Call {
    FunctionCallInfo fcinfo;
    Datum result;
} Call;

static Datum run_call(FunctionCallInfo fcinfo, void (*work)(void *))
{
    Call call = {.fcinfo = fcinfo};

    access_require(ACCESS_READ);
    catalog_run_in_scratch(work, &call);
    return call.result;
}

static int64 id_argument(const Call *call, int number)
{
    return DatumGetInt64(call->fcinfo->args[number].value);
}

static void return_id(const Call *call, Datum id)
{
    const ReturnSetInfo *result = (ReturnSetInfo *)call->fcinfo->resultinfo;

    tuplestore_putvalues(result->setResult, result->setDesc, &id, &(bool){false});
}

static void find_class(void *argument)
{
    Call *call = argument;
    Members *members = members_open(GetActiveSnapshot());
    TermId id = id_argument(call, 0);
    ElementId class_id = id != NO_TERM ? individual_class(members, id) : NO_ELEMENT;

    members_close(members);
    call->fcinfo->isnull = class_id == NO_ELEMENT;
    call->result = Int64GetDatum(class_id);
}

/* What an answer rests on. PL/pgSQL keeps a call site for longer than a statement. */
typedef struct Question {
    int64 id;
    Oid user;
    CommandId command;
    TransactionId xmax;
    uint32 running;
} Question;

typedef struct LastAnswer {
    Question question;
    NullableDatum answer;
} LastAnswer;

/* As the condition of a nested loop, it is asked the same for every inner row. */
PG_FUNCTION_INFO_V1(ontodb_individual_class);
Datum ontodb_individual_class(PG_FUNCTION_ARGS)
{
    const SnapshotData *snapshot = GetActiveSnapshot();
    Question question = {PG_GETARG_INT64(0), GetUserId(), snapshot->curcid, snapshot->xmax,
                         snapshot->xcnt};

    if (fcinfo->flinfo->fn_extra == NULL)
        fcinfo->flinfo->fn_extra =
            MemoryContextAllocZero(fcinfo->flinfo->fn_mcxt, sizeof(LastAnswer));

    LastAnswer *last = fcinfo->flinfo->fn_extra;
    if (memcmp(&last->question, &question, sizeof(question)) != 0) {
        Datum value = run_call(fcinfo, find_class);

        *last = (LastAnswer){question, {value, fcinfo->isnull}};
    }
    fcinfo->isnull = last->answer.isnull;
    return last->answer.value;
}

static bool is_class_with_individuals(ElementId id)
{
    return class_get(id) != NULL && class_may_have_individuals(id);
}

static void test_class(void *argument)
{
    Call *call = argument;

    call->result = BoolGetDatum(is_class_with_individuals(id_argument(call, 0)));
}

PG_FUNCTION_INFO_V1(ontodb_class_may_have_individuals);
Datum ontodb_class_may_have_individuals(PG_FUNCTION_ARGS)
{
    return run_call(fcinfo, test_class);
}

static void list_individuals(void *argument)
{
    static const NameSettings no_settings = {"", "", ""};
    const Call *call = argument;
    ElementId class_id = id_argument(call, 0);
    Request request = {.settings = &no_settings};

    if (!is_class_with_individuals(class_id))
        return;
    request.text = psprintf("SELECT oid FROM %s !" INT64_FORMAT,
                            DatumGetBool(call->fcinfo->args[1].value) ? "ONLY" : "", class_id);
    each(NullableDatum, row, request_rows(&request, true))
        return_id(call, row->value);
}

/* Typed instances too; but nothing for a class that can have only those. */
PG_FUNCTION_INFO_V1(ontodb_class_individuals);
Datum ontodb_class_individuals(PG_FUNCTION_ARGS)
{
    InitMaterializedSRF(fcinfo, MAT_SRF_USE_EXPECTED_DESC);
    return run_call(fcinfo, list_individuals);
}

static void list_objects(void *argument)
{
    const Call *call = argument;
    const Property *property = property_get(id_argument(call, 1));
    StoredTriple triple;

    if (property == NULL || !property->is_loaded || id_argument(call, 0) == NO_TERM)
        return;

    bool is_single = property_is_functional(property);
    TripleScan *scan = triple_scan_open_under(GetActiveSnapshot());
    triple_scan_start(
        scan, (Quad){.subject = id_argument(call, 0), .predicate = concept_term(property->id)});
    while (triple_scan_next(scan, &triple)) {
        return_id(call, Int64GetDatum(triple.quad.object));
        if (is_single)
            break;
    }
    triple_scan_close(scan);
}

PG_FUNCTION_INFO_V1(ontodb_loaded_objects);
Datum ontodb_loaded_objects(PG_FUNCTION_ARGS)
{
    InitMaterializedSRF(fcinfo, MAT_SRF_USE_EXPECTED_DESC);
    return run_call(fcinfo, list_objects);
}
