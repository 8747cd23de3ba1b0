// A quantifier over the indices of sequences is instantiated where they are read.
#include "pure/collections/reduce.h"
#include "pure/facts.h"

typedef struct Search {
  Reduction *reduction;
  Var index;
  TermVec reads; // the terms at(s, i) in which `index` is the only bound variable, and only in i
} Search;

static bool has_other_bound_variable(Term term, Var allowed) {
  for (uint32_t i = 0; i < term_size(term); i++)
    if (var_is_bound(term_monomial(term, i).var) && term_monomial(term, i).var != allowed)
      return true;
  return false;
}

static void find_in_term(Search *search, Term term) {
  if (!term_is_compound(term) || !term_mentions(term, search->index))
    return;
  for (uint32_t i = 0; i < term_compound(term)->count; i++)
    find_in_term(search, term_operand(term, i));
  if (!term_has_operator(term, OPERATOR_AT) || has_other_bound_variable(term, search->index) ||
      term_mentions(term_operand(term, 0), search->index) ||
      !num_is_unit(term_coefficient(term_operand(term, 1), search->index)))
    return;
  for (uint32_t i = 0; i < search->reads.len; i++)
    if (term_equal(search->reads.at[i], term))
      return;
  VEC_PUSH(search->reduction->arena, search->reads, term);
}

static void find_reads(Search *search, const Pure *pure) {
  budget_tick(search->reduction->arena->budget, 1 + search->reads.len / 4);
  if (pure_is_property(pure)) {
    find_in_term(search, pure->a);
    find_in_term(search, pure->b);
  } else if (pure_is_quantifier(pure)) {
    find_reads(search, pure->body);
  } else if (pure_is_connective(pure)) {
    for (uint32_t i = 0; i < pure->count; i++)
      find_reads(search, pure->parts[i]);
  }
}

// `c` is the index at which the body reads.
static const Pure *index_instance(Reduction *reduction, const Rule *rule, const Node *items) {
  Arena *arena = reduction->arena;
  const Term position = position_of_read(reduction, rule, items->object);
  const Term value = term_solve(arena, term_sub(arena, rule->c, position), rule->formula->bound[0]);
  return store_is_new(reduction, (Key){TOPIC_INSTANCE, .owner = rule->formula, .a = value})
             ? reduce(reduction, pure_open(arena, rule->formula, &value), false)
             : pure_bool(true);
}

const Pure *reduce_over_indices(Reduction *reduction, const Pure *forall, bool asserted) {
  Search search = {.reduction = reduction, .index = forall->bound[0]};
  find_reads(&search, forall->body);
  if (!search.reads.len)
    return NULL;
  Rule rule = {index_instance, .formula = forall};
  const Pure *on = reduce_switch(reduction, &rule, asserted);
  for (uint32_t i = 0; i < search.reads.len; i++) {
    rule.c = term_operand(search.reads.at[i], 1);
    for_each_read(reduction, term_operand(search.reads.at[i], 0), rule);
  }
  return on;
}
