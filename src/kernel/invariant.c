#include "kernel/machine.h"
#include "logic/property.h"

typedef struct Accepted {
  Invariant invariant;
  uint32_t group_start;
} Accepted;

struct Theory {
  Arena *arena;
  const Definitions *definitions;
  Oracle *oracle;
  uint32_t checked_predicates;
  uint64_t stamps;
  VEC(const Accepted *) accepted;
  VEC(const Summary *) standing, footprints; // by predicate
};

Theory *theory_new(Arena *arena, const Definitions *definitions, Oracle *oracle) {
  Theory *theory = ARENA_NEW(arena, Theory);
  *theory = (Theory){.arena = arena_child(arena), .definitions = definitions, .oracle = oracle};
  return theory;
}

const Definitions *theory_definitions(const Theory *theory) {
  return theory->definitions;
}

Oracle *theory_oracle(const Theory *theory) {
  return theory->oracle;
}

uint64_t theory_next_stamp(Theory *theory) {
  return ++theory->stamps;
}

uint32_t theory_invariant_count(const Theory *theory) {
  return theory->accepted.len;
}

const Invariant *theory_invariant(const Theory *theory, uint32_t number) {
  return number < theory->accepted.len ? &theory->accepted.at[number]->invariant : NULL;
}

uint32_t theory_group_start(const Theory *theory, uint32_t number) {
  return theory->accepted.at[number]->group_start;
}

const Summary *theory_standing(const Theory *theory, uint32_t predicate) {
  return predicate < theory->standing.cap ? theory->standing.at[predicate] : NULL;
}

static const Summary *footprint_of(const Theory *theory, const Atom *atom) {
  return !atom->is_cell && atom->symbol < theory->footprints.cap
             ? theory->footprints.at[atom->symbol]
             : NULL;
}

SpanVec theory_footprint(Arena *arena, const Theory *theory, const Atom *atom) {
  const Summary *known = footprint_of(theory, atom);
  SpanVec footprint = {0};
  add_spans(arena, atom, known ? known->spans : NULL, known ? known->span_count : 0, &footprint);
  return footprint;
}

bool theory_is_well_formed(Theory *theory) {
  const Definitions *definitions = theory->definitions;
  for (; theory->checked_predicates < definitions->predicates.len; theory->checked_predicates++)
    if (!predicate_is_well_formed(theory->arena, definitions,
                                  &definitions->predicates.at[theory->checked_predicates]))
      return false;
  return true;
}

// Stands for any one address in a formula under construction.
static Var any_address(Sort sort) {
  return var_make(FIRST_BOUND_INDEX - 1, sort_element(sort));
}

// That the region holds the address, or all the addresses of a collection.
static const Pure *all_inside(Arena *arena, Region region, Term term) {
  if (!sort_is_collection(term_sort(term)))
    return pure_inside(arena, region, term);
  const Var each = any_address(term_sort(term));
  return pure_every(arena, each, term, pure_inside(arena, region, term_var(each)));
}

const Pure *summary_at(Arena *arena, const Summary *summary, const Atom *call, Region region) {
  const Subst arguments = {.images = call->args, .first = 1, .count = call->arity};
  const uint32_t count = summary->inside_count + summary->outside_count;
  const Pure **parts = arena_alloc(arena, (count + 1) * sizeof *parts), **next = parts;
  for (uint32_t i = 0; i < summary->inside_count; i++)
    *next++ = all_inside(arena, region, call->args[var_index(summary->inside[i]) - 1]);
  for (uint32_t i = 0; i < summary->outside_count; i++)
    *next++ = pure_outside(arena, region, call->args[var_index(summary->outside[i]) - 1]);
  *next = pure_substitute(arena, summary->pure, &arguments);
  return pure_all(arena, parts, count + 1);
}

const Pure *atom_avoids(Arena *arena, const Atom *atom, Region region, Term address) {
  if (atom->is_cell && term_sort(atom->args[0]) == term_sort(address))
    return pure_ne(arena, atom->args[0], address);
  return pure_outside(arena, region, address);
}

void assume_atom(Arena *arena, const Theory *theory, Solver *solver, const Atom *atom,
                 Region region) {
  if (atom->is_cell)
    solver_assume(solver, pure_inside(arena, region, atom->args[0]));
  else if (theory_standing(theory, atom->symbol))
    solver_assume(solver, summary_at(arena, theory_standing(theory, atom->symbol), atom, region));
  for (uint32_t i = 0; i < atom->without_count; i++)
    solver_assume(solver, atom_avoids(arena, atom, region, atom->without[i]));
}

bool atom_is_nonempty(const Theory *theory, const Atom *atom) {
  const Summary *summary = atom->is_cell ? NULL : theory_standing(theory, atom->symbol);
  for (uint32_t i = 0; summary && i < summary->inside_count; i++)
    if (!sort_is_collection(var_sort(summary->inside[i])))
      return true;
  return atom->is_cell;
}

