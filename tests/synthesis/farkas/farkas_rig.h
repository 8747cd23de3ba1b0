// A search without a supplier, and a bench on it, for the tests of the paper's procedures.
#ifndef LINNET_TESTS_SYNTHESIS_FARKAS_RIG_H
#define LINNET_TESTS_SYNTHESIS_FARKAS_RIG_H

#include "logic/print.h"
#include "support/fixture.h"
#include "synthesis/farkas/template.h"

#define PAPER_DEFINITIONS                                                                          \
  "data node { node prev; node next; };"                                                           \
  "pred dll(hd,pr,tl,nt,len) := hd->node{pr,nt} & hd=tl & len=1"                                   \
  "  \\/ (exists u. hd->node{pr,u} * dll(u,hd,tl,nt,len-1));"                                      \
  "pred dllrev(hd,pr,tl,nt,len) := hd->node{pr,nt} & hd=tl & len=1"                                \
  "  \\/ (exists u. dllrev(hd,pr,u,tl,len-1) * tl->node{u,nt});"

typedef struct Rig {
  Fixture *fixture;
  Oracle *oracle;
  Library library;
  Search search;
  Notes notes;
  Bench bench;
} Rig;

static inline Rig *rig_new(const char *definitions) {
  Fixture *fixture = fixture_new(definitions);
  Arena *arena = fixture->arena;
  Rig *rig = ARENA_NEW(arena, Rig);
  rig->fixture = fixture;
  rig->oracle = oracle_new(arena, ORACLE_LAST_RESORT);
  rig->library.arena = arena_child(arena);
  Theory *theory = theory_new(arena_child(arena), &fixture->definitions, rig->oracle);
  rig->search =
      (Search){.arena = arena_child(arena),
               .theory = theory,
               .analysis = analysis_new(arena_child(arena), theory),
               .finder = finder_new(arena_child(arena), &fixture->definitions, rig->oracle),
               .library = &rig->library,
               .round = 1, // round 0 allows few inner inductions
               .limit = UINT64_MAX,
               .asked.arena = arena_child(arena)};
  rig->notes.arena = rig->notes.attempts.arena = arena_child(arena);
  rig->bench = bench_new(arena_child(arena), &rig->search, &rig->notes);
  return rig;
}

static inline void rig_free(Rig *rig) {
  oracle_close(rig->oracle);
  fixture_free(rig->fixture);
}

// An entailment, with the standing invariants of its predicates in place.
static inline Entailment rig_goal(Rig *rig, const char *text) {
  const Entailment goal = fixture_entailment(rig->fixture, text);
  analysis_prepare(rig->search.analysis, &goal.left);
  analysis_prepare(rig->search.analysis, goal.right);
  return goal;
}

// The text itself as a template, which no goal gives hints for.
static inline Template rig_template(Rig *rig, const char *text) {
  const Entailment goal = rig_goal(rig, text);
  return (Template){.left = goal.left, .right = goal.right[0], .scope = goal.scope};
}

// The text of an entailment with its variables numbered as they occur in its atoms.
static inline const char *rig_canonical(Rig *rig, const Entailment *entailment) {
  Arena *arena = rig->bench.arena;
  VarVec vars = template_variables(arena, &entailment->left), bound = {0};
  for (uint32_t i = 0; i < entailment->right->atom_count; i++)
    atom_collect_vars(arena, &entailment->right->atoms[i], &vars);
  Term *images = ARENA_ARRAY(arena, Term, entailment->scope.count);
  Variable *variables = ARENA_ARRAY(arena, Variable, vars.len + 1);
  for (uint32_t i = 0; i < vars.len; i++) {
    variables[i + 1].sort = var_sort(vars.at[i]);
    images[var_index(vars.at[i])] = term_var(var_make(i + 1, var_sort(vars.at[i])));
    if (heap_binds(entailment->right, vars.at[i]))
      VEC_PUSH(arena, bound, var_make(i + 1, var_sort(vars.at[i])));
  }
  const Subst subst = {.images = images, .count = entailment->scope.count};
  Heap right = heap_substitute(arena, entailment->right, &subst);
  right.bound = bound.at;
  right.bound_count = bound.len;
  const Entailment renamed = {heap_substitute(arena, &entailment->left, &subst), 1, &right,
                              (Scope){vars.len + 1, variables}};
  return entailment_text(arena, &rig->fixture->definitions, &renamed);
}

static inline void assert_renames(Rig *rig, const Entailment *actual, const char *expected) {
  const Entailment wanted = fixture_entailment(rig->fixture, expected);
  assert_string_equal(rig_canonical(rig, actual), rig_canonical(rig, &wanted));
}

// The library's last lemma is synthesized, holds by the kernel, and is the expected one.
static inline void assert_last_lemma(Rig *rig, const char *expected) {
  assert_true(rig->library.lemmas.len > 0);
  const Lemma *lemma = &rig->library.lemmas.at[rig->library.lemmas.len - 1];
  assert_int_equal(lemma->source, SOURCE_SYNTHESIS);
  assert_false(lemma->retired);
  assert_true(theorem_holds(rig->bench.arena, lemma->theorem, NULL));
  assert_renames(rig, theorem_statement(lemma->theorem), expected);
}

#endif
