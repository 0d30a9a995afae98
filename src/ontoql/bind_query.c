/* Binds whole queries: WITH, VALUES, set operations, and LIMIT. */
#include "ontoql/bind.h"

#include "base/limits.h"

void binder_use_clauses(Binder *binder, const AstStatement *statement)
{
    List *namespaces = NIL;
    List *aliases = NIL;

    point_at(statement->location);
    each(NamespaceAlias, used, statement->using_namespaces) {
        if (used->alias == NULL)
            namespaces = lappend(namespaces, pstrdup(used->iri));
        else
            aliases = lappend(aliases, used);
    }
    if (namespaces != NIL)
        binder->names.namespaces = namespaces;
    binder->names.aliases = list_concat(aliases, binder->names.aliases);
    if (statement->has_using_language)
        binder->names.language =
            statement->using_language ? language_tag(statement->using_language) : NULL;
}

List *relation_columns(const BoundQuery *relation)
{
    List *columns = NIL;

    each(Variable, variable, relation->variables) {
        Column *column = new_zeroed(Column);

        *column =
            (Column){list_nth(relation->names, each_index(variable)), expr_variable(variable)};
        columns = lappend(columns, column);
    }
    return columns;
}

List *renamed(const List *names, const List *aliases)
{
    List *result = list_copy(names);

    each(OntoName, alias, aliases) {
        if (each_index(alias) >= list_length(names))
            error_at(alias->location, ERRCODE_INVALID_COLUMN_REFERENCE,
                     errmsg("%d columns are available, but %d are named", list_length(names),
                            list_length(aliases)));
        lfirst(list_nth_cell(result, each_index(alias))) = pstrdup(alias->text);
    }
    return result;
}

static BoundQuery bind_values(Binder *binder, const AstQuery *ast)
{
    BoundQuery relation = {op_new(OP_VALUES, NIL), NIL, NIL};
    int width = list_length(linitial(ast->rows));

    if (width > MAX_RESULT_COLUMNS)
        error_at(ast->location, ERRCODE_TOO_MANY_COLUMNS,
                 errmsg("a result can have at most %d columns", MAX_RESULT_COLUMNS));
    binder->scope->clause = "VALUES";
    each(List, row, ast->rows) {
        if (list_length(row) != width)
            error_at(((AstExpr *)linitial(row))->location, ERRCODE_SYNTAX_ERROR,
                     errmsg("VALUES lists must all be the same length"));
        relation.op->rows = lappend(relation.op->rows, bind_exprs(binder, row));
    }
    for (int i = 0; i < width; i++) {
        char *name = psprintf("column%d", i + 1);
        List *cells = NIL;

        each(List, row, relation.op->rows)
            cells = lappend(cells, list_nth(row, i));
        relation.names = lappend(relation.names, name);
        relation.variables =
            lappend(relation.variables, variable_new(name, unify(binder, cells, "VALUES")));
        each(List, row, relation.op->rows)
            lfirst(list_nth_cell(row, i)) = list_nth(cells, each_index(row));
    }
    relation.op->outputs = relation.variables;
    return relation;
}

static BoundQuery combine(Binder *binder, const AstQuery *ast, BoundQuery left, BoundQuery right)
{
    const char *keyword = ast->kind == AST_UNION    ? "UNION"
                          : ast->kind == AST_EXCEPT ? "EXCEPT"
                                                    : "INTERSECT";
    Op *first = op_project(left.op, NIL);
    Op *second = op_project(right.op, NIL);
    BoundQuery result = {op_new(ast->kind == AST_UNION    ? OP_UNION
                                : ast->kind == AST_EXCEPT ? OP_EXCEPT
                                                          : OP_INTERSECT,
                                list_make2(first, second)),
                         NIL, left.names};

    if (list_length(left.variables) != list_length(right.variables))
        error_at(ast->right->location, ERRCODE_SYNTAX_ERROR,
                 errmsg("each %s query must have the same number of columns", keyword));
    each(Variable, column, left.variables) {
        List *pair = list_make2(expr_variable(column),
                                expr_variable(list_nth(right.variables, each_index(column))));
        Variable *output;

        ((OntoExpr *)lsecond(pair))->location = ast->right->location;
        output = variable_new(column->name, unify(binder, pair, keyword));
        first->bindings = lappend(first->bindings, binding_new(output, linitial(pair)));
        second->bindings = lappend(second->bindings, binding_new(output, lsecond(pair)));
        result.variables = lappend(result.variables, output);
    }
    result.op->outputs = result.variables;
    result.op->all = ast->all;
    result.op->location = ast->location;
    return result;
}

static BoundQuery bind_set_operation(Binder *binder, const AstQuery *ast)
{
    BoundQuery left = bind_query(binder, ast->left);

    return combine(binder, ast, left, bind_query(binder, ast->right));
}

