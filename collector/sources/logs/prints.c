#include "collector/sources/logs/prints.h"

#include "base/db_binary.h"
#include "base/resource.h"

/* Beyond either, what is held is saved and dropped. A loaded print takes 12 bytes. */
#define HELD_PRINTS_MAX ((size_t)4 << 20)
#define HELD_HOURS_MAX 100000
/* How much one query loads, so that a log of years does not cost one for each hour. */
#define WINDOW_HOURS 1024
#define WINDOW_BYTES (256 << 10)

enum {
    COLUMN_HOUR,
    COLUMN_PRINTS,
    COLUMN_OPEN_LENGTHS,
};

struct slot {
    uint32_t print;
    uint32_t left; /* one more than the times it can be taken; 0 in an empty slot */
};

struct hour {
    int32_t number;
    struct slot *slots; /* NULL where nothing is stored */
    size_t slot_count;
    GArray *open_lengths;
    uint32_t *added; /* little-endian, as stored */
    size_t added_count;
    size_t added_capacity;
    int32_t added_open_length;
};

struct log_prints {
    struct job *job;
    int64_t first_own_id;
    GHashTable *hours;
    struct hour *selected;
    size_t held; /* prints loaded or added since room was last made */
    /* The hours loaded last. One of these that is not in `hours` has nothing stored. */
    int64_t window_start, window_end;
};

static void hour_free(void *data)
{
    struct hour *hour = data;
    g_free(hour->slots);
    g_clear_pointer(&hour->open_lengths, g_array_unref);
    g_free(hour->added);
    g_free(hour);
}

log_prints *log_prints_open(struct job *job, struct error *err)
{
    g_autoptr(log_prints) prints = g_new0(log_prints, 1);
    prints->job = job;
    prints->hours = g_hash_table_new_full(g_int_hash, g_int_equal, NULL, hour_free);
    if (!db_query_integer(job->db, "SELECT nextval('quipu.log_print_id')", DB_NO_ARGS,
                          &prints->first_own_id, err))
        return NULL;
    return g_steal_pointer(&prints);
}

void log_prints_free(log_prints *prints)
{
    if (!prints)
        return;
    g_hash_table_unref(prints->hours);
    g_free(prints);
}

/* The print's slot, or the empty one where it belongs. Prints are evenly spread already. */
static struct slot *find_slot(const struct hour *hour, uint32_t print)
{
    size_t index = (size_t)((uint64_t)print * hour->slot_count >> 32);
    while (hour->slots[index].left > 0 && hour->slots[index].print != print)
        index = index + 1 == hour->slot_count ? 0 : index + 1;
    return &hour->slots[index];
}

static struct hour *add_hour(log_prints *prints, int32_t number)
{
    struct hour *hour = g_new0(struct hour, 1);
    hour->number = number;
    g_hash_table_insert(prints->hours, &hour->number, hour);
    return hour;
}

static void load_row(log_prints *prints, const db_rows *rows, int row)
{
    int32_t number = (int32_t)db_binary_integer(rows, row, COLUMN_HOUR);
    if (g_hash_table_contains(prints->hours, &number))
        return;
    struct hour *hour = add_hour(prints, number);
    struct span stored = db_span(rows, row, COLUMN_PRINTS);
    size_t count = stored.length / sizeof(uint32_t);
    prints->held += count;
    hour->slot_count = count + count / 2 + 1;
    hour->slots = g_new0(struct slot, hour->slot_count);
    for (uint32_t print; stored.length >= sizeof print; stored = span_skip(stored, sizeof print)) {
        memcpy(&print, stored.data, sizeof print);
        struct slot *slot = find_slot(hour, GUINT32_FROM_LE(print));
        *slot = (struct slot){GUINT32_FROM_LE(print), MAX(slot->left, 1) + 1};
    }
    struct db_int4_array lengths = db_binary_int4_array(rows, row, COLUMN_OPEN_LENGTHS);
    if (lengths.count > 0)
        hour->open_lengths = g_array_new(FALSE, FALSE, sizeof(int32_t));
    for (size_t i = 0; i < lengths.count; i++) {
        int32_t length = db_int4_array_at(lengths, i);
        g_array_append_val(hour->open_lengths, length);
    }
}

