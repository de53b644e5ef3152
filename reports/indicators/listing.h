/* A report that lists the rows of one view. */
#ifndef QUIPU_REPORTS_INDICATORS_LISTING_H
#define QUIPU_REPORTS_INDICATORS_LISTING_H

#include "reports/report.h"

/* CSV, TSV and JSON are for programs, and keep the view's names and values. */
enum listed_kind {
    LISTED_TEXT,
    LISTED_LINK, /* left out of a text table, where it would not fit */
    LISTED_NUMBER,
    LISTED_SHARE,   /* people see a percentage */
    LISTED_BOOLEAN, /* people see yes or no */
    LISTED_CODE,    /* people see its label */
    LISTED_WORDING, /* read from NAME_es or NAME_en */
};

struct listed_column {
    const char *name;
    const char *es, *en;
    enum listed_kind kind;
};

struct listing {
    const char *view;
    const char *order;  /* after the repository */
    const char *period; /* the date that --from and --to select on; NULL where they do not apply */
    const struct listed_column *columns; /* after the repository; ends with a NULL name */
};

bool listing_write(const struct listing *listing, const struct report_request *request,
                   struct error *err);

#endif
