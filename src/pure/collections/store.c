#include "pure/collections/store.h"

#include "logic/hash.h"
#include "pure/facts.h"

enum { FIRST_BUCKETS = 64 };

typedef struct Note {
  Key key;
  Value value;
  uint32_t hash;
  uint32_t earlier; // 1 + the note before it in its bucket, or 0
} Note;

Reduction *reduction_new(Arena *arena, Arena *formulas, uint32_t *witnesses) {
  Reduction *reduction = ARENA_NEW(arena, Reduction);
  reduction->store = arena;
  reduction->arena = formulas;
  reduction->witnesses = witnesses;
  return reduction;
}

ReductionMark reduction_mark(const Reduction *reduction) {
  return (ReductionMark){reduction->notes.len, reduction->links.len};
}

static uint32_t *bucket_of(const Reduction *reduction, uint32_t hash) {
  return &reduction->buckets.at[hash & (reduction->buckets.len - 1)];
}

void reduction_undo(Reduction *reduction, ReductionMark mark) {
  while (reduction->notes.len > mark.notes) {
    const Note *note = &reduction->notes.at[--reduction->notes.len];
    *bucket_of(reduction, note->hash) = note->earlier;
  }
  while (reduction->links.len > mark.links) {
    const Node **list = reduction->links.at[--reduction->links.len];
    *list = (*list)->next;
  }
}

static uint32_t key_hash(const Key *key) {
  uint64_t hash = hash_mix(key->topic, (uintptr_t)key->owner);
  if (!term_is_none(key->a))
    hash = term_hash(hash, key->a);
  if (!term_is_none(key->b))
    hash = term_hash(hash, key->b);
  return (uint32_t)(key->formula ? pure_hash(hash, key->formula) : hash);
}

static bool keys_equal(const Key *x, const Key *y) {
  return x->topic == y->topic && x->owner == y->owner && term_equal(x->a, y->a) &&
         term_equal(x->b, y->b) && (!x->formula || pure_equal(x->formula, y->formula));
}

const Value *store_find(const Reduction *reduction, Key key) {
  budget_tick(reduction->store->budget, 1);
  if (!reduction->notes.len)
    return NULL;
  const uint32_t hash = key_hash(&key);
  for (uint32_t at = *bucket_of(reduction, hash); at; at = reduction->notes.at[at - 1].earlier) {
    const Note *note = &reduction->notes.at[at - 1];
    if (note->hash == hash && keys_equal(&note->key, &key))
      return &note->value;
  }
  return NULL;
}

static void file_note(Reduction *reduction, uint32_t number) {
  Note *note = &reduction->notes.at[number];
  uint32_t *bucket = bucket_of(reduction, note->hash);
  note->earlier = *bucket;
  *bucket = number + 1;
}

void store_note(Reduction *reduction, Key key, Value value) {
  if (reduction->notes.len == reduction->buckets.len) {
    const uint32_t count = reduction->buckets.len ? 2 * reduction->buckets.len : FIRST_BUCKETS;
    VEC_RESERVE(reduction->store, reduction->notes, count);
    reduction->buckets = (IndexVec){ARENA_ARRAY(reduction->store, uint32_t, count), count, count};
    for (uint32_t i = 0; i < reduction->notes.len; i++)
      file_note(reduction, i);
  }
  reduction->notes.at[reduction->notes.len] = (Note){key, value, key_hash(&key), 0};
  file_note(reduction, reduction->notes.len++);
}

bool store_is_new(Reduction *reduction, Key key) {
  if (store_find(reduction, key))
    return false;
  store_note(reduction, key, (Value){0});
  return true;
}

void store_link(Reduction *reduction, const Node **list, const void *object) {
  const Node *node = arena_copy(reduction->arena, &(Node){object, *list}, sizeof *node);
  VEC_PUSH(reduction->store, reduction->links, list);
  *list = node;
}

Term store_fresh(Reduction *reduction, Sort sort) {
  return witness_new(reduction->arena->budget, reduction->witnesses, sort);
}

void store_emit(Reduction *reduction, const Pure *fact) {
  if (fact->kind != PURE_TRUE)
    VEC_PUSH(reduction->arena, reduction->facts, fact);
}

Base *store_base(Reduction *reduction, Term term) {
  const Key key = {TOPIC_BASE, .a = term};
  const Value *known = store_find(reduction, key);
  if (known)
    return known->object;
  Base *base = ARENA_NEW(reduction->arena, Base);
  base->term = term;
  store_note(reduction, key, (Value){.object = base});
  return base;
}

Item *store_item(Reduction *reduction, Term value) {
  const Term count = store_fresh(reduction, SORT_INT);
  const Item item = {.value = value,
                     .count = count,
                     .absent = pure_ge(reduction->arena, term_int(0), count),
                     .source = reduction->source,
                     .generation = reduction->generation};
  return arena_copy(reduction->arena, &item, sizeof item);
}

const Rule *store_rule(Reduction *reduction, Rule rule) {
  rule.premise = rule.formula ? reduction->premise : NULL;
  rule.unless = rule.unless ? rule.unless : pure_bool(false);
  return arena_copy(reduction->arena, &rule, sizeof rule);
}

static void call_for(Reduction *reduction, const Rule *rule, const Node *items) {
  const Item *item = items->object;
  budget_tick(reduction->arena->budget, 1);
  if ((item->generation <= LAST_GENERATION || !rule->formula) &&
      reduction->instances.len < MOST_FACTS)
    VEC_PUSH(reduction->arena, reduction->instances, (Instance){rule, items});
}

void channel_add_rule(Reduction *reduction, Channel *channel, const Rule *rule) {
  store_link(reduction, &channel->rules, rule);
  for (const Node *items = channel->items; items; items = items->next)
    call_for(reduction, rule, items);
}

void channel_add_item(Reduction *reduction, Channel *channel, const Item *item) {
  store_link(reduction, &channel->items, item);
  for (const Node *rules = channel->rules; rules; rules = rules->next)
    call_for(reduction, rules->object, channel->items);
}

void store_instance(Reduction *reduction, const Rule *rule, Term element) {
  const Item item = {.value = element, .index = term_int(0), .absent = pure_bool(false)};
  const Pure *instance = rule->instance(reduction, rule, &(Node){&item, NULL});
  store_emit(reduction, pure_or(reduction->arena, rule->unless, instance));
}

void store_instantiate(Reduction *reduction) {
  const uint32_t start = reduction->facts.len;
  for (uint32_t i = 0; i < reduction->instances.len; i++) {
    const Instance next = reduction->instances.at[i];
    const Rule *rule = next.rule;
    const Item *item = next.items->object;
    if (reduction->facts.len - start >
            (item->generation ? FACTS_FOR_LATER_GENERATIONS : MOST_FACTS) ||
        (rule->premise && store_find(reduction, (Key){TOPIC_SUPERSEDED, .owner = rule->premise})))
      continue;
    reduction->premise = rule->premise;
    reduction->source = rule->formula;
    reduction->generation = item->generation + 1;
    const Pure *instance = rule->instance(reduction, rule, next.items);
    store_emit(reduction, pure_or(reduction->arena, rule->unless, instance));
  }
}
