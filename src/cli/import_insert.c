/*
 * From the staging table to the class. References are joined to a table of their targets' keys.
 * If the one INSERT is refused, halving the range of lines finds the rows at fault.
 */
#include "cli/import.h"

#include "fe_utils/cancel.h"

#define RESOLVED_VIEW "pg_temp.ontodb_resolved"
#define KEYS_TABLE "pg_temp.ontodb_keys_%d"

static void run_formatted(const Import *import, const char *format, ...) pg_attribute_printf(2, 3);

static void run_formatted(const Import *import, const char *format, ...)
{
    va_list arguments;
    char *sql;
    int size;

    va_start(arguments, format);
    size = vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    sql = pg_malloc(size);
    va_start(arguments, format);
    vsnprintf(sql, size, format, arguments);
    va_end(arguments);
    command_or_exit(import->connection, sql);
    free(sql);
}

static bool is_reference(const Column *column)
{
    return column->field != NULL && column->field->kind == VALUE_REFERENCE;
}

static bool is_oid(const Column *column)
{
    return column->field != NULL && strcmp(column->field->name, "oid") == 0;
}

static bool refers_to_own_rows(const Import *import)
{
    for (int i = 0; i < import->column_count; i++) {
        if (import->columns[i].key_column >= 0)
            return true;
    }
    return false;
}

/* Rows that refer to one another need their oids beforehand. */
static void give_oids(const Import *import)
{
    int given = -1;

    for (int i = 0; i < import->column_count; i++)
        given = is_oid(&import->columns[i]) ? i : given;
    if (given < 0) {
        run_formatted(import,
                      "ALTER TABLE " STAGING_TABLE " ADD oid bigint DEFAULT ontodb.next_oid()");
    } else {
        run_formatted(import, "ALTER TABLE " STAGING_TABLE " ADD oid bigint");
        run_formatted(import, "UPDATE " STAGING_TABLE " SET oid = COALESCE(c%d, ontodb.next_oid())",
                      given);
    }
}

/* A row for each key that the column has: how many instances have it, and one of them. */
static void gather_keys(const Import *import, int index)
{
    const Column *column = &import->columns[index];
    char *own_rows =
        column->key_column < 0
            ? pg_strdup("")
            : psprintf("UNION ALL SELECT oid, c%d, true FROM " STAGING_TABLE, column->key_column);

    run_formatted(
        import,
        "CREATE TABLE " KEYS_TABLE " AS "
        "SELECT key, min(oid) AS oid, count(*), bool_or(is_new) AS is_new "
        "FROM (SELECT *, false AS is_new FROM %sontoql('SELECT t.oid, t.%s FROM !%s AS t')"
        "      AS t (oid bigint, key %s) %s) AS targets "
        "WHERE key IN (SELECT %s(c%d) FROM " STAGING_TABLE ") GROUP BY key",
        index, function_schema, column->value->name, column->field->target, staged_type(column),
        own_rows, column->field->is_collection ? "unnest" : "", index);
    if (column->field->is_collection)
        run_formatted(import, "CREATE INDEX ON " KEYS_TABLE " USING hash (key)", index);
    run_formatted(import, "ANALYZE " KEYS_TABLE, index);
    free(own_rows);
}

static void report_unresolved(Import *import, const PGresult *faults)
{
    for (int row = 0; row < PQntuples(faults); row++) {
        int index = (int)strtol(PQgetvalue(faults, row, 1), NULL, 10);

        report_bad_row(import, strtol(PQgetvalue(faults, row, 0), NULL, 10), index,
                       "%s has the %s \"%s\"",
                       PQgetisnull(faults, row, 3) ? "no instance" : "more than one instance",
                       import->columns[index].value->label, PQgetvalue(faults, row, 2));
    }
}

/* Reports the rows whose keys do not find exactly one instance, and takes them out. */
static void check_references(Import *import)
{
    PQExpBuffer faults = createPQExpBuffer();
    long before = import->bad_rows;
    bool has_more = true;

    for (int i = 0; i < import->column_count; i++) {
        if (is_reference(&import->columns[i]))
            appendPQExpBuffer(faults,
                              "%sSELECT line, %d, key::text, count "
                              "FROM (SELECT line, %s(c%d) AS key FROM " STAGING_TABLE ") AS s "
                              "LEFT JOIN " KEYS_TABLE " USING (key) "
                              "WHERE key IS NOT NULL AND count IS DISTINCT FROM 1",
                              faults->len ? " UNION ALL " : "", i,
                              import->columns[i].field->is_collection ? "unnest" : "", i, i);
    }
    run_formatted(import, "DECLARE faults NO SCROLL CURSOR FOR %s ORDER BY 1, 2", faults->data);
    while (has_more) {
        PGresult *batch = run_or_exit(import->connection, "FETCH 1000 FROM faults", 0, NULL);

        report_unresolved(import, batch);
        has_more = PQntuples(batch) > 0;
        PQclear(batch);
    }
    run_formatted(import, "CLOSE faults");
    if (import->bad_rows > before)
        run_formatted(import,
                      "DELETE FROM " STAGING_TABLE " WHERE line IN (SELECT line FROM (%s) AS f)",
                      faults->data);
    destroyPQExpBuffer(faults);
}

