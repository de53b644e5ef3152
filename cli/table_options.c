#include "cli/table_options.h"

bool invocation_table_output(const struct invocation *call, struct table_output *output,
                             struct error *err)
{
    const char *path = invocation_option(call, "output");
    if (path && !*path)
        return fail(err, STATUS_USAGE, "--output needs the name of a file");
    output->path = g_strcmp0(path, "-") == 0 ? NULL : path;

    const char *format = invocation_option(call, "format");
    if (format)
        return table_format_parse(format, &output->format, err);

    const char *extension = output->path ? strrchr(output->path, '.') : NULL;
    struct error unknown;
    if (!extension || !table_format_parse(extension + 1, &output->format, &unknown))
        output->format = TABLE_TEXT;
    return true;
}
