/* A report as a table: thirteen header rows, a blank one, the headings, and a row per metric. */
#include "reports/counter/lines.h"

#define HEADER_ROWS 13
#define TERMINAL_CELL_WIDTH 50

struct tabular_report {
    const counter_report *report;
    struct table_output output;
    struct table_note notes[HEADER_ROWS];
    GPtrArray *texts; /* owns what the notes and columns point to */
    struct table_column *columns;
    size_t described; /* the columns before Metric_Type */
    size_t month_count;
    const char **cells;
    char (*numbers)[24];
    table *table;
};

static const char *keep(struct tabular_report *out, char *text)
{
    g_ptr_array_add(out->texts, text);
    return text;
}

/* A string, or an array's strings with `separator` between them. */
static void append_values(GString *text, const json_t *values, const char *separator)
{
    if (json_is_string(values))
        g_string_append(text, json_string_value(values));
    for (size_t i = 0; i < json_array_size(values); i++)
        g_string_append_printf(text, "%s%s", i ? separator : "",
                               json_string_value(json_array_get(values, i)));
}

static char *list_text(const json_t *values)
{
    GString *text = g_string_new(NULL);
    append_values(text, values, "; ");
    return g_string_free(text, FALSE);
}

/* "Data_Type=Image|Sound; Access_Method=Regular". The metrics have a row of their own. */
static char *settings_text(json_t *settings)
{
    GString *text = g_string_new(NULL);
    for (void *at = json_object_iter(settings); at; at = json_object_iter_next(settings, at)) {
        if (strcmp(json_object_iter_key(at), "Metric_Type") == 0)
            continue;
        g_string_append_printf(text, "%s%s=", text->len ? "; " : "", json_object_iter_key(at));
        append_values(text, json_object_iter_value(at), "|");
    }
    return g_string_free(text, FALSE);
}

static char *exceptions_text(const json_t *exceptions)
{
    GString *text = g_string_new(NULL);
    for (size_t i = 0; i < json_array_size(exceptions); i++) {
        g_autofree char *exception = counter_exception_text(json_array_get(exceptions, i));
        g_string_append_printf(text, "%s%s", i ? "; " : "", exception);
    }
    return g_string_free(text, FALSE);
}

static struct table_note copied_note(struct tabular_report *out, const json_t *header,
                                     const char *label)
{
    return (struct table_note){label, keep(out, list_text(json_object_get(header, label)))};
}

static void fill_notes(struct tabular_report *out)
{
    const counter_report *report = out->report;
    json_auto_t *header = counter_header(report);
    char *period = g_strdup_printf("Begin_Date=%s; End_Date=%s", day_text(report->from).text,
                                   day_text(day_add_months(report->to, 1) - 1).text);
    const json_t *institution = json_object_get(header, "Institution_ID");
    const struct table_note notes[HEADER_ROWS] = {
        copied_note(out, header, "Report_Name"),
        copied_note(out, header, "Report_ID"),
        copied_note(out, header, "Release"),
        copied_note(out, header, "Institution_Name"),
        {"Institution_ID", keep(out, list_text(json_object_get(institution, "Proprietary")))},
        {"Metric_Types", keep(out, list_text(json_object_get(report->filters, "Metric_Type")))},
        {"Report_Filters", keep(out, settings_text(report->filters))},
        {"Report_Attributes", keep(out, settings_text(report->attributes))},
        {"Exceptions", keep(out, exceptions_text(report->exceptions))},
        {"Reporting_Period", keep(out, period)},
        copied_note(out, header, "Created"),
        copied_note(out, header, "Created_By"),
        copied_note(out, header, "Registry_Record"),
    };
    memcpy(out->notes, notes, sizeof notes);
}

