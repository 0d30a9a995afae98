/*
 * Finds the delimiter and the header, as those with which the most cells name a property, and
 * reads each heading: name[.part] [qualifier].
 */
#include "cli/import.h"

#include "cli/spelling.h"
#include "cli/text_file.h"

#define DELIMITERS ",;\t|"
#define MAX_ROWS_ABOVE_HEADER 50
#define MAX_HEADING_LENGTH 1000

typedef struct Heading {
    const Field *field;
    const Field *rival;
    char *text;            /* a copy, cut into the rest */
    const char *part;      /* a level, or the key of a reference */
    const char *qualifier; /* a unit, a language, or again the key */
} Heading;

static const char *cut_qualifier(char *text)
{
    size_t length = strlen(text);
    char closing = (char)(length > 0 ? text[length - 1] : '\0');
    char opening = closing == ']' ? '[' : '(';
    int depth = 0;

    if (closing != ']' && closing != ')')
        return NULL;
    for (char *c = text + length - 1; c > text; c--) {
        depth += (*c == closing) - (*c == opening);
        if (depth == 0) {
            *c = text[length - 1] = '\0';
            return trimmed(c + 1);
        }
    }
    return NULL;
}

/* A name may itself have brackets or dots, so the longest is tried first. */
static Heading parse_heading(const Fields *fields, const char *cell)
{
    Heading heading = {.text = pg_strdup(cell)};
    char *name = trimmed(heading.text);

    if (strlen(name) > MAX_HEADING_LENGTH)
        return heading;
    heading.field = field_named(fields, name, &heading.rival);
    if (heading.field == NULL) {
        heading.qualifier = cut_qualifier(name);
        name = trimmed(name);
        heading.field = field_named(fields, name + (*name == '@'), &heading.rival);
    }
    for (char *c = name + strlen(name); heading.field == NULL && c > name; c--) {
        if (*c != '.')
            continue;
        *c = '\0';
        heading.field = field_named(fields, name, &heading.rival);
        heading.part = c + 1;
        *c = '.';
    }
    return heading;
}

static int count_known(const Csv *csv, const Fields *fields)
{
    int known = 0;

    for (int i = 0; i < csv->count && csv->fault == NULL; i++) {
        Heading heading = parse_heading(fields, csv->cells[i]);

        known += heading.field != NULL;
        free(heading.text);
    }
    return known;
}

static void refuse_headless(const Import *import, const Fields *fields)
{
    PQExpBuffer names = createPQExpBuffer();

    for (int i = 0; i < fields->count; i++) {
        if (fields->fields[i].refusal == NULL && fields->fields[i].id != NULL)
            appendPQExpBuffer(names, "%s%s", names->len ? ", " : "", fields->fields[i].label);
    }
    pg_log_error("%s: found no header that names a property of \"%s\"", import->path,
                 import->class_name);
    pg_log_error_hint("Its extent has: %s.", names->data);
    exit(EXIT_FAILURE);
}

/* Leaves the header as the current record. */
static void find_header(Import *import, const Fields *fields)
{
    Csv *csv = &import->csv;
    char given[] = {csv->delimiter, '\0'};
    CsvPlace start = csv_place(csv);
    CsvPlace best_place = start;
    char best_delimiter = ',';
    int best = 0;

    for (const char *delimiter = *given ? given : DELIMITERS; *delimiter != '\0'; delimiter++) {
        csv->delimiter = *delimiter;
        csv_return(csv, start);
        for (int row = 0; row <= MAX_ROWS_ABOVE_HEADER; row++) {
            CsvPlace place = csv_place(csv);
            int known = csv_next(csv) ? count_known(csv, fields) : 0;

            if (known > best) {
                best = known;
                best_place = place;
                best_delimiter = *delimiter;
            }
        }
    }
    if (best == 0)
        refuse_headless(import, fields);
    csv->delimiter = best_delimiter;
    csv_return(csv, best_place);
    csv_next(csv);
}

static void refuse_heading(const Import *import, int index, const char *format, ...)
    pg_attribute_printf(3, 4) pg_attribute_noreturn();

static void refuse_heading(const Import *import, int index, const char *format, ...)
{
    va_list arguments;

    fprintf(stderr, "%s:%ld: column %d (%s): ", import->path, import->csv.line, index + 1,
            import->columns[index].header);
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    pg_fatal("nothing was imported");
}

static const Field *only_unique_field(const Fields *fields)
{
    const Field *found = NULL;

    for (int i = 0; i < fields->count; i++) {
        if (fields->fields[i].is_unique && found != NULL)
            return NULL;
        if (fields->fields[i].is_unique)
            found = &fields->fields[i];
    }
    return found;
}

static const Field *key_of(const Import *import, int index, const char *name)
{
    const Field *reference = import->columns[index].field;
    const Fields *fields = fields_of(import->connection, reference->target);
    const Field *rival = NULL;
    const Field *key = name ? field_named(fields, name, &rival) : only_unique_field(fields);

    if (key == NULL && name == NULL)
        refuse_heading(import, index,
                       "its target has no single unique property; name the one that the cells "
                       "hold, as in \"%s.%s\"",
                       reference->label, fields->fields[0].label);
    if (key == NULL || rival != NULL)
        refuse_heading(import, index, "its target has %s property \"%s\"",
                       key ? "more than one" : "no", name);
    if (key->is_collection || key->is_level || key->kind == VALUE_REFERENCE)
        refuse_heading(import, index, "\"%s\" cannot identify the target", key->label);
    return key;
}

