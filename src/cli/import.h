/*
 * The parts of `ontodb import`. The client reads the header and puts each value in PostgreSQL's
 * spelling; the rows go by COPY to a temporary table, and from there to the class in one INSERT.
 */
#ifndef ONTODB_CLI_IMPORT_H
#define ONTODB_CLI_IMPORT_H

#include "cli/csv.h"
#include "fe_utils/simple_list.h"

#define STAGING_TABLE "pg_temp.ontodb_import"

typedef enum ValueKind {
    VALUE_TEXT,
    VALUE_ENUM,
    VALUE_INT,
    VALUE_REAL,
    VALUE_DECIMAL,
    VALUE_BOOLEAN,
    VALUE_DATE,
    VALUE_TIMESTAMP,
    VALUE_REFERENCE
} ValueKind;

/* A property of a class, or its oid or IRI. Strings that do not apply are NULL. */
typedef struct Field {
    const char *id;
    const char *name; /* for OntoQL */
    const char *label;
    const char *declared_name;
    ValueKind kind; /* of the items, if it has any */
    const char *unit;
    const char *currency;
    const char *target;  /* a class's oid */
    const char *refusal; /* why it cannot be imported */
    char **labels;
    int label_count;
    bool is_required;
    bool is_counter;
    bool is_multilingual;
    bool is_collection;
    bool is_level;
    bool is_unique;
} Field;

typedef struct FieldName {
    const Field *field;
    const char *name;
    const char *folded;
} FieldName;

typedef struct Fields {
    Field *fields;
    int count;
    FieldName *names;
    int name_count;
} Fields;

typedef struct Column {
    const char *header;
    const Field *field; /* NULL if the column is not imported */
    const Field *value; /* what the cells hold: the field, or the key of its target */
    const char *unit;   /* of the cells, where that is not the property's */
    const char *language;
    const char *level;
    int shown;      /* the conventions that its cells show */
    int key_column; /* for a reference to rows of this file, where they have the key; or -1 */
} Column;

typedef enum Totals {
    TOTALS_REFUSED,
    TOTALS_SKIPPED,
    TOTALS_KEPT
} Totals;

typedef struct Import {
    PGconn *connection;
    const char *path;
    const char *class_name;
    char *class_id;

    bool is_dry_run;
    bool allows_short_rows;
    Totals totals;
    int conventions;
    int first_year;
    char item_separator;
    SimpleStringList ignored;
    SimpleStringList nulls;

    Csv csv;
    CsvPlace first_row;
    Column *columns;
    int column_count;
    bool is_surveyed;
    long rows;
    long bad_rows;
    long last_bad_line;
} Import;

/* import.c. The column is -1 for the whole row. Unless it is a dry run, the program ends. */
void report_bad_row(Import *import, long line, int column, const char *format, ...)
    pg_attribute_printf(4, 5);

/* import_fields.c */
Fields *fields_of(PGconn *connection, const char *class_id);
/* NULL if it names none. *rival is another that it names as well, or NULL. */
const Field *field_named(const Fields *fields, const char *name, const Field **rival);

/* import_header.c */
void read_header(Import *import);

/* import_rows.c */
const char *staged_type(const Column *column);
void stage_rows(Import *import);

/* import_insert.c */
void create_staging_table(Import *import);
void insert_rows(Import *import);

#endif
