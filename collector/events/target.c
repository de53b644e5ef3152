/* The stored forms, with tabs between the fields:
 *     P  ITEM
 *     F  ITEM  FILE  HINT  SEQUENCE  NAME */
#include "collector/events/target.h"

enum {
    MAX_ID_BYTES = 200,
    MAX_NAME_BYTES = 560,
    MAX_SEQUENCE_DIGITS = 10,
};

static char *put_text(char *at, struct span text, size_t limit)
{
    size_t length = MIN(text.length, limit);
    /* Cut between characters. */
    while (length > 0 && length < text.length && (text.data[length] & 0xC0) == 0x80)
        length--;
    *at++ = '\t';
    return length ? mempcpy(at, text.data, length) : at;
}

static char *put_number(char *at, uint32_t number)
{
    char digits[MAX_SEQUENCE_DIGITS];
    char *start = digits + sizeof digits;
    do {
        *--start = (char)('0' + number % 10);
        number /= 10;
    } while (number > 0);
    *at++ = '\t';
    while (start < digits + sizeof digits)
        *at++ = *start++;
    return at;
}

struct span target_encode(const struct target *target, char text[TARGET_TEXT_MAX])
{
    text[0] = target->kind == TARGET_PAGE ? 'P' : 'F';
    char *at = put_text(text + 1, target->item, MAX_ID_BYTES);
    if (target->kind == TARGET_FILE) {
        at = put_text(at, target->file, MAX_ID_BYTES);
        at = put_number(at, target->hint);
        at = put_number(at, target->sequence);
        at = put_text(at, target->name, MAX_NAME_BYTES);
    }
    return span_between(text, at);
}

static char *cleaned(struct span text)
{
    char *clean = span_to_utf8(text);
    for (char *at = clean; *at; at++) {
        if (g_ascii_iscntrl(*at))
            *at = '?';
    }
    return clean;
}

char *target_encode_clean(const struct target *target)
{
    g_autofree char *item = cleaned(target->item);
    g_autofree char *file = cleaned(target->file);
    g_autofree char *name = cleaned(target->name);
    struct target clean = *target;
    clean.item = span_of(item);
    clean.file = span_of(file);
    clean.name = span_of(name);
    char text[TARGET_TEXT_MAX];
    return g_strndup(text, target_encode(&clean, text).length);
}

bool target_decode(struct span text, struct target *target)
{
    bool is_page = span_starts_with(text, SPAN("P\t"));
    if (!is_page && !span_starts_with(text, SPAN("F\t")))
        return false;
    text = span_skip(text, 2);
    *target = (struct target){.kind = is_page ? TARGET_PAGE : TARGET_FILE};
    target->item = span_cut(&text, '\t');
    if (is_page)
        return true;
    target->file = span_cut(&text, '\t');
    int64_t hint = 0;
    int64_t sequence = 0;
    bool numbers = span_to_integer(span_cut(&text, '\t'), &hint) &&
                   span_to_integer(span_cut(&text, '\t'), &sequence);
    target->hint = (enum file_hint)hint;
    target->sequence = (uint32_t)sequence;
    target->name = text;
    return numbers;
}