static const char *level_named(const char *name)
{
    static const char *const levels[] = {"min", "nominal", "typical", "max"};

    for (size_t i = 0; name != NULL && i < lengthof(levels); i++) {
        if (pg_strcasecmp(name, levels[i]) == 0)
            return levels[i];
    }
    return NULL;
}

static void take_qualifier(Import *import, int index, const char *qualifier)
{
    Column *column = &import->columns[index];
    const Field *field = column->field;

    if (field->is_multilingual) {
        if (qualifier[strspn(qualifier,
                             "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_")] !=
            '\0')
            refuse_heading(import, index, "\"%s\" is not a language tag", qualifier);
        column->language = qualifier;
    } else if (field->unit != NULL) {
        column->unit = strcmp(qualifier, field->unit) != 0 ? qualifier : NULL;
    } else if (field->currency == NULL) {
        refuse_heading(import, index, "property \"%s\" has no unit to convert \"%s\" to",
                       field->label, qualifier);
    } else if (!is_currency_sign(qualifier, field->currency)) {
        refuse_heading(import, index, "property \"%s\" is in %s, and currencies are not converted",
                       field->label, field->currency);
    }
}

static void read_heading(Import *import, const Fields *fields, int index)
{
    Column *column = &import->columns[index];
    Heading heading = parse_heading(fields, column->header);
    const Field *field = heading.field;

    if (field == NULL)
        refuse_heading(import, index,
                       "class \"%s\" has no such property; to leave the column out, give its "
                       "heading to --ignore",
                       import->class_name);
    if (heading.rival != NULL)
        refuse_heading(import, index, "it may be \"%s\" or \"%s\"; use the property's code or IRI",
                       field->declared_name, heading.rival->declared_name);
    if (field->refusal != NULL)
        refuse_heading(import, index, "property \"%s\" %s", field->label, field->refusal);
    column->field = column->value = field;
    if (field->kind == VALUE_REFERENCE) {
        if (heading.part != NULL && heading.qualifier != NULL)
            refuse_heading(import, index, "a key takes no unit or language");
        column->value = key_of(import, index, heading.part ? heading.part : heading.qualifier);
        return;
    }
    column->level = level_named(heading.part);
    if (field->is_level && column->level == NULL)
        refuse_heading(import, index, "name a level, as in \"%s.max\"", field->label);
    if (!field->is_level && heading.part != NULL)
        refuse_heading(import, index, "property \"%s\" has no part \"%s\"", field->label,
                       heading.part);
    if (heading.qualifier != NULL)
        take_qualifier(import, index, heading.qualifier);
}

static bool is_same_text(const char *a, const char *b)
{
    return a == NULL || b == NULL ? a == b : pg_strcasecmp(a, b) == 0;
}

static bool is_under(const Import *import, const char *class_id)
{
    PGresult *result = run_or_exit(import->connection, "SELECT ontodb.class_is_under($1, $2)", 2,
                                   (const char *[]){import->class_id, class_id});
    bool answer = *PQgetvalue(result, 0, 0) == 't';

    PQclear(result);
    return answer;
}

static void relate_to_others(Import *import, int index)
{
    Column *column = &import->columns[index];

    for (int i = 0; i < import->column_count; i++) {
        const Column *other = &import->columns[i];

        if (other->field == NULL)
            continue;
        if (i < index && other->field == column->field && other->level == column->level &&
            is_same_text(other->language, column->language))
            refuse_heading(import, index, "column %d is that property too", i + 1);
        if (column->value != column->field && other->unit == NULL && other->language == NULL &&
            strcmp(other->field->name, column->value->name) == 0 &&
            is_under(import, column->field->target))
            column->key_column = i;
    }
}

static void check_required(const Import *import, const Field *field)
{
    for (int i = 0; i < import->column_count; i++) {
        if (import->columns[i].field == field)
            return;
    }
    if (field->is_required && !field->is_counter)
        pg_fatal("%s:%ld: there is no column for \"%s\", which is NOT NULL", import->path,
                 import->csv.line, field->label);
}

static bool is_ignored(const Import *import, const char *header)
{
    char *wanted = folded(header);
    bool is_found = *wanted == '\0';

    for (SimpleStringListCell *cell = import->ignored.head; cell && !is_found; cell = cell->next) {
        char *ignored = folded(cell->val);

        is_found = strcmp(ignored, wanted) == 0;
        free(ignored);
    }
    free(wanted);
    return is_found;
}

void read_header(Import *import)
{
    const Fields *fields = fields_of(import->connection, import->class_id);
    bool has_column = false;

    find_header(import, fields);
    import->first_row = csv_place(&import->csv);
    import->column_count = import->csv.count;
    import->columns = pg_malloc0(import->column_count * sizeof(Column));
    for (int i = 0; i < import->column_count; i++) {
        import->columns[i] = (Column){.header = pg_strdup(import->csv.cells[i]), .key_column = -1};
        if (!is_ignored(import, import->columns[i].header))
            read_heading(import, fields, i);
    }
    for (int i = 0; i < import->column_count; i++) {
        if (import->columns[i].field != NULL) {
            relate_to_others(import, i);
            has_column = true;
        }
    }
    if (!has_column)
        pg_fatal("%s: every column is ignored", import->path);
    for (int i = 0; i < fields->count; i++)
        check_required(import, &fields->fields[i]);
}
