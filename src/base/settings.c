/* The ontodb.* settings. Aliases are kept in one setting, as words: alias, IRI, alias, IRI. */
#include "base/settings.h"

#include "utils/guc.h"
#include "utils/plancache.h"

#include <limits.h>

enum {
    MAX_SUBTAG_LENGTH = 8
};

int setting_entailment = ENTAILMENT_OWL;
int setting_dedicated_extents = 16;
bool setting_confined;
int setting_adjacency_cache_size = 128 * 1024;
int setting_query_cache_size = 256;
int setting_reasoning_memory = 2 * 1024 * 1024;
int setting_term_cache_size = 128 * 1024;

static char *setting_namespace;
static char *setting_aliases;
static char *setting_language;
static bool plans_hold_settings;

static bool is_language_tag(const char *tag)
{
    int length = 0;
    bool in_first = true;

    for (const char *c = tag; *c; c++) {
        bool is_letter = (*c >= 'a' && *c <= 'z') || (*c >= 'A' && *c <= 'Z');

        if (*c == '-' && length > 0) {
            length = 0;
            in_first = false;
        } else if (!(is_letter || (!in_first && *c >= '0' && *c <= '9')) ||
                   ++length > MAX_SUBTAG_LENGTH) {
            return false;
        }
    }
    return length > 0;
}

char *language_tag(const char *tag)
{
    char *lower = pstrdup(tag);

    if (!is_language_tag(tag))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("\"%s\" is not a language tag", tag),
                errhint("Use a BCP 47 tag, such as en or pt-BR."));
    for (char *c = lower; *c; c++)
        *c = (char)pg_ascii_tolower((unsigned char)*c);
    return lower;
}

static bool check_language(char **value, void **extra, GucSource source)
{
    if (**value == '\0' || is_language_tag(*value))
        return true;
    GUC_check_errhint("Use a BCP 47 tag, such as en or pt-BR.");
    return false;
}

void settings_held_by_plan(void)
{
    plans_hold_settings = true;
}

/* A prepared statement follows these settings, as it follows search_path. */
static void replan_if(bool changes)
{
    if (plans_hold_settings && changes) {
        plans_hold_settings = false;
        ResetPlanCache();
    }
}

static void assign_namespace(const char *value, void *extra)
{
    replan_if(!same_text(setting_namespace, value));
}

static void assign_aliases(const char *value, void *extra)
{
    replan_if(!same_text(setting_aliases, value));
}

static void assign_language(const char *value, void *extra)
{
    replan_if(!same_text(setting_language, value));
}

static void assign_entailment(int value, void *extra)
{
    replan_if(value != setting_entailment);
}

void settings_define(void)
{
    static const struct config_enum_entry entailments[] = {
        {"none", ENTAILMENT_NONE, false},
        {"rdfs", ENTAILMENT_RDFS, false},
        {"owl", ENTAILMENT_OWL, false},
        {"sparql_dl", ENTAILMENT_SPARQL_DL, false},
        {NULL, 0, false}};

    DefineCustomEnumVariable("ontodb.entailment",
                             "What SPARQL's patterns match, beyond the asserted triples.", NULL,
                             &setting_entailment, ENTAILMENT_OWL, entailments, PGC_USERSET, 0, NULL,
                             assign_entailment, NULL);
    DefineCustomStringVariable("ontodb.namespace", "The default namespace.", NULL,
                               &setting_namespace, "", PGC_USERSET, 0, NULL, assign_namespace,
                               NULL);
    DefineCustomStringVariable("ontodb.namespace_aliases",
                               "Namespace aliases, as SET NAMESPACE alias = 'iri' leaves them.",
                               NULL, &setting_aliases, "", PGC_USERSET, 0, NULL, assign_aliases,
                               NULL);
    DefineCustomStringVariable("ontodb.language", "The language of names.", NULL, &setting_language,
                               "en", PGC_USERSET, 0, check_language, assign_language, NULL);
    DefineCustomIntVariable("ontodb.dedicated_extents",
                            "How many extents an ontology may have before they share tables.", NULL,
                            &setting_dedicated_extents, 16, 0, 10000, PGC_USERSET, 0, NULL, NULL,
                            NULL);
    DefineCustomIntVariable(
        "ontodb.query_cache_size", "How many compiled queries a connection keeps.", NULL,
        &setting_query_cache_size, 256, 0, 100000, PGC_USERSET, 0, NULL, NULL, NULL);
    DefineCustomIntVariable("ontodb.adjacency_cache_size",
                            "How much memory a connection may use to keep decoded segments.", NULL,
                            &setting_adjacency_cache_size, 128 * 1024, 0, MAX_KILOBYTES,
                            PGC_USERSET, GUC_UNIT_KB, NULL, NULL, NULL);
    DefineCustomIntVariable("ontodb.term_cache_size",
                            "How much memory a connection may use to keep RDF terms.", NULL,
                            &setting_term_cache_size, 128 * 1024, 64, MAX_KILOBYTES, PGC_USERSET,
                            GUC_UNIT_KB, NULL, NULL, NULL);
    DefineCustomBoolVariable("ontodb.confined", "Keeps OntoQL from SQL's tables and functions.",
                             NULL, &setting_confined, false, PGC_USERSET, 0, NULL, NULL, NULL);
    DefineCustomIntVariable("ontodb.reasoning_memory",
                            "How much memory reasoning may use before a change is refused.", NULL,
                            &setting_reasoning_memory, 2 * 1024 * 1024, 1024, MAX_KILOBYTES,
                            PGC_USERSET, GUC_UNIT_KB, NULL, NULL, NULL);
    MarkGUCPrefixReserved("ontodb");
}

