// Takes the assumed facts in turn. An equation that defines a variable is only noted, and
// substituted in later facts; the earlier ones that mention the variable are assumed again.
#include "pure/collections/reduce.h"
#include "pure/facts.h"

typedef struct Pending {
  const Pure *pure;
  uint32_t resolved; // 1 + the definitions that there were when it was resolved, or 0
} Pending;

typedef struct Queue {
  VEC(Pending) list;
  uint32_t next;
} Queue;

typedef struct Assumption {
  Reduction *reduction;
  Queue equations; // which go first, so that fewer facts are assumed twice
  Queue others;
  uint32_t definitions;
} Assumption;

static void enqueue(Assumption *self, const Pure *pure, uint32_t resolved) {
  Reduction *reduction = self->reduction;
  Arena *arena = reduction->arena;
  for (uint32_t i = 0; i < pure_conjunct_count(pure); i++) {
    const Pure *conjunct = pure_conjunct(pure, i);
    if (!(pure_ingredients(conjunct) & HAS_COLLECTIONS)) {
      store_emit(reduction, conjunct);
    } else if (conjunct->kind == PURE_EXISTS) {
      enqueue(self, open_with_witnesses(arena, conjunct, reduction->witnesses), 0);
    } else {
      Queue *queue = pure_equates_collections(conjunct) ? &self->equations : &self->others;
      VEC_PUSH(arena, queue->list, (Pending){conjunct, resolved});
    }
  }
}

// Gives each collection variable of the term a base, which lists the premise unless that is NULL.
static void mention_in_term(Reduction *reduction, Term term, const Premise *premise) {
  for (uint32_t i = 0; i < term_size(term); i++) {
    const Var var = term_monomial(term, i).var;
    if (!sort_is_collection(var_sort(var)) || var_index(var) == 0 || var_is_bound(var))
      continue;
    Base *base = store_base(reduction, term_var(var));
    if (premise && (!base->premises || base->premises->object != premise))
      store_link(reduction, &base->premises, premise);
  }
}

static void mention(Reduction *reduction, const Pure *pure, const Premise *premise) {
  if (pure_is_property(pure)) {
    mention_in_term(reduction, pure->a, premise);
    mention_in_term(reduction, pure->b, premise);
  } else if (pure_is_quantifier(pure)) {
    mention(reduction, pure->body, premise);
  } else if (pure_is_connective(pure)) {
    for (uint32_t i = 0; i < pure->count; i++)
      mention(reduction, pure->parts[i], premise);
  }
}

// Defines the variable that is one side of the equation, if it does not occur in the other. Unless
// the equation is `resolved`, that is sure only of a variable that nothing has mentioned.
static bool define_side(Assumption *self, const Pure *equation, Term side, bool resolved) {
  Reduction *reduction = self->reduction;
  if (term_size(side) != 1 || collection_is_empty(side))
    return false;
  const Term var = term_var(term_monomial(side, 0).var);
  if (!sort_is_collection(term_sort(var)) ||
      (resolved ? store_find(reduction, (Key){TOPIC_DEFINITION, .a = var})
                : store_find(reduction, (Key){TOPIC_BASE, .a = var})))
    return false;
  const Term value = collection_solve(reduction->arena, equation, term_as_var(var));
  if (term_is_none(value))
    return false;
  store_note(reduction, (Key){TOPIC_DEFINITION, .a = var}, (Value){.term = value});
  self->definitions++;
  mention_in_term(reduction, value, NULL);
  for (const Node *node = store_base(reduction, var)->premises; node; node = node->next)
    if (store_is_new(reduction, (Key){TOPIC_SUPERSEDED, .owner = node->object}))
      enqueue(self, ((const Premise *)node->object)->pure, 0);
  return true;
}

static bool define(Assumption *self, const Pure *pure, bool resolved) {
  return pure_equates_collections(pure) &&
         (define_side(self, pure, pure->b, resolved) || define_side(self, pure, pure->a, resolved));
}

