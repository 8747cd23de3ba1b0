#include "prover/kept.h"

#include "logic/hash.h"
#include "prover/limits.h"

#include <stdlib.h>

// Appends the last `most` of the positions.
static void add_latest(Arena *arena, IndexVec *chosen, const IndexVec *positions, uint32_t most) {
  for (uint32_t i = positions->len > most ? positions->len - most : 0; i < positions->len; i++)
    VEC_PUSH(arena, *chosen, positions->at[i]);
}

static void add_about(const Job *job, IndexVec *chosen, Table *seen, const Heap *heaps,
                      uint32_t count) {
  const Kept *kept = &job->prover->kept;
  for (const Heap *heap = heaps; heap < heaps + count; heap++)
    for (const Atom *atom = heap->atoms; atom < heap->atoms + heap->atom_count; atom++)
      if (!atom->is_cell && atom->symbol < kept->about.len &&
          (*table_insert(seen, &atom->symbol, sizeof atom->symbol))++ == 0)
        add_latest(job->arena, chosen, &kept->about.at[atom->symbol], LIKELY_PER_PREDICATE);
}

static int by_value(const void *a, const void *b) {
  const uint32_t x = *(const uint32_t *)a, y = *(const uint32_t *)b;
  return (x > y) - (x < y);
}

// The positions, in order and perhaps repeated, of the latest lemmas, and of the latest about each
// predicate that the query calls. So their number does not grow with that of the lemmas.
static IndexVec likely_lemmas(const Job *job, const Query *query) {
  const Kept *kept = &job->prover->kept;
  IndexVec chosen = {0};
  add_latest(job->arena, &chosen, &kept->in_use, LIKELY_LATEST);
  if (chosen.len < kept->in_use.len) {
    Table seen = {.arena = job->arena};
    add_about(job, &chosen, &seen, query->left, query->left_count);
    add_about(job, &chosen, &seen, query->right, query->right_count);
    if (chosen.len > 1)
      qsort(chosen.at, chosen.len, sizeof *chosen.at, by_value);
  }
  return chosen;
}

// Gives the number of stated lemmas, which come first.
static uint32_t lend(Job *job, const IndexVec *positions, bool with_synthesized) {
  Library *library = &job->library;
  *library = (Library){.arena = job->prover->lemmas};
  budget_tick(job->arena->budget, positions->len / 4);
  // The library's own arena may outlive the query, so the list starts elsewhere, with room to grow.
  VEC_RESERVE(job->arena, library->lemmas, 2 * (size_t)positions->len);
  uint32_t stated_count = 0;
  for (int stated = 1; stated >= !with_synthesized; stated--)
    for (uint32_t i = 0; i < positions->len; i++) {
      const Lemma *lemma = &job->prover->kept.lemmas.at[positions->at[i]];
      if ((i > 0 && positions->at[i] == positions->at[i - 1]) ||
          (lemma->source == SOURCE_USER) != stated)
        continue;
      library->lemmas.at[library->lemmas.len++] = *lemma;
      stated_count += lemma->source == SOURCE_USER;
    }
  library->inherited = library->lemmas.len;
  return stated_count;
}

void kept_lend_stated(Job *job) {
  lend(job, &job->prover->kept.in_use, false);
}

bool kept_lend_likely(Job *job, const Query *query) {
  const IndexVec likely = likely_lemmas(job, query);
  const uint32_t stated = lend(job, &likely, job->request->synthesis != SYNTHESIS_NONE);
  return stated < job->library.inherited || stated < job->prover->kept.stated_count;
}

const Lemma *kept_find(const Prover *prover, const Theorem *theorem) {
  const uint32_t *position = table_find(&prover->kept.by_theorem, &theorem, sizeof theorem);
  // A halt can leave a table with a position that was never filled, or filled by another lemma.
  if (!position || *position >= prover->kept.lemmas.len)
    return NULL;
  const Lemma *lemma = &prover->kept.lemmas.at[*position];
  return lemma->theorem == theorem ? lemma : NULL;
}

static bool has_statement_of(const Kept *kept, const Theorem *theorem) {
  const uint64_t hash = entailment_hash(0, theorem_statement(theorem));
  return table_find(&kept->statements, &hash, sizeof hash) != NULL;
}

static void index_calls(Arena *arena, Kept *kept, const Heap *heaps, uint32_t count) {
  const uint32_t position = kept->lemmas.len - 1;
  for (const Heap *heap = heaps; heap < heaps + count; heap++)
    for (const Atom *atom = heap->atoms; atom < heap->atoms + heap->atom_count; atom++) {
      IndexVec *about = atom->is_cell ? NULL : &kept->about.at[atom->symbol];
      if (about && (about->len == 0 || VEC_LAST(*about) != position))
        VEC_PUSH(arena, *about, position);
    }
}

static void keep(Prover *prover, Lemma lemma) {
  Arena *arena = prover->knowledge;
  Kept *kept = &prover->kept;
  const Entailment *statement = theorem_statement(lemma.theorem);
  const uint64_t hash = entailment_hash(0, statement);
  kept->by_theorem.arena = kept->statements.arena = arena;
  *table_insert(&kept->by_theorem, &lemma.theorem, sizeof lemma.theorem) = kept->lemmas.len;
  VEC_PUSH(arena, kept->lemmas, lemma);
  table_insert(&kept->statements, &hash, sizeof hash);
  if (lemma.retired)
    return;
  VEC_PUSH(arena, kept->in_use, kept->lemmas.len - 1);
  kept->stated_count += lemma.source == SOURCE_USER;
  VEC_RESERVE(arena, kept->about, prover->definitions->predicates.len);
  kept->about.len = prover->definitions->predicates.len;
  index_calls(arena, kept, &statement->left, 1);
  index_calls(arena, kept, statement->right, statement->right_count);
}

void kept_add(Job *job) {
  Prover *prover = job->prover;
  const Outcome *outcome = job->outcome;
  const bool stated = job->request->purpose == PURPOSE_LEMMA;
  bool novel = stated;
  for (uint32_t i = 0; i < outcome->support.len; i++)
    novel |= outcome->support.at[i].role == ROLE_SYNTHESIZED &&
             prover->kept.lemmas.len < MOST_KEPT_LEMMAS &&
             !has_statement_of(&prover->kept, outcome->support.at[i].theorem);
  if (!novel)
    return;
  const char *name = job->request->name;
  name = name ? arena_string(prover->lemmas, name, strlen(name)) : NULL;
  prover->has_garbage = false;
  for (uint32_t i = 0; i < outcome->support.len; i++) {
    const UsedTheorem *used = &outcome->support.at[i];
    const Lemma *found = used->role != ROLE_SYNTHESIZED || kept_find(prover, used->theorem)
                             ? NULL
                             : library_find(&job->library, used->theorem);
    if (used->role == ROLE_QUERY && stated) {
      keep(prover, (Lemma){used->theorem, SOURCE_USER, name, NO_ATOM, false});
    } else if (found) {
      Lemma lemma = *found;
      lemma.retired |= has_statement_of(&prover->kept, used->theorem);
      keep(prover, lemma);
    }
  }
}
