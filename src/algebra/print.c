/* Prints a tree for ontodb.explain(), an operator a line, in the words of the OntoDB paper. */
#include "algebra/passes.h"

#include "graph/dictionary.h"
#include "storage/sources.h"

typedef struct Printer {
    StringInfo out;
    List *subqueries; /* Op: met in the current line, and printed below it */
    List *lines;
} Printer;

static void print_expr(Printer *printer, const OntoExpr *expr);

static void print_exprs(Printer *printer, const List *exprs, const char *separator)
{
    each(OntoExpr, expr, exprs) {
        if (each_index(expr) > 0)
            appendStringInfoString(printer->out, separator);
        print_expr(printer, expr);
    }
}

static void print_applied(Printer *printer, const char *name, const OntoExpr *expr)
{
    appendStringInfo(printer->out, "%s(", name);
    print_exprs(printer, expr->args, ", ");
    if (expr->query != NULL) {
        appendStringInfo(printer->out, "%ssubquery", expr->args ? ", " : "");
        printer->subqueries = lappend(printer->subqueries, expr->query);
    }
    appendStringInfoChar(printer->out, ')');
}

static void print_step(Printer *printer, const OntoExpr *step)
{
    if (step->args != NIL) {
        print_expr(printer, expr_arg(step, 0));
        appendStringInfoChar(printer->out, '.');
    }
    if (step->kind == EXPR_PROPERTY)
        appendStringInfoString(printer->out, property_get(step->property)->declared_name);
    else if (step->kind == EXPR_ATTRIBUTE)
        appendStringInfo(printer->out, "#%s", step->attribute->name);
    else
        appendStringInfoString(printer->out, step->kind == EXPR_INSTANCE ? "oid"
                                             : step->kind == EXPR_IRI    ? "iri"
                                                                         : "typeOf");
}

static const char *applied_name(const OntoExpr *expr)
{
    static const char *const names[] = {
        [EXPR_NOT] = "NOT",         [EXPR_DISTINCT_FROM] = "DISTINCT FROM",
        [EXPR_CASE] = "CASE",       [EXPR_ARRAY] = "ARRAY",
        [EXPR_ROW] = "ROW",         [EXPR_SUBSCRIPT] = "ITEM",
        [EXPR_COLLATE] = "COLLATE", [EXPR_EXISTS] = "EXISTS",
        [EXPR_SUBQUERY] = "VALUE",  [EXPR_ARRAY_QUERY] = "ARRAY"};

    switch (expr->kind) {
    case EXPR_QUANTIFIED:
        return psprintf("%s %s", expr->text, expr->all ? "ALL" : "ANY");
    case EXPR_IS:
        return psprintf("IS %s", expr->text);
    case EXPR_CAST:
        return format_type_be(expr->type.sql);
    default:
        return names[expr->kind] ? names[expr->kind] : expr->text;
    }
}

static void print_expr(Printer *printer, const OntoExpr *expr)
{
    StringInfo out = printer->out;
    bool is_infix = expr->kind == EXPR_AND || expr->kind == EXPR_OR ||
                    (expr->kind == EXPR_OPERATOR && list_length(expr->args) == 2);

    check_recursion();
    if (expr->kind == EXPR_CONSTANT) {
        appendStringInfoString(out, expr->text == NULL          ? "NULL"
                                    : expr->type.sql == TEXTOID ? quote_literal_cstr(expr->text)
                                                                : expr->text);
    } else if (expr->kind == EXPR_ARGUMENT) {
        appendStringInfo(out, "$%d", expr->number);
    } else if (expr->kind == EXPR_VARIABLE) {
        appendStringInfoString(out, expr->variable->name);
    } else if (expr->kind == EXPR_COLUMN || expr->kind == EXPR_KEYWORD) {
        appendStringInfoString(out, expr->text);
    } else if (expr_is_step(expr)) {
        print_step(printer, expr);
    } else if (is_infix) {
        appendStringInfoChar(out, '(');
        print_exprs(printer, expr->args,
                    psprintf(" %s ", expr->kind == EXPR_AND  ? "AND"
                                     : expr->kind == EXPR_OR ? "OR"
                                                             : expr->text));
        appendStringInfoChar(out, ')');
    } else {
        print_applied(printer, applied_name(expr), expr);
    }
}

