/* XPath's regular expressions, rewritten for PCRE2. */
#ifndef ONTODB_REGEX_SYNTAX_H
#define ONTODB_REGEX_SYNTAX_H

#include "base/base.h"

/*
 * Applies the flags s, x and q. NULL if the pattern is not XPath's, though some faults are left for
 * PCRE2 to find. Every point where matching can resume after backtracking has a callout.
 */
char *regex_for_pcre(const char *pattern, const char *flags);

#endif
