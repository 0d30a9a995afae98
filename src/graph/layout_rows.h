/* What C must know of the catalog tables that say where triples are. */
#ifndef ONTODB_LAYOUT_ROWS_H
#define ONTODB_LAYOUT_ROWS_H

enum {
    TRIPLE_TABLES_ID = 1,
    TRIPLE_TABLES_PREDICATE,
    TRIPLE_TABLES_CLASS,
    TRIPLE_TABLES_IS_SHARED,
    TRIPLE_TABLES_PARTITION
};

enum {
    LAYOUT_CHOICE_NAME = 1,
    LAYOUT_CHOICE_VERSION
};

enum {
    LAYOUT_ROOTS_IRI = 1,
    LAYOUT_ROOTS_KIND,
    LAYOUT_ROOTS_IS_BUILT_IN
};

enum {
    PROPERTY_TABLES_ID = 2,
    PROPERTY_COLUMNS_PREDICATE = 2
};

enum {
    PLACEMENTS_PREDICATE = 1,
    PLACEMENTS_CLASS,
    PLACEMENTS_TABLE
};

/* ontodb_data.quads, among the placements. */
enum {
    QUAD_TABLE_ID = 2
};

/* After a triple table's name. */
#define BY_SUBJECT_SUFFIX "_ontodb_pso"
#define BY_OBJECT_SUFFIX "_ontodb_pos"
#define SUBJECT_ALONE_SUFFIX "_ontodb_s"
#define BY_GRAPH_SUFFIX "_ontodb_gpso"

/* Positions among a row's values. Only ontodb_data.quads has the last. */
enum {
    TRIPLE_S,
    TRIPLE_P,
    TRIPLE_O,
    TRIPLE_INFERRED,
    TRIPLE_G
};

#endif
