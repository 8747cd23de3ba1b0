#include "analysis/pairs/saturation.h"

#include "analysis/addresses.h"
#include "analysis/pairs/aliasing.h"

enum { MOST_CALLS_TO_ORDER = 128, MOST_REMEMBERED = 4 };

#define NO_CALL UINT32_MAX

// A way to run a clause: with a new pair at the call `fresh`, or once, if no call is recursive.
typedef struct Plan {
  uint32_t clause, fresh;
  const uint32_t *order; // of the calls; made at the first run
} Plan;
typedef VEC(Plan) PlanVec;

// The choice of a pair for one call.
typedef struct Level {
  Scan scan;
  AliasingMark mark;
  const Pair *tried[MOST_REMEMBERED];
  uint32_t tried_count;
} Level;

typedef struct NewPair {
  uint32_t predicate, number;
} NewPair;

struct Saturation {
  Arena *arena;
  const CallGraph *graph;
  BasePairs pairs;
  Aliasing aliasing;
  uint32_t next_component;

  // The component under way.
  PlanVec *plans; // by member, those that its new pairs set off; then those that run once
  VEC(NewPair) queue;
  uint32_t next_in_queue;
  NewPair fresh;
  Plan *next_plan, *plans_end;

  // The join under way, if there are levels.
  const Plan *plan;
  VEC(Level) levels;
  IndexVec parts; // by call
};

Saturation *saturation_new(Arena *arena, CallGraph *graph, const Heap *heap) {
  const Definitions *definitions = graph->definitions;
  Saturation *saturation = ARENA_NEW(arena, Saturation);
  saturation->arena = saturation->aliasing.arena = arena;
  saturation->graph = graph;
  saturation->pairs =
      (BasePairs){.definitions = definitions,
                  .integer_addresses = definitions_have_integer_addresses(definitions),
                  .components = graph_pending(graph, arena, heap, STAGE_NEVER),
                  .relations = ARENA_ARRAY(arena, Relation *, definitions->predicates.len)};
  return saturation;
}

const BasePairs *saturation_pairs(const Saturation *saturation) {
  return &saturation->pairs;
}

static Relation *relation_of(const Saturation *saturation, const Call *call) {
  return saturation->pairs.relations[call->atom->symbol];
}

// Calls whose arguments the earlier calls have mentioned come first, as they branch least.
static uint64_t call_cost(const Call *call, const bool *mentioned) {
  uint32_t unknown = 0;
  for (uint32_t i = 0; i < call->atom->arity; i++)
    unknown += call->args[i] != 0 && !mentioned[call->args[i]];
  return (uint64_t)unknown << 32 | (UINT32_MAX - call->atom->arity);
}

static const uint32_t *order_calls(Arena *arena, const Clause *clause, uint32_t fresh) {
  const uint32_t count = clause->calls.len;
  uint32_t *order = ARENA_ARRAY(arena, uint32_t, count);
  bool *mentioned = ARENA_ARRAY(arena, bool, clause->node_count);
  for (uint32_t i = 0; i < count; i++)
    order[i] = i;
  for (uint32_t i = 0; i < count; i++) {
    uint32_t best = i == 0 && fresh != NO_CALL ? fresh : i;
    const bool forced = (i == 0 && fresh != NO_CALL) || count > MOST_CALLS_TO_ORDER;
    budget_tick(arena->budget, forced ? 1 : count);
    for (uint32_t j = i + 1; !forced && j < count; j++)
      if (call_cost(&clause->calls.at[order[j]], mentioned) <
          call_cost(&clause->calls.at[order[best]], mentioned))
        best = j;
    const uint32_t chosen = order[best];
    memmove(order + i + 1, order + i, (best - i) * sizeof *order);
    order[i] = chosen;
    const Call *call = &clause->calls.at[chosen];
    for (uint32_t a = 0; a < call->atom->arity; a++)
      mentioned[call->args[a]] = true;
  }
  return order;
}

static void conclude(Saturation *saturation, const Clause *clause) {
  Relation *relation = saturation->pairs.relations[clause->predicate];
  Pair found = {.clause = saturation->plan->clause};
  aliasing_project(&saturation->aliasing, clause, &found);
  Pair *pair = relation_add(saturation->arena, relation, &found, clause->arity, clause->calls.len);
  if (!pair)
    return;
  budget_tick(saturation->arena->budget, clause->calls.len / 8);
  uint64_t size = clause->cells.len;
  for (uint32_t i = 0; i < clause->calls.len; i++) {
    pair->parts[i] = saturation->parts.at[i];
    size += relation_of(saturation, &clause->calls.at[i])->pairs.at[pair->parts[i]]->size;
  }
  pair->size = size < UINT32_MAX ? (uint32_t)size : UINT32_MAX;
  if (saturation->graph->nodes.at[clause->predicate].component->recursive)
    VEC_PUSH(saturation->arena, saturation->queue,
             (NewPair){clause->predicate, relation->pairs.len - 1});
  else
    relation->visible++;
}

