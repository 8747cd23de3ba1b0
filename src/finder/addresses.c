#include "finder/addresses.h"

#include "finder/limits.h"

#include <stdlib.h>

// Cells at consecutive addresses, whatever the values of the unknowns.
typedef struct Block {
  Term start;
  uint32_t length;
} Block;
typedef VEC(Block) BlockVec;

static bool has_integer_address(const SkeletonCell *cell) {
  return term_sort(cell->atom->args[0]) == SORT_INT;
}

static Term address_of(Bindings *bindings, const SkeletonCell *cell) {
  return bindings_value(bindings, cell->atom->args[0], cell->environment);
}

static bool place_at_integer(Skeletons *self, Term address) {
  Bindings *bindings = &self->bindings;
  if (++self->size.integer_cells > EAGERLY_SEPARATED_CELLS)
    return true;
  uint32_t others = self->size.integer_cells - 1;
  for (const SkeletonCell *other = self->size.newest; others > 0; other = other->older) {
    others -= has_integer_address(other);
    if (has_integer_address(other) &&
        !bindings_separate(bindings, address, address_of(bindings, other)))
      return false;
  }
  return bindings_separate(bindings, address, self->root.own[0]);
}

bool addresses_place(Skeletons *skeletons, const Heap *heap, const Term *environment,
                     const Forbidden *forbidden) {
  Bindings *bindings = &skeletons->bindings;
  for (uint32_t i = 0; i < heap->atom_count; i++) {
    const Atom *atom = &heap->atoms[i];
    if (!atom->is_cell)
      continue;
    const SkeletonCell cell = {atom, environment, skeletons->size.newest};
    const Term address = address_of(bindings, &cell);
    skeletons->size.cells++;
    // A location that is known is nil, or has a cell already.
    const bool placed =
        has_integer_address(&cell)
            ? place_at_integer(skeletons, address)
            : !value_is_known(address) &&
                  bindings_equate(bindings, address, term_int((int32_t)skeletons->size.cells));
    if (!placed ||
        !forbidden_avoid(bindings, forbidden_extend(bindings, forbidden, atom, environment),
                         term_sort(atom->args[0]), address))
      return false;
    skeletons->size.newest = arena_copy(bindings->arena, &cell, sizeof cell);
  }
  return true;
}

static int compare_addresses(const void *a, const void *b) {
  return term_compare(*(const Term *)a, *(const Term *)b);
}

// Nil counts as a cell. False if two cells have one address.
static bool find_blocks(Skeletons *self, BlockVec *blocks) {
  Arena *arena = self->bindings.arena;
  TermVec addresses = {0};
  VEC_RESERVE(arena, addresses, self->size.integer_cells + 1);
  VEC_PUSH(arena, addresses, bindings_value(&self->bindings, self->root.own[0], NULL));
  for (const SkeletonCell *cell = self->size.newest; cell; cell = cell->older)
    if (has_integer_address(cell))
      VEC_PUSH(arena, addresses, address_of(&self->bindings, cell));
  budget_tick(arena->budget, 4 * (uint64_t)addresses.len);
  // Terms that differ only in their constants come together, by rising constant.
  qsort(addresses.at, addresses.len, sizeof *addresses.at, compare_addresses);
  for (uint32_t i = 0; i < addresses.len; i++) {
    const Term step = i ? term_sub(arena, addresses.at[i], addresses.at[i - 1]) : TERM_NONE;
    if (term_equal(step, term_int(0)))
      return false;
    if (term_equal(step, term_int(1)))
      VEC_LAST(*blocks).length++;
    else
      VEC_PUSH(arena, *blocks, (Block){addresses.at[i], 1});
  }
  return true;
}

static const Pure *ends_before(Arena *arena, Block a, Block b) {
  return pure_ge(arena, b.start, term_add(arena, a.start, term_num(arena, num_of(a.length))));
}

