/* `ontodb export`: writes the lines that the server makes, one at a time, from one snapshot. */
#include "cli/cli.h"

#include <sys/stat.h>
#include <unistd.h>

enum {
    OPTION_FORMAT = 256,
    OPTION_GRAPH
};

static char *unfinished_file;

static void remove_unfinished_file(void)
{
    if (unfinished_file != NULL)
        unlink(unfinished_file);
}

/* A regular file is written beside its place, so that a failure leaves an older one as it was. */
static FILE *open_output(const char *path)
{
    struct stat status;
    bool exists = lstat(path, &status) == 0;
    FILE *file;

    if (exists && !S_ISREG(status.st_mode)) {
        file = fopen(path, "w");
    } else {
        char *beside = psprintf("%s.%d", path, (int)getpid());

        file = fopen(beside, "wx");
        unfinished_file = file ? beside : NULL;
        atexit(remove_unfinished_file);
    }
    if (file == NULL || (exists && unfinished_file && fchmod(fileno(file), status.st_mode) != 0))
        pg_fatal("could not write \"%s\": %m", path);
    return file;
}

static void close_output(FILE *file, const char *path)
{
    if (fclose(file) != 0 || (unfinished_file != NULL && rename(unfinished_file, path) != 0))
        pg_fatal("could not write \"%s\": %m", path);
    unfinished_file = NULL;
}

static void write_lines(PGconn *connection, const char *format, const char *graph, FILE *file)
{
    bool is_script = pg_strcasecmp(format, "ontoql") == 0;
    const char *parameters[] = {format, graph};
    PGresult *line;

    begin_waiting(connection);
    if (!PQsendQueryParams(connection,
                           is_script ? "SELECT ontodb.export_script()"
                                     : "SELECT ontodb.export($1, $2)",
                           is_script ? 0 : 2, NULL, parameters, NULL, NULL, 0) ||
        !PQsetSingleRowMode(connection))
        pg_fatal("%s", PQerrorMessage(connection));
    while ((line = PQgetResult(connection)) != NULL) {
        if (!succeeded(line)) {
            report_error(connection, line, NULL);
            exit(EXIT_FAILURE);
        }
        if (PQntuples(line) > 0 && fprintf(file, "%s\n", PQgetvalue(line, 0, 0)) < 0)
            pg_fatal("could not write the output: %m");
        PQclear(line);
    }
    end_waiting();
}

static int run_export(int argc, char **argv)
{
    static const struct option options[] = {{"format", required_argument, NULL, OPTION_FORMAT},
                                            {"graph", required_argument, NULL, OPTION_GRAPH},
                                            {"output", required_argument, NULL, 'o'},
                                            {0}};
    const char *format = "turtle";
    const char *graph = NULL;
    const char *path = NULL;
    PGconn *connection;
    FILE *file;
    int code;

    while ((code = next_option(argc, argv, "o:", options)) != -1)
        *(code == OPTION_FORMAT ? &format : code == OPTION_GRAPH ? &graph : &path) = optarg;
    if (optind < argc)
        usage_error("unexpected argument \"%s\"; name the file with -o", argv[optind]);
    if (graph != NULL && pg_strcasecmp(format, "ontoql") == 0)
        usage_error("--graph is for the RDF formats");
    connection = connect_or_exit();
    cancel_on_interrupt();
    file = path && strcmp(path, "-") != 0 ? open_output(path) : stdout;
    command_or_exit(connection, "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY");
    write_lines(connection, format, graph, file);
    if (file != stdout)
        close_output(file, path);
    PQfinish(connection);
    return EXIT_SUCCESS;
}

const Subcommand export_subcommand = {
    "export", "[OPTION]...", "write the ontologies and instances as RDF or as an OntoQL script",
    "      --format=FORMAT      turtle (the default), trig, ntriples, nquads, rdfxml or ontoql\n"
    "      --graph=IRI          only this named graph\n"
    "  -o, --output=FILE        write to this file, and not to the standard output\n",
    run_export};
