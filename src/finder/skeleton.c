#include "finder/skeleton.h"

#include "finder/addresses.h"
#include "finder/contents.h"
#include "finder/limits.h"
#include "finder/stack.h"

typedef struct Fork {
  Expansion *expansion;
  BindingsMark mark;
  SkeletonSize size;
  uint32_t tried, first; // `first` is the place, in the order of the cases, of the one to try first
  bool hopeful;          // some case was entered, or was held back by a limit
} Fork;

// The call that carries on the growth: one of the same predicate if there is any.
static const Atom *choose_heir(const Skeletons *self, const Expansion *expansion,
                               const Heap *body) {
  const Atom *heir = NULL;
  uint32_t best = 0, ties = 0;
  for (uint32_t i = 0; i < body->atom_count; i++) {
    const Atom *atom = &body->atoms[i];
    if (atom->is_cell)
      continue;
    uint32_t rank = 1 + traits_of(self->traits, atom)->any.grows;
    if (atom->symbol == expansion->call->symbol &&
        (!self->plan->random || self->plan->spread != SPREAD_RANDOM ||
         random_below(self->plan->random, 4)))
      rank++;
    ties = rank > best ? 1 : ties + (rank == best);
    if (rank > best ||
        (rank == best && (!self->plan->random || !random_below(self->plan->random, ties))))
      heir = atom;
    best = rank > best ? rank : best;
  }
  return heir;
}

static int32_t target_of_part(const Skeletons *self, const Expansion *whole, uint32_t atom,
                              bool is_heir, int32_t inherited) {
  const Plan *plan = self->plan;
  if (whole == &self->root)
    return (int32_t)(plan->targets ? plan->targets[atom] : plan->target);
  if (is_heir || inherited <= 0 || plan->spread == SPREAD_ALL)
    return inherited;
  return plan->spread == SPREAD_ONE || !plan->random ? 0 : (int32_t)random_below(plan->random, 3);
}

static uint32_t guide_of_part(const Plan *plan, const Expansion *whole, uint32_t part) {
  if (!whole->guide || plan->guide->steps[whole->guide - 1].choice != whole->choice)
    return 0;
  const uint32_t step = plan->guide->steps[whole->guide - 1].parts[part];
  return step >= plan->skip_low && step <= plan->skip_high ? 0 : step + 1;
}

// Calls of bounded size go first: they cost little, and constrain the others.
static void add_calls(Skeletons *self, Expansion *whole, const Heap *body, int32_t target) {
  Bindings *bindings = &self->bindings;
  uint32_t count = 0;
  for (uint32_t i = 0; i < body->atom_count; i++)
    count += !body->atoms[i].is_cell;
  if (count == 0)
    return;
  const Atom *heir = target > 0 ? choose_heir(self, whole, body) : NULL;
  whole->parts = arena_alloc(bindings->arena, count * sizeof *whole->parts);
  for (uint32_t i = 0, part = 0; i < body->atom_count; i++) {
    const Atom *call = &body->atoms[i];
    if (call->is_cell)
      continue;
    whole->parts[part] =
        (Expansion){.call = call,
                    .environment = whole->own,
                    .forbidden = forbidden_extend(bindings, whole->forbidden, call, whole->own),
                    .target = target_of_part(self, whole, i, call == heir, target),
                    .guide = guide_of_part(self->plan, whole, part),
                    .origin = whole == &self->root ? i : whole->origin};
    part++;
  }
  budget_tick(bindings->arena->budget, count);
  bindings_save(bindings, (void *)&self->pending);
  for (int grows = 1; grows >= 0; grows--)
    for (uint32_t part = count; part-- > 0;)
      if (traits_of(self->traits, whole->parts[part].call)->any.grows == grows) {
        whole->parts[part].next = self->pending;
        self->pending = &whole->parts[part];
      }
}

static bool enter_case(Skeletons *self, Expansion *expansion, uint32_t choice) {
  const Heap *body = traits_case(self->traits, expansion->call, choice);
  expansion->choice = choice;
  expansion->own =
      environment_enter(&self->bindings, body, expansion->call, expansion->environment);
  return expansion->own && addresses_place(self, body, expansion->own, expansion->forbidden);
}

static bool is_admitted(Skeletons *self, const Atom *call, const Term *environment) {
  const Plan *plan = self->plan;
  const bool admitted =
      !plan->admits || plan->admits(plan->context, &self->bindings, call, environment);
  self->cut_short |= !admitted;
  return admitted;
}

// Each call is asked about when its turn comes. One that must wait is asked about at once too, or
// the calls before it would be tried in every size for nothing.
static bool later_calls_admitted(Skeletons *self, const Heap *body, const Term *environment) {
  for (uint32_t i = 0, calls = 0; self->plan->admits && i < body->atom_count; i++)
    if (!body->atoms[i].is_cell && calls++ && !is_admitted(self, &body->atoms[i], environment))
      return false;
  return true;
}

