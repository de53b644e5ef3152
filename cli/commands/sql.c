#include "base/database.h"
#include "cli/table_options.h"

#include <signal.h>
#include <sys/wait.h>

static bool run_query(database *store, const char *query, const struct table_output *output,
                      struct error *err)
{
    g_autoptr(db) connection = database_connect(store, err);
    if (!connection)
        return false;
    g_autoptr(db_rows) rows = PQexec(db_libpq(connection), query);
    switch (PQresultStatus(rows)) {
    case PGRES_TUPLES_OK:
        return table_write_rows(output, rows, NULL, err);
    case PGRES_COMMAND_OK:
        return true;
    case PGRES_EMPTY_QUERY:
        return fail(err, STATUS_USAGE, "the query is empty; leave it out to open psql");
    case PGRES_COPY_IN:
    case PGRES_COPY_OUT:
        return fail(err, STATUS_USAGE, "COPY needs psql; give a SELECT with --format csv instead");
    default:
        db_fail(connection, rows, err);
        /* The statement is the user's, so its fault is not an internal one. */
        if (err->status == STATUS_INTERNAL)
            err->status = STATUS_USAGE;
        return false;
    }
}

static void append_setting(GString *conninfo, const PQconninfoOption *option)
{
    g_string_append_printf(conninfo, "%s='", option->keyword);
    for (const char *at = option->val; *at; at++) {
        if (*at == '\'' || *at == '\\')
            g_string_append_c(conninfo, '\\');
        g_string_append_c(conninfo, *at);
    }
    g_string_append(conninfo, "' ");
}

/* Any user can read a command line, so secrets move to the environment. psql asks for those that
 * have no variable. */
static char *without_secrets(const char *conninfo, char ***environment)
{
    PQconninfoOption *options = PQconninfoParse(conninfo, NULL);
    GString *public = g_string_new(NULL);
    for (const PQconninfoOption *option = options; option && option->keyword; option++) {
        if (!option->val)
            continue;
        if (strcmp(option->dispchar, "*") != 0)
            append_setting(public, option);
        else if (option->envvar)
            *environment = g_environ_setenv(*environment, option->envvar, option->val, TRUE);
    }
    PQconninfoFree(options);
    return g_string_free(public, FALSE);
}

static void leave_to_psql(int signal_number G_GNUC_UNUSED)
{
}

static bool run_psql(const database *store, struct error *err)
{
    g_autofree char *program = postgres_program("psql");
    if (!program)
        return fail(err, STATUS_UNAVAILABLE,
                    "psql is not installed; install postgresql-client, or give a query");
    g_auto(GStrv) environment = g_get_environ();
    g_autofree char *conninfo = without_secrets(database_conninfo(store), &environment);
    char *arguments[] = {program, "--dbname", conninfo, NULL};

    /* Ctrl-C cancels psql's query; this process stays, to close the database. */
    sigaction(SIGINT, &(struct sigaction){.sa_handler = leave_to_psql}, NULL);
    /* The private cluster's address is an open descriptor. */
    GSpawnFlags flags = G_SPAWN_CHILD_INHERITS_STDIN | G_SPAWN_LEAVE_DESCRIPTORS_OPEN;
    g_autoptr(GError) failure = NULL;
    int status;
    if (!g_spawn_sync(NULL, arguments, environment, flags, NULL, NULL, NULL, NULL, &status,
                      &failure))
        return fail(err, STATUS_UNAVAILABLE, "cannot start psql: %s", failure->message);
    if (WIFEXITED(status) && WEXITSTATUS(status) == 0)
        return true;
    /* psql has said why. It exits with 3 for an error in a script. */
    bool bad_script = WIFEXITED(status) && WEXITSTATUS(status) == 3;
    return fail(err, bad_script ? STATUS_USAGE : STATUS_UNAVAILABLE, "psql failed");
}

static bool run(const struct invocation *call, struct error *err)
{
    const char *query = call->operands[0];
    if (query && call->operands[1])
        return fail(err, STATUS_USAGE, "sql takes one query; put it in quotes");
    if (!query && (invocation_option(call, "format") || invocation_option(call, "output")))
        return fail(err, STATUS_USAGE, "--format and --output need a query");
    struct table_output output = {.verbatim = true};
    if (!invocation_table_output(call, &output, err))
        return false;

    g_autoptr(database) store = database_open(call->config, err);
    if (!store)
        return false;
    return query ? run_query(store, query, &output, err) : run_psql(store, err);
}

const struct command command_sql = {
    .name = "sql",
    .operands = "[QUERY]",
    .about = "run a query, or open psql",
    .options = (const struct command_option[]){{"format", 0, "FORMAT", FORMAT_OPTION_HELP},
                                               {"output", 'o', "FILE", OUTPUT_OPTION_HELP},
                                               {0}},
    .needs_config = true,
    .run = run,
};
