/* `ontodb load`: sends each file as a large object, which the server reads as a stream. */
#include "cli/cli.h"

#include <sys/select.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "cli/text_file.h"
#include "libpq/libpq-fs.h"

#define CHUNK_SIZE (1 << 20)
#define BAR_WIDTH 30
#define CLEAR_LINE "\r\033[K"

enum {
    OPTION_FORMAT = 256,
    OPTION_BASE,
    OPTION_GRAPH
};

typedef struct Load {
    PGconn *connection;
    const char *format;
    const char *base;
    const char *graph;
    bool shows_progress;
} Load;

static void draw_bar(const char *path, double done, double total)
{
    fprintf(stderr, CLEAR_LINE "%.24s ",
            last_dir_separator(path) ? last_dir_separator(path) + 1 : path);
    if (total > 0) {
        fputc('[', stderr);
        for (int i = 0; i < BAR_WIDTH; i++)
            fputc(i < BAR_WIDTH * done / total ? '#' : '.', stderr);
        fprintf(stderr, "] %3.0f%% ", Min(100, 100 * done / total));
    }
    fprintf(stderr, "%.1f MB sent", done / 1e6);
}

static Oid send_file(const Load *load, const char *path)
{
    FILE *file = open_input(path);
    Oid object = lo_create(load->connection, InvalidOid);
    int descriptor = object ? lo_open(load->connection, object, INV_WRITE) : -1;
    char *chunk = pg_malloc(CHUNK_SIZE);
    struct stat status;
    double total = fstat(fileno(file), &status) == 0 ? (double)status.st_size : 0;
    double done = 0;
    size_t count;

    while (descriptor >= 0 && (count = fread(chunk, 1, CHUNK_SIZE, file)) > 0) {
        if (lo_write(load->connection, descriptor, chunk, count) != (int)count)
            descriptor = -1;
        done += (double)count;
        if (load->shows_progress)
            draw_bar(path, done, total);
    }
    if (ferror(file))
        pg_fatal("could not read \"%s\": %m", path);
    if (descriptor < 0 || lo_close(load->connection, descriptor) < 0)
        pg_fatal("could not send \"%s\": %s", path, PQerrorMessage(load->connection));
    if (file != stdin)
        fclose(file);
    free(chunk);
    return object;
}

/* The server does not say how far it is, so this shows the time that it has taken. */
static void show_waiting(const Load *load)
{
    time_t start = time(NULL);

    fputs("\0337", stderr);
    while (PQconsumeInput(load->connection) && PQisBusy(load->connection)) {
        struct timeval second = {.tv_sec = 1};
        fd_set sockets;

        fprintf(stderr, "\0338, loading %lds", (long)(time(NULL) - start));
        FD_ZERO(&sockets);
        FD_SET(PQsocket(load->connection), &sockets);
        select(PQsocket(load->connection) + 1, &sockets, NULL, NULL, &second);
    }
    fputs(CLEAR_LINE, stderr);
}

static long long load_file(const Load *load, const char *path)
{
    Oid object = send_file(load, path);
    char *number = psprintf("%u", object);
    const char *parameters[] = {number, load->format, load->base, load->graph};
    PGresult *result;
    long long added;

    begin_waiting(load->connection);
    if (!PQsendQueryParams(load->connection, "SELECT ontodb.load_large_object($1, $2, $3, $4)",
                           lengthof(parameters), NULL, parameters, NULL, NULL, 0))
        pg_fatal("%s", PQerrorMessage(load->connection));
    if (load->shows_progress)
        show_waiting(load);
    result = PQgetResult(load->connection);
    end_waiting();
    if (!succeeded(result)) {
        report_error(load->connection, result, NULL);
        pg_fatal("\"%s\" could not be loaded, so nothing was", path);
    }
    added = strtoll(PQgetvalue(result, 0, 0), NULL, 10);
    PQclear(result);
    PQclear(PQgetResult(load->connection));
    PQclear(run_or_exit(load->connection, "SELECT pg_catalog.lo_unlink($1)", 1, parameters));
    free(number);
    return added;
}

static int run_load(int argc, char **argv)
{
    static const struct option options[] = {{"format", required_argument, NULL, OPTION_FORMAT},
                                            {"base", required_argument, NULL, OPTION_BASE},
                                            {"graph", required_argument, NULL, OPTION_GRAPH},
                                            {0}};
    Load load = {.shows_progress = isatty(STDERR_FILENO)};
    long long added = 0;
    int code;

    while ((code = next_option(argc, argv, "", options)) != -1)
        *(code == OPTION_FORMAT ? &load.format
          : code == OPTION_BASE ? &load.base
                                : &load.graph) = optarg;
    if (optind == argc)
        usage_error("no file to load");
    for (int i = optind; i < argc; i++) {
        if (strcmp(argv[i], "-") != 0 && access(argv[i], R_OK) != 0)
            pg_fatal("could not open \"%s\": %m", argv[i]);
    }
    load.connection = connect_or_exit();
    cancel_on_interrupt();
    command_or_exit(load.connection, "BEGIN");
    for (int i = optind; i < argc; i++)
        added += load_file(&load, argv[i]);
    command_or_exit(load.connection, "COMMIT");
    printf("Added %lld triple%s.\n", added, added == 1 ? "" : "s");
    PQfinish(load.connection);
    return EXIT_SUCCESS;
}

const Subcommand load_subcommand = {
    "load", "[OPTION]... FILE...", "load RDF files, plain or gzip, in one transaction",
    "      --format=FORMAT      turtle, trig, ntriples, nquads or rdfxml, if it is not found\n"
    "      --base=IRI           what relative IRIs are resolved against\n"
    "      --graph=IRI          the named graph to load into\n",
    run_load};
