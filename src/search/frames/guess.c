#include "search/frames/guess.h"

#include "search/frames/limits.h"
#include "search/frames/merging.h"
#include "search/frames/remainder.h"

static const Heap *left_of(const FrameGuesser *guesser) {
  return &guesser->framing->query->left[guesser->part];
}

static bool *new_flags(const FrameGuesser *guesser) {
  return ARENA_ARRAY(guesser->framing->arena, bool, left_of(guesser)->atom_count);
}

static bool is_plausible(const FrameGuesser *guesser, const FrameClaim *claim) {
  return !framing_refutes(guesser->framing, &claim->query);
}

static bool is_plausible_if_open(const FrameGuesser *guesser, const FrameClaim *claim) {
  const Query open = open_query(guesser->framing->arena, &claim->query);
  return !framing_refutes(guesser->framing, &open);
}

// A right side whose addresses are all existential can need a group that it does not mention.
static const bool *related_atoms(FrameGuesser *guesser) {
  if (guesser->related)
    return guesser->related;
  bool *related = guesser->related = new_flags(guesser);
  const uint32_t *groups = atom_groups(guesser->framing, guesser->part);
  for (uint32_t last = 0;; last++) {
    bool is_whole = true;
    for (uint32_t i = 0; i < left_of(guesser)->atom_count; i++)
      is_whole &= related[i] = groups[i] <= last || last == MOST_GROUPS_ADDED;
    if (is_whole)
      return related;
    const FrameClaim claim = frame_claim(guesser->framing, guesser->part, related);
    if (is_plausible_if_open(guesser, &claim))
      return related;
  }
}

FrameClaim guess_open(FrameGuesser *guesser) {
  FrameClaim claim = frame_claim(guesser->framing, guesser->part, related_atoms(guesser));
  claim.query = open_query(guesser->framing->arena, &claim.query);
  return claim;
}

// `related atoms |- G * the unneeded ones`.
static FrameClaim claim_keeping(const FrameGuesser *guesser, const bool *unneeded) {
  const Framing *framing = guesser->framing;
  const Query *query = framing->query;
  AtomVec kept = {0};
  for (uint32_t i = 0; i < left_of(guesser)->atom_count; i++)
    if (unneeded[i])
      VEC_PUSH(framing->arena, kept, left_of(guesser)->atoms[i]);
  Addition *additions = ARENA_ARRAY(framing->arena, Addition, query->right_count);
  for (uint32_t i = 0; i < query->right_count; i++)
    additions[i] =
        (Addition){i, {.atom_count = kept.len, .atoms = kept.at, .pure = pure_bool(true)}};
  return frame_claim_with(framing, guesser->part, guesser->related, additions, query->right_count,
                          query->scope);
}

static const bool *needed_atoms(const FrameGuesser *guesser) {
  bool *needed = new_flags(guesser);
  for (uint32_t i = 0; i < left_of(guesser)->atom_count; i++)
    needed[i] = guesser->related[i] && !guesser->unneeded[i];
  return needed;
}

static bool guess_unneeded(FrameGuesser *guesser, FrameClaim *claim) {
  bool *unneeded = guesser->unneeded = new_flags(guesser), some = false;
  for (uint32_t i = left_of(guesser)->atom_count; i-- > 0;) {
    if (!guesser->related[i])
      continue;
    unneeded[i] = true;
    *claim = claim_keeping(guesser, unneeded);
    some |= unneeded[i] = is_plausible_if_open(guesser, claim);
  }
  if (!some)
    return false;
  *claim = frame_claim(guesser->framing, guesser->part, needed_atoms(guesser));
  if (is_plausible(guesser, claim))
    return true;
  // The right side can depend on what an atom implies, though it needs none of its cells.
  *claim = claim_keeping(guesser, unneeded);
  return is_plausible(guesser, claim);
}

static bool guess_of_kind(FrameGuesser *guesser, GuessKind kind, FrameClaim *claim) {
  switch (kind) {
  case GUESS_UNRELATED:
    *claim = frame_claim(guesser->framing, guesser->part, related_atoms(guesser));
    return is_plausible(guesser, claim);
  case GUESS_UNNEEDED:
    return guess_unneeded(guesser, claim);
  case GUESS_CALLS:
    return guess_remainder(guesser->framing, guesser->part, needed_atoms(guesser), claim);
  case GUESS_NONE:
    break;
  }
  return false;
}

bool guess_next(FrameGuesser *guesser, GuessKind last, FrameClaim *claim) {
  while (guesser->next <= last && guesser->next < GUESS_NONE)
    if (guess_of_kind(guesser, guesser->next++, claim))
      return true;
  return false;
}

static FrameClaim claim_with_witness(Arena *arena, const FrameClaim *claim, Var var, Var witness) {
  const uint32_t count = claim->query.right_count;
  const Pure *equation = pure_eq(arena, term_var(var), term_var(witness));
  Heap *right = arena_copy(arena, claim->query.right, count * sizeof *right);
  FrameCase *outlines = arena_copy(arena, claim->outlines, count * sizeof *outlines);
  for (uint32_t i = 0; i < count; i++) {
    right[i].pure = pure_and(arena, right[i].pure, equation);
    outlines[i].frame.pure = pure_and(arena, outlines[i].frame.pure, equation);
  }
  FrameClaim narrowed = *claim;
  narrowed.query.right = right;
  narrowed.outlines = outlines;
  return narrowed;
}

bool guess_witnesses(const FrameGuesser *guesser, const FrameClaim *guess, FrameClaim *claim) {
  Arena *arena = guesser->framing->arena;
  const Query *query = guesser->framing->query;
  const Heap *left = guess->query.left;
  VarVec names = {0};
  for (uint32_t i = 0; query->right_count == 1 && i < left->atom_count; i++)
    atom_collect_vars(arena, &left->atoms[i], &names);
  *claim = *guess;
  for (uint32_t i = 0; names.len > 0 && i < query->right->bound_count; i++)
    for (uint32_t j = 0; var_sort(query->right->bound[i]) == SORT_LOC && j < names.len; j++) {
      if (var_sort(names.at[j]) != SORT_LOC || heap_binds(left_of(guesser), names.at[j]))
        continue;
      const FrameClaim narrowed =
          claim_with_witness(arena, claim, query->right->bound[i], names.at[j]);
      if (is_plausible(guesser, &narrowed)) {
        *claim = narrowed;
        break;
      }
    }
  return claim->outlines != guess->outlines;
}

static bool leaves_atom(const FrameCase *frame_case, const Atom *atom) {
  for (uint32_t i = 0; i < frame_case->frame.atom_count; i++)
    if (atom_equal(&frame_case->frame.atoms[i], atom))
      return true;
  return false;
}

bool guess_from_cases(FrameGuesser *guesser, const FrameCases *cases, FrameClaim *claim) {
  bool *used = new_flags(guesser);
  for (uint32_t i = 0; i < left_of(guesser)->atom_count; i++)
    for (uint32_t j = 0; j < cases->len; j++)
      used[i] |= !leaves_atom(&cases->at[j], &left_of(guesser)->atoms[i]);
  *claim = frame_claim(guesser->framing, guesser->part, used);
  return is_plausible(guesser, claim);
}
