#include "robots/client_rules.h"

#include "base/number_map.h"

/* The clients at one address. Behind a gateway, a client is all the people with one agent. */
struct company {
    uint32_t clients, readers;
};

static bool crawls(const struct survey *survey, size_t number, bool crowded)
{
    const struct client *client = &survey->traffic->clients[number];
    const struct profile *profile = &survey->profiles[number];
    if (!client->evidence[EVIDENCE_ROBOTS_TXT])
        return false;
    /* Browser extensions read robots.txt too, and so may one of the many behind a gateway. */
    if (client_signs(client) > 0)
        return !crowded && !client->login &&
               (!(profile->marks & MARK_READER) ||
                profile->visits >= survey->limits->bulk_browsing_items);
    if (crowded && client_sight(survey, client) != SIGHT_ASSETS)
        return false;
    return (uint64_t)profile->clicks + client->evidence[EVIDENCE_PAGE] >=
           survey->limits->crawl_requests;
}

static bool repeats(const struct survey *survey, size_t number, bool crowded)
{
    const struct profile *profile = &survey->profiles[number];
    if (!(profile->marks & MARK_REPEATS))
        return false;
    const struct client *client = &survey->traffic->clients[number];
    bool vouched = client_signs(client) * survey->limits->items_per_sign >= profile->clicks;
    return profile->marks & MARK_ALL_DAY ? !(vouched && crowded) : !vouched && !crowded;
}

static uint64_t bulk_limit(const struct survey *survey, size_t number, bool crowded, bool gateway)
{
    const behaviour *limits = survey->limits;
    const struct client *client = &survey->traffic->clients[number];
    bool browses = survey->profiles[number].marks & MARK_BROWSES;
    bool signs = client_signs(client) > 0;
    bool blind = client_sight(survey, client) != SIGHT_ASSETS;
    if (gateway && survey->profiles[number].marks & MARK_VIEWS && (blind || signs))
        return limits->bulk_ceiling_items;
    uint64_t limit = browses && signs   ? limits->bulk_reader_items
                     : browses || signs ? limits->bulk_browsing_items
                                        : limits->bulk_items;
    return blind || crowded ? limit * limits->no_assets_factor : limit;
}

static bool fetches_in_bulk(const struct survey *survey, size_t number, bool crowded, bool gateway)
{
    const behaviour *limits = survey->limits;
    const struct profile *profile = &survey->profiles[number];
    if (!crowded && profile->visits >= limits->bulk_ceiling_items)
        return true;
    uint64_t limit = bulk_limit(survey, number, crowded, gateway);
    uint64_t allowance = client_signs(&survey->traffic->clients[number]) * limits->items_per_sign;
    /* In a small repository a robot soon runs out of items, and goes round again. */
    return profile->visits >= allowance + limit ||
           (profile->visits >= survey_sweep_items(survey) &&
            profile->clicks >= allowance + limit * limits->bulk_clicks_per_item);
}

static enum behaviour_rule broken_rule(const struct survey *survey, size_t number,
                                       struct company company)
{
    unsigned flags = survey->traffic->clients[number].flags;
    if (flags & VOLUME_EXEMPT)
        return crawls(survey, number, true) ? RULE_CRAWL : RULE_NONE;
    /* Without agents, nothing tells how many people share an address. */
    bool unknown = flags & CLIENT_NO_AGENT;
    bool crowded = unknown || company.clients >= survey->limits->crowd_clients;
    bool gateway = unknown || company.readers >= survey->limits->crowd_clients;
    if (crawls(survey, number, gateway))
        return RULE_CRAWL;
    if (fetches_in_bulk(survey, number, crowded, gateway))
        return RULE_BULK;
    return repeats(survey, number, crowded) ? RULE_REPEAT : RULE_NONE;
}

static GArray *clients_guilty_if_alone(const struct survey *survey)
{
    const behaviour *limits = survey->limits;
    uint64_t fewest = MIN(MIN(limits->bulk_items, limits->bulk_browsing_items),
                          MIN(limits->bulk_reader_items, limits->bulk_ceiling_items));
    GArray *suspects = g_array_new(false, false, sizeof(uint32_t));
    for (uint32_t number = 0; number < survey->traffic->client_count; number++) {
        const struct profile *profile = &survey->profiles[number];
        bool notable = MAX(profile->visits, profile->clicks) >= fewest ||
                       profile->marks & MARK_REPEATS ||
                       survey->traffic->clients[number].evidence[EVIDENCE_ROBOTS_TXT];
        if (notable && profile->visits && broken_rule(survey, number, (struct company){0}))
            g_array_append_val(suspects, number);
    }
    return suspects;
}

void judge_clients(struct survey *survey)
{
    const struct client *clients = survey->traffic->clients;
    g_autoptr(GArray) suspects = clients_guilty_if_alone(survey);
    if (suspects->len == 0)
        return;
    g_auto(number_map) addresses = {0};
    for (guint i = 0; i < suspects->len; i++)
        number_map_add(&addresses, clients[g_array_index(suspects, uint32_t, i)].address, i);

    g_autofree struct company *companies = g_new0(struct company, suspects->len);
    for (size_t number = 0; number < survey->traffic->client_count; number++) {
        const struct profile *profile = &survey->profiles[number];
        uint32_t place = profile->visits ? number_map_find(&addresses, clients[number].address)
                                         : NUMBER_MAP_NONE;
        if (place == NUMBER_MAP_NONE)
            continue;
        companies[place].clients++;
        companies[place].readers += (profile->marks & MARK_READER) != 0;
    }

    for (guint i = 0; i < suspects->len; i++) {
        uint32_t number = g_array_index(suspects, uint32_t, i);
        struct company company = companies[number_map_find(&addresses, clients[number].address)];
        survey->profiles[number].rule = (uint8_t)broken_rule(survey, number, company);
    }
}
