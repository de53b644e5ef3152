/* The reports that `quipu report` offers. They read only the stats views. */
#ifndef QUIPU_REPORTS_REPORT_H
#define QUIPU_REPORTS_REPORT_H

#include "base/config.h"
#include "base/table.h"

struct report_request {
    db *db;
    const char *repository; /* a key, or NULL for all */
    enum language language;
    day_t from, to; /* the first days of the first and last months; DAY_NONE where not given */
    struct table_output output;
};

struct report {
    const char *name;
    const char *about; /* one line, for the list of names */
    bool (*write)(const struct report_request *request, struct error *err);
};

/* Each list ends with an entry whose name is NULL. */
extern const struct report usage_reports[];
extern const struct report indicator_reports[];
extern const struct report counter_reports[];

#endif
