/* Recognises calls of the query functions, and reads their literals. */
#include "api/call.h"

#include "access/transam.h"
#include "nodes/nodeFuncs.h"
#include "utils/inval.h"
#include "utils/syscache.h"

#define ONTOQL_SYMBOL "ontodb_ontoql"
#define SPARQL_SYMBOL "ontodb_sparql"
#define SETTINGS_LINE "\n--ontodb: "

enum {
    SETTINGS_WORDS = 4
};

Literal literal_read(Datum value)
{
    char *whole = TextDatumGetCString(value);
    char *line = strrchr(whole, '\n');
    Literal literal = {.text = whole};
    NameSettings *settings;
    List *words;

    if (line == NULL || strncmp(line, SETTINGS_LINE, strlen(SETTINGS_LINE)) != 0)
        return literal;
    words = words_split(line + strlen(SETTINGS_LINE));
    if (list_length(words) != SETTINGS_WORDS)
        return literal;
    *line = '\0';
    settings = new_zeroed(NameSettings);
    *settings = (NameSettings){linitial(words), lthird(words), lsecond(words)};
    literal.settings = settings;
    literal.by_name = same_text(lfourth(words), "by-name");
    return literal;
}

Datum literal_with_settings(const char *text, bool by_name)
{
    NameSettings settings = name_settings_current();
    List *words = list_make4(pstrdup(settings.namespace_iri), pstrdup(settings.language),
                             pstrdup(settings.aliases), by_name ? "by-name" : "by-position");
    char *line = words_join(words);

    line[strlen(line) - 1] = '\0';
    return CStringGetTextDatum(psprintf("%s" SETTINGS_LINE "%s", text, line));
}

/* A statement's hooks ask about one function many times. */
static struct {
    Oid function;
    const char *symbol;
} last_called;

static void forget_last_called(Datum unused, int cache, uint32 hash)
{
    last_called.function = InvalidOid;
}

void calls_init(void)
{
    CacheRegisterSyscacheCallback(PROCOID, forget_last_called, 0);
}

/* NULL unless the node calls a query function. */
static const char *called_symbol(const Node *node)
{
    const FuncExpr *call = (const FuncExpr *)node;
    char *library;
    char *symbol;

    if (node == NULL || !IsA(node, FuncExpr) || !call->funcretset ||
        call->funcresulttype != RECORDOID || call->funcid < FirstNormalObjectId)
        return NULL;
    if (call->funcid == last_called.function)
        return last_called.symbol;
    fmgr_symbol(call->funcid, &library, &symbol);
    last_called.function = call->funcid;
    last_called.symbol = library == NULL                    ? NULL
                         : same_text(symbol, ONTOQL_SYMBOL) ? ONTOQL_SYMBOL
                         : same_text(symbol, SPARQL_SYMBOL) ? SPARQL_SYMBOL
                                                            : NULL;
    return last_called.symbol;
}

bool is_query_call(const Node *node)
{
    return called_symbol(node) != NULL;
}

bool call_request(const Node *node, Request *request, Literal *literal)
{
    const FuncExpr *call = (const FuncExpr *)node;
    const Const *text = is_query_call(node) ? linitial(call->args) : NULL;
    Oid *types;

    if (text == NULL || !IsA(text, Const) || text->constisnull || call->funcvariadic)
        return false;
    *literal = literal_read(text->constvalue);
    types = palloc(sizeof(Oid) * list_length(call->args));
    for (int i = 1; i < list_length(call->args); i++)
        types[i - 1] = exprType(list_nth(call->args, i));
    *request =
        (Request){.text = literal->text,
                  .settings = literal->settings,
                  .argument_count = list_length(call->args) - 1,
                  .argument_types = types,
                  .language = same_text(called_symbol(node), SPARQL_SYMBOL) ? LANGUAGE_SPARQL
                                                                            : LANGUAGE_ONTOQL};
    return true;
}
