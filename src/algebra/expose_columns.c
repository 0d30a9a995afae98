/*
 * Lets conditions reach the columns behind computed values. A comparison with a fixed value becomes
 * one more thing that the OP_EXT yields, which each of its tables answers in its own way; and a
 * join on computed oids becomes one on keys. PostgreSQL then moves both into the scans.
 */
#include "algebra/unfold.h"

#include "algebra/measure.h"
#include "storage/mapped.h"

#include "utils/lsyscache.h"

/* A variable, as a step that an OP_EXT reads. */
typedef struct Read {
    Op *ext;
    OntoExpr *step;
} Read;

typedef struct Exposure {
    Tree *tree;
    List *exts; /* those whose variables the condition at hand can read */
} Exposure;

static List *add_visible_exts(List *exts, const Op *op)
{
    check_recursion();
    each(Op, input, op->inputs) {
        if (input->kind == OP_EXT)
            exts = lappend(exts, input);
        else if (input->kind == OP_JOIN || input->kind == OP_IMAGE || input->kind == OP_SELECT)
            exts = add_visible_exts(exts, input);
    }
    return exts;
}

static Read find_read(const Exposure *exposure, const OntoExpr *expr)
{
    each(Op, ext, expr->kind == EXPR_VARIABLE ? exposure->exts : NIL)
        each(Binding, binding, ext->bindings)
            if (binding->variable == expr->variable &&
                (binding->value->kind == EXPR_INSTANCE || binding->value->kind == EXPR_PROPERTY))
                return (Read){ext, binding->value};
    return (Read){0};
}

static OntoExpr *yielded(Op *ext, const char *name, OntoExpr *value)
{
    Variable *variable = variable_new(name, value->type);

    ext->bindings = lappend(ext->bindings, binding_new(variable, value));
    return expr_variable(variable);
}

/* The comparison with its operands swapped; NULL if the operator is no comparison. */
static const char *commuted(const char *name)
{
    static const char *const pairs[][2] = {{"=", "="},   {"<>", "<>"}, {"<", ">"},
                                           {"<=", ">="}, {">", "<"},   {">=", "<="}};

    for (size_t i = 0; i < lengthof(pairs); i++)
        if (same_text(name, pairs[i][0]))
            return pairs[i][1];
    return NULL;
}

static bool some_extent_gains(Read read, const OntoExpr *test)
{
    bool is_oid = read.step->kind == EXPR_INSTANCE;

    if (is_oid ? mapped_relations() == NIL : !property_has_unusual_source(read.step->property))
        return false;
    each(Extent, extent, read.ext->extents) {
        const PropertySource *source = is_oid ? NULL : extent_source(extent, read.step->property);

        if (is_oid ? oid_test(extent->relation, test) != NULL : source && source_test(source, test))
            return true;
    }
    return false;
}

static bool expose_test(Exposure *exposure, OntoExpr **place, int side)
{
    const OntoExpr *original = *place;
    Read read = find_read(exposure, expr_arg(original, side));
    OntoExpr *test;

    if (read.ext == NULL || !expr_is_fixed(expr_arg(original, 1 - side)))
        return false;
    test = expr_copy_node(original);
    test->text = side == 0 ? original->text : commuted(original->text);
    test->args = list_make2(read.step, expr_arg(original, 1 - side));
    if (!some_extent_gains(read, test))
        return false;
    note_rewrite(exposure->tree, "test column: %s is compared as it is stored",
                 expr_arg(original, side)->variable->name);
    *place = yielded(read.ext, "test", test);
    return true;
}

static void expose_tests(OntoExpr **place, void *exposure)
{
    const OntoExpr *expr = *place;

    if (expr->kind == EXPR_AND || expr->kind == EXPR_OR || expr->kind == EXPR_NOT) {
        *place = expr_copy_node(expr);
        expr_visit_operands(*place, expose_tests, exposure);
    } else if (list_length(expr->args) != 2) {
        return;
    } else if (expr->kind == EXPR_OPERATOR && commuted(expr->text) != NULL) {
        if (!expose_test(exposure, place, 0))
            expose_test(exposure, place, 1);
    } else if (expr->kind == EXPR_QUANTIFIED && !expr->all && same_text(expr->text, "=")) {
        expose_test(exposure, place, 0);
    }
}

/* Where a step's oids come from in one extent; no mapping means that they are stored as such. */
typedef struct Keying {
    const Mapping *mapping;
    const MappedColumn *column; /* NULL for a key of several columns */
    bool is_null;
} Keying;

static Keying keying_in(const Extent *extent, const OntoExpr *step)
{
    const Mapping *mapping = extent->relation->mapping;
    const PropertySource *source;

    if (step->kind == EXPR_INSTANCE)
        return (Keying){.mapping = mapping,
                        .column = mapping && list_length(mapping->key) == 1 ? linitial(mapping->key)
                                                                            : NULL};
    source = extent_source(extent, step->property);
    if (source == NULL || source->mapped == NULL || source->mapped->refers_to == NO_ELEMENT)
        return (Keying){.is_null = source == NULL};
    return (Keying){.mapping = referenced_mapping(source), .column = source->mapped};
}

