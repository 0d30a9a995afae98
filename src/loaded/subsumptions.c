/* The subsumptions that the chains of loaded classes and properties are built from. */
#include "loaded/survey.h"

void visit_subsumptions(Role role, SubsumptionVisitor visit, void *context)
{
    TermId below = KNOWN(role == ROLE_CLASS ? RDFS_SUB_CLASS_OF : RDFS_SUB_PROPERTY_OF);
    TermId same = KNOWN(role == ROLE_CLASS ? OWL_EQUIVALENT_CLASS : OWL_EQUIVALENT_PROPERTY);
    TripleScan *scan = triple_scan_open();
    Quad quad;

    triple_scan_start(scan, (Quad){.predicate = below, .graph = ANY_GRAPH});
    while (next_asserted(scan, &quad))
        visit(quad.subject, quad.object, context);
    triple_scan_start(scan, (Quad){.predicate = same, .graph = ANY_GRAPH});
    while (next_asserted(scan, &quad)) {
        visit(quad.subject, quad.object, context);
        visit(quad.object, quad.subject, context);
    }
    triple_scan_close(scan);
}