// Adds to the weight, and returns whether the plan allows that.
static bool add_weight(Skeletons *self, Fork *fork, uint32_t weight) {
  self->size.weight += weight;
  if (self->size.weight <= self->plan->most_weight)
    return true;
  if (self->size.weight < self->next_weight)
    self->next_weight = self->size.weight;
  fork->hopeful = true;
  return false;
}

static void add_collection(Skeletons *self, Var collection, int32_t target) {
  const Expansion added = {.collection = collection, .target = target};
  bindings_save(&self->bindings, (void *)&self->pending);
  self->pending = arena_copy(self->bindings.arena, &added, sizeof added);
}

// The collection is empty, or has an element and a rest. One that is required has no weight.
static bool try_element(Skeletons *self, Fork *fork, bool grows) {
  Var rest = fork->expansion->collection;
  if (!grows)
    return bindings_close(&self->bindings, rest);
  const Term required = contents_required_element(&self->bindings, rest);
  const bool is_free = term_is_none(required);
  if (!add_weight(self, fork, is_free) || !contents_grow(&self->bindings, &rest, required))
    return false;
  const int32_t target = fork->expansion->target - is_free;
  if (target < -(int32_t)self->plan->slack) {
    self->cut_short = true;
    return false;
  }
  add_collection(self, rest, target);
  return true;
}

static bool try_case(Skeletons *self, Fork *fork, uint32_t place) {
  Expansion *expansion = fork->expansion;
  if (!expansion->call)
    return try_element(self, fork, place > 0);
  const PredicateTraits *traits = traits_of(self->traits, expansion->call);
  const uint32_t choice = traits->order[place];
  self->size.steps++;
  if (!add_weight(self, fork, traits->cases[choice].least_weight - traits->any.least_weight))
    return false;
  // Taking the lightest case each time comes to an end by itself, so it needs no slack.
  const bool spends = expansion->target > 0
                          ? traits->order_count > 1
                          : place > 0 && !expansion->guide && traits->cases[choice].grows;
  const int32_t target = expansion->target - spends;
  if (target < -(int32_t)self->plan->slack || self->size.steps > self->plan->most_steps) {
    self->cut_short = true;
    return false;
  }
  const Heap *body = traits_case(self->traits, expansion->call, choice);
  if (!enter_case(self, expansion, choice) || !later_calls_admitted(self, body, expansion->own))
    return false;
  add_calls(self, expansion, body, target);
  fork->hopeful = true;
  return true;
}

static bool resume(Skeletons *self) {
  while (self->forks.len) {
    Fork *fork = &VEC_LAST(self->forks);
    bindings_undo(&self->bindings, &fork->mark);
    self->size = fork->size;
    const uint32_t turn = fork->tried++;
    const Atom *call = fork->expansion->call;
    const bool is_last = fork->tried == (call ? traits_of(self->traits, call)->order_count : 2);
    self->forks.len -= is_last;
    if (try_case(self, fork, turn == 0 ? fork->first : turn - (turn <= fork->first))) {
      if (!self->forks.len)
        bindings_commit(&self->bindings, &fork->mark);
      return true;
    }
    if (is_last && call && !fork->hopeful) {
      self->dead_ends++;
      if (self->plan->conflicts)
        self->plan->conflicts[fork->expansion->origin]++;
    }
  }
  return false;
}

static uint32_t first_place(const Skeletons *self, const Expansion *expansion) {
  const Plan *plan = self->plan;
  if (!expansion->call)
    return expansion->target > 0;
  const PredicateTraits *traits = traits_of(self->traits, expansion->call);
  uint32_t first = 0, fitting = 0;
  for (uint32_t place = 0; place < traits->order_count; place++) {
    const uint32_t choice = traits->order[place];
    if (expansion->guide) {
      first = choice == plan->guide->steps[expansion->guide - 1].choice ? place : first;
    } else if (!traits->any.grows || traits->cases[choice].grows == (expansion->target > 0)) {
      if (plan->random ? random_below(plan->random, ++fitting) == 0
                       : expansion->target > 0 && first == 0)
        first = place;
    }
  }
  return first;
}

// 0, 1, or 2 for more.
static uint32_t count_open_cases(Skeletons *self, Expansion *expansion) {
  const PredicateTraits *traits = traits_of(self->traits, expansion->call);
  const BindingsMark mark = bindings_mark(&self->bindings);
  const SkeletonSize size = self->size;
  uint32_t open = 0;
  for (uint32_t place = 0; place < traits->order_count && open < 2; place++) {
    open += enter_case(self, expansion, traits->order[place]);
    bindings_undo(&self->bindings, &mark);
    self->size = size;
  }
  return open;
}

