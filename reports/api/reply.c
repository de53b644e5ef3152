#include "reports/api/reply.h"

#include <string.h>
#include <unistd.h>

#define RETRY_SECONDS "10"

void reply_json_text(struct reply *reply, const char *text)
{
    *reply =
        (struct reply){.status = MHD_HTTP_OK, .media_type = MEDIA_JSON, .text = g_strdup(text)};
}

void reply_json(struct reply *reply, unsigned status, json_t *value)
{
    *reply =
        (struct reply){.status = status, .media_type = MEDIA_JSON, .text = json_dumps(value, 0)};
    json_decref(value);
}

void reply_error(struct reply *reply, unsigned status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *description = g_utf8_make_valid(text, -1);
    g_autofree char *title = g_strdup_printf("%u %s", status, MHD_get_reason_phrase_for(status));
    reply_json(reply, status, json_pack("{s:s, s:s}", "title", title, "description", description));
}

void reply_file(struct reply *reply, int file, uint64_t size, const char *media_type)
{
    *reply = (struct reply){
        .status = MHD_HTTP_OK,
        .media_type = media_type,
        .has_file = true,
        .file = file,
        .file_size = size,
    };
}

static struct MHD_Response *response_with_body(const struct reply *reply)
{
    if (!reply->has_file)
        return MHD_create_response_from_buffer(reply->text ? strlen(reply->text) : 0, reply->text,
                                               MHD_RESPMEM_MUST_COPY);
    struct MHD_Response *response = MHD_create_response_from_fd64(reply->file_size, reply->file);
    if (!response)
        close(reply->file);
    return response;
}

static void add_headers(struct MHD_Response *response, const struct reply *reply)
{
    bool preflight = reply->status == MHD_HTTP_NO_CONTENT;
    const char *const headers[][2] = {
        {"Content-Type", reply->media_type},
        {"Location", reply->location},
        {"ETag", reply->etag},
        {"Allow", reply->allow},
        {"Cache-Control", "no-cache"},
        {"X-Content-Type-Options", "nosniff"},
        {"Retry-After", reply->status == MHD_HTTP_SERVICE_UNAVAILABLE ? RETRY_SECONDS : NULL},
        {"Access-Control-Allow-Origin", "*"},
        {"Access-Control-Allow-Methods", preflight ? reply->allow : NULL},
        {"Access-Control-Allow-Headers", preflight ? "Content-Type" : NULL},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(headers); i++)
        if (headers[i][1])
            MHD_add_response_header(response, headers[i][0], headers[i][1]);
}

enum MHD_Result reply_send(struct reply *reply, struct MHD_Connection *connection)
{
    struct MHD_Response *response = response_with_body(reply);
    enum MHD_Result result = MHD_NO;
    if (response) {
        add_headers(response, reply);
        result = MHD_queue_response(connection, reply->status, response);
        MHD_destroy_response(response);
    }
    g_free(reply->text);
    g_free(reply->location);
    g_free(reply->etag);
    return result;
}
