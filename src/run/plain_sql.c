/* Runs a statement that is plain SQL, as the caller. */
#include "run/statement.h"

#include "executor/executor.h"
#include "executor/spi.h"
#include "parser/analyze.h"
#include "parser/parser.h"
#include "tcop/utility.h"
#include "utils/lsyscache.h"

typedef struct PlainSql {
    SqlText sql;
    RawStmt *raw;
    Oid *types; /* of the arguments, as the statement uses them */
    TupleDesc description;
} PlainSql;

/* Ahead of SPI, so that errors point into the whole script and untyped arguments get types. */
static PlainSql analyse(const Statement *statement)
{
    const Request *request = statement->request;
    StatementSpan span = statement->span;
    PlainSql plain = {.sql = {.text = pnstrdup(request->text + span.start, span.end - span.start),
                              .start = span.start}};
    int count = request->argument_count;
    List *parsed;
    Query *query;

    plain.types = palloc(sizeof(Oid) * count);
    for (int i = 0; i < count; i++)
        plain.types[i] = request->argument_types[i];
    source_current()->sql = &plain.sql;
    parsed = raw_parser(plain.sql.text, RAW_PARSE_DEFAULT);
    if (list_length(parsed) != 1)
        ereport(ERROR, errcode(ERRCODE_SYNTAX_ERROR),
                errmsg("cannot tell where this statement ends"));
    plain.raw = linitial(parsed);
    query = parse_analyze_varparams(plain.raw, plain.sql.text, &plain.types, &count, NULL);
    source_current()->sql = NULL;
    if (count > request->argument_count)
        ereport(ERROR, errcode(ERRCODE_UNDEFINED_PARAMETER),
                errmsg("there is no argument $%d", count));
    if (query->commandType == CMD_UTILITY)
        plain.description = UtilityTupleDescriptor(query->utilityStmt);
    else if (query->commandType == CMD_SELECT || query->returningList != NIL)
        plain.description =
            ExecCleanTypeFromTL(query->returningList ? query->returningList : query->targetList);
    return plain;
}

TupleDesc describe_plain_sql(const Statement *statement)
{
    return analyse(statement).description;
}

static ParamListInfo typed_arguments(const Request *request, const Oid *types)
{
    ParamListInfo arguments = copyParamList(request->arguments);

    for (int i = 0; i < request->argument_count; i++) {
        ParamExternData *argument = &arguments->params[i];
        Oid input;
        Oid parameter;

        if (request->argument_types[i] != UNKNOWNOID || types[i] == UNKNOWNOID)
            continue;
        getTypeInputInfo(types[i], &input, &parameter);
        argument->value = OidInputFunctionCall(
            input, argument->isnull ? NULL : TextDatumGetCString(argument->value), parameter, -1);
        argument->ptype = types[i];
    }
    return arguments;
}

void run_plain_sql(Statement *statement)
{
    PlainSql plain = analyse(statement);
    SPIExecuteOptions options = {.params = typed_arguments(statement->request, plain.types)};
    DestReceiver discard = *None_Receiver;
    int code;

    /* SPI counts no rows for a receiver that it knows to drop them. */
    discard.mydest = DestTuplestore;
    statement->command = GetCommandTagName(CreateCommandTag(plain.raw->stmt));
    statement->gave_rows = statement->result != NULL && plain.description != NULL;
    options.dest = statement->gave_rows ? &statement->result->receiver : &discard;
    SPI_connect();
    code = SPI_execute_extended(plain.sql.text, &options);
    statement->row_count = SPI_processed;
    SPI_finish();
    if (code < 0)
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("%s cannot run inside a function", statement->command));
}
