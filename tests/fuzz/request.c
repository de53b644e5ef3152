/* A request's target, a newline, and its body, through everything that reads them. */
#include "reports/api/parameters.h"
#include "tests/fuzz/fuzz.h"

static void read_query(json_t *parameters)
{
    struct error err;
    struct day_range range;
    if (parameters_range(parameters, "from", "to", &range, &err))
        g_assert(range.last == DAY_NONE || range.first <= range.last);
    struct list_request list;
    if (list_request_from_query(parameters, &list, &err))
        g_assert(list.limit >= 1 && list.limit <= MAX_PAGE_SIZE && list.page >= 0);

    for (size_t i = 0; i < KIND_COUNT; i++) {
        g_autoptr(counter_report) report = counter_report_new(&counter_kinds[i]);
        parameters_apply_to_report(parameters, report);
        json_auto_t *header =
            json_pack("[O, O, O]", report->filters, report->attributes, report->exceptions);
        g_autofree char *text = json_dumps(header, 0);
        g_assert(text);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct span body = {(const char *)data, size};
    struct span line = span_cut(&body, '\n');
    g_autofree char *target = g_strdup_printf("%.*s", SPAN_ARG(line));
    struct error err;

    g_autofree char *path = target_path(target, &err);
    g_assert(!path || (path[0] == '/' && g_utf8_validate(path, -1, NULL)));
    json_auto_t *parameters = target_parameters(target, &err);
    if (parameters)
        read_query(parameters);
    struct list_request list;
    if (list_request_from_body(body, "items", &list, &err))
        json_decref(list.ids);
    return 0;
}
