/* The SQL-callable function that reports contradictions. */
#include "reason/consistency.h"

#include "catalog/access.h"
#include "catalog/cache.h"
#include "graph/dictionary.h"

#include "funcapi.h"
#include "utils/array.h"

PG_FUNCTION_INFO_V1(ontodb_check_consistency);

static char *bare_text(TermId id)
{
    Term term = id != NO_TERM ? dictionary_term(id) : (Term){.kind = TERM_NONE};

    return term.kind == TERM_BLANK ? psprintf("_:%s", term.text) : (char *)term.text;
}

static Datum text_array(const List *texts)
{
    ArrayBuildState *array = initArrayResult(TEXTOID, CurrentMemoryContext, false);

    each(char, item, texts)
        accumArrayResult(array, CStringGetTextDatum(item), false, TEXTOID, CurrentMemoryContext);
    return makeMdArrayResult(array, texts != NIL, (int[]){list_length(texts)}, (int[]){1},
                             CurrentMemoryContext, false);
}

static Datum optional_text(const char *value)
{
    return value != NULL ? CStringGetTextDatum(value) : (Datum)0;
}

static void return_violation(const Violation *violation, void *argument)
{
    ReturnSetInfo *result = argument;
    Datum values[] = {optional_text(violation->is_of_class ? "unsatisfiable class" : "clash"),
                      optional_text(bare_text(violation->subject)), text_array(violation->facts),
                      optional_text(violation->axiom), optional_text(bare_text(violation->graph))};
    bool nulls[lengthof(values)];

    for (size_t i = 0; i < lengthof(values); i++)
        nulls[i] = values[i] == (Datum)0;
    tuplestore_putvalues(result->setResult, result->setDesc, values, nulls);
}

static void check_consistency(void *result)
{
    find_violations(return_violation, result);
}

Datum ontodb_check_consistency(PG_FUNCTION_ARGS)
{
    access_require(ACCESS_READ);
    InitMaterializedSRF(fcinfo, 0);
    catalog_run_in_scratch(check_consistency, fcinfo->resultinfo);
    return (Datum)0;
}
