/* Appends JSON values to text, for the files that come by the hundred thousand. */
#ifndef QUIPU_REPORTS_SITE_JSON_TEXT_H
#define QUIPU_REPORTS_SITE_JSON_TEXT_H

#include "base/span.h"

static inline void text_append(GString *out, struct span text)
{
    /* GLib's call costs more than copying the few bytes that most pieces have. */
    if (text.length > 0 && out->len + text.length < out->allocated_len) {
        memcpy(out->str + out->len, text.data, text.length);
        out->len += text.length;
        out->str[out->len] = '\0';
    } else {
        g_string_append_len(out, text.data, (gssize)text.length);
    }
}

static inline struct span text_span(const GString *text)
{
    return (struct span){text->str, text->len};
}

/* `text` is UTF-8; NULL is null. */
void json_text_string(GString *out, const char *text);

/* `before`, such as `,"views":`, then the number. */
void json_text_count(GString *out, struct span before, uint64_t count);

/* Ends a list whose every element was followed by a comma. */
void json_text_close(GString *out, char bracket);

#endif
