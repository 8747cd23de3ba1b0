#include "finder/skeleton.h"

typedef struct Fork {
  Branch *branch;
  BindingsMark mark;
  ShapeSize size;
  uint32_t tried, first; // `first` is the place, in the order of the cases, of the one to try first
  bool hopeful;          // some case was entered, or was held back by a limit
} Fork;

enum {
  MOST_FORKS = 4096, // older ones are forgotten, so that huge shapes take little memory
  PATIENCE = 3,      // dead ends before it pays to look ahead
  LOOK_AHEAD = 32,
  FREE_ADDRESSES = 48, // integer addresses that are left to the arithmetic
  FIRST_FIXED_ADDRESS = 1 << 20,
};

// Separation of integer addresses takes a constraint for each pair, so later ones are just fixed.
static bool place_at_integer(Shapes *self, Term address, const Term *frame) {
  Bindings *bindings = &self->bindings;
  if (!bindings_separate(bindings, address, frame[0]))
    return false;
  if (self->size.cells > FREE_ADDRESSES) {
    self->cut_short = true;
    return value_is_known(address) ||
           bindings_equate(bindings, address,
                           term_int(FIRST_FIXED_ADDRESS + (int32_t)self->size.cells));
  }
  for (const ShapeCell *other = self->size.newest; other; other = other->older)
    if (!bindings_separate(bindings, address,
                           bindings_value(bindings, other->atom->args[0], other->frame)))
      return false;
  return true;
}

static bool place_cells(Shapes *self, const Heap *heap, const Term *frame,
                        const Forbidden *forbidden) {
  Bindings *bindings = &self->bindings;
  for (uint32_t i = 0; i < heap->atom_count; i++) {
    const Atom *atom = &heap->atoms[i];
    if (!atom->is_cell)
      continue;
    const Term address = bindings_value(bindings, atom->args[0], frame);
    self->size.cells++;
    // A location that is known is nil, or has a cell already.
    const bool placed =
        term_sort(atom->args[0]) == SORT_INT
            ? place_at_integer(self, address, frame)
            : !value_is_known(address) &&
                  bindings_equate(bindings, address, term_int((int32_t)self->size.cells));
    if (!placed ||
        !forbidden_avoid(bindings, forbidden_extend(bindings, forbidden, atom, frame), address))
      return false;
    const ShapeCell cell = {atom, frame, self->size.newest};
    self->size.newest = arena_copy(bindings->arena, &cell, sizeof cell);
  }
  return true;
}

