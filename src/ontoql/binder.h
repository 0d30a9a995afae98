/* From the AST to OntoAlgebra: resolves every name and checks every type. Needs catalog_run(). */
#ifndef ONTODB_BINDER_H
#define ONTODB_BINDER_H

#include "algebra/passes.h"
#include "catalog/ontology.h"
#include "ontoql/ast.h"

typedef struct Scope Scope;
typedef struct Formula Formula;

/* A formula that the statement declares. Others may read its property before it is kept. */
typedef struct DeclaredFormula {
    ElementId property;
    const char *text;
    AstSpan span;
} DeclaredFormula;

typedef struct Binder {
    const char *text;
    NameContext names;
    int argument_count;
    const Oid *argument_types; /* UNKNOWNOID where the use decides; such a value arrives as text */

    /* What the tree rests on, beyond the catalog. */
    bool uses_sql_objects; /* tables, or functions and types outside pg_catalog */
    bool is_momentary;     /* the time or a setting, as with the literal 'today' */

    /* Set while binding text that will be kept in the catalog. */
    bool is_recording;
    List *mentions;
    IdList needs;
    List *declared_formulas; /* DeclaredFormula */

    /* Private. */
    Scope *scope;
    List *open_definitions;
    const Formula *formula; /* the innermost that is being bound */
    List
        *inserted_columns; /* of an INSERT ... SELECT: those whose property says how to bind them */
    int expression_count;
    bool has_measured_row; /* a row type does not carry the units of its fields */
    int definition_count;
} Binder;

/* Reads the statement's USING clauses into the binder's names. */
void binder_use_clauses(Binder *binder, const AstStatement *statement);

Tree *bind_query_tree(Binder *binder, const AstQuery *query);

/* INSERT, UPDATE or DELETE on a class. */
Tree *bind_write(Binder *binder, const AstStatement *ast);

void refuse_missing_source(ElementId class_id, ElementId property, const char *language);

/* A value for an attribute. A reference may be left as text, which is then an element's name. */
typedef struct AttributeSlot {
    const Attribute *attribute;
    const char *language;
    int location;
} AttributeSlot;

AttributeSlot *bind_attribute_slot(Binder *binder, ElementId entity, const AstColumn *column);

/* One row, with a column for each slot. */
Tree *bind_attribute_values(Binder *binder, const List *slots, const List *values);
bool is_plain_values(const AstQuery *query);

/* A column for each slot, from the query of an INSERT. */
Tree *bind_attribute_rows(Binder *binder, const List *slots, const AstQuery *query);

/* The #oid of each element that an UPDATE or DELETE reaches, in order, then a column for each slot.
 */
Tree *bind_element_changes(Binder *binder, const AstStatement *ast, const List *slots);

/* The RETURNING list, over the elements whose oids are in one more argument. */
Tree *bind_element_returning(Binder *binder, const AstStatement *ast);

/* These check what is to be kept in the catalog, and give its text with elements as !oid. */
char *bind_check(Binder *binder, ElementId scope, const AstExpr *check, AstSpan span);
char *bind_formula(Binder *binder, const Property *property, const AstExpr *ast, AstSpan span);
Definition bind_definition(Binder *binder, ElementId class_id, const AstQuery *query, AstSpan span);

/* Whether it has no value unless AT gives it a context. */
bool property_needs_context(const Property *property);

/* For SPARQL, which sees typed instances through these. */
Op *bind_ext(Binder *binder, ElementId class_id, bool only, const char *name, int location);
OntoExpr *bind_property_value(Binder *binder, Variable *instance, const Property *property);

/* The pairs that hold only because a defined class makes them so, as (instance, class, true). */
Op *bind_computed_members(Binder *binder, bool only, List *outputs, int location);

Datatype *bind_datatype(Binder *binder, const AstType *type);

#endif
