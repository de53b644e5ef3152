/* The rules for clients that share an address, a subnet, a network or an autonomous system. */
#ifndef QUIPU_ROBOTS_GROUP_RULES_H
#define QUIPU_ROBOTS_GROUP_RULES_H

#include "robots/spread.h"

/* `level` is RULE_ADDRESS, RULE_SUBNET, RULE_NETWORK or RULE_ASN. Narrower levels go first. */
void judge_groups(struct survey *survey, spread_meter *meter, enum behaviour_rule level);

#endif
