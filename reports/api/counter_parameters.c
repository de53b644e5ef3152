/* The filters and attributes that each full COUNTER report takes, and their permitted values. */
#include "reports/api/parameters.h"

#define VALUES(...) ((const char *const[]){__VA_ARGS__, NULL})
#define ANY_LEVEL (LEVEL_PLATFORM | LEVEL_TITLE | LEVEL_ITEM)
#define BELOW_PLATFORM (LEVEL_TITLE | LEVEL_ITEM)

#define ITEM_METRICS                                                                               \
    "Total_Item_Investigations", "Total_Item_Requests", "Unique_Item_Investigations",              \
        "Unique_Item_Requests"
#define TITLE_METRICS "Unique_Title_Investigations", "Unique_Title_Requests"
#define DENIALS "Limit_Exceeded", "No_License"
#define TITLE_TYPES "Book", "Conference", "Journal", "Newspaper_or_Newsletter", "Reference_Work"
#define ITEM_TYPES                                                                                 \
    "Article", "Audiovisual", "Book_Segment", "Conference_Item", "Database_Full_Item", "Dataset",  \
        "Image", "Interactive_Resource", "Multimedia", "News_Item", "Reference_Item", "Software",  \
        "Sound"
#define SHARED_TYPES                                                                               \
    "Other", "Patent", "Report", "Standard", "Thesis_or_Dissertation", "Unspecified"

enum shape {
    FILTER_LIST,    /* values with | between them */
    FILTER_YEARS,   /* the same, each yyyy or yyyy-yyyy */
    FILTER_TEXT,    /* any one value */
    ATTRIBUTE_LIST, /* values with | between them */
    ATTRIBUTE_FLAG, /* the default value, then the other */
};

static const struct option {
    const char *name; /* in the header; the parameter is this in lower case */
    unsigned levels;
    enum shape shape;
    const char *const *values;
} options[] = {
    {"Metric_Type", LEVEL_PLATFORM, FILTER_LIST,
     VALUES("Searches_Platform", ITEM_METRICS, TITLE_METRICS)},
    {"Metric_Type", LEVEL_TITLE, FILTER_LIST, VALUES(ITEM_METRICS, TITLE_METRICS, DENIALS)},
    {"Metric_Type", LEVEL_ITEM, FILTER_LIST, VALUES(ITEM_METRICS, DENIALS)},
    {"Data_Type", LEVEL_PLATFORM, FILTER_LIST,
     VALUES("Platform", TITLE_TYPES, ITEM_TYPES, SHARED_TYPES)},
    {"Data_Type", LEVEL_TITLE, FILTER_LIST, VALUES(TITLE_TYPES, SHARED_TYPES)},
    {"Data_Type", LEVEL_ITEM, FILTER_LIST, VALUES(ITEM_TYPES, SHARED_TYPES)},
    {"Access_Method", ANY_LEVEL, FILTER_LIST, VALUES("Regular", "TDM")},
    {"Access_Type", BELOW_PLATFORM, FILTER_LIST, VALUES("Controlled", "Open", "Free_To_Read")},
    {"YOP", BELOW_PLATFORM, FILTER_YEARS, NULL},
    {"Item_ID", BELOW_PLATFORM, FILTER_TEXT, NULL},
    {"Author", LEVEL_ITEM, FILTER_TEXT, NULL},
    {"Attributes_To_Show", LEVEL_PLATFORM, ATTRIBUTE_LIST, VALUES("Access_Method")},
    {"Attributes_To_Show", LEVEL_TITLE, ATTRIBUTE_LIST,
     VALUES("YOP", "Access_Type", "Access_Method")},
    {"Attributes_To_Show", LEVEL_ITEM, ATTRIBUTE_LIST,
     VALUES("YOP", "Access_Type", "Access_Method", "Authors", "Publication_Date",
            "Article_Version")},
    {"Granularity", ANY_LEVEL, ATTRIBUTE_FLAG, VALUES("Month", "Total")},
    {"Include_Parent_Details", LEVEL_ITEM, ATTRIBUTE_FLAG, VALUES("False", "True")},
    {"Include_Component_Details", LEVEL_ITEM, ATTRIBUTE_FLAG, VALUES("False", "True")},
};

