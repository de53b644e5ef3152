/* A reply, before it is handed to the HTTP library. */
#ifndef QUIPU_REPORTS_API_REPLY_H
#define QUIPU_REPORTS_API_REPLY_H

#include <glib.h>
#include <jansson.h>
#include <microhttpd.h>
#include <stdbool.h>

#define MEDIA_JSON "application/json"

/* It owns `text`, `file`, `location` and `etag`. */
struct reply {
    unsigned status;
    const char *media_type;
    char *text; /* the body, unless has_file; NULL for none */
    bool has_file;
    int file;
    uint64_t file_size;
    char *location;
    char *etag;
    const char *allow;
};

/* 200, with a copy of text that is JSON already. */
void reply_json_text(struct reply *reply, const char *text);
/* Takes the caller's reference to `value`. */
void reply_json(struct reply *reply, unsigned status, json_t *value);
/* {"title": "404 Not Found", "description": ...}, as the DSpace statistics API words an error. */
void reply_error(struct reply *reply, unsigned status, const char *format, ...) G_GNUC_PRINTF(3, 4);
/* 200, with the first `size` bytes of an open file, which it takes. */
void reply_file(struct reply *reply, int file, uint64_t size, const char *media_type);

/* Queues the reply and frees what it owns. */
enum MHD_Result reply_send(struct reply *reply, struct MHD_Connection *connection);

#endif
