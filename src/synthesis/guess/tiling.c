#include "synthesis/guess/tiling.h"

#include "search/branch.h"
#include "synthesis/guess/canonical.h"

// The atoms of both sides, the left ones first.
typedef struct Tiling {
  Search *search;
  Arena *arena;
  AtomVec atoms;
  uint32_t left_count, next_index;
} Tiling;

static void add_atom(Tiling *tiling, const Atom *given, const Argument *arguments) {
  Term *args = ARENA_ARRAY(tiling->arena, Term, given->arity);
  for (uint32_t i = 0; i < given->arity; i++)
    args[i] = arguments[i] == ARGUMENT_CONSTANT
                  ? given->args[i]
                  : term_var(var_make(tiling->next_index++, term_sort(given->args[i])));
  VEC_PUSH(tiling->arena, tiling->atoms,
           (Atom){given->is_cell, given->symbol, given->arity, .args = args});
}

static void add_side(Tiling *tiling, const Heap *side, const Argument *arguments) {
  for (uint32_t i = 0; i < side->atom_count; arguments += side->atoms[i++].arity)
    add_atom(tiling, &side->atoms[i], arguments);
}

static Layout layout_at(const Tiling *tiling, uint32_t i) {
  return analysis_layout(tiling->search->analysis, tiling->arena, &tiling->atoms.at[i]);
}

static Term end_at(const Tiling *tiling, uint32_t i) {
  const Layout layout = layout_at(tiling, i);
  return layout_end(tiling->arena, &layout);
}

static void replace(Tiling *tiling, Var var, Term value) {
  const Subst subst = {.images = &value, .first = var_index(var), .count = 1};
  for (uint32_t i = 0; i < tiling->atoms.len; i++)
    tiling->atoms.at[i] = atom_substitute(tiling->arena, &tiling->atoms.at[i], &subst);
}

// Solves for the last variable that allows it. What is left unsolved is for the samples to show.
static void equate(Tiling *tiling, Term a, Term b) {
  const Pure *equation =
      term_is_none(a) || term_is_none(b) ? pure_bool(true) : pure_eq(tiling->arena, a, b);
  for (uint32_t i = equation->kind == PURE_EQ ? term_size(equation->a) : 0; i-- > 0;) {
    const Monomial monomial = term_monomial(equation->a, i);
    if (num_is_unit(monomial.coefficient)) {
      replace(tiling, monomial.var, term_solve(tiling->arena, equation->a, monomial.var));
      return;
    }
  }
}

// Whether the parameter is the same all through a call, and either a base that an index is added to
// or the size of a step. The parts of a call keep those.
static bool is_kept_by_parts(Search *search, const Atom *call, uint32_t position) {
  const Layout *layout = analysis_predicate_layout(search->analysis, call->symbol);
  const Var parameter = scope_var(&search_predicate(search, call->symbol)->scope, position + 1);
  if (!layout || var_sort(parameter) != SORT_INT || !is_static(search, call->symbol, position))
    return false;
  if (!term_is_none(layout->count) && term_mentions(layout->scale, parameter))
    return true;
  bool has_index = false;
  for (uint32_t i = 0; i < term_size(layout->from); i++)
    has_index |=
        !is_static(search, call->symbol, var_index(term_monomial(layout->from, i).var) - 1);
  return has_index && term_mentions(layout->from, parameter);
}

static void tie_part(Tiling *tiling, uint32_t whole, uint32_t part) {
  const Atom *atoms = tiling->atoms.at;
  for (uint32_t i = 0; !atoms[whole].is_cell && atom_same_symbol(&atoms[whole], &atoms[part]) &&
                       i < atoms[whole].arity;
       i++)
    if (is_kept_by_parts(tiling->search, &atoms[whole], i))
      equate(tiling, atoms[whole].args[i], atoms[part].args[i]);
}

// The integers that say nothing of where a right atom lies are for the lemma to choose.
static uint64_t open_integers(const Tiling *tiling) {
  uint64_t open = 0, bit = 1;
  for (uint32_t i = tiling->left_count; i < tiling->atoms.len; i++) {
    const Atom *atom = &tiling->atoms.at[i];
    const Term from = layout_at(tiling, i).from, to = end_at(tiling, i);
    for (uint32_t j = 0; j < atom->arity; j++) {
      const Var var = term_as_var(atom->args[j]);
      if (term_sort(atom->args[j]) != SORT_INT)
        continue;
      if (var != VAR_NONE && !term_mentions(from, var) &&
          (term_is_none(to) || !term_mentions(to, var)))
        open |= bit;
      bit <<= 1;
    }
  }
  return open;
}

TemplateVec tiling_templates(Search *search, Arena *arena, const LemmaRequest *request) {
  const Entailment *goal = &request->goal;
  Tiling tiling = {search, arena, .left_count = goal->left.atom_count, .next_index = 1};
  add_side(&tiling, &goal->left, request->left);
  add_side(&tiling, goal->right, request->right);
  const uint32_t first_right = tiling.left_count, count = tiling.atoms.len;
  for (uint32_t i = 0; count > 2 && i < count; i++) {
    const uint32_t whole = first_right == 1 ? 0 : first_right;
    if (i != whole)
      tie_part(&tiling, whole, i);
  }
  for (uint32_t i = 1; i < count; i++)
    equate(&tiling, layout_at(&tiling, i).from,
           i == first_right ? layout_at(&tiling, 0).from : end_at(&tiling, i - 1));
  equate(&tiling, end_at(&tiling, first_right - 1), end_at(&tiling, count - 1));

  const Heap left = {.atom_count = first_right, .atoms = tiling.atoms.at, .pure = pure_bool(true)};
  const Heap right = {.atom_count = count - first_right,
                      .atoms = tiling.atoms.at + first_right,
                      .pure = pure_bool(true)};
  TemplateVec templates = {0};
  VEC_PUSH(arena, templates,
           (Template){.entailment = canonical_entailment(arena, &left, &right),
                      .holes = first_right - 1,
                      .open_integers = open_integers(&tiling)});
  return templates;
}
