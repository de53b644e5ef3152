/* A hash table from 64-bit keys to 32-bit values, with no allocation per entry. */
#ifndef QUIPU_BASE_NUMBER_MAP_H
#define QUIPU_BASE_NUMBER_MAP_H

#include <glib.h>
#include <stdint.h>

#define NUMBER_MAP_NONE UINT32_MAX

/* A zeroed struct is an empty map. */
typedef struct number_map {
    struct number_slot *slots;
    size_t capacity;
    size_t count;
} number_map;

/* The key's value. A new key gets `value`, which must not be NUMBER_MAP_NONE. */
uint32_t number_map_add(number_map *map, uint64_t key, uint32_t value);
/* NUMBER_MAP_NONE where the key was never added. */
uint32_t number_map_find(const number_map *map, uint64_t key);
/* Starts to bring the key's slot into the processor's cache, for a look-up that will soon follow.
 */
void number_map_prefetch(const number_map *map, uint64_t key);
/* Frees the entries and leaves an empty map. */
void number_map_clear(number_map *map);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(number_map, number_map_clear)

#endif
