/* Judges a record strictly against a profile. Pure logic: no database. */
#ifndef QUIPU_COLLECTOR_INDICATORS_JUDGE_H
#define QUIPU_COLLECTOR_INDICATORS_JUDGE_H

#include "collector/indicators/profile.h"

/* When two elements share a criterion, the later outcome here wins. */
enum outcome {
    OUTCOME_NOT_APPLICABLE,
    OUTCOME_PASSED,
    OUTCOME_HIDDEN, /* the record's format can't show it */
    OUTCOME_FAILED,
    OUTCOME_SUPPORTED, /* the record is an example of what the criterion asks for */
};

struct finding {
    int rule;
    const char *field;
    char *value;      /* NULL where it is missing or private */
    char *suggestion; /* may be NULL */
    bool safe;
};

struct judgement {
    GArray *findings;                    /* struct finding; they borrow from the profile */
    uint8_t outcomes[CRITERION_MAX + 1]; /* enum outcome, by criterion */
};
typedef struct judgement judgement;

/* Adds METADATA_EMBARGO_END to the record. */
void judge_record(judgement *result, const profile *guide, struct metadata *record,
                  const reading *meaning);
void judgement_clear(judgement *result);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(judgement, judgement_clear)

#endif
