/* `ontodb import`: its options, its one transaction, and how a bad row is reported. */
#include "cli/import.h"

#include "cli/spelling.h"
#include "cli/text_file.h"
#include "fe_utils/option_utils.h"

enum {
    OPTION_DRY_RUN = 256,
    OPTION_DELIMITER,
    OPTION_ENCODING,
    OPTION_DECIMAL,
    OPTION_DATE_ORDER,
    OPTION_FIRST_YEAR,
    OPTION_NULL,
    OPTION_IGNORE,
    OPTION_ITEMS,
    OPTION_TOTALS,
    OPTION_SHORT_ROWS
};

void report_bad_row(Import *import, long line, int column, const char *format, ...)
{
    va_list arguments;

    fprintf(stderr, "%s:%ld: ", import->path, line);
    if (column >= 0 && column < import->column_count && *import->columns[column].header != '\0')
        fprintf(stderr, "column %d (%s): ", column + 1, import->columns[column].header);
    else if (column >= 0)
        fprintf(stderr, "column %d: ", column + 1);
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    if (!import->is_dry_run)
        pg_fatal("nothing was imported%s", import->rows ? "; --dry-run lists every bad row" : "");
    import->bad_rows += line != import->last_bad_line;
    import->last_bad_line = line;
}

static char separator_named(const char *option, const char *name)
{
    if (strcmp(name, "tab") == 0 || strcmp(name, "\\t") == 0)
        return '\t';
    if (strlen(name) != 1 || IS_HIGHBIT_SET(*name) || strchr("\" \r\n", *name) != NULL)
        usage_error("%s takes one ASCII character other than a quote or a space, or tab", option);
    return *name;
}

static int decimal_mark_named(const char *name)
{
    if (strcmp(name, "point") == 0 || strcmp(name, ".") == 0)
        return DECIMAL_POINT;
    if (strcmp(name, "comma") != 0 && strcmp(name, ",") != 0)
        usage_error("--decimal takes point or comma");
    return DECIMAL_COMMA;
}

static int date_order_named(const char *name)
{
    if (pg_strcasecmp(name, "dmy") == 0)
        return DAY_FIRST;
    if (pg_strcasecmp(name, "mdy") == 0)
        return MONTH_FIRST;
    if (pg_strcasecmp(name, "ymd") != 0)
        usage_error("--date-order takes dmy, mdy or ymd");
    return YEAR_FIRST;
}

static void take_option(Import *import, int code)
{
    switch (code) {
    case OPTION_DRY_RUN:
        import->is_dry_run = true;
        break;
    case OPTION_DELIMITER:
        import->csv.delimiter = separator_named("--delimiter", optarg);
        break;
    case OPTION_DECIMAL:
        import->conventions = (import->conventions & DATE_ORDERS) | decimal_mark_named(optarg);
        break;
    case OPTION_DATE_ORDER:
        import->conventions = (import->conventions & DECIMAL_MARKS) | date_order_named(optarg);
        break;
    case OPTION_FIRST_YEAR:
        if (!option_parse_int(optarg, "--first-year", 1, 9900, &import->first_year))
            exit(EXIT_USAGE);
        break;
    case OPTION_NULL:
        simple_string_list_append(&import->nulls, optarg);
        break;
    case OPTION_IGNORE:
        simple_string_list_append(&import->ignored, optarg);
        break;
    case OPTION_ITEMS:
        import->item_separator = separator_named("--item-separator", optarg);
        break;
    case OPTION_TOTALS:
        if (strcmp(optarg, "skip") != 0 && strcmp(optarg, "keep") != 0)
            usage_error("--totals takes skip or keep");
        import->totals = strcmp(optarg, "skip") == 0 ? TOTALS_SKIPPED : TOTALS_KEPT;
        break;
    default:
        import->allows_short_rows = true;
    }
}

static void require_extent(const Import *import)
{
    PGresult *extent =
        run_or_exit(import->connection, "SELECT FROM ontodb.sources WHERE class = $1", 1,
                    (const char *[]){import->class_id});

    if (PQntuples(extent) == 0)
        pg_fatal("class \"%s\" has no extent; make one with CREATE EXTENT", import->class_name);
    PQclear(extent);
}

static void import_file(Import *import)
{
    command_or_exit(import->connection, "BEGIN");
    command_or_exit(import->connection, "SET LOCAL jit = off");
    import->class_id = find_class(import->connection, import->class_name);
    if (import->class_id == NULL)
        exit(EXIT_FAILURE);
    require_extent(import);
    read_header(import);
    create_staging_table(import);
    stage_rows(import);
    insert_rows(import);
    if (import->bad_rows > 0)
        pg_fatal("%ld of %ld rows %s bad", import->bad_rows, import->rows,
                 import->bad_rows == 1 ? "is" : "are");
    command_or_exit(import->connection, import->is_dry_run ? "ROLLBACK" : "COMMIT");
    printf("%s %ld row%s into %s.\n", import->is_dry_run ? "Would import" : "Imported",
           import->rows, import->rows == 1 ? "" : "s", import->class_name);
}

static int run_import(int argc, char **argv)
{
    static const struct option options[] = {
        {"dry-run", no_argument, NULL, OPTION_DRY_RUN},
        {"delimiter", required_argument, NULL, OPTION_DELIMITER},
        {"encoding", required_argument, NULL, OPTION_ENCODING},
        {"decimal", required_argument, NULL, OPTION_DECIMAL},
        {"date-order", required_argument, NULL, OPTION_DATE_ORDER},
        {"first-year", required_argument, NULL, OPTION_FIRST_YEAR},
        {"null", required_argument, NULL, OPTION_NULL},
        {"ignore", required_argument, NULL, OPTION_IGNORE},
        {"item-separator", required_argument, NULL, OPTION_ITEMS},
        {"totals", required_argument, NULL, OPTION_TOTALS},
        {"short-rows", no_argument, NULL, OPTION_SHORT_ROWS},
        {0}};
    static Import import = {.item_separator = '|', .csv.next_line = 1};
    const char *encoding = NULL;
    int code;

    while ((code = next_option(argc, argv, "", options)) != -1) {
        if (code == OPTION_ENCODING)
            encoding = optarg;
        else
            take_option(&import, code);
    }
    if (argc - optind != 2)
        usage_error("import takes a class and a file");
    import.class_name = argv[optind];
    import.path = argv[optind + 1];
    import.csv.file = open_text(import.path, encoding);
    import.connection = connect_or_exit();
    cancel_on_interrupt();
    import_file(&import);
    PQfinish(import.connection);
    return EXIT_SUCCESS;
}

const Subcommand import_subcommand = {
    "import", "[OPTION]... CLASS FILE", "add the rows of a CSV or TSV file to a class's extent",
    "      --dry-run            list every bad row, and import nothing\n"
    "      --decimal=MARK       point or comma, where the file does not show which\n"
    "      --date-order=ORDER   dmy, mdy or ymd, where the file does not show which\n"
    "      --first-year=YEAR    the earliest that a year of two digits may be\n"
    "      --null=TEXT          a cell with this text has no value; may be repeated\n"
    "      --ignore=HEADING     leave this column out; may be repeated\n"
    "      --totals=skip|keep   what to do with a row that looks like totals\n"
    "      --short-rows         a row may end early, with the rest empty\n"
    "      --item-separator=C   what separates a collection's items; | by default\n"
    "      --delimiter=C        what separates cells, if it is not found by itself\n"
    "      --encoding=NAME      the file's encoding, if it is not found by itself\n",
    run_import};
