#include "collector/events/referrers.h"

#include "base/hash.h"
#include "base/number_map.h"

enum {
    MAX_REMEMBERED_HOSTS = 1 << 16
};

struct referrers {
    GPtrArray *own_hosts;
    number_map by_host; /* by a hash of the host as it was written */
};

/* A domain stands for its subdomains too. Android apps give their package's name as the host. */
static const struct {
    enum referrer referrer;
    const char *domains;
} known_domains[] = {
    {REFERRER_ALICIA, "alicia.concytec.gob.pe"},
    {REFERRER_RENATI, "renati.sunedu.gob.pe"},
    {REFERRER_LA_REFERENCIA, "lareferencia.info lareferencia.redclara.net"},
    {REFERRER_BASE, "base-search.net"},
    {REFERRER_OPENAIRE, "openaire.eu"},
    {REFERRER_AI_ASSISTANT,
     "chatgpt.com openai.com com.openai.chatgpt claude.ai perplexity.ai gemini.google.com "
     "bard.google.com notebooklm.google.com copilot.microsoft.com copilot.cloud.microsoft "
     "copilot.com deepseek.com mistral.ai grok.com meta.ai you.com poe.com phind.com "
     "consensus.app elicit.com scispace.com"},
    {REFERRER_SOCIAL,
     "facebook.com fb.com fb.me messenger.com instagram.com threads.net threads.com twitter.com "
     "x.com t.co linkedin.com lnkd.in com.linkedin.android youtube.com youtu.be tiktok.com "
     "reddit.com pinterest.com bsky.app mastodon.social whatsapp.com wa.me wl.co com.whatsapp "
     "telegram.org t.me org.telegram.messenger discord.com researchgate.net academia.edu"},
    {REFERRER_GOOGLE, "com.google.android.googlequicksearchbox"},
};

const char *referrer_name(enum referrer referrer)
{
    static const char *const names[REFERRER_COUNT] = {
        "direct",        "internal", "Google",   "Google Scholar", "ALICIA", "RENATI",
        "LA Referencia", "BASE",     "OpenAIRE", "AI assistants",  "social", "other",
    };
    return names[referrer];
}

/* With any user and port. */
static struct span authority_of(struct span url)
{
    struct span rest = url;
    struct span first = span_cut(&rest, '/');
    if (!span_ends_with(first, SPAN(":")) || !span_starts_with(rest, SPAN("/")))
        return first;
    rest = span_skip(rest, 1);
    return span_cut(&rest, '/');
}

/* In lower case and without "www.". The caller frees it. */
static char *host_of(struct span authority)
{
    authority = span_cut(&authority, '?');
    authority = span_cut(&authority, '#');
    while (span_contains(authority, SPAN("@")))
        span_cut(&authority, '@');
    struct span host = span_cut(&authority, span_starts_with(authority, SPAN("[")) ? ']' : ':');
    if (span_ends_with(host, SPAN(".")))
        host.length--;
    if (host.length > 4 && g_ascii_strncasecmp(host.data, "www.", 4) == 0)
        host = span_skip(host, 4);
    return g_ascii_strdown(host.data, (gssize)host.length);
}

referrers *referrers_new(const struct repository *repository)
{
    referrers *known = g_new0(referrers, 1);
    known->own_hosts = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(known->own_hosts, host_of(authority_of(span_of(repository->url))));
    for (char **host = repository->hosts; *host; host++)
        g_ptr_array_add(known->own_hosts, host_of(authority_of(span_of(*host))));
    return known;
}

void referrers_free(referrers *known)
{
    if (!known)
        return;
    g_ptr_array_unref(known->own_hosts);
    number_map_clear(&known->by_host);
    g_free(known);
}

static bool is_in_domain(struct span host, struct span domain)
{
    return span_ends_with(host, domain) &&
           (host.length == domain.length || host.data[host.length - domain.length - 1] == '.');
}

/* `name` followed by com, a country (es), or both (com.pe, co.uk). */
static bool is_national_site(struct span host, struct span name)
{
    if (!span_starts_with(host, name))
        return false;
    struct span ending = span_skip(host, name.length);
    if (span_starts_with(ending, SPAN("com.")) || span_starts_with(ending, SPAN("co.")))
        span_cut(&ending, '.');
    return ending.length == 2 || span_equal(ending, SPAN("com")) || span_equal(ending, SPAN("cat"));
}

static enum referrer classify_host(const referrers *known, const char *name)
{
    if (g_ptr_array_find_with_equal_func(known->own_hosts, name, g_str_equal, NULL))
        return REFERRER_INTERNAL;
    struct span host = {name, strlen(name)};
    for (size_t i = 0; i < G_N_ELEMENTS(known_domains); i++) {
        for (struct span rest = span_of(known_domains[i].domains); rest.length > 0;) {
            if (is_in_domain(host, span_cut(&rest, ' ')))
                return known_domains[i].referrer;
        }
    }
    if (is_national_site(host, SPAN("scholar.google.")) ||
        is_national_site(host, SPAN("scholar.googleusercontent.")))
        return REFERRER_GOOGLE_SCHOLAR;
    return is_national_site(host, SPAN("google.")) ? REFERRER_GOOGLE : REFERRER_OTHER;
}

enum referrer referrers_classify(referrers *known, struct span url)
{
    if (url.length == 0)
        return REFERRER_DIRECT;
    if (url.data[0] == '/')
        return REFERRER_INTERNAL;
    struct span authority = authority_of(url);
    uint64_t hash = hash_text(authority, 0);
    uint32_t found = number_map_find(&known->by_host, hash);
    if (found != NUMBER_MAP_NONE)
        return (enum referrer)found;
    if (known->by_host.count == MAX_REMEMBERED_HOSTS)
        number_map_clear(&known->by_host);
    g_autofree char *host = host_of(authority);
    return (enum referrer)number_map_add(&known->by_host, hash, classify_host(known, host));
}
