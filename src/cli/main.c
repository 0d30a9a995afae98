/* The `ontodb` command: finds the subcommand, and reads the options that all of them take. */
#include "cli/cli.h"

#include <locale.h>

#define MAX_OPTIONS 48
#define COMMON_LETTERS "d:h:p:U:wn:V"

enum {
    OPTION_HELP = 1000,
    OPTION_PORT,
    OPTION_LANGUAGE
};

/* The first is the default, and has no name. */
static const Subcommand *const subcommands[] = {
    &shell_subcommand, &serve_subcommand, &load_subcommand, &export_subcommand, &import_subcommand,
};

static const struct option common_options[] = {
    {"dbname", required_argument, NULL, 'd'},
    {"host", required_argument, NULL, 'h'},
    {"port", required_argument, NULL, OPTION_PORT},
    {"username", required_argument, NULL, 'U'},
    {"no-password", no_argument, NULL, 'w'},
    {"namespace", required_argument, NULL, 'n'},
    {"language", required_argument, NULL, OPTION_LANGUAGE},
    {"help", no_argument, NULL, OPTION_HELP},
    {"version", no_argument, NULL, 'V'},
    {0},
};

static const char common_help[] =
    "  -d, --dbname=DATABASE    a name, a URI or a connection string\n"
    "  -h, --host=HOST          the database server's host or socket directory\n"
    "  -p PORT                  the database server's port\n"
    "  -U, --username=ROLE      the role to connect as\n"
    "  -w, --no-password        never ask for a password\n"
    "  -n, --namespace=IRI      the default namespace\n"
    "      --language=TAG       the language of names\n"
    "      --help               show this help\n"
    "  -V, --version            show the version\n";

ConnectOptions connect_options;

static const Subcommand *current = &shell_subcommand;

static void print_usage(const Subcommand *subcommand)
{
    printf("  ontodb %s%s%s\n      %s\n", subcommand->name, *subcommand->name ? " " : "",
           subcommand->synopsis, subcommand->summary);
}

static void print_help(void)
{
    printf("Usage:\n");
    for (size_t i = 0; i < lengthof(subcommands); i++) {
        if (current == subcommands[0] || current == subcommands[i])
            print_usage(subcommands[i]);
    }
    printf("\nOptions:\n%s\nOptions of every command:\n%s", current->help, common_help);
    printf("\nThe PG* environment variables apply, as for psql. See also: man ontodb\n");
}

void usage_error(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    pg_log_generic_v(PG_LOG_ERROR, PG_LOG_PRIMARY, format, arguments);
    va_end(arguments);
    pg_log_error_hint("Try \"ontodb %s%s--help\".", current->name, *current->name ? " " : "");
    exit(EXIT_USAGE);
}

static bool take_common_option(int code)
{
    switch (code) {
    case 'd':
        connect_options.dbname = optarg;
        return true;
    case 'h':
        connect_options.host = optarg;
        return true;
    case 'p':
    case OPTION_PORT:
        connect_options.port = optarg;
        return true;
    case 'U':
        connect_options.user = optarg;
        return true;
    case 'w':
        connect_options.never_prompt = true;
        return true;
    case 'n':
        connect_options.namespace = optarg;
        return true;
    case OPTION_LANGUAGE:
        connect_options.language = optarg;
        return true;
    case OPTION_HELP:
        print_help();
        exit(EXIT_SUCCESS);
    case 'V':
        printf("ontodb %s\n", ONTODB_VERSION);
        exit(EXIT_SUCCESS);
    default:
        return false;
    }
}

static void add_option(struct option *options, const struct option *option)
{
    for (; options->name != NULL; options++) {
        if (strcmp(options->name, option->name) == 0)
            return;
    }
    *options = *option;
}

int next_option(int argc, char **argv, const char *letters, const struct option *own)
{
    struct option options[MAX_OPTIONS] = {0};
    char all_letters[2 * MAX_OPTIONS];
    int code;

    for (; own->name != NULL; own++)
        add_option(options, own);
    for (size_t i = 0; common_options[i].name != NULL; i++)
        add_option(options, &common_options[i]);
    snprintf(all_letters, sizeof(all_letters), ":" COMMON_LETTERS "%s", letters);
    do {
        code = getopt_long(argc, argv, all_letters, options, NULL);
    } while (take_common_option(code));
    if (code == ':')
        usage_error("option %s needs a value", argv[optind - 1]);
    if (code == '?' && optopt > ' ' && optopt <= '~' && strncmp(argv[optind - 1], "--", 2) != 0)
        usage_error("unknown option -%c", optopt);
    if (code == '?')
        usage_error("unknown option %s", argv[optind - 1]);
    return code;
}

/* Common options may stand before the subcommand's name. Returns its place, or 0. */
static int find_subcommand(int argc, char **argv)
{
    int code;

    do {
        code = getopt_long(argc, argv, "+:" COMMON_LETTERS, common_options, NULL);
    } while (take_common_option(code));
    if (code != -1 || optind == argc)
        return 0;
    for (size_t i = 1; i != lengthof(subcommands); i++) {
        if (strcmp(argv[optind], subcommands[i]->name) == 0) {
            current = subcommands[i];
            return optind;
        }
    }
    usage_error("unknown command \"%s\"", argv[optind]);
}

int main(int argc, char **argv)
{
    int place;
    int status;

    pg_logging_init(argv[0]);
    /* Text is UTF-8 throughout, and editing and case folding need a locale that knows it. */
    if (setlocale(LC_CTYPE, "") == NULL || MB_CUR_MAX == 1)
        setlocale(LC_CTYPE, "C.UTF-8");
    place = find_subcommand(argc, argv);
    optind = 0; /* restarts getopt */
    status = current->run(argc - place, argv + place);
    if (fflush(stdout) != 0 || ferror(stdout))
        pg_fatal("could not write the output: %m");
    return status;
}
