/* Writes triples for people to read, in Turtle. */
#ifndef ONTODB_AXIOM_TEXT_H
#define ONTODB_AXIOM_TEXT_H

#include "graph/triple_scan.h"

/* With what its blank nodes stand for written in place; a long one is cut short. */
char *axiom_text(TripleScan *scan, Quad axiom);

char *fact_text(Quad fact);

#endif