// The call that carries on the growth: one of the same predicate if there is any.
static const Atom *choose_heir(const Shapes *self, const Branch *branch, const Heap *body) {
  const Atom *heir = NULL;
  uint32_t best = 0, ties = 0;
  for (uint32_t i = 0; i < body->atom_count; i++) {
    const Atom *atom = &body->atoms[i];
    if (atom->is_cell)
      continue;
    uint32_t rank = 1 + traits_of(self->traits, atom)->any.grows;
    if (atom->symbol == branch->call->symbol &&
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

static int32_t wish_of_part(const Shapes *self, const Branch *whole, uint32_t atom, bool is_heir,
                            int32_t inherited) {
  const Plan *plan = self->plan;
  if (whole == &self->root)
    return (int32_t)(plan->wishes ? plan->wishes[atom] : plan->wish);
  if (is_heir || inherited <= 0 || plan->spread == SPREAD_ALL)
    return inherited;
  return plan->spread == SPREAD_ONE || !plan->random ? 0 : (int32_t)random_below(plan->random, 3);
}

static uint32_t guide_of_part(const Plan *plan, const Branch *whole, uint32_t part) {
  if (!whole->guide || plan->guide->steps[whole->guide - 1].choice != whole->choice)
    return 0;
  const uint32_t step = plan->guide->steps[whole->guide - 1].parts[part];
  return step >= plan->skip_low && step <= plan->skip_high ? 0 : step + 1;
}

// Calls of bounded size go first: they cost little, and constrain the others.
static void add_calls(Shapes *self, Branch *whole, const Heap *body, int32_t wish) {
  Bindings *bindings = &self->bindings;
  uint32_t count = 0;
  for (uint32_t i = 0; i < body->atom_count; i++)
    count += !body->atoms[i].is_cell;
  if (count == 0)
    return;
  const Atom *heir = wish > 0 ? choose_heir(self, whole, body) : NULL;
  whole->parts = arena_alloc(bindings->arena, count * sizeof *whole->parts);
  for (uint32_t i = 0, part = 0; i < body->atom_count; i++) {
    const Atom *call = &body->atoms[i];
    if (call->is_cell)
      continue;
    whole->parts[part] =
        (Branch){.call = call,
                 .frame = whole->own,
                 .forbidden = forbidden_extend(bindings, whole->forbidden, call, whole->own),
                 .wish = wish_of_part(self, whole, i, call == heir, wish),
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

static bool enter_case(Shapes *self, Branch *branch, uint32_t choice) {
  const Heap *body = traits_case(self->traits, branch->call, choice);
  branch->choice = choice;
  branch->own = frame_enter(&self->bindings, body, branch->call, branch->frame);
  return branch->own && place_cells(self, body, branch->own, branch->forbidden);
}

static bool is_admitted(Shapes *self, const Atom *call, const Term *frame) {
  const Plan *plan = self->plan;
  const bool admitted = !plan->admits || plan->admits(plan->context, &self->bindings, call, frame);
  self->cut_short |= !admitted;
  return admitted;
}

// Each call is asked about when its turn comes. One that must wait is asked about at once too, or
// the calls before it would be tried in every size for nothing.
static bool later_calls_admitted(Shapes *self, const Heap *body, const Term *frame) {
  for (uint32_t i = 0, calls = 0; self->plan->admits && i < body->atom_count; i++)
    if (!body->atoms[i].is_cell && calls++ && !is_admitted(self, &body->atoms[i], frame))
      return false;
  return true;
}

static bool try_case(Shapes *self, Fork *fork, uint32_t place) {
  Branch *branch = fork->branch;
  const PredicateTraits *traits = traits_of(self->traits, branch->call);
  const uint32_t choice = traits->order[place];
  self->size.weight += traits->cases[choice].least_weight - traits->any.least_weight;
  self->size.steps++;
  if (self->size.weight > self->plan->most_weight) {
    if (self->size.weight < self->next_weight)
      self->next_weight = self->size.weight;
    fork->hopeful = true;
    return false;
  }
  // Taking the lightest case each time comes to an end by itself, so it needs no slack.
  const bool spends = branch->wish > 0 ? traits->order_count > 1
                                       : place > 0 && !branch->guide && traits->cases[choice].grows;
  const int32_t wish = branch->wish - spends;
  if (wish < -(int32_t)self->plan->slack || self->size.steps > self->plan->most_steps) {
    self->cut_short = true;
    return false;
  }
  const Heap *body = traits_case(self->traits, branch->call, choice);
  if (!enter_case(self, branch, choice) || !later_calls_admitted(self, body, branch->own))
    return false;
  add_calls(self, branch, body, wish);
  fork->hopeful = true;
  return true;
}

static bool resume(Shapes *self) {
  while (self->forks.len) {
    Fork *fork = &VEC_LAST(self->forks);
    bindings_undo(&self->bindings, &fork->mark);
    self->size = fork->size;
    const uint32_t turn = fork->tried++;
    const bool is_last = fork->tried == traits_of(self->traits, fork->branch->call)->order_count;
    self->forks.len -= is_last;
    if (try_case(self, fork, turn == 0 ? fork->first : turn - (turn <= fork->first))) {
      if (!self->forks.len)
        bindings_commit(&self->bindings, &fork->mark);
      return true;
    }
    if (is_last && !fork->hopeful) {
      self->dead_ends++;
      if (self->plan->conflicts)
        self->plan->conflicts[fork->branch->origin]++;
    }
  }
  return false;
}

static uint32_t first_place(const Shapes *self, const Branch *branch) {
  const Plan *plan = self->plan;
  const PredicateTraits *traits = traits_of(self->traits, branch->call);
  uint32_t first = 0, fitting = 0;
  for (uint32_t place = 0; place < traits->order_count; place++) {
    const uint32_t choice = traits->order[place];
    if (branch->guide) {
      first = choice == plan->guide->steps[branch->guide - 1].choice ? place : first;
    } else if (!traits->any.grows || traits->cases[choice].grows == (branch->wish > 0)) {
      if (plan->random ? random_below(plan->random, ++fitting) == 0
                       : branch->wish > 0 && first == 0)
        first = place;
    }
  }
  return first;
}

// 0, 1, or 2 for more.
static uint32_t count_open_cases(Shapes *self, Branch *branch) {
  const PredicateTraits *traits = traits_of(self->traits, branch->call);
  const BindingsMark mark = bindings_mark(&self->bindings);
  const ShapeSize size = self->size;
  uint32_t open = 0;
  for (uint32_t place = 0; place < traits->order_count && open < 2; place++) {
    open += enter_case(self, branch, traits->order[place]);
    bindings_undo(&self->bindings, &mark);
    self->size = size;
  }
  return open;
}

// Whether `a` should go before `b`, when both have so many cases open.
static bool is_more_urgent(const Shapes *self, const Branch *a, const Branch *b, uint32_t open) {
  if (open == 1) // the higher wish has grown less: a forced chain must not starve the others
    return a->wish > b->wish;
  const uint32_t *conflicts = self->plan->conflicts;
  return conflicts && conflicts[a->origin] > conflicts[b->origin];
}

// After some dead ends, the call with the fewest cases left goes first.
static Branch *select_branch(Shapes *self) {
  Branch **best = &self->pending;
  if (self->dead_ends >= PATIENCE && self->pending->next && self->size.steps < MOST_FORKS) {
    uint32_t least = UINT32_MAX, seen = 0;
    for (Branch **link = best; *link && seen < LOOK_AHEAD && least > 0; link = &(*link)->next) {
      const uint32_t open = count_open_cases(self, *link);
      seen++;
      if (open < least || (open == least && is_more_urgent(self, *link, *best, open))) {
        least = open;
        best = link;
      }
    }
  }
  Branch *selected = *best;
  bindings_save(&self->bindings, (void *)best);
  *best = selected->next;
  return selected;
}

static void add_fork(Shapes *self) {
  Branch *branch = select_branch(self);
  if (!is_admitted(self, branch->call, branch->frame))
    return;
  if (self->forks.len == MOST_FORKS) {
    self->forks.len /= 2;
    memcpy(self->forks.at, self->forks.at + self->forks.len, self->forks.len * sizeof(Fork));
    bindings_commit(&self->bindings, &self->forks.at[0].mark);
    self->cut_short = true;
  }
  budget_tick(self->bindings.arena->budget, 2);
  const uint32_t first = first_place(self, branch);
  VEC_PUSH(self->bindings.tables, self->forks,
           (Fork){branch, bindings_mark(&self->bindings), self->size, .first = first});
}

static bool start(Shapes *self) {
  const Plan *plan = self->plan;
  Bindings *bindings = &self->bindings;
  self->size.weight = traits_of_heap(self->traits, plan->heap).least_weight;
  if (self->size.weight > plan->most_weight || self->size.weight == ENDLESS) {
    self->next_weight = self->size.weight;
    return false;
  }
  budget_tick(bindings->arena->budget, 10 + plan->scope->count / 2);
  Term *stack = ARENA_ARRAY(bindings->arena, Term, plan->scope->count);
  for (uint32_t i = 0; plan->query && i < plan->query->right_count; i++)
    for (uint32_t j = 0; j < plan->query->right[i].bound_count; j++)
      stack[var_index(plan->query->right[i].bound[j])] = term_int(0);
  for (uint32_t i = 0; i < plan->scope->count; i++)
    if (term_is_none(stack[i]))
      stack[i] = bindings_fresh(bindings, i ? plan->scope->variables[i].sort : SORT_INT);
  self->root.own = stack;
  if (plan->guide) {
    self->root.guide = plan->guide->step_count;
    self->root.choice = plan->guide->steps[self->root.guide - 1].choice;
  }
  if (!place_cells(self, plan->heap, stack, NULL) ||
      !bindings_require(bindings, plan->heap->pure, stack) ||
      (plan->extra && !bindings_require(bindings, plan->extra, stack)))
    return false;
  add_calls(self, &self->root, plan->heap, 0);
  return true;
}

void shapes_begin(Shapes *shapes, Arena *arena, const Traits *traits, const Plan *plan) {
  *shapes = (Shapes){.traits = traits, .plan = plan, .next_weight = ENDLESS};
  bindings_init(&shapes->bindings, arena);
}

bool shapes_next(Shapes *shapes) {
  bool alive = shapes->started ? resume(shapes) : start(shapes);
  shapes->started = true;
  while (alive) {
    if (shapes->bindings.arena->budget->ticks > shapes->plan->deadline) {
      shapes->cut_short = true;
      return false;
    }
    if (!shapes->pending)
      return true;
    add_fork(shapes);
    alive = resume(shapes);
  }
  return false;
}
