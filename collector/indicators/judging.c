#include "collector/indicators/judging.h"

#include "base/db_binary.h"
#include "base/hash.h"
#include "base/resource.h"
#include "collector/indicators/code_lists.h"
#include "collector/indicators/judge.h"
#include "collector/indicators/reading_store.h"

enum {
    /* Raise it when a change to the C makes any record read or be judged differently. */
    RULES_VERSION = 2,
    BATCH_ITEMS = 2000,
};

/* Of indicators/changed_items. */
enum column {
    COLUMN_ID,
    COLUMN_DELETED,
    COLUMN_FORMAT,
    COLUMN_FIELDS,
    COLUMN_SETS,
    COLUMN_ACCESS_STATUS,
    COLUMN_ACCESS_STATUS_DATE,
    COLUMN_LISTS_FILES,
    COLUMN_OLD_ACCESS,
    COLUMN_OLD_TYPE,
    COLUMN_OLD_COUNTER_TYPE,
    COLUMN_OLD_TEXTUAL,
    COLUMN_OLD_EMBARGO_END,
    COLUMN_OLD_EMBARGO_END_SOURCE,
    COLUMN_OLD_ISSUED,
    COLUMN_OLD_DEPOSITED,
    COLUMN_OLD_DOI,
    COLUMN_OLD_DELETED,
};

struct judging {
    struct job *job;
    const profile *guide;
    reading_store *readings;
    db_copy *judgements, *findings;
    int64_t items;
};

static struct reading_row stored_reading(const db_rows *rows, int row)
{
    return (struct reading_row){
        .type = db_text(rows, row, COLUMN_OLD_TYPE),
        .counter_type = db_text(rows, row, COLUMN_OLD_COUNTER_TYPE),
        .access = db_text(rows, row, COLUMN_OLD_ACCESS),
        .embargo_end_source = db_text(rows, row, COLUMN_OLD_EMBARGO_END_SOURCE),
        .doi = db_text(rows, row, COLUMN_OLD_DOI),
        .embargo_end = day_parse(db_span(rows, row, COLUMN_OLD_EMBARGO_END)),
        .issued = day_parse(db_span(rows, row, COLUMN_OLD_ISSUED)),
        .deposited = day_parse(db_span(rows, row, COLUMN_OLD_DEPOSITED)),
        .textual = db_boolean(rows, row, COLUMN_OLD_TEXTUAL),
        .deleted = db_boolean(rows, row, COLUMN_OLD_DELETED),
    };
}

static struct reading_row stated_reading(const reading *meaning, bool deleted)
{
    const struct term *type = meaning->terms[FAMILY_TYPE];
    return (struct reading_row){
        .type = type ? type->shown : NULL,
        .counter_type = type ? type->counter_type : "Unspecified",
        .access = meaning->access,
        .doi = meaning->doi,
        .embargo_end = meaning->embargo_end,
        .issued = meaning->issued,
        .deposited = meaning->deposited,
        .textual = type && type->textual,
        .deleted = deleted,
    };
}

static void add_judgement(struct judging *judging, int32_t item, const char *format,
                          const judgement *result)
{
    static const enum outcome columns[] = {OUTCOME_PASSED, OUTCOME_FAILED, OUTCOME_HIDDEN,
                                           OUTCOME_SUPPORTED};
    db_copy *copy = judging->judgements;
    db_copy_row(copy);
    db_copy_text(copy, judging->job->repository->key);
    db_copy_int4(copy, item);
    db_copy_text(copy, format);
    for (size_t i = 0; i < G_N_ELEMENTS(columns); i++) {
        int32_t criteria[CRITERION_MAX];
        size_t count = 0;
        for (int32_t number = CRITERION_NONE + 1; number <= CRITERION_MAX; number++)
            if (result->outcomes[number] == columns[i])
                criteria[count++] = number;
        db_copy_int4_array(copy, criteria, count);
    }
}

static void add_findings(struct judging *judging, int32_t item, const GArray *findings)
{
    db_copy *copy = judging->findings;
    for (guint i = 0; i < findings->len; i++) {
        const struct finding *finding = &g_array_index(findings, struct finding, i);
        db_copy_row(copy);
        db_copy_text(copy, judging->job->repository->key);
        db_copy_int4(copy, item);
        db_copy_int4(copy, finding->rule);
        db_copy_boolean(copy, finding->safe);
        db_copy_text(copy, finding->field);
        db_copy_text(copy, finding->value);
        db_copy_text(copy, finding->suggestion);
    }
}

static bool flush(struct judging *judging, struct error *err)
{
    return reading_store_flush(judging->readings, err) &&
           db_copy_send(judging->judgements, judging->job->db, err) &&
           db_copy_send(judging->findings, judging->job->db, err);
}

