/* Shows the class tree, and describes a class. */
#include "cli/shell.h"

#include <limits.h>

#include "fe_utils/cancel.h"

/* Sorted by parent. The tops have parent 0: the class asked for, or else those under Root. */
static const char tree_sql[] =
    "SELECT CASE WHEN parent = 1 AND $1::bigint = 0 THEN 0 ELSE parent END, child,"
    "       ontodb.concept_label(child) || CASE kind WHEN 1 THEN ' (case-of)' ELSE '' END "
    "FROM ontodb.parents "
    "WHERE NOT EXISTS (SELECT FROM ontodb.properties WHERE id = child)"
    "  AND ($1 = 0 OR child IN (SELECT ontodb.class_family(NULLIF($1, 0)))) "
    "UNION ALL SELECT 0, $1, ontodb.concept_label($1) WHERE $1 <> 0 "
    "ORDER BY 1, 3, 2";

static const char ontologies_sql[] =
    "SELECT namespace, count(c.id) - count(p.id) AS classes, count(p.id) AS properties "
    "FROM ontodb.ontologies AS o LEFT JOIN ontodb.concepts AS c ON c.ontology = o.id"
    "     LEFT JOIN ontodb.properties AS p ON p.id = c.id GROUP BY 1 ORDER BY 1";

static const char facts_sql[] =
    "SELECT fact, string_agg(value, ', ' ORDER BY value) AS value FROM ("
    "  SELECT 1, 'Class', ontodb.concept_label($1::bigint)"
    "  UNION ALL SELECT 2, 'IRI', iri FROM ontodb.concepts WHERE id = $1"
    "  UNION ALL SELECT 3, '#' || a.name, concat(text_value, ' [' || NULLIF(language, '') || ']')"
    "    FROM ontodb.attribute_values JOIN ontodb.attributes AS a ON a.id = attribute"
    "    WHERE element = $1 AND text_value IS NOT NULL"
    "  UNION ALL SELECT 4, CASE kind WHEN 1 THEN 'Case of' ELSE 'Under' END,"
    "    ontodb.concept_label(parent) FROM ontodb.parents WHERE child = $1 AND parent >= 1000"
    "  UNION ALL SELECT 5, 'Subclasses', count(*)::text FROM unnest(ontodb.class_descendants($1))"
    "  UNION ALL SELECT 6, 'Extent', ontodb.class_extent_table($1)"
    "  UNION ALL SELECT 7, 'Defined as', ontodb.script_mentions(query, 'label')"
    "    FROM ontodb.definitions WHERE class = $1"
    "  UNION ALL SELECT 8, CASE WHEN is_unique THEN 'Unique' ELSE 'Indexes' END,"
    "    (SELECT '(' || string_agg(ontodb.concept_label(p), ', ') || ')' FROM unnest(properties) p)"
    "    FROM ontodb.indexes WHERE class = ANY ($1::bigint || ontodb.class_ancestors($1))"
    ") AS facts (place, fact, value) WHERE value IS NOT NULL GROUP BY place, fact ORDER BY place, "
    "1";

static const char properties_sql[] =
    "SELECT ontodb.concept_label(id) AS property, ontodb.script_type(range, 0) AS type,"
    "  concat_ws(' ', CASE WHEN not_null THEN 'NOT NULL' END,"
    "    CASE WHEN entity = 36 THEN 'CONDITION' END,"
    "    (SELECT 'DEPENDS ON (' || string_agg(ontodb.concept_label(target), ', ') || ')'"
    "     FROM ontodb.referrals WHERE element = id AND attribute = 160),"
    "    'DERIVED AS (' || ontodb.script_mentions(formula, 'label') || ')',"
    "    'CHECK (' || ontodb.script_mentions(check_text, 'label') || ')') AS rules,"
    "  ontodb.concept_label(scope) AS \"declared in\","
    "  CASE WHEN id = ANY (ontodb.class_used_properties($1)) THEN 'yes' END AS \"in extent\" "
    "FROM unnest(ontodb.class_properties($1)) WITH ORDINALITY AS u (id, place)"
    "     JOIN ontodb.properties USING (id) JOIN ontodb.elements USING (id) ORDER BY place";

