#include "robots/behaviour.h"

#include "robots/client_rules.h"
#include "robots/flood_rule.h"
#include "robots/group_rules.h"

static const char *const rule_names[RULE_COUNT] = {
    [RULE_BULK] = "bulk from one client",    [RULE_REPEAT] = "same item all day",
    [RULE_CRAWL] = "crawl after robots.txt", [RULE_ADDRESS] = "bulk from one address",
    [RULE_SUBNET] = "farm in a subnet",      [RULE_NETWORK] = "farm in a network",
    [RULE_ASN] = "farm in an ASN",           [RULE_FLOOD] = "flood",
};

const char *behaviour_rule_name(unsigned rule)
{
    return rule_names[rule];
}

static void mark_requests(const struct survey *survey, struct day_traffic *traffic)
{
    for (size_t client = 0; client < traffic->client_count; client++) {
        uint8_t rule = survey->profiles[client].rule;
        if (rule == RULE_NONE)
            continue;
        for (uint32_t i = traffic->first_request[client]; i < traffic->first_request[client + 1];
             i++)
            traffic->requests[i].rule = rule;
    }
}

/* Each rule sees only what the earlier ones left, so that a robot does not implicate its
 * neighbours. A flood runs through the networks where readers live, so it goes before those. */
void behaviour_judge(const behaviour *rules, struct day_traffic *traffic)
{
    if (traffic->client_count == 0)
        return;
    struct survey survey = survey_take(rules, traffic);
    g_autoptr(spread_meter) meter = spread_meter_new(&survey);
    judge_clients(&survey);
    judge_groups(&survey, meter, RULE_ADDRESS);
    judge_groups(&survey, meter, RULE_SUBNET);
    judge_flood(&survey, meter);
    judge_groups(&survey, meter, RULE_NETWORK);
    judge_groups(&survey, meter, RULE_ASN);
    mark_requests(&survey, traffic);
    survey_clear(&survey);
}
