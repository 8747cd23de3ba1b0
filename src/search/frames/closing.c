#include "search/frames/closing.h"

#include "search/frames/reading.h"

// How a branch of the open proof ends.
typedef struct Ending {
  IndexVec regions; // the atoms that it leaves over
  VarVec bound;     // those variables of the addition that stand for universals of the branch,
  VarVec values;    // and these universals
} Ending;

typedef struct Closing {
  const Framing *framing;
  VariableVec variables;
  VEC(Addition) additions;
  VEC(Ending) endings;
} Closing;

static void add_ending(void *context, const Sequent *sequent, uint32_t disjunct) {
  Closing *closing = context;
  const Framing *framing = closing->framing;
  Arena *arena = framing->arena;
  const FrameCase blank = frame_case_blank(framing, disjunct);
  Draft draft = draft_of_branch(framing, sequent, &blank);
  draft_eliminate(&draft);
  const VarVec hidden = draft_hidden_variables(&draft);
  const Term *witnesses = NULL;
  Heap more = draft_heap(&draft, closing->variables.len, &witnesses);
  for (uint32_t i = 0; i < draft.terms.len; i++)
    more.pure = pure_and(arena, more.pure, pure_eq(arena, blank.witnesses[i], witnesses[i]));
  variables_declare(arena, &closing->variables, &more);
  VEC_PUSH(arena, closing->additions, (Addition){disjunct, heap_copy(arena, &more)});

  Ending ending = {0};
  for (Region region = 0; region < sequent->left.len; region++)
    if (sequent->left.at[region].place == PLACE_LEFT)
      VEC_PUSH(arena, ending.regions, region);
  for (uint32_t i = 0; i < hidden.len; i++)
    if (!sequent->existential.at[var_index(hidden.at[i])]) {
      VEC_PUSH(arena, ending.bound, more.bound[i]);
      VEC_PUSH(arena, ending.values, hidden.at[i]);
    }
  VEC_PUSH(arena, closing->endings, ending);
}

// The variables that the steps make come after those of the statement, of which there are now more.
static Term moved(const Closing *closing, Var var) {
  const uint32_t before = closing->framing->query->scope.count, index = var_index(var);
  return term_var(
      index < before ? var : var_make(index + closing->variables.len - before, var_sort(var)));
}

static Step moved_step(const Closing *closing, Step step) {
  Arena *arena = closing->framing->arena;
  VarVec vars = {0};
  if (step.condition)
    pure_collect_vars(arena, step.condition, &vars);
  for (uint32_t i = 0; i < step.term_count; i++)
    if (!term_is_none(step.terms[i]))
      term_collect_vars(arena, step.terms[i], &vars);
  uint32_t count = 0;
  for (uint32_t i = 0; i < vars.len; i++)
    count = var_index(vars.at[i]) >= count ? var_index(vars.at[i]) + 1 : count;
  Term *images = ARENA_ARRAY(arena, Term, count),
       *terms = ARENA_ARRAY(arena, Term, step.term_count);
  for (uint32_t i = 0; i < vars.len; i++)
    images[var_index(vars.at[i])] = moved(closing, vars.at[i]);
  const Subst subst = {.images = images, .count = count};
  for (uint32_t i = 0; i < step.term_count; i++)
    terms[i] =
        term_is_none(step.terms[i]) ? TERM_NONE : term_substitute(arena, step.terms[i], &subst);
  step.terms = step.terms ? terms : NULL;
  step.condition = step.condition ? pure_substitute(arena, step.condition, &subst) : NULL;
  return step;
}

static const Derivation *closed_end(const Closing *closing, const Ending *ending) {
  Arena *arena = closing->framing->arena;
  const Pure *values = pure_bool(true);
  for (uint32_t i = 0; i < ending->bound.len; i++)
    values = pure_and(
        arena, values,
        pure_eq(arena, term_var(ending->bound.at[i]), moved(closing, ending->values.at[i])));
  return derivation_by_matching(arena, values, &ending->regions);
}

const Derivation *close_claim(const Framing *framing, const FrameClaim *open,
                              const Theorem *theorem, FrameClaim *closed) {
  Arena *arena = framing->arena;
  Closing closing = {framing, .variables = variables_of(arena, &framing->query->scope)};
  visit_branches(arena, theorem, add_ending, &closing);
  bool *used = ARENA_ARRAY(arena, bool, open->used.len + open->untouched.len);
  for (uint32_t i = 0; i < open->used.len; i++)
    used[open->used.at[i]] = true;
  *closed = frame_claim_with(framing, open->part, used, closing.additions.at, closing.additions.len,
                             (Scope){closing.variables.len, closing.variables.at});

  // Each slot holds a node of the open proof, until that is replaced by its copy.
  const Derivation *root = theorem_derivation(theorem);
  VEC(const Derivation **) slots = {0};
  VEC_PUSH(arena, slots, &root);
  for (uint32_t branch = 0; slots.len > 0;) {
    const Derivation **slot = slots.at[--slots.len], *original = *slot;
    if (original->step.rule == RULE_PURE) {
      *slot = closed_end(&closing, &closing.endings.at[branch++]);
      continue;
    }
    Step step = moved_step(&closing, original->step);
    step.choice = step.rule == RULE_CHOOSE ? branch : step.choice;
    Derivation *copy = derivation_new(arena, &step, original->premise_count);
    for (uint32_t i = original->premise_count; i-- > 0;) {
      copy->premises[i] = original->premises[i];
      VEC_PUSH(arena, slots, &copy->premises[i]);
    }
    *slot = copy;
  }
  return root;
}
