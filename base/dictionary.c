#include "base/dictionary.h"

#include "base/hash.h"

enum {
    FIRST_CAPACITY = 64
};

struct slot {
    uint32_t hash;
    uint32_t number_plus_one; /* 0 marks an empty slot */
};

struct dictionary {
    struct slot *slots;
    uint32_t capacity; /* a power of two, at least twice the count */
    uint32_t count;
    size_t *starts; /* text n lies from starts[n] to its NUL, just before starts[n + 1] */
    GString *texts;
};

dictionary *dictionary_new(void)
{
    dictionary *words = g_new0(dictionary, 1);
    words->capacity = FIRST_CAPACITY;
    words->slots = g_new0(struct slot, words->capacity);
    words->starts = g_new0(size_t, words->capacity / 2 + 1);
    words->texts = g_string_new(NULL);
    return words;
}

void dictionary_free(dictionary *words)
{
    if (!words)
        return;
    g_free(words->slots);
    g_free(words->starts);
    g_string_free(words->texts, TRUE);
    g_free(words);
}

struct span dictionary_text(const dictionary *words, uint32_t number)
{
    size_t start = words->starts[number];
    return (struct span){words->texts->str + start, words->starts[number + 1] - start - 1};
}

/* The text's slot, or the empty one where it belongs. */
static struct slot *find_slot(const dictionary *words, struct span text, uint32_t hash)
{
    for (uint32_t at = hash;; at++) {
        struct slot *slot = &words->slots[at & (words->capacity - 1)];
        if (slot->number_plus_one == 0 ||
            (slot->hash == hash &&
             span_equal(dictionary_text(words, slot->number_plus_one - 1), text)))
            return slot;
    }
}

static void grow(dictionary *words)
{
    uint32_t capacity = words->capacity * 2;
    struct slot *slots = g_new0(struct slot, capacity);
    for (uint32_t i = 0; i < words->capacity; i++) {
        if (words->slots[i].number_plus_one == 0)
            continue;
        uint32_t at = words->slots[i].hash;
        while (slots[at & (capacity - 1)].number_plus_one != 0)
            at++;
        slots[at & (capacity - 1)] = words->slots[i];
    }
    g_free(words->slots);
    words->slots = slots;
    words->capacity = capacity;
    words->starts = g_renew(size_t, words->starts, capacity / 2 + 1);
}

uint32_t dictionary_add(dictionary *words, struct span text)
{
    if (words->count == words->capacity / 2)
        grow(words);
    uint32_t hash = (uint32_t)hash_text(text, 0);
    struct slot *slot = find_slot(words, text, hash);
    if (slot->number_plus_one == 0) {
        g_string_append_len(words->texts, text.data, (gssize)text.length);
        g_string_append_c(words->texts, '\0');
        words->starts[++words->count] = words->texts->len;
        *slot = (struct slot){hash, words->count};
    }
    return slot->number_plus_one - 1;
}

uint32_t dictionary_find(const dictionary *words, struct span text)
{
    const struct slot *slot = find_slot(words, text, (uint32_t)hash_text(text, 0));
    return slot->number_plus_one ? slot->number_plus_one - 1 : DICTIONARY_NONE;
}

uint32_t dictionary_count(const dictionary *words)
{
    return words->count;
}

struct span dictionary_contents(const dictionary *words)
{
    return span_of_buffer(words->texts);
}
