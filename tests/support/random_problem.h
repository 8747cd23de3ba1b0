// Random definitions and entailments as `.sb` text. They are drawn from familiar ones and then
// mutated, so that many are valid and many others only just invalid.
#ifndef LINNET_TESTS_SUPPORT_RANDOM_PROBLEM_H
#define LINNET_TESTS_SUPPORT_RANDOM_PROBLEM_H

#include "base/random.h"
#include "base/text.h"

typedef struct Family Family;

const Family *random_family(Random *random);

// Appends a record and two predicates, P and Q, which may call each other.
void random_definitions(Text *text, Random *random, const Family *family);

// Appends `F |- G` over definitions of the same family.
void random_entailment(Text *text, Random *random, const Family *family);

#endif
