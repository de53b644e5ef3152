#include "collector/count/grouping.h"

#include <glib.h>
#include <stdlib.h>

enum {
    MAX_INSERTION_SORT = 16 /* nearly every client has fewer requests */
};

typedef int request_order(const void *a, const void *b, void *context);

uint32_t *group_by_client(struct request *requests, size_t count, size_t client_count)
{
    uint32_t *first = g_new0(uint32_t, client_count + 1);
    for (size_t i = 0; i < count; i++)
        first[requests[i].client + 1]++;
    for (size_t client = 0; client < client_count; client++)
        first[client + 1] += first[client];

    g_autofree uint32_t *next = g_memdup2(first, (client_count + 1) * sizeof *first);
    for (uint32_t client = 0; client < client_count; client++) {
        while (next[client] < first[client + 1]) {
            struct request *here = &requests[next[client]];
            struct request *home = &requests[next[here->client]++];
            struct request displaced = *home;
            *home = *here;
            *here = displaced;
        }
    }
    return first;
}

static int compare(int64_t a, int64_t b)
{
    return (a > b) - (a < b);
}

static int64_t moment_and_content(const struct request *request)
{
    return (int64_t)request->at * (1 << 16) +
           (request->download << 15 | request->referrer << 10 | request->country);
}

static int by_time(const void *a, const void *b, void *unused)
{
    (void)unused;
    return compare(moment_and_content(a), moment_and_content(b));
}

static int by_item_target_and_time(const void *left, const void *right, void *context)
{
    const uint32_t *item_of_target = context;
    const struct request *a = left;
    const struct request *b = right;
    if (a->target == b->target)
        return by_time(a, b, NULL);
    int items = compare(item_of_target[a->target], item_of_target[b->target]);
    return items ? items : compare(a->target, b->target);
}

static inline void sort(struct request *requests, size_t count, request_order *order, void *context)
{
    if (count > MAX_INSERTION_SORT) {
        qsort_r(requests, count, sizeof *requests, order, context);
        return;
    }
    for (size_t i = 1; i < count; i++) {
        struct request moving = requests[i];
        size_t at = i;
        for (; at > 0 && order(&requests[at - 1], &moving, context) > 0; at--)
            requests[at] = requests[at - 1];
        requests[at] = moving;
    }
}

void sort_by_time(struct request *requests, size_t count)
{
    sort(requests, count, by_time, NULL);
}

void sort_by_item_target_and_time(struct request *requests, size_t count,
                                  const uint32_t *item_of_target)
{
    sort(requests, count, by_item_target_and_time, (void *)item_of_target);
}
