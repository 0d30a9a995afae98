/* The shell's backslash commands. */
#include "cli/shell.h"

#include "base/which_language.h"
#include "cli/text_file.h"

typedef struct Command {
    const char *name;
    const char *arguments;
    const char *summary;
    bool (*run)(Shell *shell, const char *argument);
} Command;

static bool show_help(Shell *shell, const char *argument);

static bool quit(Shell *shell, const char *argument)
{
    shell->is_done = true;
    return true;
}

static bool set_switch(bool *setting, const char *label, const char *argument)
{
    if (*argument != '\0' && strcmp(argument, "on") != 0 && strcmp(argument, "off") != 0) {
        pg_log_error("expected on or off, not \"%s\"", argument);
        return false;
    }
    *setting = *argument == '\0' ? !*setting : strcmp(argument, "on") == 0;
    fprintf(stderr, "%s is %s.\n", label, *setting ? "on" : "off");
    return true;
}

static bool set_timing(Shell *shell, const char *argument)
{
    return set_switch(&shell->is_timing, "Timing", argument);
}

static bool explain(Shell *shell, const char *argument)
{
    if (strchr(argument, ' ') == NULL)
        return set_switch(&shell->is_explaining, "Explain", argument);
    return run_statement(shell, &(Origin){.whole_text = argument, .statement = argument},
                         looks_like_sparql(argument), true);
}

static bool set_format(Shell *shell, const char *argument)
{
    if (parse_format(argument, &shell->format))
        return true;
    pg_log_error("the formats are table, csv and json");
    return false;
}

static bool show_or_set(Shell *shell, const char *setting, const char *value)
{
    char *sql = psprintf(*value == '\0' ? "SELECT pg_catalog.current_setting('ontodb.%s')"
                                        : "SELECT pg_catalog.set_config('ontodb.%s', $1, false)",
                         setting);
    PGresult *result = shell_query(shell, sql,
                                   *value == '\0'                      ? NULL
                                   : pg_strcasecmp(value, "none") == 0 ? ""
                                                                       : value);
    bool is_ok = result != NULL;

    if (is_ok && (*value == '\0' || shell->is_interactive))
        printf("The %s is %s.\n", setting,
               PQgetlength(result, 0, 0) > 0 ? PQgetvalue(result, 0, 0) : "not set");
    PQclear(result);
    free(sql);
    return is_ok;
}

static bool set_language(Shell *shell, const char *argument)
{
    return show_or_set(shell, "language", argument);
}

static bool set_namespace(Shell *shell, const char *argument)
{
    return show_or_set(shell, "namespace", argument);
}

static const Command commands[] = {
    {"\\tree", "[CLASS] [DEPTH]", "show the classes under a class, or all of them", show_tree},
    {"\\d", "[CLASS]", "describe a class, or list the ontologies", describe_class},
    {"\\explain", "[QUERY|on|off]", "show how queries are compiled, and do not run them", explain},
    {"\\timing", "[on|off]", "show how long each statement takes", set_timing},
    {"\\format", "table|csv|json", "choose how results are printed", set_format},
    {"\\language", "[TAG|none]", "show or set the language of names", set_language},
    {"\\namespace", "[IRI|none]", "show or set the default namespace", set_namespace},
    {"\\?", "", "show this help", show_help},
    {"\\q", "", "quit", quit},
};

static bool show_help(Shell *shell, const char *argument)
{
    puts("End a statement of OntoQL or SPARQL with a semicolon. Tab completes a name, and Ctrl-C\n"
         "cancels a statement or forgets what has been typed.\n");
    for (size_t i = 0; i < lengthof(commands); i++)
        printf("  %-10s %-16s %s\n", commands[i].name, commands[i].arguments, commands[i].summary);
    return true;
}

const char *backslash_name(size_t index)
{
    return index < lengthof(commands) ? commands[index].name : NULL;
}

bool run_backslash(Shell *shell, char *line)
{
    size_t length = strlen(trimmed(line));
    char *argument;

    if (line[length - 1] == ';')
        line[length - 1] = '\0';
    argument = line + strcspn(line, " \t");
    if (*argument != '\0')
        *argument++ = '\0';
    for (size_t i = 0; i < lengthof(commands); i++) {
        if (strcmp(line, commands[i].name) == 0)
            return commands[i].run(shell, trimmed(argument));
    }
    pg_log_error("unknown command %s; \\? lists them", line);
    return false;
}