static bool judge_row(const db_rows *rows, int row, void *context, struct error *err)
{
    struct judging *judging = context;
    int32_t item = (int32_t)db_integer(rows, row, COLUMN_ID);
    bool deleted = db_boolean(rows, row, COLUMN_DELETED);
    const char *format = db_text(rows, row, COLUMN_FORMAT);
    g_autofree char *json = g_strdup(db_text(rows, row, COLUMN_FIELDS));
    g_auto(GStrv) sets = g_strsplit(format ? db_text(rows, row, COLUMN_SETS) : "", "\n", -1);
    g_autoptr(GHashTable) fields = metadata_fields_new();
    metadata_add_stored(fields, json);
    for (char **set = sets; *set; set++)
        metadata_add(fields, METADATA_SETS, *set);
    struct metadata record = {
        .format = format ? format : "",
        .platform = platform_name(judging->job->repository->platform),
        .fields = fields,
        .access_status = db_text(rows, row, COLUMN_ACCESS_STATUS),
        .access_status_date = db_text(rows, row, COLUMN_ACCESS_STATUS_DATE),
        .lists_files = db_boolean(rows, row, COLUMN_LISTS_FILES),
    };

    g_auto(reading) meaning = {0};
    reading_take(&meaning, &record, judging->guide->lexicon);
    struct reading_row before = stored_reading(rows, row);
    reading_store_put(judging->readings, item, before.access ? &before : NULL,
                      stated_reading(&meaning, deleted));
    if (format && !deleted) {
        g_auto(judgement) result = {0};
        judge_record(&result, judging->guide, &record, &meaning);
        add_judgement(judging, item, format, &result);
        add_findings(judging, item, result.findings);
    }
    return ++judging->items % BATCH_ITEMS != 0 || flush(judging, err);
}

static bool judge_items(struct job *job, const profile *guide, int64_t after, struct error *err)
{
    g_autoptr(reading_store) readings = reading_store_new(job);
    g_autoptr(db_copy) judgements = db_copy_new(
        "quipu.item_judgement (repository, item_id, format, passed, failed, hidden, supported)");
    g_autoptr(db_copy) findings =
        db_copy_new("quipu.finding (repository, item_id, rule, safe, field, value, suggestion)");
    struct judging judging = {job, guide, readings, judgements, findings, 0};
    struct db_args args = DB_ARGS(job->repository->key, DB_INT(after));
    return db_run(job->db, sql_query("indicators/forget_changed"), args, err) &&
           db_each(job->db, sql_query("indicators/changed_items"), args, judge_row, &judging,
                   err) &&
           flush(&judging, err);
}

static bool replace_rules(struct job *job, const profile *guide, struct error *err)
{
    g_autoptr(db_copy) copy = db_copy_new(
        "quipu.metadata_rule (repository, id, criterion, problem, severity, advice_es, advice_en)");
    for (guint id = 0; id < guide->rules->len; id++) {
        const struct rule *rule = &g_array_index(guide->rules, struct rule, id);
        db_copy_row(copy);
        db_copy_text(copy, job->repository->key);
        db_copy_int4(copy, (int32_t)id);
        if (rule->criterion == CRITERION_NONE)
            db_copy_null(copy);
        else
            db_copy_int4(copy, rule->criterion);
        db_copy_text(copy, rule->problem);
        db_copy_text(copy, rule->advisory ? "advisory" : "error");
        db_copy_text(copy, rule->advice.es);
        db_copy_text(copy, rule->advice.en);
    }
    return db_run(job->db, sql_query("indicators/forget_all"), DB_ARGS(job->repository->key),
                  err) &&
           db_copy_send(copy, job->db, err);
}

static bool tally(struct job *job, struct error *err)
{
    struct db_args args = DB_ARGS(job->repository->key);
    return db_run(job->db, "DELETE FROM quipu.criterion_tally WHERE repository = $1", args, err) &&
           db_run(job->db, sql_query("indicators/tally"), args, err);
}

static int64_t rules_fingerprint(const struct job *job, const profile *guide)
{
    uint64_t hash = hash_mix(guide->fingerprint, code_lists_fingerprint());
    return (int64_t)hash_mix(hash_mix(hash, job->repository->platform), RULES_VERSION);
}

bool judging_update(struct job *job, const profile *guide, struct error *err)
{
    const char *key = job->repository->key;
    const char *rules = DB_INT(rules_fingerprint(job, guide));
    g_autoptr(db_rows) state =
        db_query(job->db, sql_query("indicators/progress"), DB_ARGS(key, rules), err);
    if (!state)
        return false;
    bool same_rules = db_text(state, 0, 0) != NULL;
    int64_t judged = db_integer(state, 0, 0), newest = db_integer(state, 0, 1);

    if (!db_run(job->db, sql_query("indicators/save_state"),
                DB_ARGS(key, rules, DB_INT(newest), localized(job->config->language, "es", "en"),
                        DB_INT(guide->embargo_months), DB_INT(guide->patent_embargo_months)),
                err))
        return false;
    if (same_rules && judged >= newest)
        return true;
    /* Until this small table is analysed, the planner takes it for hundreds of repositories, and a
     * server with JIT on spends longer compiling the views than running them. */
    if (!same_rules &&
        (!replace_rules(job, guide, err) ||
         !db_run(job->db, "ANALYZE (SKIP_LOCKED) quipu.repository", DB_NO_ARGS, err)))
        return false;
    return judge_items(job, guide, judged, err) && tally(job, err);
}
