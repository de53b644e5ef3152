/* The rules that one client can break alone: bulk, repeats and crawling. */
#ifndef QUIPU_ROBOTS_CLIENT_RULES_H
#define QUIPU_ROBOTS_CLIENT_RULES_H

#include "robots/survey.h"

void judge_clients(struct survey *survey);

#endif
