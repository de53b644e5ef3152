/* Reads and judges a record under three profiles. The input is lines of FIELD=VALUE. */
#include "collector/indicators/identity.h"
#include "collector/indicators/judge.h"
#include "tests/fuzz/fuzz.h"

#include <stdlib.h>

static void add_fields(struct metadata *record, const char *text)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (char **line = lines; *line; line++) {
        g_auto(GStrv) parts = g_strsplit(*line, "=", 2);
        if (parts[0] && parts[1])
            metadata_add(record, parts[0], identity_redact(parts[0], parts[1]));
    }
}

/* A correction that is applied without review must not be wrong in its turn. */
static void check_suggestions(const profile *guide, const judgement *result)
{
    for (guint i = 0; i < result->findings->len; i++) {
        const struct finding *finding = &g_array_index(result->findings, struct finding, i);
        for (guint j = 0; finding->safe && j < guide->elements->len; j++) {
            const struct element *element = &g_array_index(guide->elements, struct element, j);
            g_autofree char *again = NULL;
            if (finding->rule == element->first_rule + RULE_INVALID &&
                check_value(element->check, finding->suggestion, &again) != VALUE_VALID)
                abort();
        }
    }
}

static void judge(const profile *guide, const char *format, const char *text)
{
    json_auto_t *fields = json_object();
    struct metadata record = {.format = format, .platform = "dspace", .fields = fields};
    add_fields(&record, text);
    g_auto(reading) meaning = {0};
    reading_take(&meaning, &record, guide->lexicon);
    g_auto(judgement) result = {0};
    judge_record(&result, guide, &record, &meaning);
    check_suggestions(guide, &result);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const names[] = {"alicia-2.1", "alicia-2016", "snrd"};
    static profile *guides[G_N_ELEMENTS(names)];
    g_autofree char *text = span_to_utf8((struct span){(const char *)data, size});
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        struct error err;
        if (!guides[i])
            guides[i] = profile_load(names[i], &err);
        if (!guides[i])
            abort();
        judge(guides[i], size % 2 ? "oai_dc" : "xoai", text);
    }
    return 0;
}