/* "Jan-2026", whatever the locale. */
static char *month_heading(day_t month)
{
    static const char *const names[] = {"Jan", "Feb", "Mar", "Apr", "May", "Jun",
                                        "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};
    struct date date = day_to_date(month);
    return g_strdup_printf("%s-%04d", names[date.month - 1], date.year);
}

static bool begin(void *context, struct error *err)
{
    struct tabular_report *out = context;
    const char *const *names = out->report->kind->columns;
    while (names[out->described])
        out->described++;
    out->month_count = counter_month_count(out->report);
    size_t count = out->described + 2 + out->month_count;
    out->cells = g_new(const char *, count);
    out->numbers = g_malloc_n(1 + out->month_count, sizeof out->numbers[0]);

    struct table_column *column = out->columns = g_new(struct table_column, count);
    for (size_t i = 0; i < out->described; i++)
        *column++ = (struct table_column){.name = names[i]};
    *column++ = (struct table_column){.name = "Metric_Type"};
    *column++ = (struct table_column){.name = "Reporting_Period_Total", .type = CELL_NUMBER};
    for (size_t month = 0; month < out->month_count; month++) {
        char *heading = month_heading(day_add_months(out->report->from, (int)month));
        *column++ = (struct table_column){.name = keep(out, heading), .type = CELL_NUMBER};
    }
    fill_notes(out);
    out->table = table_open(&out->output, out->columns, count, err);
    return out->table != NULL;
}

/* NULL for what repositories do not record, such as an ISSN. */
static const char *description(const counter_report *report, const struct counter_line *line,
                               const char *authors, const char *column)
{
    const struct {
        const char *column, *value;
    } known[] = {
        {"Item", line->fields[FIELD_TITLE]},
        {"Title", line->fields[FIELD_TITLE]},
        {"Publisher", report->platform->publisher},
        {"Platform", report->platform->name},
        {"Authors", authors},
        {"Publication_Date", line->fields[FIELD_ISSUED]},
        {"DOI", line->fields[FIELD_DOI]},
        {"Proprietary_ID", line->fields[FIELD_ID]},
        {"URI", line->fields[FIELD_URI]},
        {"Parent_Title", line->fields[FIELD_PARENT_TITLE]},
        {"Parent_Proprietary_ID", line->fields[FIELD_PARENT_ID]},
        {"Data_Type", line->fields[FIELD_DATA_TYPE]},
        {"Access_Type", line->fields[FIELD_ACCESS_TYPE]},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(known); i++)
        if (strcmp(known[i].column, column) == 0)
            return known[i].value;
    return NULL;
}

static void add_line(void *context, const struct counter_line *line)
{
    struct tabular_report *out = context;
    g_autoptr(GString) authors = g_string_new(line->fields[FIELD_AUTHORS]);
    g_string_replace(authors, "\t", "; ", 0);
    for (size_t i = 0; i < out->described; i++)
        out->cells[i] = description(out->report, line, authors->str, out->columns[i].name);

    for (size_t metric = 0; metric < METRIC_COUNT; metric++) {
        if (line->totals[metric] == 0)
            continue;
        const char **cell = out->cells + out->described;
        *cell++ = counter_metrics[metric];
        *cell++ = db_format_integer(out->numbers[0], line->totals[metric]);
        for (size_t month = 0; month < out->month_count; month++)
            *cell++ = db_format_integer(out->numbers[1 + month], line->months[month][metric]);
        table_add_row(out->table, out->cells);
    }
}

bool counter_write_table(counter_report *report, db *connection, const struct table_output *output,
                         struct error *err)
{
    static const struct counter_writer writer = {begin, add_line};
    g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
    struct tabular_report out = {.report = report, .output = *output, .texts = texts};
    out.output.title = report->kind->id;
    out.output.byte_order_mark = true;
    out.output.text_width = TERMINAL_CELL_WIDTH;
    out.output.notes = out.notes;
    out.output.note_count = HEADER_ROWS;

    bool ok = counter_report_run(report, connection, &writer, &out, err);
    if (out.table)
        ok = table_close(out.table, ok, err);
    g_free(out.columns);
    g_free(out.cells);
    g_free(out.numbers);
    return ok;
}
