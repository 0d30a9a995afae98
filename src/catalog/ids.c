/* Lists and sets of ids. */
#include "catalog/ids.h"

#include "lib/qunique.h"
#include "utils/array.h"

void ids_append(IdList *list, ElementId id)
{
    if (list->count >= list->capacity) {
        int capacity = Max(4, list->count * 2);
        Size size = capacity * sizeof(ElementId);

        if (list->capacity > 0) {
            list->ids = repalloc(list->ids, size);
        } else {
            /* A list without capacity may be a view of ids that are not its own. */
            ElementId *ids = palloc(size);

            if (list->count > 0)
                memcpy(ids, list->ids, list->count * sizeof(ElementId));
            list->ids = ids;
        }
        list->capacity = capacity;
    }
    list->ids[list->count++] = id;
}

void ids_append_all(IdList *list, const IdList *more)
{
    each_id(id, more)
        ids_append(list, id);
}

static int compare_elements(const void *a, const void *b)
{
    ElementId left = *(const ElementId *)a;
    ElementId right = *(const ElementId *)b;

    return (left > right) - (left < right);
}

void ids_sort(IdList *list)
{
    if (list->count < 2)
        return;
    qsort(list->ids, list->count, sizeof(ElementId), compare_elements);
    list->count = (int)qunique(list->ids, list->count, sizeof(ElementId), compare_elements);
}

int ids_position(const IdList *set, ElementId id)
{
    const ElementId *found =
        set->count > 0 ? bsearch(&id, set->ids, set->count, sizeof(ElementId), compare_elements)
                       : NULL;

    return found ? (int)(found - set->ids) : -1;
}

bool ids_contain(const IdList *set, ElementId id)
{
    return ids_position(set, id) >= 0;
}

Datum ids_to_array(const IdList *list)
{
    Datum *items = palloc(list->count * sizeof(Datum));
    ArrayType *array;

    for (int i = 0; i < list->count; i++)
        items[i] = Int64GetDatum(list->ids[i]);
    array = construct_array(items, list->count, INT8OID, sizeof(int64), FLOAT8PASSBYVAL,
                            TYPALIGN_DOUBLE);
    pfree(items);
    return PointerGetDatum(array);
}

IdList ids_from_array(Datum array)
{
    ArrayIterator iterator = array_create_iterator(DatumGetArrayTypeP(array), 0, NULL);
    IdList list = {0};
    Datum item;
    bool is_null;

    while (array_iterate(iterator, &item, &is_null))
        if (!is_null)
            ids_append(&list, DatumGetInt64(item));
    array_free_iterator(iterator);
    return list;
}