static bool keep_apart(Bindings *bindings, Block a, Block b) {
  Arena *arena = bindings->arena;
  if (a.length == 1 && b.length == 1)
    return bindings_separate(bindings, a.start, b.start);
  return bindings_require(bindings,
                          pure_or(arena, ends_before(arena, a, b), ends_before(arena, b, a)), NULL);
}

// Puts each block that is free to move after the one before, far from the small numbers.
static bool fix_blocks(Skeletons *self, const BlockVec *blocks) {
  Bindings *bindings = &self->bindings;
  int64_t next = FIRST_FIXED_ADDRESS;
  self->cut_short = true;
  for (uint32_t i = 0; i < blocks->len; i++) {
    const Term start = bindings_value(bindings, blocks->at[i].start, NULL);
    if (!value_is_known(start) && blocks->at[i].start.bits != self->root.own[0].bits &&
        !bindings_equate(bindings, start, term_num(bindings->arena, num_of(next))))
      return false;
    next += blocks->at[i].length;
  }
  return true;
}

static uint32_t count_movable(const BlockVec *blocks) {
  uint32_t movable = 0;
  for (uint32_t i = 0; i < blocks->len; i++)
    movable += !value_is_known(blocks->at[i].start) &&
               (i == 0 || term_size(blocks->at[i - 1].start) == 0 ||
                term_monomial(blocks->at[i].start, 0).var !=
                    term_monomial(blocks->at[i - 1].start, 0).var);
  return movable;
}

bool addresses_separate(Skeletons *skeletons) {
  if (skeletons->size.integer_cells <= EAGERLY_SEPARATED_CELLS)
    return true;
  BlockVec blocks = {0};
  if (!find_blocks(skeletons, &blocks))
    return false;
  // The checker finds out whether those that could not be moved are in the way.
  if (count_movable(&blocks) > MOST_FREE_BLOCKS)
    return fix_blocks(skeletons, &blocks);
  Arena *arena = skeletons->bindings.arena;
  // Blocks from `first` on have the same base, so they are apart already.
  for (uint32_t i = 1, first = 0; i < blocks.len; i++) {
    if (!value_is_known(term_sub(arena, blocks.at[i].start, blocks.at[first].start)))
      first = i;
    for (uint32_t j = 0; j < first; j++)
      if (!keep_apart(&skeletons->bindings, blocks.at[j], blocks.at[i]))
        return false;
    if (arena->budget->ticks > skeletons->plan->deadline)
      return false;
  }
  return true;
}

static void mark_base(Term address, Num *proposals) {
  for (uint32_t i = 0; i < term_size(address); i++)
    if (!num_is(proposals[var_index(term_monomial(address, i).var)], 0))
      return;
  if (!value_is_known(address))
    proposals[var_index(term_monomial(address, 0).var)] = num_of(1);
}

const Num *addresses_propose(Skeletons *skeletons) {
  if (!skeletons->size.integer_cells)
    return NULL;
  Bindings *bindings = &skeletons->bindings;
  const Scope *scope = skeletons->plan->scope;
  budget_tick(bindings->arena->budget, skeletons->size.cells + bindings->count / 4);
  Num *proposals = ARENA_ARRAY(bindings->arena, Num, bindings->count);
  for (uint32_t i = 1; i < scope->count; i++)
    if (scope->variables[i].sort == SORT_INT && variable_holds_addresses(&scope->variables[i]))
      mark_base(bindings_value(bindings, skeletons->root.own[i], NULL), proposals);
  for (const SkeletonCell *cell = skeletons->size.newest; cell; cell = cell->older)
    if (has_integer_address(cell))
      mark_base(address_of(bindings, cell), proposals);
  int64_t spacing = 10, next = 0;
  while (spacing <= skeletons->size.integer_cells)
    spacing *= 10;
  for (uint32_t i = 1; i < bindings->count; i++)
    if (!num_is(proposals[i], 0))
      proposals[i] = num_of(next += spacing);
  return proposals;
}
