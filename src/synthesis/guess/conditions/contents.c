#include "synthesis/guess/conditions/contents.h"

#include "analysis/values/domain.h"
#include "logic/property.h"
#include "synthesis/guess/conditions/terms.h"

static VarVec vars_of(Arena *arena, const Heap *heap) {
  VarVec vars = {0};
  for (uint32_t i = 0; i < heap->atom_count; i++)
    atom_collect_vars(arena, &heap->atoms[i], &vars);
  return vars;
}

static bool has_value(const Evidence *evidence, Var var) {
  const Observation *typical = evidence->typical;
  return term_as_var(fit_value(evidence->arena, typical, typical->fits.at, term_var(var))) != var;
}

static void add_joins(Evidence *evidence, const VarVec *targets, const VarVec *sources) {
  Contents *contents = &evidence->contents;
  for (const Var *var = targets->at; var && var < targets->at + targets->len; var++) {
    const Pure *equation = sort_is_collection(var_sort(*var)) && !vars_contain(sources, *var)
                               ? equation_for(evidence, *var, sources)
                               : NULL;
    if (equation)
      add_candidate(evidence->arena, &contents->joins,
                    pure_substitute(evidence->arena, equation, &contents->definitions));
  }
}

static bool is_output(void *contents, Var var) {
  return vars_contain(&((const Contents *)contents)->outputs, var);
}

// An accumulator is an output together with other collections of the left side.
static void add_accumulations(Evidence *evidence, const VarVec *left) {
  const VarVec *outputs = &evidence->contents.outputs;
  for (uint32_t i = 0; i < left->len && evidence->contents.joins.len == 0; i++) {
    VarVec sources = {outputs->at, outputs->len, outputs->len};
    for (uint32_t j = 0; j < left->len; j++)
      if (j != i && sort_is_collection(var_sort(left->at[j])))
        VEC_PUSH(evidence->arena, sources, left->at[j]);
    const Pure *equation = sources.len > outputs->len && sort_is_collection(var_sort(left->at[i]))
                               ? equation_for(evidence, left->at[i], &sources)
                               : NULL;
    if (equation && pure_some_var(equation, is_output, &evidence->contents))
      VEC_PUSH(evidence->arena, evidence->contents.joins, equation);
  }
}

// Sorts the right side's collections into the defined ones, the outputs and the free ones.
static void classify(Evidence *evidence) {
  Arena *arena = evidence->arena;
  const Entailment *template = &evidence->template->entailment;
  const VarVec left = vars_of(arena, &template->left), right = vars_of(arena, template->right);
  Term *terms = ARENA_ARRAY(arena, Term, template->scope.count);
  evidence->contents.definitions = (Subst){.images = terms, .count = template->scope.count};
  VarVec given = {left.at, left.len, left.len};
  for (const Var *var = right.at; var && var < right.at + right.len; var++)
    if (sort_is_collection(var_sort(*var)) && !has_value(evidence, *var))
      term_collect_vars(arena, term_var(*var), &given);
  for (const Var *var = right.at; var && var < right.at + right.len; var++) {
    if (!sort_is_collection(var_sort(*var)) || vars_contain(&given, *var))
      continue;
    terms[var_index(*var)] = term_for(evidence, term_var(*var), &given);
    if (term_is_none(terms[var_index(*var)]))
      VEC_PUSH(arena, evidence->contents.outputs, *var);
  }
  if (evidence->contents.outputs.len > 0) {
    add_joins(evidence, &left, &right);
    add_joins(evidence, &evidence->contents.outputs, &given);
    add_accumulations(evidence, &left);
  }
}

// Whether the invariants give the size as one of the template's integers already.
static bool is_counted(const Pure *invariants, Var collection) {
  for (uint32_t i = 0; i < pure_conjunct_count(invariants); i++) {
    const Pure *fact = pure_conjunct(invariants, i);
    if (fact->kind == PURE_HOLDS && fact->property == PROPERTY_SIZE &&
        term_as_var(fact->a) == collection)
      return true;
  }
  return false;
}

// The indices from the template's count up to twice that are kept free of samples for this.
static SizeVec sizes_of(Evidence *evidence, const Heap *heap, const VarVec *vars) {
  const uint32_t count = evidence->template->entailment.scope.count;
  const Pure *invariants = invariants_of(evidence, heap->atoms, heap->atom_count);
  SizeVec sizes = {0};
  for (const Var *var = vars->at; var && var < vars->at + vars->len; var++)
    if (sort_is_collection(var_sort(*var)) && has_value(evidence, *var) &&
        !is_counted(invariants, *var))
      VEC_PUSH(evidence->arena, sizes, (Size){*var, var_make(count + var_index(*var), SORT_INT)});
  return sizes;
}

