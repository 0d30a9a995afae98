/* The default subcommand: runs statements. */
#include "cli/cli.h"

#include "base/which_language.h"

static int run_shell(int argc, char **argv)
{
    static const struct option options[] = {{"command", required_argument, NULL, 'c'}, {0}};

    while (next_option(argc, argv, "c:", options) != -1) {
        PGconn *connection = connect_or_exit();
        char *call = query_call(connection, optarg, looks_like_sparql(optarg));

        if (call == NULL)
            pg_fatal("%s", PQerrorMessage(connection));
        PQprint(stdout, run_or_exit(connection, call, 0, NULL),
                &(PQprintOpt){.header = true, .align = true, .fieldSep = "|"});
        PQfinish(connection);
    }
    return EXIT_SUCCESS;
}

const Subcommand shell_subcommand = {"", "[OPTION]...", "run OntoQL and SPARQL",
                                     "  -c, --command=TEXT       run the statements\n", run_shell};