/* One side of a join, over all its extents. */
typedef struct Side {
    OntoExpr *operand;
    Read read;
    Keying sole;      /* if all its oids are of one mapped extent, and of comparable keys */
    Oid type;         /* in which its keys are given */
    bool has_integer; /* some are computed from integer keys */
} Side;

static Side survey(const Exposure *exposure, OntoExpr *operand)
{
    Side side = {.operand = operand, .read = find_read(exposure, operand)};
    bool is_mixed = false;
    bool types_differ = false;

    each(Extent, extent, side.read.ext ? side.read.ext->extents : NIL) {
        Keying keying = keying_in(extent, side.read.step);

        if (keying.is_null)
            continue;
        side.has_integer |= keying.mapping != NULL && !keying.mapping->is_hashed;
        if (side.sole.column == NULL)
            side.sole = keying;
        is_mixed |= keying.column == NULL || keying.mapping->tag != side.sole.mapping->tag ||
                    !keys_are_comparable(keying.column, side.sole.column);
        types_differ |= keying.column == NULL || keying.column->type != side.sole.column->type ||
                        keying.mapping->is_hashed != side.sole.mapping->is_hashed;
    }
    side.type = side.sole.column != NULL && !types_differ ? side.sole.column->type
                : is_mixed || side.sole.column == NULL || type_is_integer(side.sole.column->type)
                    ? INT8OID
                    : TEXTOID;
    if (is_mixed)
        side.sole = (Keying){0};
    return side;
}

/* With `is_raw`, the key itself; else ontodb.oid_key() of the oid, which an integer key equals. */
static OntoExpr *side_key(const Side *side, bool is_raw)
{
    Oid type = is_raw || side->has_integer ? side->type : INT8OID;
    OntoExpr *key;

    if (side->read.ext == NULL)
        return call_on("ontodb.oid_key", INT8OID, side->operand);
    key = call_on("key", type, side->read.step);
    key->all = is_raw;
    return yielded(side->read.ext, "key", key);
}

OntoExpr *key_value(const ExtentGroup *group, const OntoExpr *key, OntoExpr *oid)
{
    Keying keying = keying_in(linitial(group->extents), expr_arg(key, 0));

    if (oid->kind == EXPR_CONSTANT)
        return expr_null(key->type);
    if (keying.mapping != NULL && (key->all || !keying.mapping->is_hashed))
        return expr_cast(expr_column(keying.column->name, keying.column->type), key->type.sql);
    if (keying.mapping == NULL && expr_arg(key, 0)->kind == EXPR_INSTANCE)
        return oid;
    return call_on("ontodb.oid_key", INT8OID, oid);
}

static bool cannot_repeat(const OntoExpr *expr)
{
    return expr->is_volatile || expr->query != NULL;
}

static OntoExpr *join_on_keys(Exposure *exposure, OntoExpr *equality)
{
    Side left;
    Side right;
    bool is_raw;
    OntoExpr *on_keys;

    if (equality->kind != EXPR_OPERATOR || !same_text(equality->text, "=") ||
        list_length(equality->args) != 2 || expr_arg(equality, 0)->type.sql != INT8OID ||
        expr_arg(equality, 1)->type.sql != INT8OID || expr_contains(equality, cannot_repeat))
        return equality;
    left = survey(exposure, expr_arg(equality, 0));
    right = survey(exposure, expr_arg(equality, 1));
    is_raw = left.sole.column != NULL && right.sole.column != NULL &&
             left.sole.mapping->tag == right.sole.mapping->tag &&
             keys_are_comparable(left.sole.column, right.sole.column);
    if (!is_raw && !left.has_integer && !right.has_integer)
        return equality;

    note_rewrite(exposure->tree,
                 "join on keys: oids of a mapped extent are compared by their keys");
    on_keys = expr_equals(side_key(&left, is_raw), side_key(&right, is_raw));
    if (is_raw)
        return on_keys;
    /* Extents may share keys. COALESCE keeps the planner from counting the join's effect twice. */
    return expr_and(
        on_keys, expr_call("COALESCE", equality->type, list_make2(equality, expr_boolean(false))));
}

static void expose_in_condition(Op *op, void *tree)
{
    Exposure exposure = {.tree = tree};
    OntoExpr *joined = NULL;

    if (op->condition == NULL || op->inputs == NIL)
        return;
    exposure.exts = add_visible_exts(NIL, op);
    expose_tests(&op->condition, &exposure);
    if (mapped_relations() == NIL)
        return;
    each(OntoExpr, conjunct, expr_conjuncts(op->condition)) {
        CHECK_FOR_INTERRUPTS();
        joined = expr_and(joined, join_on_keys(&exposure, conjunct));
    }
    op->condition = joined;
}

void expose_columns(Tree *tree)
{
    op_walk(tree->root, expose_in_condition, tree);
}
