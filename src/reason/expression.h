/* OWL's class expressions and data ranges, as trees. */
#ifndef ONTODB_EXPRESSION_H
#define ONTODB_EXPRESSION_H

#include "rdf/vocabulary.h"

typedef struct PropertyTerm {
    TermId term;
    bool is_inverse;
} PropertyTerm;

typedef enum ClassExprKind {
    CLASS_NAMED,    /* `term`: a class or datatype, owl:Thing and owl:Nothing included */
    CLASS_ONE,      /* `term`: an individual or literal. hasValue is CLASS_SOME of this. */
    CLASS_AND,      /* of any number of operands */
    CLASS_OR,       /* likewise */
    CLASS_NOT,      /* of one */
    CLASS_SOME,     /* `property`, and one operand */
    CLASS_ALL,      /* likewise */
    CLASS_AT_LEAST, /* likewise, with `count` */
    CLASS_AT_MOST,  /* likewise, with `count` */
    CLASS_SELF,     /* `property` */
    CLASS_UNKNOWN   /* `problem` says what it is; nothing is known of it */
} ClassExprKind;

typedef struct ClassExpr {
    ClassExprKind kind;
    TermId term;
    PropertyTerm property;
    int64 count;
    List *operands;
    const char *problem;
} ClassExpr;

ClassExpr *class_named(TermId term);
ClassExpr *class_one(TermId term);
ClassExpr *class_of_operands(ClassExprKind kind, List *operands);
ClassExpr *class_restriction(ClassExprKind kind, PropertyTerm property, ClassExpr *operand);
ClassExpr *class_unknown(const char *problem);

#endif
