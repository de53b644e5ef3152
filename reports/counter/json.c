/* A report as JSON, written one Report_Item at a time. */
#include "reports/counter/lines.h"

struct json_report {
    const counter_report *report;
    FILE *stream;
    struct time_text *month_keys;
    size_t month_count;
    bool by_month;
    /* The Report_Item being gathered, as one can have several lines. */
    json_t *item;
    char *item_id;
    /* An Item Report nests its items in their parents, and those without one in a nameless one. */
    bool in_parent;
    char *parent_id;
    const char *separator;
};

static void set_text(json_t *object, const char *key, const char *text)
{
    if (text)
        json_object_set_new_nocheck(object, key, json_string(text));
}

static json_t *authors_json(const char *text)
{
    json_t *authors = json_array();
    for (struct span rest = span_of(text); rest.length > 0;) {
        struct span name = span_cut(&rest, '\t');
        json_array_append_new(authors, json_pack("{s:s%}", "Name", name.data, name.length));
    }
    return authors;
}

static json_t *item_json(const counter_report *report, const char *const *fields)
{
    json_t *item = json_object();
    if (report->kind->level != LEVEL_PLATFORM) {
        set_text(item, report->kind->level == LEVEL_ITEM ? "Item" : "Title", fields[FIELD_TITLE]);
        set_text(item, "Publisher", report->platform->publisher);
    }
    set_text(item, "Platform", report->platform->name);
    if (fields[FIELD_AUTHORS])
        json_object_set_new(item, "Authors", authors_json(fields[FIELD_AUTHORS]));
    set_text(item, "Publication_Date", fields[FIELD_ISSUED]);
    if (fields[FIELD_ID])
        json_object_set_new(item, "Item_ID",
                            json_pack("{s:s*, s:s, s:s*}", "DOI", fields[FIELD_DOI], "Proprietary",
                                      fields[FIELD_ID], "URI", fields[FIELD_URI]));
    json_object_set_new(item, "Attribute_Performance", json_array());
    return item;
}

/* With Granularity=Total, the one figure stands under the first month. */
static json_t *counts_json(const struct json_report *out, const struct counter_line *line,
                           size_t metric)
{
    json_t *counts = json_object();
    for (size_t month = 0; month < (out->by_month ? out->month_count : 1); month++) {
        int64_t count = out->by_month ? line->months[month][metric] : line->totals[metric];
        if (count > 0)
            json_object_set_new_nocheck(counts, out->month_keys[month].text, json_integer(count));
    }
    return counts;
}

static json_t *performance_json(const struct json_report *out, const struct counter_line *line)
{
    json_t *entry = json_object();
    if (counter_shows(out->report, "Data_Type"))
        set_text(entry, "Data_Type", line->fields[FIELD_DATA_TYPE]);
    set_text(entry, "YOP", line->fields[FIELD_YOP]);
    set_text(entry, "Access_Type", line->fields[FIELD_ACCESS_TYPE]);
    if (counter_shows(out->report, "Access_Method"))
        set_text(entry, "Access_Method", "Regular");
    json_t *performance = json_object();
    for (size_t metric = 0; metric < METRIC_COUNT; metric++)
        if (line->totals[metric] > 0)
            json_object_set_new(performance, counter_metrics[metric],
                                counts_json(out, line, metric));
    json_object_set_new(entry, "Performance", performance);
    return entry;
}

static void end_item(struct json_report *out)
{
    if (!out->item)
        return;
    fputs(out->separator, out->stream);
    json_dumpf(out->item, out->stream, JSON_COMPACT);
    out->separator = ",\n";
    json_decref(g_steal_pointer(&out->item));
    g_free(g_steal_pointer(&out->item_id));
}

static void end_parent(struct json_report *out)
{
    if (out->in_parent)
        fputs("\n]}", out->stream);
    out->in_parent = false;
    g_free(g_steal_pointer(&out->parent_id));
}

static void begin_parent(struct json_report *out, const char *const *fields)
{
    json_auto_t *parent = json_object();
    if (fields[FIELD_PARENT_ID]) {
        set_text(parent, "Title", fields[FIELD_PARENT_TITLE]);
        if (counter_shows(out->report, "Data_Type"))
            set_text(parent, "Data_Type", "Journal");
        json_object_set_new(parent, "Item_ID",
                            json_pack("{s:s}", "Proprietary", fields[FIELD_PARENT_ID]));
    }
    fprintf(out->stream, "%s{", out->separator);
    json_dumpf(parent, out->stream, JSON_COMPACT | JSON_EMBED);
    fputs(fields[FIELD_PARENT_ID] ? ",\"Items\":[" : "\"Items\":[", out->stream);
    out->separator = "\n";
    out->in_parent = true;
    out->parent_id = g_strdup(fields[FIELD_PARENT_ID]);
}

static void add_line(void *context, const struct counter_line *line)
{
    struct json_report *out = context;
    if (g_strcmp0(out->item_id, line->fields[FIELD_ID]) != 0)
        end_item(out);
    if (g_strcmp0(out->parent_id, line->fields[FIELD_PARENT_ID]) != 0)
        end_parent(out);
    if (out->report->kind->level == LEVEL_ITEM && !out->in_parent)
        begin_parent(out, line->fields);
    if (!out->item) {
        out->item = item_json(out->report, line->fields);
        out->item_id = g_strdup(line->fields[FIELD_ID]);
    }
    json_array_append_new(json_object_get(out->item, "Attribute_Performance"),
                          performance_json(out, line));
}

static bool begin(void *context, struct error *err G_GNUC_UNUSED)
{
    struct json_report *out = context;
    out->month_count = counter_month_count(out->report);
    out->month_keys = g_new(struct time_text, out->month_count);
    for (size_t month = 0; month < out->month_count; month++) {
        out->month_keys[month] = day_text(day_add_months(out->report->from, (int)month));
        out->month_keys[month].text[strlen("YYYY-MM")] = '\0';
    }
    json_auto_t *header = counter_header(out->report);
    fputs("{\"Report_Header\":", out->stream);
    json_dumpf(header, out->stream, JSON_INDENT(2));
    fputs(",\n\"Report_Items\":[", out->stream);
    return true;
}

bool counter_write_json(counter_report *report, db *connection, FILE *stream, struct error *err)
{
    static const struct counter_writer writer = {begin, add_line};
    struct json_report out = {
        .report = report,
        .stream = stream,
        .by_month = !json_object_get(report->attributes, "Granularity"),
        .separator = "\n",
    };
    bool ok = counter_report_run(report, connection, &writer, &out, err);
    end_item(&out);
    end_parent(&out);
    /* After a failure the JSON stays open, so that no reader takes it for a whole report. */
    if (ok)
        fputs("\n]}\n", stream);
    g_free(out.month_keys);
    return ok;
}