/* Those that every report takes, and that the route reads. */
static const char *const common_parameters[] = {
    "customer_id", "requestor_id", "api_key",  "platform",
    "repository",  "begin_date",   "end_date", NULL,
};

static const struct option *find_option(const struct counter_kind *kind, const char *name)
{
    for (size_t i = 0; !kind->fixed_filters && i < G_N_ELEMENTS(options); i++)
        if ((options[i].levels & kind->level) && g_ascii_strcasecmp(options[i].name, name) == 0)
            return &options[i];
    return NULL;
}

static bool is_years(const char *text)
{
    size_t length = strlen(text);
    if (strspn(text, "0123456789") != 4)
        return false;
    return length == 4 || (length == 9 && text[4] == '-' && strspn(text + 5, "0123456789") == 4 &&
                           strncmp(text, text + 5, 4) <= 0);
}

/* The value as the Code spells it, or NULL where it is not permitted. */
static const char *permitted(const struct option *option, const char *value)
{
    if (option->shape == FILTER_YEARS)
        return is_years(value) ? value : NULL;
    if (option->shape == FILTER_TEXT)
        return g_utf8_strlen(value, -1) > 1 ? value : NULL;
    for (const char *const *known = option->values; *known; known++)
        if (g_ascii_strcasecmp(*known, value) == 0)
            return *known;
    return NULL;
}

static void note(GString *list, const char *name, const char *value)
{
    g_string_append_printf(list, "%s%s", list->len ? ", " : "", name);
    if (value)
        g_string_append_printf(list, "=%s", value);
}

/* As the Code asks, a filter with an unsupported value is ignored whole. */
static void apply_list(const struct option *option, const char *text, json_t *settings,
                       GString *refused)
{
    g_auto(GStrv) values = g_strsplit(text, "|", -1);
    json_auto_t *list = json_array();
    size_t refused_before = refused->len;
    for (char **value = values; *value; value++) {
        const char *known = permitted(option, g_strstrip(*value));
        if (!known)
            note(refused, option->name, *value);
        else if (!json_list_has(list, known))
            json_array_append_new(list, json_string(known));
    }
    bool usable = option->shape == ATTRIBUTE_LIST || refused->len == refused_before;
    if (usable && json_array_size(list) > 0)
        json_object_set(settings, option->name, list);
}

static void apply_single(const struct option *option, const char *text, json_t *settings,
                         GString *refused)
{
    const char *known = permitted(option, text);
    if (!known)
        note(refused, option->name, text);
    else if (option->shape == FILTER_TEXT || known != option->values[0])
        json_object_set_new(settings, option->name, json_string(known));
}

static void except_if_any(counter_report *report, enum counter_exception code, const GString *list)
{
    if (list->len > 0)
        counter_report_except(report, code, list->str);
}

void parameters_apply_to_report(json_t *parameters, counter_report *report)
{
    g_autoptr(GString) unknown = g_string_new(NULL);
    g_autoptr(GString) bad_filters = g_string_new(NULL);
    g_autoptr(GString) bad_attributes = g_string_new(NULL);
    for (void *at = json_object_iter(parameters); at; at = json_object_iter_next(parameters, at)) {
        const char *name = json_object_iter_key(at);
        const char *text = parameter(parameters, name);
        if (!text || g_strv_contains(common_parameters, name))
            continue;
        const struct option *option = find_option(report->kind, name);
        if (!option)
            note(unknown, name, NULL);
        else if (option->shape == ATTRIBUTE_LIST)
            apply_list(option, text, report->attributes, bad_attributes);
        else if (option->shape == ATTRIBUTE_FLAG)
            apply_single(option, text, report->attributes, bad_attributes);
        else if (option->shape == FILTER_TEXT)
            apply_single(option, text, report->filters, bad_filters);
        else
            apply_list(option, text, report->filters, bad_filters);
    }
    except_if_any(report, EXCEPTION_UNKNOWN_PARAMETER, unknown);
    except_if_any(report, EXCEPTION_INVALID_FILTER, bad_filters);
    except_if_any(report, EXCEPTION_INVALID_ATTRIBUTE, bad_attributes);
    if (json_object_del(report->attributes, "Include_Component_Details") == 0)
        counter_report_except(report, EXCEPTION_NO_COMPONENTS, NULL);
}