static const char *op_title(const Op *op)
{
    static const char *const titles[] = {
        [OP_UNIT] = "Unit",          [OP_EMPTY] = "Empty",         [OP_FUNCTION] = "Function",
        [OP_WITH_ROWS] = "WithRows", [OP_RANGE] = "Range",         [OP_IMAGE] = "OntoImage",
        [OP_SELECT] = "OntoSelect",  [OP_PROJECT] = "OntoProject", [OP_GROUP] = "Group",
        [OP_DISTINCT] = "Distinct",  [OP_SORT] = "Sort",           [OP_LIMIT] = "Limit",
        [OP_UNION] = "Union",        [OP_INTERSECT] = "Intersect", [OP_EXCEPT] = "Except",
        [OP_WITH] = "With",          [OP_INSERT] = "Insert",       [OP_UPDATE] = "Update",
        [OP_DELETE] = "Delete",      [OP_WRITES] = "Writes"};

    switch (op->kind) {
    case OP_EXT:
        return psprintf("%s(%s)", op->only ? "ext" : "*", class_get(op->class_id)->declared_name);
    case OP_ELEMENTS:
        return psprintf("*(#%s)", entity_get(op->entity)->name);
    case OP_ATTRIBUTE:
        return psprintf("#%s%s", op->attribute->name,
                        op->language ? psprintf("[%s]", op->language) : "");
    case OP_TRIPLES:
        return psprintf("%s(%s)", op->in_named_graphs ? "Quads" : "Triples",
                        op->predicate ? psprintf("<%s>", dictionary_term(op->predicate).text) : "");
    case OP_MEMBERS:
        return psprintf("Members(%s)", op->class_term
                                           ? psprintf("<%s>", dictionary_term(op->class_term).text)
                                           : "");
    case OP_SCAN:
        return psprintf("Scan %s.%s", op->relation.schema, op->relation.name);
    case OP_VALUES:
        return psprintf("Values, %d rows", list_length(op->rows));
    case OP_JOIN:
        return op->join == JOIN_INNER  ? "OntoOJoin"
               : op->join == JOIN_LEFT ? "OntoOJoin left"
               : op->join == JOIN_FULL ? "OntoOJoin full"
                                       : "OntoOJoin right";
    default:
        return op->all ? psprintf("%s all", titles[op->kind]) : titles[op->kind];
    }
}

static void print_details(Printer *printer, const Op *op)
{
    StringInfo out = printer->out;
    OntoExpr *singles[] = {op->condition, op->limit, op->offset};

    each(Binding, binding, op->bindings) {
        appendStringInfo(out, "%s%s", each_index(binding) > 0 ? ", " : " ",
                         binding->variable->name);
        if (binding->value != NULL && op->kind != OP_EXT) {
            appendStringInfoString(out, " := ");
            print_expr(printer, binding->value);
        }
    }
    each(Assignment, assignment, op->assignments) {
        appendStringInfoString(out, each_index(assignment) > 0 ? ", " : " set ");
        print_exprs(printer, list_make2(assignment->target, assignment->value), " := ");
    }
    each(SortKey, key, op->keys) {
        appendStringInfoString(out, each_index(key) > 0 ? ", " : " ");
        print_expr(printer, key->expr);
        appendStringInfoString(out, key->descending ? " descending" : "");
    }
    for (size_t i = 0; i < lengthof(singles); i++) {
        if (singles[i] != NULL) {
            appendStringInfoString(out, singles[i] == op->offset ? " offset " : " ");
            print_expr(printer, singles[i]);
        }
    }
}

static void print_op(Printer *printer, const Op *op, int depth)
{
    check_recursion();
    if (op->kind == OP_RANGE) {
        print_op(printer, op_input(op, 0), depth);
        return;
    }
    printer->out = makeStringInfo();
    printer->subqueries = NIL;
    appendStringInfo(printer->out, "%*s%s", 2 * depth, "", op_title(op));
    print_details(printer, op);
    printer->lines = lappend(printer->lines, printer->out->data);
    each(Op, child, list_concat_copy(op->inputs, printer->subqueries))
        print_op(printer, child, depth + 1);
}

List *tree_lines(const Tree *tree)
{
    Printer printer = {0};

    print_op(&printer, tree->root, 1);
    return printer.lines;
}