// Goes on to the next call, or concludes if there is none.
static void descend(Saturation *saturation, const Clause *clause) {
  const Plan *plan = saturation->plan;
  if (saturation->levels.len == clause->calls.len) {
    conclude(saturation, clause);
    return;
  }
  const uint32_t index = plan->order[saturation->levels.len];
  const Call *call = &clause->calls.at[index];
  Level level = {
      .scan = {.relation = relation_of(saturation, call), .next = saturation->fresh.number},
      .mark = aliasing_mark(&saturation->aliasing)};
  if (index != plan->fresh) {
    Mask nil = 0, not_nil = 0;
    for (uint32_t i = 0; i < call->atom->arity && i < PAIR_WIDTH; i++) {
      const uint32_t flags = aliasing_flags(&saturation->aliasing, call->args[i]);
      nil |= (Mask)((flags & NODE_NIL) != 0) << i;
      not_nil |= (Mask)((flags & NODE_NOT_NIL) != 0) << i;
    }
    level.scan = relation_scan(saturation->arena, relation_of(saturation, call), nil, not_nil);
  }
  budget_tick(saturation->arena->budget, 1 + call->atom->arity / 4);
  VEC_PUSH(saturation->arena, saturation->levels, level);
}

// Whether, given what is known of the arguments, the pair says all that an earlier choice did.
// Overlapping cases would otherwise multiply the ways to derive each pair.
static bool repeats_choice(Level *level, const Pair *pair) {
  Pair here = *pair;
  here.nil |= level->scan.nil;
  here.not_nil |= level->scan.not_nil;
  for (uint32_t i = 0; i < level->tried_count; i++)
    if (pair_implies(&here, level->tried[i]))
      return true;
  if (level->tried_count < MOST_REMEMBERED)
    level->tried[level->tried_count++] = pair;
  return false;
}

static void advance_join(Saturation *saturation) {
  const Plan *plan = saturation->plan;
  const Clause *clause = &saturation->pairs.clauses.at[plan->clause];
  Level *level = &VEC_LAST(saturation->levels);
  const uint32_t index = plan->order[saturation->levels.len - 1];
  const Call *call = &clause->calls.at[index];
  const uint32_t number = scan_next(&level->scan, saturation->arena->budget);
  if (number == LOOKUP_NONE) {
    saturation->levels.len--;
    return;
  }
  // The plan of the first call that takes the new pair covers this combination.
  if (plan->fresh != NO_CALL && index < plan->fresh && number == saturation->fresh.number &&
      call->atom->symbol == saturation->fresh.predicate)
    return;
  const Pair *pair = level->scan.relation->pairs.at[number];
  if (repeats_choice(level, pair))
    return;
  aliasing_undo(&saturation->aliasing, level->mark);
  saturation->parts.at[index] = number;
  if (aliasing_choose(&saturation->aliasing, call, pair))
    descend(saturation, clause);
}

static void begin_join(Saturation *saturation, Plan *plan) {
  const Clause *clause = &saturation->pairs.clauses.at[plan->clause];
  if (!plan->order)
    plan->order = order_calls(saturation->arena, clause, plan->fresh);
  saturation->plan = plan;
  VEC_RESERVE(saturation->arena, saturation->parts, clause->calls.len);
  if (aliasing_start(&saturation->aliasing, clause))
    descend(saturation, clause);
}

static void schedule(Saturation *saturation, const PlanVec *plans) {
  saturation->next_plan = plans->at;
  saturation->plans_end = plans->len ? plans->at + plans->len : plans->at;
}

// Pairs become visible in order, so a scan that starts at the new pair sees just that one.
static void begin_pair(Saturation *saturation, NewPair fresh) {
  saturation->fresh = fresh;
  saturation->pairs.relations[fresh.predicate]->visible = fresh.number + 1;
  schedule(saturation, &saturation->plans[saturation->graph->nodes.at[fresh.predicate].position]);
}

static void begin_component(Saturation *saturation, const Component *component) {
  Arena *arena = saturation->arena;
  BasePairs *pairs = &saturation->pairs;
  const uint32_t first = pairs->clauses.len;
  for (uint32_t i = 0; i < component->count; i++) {
    pairs->relations[component->members[i]] = ARENA_NEW(arena, Relation);
    clauses_of_predicate(arena, pairs->definitions, component->members[i], pairs->integer_addresses,
                         &pairs->clauses);
  }
  PlanVec *plans = saturation->plans = ARENA_ARRAY(arena, PlanVec, component->count + 1);
  for (uint32_t c = first; c < pairs->clauses.len; c++) {
    const Clause *clause = &pairs->clauses.at[c];
    bool recursive = false;
    for (uint32_t i = 0; i < clause->calls.len; i++) {
      const Atom *atom = clause->calls.at[i].atom;
      if (graph_stays_in(saturation->graph, component, atom)) {
        VEC_PUSH(arena, plans[saturation->graph->nodes.at[atom->symbol].position],
                 (Plan){.clause = c, .fresh = i});
        recursive = true;
      }
    }
    if (!recursive)
      VEC_PUSH(arena, plans[component->count], (Plan){.clause = c, .fresh = NO_CALL});
  }
  schedule(saturation, &plans[component->count]);
}

bool saturation_run(Saturation *saturation, uint64_t last_tick) {
  while (saturation->arena->budget->ticks < last_tick) {
    if (saturation->levels.len) {
      advance_join(saturation);
    } else if (saturation->next_plan != saturation->plans_end) {
      begin_join(saturation, saturation->next_plan++);
    } else if (saturation->next_in_queue < saturation->queue.len) {
      const NewPair fresh = saturation->queue.at[saturation->next_in_queue++];
      if (saturation->next_in_queue == saturation->queue.len)
        saturation->next_in_queue = saturation->queue.len = 0;
      begin_pair(saturation, fresh);
    } else if (saturation->next_component < saturation->pairs.components.len) {
      begin_component(saturation, saturation->pairs.components.at[saturation->next_component++]);
    } else {
      return true;
    }
  }
  return false;
}
