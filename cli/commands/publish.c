#include "base/database.h"
#include "cli/work.h"

static bool run_publish(const struct invocation *call, struct error *err)
{
    if (!become_state_owner(call->config, err))
        return false;
    g_autoptr(database) store = database_open(call->config, err);
    g_autoptr(db) connection = store ? database_connect(store, err) : NULL;
    return connection && work_publish(call, connection, err);
}

const struct command command_publish = {
    .name = "publish",
    .about = "write the public site and JSON, and the managers' folder",
    .needs_config = true,
    .run = run_publish,
};