// Whether `a` should go before `b`, when both have so many cases open.
static bool is_more_urgent(const Skeletons *self, const Expansion *a, const Expansion *b,
                           uint32_t open) {
  if (open == 1) // the higher target has grown less: a forced chain must not starve the others
    return a->target > b->target;
  const uint32_t *conflicts = self->plan->conflicts;
  return conflicts && conflicts[a->origin] > conflicts[b->origin];
}

// After some dead ends, the call with the fewest cases left goes first.
static Expansion *select_expansion(Skeletons *self) {
  Expansion **best = &self->pending;
  if (self->dead_ends >= DEAD_ENDS_BEFORE_LOOKING_AHEAD && self->pending->next &&
      self->size.steps < MOST_FORKS) {
    uint32_t least = UINT32_MAX, seen = 0;
    for (Expansion **link = best; *link && seen < LOOK_AHEAD && least > 0; link = &(*link)->next) {
      const uint32_t open = count_open_cases(self, *link);
      seen++;
      if (open < least || (open == least && is_more_urgent(self, *link, *best, open))) {
        least = open;
        best = link;
      }
    }
  }
  Expansion *selected = *best;
  bindings_save(&self->bindings, (void *)best);
  *best = selected->next;
  return selected;
}

static void add_fork(Skeletons *self) {
  Expansion *expansion = select_expansion(self);
  if (expansion->call && !is_admitted(self, expansion->call, expansion->environment))
    return;
  if (self->forks.len == MOST_FORKS) {
    self->forks.len /= 2;
    memcpy(self->forks.at, self->forks.at + self->forks.len, self->forks.len * sizeof(Fork));
    bindings_commit(&self->bindings, &self->forks.at[0].mark);
    self->cut_short = true;
  }
  budget_tick(self->bindings.arena->budget, 2);
  const uint32_t first = first_place(self, expansion);
  VEC_PUSH(self->bindings.tables, self->forks,
           (Fork){expansion, bindings_mark(&self->bindings), self->size, .first = first});
}

// Makes the oldest collection that has no value pending, if there is one.
static bool add_free_collection(Skeletons *self) {
  const Plan *plan = self->plan;
  const Var oldest = contents_oldest_open(&self->bindings);
  if (oldest == VAR_NONE)
    return false;
  const uint32_t target =
      plan->random ? random_below(plan->random, MOST_TARGET_ELEMENTS + 1) : plan->target;
  add_collection(self, oldest,
                 (int32_t)(target < MOST_TARGET_ELEMENTS ? target : MOST_TARGET_ELEMENTS));
  return true;
}

static bool start(Skeletons *self) {
  const Plan *plan = self->plan;
  Bindings *bindings = &self->bindings;
  self->size.weight = traits_of_heap(self->traits, plan->heap).least_weight;
  if (self->size.weight > plan->most_weight || self->size.weight == ENDLESS) {
    self->next_weight = self->size.weight;
    return false;
  }
  stack_open(self);
  const Term *stack = self->root.own;
  if (plan->guide) {
    self->root.guide = plan->guide->step_count;
    self->root.choice = plan->guide->steps[self->root.guide - 1].choice;
  }
  if (!addresses_place(self, plan->heap, stack, NULL) ||
      !bindings_require(bindings, plan->heap->pure, stack) ||
      (plan->extra && !bindings_require(bindings, plan->extra, stack)))
    return false;
  add_calls(self, &self->root, plan->heap, 0);
  return true;
}

void skeletons_begin(Skeletons *skeletons, Arena *arena, const Traits *traits, const Plan *plan) {
  *skeletons = (Skeletons){.traits = traits, .plan = plan, .next_weight = ENDLESS};
  bindings_init(&skeletons->bindings, arena);
}

// The values of n collections that are built on each other will take n * n ticks to read.
static bool is_late(const Skeletons *self) {
  const uint64_t count = self->bindings.collections ? self->bindings.collections->count : 0;
  return count > MOST_COLLECTIONS || self->bindings.is_void ||
         self->bindings.arena->budget->ticks + count * count / 4 > self->plan->deadline;
}

bool skeletons_next(Skeletons *skeletons) {
  bool alive = skeletons->started ? resume(skeletons) : start(skeletons);
  skeletons->started = true;
  while (alive) {
    if (is_late(skeletons)) {
      skeletons->cut_short = true;
      return false;
    }
    if (skeletons->pending || add_free_collection(skeletons))
      add_fork(skeletons);
    else if (addresses_separate(skeletons))
      return true;
    else
      skeletons->cut_short |= is_late(skeletons);
    alive = resume(skeletons);
  }
  return false;
}
