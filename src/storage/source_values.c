/* What a source's column means: the property that it serves under case-of, and its unit. */
#include "storage/sources.h"

#include "catalog/cache.h"
#include "catalog/case_of.h"

static void *load_properties_mapped_to(ElementId shared)
{
    return properties_mapped_to(shared);
}

bool property_is_mapped_to(ElementId property)
{
    return catalog_cached(load_properties_mapped_to, property) != NULL;
}

const PropertySource *extent_own_source(const Extent *extent, ElementId property)
{
    each(PropertySource, source, extent->sources)
        if (source->property == property)
            return source;
    return NULL;
}

const PropertySource *extent_source(const Extent *extent, ElementId property)
{
    const PropertySource *source = extent_own_source(extent, property);

    if (source != NULL || extent->sources == NIL || !property_is_mapped_to(property))
        return source;

    const Property *local = property_serving(extent->class_id, property);
    source = local != NULL ? extent_own_source(extent, local->id) : NULL;
    if (source == NULL)
        return NULL;

    PropertySource *served = new_zeroed(PropertySource);
    *served = *source;
    served->property = property;
    served->stands_for = local->id;
    return served;
}

static Conversion conversion_between(const char *from, const char *to)
{
    if (from == NULL || to == NULL || same_text(from, to))
        return (Conversion){0};
    return unit_conversion(from, to, false);
}

static const char *column_unit(const PropertySource *source)
{
    return source->unit != NULL ? source->unit : property_get(source_property(source))->range->unit;
}

Conversion source_reading(const PropertySource *source)
{
    return conversion_between(column_unit(source), property_get(source->property)->range->unit);
}

Conversion source_writing(const PropertySource *source)
{
    return conversion_between(property_get(source->property)->range->unit, column_unit(source));
}