// What is known of the size of a value, where the solver holds the facts about its elements.
static const Pure *size_fact(Evidence *evidence, Term size, Term value) {
  Arena *arena = evidence->arena;
  if (!collection_is_explicit(value))
    return pure_bool(true);
  const Term count = term_int((int32_t)collection_part_count(value));
  const bool may_repeat = sort_container(term_sort(value)) == CONTAINER_SET;
  for (uint32_t i = 0; may_repeat && i < collection_part_count(value); i++) {
    const Pure *repeats = pure_member(arena, part_element(collection_part(value, i)),
                                      collection_parts(arena, value, 0, i));
    if (!solver_proves(evidence->solver, pure_not(arena, repeats)))
      return pure_and(arena, pure_ge(arena, size, term_int(1)), pure_ge(arena, count, size));
  }
  return pure_eq(arena, size, count);
}

// `fit` is NULL for the left side's sizes.
static const Pure *size_facts(Evidence *evidence, const SizeVec *sizes,
                              const Observation *observation, const Fit *fit) {
  Arena *arena = evidence->arena;
  const Pure *all = pure_bool(true);
  const SolverMark mark = solver_mark(evidence->solver);
  solver_assume(evidence->solver, observation->context);
  if (fit)
    solver_assume(evidence->solver, fit->condition);
  for (const Size *size = sizes->at; size && size < sizes->at + sizes->len; size++) {
    const Term value = fit_value(arena, observation, fit, term_var(size->collection));
    all = pure_and(arena, all, size_fact(evidence, term_var(size->var), value));
  }
  solver_undo(evidence->solver, mark);
  return all;
}

static void measure(Evidence *evidence, Observation *observation) {
  Arena *arena = evidence->arena;
  const Contents *contents = &evidence->contents;
  const Pure *facts = size_facts(evidence, &contents->left_sizes, observation, NULL);
  observation->own_facts = pure_and(arena, observation->own_facts, facts);
  observation->facts = pure_and(arena, observation->facts, facts);
  observation->context = pure_and(arena, observation->context, facts);
  for (uint32_t i = 0; contents->output_sizes.len > 0 && i < observation->fits.len; i++) {
    Fit *fit = &observation->fits.at[i];
    fit->condition = pure_and(arena, fit->condition,
                              size_facts(evidence, &contents->output_sizes, observation, fit));
  }
}

// The left sizes go with the sampled integers, and the others last.
static void add_to_integers(Evidence *evidence) {
  const Contents *contents = &evidence->contents;
  VarVec all = {0};
  for (uint32_t i = 0; i < evidence->sampled_integers; i++)
    VEC_PUSH(evidence->arena, all, evidence->integers.at[i]);
  for (uint32_t i = 0; i < contents->left_sizes.len; i++)
    VEC_PUSH(evidence->arena, all, contents->left_sizes.at[i].var);
  for (uint32_t i = evidence->sampled_integers; i < evidence->integers.len; i++)
    VEC_PUSH(evidence->arena, all, evidence->integers.at[i]);
  for (uint32_t i = 0; i < contents->output_sizes.len; i++)
    VEC_PUSH(evidence->arena, all, contents->output_sizes.at[i].var);
  evidence->integers = all;
  evidence->sampled_integers += contents->left_sizes.len;
  evidence->left_integers += contents->left_sizes.len;
}

void read_contents(Evidence *evidence) {
  const Entailment *template = &evidence->template->entailment;
  Contents *contents = &evidence->contents;
  classify(evidence);
  const VarVec left = vars_of(evidence->arena, &template->left);
  contents->left_sizes = sizes_of(evidence, &template->left, &left);
  const Pure *joins = pure_all(evidence->arena, contents->joins.at, contents->joins.len);
  VarVec unjoined = {0}; // a join says all that there is to say of sizes
  for (uint32_t i = 0; i < contents->outputs.len; i++)
    if (!pure_mentions(joins, contents->outputs.at[i]))
      VEC_PUSH(evidence->arena, unjoined, contents->outputs.at[i]);
  contents->output_sizes = sizes_of(evidence, template->right, &unjoined);
  if (contents->left_sizes.len + contents->output_sizes.len == 0)
    return;
  for (uint32_t i = 0; i < evidence->observations.len; i++)
    measure(evidence, &evidence->observations.at[i]);
  add_to_integers(evidence);
}
