#include "search/setbacks.h"

#include "search/attempt/attempt.h"
#include "search/excerpt.h"
#include "search/limits.h"

static uint32_t heap_weight(const Heap *heap) {
  return WEIGHT_OF_AN_ATOM * heap->atom_count + pure_conjunct_count(heap->pure);
}

// How much there is to read; at least 1.
static uint32_t entailment_weight(const Entailment *statement) {
  uint32_t weight = 1 + heap_weight(&statement->left);
  for (uint32_t i = 0; i < statement->right_count; i++)
    weight += heap_weight(&statement->right[i]);
  return weight;
}

static void add_copy(Search *search, SetbackVec *setbacks, const Entailment *statement) {
  VEC_PUSH(search->arena, *setbacks,
           (Setback){entailment_copy(search->arena, statement), entailment_weight(statement)});
}

void setbacks_note_query(Setbacks *setbacks, const Entailment *statement) {
  const uint32_t size = entailment_weight(statement);
  if (setbacks->query.size == 0 || size < setbacks->query.size)
    setbacks->query = (Setback){*statement, size};
}

// Replaces the goals with the case, and with those that an attempt reduces it to.
static void reduce(Branch *branch) {
  Search *search = branch->search;
  Setbacks *setbacks = &search->setbacks;
  Entailment stuck = *theorem_statement(branch->sequent->theorem);
  stuck.left = excerpt_left(branch);
  stuck.scope = excerpt_scope(branch);
  setbacks->wants_case = false;
  setbacks->goals.len = 0;
  add_copy(search, &setbacks->goals, &stuck);
  const uint64_t limit = search->limit;
  search->limit = search_clock(search) + SETBACK_EFFORT;
  setbacks->wants_goals = true;
  attempt(branch, HELP_NONE, ASSUME_NOTHING);
  setbacks->wants_goals = false;
  search->limit = limit;
}

// Of the failed cases, one with at most one unfolding is what a user can state as a lemma.
void setbacks_note_case(Branch *branch) {
  if (!branch->query || !branch->search->setbacks.wants_case)
    return;
  for (Region region = 0; region < branch->sequent->left.len; region++)
    if (branch->sequent->left.at[region].depth > 1)
      return;
  reduce(branch);
}

void setbacks_reduce_query(Search *search) {
  const Entailment *statement = &search->setbacks.query.statement;
  Arena *work = arena_child(search->arena);
  const Theorem *theorem =
      search->setbacks.query.size > 0 ? theorem_state(work, search->theory, statement) : NULL;
  search->open.len = 0; // a halt may have left lemmas open
  if (theorem)
    reduce(branch_new(search, work, work, theorem));
  arena_clear(work);
}

void setbacks_note_goal(Branch *branch) {
  Search *search = branch->search;
  SetbackVec *goals = &search->setbacks.goals;
  const Sides *sides = &branch->sequent->sides;
  if (goals->len >= MOST_SETBACKS || !sides->chosen || sides->left_count > LARGEST_GENERALISED)
    return;
  const Entailment goal = excerpt_goal(branch);
  if (entailment_weight(&goal) < goals->at[0].size)
    add_copy(search, goals, &goal);
}

void setbacks_note_conjecture(Search *search, const Entailment *statement) {
  SetbackVec *all = &search->setbacks.conjectures;
  // That a case has no model is conjectured whenever none is small, and is mostly false.
  if (statement->right_count == 0 && search->setbacks.query.statement.right_count > 0)
    return;
  for (uint32_t i = 0; i < all->len; i++)
    if (entailment_equal(&all->at[i].statement, statement))
      return;
  if (all->len < MOST_SETBACKS && search->open.len < 2)
    add_copy(search, all, statement);
}