NameSettings name_settings_current(void)
{
    return (NameSettings){setting_namespace, setting_aliases, setting_language};
}

/* Spaces, line ends and the escape itself are written as a backslash and a letter. */
static void append_escaped(StringInfo out, const char *text)
{
    for (const char *c = text; *c; c++) {
        if (*c == ' ' || *c == '\n' || *c == '\r' || *c == '\\')
            appendStringInfo(out, "\\%c",
                             *c == ' '    ? 's'
                             : *c == '\n' ? 'n'
                             : *c == '\r' ? 'r'
                                          : *c);
        else
            appendStringInfoChar(out, *c);
    }
}

char *words_join(const List *words)
{
    StringInfo out = makeStringInfo();

    each(const char, word, words) {
        append_escaped(out, word);
        appendStringInfoChar(out, ' ');
    }
    return out->data;
}

List *words_split(const char *text)
{
    List *words = NIL;
    char *word = pstrdup(text);
    char *end = word;

    for (const char *c = text; *c; c++) {
        if (*c == ' ') {
            *end++ = '\0';
            words = lappend(words, word);
            word = end;
        } else if (*c == '\\' && c[1] != '\0') {
            c++;
            *end++ = (char)(*c == 's' ? ' ' : *c == 'n' ? '\n' : *c == 'r' ? '\r' : *c);
        } else {
            *end++ = *c;
        }
    }
    *end = '\0';
    return *word ? lappend(words, word) : words;
}

static List *parse_aliases(const char *text)
{
    List *words = words_split(text);
    List *aliases = NIL;

    for (int i = 0; i + 1 < list_length(words); i += 2) {
        NamespaceAlias *alias = new_zeroed(NamespaceAlias);

        *alias = (NamespaceAlias){list_nth(words, i), list_nth(words, i + 1)};
        aliases = lappend(aliases, alias);
    }
    return aliases;
}

NameContext name_context_from(const NameSettings *settings)
{
    NameContext context = {.aliases = parse_aliases(settings->aliases)};

    if (*settings->namespace_iri)
        context.namespaces = list_make1(pstrdup(settings->namespace_iri));
    if (*settings->language)
        context.language = language_tag(settings->language);
    return context;
}

static void set_option(const char *name, const char *value)
{
    set_config_option(name, value ? value : "", PGC_USERSET, PGC_S_SESSION, GUC_ACTION_SET, true, 0,
                      false);
}

void settings_set_namespace(const char *alias, const char *iri)
{
    List *words = NIL;

    if (alias == NULL) {
        set_option("ontodb.namespace", iri);
        return;
    }
    each(NamespaceAlias, old, parse_aliases(setting_aliases)) {
        if (!same_text(old->alias, alias))
            words = lappend(lappend(words, pstrdup(old->alias)), pstrdup(old->iri));
    }
    if (iri != NULL)
        words = lappend(lappend(words, pstrdup(alias)), pstrdup(iri));
    set_option("ontodb.namespace_aliases", words_join(words));
}

void settings_set_language(const char *tag)
{
    set_option("ontodb.language", tag ? language_tag(tag) : NULL);
}
