#include "collector/indicators/metadata.h"

#include <glib.h>
#include <string.h>

bool metadata_is_simple(const struct metadata *record)
{
    return g_str_equal(record->format, "oai_dc");
}

const char *metadata_next(const struct metadata *record, const char *field, size_t *position)
{
    json_t *values = json_object_get(record->fields, field);
    while (*position < json_array_size(values)) {
        const char *value = json_string_value(json_array_get(values, (*position)++));
        if (value && value[strspn(value, " \t\r\n\f\v")])
            return value;
    }
    return NULL;
}

static json_t *values_of(json_t *fields, const char *field)
{
    if (!json_is_array(json_object_get(fields, field)))
        json_object_set_new(fields, field, json_array());
    return json_object_get(fields, field);
}

void metadata_add(struct metadata *record, const char *field, const char *value)
{
    json_array_append_new(values_of(record->fields, field), json_string(value));
}

static char *simple_name(const char *field)
{
    if (g_str_equal(field, "dc.contributor.author"))
        return g_strdup("dc.creator");
    if (!g_str_has_prefix(field, "dc."))
        return g_strdup(field);
    return g_strndup(field, strlen("dc.") + strcspn(field + strlen("dc."), "."));
}

json_t *metadata_simple_fields(const struct metadata *record)
{
    json_t *simple = json_object();
    const char *field;
    json_t *values;
    json_object_foreach(record->fields, field, values)
    {
        g_autofree char *name = simple_name(field);
        json_array_extend(values_of(simple, name), values);
    }
    return simple;
}
