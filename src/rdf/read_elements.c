/* Tells nodes from properties in RDF/XML, and refuses the text that raptor would silently drop. */
#include "rdf/read_elements.h"

#define XML_NS "http://www.w3.org/XML/1998/namespace"

static bool is_in_namespace(const char *name, const char *namespace_iri)
{
    size_t length = strlen(namespace_iri);

    return strncmp(name, namespace_iri, length) == 0 && name[length] == NAME_SEPARATOR;
}

static bool has_name(const char *name, const char *namespace_iri, const char *local)
{
    const char *rest = is_in_namespace(name, namespace_iri) ? name + strlen(namespace_iri) + 1 : "";

    return is_in_namespace(rest, local) || strcmp(rest, local) == 0;
}

bool is_property_attribute(const char *name)
{
    static const char *const others[] = {"about",    "ID",        "nodeID", "resource",
                                         "datatype", "parseType", "type"};

    for (size_t i = 0; i < lengthof(others); i++)
        if (has_name(name, RDF_NS, others[i]))
            return false;
    return strchr(name, NAME_SEPARATOR) != NULL && !is_in_namespace(name, XML_NS);
}

static void refuse_other_vocabularies(const char *root, const char **attributes)
{
    const char *local = strchr(root, NAME_SEPARATOR);
    bool is_owl_xml = has_name(root, OWL_NS, "Ontology");

    for (const char **name = attributes; *name != NULL; name += 2)
        is_owl_xml &= !is_in_namespace(*name, RDF_NS);
    if (is_owl_xml || pg_strcasecmp(local != NULL ? local + 1 : root, "html") == 0)
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("%s is not supported", is_owl_xml ? "OWL/XML" : "HTML"),
                errhint("Get the document as RDF/XML or Turtle."));
}

/* Old documents leave the prefix out. */
static bool is_rdf_attribute(const char *name, const char *local)
{
    return has_name(name, RDF_NS, local) || strcmp(name, local) == 0;
}

static Content property_content(const char **attributes)
{
    Content content = CONTENT_VALUE;

    for (const char **name = attributes; *name != NULL; name += 2) {
        if (is_rdf_attribute(*name, "parseType"))
            return same_text(name[1], "Resource")     ? CONTENT_PROPERTIES
                   : same_text(name[1], "Collection") ? CONTENT_NODES
                                                      : CONTENT_LITERAL;
        if (is_rdf_attribute(*name, "resource") || is_rdf_attribute(*name, "nodeID"))
            content = CONTENT_NODES;
    }
    return content;
}

static Content content_of(const OpenElements *open, const char *name, const char **attributes)
{
    switch (innermost_element(open)->content) {
    case CONTENT_LITERAL:
        return CONTENT_LITERAL;
    case CONTENT_PROPERTIES:
        return property_content(attributes);
    case CONTENT_TEXT:
        reader_refuse(open->reader, "a property has both text and an element; markup needs "
                                    "rdf:parseType=\"Literal\"");
    default:
        return open->depth == 0 && has_name(name, RDF_NS, "RDF") ? CONTENT_NODES
                                                                 : CONTENT_PROPERTIES;
    }
}

void element_open(OpenElements *open, const char *name, const char **attributes)
{
    OpenElement *parent = &open->elements[open->depth];
    OpenElement element = {content_of(open, name, attributes), parent->language};

    if (open->depth == MAX_NESTING_DEPTH)
        reader_exceed(open->reader, "levels of nesting", MAX_NESTING_DEPTH);
    if (open->depth == 0)
        refuse_other_vocabularies(name, attributes);
    for (const char **attribute = attributes; *attribute != NULL; attribute += 2) {
        if ((attribute - attributes) / 2 >= MAX_XML_ATTRIBUTES)
            reader_exceed(open->reader, "attributes", MAX_XML_ATTRIBUTES);
        if (has_name(*attribute, XML_NS, "lang"))
            element.language = pstrdup(attribute[1]);
    }
    if (parent->content == CONTENT_VALUE)
        parent->content = CONTENT_NODES;
    open->elements[++open->depth] = element;
}

void element_add_text(OpenElements *open, const char *text, int length)
{
    OpenElement *element = &open->elements[open->depth];

    while (length > 0 && (unsigned char)text[length - 1] <= ' ')
        length--;
    if (length == 0)
        return;
    if (element->content == CONTENT_NODES || element->content == CONTENT_PROPERTIES)
        reader_refuse(open->reader,
                      psprintf("text \"%.*s\" is no property's value", Min(length, 40), text));
    if (element->content == CONTENT_VALUE)
        element->content = CONTENT_TEXT;
}

void element_close(OpenElements *open)
{
    const char *language = open->elements[open->depth--].language;

    if (language != innermost_element(open)->language)
        pfree((char *)language);
}
