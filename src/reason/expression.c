/* Makes class expressions. */
#include "reason/expression.h"

static ClassExpr *made(ClassExpr model)
{
    ClassExpr *expression = palloc(sizeof(ClassExpr));

    *expression = model;
    return expression;
}

ClassExpr *class_named(TermId term)
{
    return made((ClassExpr){.kind = CLASS_NAMED, .term = term});
}

ClassExpr *class_one(TermId term)
{
    return made((ClassExpr){.kind = CLASS_ONE, .term = term});
}

ClassExpr *class_of_operands(ClassExprKind kind, List *operands)
{
    return made((ClassExpr){.kind = kind, .operands = operands});
}

ClassExpr *class_restriction(ClassExprKind kind, PropertyTerm property, ClassExpr *operand)
{
    return made((ClassExpr){
        .kind = kind, .property = property, .operands = operand ? list_make1(operand) : NIL});
}

ClassExpr *class_unknown(const char *problem)
{
    return made((ClassExpr){.kind = CLASS_UNKNOWN, .problem = problem});
}
