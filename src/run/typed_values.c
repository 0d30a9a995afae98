/* Writes RDF terms to a typed instance's properties. */
#include "run/typed_values.h"

#include "graph/dictionary.h"
#include "run/run.h"
#include "base/texts.h"

static const NameSettings no_settings = {"", "", ""};

static char *add_argument(ValueWrite *write, const char *value)
{
    write->arguments = lappend(write->arguments, pstrdup(value));
    return psprintf("$%d", list_length(write->arguments));
}

static void add_assignment(ValueWrite *write, char *target, char *value)
{
    write->targets = lappend(write->targets, target);
    write->values = lappend(write->values, value);
}

void write_iri(ValueWrite *write, const char *iri)
{
    add_assignment(write, "iri", add_argument(write, iri));
}

static bool suits(const Datatype *datatype, bool multilingual, const Term *term)
{
    double key;

    switch (datatype->kind) {
    case DATATYPE_INT:
    case DATATYPE_COUNT:
    case DATATYPE_REAL:
    case DATATYPE_DECIMAL:
        return term_number_key(term, &key);
    case DATATYPE_STRING:
    case DATATYPE_ENUM:
        return term->kind == TERM_LITERAL && term->datatype == NULL &&
               (term->language != NULL) == multilingual;
    case DATATYPE_URI:
        return term->kind == TERM_IRI || same_text(term->datatype, XSD_NS "anyURI");
    case DATATYPE_BOOLEAN:
        return same_text(term->datatype, XSD_NS "boolean");
    case DATATYPE_DATE:
    case DATATYPE_TIMESTAMP:
        return term_moment_key(term, &key) &&
               same_text(term->datatype, XSD_NS "date") == (datatype->kind == DATATYPE_DATE);
    case DATATYPE_REF:
        return term->kind == TERM_IRI && datatype->on_class != NO_ELEMENT &&
               dictionary_find(term) != NO_TERM;
    default:
        return false;
    }
}

static char *value_text(ValueWrite *write, const Property *property, const Term *term)
{
    const Datatype *datatype =
        property->range->kind == DATATYPE_COLLECTION ? property->range->item : property->range;
    const char *time = strchr(term->text, 'T');

    if (!suits(datatype, property->range->multilingual, term)) {
        StringInfo shown = makeStringInfo();

        term_append_ntriples(shown, term);
        ereport(ERROR,
                errcode(datatype->kind == DATATYPE_REF && term->kind == TERM_IRI
                            ? ERRCODE_FOREIGN_KEY_VIOLATION
                            : ERRCODE_DATATYPE_MISMATCH),
                errmsg("%s is not a value for property \"%s\"", shown->data,
                       element_shown(property->id)),
                errdetail("Its type is %s.", datatype_text(property->range)));
    }
    if (datatype->kind == DATATYPE_REF)
        return add_argument(write, psprintf(INT64_FORMAT, dictionary_find(term)));
    if (datatype->kind == DATATYPE_TIMESTAMP && time != NULL && strpbrk(time, "Z+-") != NULL)
        return psprintf("CAST(%s AS timestamptz) AT TIME ZONE 'UTC'",
                        add_argument(write, term->text));
    if (has_nul_mark(term->text))
        ereport(ERROR, errcode(ERRCODE_CHARACTER_NOT_IN_REPERTOIRE),
                errmsg("a value of property \"%s\" cannot have the character U+0000",
                       element_shown(property->id)),
                errdetail("An extent stores it as SQL's text, which cannot hold it."));
    return add_argument(write, term->text);
}

/* Writes those of the terms that are in the language, which may be NULL. */
static void write_in_language(ValueWrite *write, const Property *property, const List *terms,
                              const char *language)
{
    bool is_collection = property->range->kind == DATATYPE_COLLECTION;
    char *target = psprintf("!" INT64_FORMAT "%s", property->id,
                            language ? psprintf("[%s]", language_tag(language)) : "");
    List *items = NIL;

    each(char, written, write->targets) {
        if (same_text(written, target))
            return;
    }
    each(bytea, packed, terms) {
        Term term = term_unpack(packed);

        if (!property->range->multilingual || same_text(term.language, language))
            items = lappend(items, value_text(write, property, &term));
    }
    if (list_length(items) > 1 && !is_collection)
        ereport(ERROR, errcode(ERRCODE_CARDINALITY_VIOLATION),
                errmsg("property \"%s\" can have only one value", element_shown(property->id)),
                errhint("Delete the old value in the same update."));
    add_assignment(write, target,
                   !items          ? "NULL"
                   : is_collection ? psprintf("ARRAY[%s]", join_texts(items, ", "))
                                   : linitial(items));
}

void write_values(ValueWrite *write, const Property *property, const List *before,
                  const List *after)
{
    if (!property->range->multilingual)
        write_in_language(write, property, after, NULL);
    each(bytea, packed, property->range->multilingual ? list_concat_copy(before, after) : NIL)
        write_in_language(write, property, after, term_unpack(packed).language);
}

static List *run_write(const char *text, const List *arguments)
{
    Request request = {.text = text, .settings = &no_settings, .typed_only = true};
    int count = list_length(arguments);
    Datum *values = palloc(sizeof(Datum) * count);
    Oid *types = palloc(sizeof(Oid) * count);

    each(char, argument, arguments) {
        values[each_index(argument)] = CStringGetDatum(argument);
        types[each_index(argument)] = UNKNOWNOID;
    }
    request_set_arguments(&request, count, types, values, palloc0(sizeof(bool) * count));
    return request_rows(&request, false);
}

int64 run_value_insert(const ValueWrite *write, ElementId class_id)
{
    List *rows =
        run_write(psprintf("INSERT INTO !" INT64_FORMAT " (%s) VALUES (%s) RETURNING oid", class_id,
                           join_texts(write->targets, ", "), join_texts(write->values, ", ")),
                  write->arguments);

    return DatumGetInt64(((NullableDatum *)linitial(rows))->value);
}

void run_value_update(const ValueWrite *write, ElementId class_id, int64 oid)
{
    List *arguments = lappend(list_copy(write->arguments), psprintf(INT64_FORMAT, oid));

    if (write->targets != NIL)
        run_write(psprintf("UPDATE ONLY(!" INT64_FORMAT ") SET (%s) = (%s) WHERE oid = $%d",
                           class_id, join_texts(write->targets, ", "),
                           join_texts(write->values, ", "), list_length(arguments)),
                  arguments);
}

/* In one statement, so that they may refer to one another. */
void run_instance_delete(const IdList *oids)
{
    run_write("DELETE FROM !1 WHERE oid = ANY ($1)", list_make1(pstrdup(expr_ids(oids)->text)));
}