static void append_resolved(const Column *column, int index, PQExpBuffer list, PQExpBuffer joins)
{
    if (!is_reference(column)) {
        if (column->field->is_counter)
            appendPQExpBuffer(list, ", COALESCE(c%d, ontodb.next_count(%s))", index,
                              column->field->id);
        else
            appendPQExpBuffer(list, is_oid(column) ? ", COALESCE(c%d, ontodb.next_oid())" : ", c%d",
                              index);
    } else if (column->field->is_collection) {
        appendPQExpBuffer(list,
                          ", CASE WHEN c%d IS NOT NULL THEN ARRAY(SELECT k.oid"
                          " FROM unnest(c%d) WITH ORDINALITY AS u (key, place) JOIN " KEYS_TABLE
                          " AS k USING (key) WHERE k.oid IS NOT NULL ORDER BY place) END",
                          index, index, index);
    } else {
        /* See forget_new_targets(). */
        bool stands_in = column->key_column >= 0 && column->field->is_required;

        appendPQExpBuffer(list, stands_in ? ", COALESCE(k%d.oid, s.oid)" : ", k%d.oid", index);
        appendPQExpBuffer(joins, " LEFT JOIN " KEYS_TABLE " AS k%d ON k%d.key = c%d", index, index,
                          index, index);
    }
    appendPQExpBuffer(list, " AS c%d", index);
}

static void resolve(Import *import)
{
    PQExpBuffer list = createPQExpBuffer();
    PQExpBuffer joins = createPQExpBuffer();
    bool has_references = false;

    if (refers_to_own_rows(import)) {
        give_oids(import);
        appendPQExpBufferStr(list, ", s.oid AS new_oid");
    }
    for (int i = 0; i < import->column_count; i++) {
        if (import->columns[i].field != NULL)
            append_resolved(&import->columns[i], i, list, joins);
        if (!is_reference(&import->columns[i]))
            continue;
        if (!has_references)
            run_formatted(import, "ANALYZE " STAGING_TABLE);
        has_references = true;
        gather_keys(import, i);
    }
    if (has_references)
        check_references(import);
    run_formatted(import,
                  "CREATE TEMPORARY VIEW " RESOLVED_VIEW " AS SELECT line%s FROM " STAGING_TABLE
                  " AS s%s%s",
                  list->data, joins->data, has_references ? " ORDER BY line" : "");
    destroyPQExpBuffer(joins);
    destroyPQExpBuffer(list);
}

static void append_column(const Import *import, int index, PQExpBuffer targets, PQExpBuffer values)
{
    const Column *column = &import->columns[index];

    appendPQExpBuffer(targets, "%s%s", targets->len ? ", " : "", column->field->name);
    if (column->language != NULL)
        appendPQExpBuffer(targets, "['%s']", column->language);
    if (column->level != NULL)
        appendPQExpBuffer(targets, ".%s", column->level);
    appendPQExpBuffer(values, "%sr.c%d", values->len ? ", " : "", index);
    if (column->unit != NULL) {
        char *unit = PQescapeLiteral(import->connection, column->unit, strlen(column->unit));

        appendPQExpBuffer(values, " UNIT %s", unit);
        PQfreemem(unit);
    }
}

/* Of one column, or of all if that is -1. It takes the first and the last line. */
static char *insert_statement(const Import *import, int only)
{
    PQExpBuffer targets = createPQExpBuffer();
    PQExpBuffer values = createPQExpBuffer();
    bool has_new_oids = only < 0 && refers_to_own_rows(import);
    char *statement;

    if (has_new_oids) {
        appendPQExpBufferStr(targets, "oid");
        appendPQExpBufferStr(values, "r.new_oid");
    }
    for (int i = 0; i < import->column_count; i++) {
        const Column *column = &import->columns[i];

        if (column->field != NULL && (only < 0 || only == i) && !(has_new_oids && is_oid(column)))
            append_column(import, i, targets, values);
    }
    statement = psprintf(
        "INSERT INTO !%s (%s) SELECT %s FROM %s AS r WHERE r.line BETWEEN $1 AND $2",
        import->class_id, targets->data, values->data, only < 0 ? RESOLVED_VIEW : STAGING_TABLE);
    destroyPQExpBuffer(values);
    destroyPQExpBuffer(targets);
    return statement;
}

/* Returns the error, after undoing the attempt; or NULL. */
static PGresult *try_insert(const Import *import, const char *statement, long first, long last)
{
    char *sql = psprintf("SELECT %sontoql_json($1, $2)", function_schema);
    char *lines = psprintf("[%ld, %ld]", first, last);
    PGresult *result;

    command_or_exit(import->connection, "SAVEPOINT attempt");
    result = run_sql(import->connection, sql, 2, (const char *[]){statement, lines});
    if (succeeded(result)) {
        PQclear(result);
        result = NULL;
    } else if (PQstatus(import->connection) == CONNECTION_OK && !CancelRequested) {
        command_or_exit(import->connection, "ROLLBACK TO attempt");
    } else {
        pg_fatal("%s", PQresultErrorMessage(result));
    }
    command_or_exit(import->connection, "RELEASE attempt");
    free(lines);
    free(sql);
    return result;
}

