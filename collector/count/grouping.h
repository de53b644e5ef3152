/* Orders a day's requests in place, as a day can hold too many for a second copy. */
#ifndef QUIPU_COLLECTOR_COUNT_GROUPING_H
#define QUIPU_COLLECTOR_COUNT_GROUPING_H

#include "robots/traffic.h"

#include <stddef.h>

/* Puts each client's requests together. Client c's are then those from first[c] to first[c + 1];
 * the caller frees `first` with g_free. */
uint32_t *group_by_client(struct request *requests, size_t count, size_t client_count);

/* Both break ties by the requests' content, so that the order of input never shows. */
void sort_by_time(struct request *requests, size_t count);
void sort_by_item_target_and_time(struct request *requests, size_t count,
                                  const uint32_t *item_of_target);

#endif
