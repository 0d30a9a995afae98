/*
 * Checks each cell, and copies the good rows to the staging table: the line, then c<n> for column
 * n. The first value that can be read in two ways sets off a survey of the whole file.
 */
#include "cli/import.h"

#include <math.h>

#include "cli/spelling.h"
#include "cli/text_file.h"
#include "mb/pg_wchar.h"

#define COPY_CHUNK 65536
#define SHOWN_BYTES 60
#define MAX_EXPONENT 1000

static bool is_quantity(const Column *column)
{
    return column->value->kind >= VALUE_INT && column->value->kind <= VALUE_DECIMAL;
}

static bool is_moment(const Column *column)
{
    return column->value->kind == VALUE_DATE || column->value->kind == VALUE_TIMESTAMP;
}

/* What is to be converted stays decimal until then, so that it converts exactly. */
const char *staged_type(const Column *column)
{
    static const char *const types[] = {"text",    "text",    "bigint", "float8",
                                        "numeric", "boolean", "date",   "timestamp"};

    return column->unit != NULL ? "numeric" : types[column->value->kind];
}

static bool is_null(const Import *import, const char *text)
{
    for (const SimpleStringListCell *cell = import->nulls.head; cell; cell = cell->next) {
        if (strcmp(cell->val, text) == 0)
            return true;
    }
    while (space_length(text) > 0)
        text += space_length(text);
    return *text == '\0';
}

static const char *read_spelled(const Import *import, const Column *column, const char *text,
                                Reading *reading, PQExpBuffer out)
{
    const Field *value = column->value;

    reading->first_year = import->first_year;
    reading->suffix = column->unit ? column->unit : value->unit ? value->unit : value->currency;
    resetPQExpBuffer(out);
    return is_quantity(column) ? read_number(text, reading, out)
                               : read_date(text, value->kind == VALUE_TIMESTAMP, reading, out);
}

/* Cuts the next item from a cell, which has one unless it holds a collection. */
static char *next_item(const Import *import, const Column *column, char **rest)
{
    char *item = *rest;

    *rest = item && column->field->is_collection ? strchr(item, import->item_separator) : NULL;
    if (*rest != NULL)
        *(*rest)++ = '\0';
    return item && (column->field->is_collection || column->value->kind != VALUE_TEXT)
               ? trimmed(item)
               : item;
}

static void survey(Import *import)
{
    CsvPlace place = csv_place(&import->csv);
    Csv csv = {.file = import->csv.file, .delimiter = import->csv.delimiter};
    PQExpBuffer unused = createPQExpBuffer();

    csv_return(&csv, import->first_row);
    while (csv_next(&csv)) {
        for (int i = 0; csv.fault == NULL && i < Min(csv.count, import->column_count); i++) {
            Column *column = &import->columns[i];
            char *rest = csv.cells[i];

            while (rest != NULL && column->field && (is_quantity(column) || is_moment(column))) {
                Reading reading = {0};

                read_spelled(import, column, next_item(import, column, &rest), &reading, unused);
                column->shown |= reading.shown;
            }
        }
    }
    destroyPQExpBuffer(unused);
    csv_free(&csv);
    csv_return(&import->csv, place);
    import->is_surveyed = true;
}

/* What the column's other cells show, or else the other columns'; 0 if they show none, or both. */
static int convention_for(const Import *import, const Column *column, const char *text)
{
    int kinds = is_quantity(column) ? DECIMAL_MARKS : DATE_ORDERS;
    int shown = column->shown & kinds;

    for (int i = 0; (column->shown & kinds) == 0 && i < import->column_count; i++)
        shown |= import->columns[i].shown & kinds;
    /* Where the comma is decimal, spreadsheets do not put commas between cells. */
    if (shown == 0 && is_quantity(column) && column->value->kind != VALUE_INT &&
        import->csv.delimiter == ',' && strchr(text, ',') == NULL)
        return DECIMAL_POINT;
    return (shown & (shown - 1)) == 0 ? shown : 0;
}

static const char *make_whole(PQExpBuffer number)
{
    char *point = strchr(number->data, '.');

    if (strpbrk(number->data, "eE") != NULL)
        return "has an exponent, so digits may have been lost; format the cells as whole numbers";
    if (point != NULL && point[1 + strspn(point + 1, "0")] != '\0')
        return "is not a whole number";
    if (point != NULL) {
        *point = '\0';
        number->len = point - number->data;
    }
    errno = 0;
    return strtoll(number->data, NULL, 10) != 0 && errno == ERANGE ? "is out of range" : NULL;
}

