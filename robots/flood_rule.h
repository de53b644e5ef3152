/* The rule for many addresses that share agents which readers do not use. */
#ifndef QUIPU_ROBOTS_FLOOD_RULE_H
#define QUIPU_ROBOTS_FLOOD_RULE_H

#include "robots/spread.h"

void judge_flood(struct survey *survey, spread_meter *meter);

#endif
