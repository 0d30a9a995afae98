/* Lends OntoQL the rewriting that SPARQL uses for typed instances. */
#include "entail/classified.h"

#include "entail/entailed.h"
#include "entail/typed_rules.h"

Op *classified_instances(int64 class_term, Variable **id)
{
    Translation translation = {.entailment = ENTAILMENT_OWL};
    SparqlDataset dataset = {0};
    Translator translator = {.translation = &translation, .dataset = &dataset};
    Triples *instances =
        class_term != KNOWN(OWL_THING) && ids_contain(&typed_rules()->classes, class_term)
            ? instances_by_rules(&translator, class_named(class_term))
            : NULL;

    if (instances == NULL)
        return NULL;
    instances = united_subjects(list_make2(
        instances, members_in_graph(&translator, op_members(class_term, "individual"), NULL)));
    *id = instances->parts[SUBJECT]->variable;

    /* The passes that join steps may already have been over the tree that this goes into. */
    Tree *tree = new_zeroed(Tree);
    *tree = (Tree){.root = instances->op,
                   .columns = list_make1(*id),
                   .rewrites = translator.rewrites,
                   .notices = translator.notices};
    tree_rewrite(tree);
    tree->root->origin = tree;
    return tree->root;
}
