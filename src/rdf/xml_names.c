/* The productions NameStartChar, NameChar and NCName of XML 1.0. */
#include "rdf/xml_names.h"

const CodeRange xml_name_starts[] = {{':', ':'},
                                     {'A', 'Z'},
                                     {'_', '_'},
                                     {'a', 'z'},
                                     {0xC0, 0xD6},
                                     {0xD8, 0xF6},
                                     {0xF8, 0x2FF},
                                     {0x370, 0x37D},
                                     {0x37F, 0x1FFF},
                                     {0x200C, 0x200D},
                                     {0x2070, 0x218F},
                                     {0x2C00, 0x2FEF},
                                     {0x3001, 0xD7FF},
                                     {0xF900, 0xFDCF},
                                     {0xFDF0, 0xFFFD},
                                     {0x10000, 0xEFFFF},
                                     {0, 0}};

const CodeRange xml_name_characters[] = {{'-', '.'},
                                         {'0', ':'},
                                         {'A', 'Z'},
                                         {'_', '_'},
                                         {'a', 'z'},
                                         {0xB7, 0xB7},
                                         {0xC0, 0xD6},
                                         {0xD8, 0xF6},
                                         {0xF8, 0x37D},
                                         {0x37F, 0x1FFF},
                                         {0x200C, 0x200D},
                                         {0x203F, 0x2040},
                                         {0x2070, 0x218F},
                                         {0x2C00, 0x2FEF},
                                         {0x3001, 0xD7FF},
                                         {0xF900, 0xFDCF},
                                         {0xFDF0, 0xFFFD},
                                         {0x10000, 0xEFFFF},
                                         {0, 0}};

static bool is_in(const CodeRange *ranges, pg_wchar point)
{
    while (ranges->last != 0 && ranges->last < point)
        ranges++;
    return ranges->last != 0 && ranges->first <= point;
}

const char *xml_local_name(const char *text)
{
    const unsigned char *end = (const unsigned char *)text + strlen(text);
    const unsigned char *name = NULL;

    for (const unsigned char *at = (const unsigned char *)text; at < end; at += pg_utf_mblen(at)) {
        pg_wchar point = pg_utf_mblen(at) <= end - at ? utf8_to_unicode(at) : 0;

        if (point == ':' || !is_in(xml_name_characters, point))
            name = NULL;
        else if (name == NULL && is_in(xml_name_starts, point))
            name = at;
    }
    return (const char *)name;
}
