#include "reports/site/paths.h"

/* A leading dot would climb out or hide the file, and a folder "a.json" would take the place of
 * the file of "a". */
static bool needs_escape(struct span part, size_t index, bool is_folder)
{
    char byte = part.data[index];
    if (byte != '.')
        return byte == '~' || byte == '\\' || g_ascii_iscntrl(byte);
    struct span rest = span_skip(part, index);
    return index == 0 ||
           (is_folder && (span_equal(rest, SPAN(".json")) || span_equal(rest, SPAN(".svg"))));
}

static bool append_part(GString *path, struct span part, bool is_folder)
{
    g_string_append_c(path, '/');
    size_t start = path->len;
    if (part.length == 0)
        g_string_append_c(path, '~');
    for (size_t i = 0; i < part.length; i++) {
        if (needs_escape(part, i, is_folder))
            g_string_append_printf(path, "~%02X", (unsigned char)part.data[i]);
        else
            g_string_append_c(path, part.data[i]);
    }
    return path->len - start <= MAX_PATH_PART;
}

char *identifier_path(const char *folder, struct span identifier, const char *suffix)
{
    g_autoptr(GString) path = g_string_sized_new(64);
    g_string_append(path, folder);
    size_t start = path->len + 1;
    for (bool is_folder = true; is_folder;) {
        size_t length = identifier.length;
        struct span part = span_cut(&identifier, '/');
        is_folder = part.length < length;
        if (!append_part(path, part, is_folder) || path->len - start > MAX_IDENTIFIER_PATH)
            return NULL;
    }
    g_string_append(path, suffix);
    return g_string_free(g_steal_pointer(&path), FALSE);
}