/* COPY must not be the one to refuse it, since that would stop at the first. */
static const char *check_number(const Column *column, PQExpBuffer number)
{
    const char *exponent;
    double value;

    if (column->value->kind == VALUE_INT && column->unit == NULL)
        return make_whole(number);
    exponent = strpbrk(number->data, "eE");
    if (exponent == NULL && number->len < 300)
        return NULL;
    if (number->len > MAX_EXPONENT || (exponent && fabs(strtod(exponent + 1, NULL)) > MAX_EXPONENT))
        return "is out of range";
    errno = 0;
    value = strtod(number->data, NULL);
    return column->value->kind == VALUE_REAL && errno == ERANGE && (value == 0 || isinf(value))
               ? "is out of range"
               : NULL;
}

static const char *read_label(const Field *field, const char *text, PQExpBuffer out)
{
    const char *found = NULL;
    int matches = 0;
    char *wanted;

    for (int i = 0; i < field->label_count; i++) {
        if (strcmp(field->labels[i], text) == 0) {
            appendPQExpBufferStr(out, text);
            return NULL;
        }
    }
    wanted = folded(text);
    for (int i = 0; i < field->label_count; i++) {
        char *label = folded(field->labels[i]);

        if (strcmp(label, wanted) == 0) {
            found = field->labels[i];
            matches++;
        }
        free(label);
    }
    free(wanted);
    if (matches != 1)
        return "is not one of the property's labels";
    appendPQExpBufferStr(out, found);
    return NULL;
}

static const char *read_value(Import *import, const Column *column, const char *text,
                              PQExpBuffer out)
{
    Reading reading = {.assumed = import->conventions};
    const char *fault;

    resetPQExpBuffer(out);
    if (column->value->kind == VALUE_TEXT) {
        append_composed(out, text);
        return NULL;
    }
    if (column->value->kind == VALUE_ENUM)
        return read_label(column->value, text, out);
    if (column->value->kind == VALUE_BOOLEAN)
        return read_boolean(text, out);
    fault = read_spelled(import, column, text, &reading, out);
    if (reading.is_ambiguous) {
        if (!import->is_surveyed)
            survey(import);
        reading.assumed |= convention_for(import, column, text);
        fault = read_spelled(import, column, text, &reading, out);
    }
    return fault == NULL && is_quantity(column) ? check_number(column, out) : fault;
}

/* In COPY's text format, and inside an array's quotes if it is an item. */
static void append_escaped(PQExpBuffer out, const char *text, bool is_item)
{
    for (;;) {
        size_t plain = strcspn(text, is_item ? "\\\t\n\r\"" : "\\\t\n\r");

        appendBinaryPQExpBuffer(out, text, plain);
        text += plain;
        if (*text == '\0')
            return;
        if (is_item && (*text == '"' || *text == '\\'))
            appendPQExpBufferStr(out, "\\\\");
        appendPQExpBufferChar(out, '\\');
        appendPQExpBufferChar(out, (char)(*text == '\n'   ? 'n'
                                          : *text == '\r' ? 'r'
                                          : *text == '\t' ? 't'
                                                          : *text));
        text++;
    }
}

static void report_value(Import *import, int index, const char *text, const char *fault)
{
    int length = 0;

    while (length < SHOWN_BYTES && (unsigned char)text[length] >= ' ')
        length += PQmblenBounded(text + length, PG_UTF8);
    report_bad_row(import, import->csv.line, index, "\"%.*s%s\" %s%s", length, text,
                   text[length] ? "..." : "", fault,
                   strpbrk(text, "0123456789") ? "" : "; if it means no value, give it to --null");
}

static bool append_cell(Import *import, int index, PQExpBuffer value, PQExpBuffer out)
{
    const Column *column = &import->columns[index];
    const Field *field = column->field;
    char *rest = index < import->csv.count ? import->csv.cells[index] : NULL;
    const char *before = "{\"";

    appendPQExpBufferChar(out, '\t');
    if (rest == NULL || is_null(import, rest)) {
        appendPQExpBufferStr(out, "\\N");
        if (!field->is_required || field->is_counter || field->is_level || field->is_multilingual)
            return true;
        report_bad_row(import, import->csv.line, index, "the cell is empty, but \"%s\" is NOT NULL",
                       field->label);
        return false;
    }
    while (rest != NULL) {
        const char *item = next_item(import, column, &rest);
        const char *fault = read_value(import, column, item, value);

        if (fault != NULL) {
            report_value(import, index, item, fault);
            return false;
        }
        if (field->is_collection)
            appendPQExpBufferStr(out, before);
        append_escaped(out, value->data, field->is_collection);
        before = "\",\"";
    }
    if (field->is_collection)
        appendPQExpBufferStr(out, "\"}");
    return true;
}

