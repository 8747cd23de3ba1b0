#include "analysis/pairs/clause.h"

#include "analysis/addresses.h"
#include "pure/native/eliminate.h"

enum { MOST_DISJUNCTS = 4096 };

typedef struct LinkList {
  Link link;
  const struct LinkList *next;
} LinkList;
typedef VEC(const LinkList *) Disjuncts;

typedef struct Translator {
  Arena *arena;
  bool integer_addresses;
} Translator;

static bool read_link(const Translator *translator, const Pure *pure, Link *link) {
  Var a = VAR_NONE, b = VAR_NONE;
  if ((pure->kind != PURE_EQ && pure->kind != PURE_NE) || !pure_compares_variables(pure, &a, &b))
    return false;
  *link = (Link){var_index(a), var_index(b), pure->kind == PURE_EQ};
  return var_sort(a) == SORT_LOC || translator->integer_addresses;
}

// Whether something is left of the formula when all but links are read as `true`.
static bool restricts(const Translator *translator, const Pure *pure) {
  budget_tick(translator->arena->budget, 1);
  if (!pure_is_connective(pure))
    return pure->kind == PURE_FALSE || read_link(translator, pure, &(Link){0});
  const bool decisive = pure->kind == PURE_AND;
  for (uint32_t i = 0; i < pure->count; i++)
    if (restricts(translator, pure->parts[i]) == decisive)
      return decisive;
  return !decisive;
}

// The disjunctive normal form of `known & pure`. A disjunction that makes it too large is left out.
static Disjuncts conjoin(const Translator *translator, Disjuncts known, const Pure *pure) {
  Arena *arena = translator->arena;
  Disjuncts result = {0};
  Link link = {0};
  if (!restricts(translator, pure))
    return known;
  if (pure->kind == PURE_AND) {
    for (uint32_t i = 0; i < pure->count; i++)
      known = conjoin(translator, known, pure->parts[i]);
    return known;
  }
  for (uint32_t i = 0; pure->kind == PURE_OR && i < pure->count; i++) {
    const Disjuncts part = conjoin(translator, known, pure->parts[i]);
    if (result.len + part.len > MOST_DISJUNCTS)
      return known;
    for (uint32_t j = 0; j < part.len; j++)
      VEC_PUSH(arena, result, part.at[j]);
  }
  if (read_link(translator, pure, &link)) {
    budget_tick(arena->budget, known.len);
    for (uint32_t i = 0; i < known.len; i++)
      VEC_PUSH(arena, result, arena_copy(arena, &(LinkList){link, known.at[i]}, sizeof(LinkList)));
  }
  return result;
}

static Node node_of(Clause *clause, Term term) {
  const Var var = term_as_var(term);
  return var == VAR_NONE ? clause->node_count++ : var_index(var);
}

static const Node *nodes_of(Arena *arena, Clause *clause, const Term *terms, uint32_t count) {
  Node *nodes = arena_alloc(arena, count * sizeof *nodes);
  for (uint32_t i = 0; i < count; i++)
    nodes[i] = node_of(clause, terms[i]);
  return nodes;
}

static void add_atom(Arena *arena, Clause *clause, const Atom *atom) {
  budget_tick(arena->budget, 1 + atom->arity);
  const Node *without = nodes_of(arena, clause, atom->without, atom->without_count);
  if (!atom->is_cell) {
    const Call call = {atom, nodes_of(arena, clause, atom->args, atom->arity), without};
    VEC_PUSH(arena, clause->calls, call);
    return;
  }
  const Node address = node_of(clause, atom->args[0]);
  VEC_PUSH(arena, clause->cells, address);
  for (uint32_t i = 0; i < atom->without_count; i++)
    VEC_PUSH(arena, clause->links, (Link){address, without[i], false});
}

void clauses_of_predicate(Arena *arena, const Definitions *definitions, uint32_t predicate,
                          bool integer_addresses, ClauseVec *clauses) {
  const Translator translator = {arena, integer_addresses};
  const Predicate *definition = &definitions->predicates.at[predicate];
  for (uint32_t c = 0; c < definition->case_count; c++) {
    const Heap *heap = &definition->cases[c];
    Clause common = {.predicate = predicate,
                     .choice = c,
                     .arity = definition->arity,
                     .node_count = definition->scope.count,
                     .heap = heap};
    for (uint32_t i = 0; i < heap->atom_count; i++)
      add_atom(arena, &common, &heap->atoms[i]);
    Disjuncts disjuncts = {0};
    VEC_PUSH(arena, disjuncts, NULL);
    const Pure *pure = heap->pure;
    disjuncts = conjoin(&translator, disjuncts,
                        pure_has_quantifier(pure) ? pure_eliminate(arena, pure) : pure);
    for (uint32_t d = 0; d < disjuncts.len; d++) {
      Clause clause = common;
      clause.links = (LinkVec){0};
      for (uint32_t i = 0; i < common.links.len; i++)
        VEC_PUSH(arena, clause.links, common.links.at[i]);
      for (const LinkList *list = disjuncts.at[d]; list; list = list->next)
        VEC_PUSH(arena, clause.links, list->link);
      budget_tick(arena->budget, 1 + clause.links.len);
      VEC_PUSH(arena, *clauses, clause);
    }
  }
}