static bool is_parameter(const void *context, Var var) {
  const Predicate *predicate = context;
  return var_index(var) >= 1 && var_index(var) <= predicate->arity &&
         scope_var(&predicate->scope, var_index(var)) == var;
}

static bool span_is_well_formed(const Span *span, const Vocabulary *vocabulary) {
  const Sort sort =
      sort_is_collection(term_sort(span->length)) ? term_sort(span->length) : SORT_INT;
  return span->stride > 0 && term_is_well_formed(span->from, SORT_INT, vocabulary) &&
         term_is_well_formed(span->length, sort, vocabulary);
}

static bool summary_is_well_formed(const Predicate *predicate, const Summary *summary) {
  const Vocabulary vocabulary = {is_parameter, NULL, predicate};
  for (uint32_t i = 0; i < summary->inside_count; i++)
    if (!is_parameter(predicate, summary->inside[i]))
      return false;
  for (uint32_t i = 0; i < summary->outside_count; i++)
    if (!is_parameter(predicate, summary->outside[i]) ||
        sort_is_collection(var_sort(summary->outside[i])))
      return false;
  for (uint32_t i = 0; i < summary->span_count; i++)
    if (!span_is_well_formed(&summary->spans[i], &vocabulary))
      return false;
  return pure_is_well_formed(summary->pure, &vocabulary);
}

// That no atom of a definition's case allocates the parameter. Atom i has region i.
static const Pure *case_avoids(Arena *arena, const Heap *body, Var parameter) {
  const Pure **parts = arena_alloc(arena, body->atom_count * sizeof *parts);
  for (uint32_t i = 0; i < body->atom_count; i++)
    parts[i] = atom_avoids(arena, &body->atoms[i], i, term_var(parameter));
  return pure_all(arena, parts, body->atom_count);
}

static const Pure *case_allocates(Arena *arena, const Heap *body, Var parameter) {
  if (!sort_is_collection(var_sort(parameter)))
    return pure_not(arena, case_avoids(arena, body, parameter));
  const Var each = any_address(var_sort(parameter));
  return pure_every(arena, each, term_var(parameter), case_allocates(arena, body, each));
}

static const Pure *invariant_of_case(Arena *arena, const Invariant *invariant, const Heap *body) {
  PureVec options = {0};
  for (uint32_t i = 0; i < invariant->summary_count; i++) {
    const Summary *summary = &invariant->summaries[i];
    const Pure *all = summary->pure;
    for (uint32_t j = 0; j < summary->inside_count; j++)
      all = pure_and(arena, all, case_allocates(arena, body, summary->inside[j]));
    for (uint32_t j = 0; j < summary->outside_count; j++)
      all = pure_and(arena, all, case_avoids(arena, body, summary->outside[j]));
    VEC_PUSH(arena, options, all);
  }
  return pure_any(arena, options.at, options.len);
}

typedef struct Induction {
  Arena *arena;
  Solver *solver;
  const Invariant **assumed; // by predicate
  const Heap *body;
  const Pure *goal;
} Induction;

// That any address of the invariant's footprint is in the footprint of some atom of the case.
static const Pure *case_fills(const Induction *induction, const Theory *theory,
                              const Invariant *invariant) {
  Arena *arena = induction->arena;
  if (invariant->summary_count != 1 || invariant->summaries->span_count == 0)
    return pure_bool(true);
  SpanVec parts = {0};
  for (uint32_t i = 0; i < induction->body->atom_count; i++) {
    const Atom *atom = &induction->body->atoms[i];
    const Invariant *assumed = atom->is_cell ? NULL : induction->assumed[atom->symbol];
    const Summary *known =
        assumed && assumed->summary_count == 1 ? assumed->summaries : footprint_of(theory, atom);
    add_spans(arena, atom, known ? known->spans : NULL, known ? known->span_count : 0, &parts);
  }
  const Term address = term_var(any_address(SORT_INT));
  const Pure *wanted = pure_bool(false), *filled = wanted;
  for (uint32_t i = 0; i < invariant->summaries->span_count; i++)
    wanted = pure_or(arena, wanted, span_holds(arena, &invariant->summaries->spans[i], address));
  for (uint32_t i = 0; i < parts.len; i++)
    filled = pure_or(arena, filled, span_holds(arena, &parts.at[i], address));
  return pure_or(arena, pure_not(arena, wanted), filled);
}

