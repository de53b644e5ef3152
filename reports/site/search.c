#include "reports/site/search.h"

#include "base/resource.h"
#include "reports/site/json_text.h"

#include <stdlib.h>

#define ITEMS_PER_BLOCK 100
#define ITEMS_PER_SHARD 250
#define MAX_SHARDS 1024
/* Words that begin alike share a shard, so that the start of a word finds it. */
#define SHARD_PREFIX_LENGTH 3

#define INDEX_PATH "search/index.json"
#define SHARD_PATH "search/words/%zu.json"
#define BLOCK_PATH "search/items/%zu.json"

enum title_column {
    TITLE_ITEM,
    TITLE_TEXT,
    TITLE_DELETED,
};

struct posting {
    char *word;
    size_t shard;
    size_t last_number;
    GString *numbers;
};

struct indexer {
    tree *folder;
    size_t records;
    size_t number;        /* of the next item */
    GHashTable *postings; /* a word to its struct posting */
    GString *block;
    GString *word;
};

/* False where the character ends a word. */
static bool append_folded(GString *word, gunichar character)
{
    if (character < 0x80) {
        bool in_word = g_ascii_isalnum((char)character);
        if (in_word)
            g_string_append_c(word, g_ascii_tolower((char)character));
        return in_word;
    }
    if (!g_unichar_isalnum(character))
        return g_unichar_ismark(character);
    gunichar parts[G_UNICHAR_MAX_DECOMPOSITION_LENGTH];
    gsize count = g_unichar_fully_decompose(character, TRUE, parts, G_N_ELEMENTS(parts));
    for (gsize i = 0; i < count; i++)
        if (g_unichar_isalnum(parts[i]))
            g_string_append_unichar(word, g_unichar_tolower(parts[i]));
    return true;
}

bool search_next_word(const char **text, GString *word)
{
    g_string_truncate(word, 0);
    for (; **text; *text = g_utf8_next_char(*text))
        if (!append_folded(word, g_utf8_get_char(*text)) && word->len > 0)
            break;
    return word->len > 0;
}

static size_t shard_count(size_t records)
{
    size_t count = 1;
    while (count < MAX_SHARDS && count * ITEMS_PER_SHARD < records)
        count *= 2;
    return count;
}

static size_t shard_of(const char *word, size_t shards)
{
    size_t hash = 0;
    for (int i = 0; i < SHARD_PREFIX_LENGTH && *word; i++, word = g_utf8_next_char(word))
        hash = hash * 31 + g_utf8_get_char(word);
    return hash % shards;
}

static void posting_free(gpointer data)
{
    struct posting *posting = data;
    g_free(posting->word);
    g_string_free(posting->numbers, TRUE);
    g_free(posting);
}

static void add_words(struct indexer *indexer, const char *text)
{
    while (search_next_word(&text, indexer->word)) {
        struct posting *posting = g_hash_table_lookup(indexer->postings, indexer->word->str);
        bool is_new = !posting;
        if (is_new) {
            char *word = g_strdup(indexer->word->str);
            posting = g_new(struct posting, 1);
            *posting = (struct posting){word, shard_of(word, shard_count(indexer->records)), 0,
                                        g_string_new(NULL)};
            g_hash_table_insert(indexer->postings, word, posting);
        }
        if (is_new || posting->last_number != indexer->number)
            json_text_count(posting->numbers, is_new ? SPAN("") : SPAN(" "),
                            indexer->number - posting->last_number);
        posting->last_number = indexer->number;
    }
}

static bool write_block(struct indexer *indexer, struct error *err)
{
    g_autofree char *path = g_strdup_printf(BLOCK_PATH, (indexer->number - 1) / ITEMS_PER_BLOCK);
    json_text_close(indexer->block, ']');
    bool ok = tree_put(indexer->folder, path, text_span(indexer->block), err);
    g_string_assign(indexer->block, "[");
    return ok;
}

static bool add_item(const db_rows *rows, int row, void *context, struct error *err)
{
    struct indexer *indexer = context;
    if (db_boolean(rows, row, TITLE_DELETED)) {
        text_append(indexer->block, SPAN("null,"));
    } else {
        g_string_append_c(indexer->block, '[');
        for (int column = TITLE_ITEM; column <= TITLE_TEXT; column++) {
            add_words(indexer, db_span(rows, row, column).data);
            json_text_string(indexer->block, db_text(rows, row, column));
            text_append(indexer->block, column == TITLE_ITEM ? SPAN(",") : SPAN("],"));
        }
    }
    indexer->number++;
    bool ends_block = indexer->number % ITEMS_PER_BLOCK == 0 || indexer->number == indexer->records;
    return !ends_block || write_block(indexer, err);
}

static int compare_postings(const void *left, const void *right)
{
    const struct posting *a = left;
    const struct posting *b = right;
    return a->shard != b->shard ? (a->shard > b->shard) - (a->shard < b->shard)
                                : strcmp(a->word, b->word);
}

static bool write_shards(const struct indexer *indexer, struct error *err)
{
    g_autoptr(GList) postings =
        g_list_sort(g_hash_table_get_values(indexer->postings), compare_postings);
    const GList *next = postings;
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t shard = 0; shard < shard_count(indexer->records); shard++) {
        g_string_assign(text, "{");
        for (; next && ((const struct posting *)next->data)->shard == shard; next = next->next) {
            const struct posting *posting = next->data;
            json_text_string(text, posting->word);
            g_string_append_c(text, ':');
            json_text_string(text, posting->numbers->str);
            g_string_append_c(text, ',');
        }
        json_text_close(text, '}');
        g_autofree char *path = g_strdup_printf(SHARD_PATH, shard);
        if (!tree_put(indexer->folder, path, text_span(text), err))
            return false;
    }
    return true;
}

bool search_write(tree *folder, db *connection, const char *repository, size_t records,
                  struct error *err)
{
    g_autoptr(GHashTable) postings =
        g_hash_table_new_full(g_str_hash, g_str_equal, NULL, posting_free);
    g_autoptr(GString) block = g_string_new("[");
    g_autoptr(GString) word = g_string_new(NULL);
    struct indexer indexer = {folder, records, 0, postings, block, word};
    g_autofree char *index =
        g_strdup_printf("{\"shards\":%zu,\"block\":%d}", shard_count(records), ITEMS_PER_BLOCK);
    return db_each(connection, sql_query("publish/item_titles"), DB_ARGS(repository), add_item,
                   &indexer, err) &&
           write_shards(&indexer, err) && tree_put(folder, INDEX_PATH, span_of(index), err);
}

bool search_keep(tree *folder, size_t records)
{
    bool whole = tree_keep(folder, INDEX_PATH);
    for (size_t shard = 0; whole && shard < shard_count(records); shard++) {
        g_autofree char *path = g_strdup_printf(SHARD_PATH, shard);
        whole = tree_keep(folder, path);
    }
    for (size_t block = 0; whole && block * ITEMS_PER_BLOCK < records; block++) {
        g_autofree char *path = g_strdup_printf(BLOCK_PATH, block);
        whole = tree_keep(folder, path);
    }
    return whole;
}
