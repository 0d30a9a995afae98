/* The errors that both parsers raise. */
#include "base/parsing.h"

#include "base/limits.h"
#include "base/position.h"

void refuse_syntax(int location, const char *message)
{
    error_at(location, ERRCODE_SYNTAX_ERROR, errmsg("%s", message));
}

void nested_too_deeply(int location)
{
    error_at(location, ERRCODE_STATEMENT_TOO_COMPLEX, errmsg("statement is nested too deeply"),
             errdetail("Expressions, joins and queries may nest at most %d levels deep.",
                       MAX_NESTING_DEPTH));
}
