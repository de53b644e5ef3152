/* A report's request, and the header that states it. */
#include "reports/counter/lines.h"

counter_report *counter_report_new(const struct counter_kind *kind)
{
    counter_report *report = g_new(counter_report, 1);
    *report = (counter_report){
        .kind = kind,
        .filters = kind->fixed_filters ? json_loads(kind->fixed_filters, 0, NULL) : json_object(),
        .attributes = json_object(),
        .exceptions = json_array(),
    };
    return report;
}

void counter_report_free(counter_report *report)
{
    json_decref(report->filters);
    json_decref(report->attributes);
    json_decref(report->exceptions);
    g_free(report);
}

void counter_report_except(counter_report *report, enum counter_exception code, const char *data)
{
    json_array_append_new(report->exceptions, counter_exception(code, data));
}

bool json_list_has(const json_t *list, const char *text)
{
    for (size_t i = 0; i < json_array_size(list); i++)
        if (g_strcmp0(json_string_value(json_array_get(list, i)), text) == 0)
            return true;
    return false;
}

size_t counter_month_count(const counter_report *report)
{
    struct date from = day_to_date(report->from);
    struct date to = day_to_date(report->to);
    int count = (to.year - from.year) * 12 + to.month - from.month + 1;
    return (size_t)count;
}

bool counter_shows(const counter_report *report, const char *column)
{
    return g_strv_contains(report->kind->columns, column) ||
           json_list_has(json_object_get(report->attributes, "Attributes_To_Show"), column);
}

json_t *counter_header(const counter_report *report)
{
    json_t *filters = json_pack("{s:s, s:s}", "Begin_Date", day_text(report->from).text, "End_Date",
                                day_text(day_add_months(report->to, 1) - 1).text);
    json_object_update(filters, report->filters);
    json_t *attributes = json_object_size(report->attributes) ? report->attributes : NULL;
    json_t *exceptions = json_array_size(report->exceptions) ? report->exceptions : NULL;
    // clang-format off
    return json_pack("{s:s, s:s, s:s, s:s, s:{s:[s+]}, s:o, s:O*, s:O*, s:s, s:s, s:s}",
                     "Report_Name", report->kind->name,
                     "Report_ID", report->kind->id,
                     "Release", COUNTER_RELEASE,
                     "Institution_Name", COUNTER_WORLD_NAME,
                     "Institution_ID", "Proprietary", report->platform->id, ":" COUNTER_WORLD_ID,
                     "Report_Filters", filters,
                     "Report_Attributes", attributes,
                     "Exceptions", exceptions,
                     "Created", instant_text(instant_now()).text,
                     "Created_By", "Quipu " QUIPU_VERSION,
                     "Registry_Record", "");
    // clang-format on
}
