#include "search/frame.h"

#include "pure/native/eliminate.h"
#include "search/excerpt.h"

FrameSink *frame_sink_new(Arena *arena, const Query *query) {
  FrameSink *sink = ARENA_NEW(arena, FrameSink);
  *sink = (FrameSink){.arena = arena, .query = query};
  for (uint32_t i = 0; i < query->scope.count; i++)
    VEC_PUSH(arena, sink->variables, query->scope.variables[i]);
  return sink;
}

// The frame with the witnesses as the arguments of one more atom, so that both change together.
typedef struct Draft {
  Arena *arena;
  Heap heap;
  bool *hidden; // by index: not a free variable of the query
} Draft;

static Draft begin_draft(Branch *branch, const Heap *goal, const PureVec *assumptions) {
  Sequent *sequent = branch->sequent;
  Arena *arena = sequent->scratch;
  const Entailment *statement = theorem_statement(sequent->theorem);
  Draft draft = {arena, excerpt_left(branch), ARENA_ARRAY(arena, bool, sequent->vars.len)};
  for (uint32_t i = 1; i < sequent->vars.len; i++)
    draft.hidden[i] = i >= statement->scope.count || sequent->existential.at[i] ||
                      heap_binds(&statement->left, sequent->vars.at[i]);
  PureVec facts = {0};
  VEC_PUSH(arena, facts, draft.heap.pure);
  for (uint32_t i = 0; i < assumptions->len; i++)
    if (assumptions->at[i]->kind != PURE_OUTSIDE)
      VEC_PUSH(arena, facts, assumptions->at[i]);
  for (const LeftAtom *left = sequent->left.at; left < sequent->left.at + sequent->left.len; left++)
    if (left->place == PLACE_FRAMED && left->atom.is_cell)
      VEC_PUSH(arena, facts, pure_ne(arena, left->atom.args[0], term_nil_for(left->atom.args[0])));
  draft.heap.pure = pure_all(arena, facts.at, facts.len);

  Term *witnesses = ARENA_ARRAY(arena, Term, goal->bound_count);
  for (uint32_t i = 0; i < goal->bound_count; i++)
    witnesses[i] = term_var(goal->bound[i]);
  AtomVec atoms = {(Atom *)draft.heap.atoms, draft.heap.atom_count, draft.heap.atom_count};
  VEC_PUSH(arena, atoms,
           branch_resolve(branch, &(Atom){.arity = goal->bound_count, .args = witnesses}));
  draft.heap.atoms = atoms.at;
  draft.heap.atom_count = atoms.len;
  return draft;
}

// Uses an equation to get rid of a hidden variable.
static bool substitute_hidden(Draft *draft, const Pure *fact) {
  Var var = VAR_NONE;
  Term value = TERM_NONE;
  if (fact->kind == PURE_EQ && term_sort(fact->a) == SORT_LOC) {
    const bool first = draft->hidden[var_index(term_as_var(fact->a))];
    var = term_as_var(first ? fact->a : fact->b);
    value = first ? fact->b : fact->a;
  }
  for (uint32_t i = 0;
       fact->kind == PURE_EQ && term_sort(fact->a) == SORT_INT && i < term_size(fact->a); i++) {
    const Monomial monomial = term_monomial(fact->a, i);
    if (num_is_unit(monomial.coefficient) && draft->hidden[var_index(monomial.var)]) {
      var = monomial.var;
      value = term_solve(draft->arena, fact->a, var);
    }
  }
  if (var == VAR_NONE || !draft->hidden[var_index(var)])
    return false;
  draft->heap = heap_substitute(draft->arena, &draft->heap,
                                &(Subst){.images = &value, .first = var_index(var), .count = 1});
  return true;
}

// Leaves out each conjunct that the later ones imply.
static const Pure *without_repeats(Branch *branch, const Pure *pure) {
  Arena *arena = branch->sequent->scratch;
  Solver *solver = solver_new(arena, theory_oracle(branch->search->theory));
  PureVec kept = {0};
  for (uint32_t i = 0; i < pure_conjunct_count(pure); i++)
    if (!solver_proves(solver, pure_conjunct(pure, i))) {
      solver_assume(solver, pure_conjunct(pure, i));
      VEC_PUSH(arena, kept, pure_conjunct(pure, i));
    }
  return pure_all(arena, kept.at, kept.len);
}

void frame_record(FrameSink *sink, Branch *branch, uint32_t disjunct, const PureVec *assumptions) {
  Draft draft = begin_draft(branch, &sink->query->right[disjunct], assumptions);
  Arena *arena = draft.arena;
  for (uint32_t i = 0; i < pure_conjunct_count(draft.heap.pure);)
    i = substitute_hidden(&draft, pure_conjunct(draft.heap.pure, i)) ? 0 : i + 1;

  const uint32_t count = branch->sequent->vars.len;
  Term *images = ARENA_ARRAY(arena, Term, count);
  VarVec vars = {0}, bound = {0}, unused = {0};
  for (uint32_t i = 0; i < draft.heap.atom_count; i++)
    atom_collect_vars(arena, &draft.heap.atoms[i], &vars);
  const uint32_t in_atoms = vars.len;
  pure_collect_vars(arena, draft.heap.pure, &vars);
  for (uint32_t i = 0; i < vars.len; i++) {
    const uint32_t index = var_index(vars.at[i]);
    if (draft.hidden[index] && i >= in_atoms) {
      VEC_PUSH(arena, unused, vars.at[i]);
    } else if (draft.hidden[index]) {
      VEC_PUSH(arena, bound, var_make(sink->variables.len, var_sort(vars.at[i])));
      VEC_PUSH(sink->arena, sink->variables, (Variable){.sort = var_sort(vars.at[i])});
      images[index] = term_var(VEC_LAST(bound));
    }
  }
  draft.heap.pure =
      without_repeats(branch, pure_project(arena, unused.at, unused.len, draft.heap.pure));
  Heap frame = heap_substitute(arena, &draft.heap, &(Subst){.images = images, .count = count});
  frame.bound = bound.at;
  frame.bound_count = bound.len;
  frame = heap_copy(sink->arena, &frame);
  const Term *witnesses = frame.atoms[--frame.atom_count].args;
  VEC_PUSH(sink->arena, sink->cases, (FrameCase){frame, disjunct, witnesses});
}

Query framed_query(const FrameSink *sink) {
  Arena *arena = sink->arena;
  Heap *right = ARENA_ARRAY(arena, Heap, sink->cases.len);
  Term *images = ARENA_ARRAY(arena, Term, sink->query->scope.count);
  for (uint32_t i = 0; i < sink->cases.len; i++) {
    const FrameCase *next = &sink->cases.at[i];
    Heap goal = sink->query->right[next->disjunct];
    for (uint32_t j = 0; j < goal.bound_count; j++)
      images[var_index(goal.bound[j])] = next->witnesses[j];
    goal.bound_count = 0;
    goal = heap_substitute(arena, &goal,
                           &(Subst){.images = images, .count = sink->query->scope.count});
    AtomVec atoms = {(Atom *)goal.atoms, goal.atom_count, goal.atom_count};
    for (uint32_t j = 0; j < next->frame.atom_count; j++)
      VEC_PUSH(arena, atoms, next->frame.atoms[j]);
    right[i] = (Heap){next->frame.bound_count,
                      atoms.len,
                      next->frame.bound,
                      atoms.at,
                      pure_and(arena, goal.pure, next->frame.pure),
                      goal.open};
  }
  return (Query){sink->query->left_count, sink->cases.len, sink->query->left, right,
                 (Scope){sink->variables.len, sink->variables.at}};
}
