// Frame inference: what is left over in each case of a proof of `F |- G * true`. The frames are
// only a guess until `F |- G * frames` has a proof of its own.
#ifndef LINNET_SEARCH_FRAME_H
#define LINNET_SEARCH_FRAME_H

#include "logic/heap.h"

// One case of a frame: the left side implies, for one of the cases,
// `exists frame.bound. G[witnesses] * frame`.
typedef struct FrameCase {
  Heap frame;
  uint32_t disjunct;     // the right heap G
  const Term *witnesses; // one for each variable that G binds
} FrameCase;

typedef struct FrameSink {
  Arena *arena;
  const Query *query;
  VEC(FrameCase) cases;
  VEC(Variable) variables; // the query's, and then those that the frames bind
} FrameSink;

FrameSink *frame_sink_new(Arena *arena, const Query *query);

// Adds the case that a branch has closed under these assumptions, with that right disjunct.
struct Branch;
void frame_record(FrameSink *sink, struct Branch *branch, uint32_t disjunct,
                  const PureVec *assumptions);

// The query with one right heap `G[witnesses] * frame` for each case.
Query framed_query(const FrameSink *sink);

#endif