static const char *error_part(const PGresult *error, int field)
{
    const char *part = PQresultErrorField(error, field);

    return part ? part : "";
}

static void exit_with(const Import *import, const PGresult *error)
{
    report_error(import->connection, error, NULL);
    pg_fatal("nothing was imported");
}

static bool is_fault_of_data(const PGresult *error)
{
    const char *state = error_part(error, PG_DIAG_SQLSTATE);

    return strncmp(state, "22", 2) == 0 || strncmp(state, "23", 2) == 0;
}

static bool mentions(const char *text, const char *name)
{
    size_t length = strlen(name);

    for (const char *c = strstr(text, name); c != NULL; c = strstr(c + 1, name)) {
        if (c > text && strchr("\"(", c[-1]) != NULL && c[length] != '\0' &&
            strchr("\",)", c[length]) != NULL)
            return true;
    }
    return false;
}

/* The server's errors name the property. */
static int column_blamed(const Import *import, const PGresult *error)
{
    const char *message = error_part(error, PG_DIAG_MESSAGE_PRIMARY);
    const char *texts[] = {message, error_part(error, PG_DIAG_MESSAGE_DETAIL)};

    for (size_t t = 0; t < lengthof(texts); t++) {
        for (int i = 0; i < import->column_count; i++) {
            const Field *field = import->columns[i].field;

            if (field != NULL && field->id != NULL &&
                (mentions(texts[t], field->label) || mentions(texts[t], field->declared_name)))
                return i;
        }
    }
    for (int i = 0; i < import->column_count; i++) {
        const Field *field = import->columns[i].field;

        if (field != NULL && field->id == NULL &&
            strstr(message, is_oid(&import->columns[i]) ? "oid" : "IRI"))
            return i;
    }
    return -1;
}

/* The good rows stay in, so that a later one with the same key is refused. */
static void find_bad_rows(Import *import, const char *statement, long first, long last)
{
    PGresult *error = try_insert(import, statement, first, last);

    if (error == NULL)
        return;
    if (!is_fault_of_data(error))
        exit_with(import, error);
    if (first == last)
        report_bad_row(import, first, column_blamed(import, error), "%s",
                       error_part(error, PG_DIAG_MESSAGE_PRIMARY));
    PQclear(error);
    if (first < last) {
        find_bad_rows(import, statement, first, first + (last - first) / 2);
        find_bad_rows(import, statement, first + (last - first) / 2 + 1, last);
    }
}

/* A row must not be blamed because its target, in the file too, is outside the range being tried.
 */
static void forget_new_targets(const Import *import)
{
    for (int i = 0; i < import->column_count; i++) {
        if (import->columns[i].key_column >= 0)
            run_formatted(import, "UPDATE " KEYS_TABLE " SET oid = NULL WHERE is_new", i);
    }
}

/* Inserting from it while it is empty shows whether a heading's unit or language will do. */
void create_staging_table(Import *import)
{
    PQExpBuffer columns = createPQExpBuffer();

    for (int i = 0; i < import->column_count; i++) {
        const Column *column = &import->columns[i];

        if (column->field != NULL)
            appendPQExpBuffer(columns, ", c%d %s%s", i, staged_type(column),
                              column->field->is_collection ? "[]" : "");
    }
    run_formatted(import, "CREATE TABLE " STAGING_TABLE " (line bigint%s)", columns->data);
    destroyPQExpBuffer(columns);
    for (int i = 0; i < import->column_count; i++) {
        char *statement = import->columns[i].unit || import->columns[i].language
                              ? insert_statement(import, i)
                              : NULL;
        PGresult *error = statement ? try_insert(import, statement, 0, 0) : NULL;

        if (error != NULL) {
            import->is_dry_run = false;
            report_bad_row(import, import->csv.line, i, "%s",
                           error_part(error, PG_DIAG_MESSAGE_PRIMARY));
        }
        free(statement);
    }
}

void insert_rows(Import *import)
{
    char *statement = insert_statement(import, -1);
    long last = import->csv.next_line;
    PGresult *error;

    resolve(import);
    if (import->bad_rows > 0)
        forget_new_targets(import);
    error = try_insert(import, statement, 1, last);
    if (error != NULL) {
        PGresult *without_rows = try_insert(import, statement, 0, 0);

        if (without_rows != NULL || !is_fault_of_data(error))
            exit_with(import, error);
        forget_new_targets(import);
        run_formatted(import, "CREATE INDEX ON " STAGING_TABLE " (line)");
        run_formatted(import, "ANALYZE " STAGING_TABLE);
        find_bad_rows(import, statement, 1, last);
        if (import->bad_rows == 0)
            exit_with(import, error);
        PQclear(error);
    }
    free(statement);
}