static void add_premise(Reduction *reduction, const Pure *pure) {
  if (!store_is_new(reduction, (Key){TOPIC_KNOWN, .formula = pure}))
    return;
  store_is_new(reduction, (Key){.topic = TOPIC_APPROXIMATE});
  reduction->premise = arena_copy(reduction->arena, &(Premise){pure}, sizeof(Premise));
  mention(reduction, pure, reduction->premise);
  if (!pure_equates_collections(pure) || container_of(pure->a) != CONTAINER_SEQUENCE ||
      collection_is_empty(pure->b) || (is_short(pure->a) && is_short(pure->b))) {
    store_emit(reduction, reduce(reduction, pure, true));
    return;
  }
  store_link(reduction, &reduction->equations, reduction->premise);
  const Term length = size_of(reduction, pure->a);
  store_emit(reduction, pure_eq(reduction->arena, length, size_of(reduction, pure->b)));
}

static void take(Assumption *self, Queue *queue) {
  Reduction *reduction = self->reduction;
  const Pending next = queue->list.at[queue->next++];
  if (define(self, next.pure, false))
    return;
  if (next.resolved != 1 + self->definitions) {
    bool cut_short = false;
    const Pure *simpler =
        spell_out(reduction->arena, resolve(reduction, reduction->arena, next.pure, &cut_short));
    if (cut_short)
      store_is_new(reduction, (Key){.topic = TOPIC_APPROXIMATE});
    if (simpler != next.pure) {
      enqueue(self, simpler, 1 + self->definitions);
      return;
    }
  }
  if (define(self, next.pure, true))
    return;
  if (queue == &self->equations)
    VEC_PUSH(reduction->arena, self->others.list, (Pending){next.pure, 1 + self->definitions});
  else
    add_premise(reduction, next.pure);
}

static void begin(Reduction *reduction) {
  reduction->facts = (PureVec){0};
  memset(&reduction->instances, 0, sizeof reduction->instances);
  reduction->source = NULL;
  reduction->generation = reduction->guesses = 0;
}

PureVec reduction_assume(Reduction *reduction, const Pure *fact) {
  begin(reduction);
  Assumption self = {.reduction = reduction};
  for (uint32_t i = 0; i < pure_conjunct_count(fact); i++)
    if (pure_ingredients(pure_conjunct(fact, i)) & HAS_COLLECTIONS)
      enqueue(&self, pure_conjunct(fact, i), 0);
  while (self.equations.next < self.equations.list.len || self.others.next < self.others.list.len)
    take(&self, self.equations.next < self.equations.list.len ? &self.equations : &self.others);
  store_instantiate(reduction);
  return reduction->facts;
}

static bool is_listed(const Reduction *reduction, const Premise *equation, bool only_new) {
  return !store_find(reduction, (Key){TOPIC_SUPERSEDED, .owner = equation}) &&
         !(only_new && store_find(reduction, (Key){TOPIC_EXPANDED, .owner = equation}));
}

bool reduction_has_equations(const Reduction *reduction) {
  return reduction->equations != NULL;
}

PureVec reduction_equations(const Reduction *reduction, Arena *arena, bool only_new) {
  PureVec equations = {0};
  for (const Node *node = reduction->equations; node; node = node->next)
    if (is_listed(reduction, node->object, only_new))
      VEC_PUSH(arena, equations, ((const Premise *)node->object)->pure);
  return equations;
}

Term reduction_length(const Reduction *reduction, Term part) {
  return term_has_operator(part, OPERATOR_SINGLE)
             ? term_int(1)
             : store_find(reduction, (Key){TOPIC_SIZE, .a = without_reversal(part)})->term;
}

PureVec reduction_expand(Reduction *reduction) {
  begin(reduction);
  for (const Node *node = reduction->equations; node; node = node->next) {
    if (!is_listed(reduction, node->object, true))
      continue;
    reduction->premise = node->object;
    store_is_new(reduction, (Key){TOPIC_EXPANDED, .owner = node->object});
    store_emit(reduction, reduce(reduction, reduction->premise->pure, true));
  }
  store_instantiate(reduction);
  return reduction->facts;
}

bool reduction_is_exact(const Reduction *reduction) {
  return !store_find(reduction, (Key){.topic = TOPIC_APPROXIMATE});
}

const Pure *reduction_simplify(const Reduction *reduction, Arena *arena, const Pure *pure) {
  bool cut_short = false;
  return spell_out(arena, resolve(reduction, arena, pure, &cut_short));
}

bool reduction_knows(const Reduction *reduction, const Pure *conjunct) {
  // What was assumed of a region lapses when that is released.
  return store_find(reduction, (Key){TOPIC_KNOWN, .formula = conjunct}) &&
         !(pure_ingredients(conjunct) & HAS_REGIONS);
}
