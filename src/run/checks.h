/* Evaluates properties' CHECKs, as the caller, inside catalog_run(). */
#ifndef ONTODB_CHECKS_H
#define ONTODB_CHECKS_H

#include "storage/storage.h"

void check_written_instances(const WrittenInstances *written, bool may_be_hidden);

/* All the instances of the class, against one property's check or, with NO_ELEMENT, all. */
void check_all_instances(ElementId class_id, ElementId property);

#endif