typedef struct Tree {
    PGresult *edges;
    bool *is_expanded; /* by the first edge from a class */
    long max_depth;
    PQExpBuffer margin;
} Tree;

static long long edge_id(const Tree *tree, int edge, int column)
{
    return strtoll(PQgetvalue(tree->edges, edge, column), NULL, 10);
}

static bool is_edge_from(const Tree *tree, int edge, long long parent)
{
    return edge < PQntuples(tree->edges) && edge_id(tree, edge, 0) == parent;
}

static int first_edge_from(const Tree *tree, long long parent)
{
    int low = 0;
    int high = PQntuples(tree->edges);

    while (low < high) {
        int middle = low + (high - low) / 2;

        if (edge_id(tree, middle, 0) < parent)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Stored text must not steer the terminal. */
static void print_label(const char *label)
{
    for (; *label != '\0'; label++)
        putchar((unsigned char)*label < ' ' ? ' ' : *label);
}

/* A class with several parents is expanded once, or the tree could be exponential. */
static void print_children(Tree *tree, long long parent, long depth)
{
    size_t margin_length = tree->margin->len;

    for (int edge = first_edge_from(tree, parent);
         is_edge_from(tree, edge, parent) && !CancelRequested; edge++) {
        long long child = edge_id(tree, edge, 1);
        int below = first_edge_from(tree, child);
        bool has_children = is_edge_from(tree, below, child);
        bool expands = has_children && depth < tree->max_depth && !tree->is_expanded[below];
        bool is_last = !is_edge_from(tree, edge + 1, parent);

        printf("%s%s", tree->margin->data, depth == 0 ? "" : is_last ? "└── " : "├── ");
        print_label(PQgetvalue(tree->edges, edge, 2));
        puts(has_children && !expands ? " ..." : "");
        if (!expands)
            continue;
        tree->is_expanded[below] = true;
        appendPQExpBufferStr(tree->margin, depth == 0 ? "" : is_last ? "    " : "│   ");
        print_children(tree, child, depth + 1);
        tree->margin->len = margin_length;
        tree->margin->data[margin_length] = '\0';
    }
}

static char *class_or_null(Shell *shell, const char *name)
{
    return *name == '\0' ? pg_strdup("0") : find_class(shell->connection, name);
}

/* Cuts a last word that is a number from the argument. */
static long take_depth(char *argument)
{
    char *space = strrchr(argument, ' ');
    char *word = space ? space + 1 : argument;
    long depth;

    if (*word == '\0' || word[strspn(word, "0123456789")] != '\0')
        return LONG_MAX;
    depth = strtol(word, NULL, 10);
    *(space ? space : word) = '\0';
    return depth;
}

bool show_tree(Shell *shell, const char *argument)
{
    char *name = pg_strdup(argument);
    Tree tree = {.max_depth = take_depth(name)};
    char *class_id = class_or_null(shell, name);

    tree.edges = class_id ? shell_query(shell, tree_sql, class_id) : NULL;
    free(class_id);
    free(name);
    if (tree.edges == NULL)
        return false;
    tree.is_expanded = pg_malloc0(PQntuples(tree.edges) + 1);
    tree.margin = createPQExpBuffer();
    print_children(&tree, 0, 0);
    destroyPQExpBuffer(tree.margin);
    free(tree.is_expanded);
    PQclear(tree.edges);
    return true;
}

static bool show_query(Shell *shell, const char *title, const char *sql, const char *parameter)
{
    PGresult *result = shell_query(shell, sql, parameter);

    if (result == NULL)
        return false;
    print_result(shell, result, title);
    PQclear(result);
    return true;
}

bool describe_class(Shell *shell, const char *name)
{
    char *class_id;
    bool is_ok;

    if (*name == '\0')
        return show_query(shell, "Ontologies", ontologies_sql, NULL);
    class_id = find_class(shell->connection, name);
    is_ok = class_id != NULL && show_query(shell, "Description", facts_sql, class_id) &&
            show_query(shell, "Properties", properties_sql, class_id);
    free(class_id);
    return is_ok;
}
