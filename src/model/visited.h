// The states that an evaluation has been in.
//
// A state is all that the rest of the search depends on: the cells that are taken, the obligations,
// and the constraints on their unknowns, up to renaming and adding constants. Evaluation asks only
// whether success can be reached, so a state that comes a second time can be dropped, whether its
// first visit has failed or is still under way. That ends cycles of non-allocating cases, and
// shares work. States are compared exactly, never by a hash alone.
#ifndef LINNET_MODEL_VISITED_H
#define LINNET_MODEL_VISITED_H

#include "base/table.h"
#include "model/agenda.h"

typedef struct Visited {
  Bindings *bindings;
  // The taken cells as a binary tree in an array, with the root at 1. A leaf holds 64 cells' bits,
  // and an inner node the number that `names` gives to its two children, or 0 if that is stale.
  uint64_t *tree;
  uint32_t leaf_count;
  Table names, states;
  size_t bytes;
  VEC(uint64_t) key;
  VEC(struct Renaming) numbered;
  uint32_t stamp, most_words;
  bool describable;
} Visited;

void visited_init(Visited *visited, Bindings *bindings, uint32_t cell_count);

static inline bool visited_is_taken(const Visited *visited, uint32_t cell) {
  return visited->tree[visited->leaf_count + cell / 64] >> cell % 64 & 1;
}
// Backtracking gives the cell back.
void visited_take(Visited *visited, uint32_t cell);

// Whether the present state was recorded before. If not, records it, unless its description needs
// more than `most_words` or the memory for states is used up.
bool visited_before(Visited *visited, const Obligation *obligations, uint32_t most_words);

#endif
