#include "search/blocks/runs.h"

#include "logic/hash.h"

static uint32_t *bucket_of(const Borders *borders, Term address) {
  return &borders->buckets.at[term_hash(0, address) % borders->buckets.len];
}

static void update_borders(Branch *branch) {
  Borders *borders = &branch->borders;
  if (borders->buckets.len == 0) {
    VEC_RESERVE(branch->arena, borders->buckets, 2 * (size_t)branch->sequent->left.len + 1);
    borders->buckets.len = 2 * branch->sequent->left.len + 1;
  }
  while (borders->starts.len < branch->sequent->left.len) {
    const Term from = left_layout(branch, borders->starts.len)->from;
    Border start = {0};
    if (!term_is_none(from)) {
      start.bucket = bucket_of(borders, from);
      start.previous = *start.bucket;
      *start.bucket = borders->starts.len + 1;
    }
    VEC_PUSH(branch->arena, borders->starts, start);
  }
}

IndexVec blocks_spelt_from(Branch *branch, Term address) {
  IndexVec found = {0};
  update_borders(branch);
  for (uint32_t at = *bucket_of(&branch->borders, address); at > 0;
       at = branch->borders.starts.at[at - 1].previous) {
    budget_tick(branch->arena->budget, 1);
    if (!branch_is_left(branch, at - 1) || !term_equal(left_layout(branch, at - 1)->from, address))
      continue;
    VEC_PUSH(branch->sequent->scratch, found, 0);
    memmove(found.at + 1, found.at, (found.len - 1) * sizeof *found.at);
    found.at[0] = at - 1;
  }
  return found;
}

// The one block that starts at the address, or NO_ATOM.
static Region only_block_from(Branch *branch, Term address) {
  const IndexVec found = term_is_none(address) ? (IndexVec){0} : blocks_spelt_from(branch, address);
  return found.len == 1 ? found.at[0] : NO_ATOM;
}

static bool leads_to(Branch *branch, Region region, Term to) {
  for (uint32_t i = 0; region != NO_ATOM && i < branch->sequent->sides.left_count; i++) {
    const Term end = left_extent(branch, region).to;
    if (!term_is_none(end) && term_equal(end, to))
      return true;
    region = only_block_from(branch, end);
  }
  return false;
}

bool run_reaches(Branch *branch, Region region, Term to) {
  const Term end = left_extent(branch, region).to;
  if (term_is_none(to) || term_is_none(end) || term_equal(end, to))
    return false;
  // A run is followed to its end once, and then known at each of its blocks in turn.
  const Region next = only_block_from(branch, end);
  if (next == NO_ATOM ||
      (branch->borders.run != term_hash(region + 1, to) && !leads_to(branch, next, to)))
    return false;
  branch->borders.run = term_hash(next + 1, to);
  return true;
}
