#include "base/console.h"
#include "base/database.h"
#include "base/postgres_client.h"
#include "cli/table_options.h"

#include <signal.h>
#include <unistd.h>

#define PSQL_SCRIPT_ERROR 3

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

static void leave_to_psql(int signal_number G_GNUC_UNUSED)
{
}

static bool run_psql(const database *store, struct error *err)
{
    /* Ctrl-C cancels psql's query; this process stays, to close the database. */
    struct sigaction interrupt = {.sa_handler = leave_to_psql, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &interrupt, NULL);
    struct postgres_client psql = {
        .name = "psql",
        .arguments = (const char *[]){"--set=ON_ERROR_STOP=on", NULL},
        .store = store,
        .input = STDIN_FILENO,
        .output = STDOUT_FILENO,
        .errors = STDERR_FILENO,
    };
    if (!postgres_client_start(&psql, err))
        return false;
    int status = postgres_client_wait(&psql);
    return status == 0 || fail(err, status == PSQL_SCRIPT_ERROR ? STATUS_USAGE : STATUS_UNAVAILABLE,
                               "psql failed");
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

    if (call->today != DAY_NONE)
        console_warning("the views use the --today of the last run, shown in stats.repository");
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
