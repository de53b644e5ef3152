/* Finds the items whose files are stale or missing, and writes them. */
#include "base/console.h"
#include "base/db_binary.h"
#include "base/hash.h"
#include "base/resource.h"
#include "reports/site/item_json.h"
#include "reports/site/json_text.h"
#include "reports/site/markup.h"
#include "reports/site/paths.h"
#include "reports/site/search.h"
#include "reports/site/stamps.h"

#define ITEMS_PER_QUERY 1000

/* The columns of the query publish/item_revisions. */
enum listing_column {
    LISTING_ITEM_ID,
    LISTING_ITEM,
    LISTING_UUID,
    LISTING_DELETED,
    LISTING_RECORD_REVISION,
    LISTING_READING_REVISION,
    LISTING_USAGE_REVISION,
};

struct item_writer {
    struct edition *edition;
    db *db;
    tree *folder;
    stamps *stamps;
    const db_rows *listing;
    GHashTable *uuid_owners; /* a UUID to its row of the listing */
    GArray *stale;           /* int: rows of the listing */
    uint64_t catalog_stamp;
    size_t too_long;
};

struct item_paths {
    char *json;
    char *badge;
    char *uuid; /* NULL where the item has none of its own */
};

static void item_paths_clear(struct item_paths *paths)
{
    g_free(paths->json);
    g_free(paths->badge);
    g_free(paths->uuid);
}

static bool is_deleted(const db_rows *listing, int row)
{
    return db_span(listing, row, LISTING_DELETED).data[0] != 0;
}

/* An item that was given a new handle can leave two records with one UUID: the later has it. */
static void find_uuid_owners(struct item_writer *writer)
{
    for (int row = 0; row < db_count(writer->listing); row++) {
        struct span uuid = db_span(writer->listing, row, LISTING_UUID);
        if (span_is_uuid(uuid) && !is_deleted(writer->listing, row))
            g_hash_table_insert(writer->uuid_owners, (char *)uuid.data, GINT_TO_POINTER(row + 1));
    }
}

static struct item_paths item_paths(const struct item_writer *writer, int row)
{
    struct span item = db_span(writer->listing, row, LISTING_ITEM);
    const char *uuid = db_span(writer->listing, row, LISTING_UUID).data;
    bool owns_uuid = GPOINTER_TO_INT(g_hash_table_lookup(writer->uuid_owners, uuid)) == row + 1;
    return (struct item_paths){
        .json = identifier_path("items", item, ".json"),
        .badge = identifier_path("badges", item, ".svg"),
        .uuid = owns_uuid ? g_strconcat("uuid/", uuid, ".json", NULL) : NULL,
    };
}

static bool is_current(struct item_writer *writer, int row, const struct item_paths *paths)
{
    uint64_t stamp = paths->uuid != NULL;
    for (int column = 0; column < PQnfields(writer->listing); column++)
        stamp = hash_text(db_span(writer->listing, row, column), stamp);
    bool stamped = stamps_renew(writer->stamps, stamp);
    bool has_json = tree_keep(writer->folder, paths->json);
    bool has_badge = tree_keep(writer->folder, paths->badge);
    bool has_uuid = !paths->uuid || tree_keep(writer->folder, paths->uuid);
    return stamped && has_json && has_badge && has_uuid;
}

static void find_stale_items(struct item_writer *writer)
{
    for (int row = 0; row < db_count(writer->listing); row++) {
        struct span revision = db_span(writer->listing, row, LISTING_RECORD_REVISION);
        writer->catalog_stamp = hash_text(revision, writer->catalog_stamp);
        if (is_deleted(writer->listing, row))
            continue;
        struct item_paths paths = item_paths(writer, row);
        if (!paths.json)
            writer->too_long++;
        else if (!is_current(writer, row, &paths))
            g_array_append_val(writer->stale, row);
        writer->edition->items += paths.json != NULL;
        item_paths_clear(&paths);
    }
}

