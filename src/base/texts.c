/* Putting texts together. */
#include "base/texts.h"

char *join_texts(const List *texts, const char *separator)
{
    StringInfoData out;

    initStringInfo(&out);
    each(const char, text, texts) {
        if (each_index(text) > 0)
            appendStringInfoString(&out, separator);
        appendStringInfoString(&out, text);
    }
    return out.data;
}
