/* What the JSON and tabular writers share: a report's header and its lines. */
#ifndef QUIPU_REPORTS_COUNTER_LINES_H
#define QUIPU_REPORTS_COUNTER_LINES_H

#include "reports/counter/counter.h"

#define METRIC_COUNT 4
extern const char *const counter_metrics[METRIC_COUNT];

/* The columns of counter/items.sql and counter/totals.sql. */
enum counter_field {
    FIELD_PARENT_ID,
    FIELD_PARENT_TITLE,
    FIELD_ID,
    FIELD_TITLE,
    FIELD_URI,
    FIELD_DOI,
    FIELD_AUTHORS, /* a tab between each two */
    FIELD_ISSUED,
    FIELD_DATA_TYPE,
    FIELD_YOP,
    FIELD_ACCESS_TYPE,
    FIELD_COUNT,
};

/* The usage of one item, journal or platform with one combination of attributes. Lines come in the
 * order of their parent's id, then their own. */
struct counter_line {
    const char *fields[FIELD_COUNT]; /* NULL where unknown or not shown */
    int64_t totals[METRIC_COUNT];    /* 0 for a metric that was not asked for */
    int64_t (*months)[METRIC_COUNT]; /* one for each month of the period */
};

struct counter_writer {
    /* Called once, when the header's exceptions are all known. */
    bool (*begin)(void *context, struct error *err);
    /* Never called for a line without usage. */
    void (*add_line)(void *context, const struct counter_line *line);
};

bool counter_report_run(counter_report *report, db *connection, const struct counter_writer *writer,
                        void *context, struct error *err);

size_t counter_month_count(const counter_report *report);

/* Whether the report has the column, as one of its own or by Attributes_To_Show. */
bool counter_shows(const counter_report *report, const char *column);

/* The Report_Header. The caller frees it. */
json_t *counter_header(const counter_report *report);

#endif
