/* The subsumptions that the chains of loaded classes and properties are built from. */
#include "loaded/survey.h"

#include "reason/inferences.h"

void visit_subsumptions(Role role, SubsumptionVisitor visit, void *context)
{
    if (role == ROLE_CLASS) {
        each(ClassLink, link, class_links())
            if (link->super != KNOWN(OWL_NOTHING))
                visit(link->sub, link->super, context);
        return;
    }

    IdList properties = reasoned_properties();
    each_id(property, &properties) {
        IdList supers = inferred_superproperties((PropertyTerm){property, false});

        each_id(super, &supers)
            if (super != property)
                visit(property, super, context);
    }
}
