// The predicates of a reader as they come and go.
#include "logic/hash.h"
#include "syntax/context.h"

// Past this many nameless predicates that only earlier queries need, all such ones are dropped.
// That costs the session what it has learnt, so it should not happen often.
enum { MOST_LEFT_BY_QUERIES = 256 };

typedef struct Nameless {
  ArenaMark before; // of the memory that holds this
  uint64_t hash;
  uint32_t predicate;
  bool of_definition; // a named predicate calls it
} Nameless;

static void make_room(Context *context) {
  const size_t count = (size_t)context->definitions->predicates.len + 1;
  VEC_RESERVE(context->tables, context->positions, count);
  VEC_RESERVE(context->tables, context->births, count);
  VEC_RESERVE(context->tables, context->definitions->predicates, count);
}

void context_add_predicate(Context *context, Predicate predicate, Position position) {
  make_room(context);
  const uint32_t index = context->definitions->predicates.len++;
  context->positions.at[index] = position;
  context->births.at[index] = context->predicates_added++;
  context->definitions->predicates.at[index] = predicate;
}

static uint64_t hash_cases(const Predicate *predicate) {
  uint64_t hash = predicate->arity;
  for (const Heap *c = predicate->cases; c < predicate->cases + predicate->case_count; c++) {
    hash = pure_hash(hash, c->pure);
    for (uint32_t i = 0; i < c->atom_count; i++)
      hash = atom_hash(hash, &c->atoms[i]);
  }
  for (uint32_t i = 1; i < predicate->scope.count; i++)
    for (const char *type = predicate->scope.variables[i].type; type && *type; type++)
      hash = hash_mix(hash, (unsigned char)*type);
  return hash;
}

static bool same_type(const Variable *a, const Variable *b) {
  return a->sort == b->sort &&
         (a->type && b->type ? !strcmp(a->type, b->type) : a->type == b->type);
}

static bool same_cases(const Predicate *a, const Predicate *b) {
  bool same =
      a->arity == b->arity && a->case_count == b->case_count && a->scope.count == b->scope.count;
  for (uint32_t i = 1; same && i < a->scope.count; i++)
    same = same_type(&a->scope.variables[i], &b->scope.variables[i]);
  for (uint32_t i = 0; same && i < a->case_count; i++)
    same = heap_equal(&a->cases[i], &b->cases[i]);
  return same;
}

static Name key_of(const uint64_t *hash) {
  return (Name){(const char *)hash, sizeof *hash};
}

static Nameless *add_nameless(Context *context, const Predicate *predicate, uint64_t hash) {
  if (!context->nameless_memory) {
    context->nameless.arena = context->tables;
    context->nameless_memory = arena_child(context->tables);
  }
  Arena *arena = context->nameless_memory;
  const ArenaMark before = arena_mark(arena);
  Nameless *nameless = ARENA_NEW(arena, Nameless);
  *nameless = (Nameless){before, hash, context->definitions->predicates.len, false};
  Predicate copy = *predicate;
  Heap *cases = ARENA_ARRAY(arena, Heap, copy.case_count);
  for (uint32_t i = 0; i < copy.case_count; i++)
    cases[i] = heap_copy(arena, &predicate->cases[i]);
  copy.cases = cases;
  copy.scope = scope_copy(arena, &predicate->scope);
  make_room(context); // so that no halt can come between the next two steps
  names_add(&context->nameless, key_of(&nameless->hash), nameless);
  context_add_predicate(context, copy, (Position){0});
  return nameless;
}

uint32_t context_share_nameless(Context *context, const Predicate *predicate, bool of_definition) {
  const uint64_t hash = hash_cases(predicate);
  Nameless *nameless = names_find(&context->nameless, key_of(&hash));
  if (!nameless ||
      !same_cases(predicate, &context->definitions->predicates.at[nameless->predicate]))
    nameless = add_nameless(context, predicate, hash);
  nameless->of_definition |= of_definition;
  return nameless->predicate;
}

static Nameless *nameless_from_end(const Context *context, uint32_t back) {
  const uint32_t count = context->nameless.entries.len;
  return back < count ? context->nameless.entries.at[count - 1 - back].meaning : NULL;
}

static void drop_last_predicate(Context *context) {
  const uint32_t index = --context->definitions->predicates.len;
  const Nameless *last = nameless_from_end(context, 0);
  if (!last || last->predicate != index)
    return;
  names_truncate(&context->nameless, context->nameless.entries.len - 1);
  arena_release(context->nameless_memory, last->before);
}

bool context_trim_nameless(Context *context) {
  if (context->nameless.entries.len <= MOST_LEFT_BY_QUERIES)
    return false;
  uint32_t count = 0;
  for (const Nameless *next; (next = nameless_from_end(context, count)); count++)
    if (next->of_definition || next->predicate + count + 1 != context->definitions->predicates.len)
      break;
  if (count <= MOST_LEFT_BY_QUERIES)
    return false;
  while (count-- > 0)
    drop_last_predicate(context);
  return true;
}

void context_retire_nameless(Context *context) {
  for (uint32_t i = 0; i < context->nameless.entries.len; i++)
    context->definitions->predicates.at[nameless_from_end(context, i)->predicate].case_count = 0;
}

Checkpoint context_checkpoint(const Context *context) {
  return (Checkpoint){arena_mark(context->lasting), context->definitions->records.len,
                      context->predicates_added};
}

bool context_restore(Context *context, const Checkpoint *checkpoint) {
  Definitions *definitions = context->definitions;
  bool removed = definitions->records.len > checkpoint->records;
  definitions->records.len = checkpoint->records;
  while (definitions->predicates.len &&
         context->births.at[definitions->predicates.len - 1] >= checkpoint->predicates_added) {
    drop_last_predicate(context);
    removed = true;
  }
  arena_release(context->lasting, checkpoint->lasting);
  return removed;
}