// Proves the goal under each choice of a summary for the calls from `first` on.
static bool holds_from(const Induction *induction, uint32_t first) {
  for (uint32_t i = first; i < induction->body->atom_count; i++) {
    const Atom *call = &induction->body->atoms[i];
    const Invariant *assumed = call->is_cell ? NULL : induction->assumed[call->symbol];
    if (!assumed)
      continue;
    if (assumed->summary_count == 1) {
      solver_assume(induction->solver, summary_at(induction->arena, assumed->summaries, call, i));
      continue;
    }
    const SolverMark mark = solver_mark(induction->solver);
    const ArenaMark memory = arena_mark(induction->arena);
    for (uint32_t j = 0; j < assumed->summary_count; j++) {
      solver_assume(induction->solver,
                    summary_at(induction->arena, &assumed->summaries[j], call, i));
      if (!solver_refuted(induction->solver) && !holds_from(induction, i + 1))
        return false;
      solver_undo(induction->solver, mark);
      arena_release(induction->arena, memory);
    }
    return true;
  }
  return solver_proves(induction->solver, induction->goal);
}

// Every case of P(x) implies I_P(x), assuming I_Q(t) of each call Q(t) in it
// --------------------------------------------------------------------------
//                 P(x) implies I_P(x), for each P of the group
static bool group_holds(Arena *arena, Theory *theory, const Invariant *group, uint32_t count) {
  const Definitions *definitions = theory->definitions;
  Induction induction = {.arena = arena, .solver = solver_new(arena, theory->oracle)};
  induction.assumed = ARENA_ARRAY(arena, const Invariant *, definitions->predicates.len);
  for (const Invariant *next = group; next < group + count; next++) {
    if (next->predicate >= definitions->predicates.len || induction.assumed[next->predicate])
      return false;
    for (uint32_t i = 0; i < next->summary_count; i++)
      if (!summary_is_well_formed(&definitions->predicates.at[next->predicate],
                                  &next->summaries[i]) ||
          (next->summaries[i].span_count > 0 && next->summary_count > 1))
        return false;
    induction.assumed[next->predicate] = next;
  }
  const SolverMark mark = solver_mark(induction.solver);
  for (const Invariant *next = group; next < group + count; next++) {
    const Predicate *predicate = &definitions->predicates.at[next->predicate];
    for (uint32_t i = 0; i < predicate->case_count; i++) {
      induction.body = &predicate->cases[i];
      induction.goal = pure_and(arena, invariant_of_case(arena, next, induction.body),
                                case_fills(&induction, theory, next));
      solver_assume(induction.solver, induction.body->pure);
      for (uint32_t j = 0; j < induction.body->atom_count; j++)
        assume_atom(arena, theory, induction.solver, &induction.body->atoms[j], j);
      if (!holds_from(&induction, 0))
        return false;
      solver_undo(induction.solver, mark);
    }
  }
  return true;
}

static Invariant invariant_copy(Arena *arena, const Invariant *invariant) {
  Summary *summaries =
      arena_copy(arena, invariant->summaries, invariant->summary_count * sizeof *summaries);
  for (Summary *next = summaries; next < summaries + invariant->summary_count; next++) {
    next->pure = pure_copy(arena, next->pure);
    next->inside = arena_copy(arena, next->inside, next->inside_count * sizeof(Var));
    next->outside = arena_copy(arena, next->outside, next->outside_count * sizeof(Var));
    Span *spans = arena_alloc(arena, next->span_count * sizeof *spans);
    for (uint32_t i = 0; i < next->span_count; i++)
      spans[i] = (Span){term_copy(arena, next->spans[i].from),
                        term_copy(arena, next->spans[i].length), next->spans[i].stride};
    next->spans = spans;
  }
  return (Invariant){invariant->predicate, invariant->summary_count, summaries};
}

bool theory_accept(Theory *theory, const Invariant *group, uint32_t count) {
  Arena *arena = theory->arena;
  const ArenaMark mark = arena_mark(arena);
  const bool holds = theory_is_well_formed(theory) && group_holds(arena, theory, group, count);
  arena_release(arena, mark);
  if (!holds)
    return false;
  // All memory first, so that a halt cannot leave half a group.
  Accepted *copies = ARENA_ARRAY(arena, Accepted, count);
  for (uint32_t i = 0; i < count; i++)
    copies[i] = (Accepted){invariant_copy(arena, &group[i]), theory->accepted.len};
  VEC_RESERVE(arena, theory->accepted, (size_t)theory->accepted.len + count);
  VEC_RESERVE(arena, theory->standing, theory->definitions->predicates.len);
  VEC_RESERVE(arena, theory->footprints, theory->definitions->predicates.len);
  for (uint32_t i = 0; i < count; i++) {
    const Invariant *invariant = &copies[i].invariant;
    theory->accepted.at[theory->accepted.len++] = &copies[i];
    if (invariant->summary_count == 1 && !theory->standing.at[invariant->predicate])
      theory->standing.at[invariant->predicate] = invariant->summaries;
    if (invariant->summary_count == 1 && invariant->summaries->span_count > 0 &&
        !theory->footprints.at[invariant->predicate])
      theory->footprints.at[invariant->predicate] = invariant->summaries;
  }
  return true;
}