static bool write_item(struct item_writer *writer, const struct item_paths *paths,
                       const db_rows *figures, int row, GString *text, struct error *err)
{
    size_t changes = tree_changes(writer->folder);
    item_json(text, writer->edition->key, figures, row);
    if (!tree_put(writer->folder, paths->json, text_span(text), err) ||
        (paths->uuid && !tree_put(writer->folder, paths->uuid, text_span(text), err)))
        return false;
    markup_badge(text, db_binary_integer(figures, row, FIGURE_VIEWS),
                 db_binary_integer(figures, row, FIGURE_DOWNLOADS),
                 writer->edition->settings->language);
    if (!tree_put(writer->folder, paths->badge, text_span(text), err))
        return false;
    writer->edition->items_written += tree_changes(writer->folder) != changes;
    return true;
}

/* The figures come in the listing's order and from its snapshot, so they pair up with `rows`. */
static bool write_batch(struct item_writer *writer, const int *rows, int count, struct error *err)
{
    g_autoptr(GString) text = g_string_new("{");
    for (int i = 0; i < count; i++)
        json_text_count(text, i > 0 ? SPAN(",") : SPAN(""),
                        (uint64_t)db_binary_integer(writer->listing, rows[i], LISTING_ITEM_ID));
    g_string_append_c(text, '}');
    g_autoptr(db_rows) figures = db_query_binary(writer->db, sql_query("publish/item_figures"),
                                                 DB_ARGS(writer->edition->key, text->str), err);
    if (!figures)
        return false;
    if (db_count(figures) != count)
        return fail(err, STATUS_INTERNAL, "the catalog changed inside a snapshot");
    bool ok = true;
    for (int i = 0; ok && i < count; i++) {
        struct item_paths paths = item_paths(writer, rows[i]);
        ok = write_item(writer, &paths, figures, i, text, err);
        item_paths_clear(&paths);
    }
    return ok;
}

static bool write_stale_items(struct item_writer *writer, struct error *err)
{
    const GArray *stale = writer->stale;
    for (guint done = 0; done < stale->len; done += ITEMS_PER_QUERY) {
        console_progress("%s: publishing item %u of %u", writer->edition->key, done, stale->len);
        int count = (int)MIN(stale->len - done, ITEMS_PER_QUERY);
        if (!write_batch(writer, &g_array_index(stale, int, done), count, err))
            return false;
    }
    return true;
}

static bool update_files(struct item_writer *writer, struct error *err)
{
    find_uuid_owners(writer);
    find_stale_items(writer);
    if (writer->too_long > 0)
        console_warning("%s: %zu items are not published, as their identifiers are too long for a "
                        "file's name; correct them in the repository",
                        writer->edition->key, writer->too_long);

    size_t records = (size_t)db_count(writer->listing);
    bool search_is_current =
        stamps_renew(writer->stamps, writer->catalog_stamp) && search_keep(writer->folder, records);
    bool has_work = writer->stale->len > 0 || !search_is_current;
    return (!has_work || stamps_withdraw(writer->stamps, err)) && write_stale_items(writer, err) &&
           (search_is_current ||
            search_write(writer->folder, writer->db, writer->edition->key, records, err)) &&
           tree_sweep(writer->folder, err) && stamps_save(writer->stamps, err);
}

bool publish_items(struct edition *edition, db *connection, struct error *err)
{
    g_autofree char *path = g_build_filename(edition->settings->publish, edition->key, NULL);
    g_autoptr(tree) folder = tree_open(path, TREE_PUBLIC, "items", err);
    if (!folder || !tree_survey(folder, "items", ".json", err) ||
        !tree_survey(folder, "uuid", ".json", err) || !tree_survey(folder, "badges", ".svg", err) ||
        !tree_survey(folder, "search", ".json", err))
        return false;
    g_autoptr(db_rows) listing = db_query_binary(connection, sql_query("publish/item_revisions"),
                                                 DB_ARGS(edition->key), err);
    if (!listing)
        return false;

    g_autoptr(stamps) known = stamps_load(folder, edition);
    g_autoptr(GHashTable) uuid_owners = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GArray) stale = g_array_new(FALSE, FALSE, sizeof(int));
    struct item_writer writer = {
        .edition = edition,
        .db = connection,
        .folder = folder,
        .stamps = known,
        .listing = listing,
        .uuid_owners = uuid_owners,
        .stale = stale,
    };
    return update_files(&writer, err);
}
