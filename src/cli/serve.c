/* `ontodb serve`: reads its options, listens, and waits for the signal to stop. */
#include "cli/serve.h"

#include "fe_utils/option_utils.h"

#include <netdb.h>
#include <signal.h>
#include <unistd.h>

#define MEGABYTE (1024 * 1024)

enum {
    OPTION_PORT = 256,
    OPTION_LISTEN,
    OPTION_ALLOW_HOST,
    OPTION_WRITABLE,
    OPTION_POOL,
    OPTION_TIMEOUT,
    OPTION_MAX_REQUEST
};

typedef struct Address {
    const char *host;
    int port;
} Address;

ServeOptions serve_options = {
    .pool_size = 8, .timeout_ms = 30 * 1000, .max_request_bytes = 16 * MEGABYTE};

static int number_option(const char *name, int least, int most)
{
    int value;

    if (!option_parse_int(optarg, name, least, most, &value))
        exit(EXIT_USAGE);
    return value;
}

static Address read_options(int argc, char **argv)
{
    static const struct option options[] = {
        {"port", required_argument, NULL, OPTION_PORT},
        {"listen", required_argument, NULL, OPTION_LISTEN},
        {"allow-host", required_argument, NULL, OPTION_ALLOW_HOST},
        {"writable", no_argument, NULL, OPTION_WRITABLE},
        {"pool", required_argument, NULL, OPTION_POOL},
        {"timeout", required_argument, NULL, OPTION_TIMEOUT},
        {"max-request", required_argument, NULL, OPTION_MAX_REQUEST},
        {0},
    };
    Address address = {"127.0.0.1", 7878};
    int code;

    while ((code = next_option(argc, argv, "", options)) != -1) {
        if (code == OPTION_PORT)
            address.port = number_option("--port", 0, PG_UINT16_MAX);
        else if (code == OPTION_LISTEN)
            address.host = optarg;
        else if (code == OPTION_ALLOW_HOST)
            simple_string_list_append(&serve_options.hosts, optarg);
        else if (code == OPTION_WRITABLE)
            serve_options.is_writable = true;
        else if (code == OPTION_POOL)
            serve_options.pool_size = number_option("--pool", 1, 256);
        else if (code == OPTION_TIMEOUT)
            serve_options.timeout_ms = 1000 * number_option("--timeout", 1, 24 * 60 * 60);
        else
            serve_options.max_request_bytes = MEGABYTE * number_option("--max-request", 1, 500);
    }
    if (optind < argc)
        usage_error("unexpected argument \"%s\"", argv[optind]);
    return address;
}

/* Fails early if the database cannot be used, and asks for the password while it can. */
static void check_database(void)
{
    PGconn *connection = connect_or_exit();
    PGresult *schema = run_or_exit(connection,
                                   "SELECT extnamespace::pg_catalog.regnamespace "
                                   "FROM pg_catalog.pg_extension WHERE extname = 'ontodb'",
                                   0, NULL);

    serve_options.schema = pg_strdup(PQgetvalue(schema, 0, 0));
    PQclear(schema);
    PQfinish(connection);
}

static int open_listener(Address address)
{
    struct addrinfo hints = {.ai_flags = AI_NUMERICHOST, .ai_socktype = SOCK_STREAM};
    struct addrinfo *found;
    char port[NI_MAXSERV];
    int on = 1;
    int listener;

    snprintf(port, sizeof(port), "%d", address.port);
    if (getaddrinfo(address.host, port, &hints, &found) != 0)
        usage_error("--listen takes an IP address, not \"%s\"", address.host);
    listener = socket(found->ai_family, SOCK_STREAM, 0);
    if (listener < 0 || setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &on, sizeof(on)) != 0 ||
        bind(listener, found->ai_addr, found->ai_addrlen) != 0 || listen(listener, SOMAXCONN) != 0)
        pg_fatal("could not listen on %s, port %s: %m", address.host, port);
    freeaddrinfo(found);
    return listener;
}

static void announce(int listener, const char *host)
{
    struct sockaddr_storage bound;
    socklen_t length = sizeof(bound);
    char port[NI_MAXSERV];
    bool is_ipv6 = strchr(host, ':') != NULL;

    if (getsockname(listener, (struct sockaddr *)&bound, &length) != 0 ||
        getnameinfo((struct sockaddr *)&bound, length, NULL, 0, port, sizeof(port),
                    NI_NUMERICSERV) != 0)
        pg_fatal("could not find the port: %m");
    if (strncmp(host, "127.", 4) != 0 && strcmp(host, "::1") != 0)
        pg_log_warning("anyone who can reach %s can use the database, with no password", host);
    printf("The console is at http://%s%s%s:%s/ and SPARQL at /sparql (%s). Ctrl-C stops.\n",
           is_ipv6 ? "[" : "", host, is_ipv6 ? "]" : "", port,
           serve_options.is_writable ? "writable" : "read-only");
    fflush(stdout);
}

static int run_serve(int argc, char **argv)
{
    Address address = read_options(argc, argv);
    struct MHD_Daemon *server;
    sigset_t stop_signals;
    int listener;
    int received;

    check_database();
    listener = open_listener(address);
    sigemptyset(&stop_signals);
    sigaddset(&stop_signals, SIGINT);
    sigaddset(&stop_signals, SIGTERM);
    pthread_sigmask(SIG_BLOCK, &stop_signals, NULL);
    signal(SIGPIPE, SIG_IGN);
    server = http_start(listener);
    if (server == NULL)
        pg_fatal("could not start the HTTP server");
    announce(listener, address.host);
    sigwait(&stop_signals, &received);

    /* It shuts the clients' sockets, which cancels their queries. */
    MHD_stop_daemon(server);
    pool_close();
    return EXIT_SUCCESS;
}

const Subcommand serve_subcommand = {
    .name = "serve",
    .synopsis = "[OPTION]...",
    .summary = "serve a SPARQL endpoint, a graph store and a web console over HTTP",
    .help = "      --port=PORT          the HTTP port (7878); 0 picks a free one\n"
            "      --listen=ADDRESS     the IP address to listen on (127.0.0.1)\n"
            "      --allow-host=NAME    also answer to this host name; may be repeated\n"
            "      --writable           accept writes, except from other sites' pages\n"
            "      --pool=N             the most database connections (8)\n"
            "      --timeout=SECONDS    the longest that a request may run (30)\n"
            "      --max-request=MB     the largest request body (16)\n",
    .run = run_serve,
};
