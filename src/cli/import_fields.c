/* Reads from the catalog what a class's properties hold, and every name that they go by. */
#include "cli/import.h"

#include "cli/text_file.h"
#include "fe_utils/string_utils.h"

#define PSEUDO_FIELDS 2

static const char fields_sql[] =
    "SELECT p.id, '!' || p.id AS name, ontodb.concept_label(p.id) AS label, c.declared_name,"
    "  i.kind, i.unit, i.currency, i.on_class, i.labels, p.not_null, t.multilingual,"
    "  t.kind = 'ARRAY' AS is_collection, t.kind = 'LEVEL' AS is_level,"
    "  EXISTS (SELECT FROM ontodb.indexes WHERE is_unique AND properties = ARRAY[p.id]"
    "          AND class = ANY ($1::bigint || ontodb.class_ancestors($1))) AS is_unique,"
    "  CASE WHEN p.formula IS NOT NULL THEN 'is derived'"
    "       WHEN p.id <> ALL (COALESCE(ontodb.class_used_properties($1), '{}'))"
    "         THEN 'is not in the extent; add it with ALTER EXTENT'"
    "       WHEN EXISTS (SELECT FROM ontodb.referrals WHERE element = p.id AND attribute = 160)"
    "         THEN 'depends on a context, which import does not support'"
    "       WHEN i.on_entity IS NOT NULL"
    "         THEN 'refers to the ontology, which import does not support' END AS refusal "
    "FROM ontodb.properties AS p JOIN ontodb.concepts AS c USING (id)"
    "  JOIN ontodb.datatypes AS t ON t.id = p.range"
    "  JOIN ontodb.datatypes AS i ON i.id = COALESCE(t.item, t.id) "
    "WHERE p.id = ANY (ontodb.class_properties($1)) ORDER BY p.id";

static const char names_sql[] =
    "SELECT element, name FROM ontodb.names WHERE element = ANY (ontodb.class_properties($1)) "
    "UNION SELECT element, text_value FROM ontodb.attribute_values "
    "WHERE attribute = 116 AND element = ANY (ontodb.class_properties($1))";

static const char *text_at(const PGresult *result, int row, const char *name)
{
    int column = PQfnumber(result, name);

    return PQgetisnull(result, row, column) ? NULL : PQgetvalue(result, row, column);
}

static bool is_true_at(const PGresult *result, int row, const char *name)
{
    return *PQgetvalue(result, row, PQfnumber(result, name)) == 't';
}

static ValueKind kind_named(const char *name)
{
    static const char *const names[] = {"STRING",  "ENUM", "INT",       "REAL", "DECIMAL",
                                        "BOOLEAN", "DATE", "TIMESTAMP", "REF"};

    for (size_t i = 0; i < lengthof(names); i++) {
        if (strcmp(name, names[i]) == 0)
            return (ValueKind)i;
    }
    return strcmp(name, "COUNTTYPE") == 0 ? VALUE_INT : VALUE_TEXT;
}

static Field field_at(const PGresult *result, int row)
{
    const char *kind = PQgetvalue(result, row, PQfnumber(result, "kind"));
    const char *labels = text_at(result, row, "labels");
    Field field = {.id = text_at(result, row, "id"),
                   .name = text_at(result, row, "name"),
                   .label = text_at(result, row, "label"),
                   .declared_name = text_at(result, row, "declared_name"),
                   .kind = kind_named(kind),
                   .unit = text_at(result, row, "unit"),
                   .currency = text_at(result, row, "currency"),
                   .target = text_at(result, row, "on_class"),
                   .refusal = text_at(result, row, "refusal"),
                   .is_required = is_true_at(result, row, "not_null"),
                   .is_counter = strcmp(kind, "COUNTTYPE") == 0,
                   .is_multilingual = is_true_at(result, row, "multilingual"),
                   .is_collection = is_true_at(result, row, "is_collection"),
                   .is_level = is_true_at(result, row, "is_level"),
                   .is_unique = is_true_at(result, row, "is_unique")};

    if (labels != NULL && !parsePGArray(labels, &field.labels, &field.label_count))
        pg_fatal("could not read the labels of \"%s\"", field.label);
    return field;
}

static void add_name(Fields *fields, const Field *field, const char *name)
{
    fields->names[fields->name_count++] = (FieldName){field, name, folded(name)};
}

static void add_pseudo_field(Fields *fields, const char *name, ValueKind kind)
{
    Field *field = &fields->fields[fields->count++];

    *field = (Field){.name = name, .label = name, .declared_name = name, .kind = kind};
    add_name(fields, field, name);
}

/* The results hold the strings, and last as long as the program. */
Fields *fields_of(PGconn *connection, const char *class_id)
{
    PGresult *properties = run_or_exit(connection, fields_sql, 1, &class_id);
    PGresult *names = run_or_exit(connection, names_sql, 1, &class_id);
    Fields *fields = pg_malloc0(sizeof(Fields));

    fields->fields = pg_malloc((PQntuples(properties) + PSEUDO_FIELDS) * sizeof(Field));
    fields->names = pg_malloc((PQntuples(names) + PSEUDO_FIELDS) * sizeof(FieldName));
    for (int i = 0; i < PQntuples(properties); i++) {
        fields->fields[fields->count++] = field_at(properties, i);
        for (int row = 0; row < PQntuples(names); row++) {
            if (strcmp(PQgetvalue(names, row, 0), PQgetvalue(properties, i, 0)) == 0)
                add_name(fields, &fields->fields[i], PQgetvalue(names, row, 1));
        }
    }
    add_pseudo_field(fields, "oid", VALUE_INT);
    add_pseudo_field(fields, "iri", VALUE_TEXT);
    return fields;
}

/* An exact name comes before a folded one, and what can be imported before what cannot. */
const Field *field_named(const Fields *fields, const char *name, const Field **rival)
{
    char *wanted = folded(name);
    const Field *best = NULL;
    int best_rank = 0;

    *rival = NULL;
    for (int i = 0; i < fields->name_count; i++) {
        const FieldName *entry = &fields->names[i];
        int rank = 1 + 2 * (strcmp(entry->name, name) == 0) + (entry->field->refusal == NULL);

        if (strcmp(entry->folded, wanted) != 0 || rank < best_rank)
            continue;
        if (rank > best_rank) {
            best = entry->field;
            best_rank = rank;
            *rival = NULL;
        } else if (entry->field != best) {
            *rival = entry->field;
        }
    }
    free(wanted);
    return best;
}