static bool load_window(log_prints *prints, int32_t start, struct error *err)
{
    db *connection = prints->job->db;
    const char *key = prints->job->repository->key;
    prints->window_start = start;
    if (!db_query_integer(
            connection, sql_query("logs/window_end"),
            DB_ARGS(key, DB_INT(start), DB_INT(start + WINDOW_HOURS), DB_INT(WINDOW_BYTES)),
            &prints->window_end, err))
        return false;
    g_autoptr(db_rows) rows = db_query_binary(
        connection, sql_query("logs/window_prints"),
        DB_ARGS(key, DB_INT(start), DB_INT(prints->window_end), DB_INT(prints->first_own_id)), err);
    for (int row = 0; rows && row < db_count(rows); row++)
        load_row(prints, rows, row);
    return rows != NULL;
}

/* The hour just left stays, as a log goes back and forth for a while at each hour's end. */
static gboolean is_not_selected(void *number, void *hour, void *selected)
{
    (void)number;
    return hour != selected;
}

static bool make_room(log_prints *prints, struct error *err)
{
    if (prints->held <= HELD_PRINTS_MAX && g_hash_table_size(prints->hours) <= HELD_HOURS_MAX)
        return true;
    if (!log_prints_save(prints, err))
        return false;
    g_hash_table_foreach_remove(prints->hours, is_not_selected, prints->selected);
    prints->held = 0;
    prints->window_end = prints->window_start;
    return true;
}

bool log_prints_select(log_prints *prints, int32_t hour, struct error *err)
{
    if (prints->selected && prints->selected->number == hour && prints->held <= HELD_PRINTS_MAX)
        return true;
    if (!make_room(prints, err))
        return false;
    bool is_loaded = (hour >= prints->window_start && hour < prints->window_end) ||
                     g_hash_table_contains(prints->hours, &hour);
    if (!is_loaded && !load_window(prints, hour, err))
        return false;
    prints->selected = g_hash_table_lookup(prints->hours, &hour);
    if (!prints->selected)
        prints->selected = add_hour(prints, hour);
    return true;
}

bool log_prints_take(log_prints *prints, uint32_t print)
{
    struct slot *slot = prints->selected->slots ? find_slot(prints->selected, print) : NULL;
    if (!slot || slot->left <= 1)
        return false;
    slot->left--;
    return true;
}

const GArray *log_prints_open_lengths(const log_prints *prints)
{
    return prints->selected->open_lengths;
}

void log_prints_add(log_prints *prints, uint32_t print, size_t open_length)
{
    struct hour *hour = prints->selected;
    if (hour->added_count == hour->added_capacity) {
        hour->added_capacity = 2 * hour->added_capacity + 1;
        hour->added = g_renew(uint32_t, hour->added, hour->added_capacity);
    }
    hour->added[hour->added_count++] = GUINT32_TO_LE(print);
    hour->added_open_length = MAX(hour->added_open_length, (int32_t)open_length);
    prints->held++;
}

static void copy_added(db_copy *copy, const char *repository, struct hour *hour)
{
    db_copy_row(copy);
    db_copy_text(copy, repository);
    db_copy_int4(copy, hour->number);
    if (hour->added_open_length > 0)
        db_copy_int4(copy, hour->added_open_length);
    else
        db_copy_null(copy);
    db_copy_bytes(copy,
                  (struct span){(const char *)hour->added, hour->added_count * sizeof(uint32_t)});
    g_clear_pointer(&hour->added, g_free);
    hour->added_count = hour->added_capacity = 0;
    hour->added_open_length = 0;
}

bool log_prints_save(log_prints *prints, struct error *err)
{
    g_autoptr(db_copy) copy =
        db_copy_new("quipu.log_print (repository, hour, open_length, prints)");
    GHashTableIter hours;
    g_hash_table_iter_init(&hours, prints->hours);
    for (void *value; g_hash_table_iter_next(&hours, NULL, &value);) {
        struct hour *hour = value;
        if (hour->added_count > 0)
            copy_added(copy, prints->job->repository->key, hour);
    }
    return db_copy_send(copy, prints->job->db, err);
}