static bool has_shape_of_header(Import *import)
{
    const Csv *csv = &import->csv;

    if (csv->fault != NULL) {
        report_bad_row(import, csv->line, csv->count - 1, "%s", csv->fault);
        return false;
    }
    for (int i = 0; i < Max(csv->count, import->column_count); i++) {
        bool has_heading = i < import->column_count && *import->columns[i].header != '\0';

        if (i < csv->count && !has_heading && *csv->cells[i] != '\0') {
            report_bad_row(import, csv->line, i, "there is a value, but no heading");
            return false;
        }
        if (i >= csv->count && has_heading && !import->allows_short_rows) {
            report_bad_row(
                import, csv->line, i,
                "the row ends before this column; if the rest is empty, use --short-rows");
            return false;
        }
    }
    return true;
}

/* A word such as "Total" in the first cell that has anything, and a number after it. */
static bool looks_like_totals(const Import *import)
{
    static const char *const words[] = {"total", "totals", "subtotal",       "grand total",
                                        "sum",   "somme",  "sous-total",     "total général",
                                        "summe", "gesamt", "gesamtergebnis", "totale"};
    const Csv *csv = &import->csv;
    int first = 0;
    bool has_word = false;
    size_t length;

    while (*csv->cells[first] == '\0')
        first++;
    length = strcspn(csv->cells[first], ":");
    for (size_t i = 0; i < lengthof(words) && !has_word; i++)
        has_word = (*csv->cells[first] | ('a' - 'A')) == *words[i] && length == strlen(words[i]) &&
                   pg_strncasecmp(csv->cells[first], words[i], length) == 0;
    for (int i = first + 1; has_word && i < Min(csv->count, import->column_count); i++) {
        if (import->columns[i].field != NULL && is_quantity(&import->columns[i]) &&
            *csv->cells[i] != '\0')
            return true;
    }
    return false;
}

static void append_row(Import *import, PQExpBuffer value, PQExpBuffer out)
{
    size_t start = out->len;
    bool is_good = true;
    bool is_totals =
        import->totals != TOTALS_KEPT && import->csv.fault == NULL && looks_like_totals(import);

    if (is_totals && import->totals == TOTALS_SKIPPED)
        return;
    import->rows++;
    if (is_totals) {
        report_bad_row(import, import->csv.line, -1,
                       "this may be a row of totals; say with --totals=skip or --totals=keep");
        return;
    }
    if (!has_shape_of_header(import))
        return;
    appendPQExpBuffer(out, "%ld", import->csv.line);
    for (int i = 0; i < import->column_count; i++) {
        if (import->columns[i].field != NULL)
            is_good &= append_cell(import, i, value, out);
    }
    appendPQExpBufferChar(out, '\n');
    if (PQExpBufferBroken(out) || PQExpBufferBroken(value))
        pg_fatal("out of memory");
    if (!is_good)
        out->len = start;
}

static void send_rows(const Import *import, PQExpBuffer rows)
{
    if (PQputCopyData(import->connection, rows->data, (int)rows->len) != 1)
        pg_fatal("%s", PQerrorMessage(import->connection));
    resetPQExpBuffer(rows);
}

void stage_rows(Import *import)
{
    PQExpBuffer rows = createPQExpBuffer();
    PQExpBuffer value = createPQExpBuffer();
    PGresult *result;

    command_or_exit(import->connection, "COPY " STAGING_TABLE " FROM STDIN");
    while (csv_next(&import->csv)) {
        append_row(import, value, rows);
        if (rows->len >= COPY_CHUNK)
            send_rows(import, rows);
    }
    send_rows(import, rows);
    PQputCopyEnd(import->connection, NULL);
    while ((result = PQgetResult(import->connection)) != NULL) {
        if (!succeeded(result)) {
            report_error(import->connection, result, NULL);
            exit(EXIT_FAILURE);
        }
        PQclear(result);
    }
    destroyPQExpBuffer(value);
    destroyPQExpBuffer(rows);
}
