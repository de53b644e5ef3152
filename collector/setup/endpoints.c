#include "collector/setup/endpoints.h"

#include "collector/sources/solr/client.h"

http_client *probe_client_new(const struct http_settings *settings)
{
    return http_client_new(&(struct http_settings){
        .timeout_seconds = MIN(settings->timeout_seconds, PROBE_TIMEOUT_SECONDS),
        .ca_file = settings->ca_file});
}

static struct span body_of(const http_reply *reply)
{
    return (struct span){reply->body->str, reply->body->len};
}

/* A wrong path, or a wall against robots, often answers 200 with a web page. */
static bool get_data(http_client *client, const char *url, http_reply *reply, struct error *err)
{
    if (!http_get(client, url, PROBE_REPLY_MAX, reply, err))
        return false;
    g_autofree char *place = url_without_secrets(url);
    return !looks_like_html(body_of(reply)) ||
           fail(err, STATUS_INPUT,
                "%s: the answer is a web page, not data; check the address, and that no wall "
                "against robots stands before it",
                place);
}

static bool ask_verb(http_client *client, const char *url, const char *verb,
                     struct oai_facts *facts, struct error *err)
{
    g_autoptr(GString) request = g_string_new(url);
    g_string_truncate(request, strcspn(url, "?"));
    url_add_parameter(request, "verb", verb);
    g_autofree char *place = url_without_secrets(request->str);
    g_auto(http_reply) reply = {0};
    g_auto(oai_response) response = {0};
    if (!get_data(client, request->str, &reply, err) ||
        !oai_read_text(place, body_of(&reply), &(struct oai_sink){.facts = facts}, &response, err))
        return false;
    return !response.error_code || oai_fail(place, &response, err);
}

bool ask_oai(http_client *client, const char *url, struct oai_facts *facts, struct error *err)
{
    return ask_verb(client, url, "Identify", facts, err);
}

const char *ask_oai_format(http_client *client, const char *url, struct error *err)
{
    static const char *const formats[] = {"xoai", "dim", "oai_dc"};
    struct oai_facts facts = {0};
    const char *best = NULL;
    if (ask_verb(client, url, "ListMetadataFormats", &facts, err)) {
        for (size_t i = 0; i < G_N_ELEMENTS(formats) && !best; i++)
            best = json_object_get(facts.prefixes, formats[i]) ? formats[i] : NULL;
        if (!best)
            error_format(err, STATUS_INPUT,
                         "the server offers none of xoai, dim and oai_dc; turn one of them on");
    }
    oai_facts_clear(&facts);
    return best;
}

const char *oai_fact(const struct oai_facts *facts, const char *name)
{
    return json_string_value(json_array_get(json_object_get(facts->identify, name), 0));
}

json_t *ask_json(http_client *client, const char *url, const char *path, struct error *err)
{
    g_autoptr(GString) request = g_string_new(url);
    while (g_str_has_suffix(request->str, "/"))
        g_string_truncate(request, request->len - 1);
    g_string_append(request, path);
    g_auto(http_reply) reply = {0};
    if (!get_data(client, request->str, &reply, err))
        return NULL;
    json_auto_t *value = json_loadb(reply.body->str, reply.body->len, 0, NULL);
    if (json_is_object(value))
        return json_incref(value);
    g_autofree char *place = url_without_secrets(url);
    error_format(err, STATUS_INPUT, "%s: the answer is not JSON; check the address", place);
    return NULL;
}

bool ask_solr(http_client *client, const char *url, int64_t *documents, struct error *err)
{
    g_autoptr(solr_core) core = solr_core_new(client, url);
    instant_t tomorrow = (instant_day(instant_now()) + 2) * MS_PER_DAY;
    return solr_core_count(core, (struct solr_window){0, tomorrow}, documents, err);
}
