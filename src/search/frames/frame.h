// Frames: what `F` leaves over beside `G`. A frame is only a guess until `F |- G * frame` has a
// proof of its own.
#ifndef LINNET_SEARCH_FRAMES_FRAME_H
#define LINNET_SEARCH_FRAMES_FRAME_H

#include "search/frames/draft.h"

// One case of a frame: the left side implies, for one of the cases,
// `exists frame.bound. G[witnesses] * frame`.
typedef struct FrameCase {
  Heap frame;
  uint32_t disjunct;     // the right heap G
  const Term *witnesses; // one for each variable that G binds
  const Var *origins;    // or NULL: for each variable that the frame binds, the one in its claim
} FrameCase;
typedef VEC(FrameCase) FrameCases;

// The query that a frame is wanted for. Until frame_query has run, each case numbers the variables
// that it binds from the end of the query's scope.
typedef struct Framing {
  Arena *arena;
  const Theory *theory;
  struct Finder *finder;
  const Query *query;
} Framing;

// The query with `* true` on its right side. It is valid just if there is a frame.
Query open_query(Arena *arena, const Query *query);

// The case that says nothing: no atom, and each existential of the disjunct as its own witness.
FrameCase frame_case_blank(const Framing *framing, uint32_t disjunct);

Draft frame_case_draft(const Framing *framing, const FrameCase *frame_case);
// The draft, whose terms are the witnesses, without empty calls and needless variables.
FrameCase frame_case_of(const Framing *framing, Draft *draft, uint32_t disjunct);

// `G[witnesses] * frame`.
Heap frame_case_heap(const Framing *framing, const FrameCase *frame_case);

// Drops the facts that the rest of their case implies, and gives each case variables of its own.
// Returns the query with one right heap for each case.
Query frame_query(const Framing *framing, FrameCases *frame);

#endif
