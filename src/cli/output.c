/* Prints a result as a table or CSV, as psql does, or as JSON. */
#include "cli/shell.h"

#include "catalog/pg_type_d.h"
#include "fe_utils/print.h"
#include "mb/pg_wchar.h"

static const struct {
    Oid array;
    Oid item;
} array_types[] = {
    {BOOLARRAYOID, BOOLOID},       {INT2ARRAYOID, INT2OID},           {INT4ARRAYOID, INT4OID},
    {INT8ARRAYOID, INT8OID},       {FLOAT4ARRAYOID, FLOAT4OID},       {FLOAT8ARRAYOID, FLOAT8OID},
    {NUMERICARRAYOID, NUMERICOID}, {TEXTARRAYOID, TEXTOID},           {VARCHARARRAYOID, TEXTOID},
    {DATEARRAYOID, DATEOID},       {TIMESTAMPARRAYOID, TIMESTAMPOID}, {JSONBARRAYOID, JSONBOID}};

bool parse_format(const char *name, OutputFormat *format)
{
    static const char *const names[] = {"table", "csv", "json"};

    for (size_t i = 0; i < lengthof(names); i++) {
        if (pg_strcasecmp(name, names[i]) == 0) {
            *format = (OutputFormat)i;
            return true;
        }
    }
    return false;
}

static void print_json_string(const char *text)
{
    putchar('"');
    for (; *text != '\0'; text++) {
        if ((unsigned char)*text < ' ')
            printf("\\u%04x", *text);
        else if (*text == '"' || *text == '\\')
            printf("\\%c", *text);
        else
            putchar(*text);
    }
    putchar('"');
}

static void print_json_scalar(const char *value, Oid type)
{
    bool is_number = type == INT2OID || type == INT4OID || type == INT8OID || type == FLOAT4OID ||
                     type == FLOAT8OID || type == NUMERICOID;

    if (type == BOOLOID)
        fputs(*value == 't' ? "true" : "false", stdout);
    else if (type == JSONOID || type == JSONBOID ||
             (is_number && isdigit((unsigned char)value[*value == '-'])))
        fputs(value, stdout);
    else
        print_json_string(value);
}

/* Returns what follows the item. */
static const char *print_json_item(const char *c, Oid type)
{
    PQExpBuffer item = createPQExpBuffer();
    bool is_quoted = *c == '"';

    for (c += is_quoted; is_quoted ? *c != '"' : *c != ',' && *c != '}'; c++) {
        c += *c == '\\';
        appendPQExpBufferChar(item, *c);
    }
    if (!is_quoted && strcmp(item->data, "NULL") == 0)
        fputs("null", stdout);
    else
        print_json_scalar(item->data, type);
    destroyPQExpBuffer(item);
    return c + is_quoted;
}

static void print_json_array(const char *value, Oid item_type)
{
    for (const char *c = strchr(value, '{'); *c != '\0';) {
        if (strchr("{},", *c) == NULL) {
            c = print_json_item(c, item_type);
        } else {
            fputs(*c == '{' ? "[" : *c == '}' ? "]" : ", ", stdout);
            c++;
        }
    }
}

static void print_json_value(const char *value, Oid type)
{
    for (size_t i = 0; i < lengthof(array_types); i++) {
        if (array_types[i].array == type) {
            print_json_array(value, array_types[i].item);
            return;
        }
    }
    print_json_scalar(value, type);
}

/* As in ontoql_json(), a repeated name becomes name_2, name_3 and so on. */
static char *distinct_key(const char *name, char *const *earlier, int count)
{
    char *key = pg_strdup(name);

    for (int i = 0, number = 2; i < count; i++) {
        if (strcmp(key, earlier[i]) == 0) {
            free(key);
            key = psprintf("%s_%d", name, number++);
            i = -1;
        }
    }
    return key;
}

static void print_json(const PGresult *result)
{
    int columns = PQnfields(result);
    char **keys = pg_malloc0(columns * sizeof(char *));

    for (int column = 0; column < columns; column++)
        keys[column] = distinct_key(PQfname(result, column), keys, column);
    putchar('[');
    for (int row = 0; row < PQntuples(result); row++) {
        fputs(row > 0 ? ",\n {" : "{", stdout);
        for (int column = 0; column < columns; column++) {
            fputs(column > 0 ? ", " : "", stdout);
            print_json_string(keys[column]);
            fputs(": ", stdout);
            if (PQgetisnull(result, row, column))
                fputs("null", stdout);
            else
                print_json_value(PQgetvalue(result, row, column), PQftype(result, column));
        }
        putchar('}');
    }
    puts("]");
    for (int column = 0; column < columns; column++)
        free(keys[column]);
    free(keys);
}

void print_result(const Shell *shell, const PGresult *result, const char *title)
{
    printQueryOpt options = {
        .topt = {.format = shell->format == FORMAT_CSV ? PRINT_CSV : PRINT_ALIGNED,
                 .border = 1,
                 .pager = shell->is_interactive,
                 .start_table = true,
                 .stop_table = true,
                 .default_footer = title == NULL,
                 .csvFieldSep = ",",
                 .encoding = PG_UTF8},
        .title = unconstify(char *, title)};

    if (shell->format == FORMAT_JSON)
        print_json(result);
    else
        printQuery(result, &options, stdout, false, NULL);
}

void print_lines(const PGresult *result)
{
    for (int row = 0; row < PQntuples(result); row++)
        puts(PQgetvalue(result, row, 0));
}
