/* What the files that run CREATE, ALTER and DROP share. */
#ifndef ONTODB_DEFINITIONS_H
#define ONTODB_DEFINITIONS_H

#include "run/statement.h"

/* Properties: declare_properties.c */

/* `members` are AstMember. */
void create_properties(Binder *binder, const Request *request, ElementId scope,
                       const List *members);

/* Checks the #dependsOn and binds the #expression that an INSERT gave to any of these elements. */
void complete_inserted_properties(const Binder *binder, const IdList *elements);

/* `names` are OntoName, and none may be repeated. */
IdList named_properties(Binder *binder, ElementId class_id, const List *names);

/* Case-of: declare_case_of.c */

/* The CASEOF clauses of a new class. */
void create_class_case_ofs(Binder *binder, const AstStatement *ast, ElementId class_id);

/* CREATE and DROP of `#entity source CASEOF target`. */
void create_case_of(Binder *binder, const Statement *statement, const Entity *entity);
ElementId named_case_of(Binder *binder, const AstStatement *ast, const Entity *entity);

/* Extents: declare_extent.c */

void create_extent(Binder *binder, const AstStatement *ast, ElementId class_id);
void add_to_extent(Binder *binder, const AstStatement *ast, ElementId class_id);
void drop_from_extent(Binder *binder, const AstStatement *ast, ElementId class_id);

/* As named_properties(), but an error for one that no extent can hold. */
IdList stored_properties(Binder *binder, ElementId class_id, const List *names);

/* The name of a table, column, schema or function, folded as SQL folds it. */
char *sql_identifier(const OntoName *name);

#endif
