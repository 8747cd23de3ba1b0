// The running model: a value for each variable, which satisfies the facts that are settled.
//
// Undoing facts keeps it a model, so most consistent additions need only be evaluated, and most
// others need new values only nearby. No refutation depends on it.
#ifndef LINNET_PURE_RUNNING_H
#define LINNET_PURE_RUNNING_H

#include "pure/claims.h"

// The values are in the vertices of the facts. That of a location is a number, 0 for nil.
typedef struct RunningModel {
  Facts *facts;
  Arena *scratch;
  Claims claims;
  // The facts whose locations and regions it satisfies too. While no fact is entangled, the store
  // of locations answers for those, and this falls behind.
  uint32_t located;
  uint32_t unclaimed; // facts that hold, though it is not known by which memberships
  IndexVec revived;   // regions whose release was undone, so that their facts say more again
  uint64_t serial;    // the last number used for a stamp or a new value
  bool changing;      // a change was begun, and perhaps halted
} RunningModel;

// Call this before the facts from `mark` on are undone.
void running_undo(RunningModel *model, uint32_t mark);
// Forgets all but the values.
void running_reset(RunningModel *model);

// How many facts the model satisfies, given that `settled` of them did. With `locations` it answers
// for locations and regions too. It may move variables that no earlier fact mentions.
uint32_t running_advance(RunningModel *model, uint32_t settled, bool locations);

// Takes the values of a model of a closed slice, as cases_decide gives them.
void running_adopt(RunningModel *model, const Slice *slice, const Num *values);
// The same for an open slice, which holds all the facts that are not settled. False, and no
// change, unless that makes the model satisfy all the facts.
bool running_mend(RunningModel *model, const Slice *slice, const Num *values);

#endif
