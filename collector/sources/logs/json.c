/* jansson is not used here: nginx writes \xHH escapes and bytes that are not UTF-8 into its JSON,
 * which jansson refuses, and a tree for each line would cost ten times the rest of the work. */
#include "collector/sources/logs/fields.h"

#define JSON_DEPTH_MAX 16

static const char cause_broken[] =
    "its JSON is broken or cut short; give nginx's log_format the option escape=json";
static const char cause_not_request[] =
    "its JSON has no address, time, request and status under known names; check that this is an "
    "access log, or set log_format";

enum section {
    SECTION_LOG,
    SECTION_HEADERS, /* the client chose these names, and may have sent a Status */
    SECTION_IGNORED,
};

struct scanner {
    const char *at;
    const char *end;
    struct log_fields *fields;
    unsigned ranks[FIELD_COUNT];
    unsigned depth;
    enum section section;
};

static bool scan_value(struct scanner *scan, struct span key);

static bool take(struct scanner *scan, char wanted)
{
    while (scan->at < scan->end && g_ascii_isspace(*scan->at))
        scan->at++;
    if (scan->at == scan->end || *scan->at != wanted)
        return false;
    scan->at++;
    return true;
}

/* The opening quote has been taken. */
static bool scan_string(struct scanner *scan, struct span *text)
{
    const char *quote = find_quote(scan->at, scan->end);
    if (!quote)
        return false;
    *text = span_between(scan->at, quote);
    scan->at = quote + 1;
    return true;
}

static void keep(struct scanner *scan, struct span key, struct span value)
{
    if (scan->section == SECTION_IGNORED)
        return;
    unsigned rank;
    enum log_field field = field_by_ranked_name(key, &rank);
    if (field == FIELD_COUNT || (scan->section == SECTION_HEADERS && !field_is_header(field)))
        return;
    struct span *kept = &scan->fields->text[field];
    /* The last of several forwarded-for headers is the one that the nearest proxy wrote. */
    bool better = rank < scan->ranks[field] || field_is_empty(*kept) ||
                  (rank == scan->ranks[field] && field == FIELD_FORWARDED);
    if (!kept->data || (better && !field_is_empty(value))) {
        *kept = value;
        scan->ranks[field] = rank;
    }
}

static bool scan_object(struct scanner *scan, struct span key)
{
    enum section outer = scan->section;
    if (span_equal(key, SPAN("resp_headers")) || span_equal(key, SPAN("upstream"))) {
        scan->section = SECTION_IGNORED;
    } else if (span_equal(key, SPAN("headers")) && outer == SECTION_LOG) {
        scan->section = SECTION_HEADERS;
        /* Caddy lists the headers that were sent, so one that is missing was empty. */
        keep(scan, SPAN("agent"), SPAN(""));
        keep(scan, SPAN("referer"), SPAN(""));
    }
    if (!take(scan, '}')) {
        do {
            struct span name;
            if (!take(scan, '"') || !scan_string(scan, &name) || !take(scan, ':') ||
                !scan_value(scan, name))
                return false;
        } while (take(scan, ','));
        if (!take(scan, '}'))
            return false;
    }
    scan->section = outer;
    return true;
}

static bool scan_array(struct scanner *scan, struct span key)
{
    if (take(scan, ']'))
        return true;
    do {
        if (!scan_value(scan, key))
            return false;
    } while (take(scan, ','));
    return take(scan, ']');
}

/* A number or a word. nginx leaves a dash, or nothing, for a number that it lacks. */
static struct span scan_bare(struct scanner *scan)
{
    const char *start = scan->at;
    while (scan->at < scan->end && (g_ascii_isalnum(*scan->at) || strchr("+-.", *scan->at)))
        scan->at++;
    struct span text = span_between(start, scan->at);
    return span_equal(text, SPAN("null")) ? SPAN("") : text;
}

static bool scan_value(struct scanner *scan, struct span key)
{
    if (scan->depth++ == JSON_DEPTH_MAX)
        return false;
    bool ok = true;
    struct span text;
    if (take(scan, '{'))
        ok = scan_object(scan, key);
    else if (take(scan, '['))
        ok = scan_array(scan, key);
    else if (!take(scan, '"'))
        keep(scan, key, scan_bare(scan));
    else if ((ok = scan_string(scan, &text)))
        keep(scan, key, text);
    scan->depth--;
    return ok;
}

const char *split_json(struct span line, struct log_fields *fields)
{
    struct scanner scan = {.at = line.data, .end = line.data + line.length, .fields = fields};
    if (!scan_value(&scan, SPAN("")))
        return cause_broken;
    take(&scan, ',');
    if (take(&scan, '{'))
        fields->rest = span_between(scan.at - 1, scan.end);
    else if (scan.at != scan.end)
        return cause_broken;

    struct span *text = fields->text;
    /* Sites call both the request line and the bare path "request". */
    if (span_starts_with(text[FIELD_REQUEST], SPAN("/"))) {
        text[FIELD_URI] = text[FIELD_REQUEST];
        text[FIELD_REQUEST] = (struct span){NULL, 0};
    }
    return fields_are_enough(fields) ? NULL : cause_not_request;
}
