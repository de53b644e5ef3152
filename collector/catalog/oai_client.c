#include "collector/catalog/oai_client.h"

oai_client oai_client_new(const struct http_settings *settings, const char *url)
{
    static const char *const protocol_arguments[] = {
        "verb", "metadataPrefix", "from", "until", "resumptionToken", "identifier", NULL};
    oai_client client = {.server = remote_new(settings, "oai")};
    struct span query = span_of(url);
    struct span path = span_cut(&query, '?');
    GString *base = g_string_new_len(path.data, (gssize)path.length);
    while (query.length > 0) {
        struct span parameter = span_cut(&query, '&');
        struct span value = parameter;
        g_autofree char *name = span_to_utf8(span_cut(&value, '='));
        if (strcmp(name, "set") == 0 && !client.set)
            client.set = g_uri_unescape_segment(value.data, value.data + value.length, NULL);
        else if (!g_strv_contains(protocol_arguments, name))
            g_string_append_printf(base, "%c%.*s", base->len > path.length ? '&' : '?',
                                   SPAN_ARG(parameter));
    }
    client.base = g_string_free(base, false);
    return client;
}

void oai_client_clear(oai_client *client)
{
    remote_clear(&client->server);
    g_free(client->base);
    g_free(client->set);
}

static GString *request_url(const oai_client *client, const struct oai_request *request)
{
    GString *url = g_string_new(client->base);
    url_add_parameter(url, "verb", request->verb);
    if (request->token) {
        url_add_parameter(url, "resumptionToken", request->token);
        return url;
    }
    const char *const arguments[][2] = {{"metadataPrefix", request->prefix},
                                        {"from", request->from},
                                        {"set", request->set},
                                        {"identifier", request->identifier}};
    for (size_t index = 0; index < G_N_ELEMENTS(arguments); index++) {
        if (arguments[index][1])
            url_add_parameter(url, arguments[index][0], arguments[index][1]);
    }
    return url;
}

static bool check_answer(const char *place, const char *verb, const oai_response *response,
                         struct error *err)
{
    if (response->error_code)
        return oai_fail(place, response, err);
    return g_strcmp0(response->verb, verb) == 0 ||
           fail(err, STATUS_INPUT,
                "%s: this is not an answer to %s; check the setting oai, and any proxy or cache "
                "before the server",
                place, verb);
}

bool oai_ask(oai_client *client, const struct oai_request *request, const struct oai_sink *sink,
             oai_response *response, struct error *err)
{
    remote *server = &client->server;
    g_autoptr(GString) url = request_url(client, request);
    oai_response_clear(response);
    if (!remote_get(server, url->str, XML_REPLY_MAX, err))
        return false;
    struct span body = {server->reply.body->str, server->reply.body->len};
    return (oai_read_text(server->place, body, sink, response, err) &&
            check_answer(server->place, request->verb, response, err)) ||
           remote_blame(server, err);
}