/* ORDER BY after a set operation or VALUES sees only the result's columns. */
static BoundQuery order_result(Binder *binder, const AstQuery *ast, BoundQuery relation)
{
    Range *range = scope_add_range(binder, NULL, NULL, ast->location);
    Op *sort;

    range->columns = relation_columns(&relation);
    relation = project_columns(op_range(relation.op, relation.variables), range->columns);
    sort = op_new(OP_SORT, list_make1(relation.op));
    binder->scope->clause = "this ORDER BY";
    sort->keys = bind_sort_keys(binder, ast->order);
    each(AstSortKey, key, ast->order) {
        int position = output_position(key->expr, range->columns, "ORDER BY");

        if (position >= 0)
            ((SortKey *)list_nth(sort->keys, each_index(key)))->expr =
                expr_variable(list_nth(relation.variables, position));
    }
    relation.op = sort;
    return relation;
}

static OntoExpr *bind_count(Binder *binder, const AstExpr *ast, const char *clause)
{
    return ast ? require_type(binder, bind_in_clause(binder, ast, clause), INT8OID, clause) : NULL;
}

static Op *bind_limit(Binder *binder, Op *input, const AstQuery *ast)
{
    Op *limit;

    if (ast->limit == NULL && ast->offset == NULL)
        return input;
    binder->scope->ranges = binder->scope->merged = NIL;
    limit = op_new(OP_LIMIT, list_make1(input));
    limit->limit = bind_count(binder, ast->limit, "LIMIT");
    limit->offset = bind_count(binder, ast->offset, "OFFSET");
    return limit;
}

/* The first part gives the columns their types, and only then may the second part read them. */
static BoundQuery bind_recursion(Binder *binder, const AstWith *ast, NamedQuery *named)
{
    const AstQuery *query = ast->query;
    BoundQuery first;

    binder->scope->withs = lappend(binder->scope->withs, named);
    if (query->kind != AST_UNION || query->with || query->order || query->limit || query->offset)
        return bind_typed_query(binder, query);
    first = bind_typed_query(binder, query->left);
    named->query->columns = first.variables;
    named->names = renamed(first.names, ast->column_aliases);
    return combine(binder, query, first, bind_query(binder, query->right));
}

static Op *bind_with(Binder *binder, const AstQuery *ast)
{
    Op *op = op_new(OP_WITH, NIL);

    op->recursive = ast->recursive;
    each(AstWith, with, ast->with) {
        NamedQuery *named = new_zeroed(NamedQuery);
        BoundQuery relation;

        each(NamedQuery, earlier, binder->scope->withs) {
            if (same_text(earlier->name->text, with->name->text))
                error_at(with->name->location, ERRCODE_DUPLICATE_ALIAS,
                         errmsg("WITH query \"%s\" is named more than once", with->name->text));
        }
        named->name = with->name;
        named->query = new_zeroed(WithQuery);
        relation = ast->recursive ? bind_recursion(binder, with, named)
                                  : bind_typed_query(binder, with->query);
        named->query->query = relation.op;
        named->query->columns = relation.variables;
        named->names = renamed(relation.names, with->column_aliases);
        binder->scope->withs = list_append_unique_ptr(binder->scope->withs, named);
        op->withs = lappend(op->withs, named->query);
        op->inputs = lappend(op->inputs, relation.op);
    }
    return op;
}

BoundQuery bind_query(Binder *binder, const AstQuery *ast)
{
    BoundQuery relation;
    Op *with;

    check_recursion();
    scope_open(binder);
    with = ast->with ? bind_with(binder, ast) : NULL;
    if (ast->kind == AST_SELECT) {
        relation = bind_select(binder, ast);
    } else {
        relation =
            ast->kind == AST_VALUES ? bind_values(binder, ast) : bind_set_operation(binder, ast);
        if (ast->order != NIL)
            relation = order_result(binder, ast, relation);
    }
    relation.op = bind_limit(binder, relation.op, ast);
    if (with != NULL) {
        with->inputs = lappend(with->inputs, relation.op);
        relation.op = with;
    }
    scope_close(binder);
    return relation;
}

static BoundQuery typed(Binder *binder, BoundQuery relation)
{
    each(Variable, variable, relation.variables)
        settled(binder, expr_variable(variable));
    return relation;
}

BoundQuery bind_typed_query(Binder *binder, const AstQuery *ast)
{
    return typed(binder, bind_query(binder, ast));
}

Tree *relation_tree(Binder *binder, BoundQuery relation)
{
    Tree *tree = new_zeroed(Tree);

    typed(binder, relation);
    *tree = (Tree){.root = relation.op, .columns = relation.variables, .names = relation.names};
    return tree;
}

Tree *bind_query_tree(Binder *binder, const AstQuery *query)
{
    return relation_tree(binder, bind_query(binder, query));
}
