/* The stated limits. Passing one is SQLSTATE class 54. docs/operation.md lists them. */
#ifndef ONTODB_LIMITS_H
#define ONTODB_LIMITS_H

enum {
    MAX_STATEMENT_BYTES = 32 * 1024 * 1024,
    MAX_NESTING_DEPTH = 500,
    MAX_EXTENT_PROPERTIES = 1000,
    MAX_RESULT_COLUMNS = 1600,
    MAX_QUERY_JOINS = 250,
    MAX_DEFINED_CLASS_USES = 2000,
    MAX_EXPRESSIONS = 2000000,
    MAX_ARGUMENTS = 65535
};

#endif
