#include "synthesis/guess/tiling.h"

#include "logic/property.h"
#include "search/branch.h"
#include "synthesis/guess/canonical.h"

// The atoms of both sides, the left ones first.
typedef struct Tiling {
  Search *search;
  Arena *arena;
  AtomVec atoms;
  uint32_t left_count, next_index;
  VarVec bound;
  const Pure *given, *promised; // what the wiring says that no substitution can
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

static Var parameter_at(Search *search, const Atom *call, uint32_t position) {
  return scope_var(&search_predicate(search, call->symbol)->scope, position + 1);
}

static bool places(const Layout *layout, Var var) {
  return term_mentions(layout->from, var) ||
         (!term_is_none(layout->length) && term_mentions(layout->length, var)) ||
         (!term_is_none(layout->count) && term_mentions(layout->count, var));
}

// The parameter that the base case compares this one with, if just one of the two changes from step
// to step: they are the two ends of a segment, as a lower and an upper bound are. Or NO_ATOM.
static uint32_t other_end(Search *search, const Atom *call, uint32_t position) {
  const Predicate *predicate = search_predicate(search, call->symbol);
  for (uint32_t i = 0; i < predicate->case_count; i++) {
    const Pure *base = predicate->cases[i].pure;
    for (uint32_t j = 0;
         recursive_calls(search, call->symbol, i) == 0 && j < pure_conjunct_count(base); j++)
      for (uint32_t other = 0; other < call->arity; other++)
        if (is_static(search, call->symbol, other) != is_static(search, call->symbol, position) &&
            pure_mentions(pure_conjunct(base, j), parameter_at(search, call, position)) &&
            pure_mentions(pure_conjunct(base, j), parameter_at(search, call, other)))
          return other;
  }
  return NO_ATOM;
}

static void set_argument(Tiling *tiling, uint32_t atom, uint32_t position, Term value) {
  const Var var = term_as_var(tiling->atoms.at[atom].args[position]);
  if (var != VAR_NONE && !term_equal(term_var(var), value))
    replace(tiling, var, value);
}

// A part keeps what is the same all through the whole, such as a base address or a key.
static void tie_part(Tiling *tiling, uint32_t whole, uint32_t part, bool keys_too) {
  Search *search = tiling->search;
  const Atom *call = &tiling->atoms.at[whole];
  const Layout *layout = analysis_predicate_layout(search->analysis, call->symbol);
  for (uint32_t i = 0; atom_same_symbol(call, &tiling->atoms.at[part]) && i < call->arity; i++) {
    const Var parameter = parameter_at(search, call, i);
    if (!is_static(search, call->symbol, i) || other_end(search, call, i) != NO_ATOM)
      continue;
    const bool is_scale = !term_is_none(layout->count) && term_mentions(layout->scale, parameter);
    const bool is_base = term_mentions(layout->from, parameter) && term_size(layout->from) > 1;
    if (is_scale || is_base || (keys_too && !places(layout, parameter)))
      set_argument(tiling, part, i, call->args[i]);
  }
}

// The two parts of a segment keep its outer ends, and meet in one value, which a cut finds.
static void tie_segments(Tiling *tiling, uint32_t whole, uint32_t first) {
  Search *search = tiling->search;
  const Atom *call = &tiling->atoms.at[whole], *parts = &tiling->atoms.at[first];
  const Layout *layout = analysis_predicate_layout(search->analysis, call->symbol);
  for (uint32_t i = 0;
       atom_same_symbol(call, parts) && atom_same_symbol(call, parts + 1) && i < call->arity; i++) {
    const uint32_t last = other_end(search, call, i);
    if (last == NO_ATOM || is_static(search, call->symbol, i) != layout->grows_at_end ||
        places(layout, parameter_at(search, call, i)) ||
        term_as_var(parts->args[last]) == VAR_NONE ||
        term_sort(call->args[i]) != term_sort(call->args[last]))
      continue;
    set_argument(tiling, first, i, call->args[i]);
    set_argument(tiling, first + 1, last, call->args[last]);
    set_argument(tiling, first + 1, i, parts->args[last]);
    if (whole == 0)
      VEC_PUSH(tiling->arena, tiling->bound, term_as_var(parts->args[last]));
  }
}

static const Pure *size_reaches(const Tiling *tiling, Property how, uint32_t atom, Term address) {
  const Layout layout = layout_at(tiling, atom);
  if (term_is_none(layout.count) || !term_equal(layout.scale, term_int(1)))
    return pure_bool(true);
  const Term base = term_add(tiling->arena, layout.from, layout.length);
  return pure_property(tiling->arena, how, layout.count, term_sub(tiling->arena, address, base));
}

// A length that is the size of a collection is no term, so formulas say where the cut is.
static void state_cut_point(Tiling *tiling) {
  const Term point = layout_at(tiling, 2).from;
  tiling->promised = size_reaches(tiling, PROPERTY_SIZE, 1, point);
  if (tiling->promised->kind != PURE_TRUE)
    tiling->given =
        pure_and(tiling->arena, pure_ge(tiling->arena, point, layout_at(tiling, 0).from),
                 size_reaches(tiling, PROPERTY_SIZE_AT_LEAST, 0, point));
}

// With `tightly`, the parts share the values of the whole as well as its place.
static Tiling wire(Search *search, Arena *arena, const LemmaRequest *request, bool tightly) {
  const Entailment *goal = &request->goal;
  Tiling tiling = {search,
                   arena,
                   .left_count = goal->left.atom_count,
                   .next_index = 1,
                   .given = pure_bool(true),
                   .promised = pure_bool(true)};
  add_side(&tiling, &goal->left, request->left);
  add_side(&tiling, goal->right, request->right);
  const uint32_t first_right = tiling.left_count, count = tiling.atoms.len;
  const bool cuts = request->want == WANT_CUT;
  for (uint32_t i = 0; count > 2 && i < 2; i++)
    tie_part(&tiling, cuts ? 0 : first_right, cuts + i, tightly);
  if (tightly && count > 2)
    tie_segments(&tiling, cuts ? 0 : first_right, cuts);
  for (uint32_t i = 1; i < count; i++)
    equate(&tiling, layout_at(&tiling, i).from,
           i == first_right ? layout_at(&tiling, 0).from : end_at(&tiling, i - 1));
  equate(&tiling, end_at(&tiling, first_right - 1), end_at(&tiling, count - 1));
  if (cuts)
    state_cut_point(&tiling);
  return tiling;
}

static bool is_on_left(const Tiling *tiling, Var var) {
  for (uint32_t i = 0; i < tiling->left_count; i++)
    if (atom_mentions(&tiling->atoms.at[i], var))
      return true;
  return false;
}

// Notes which right integers the wiring has dealt with. Returns whether that is all right values.
static bool mark_wired(const Tiling *tiling, Template *template) {
  bool all = true;
  uint64_t bit = 1;
  for (uint32_t i = tiling->left_count; i < tiling->atoms.len; i++) {
    const Atom *atom = &tiling->atoms.at[i];
    const Layout layout = layout_at(tiling, i);
    for (uint32_t j = 0; j < atom->arity; j++) {
      const Var var = term_as_var(atom->args[j]);
      const bool is_integer = term_sort(atom->args[j]) == SORT_INT;
      const bool is_wired = var == VAR_NONE || is_on_left(tiling, var) ||
                            vars_contain(&tiling->bound, var) ||
                            (is_integer && places(&layout, var));
      all &= is_wired;
      *(is_wired ? &template->wired_integers : &template->open_integers) |= is_integer ? bit : 0;
      bit <<= is_integer;
    }
  }
  return all;
}

static bool is_bound(void *vars, Var var) {
  return vars_contain(vars, var);
}

static const Pure *invariant_at(const Tiling *tiling, uint32_t i) {
  const Atom *atom = &tiling->atoms.at[i];
  const Summary *summary =
      atom->is_cell ? NULL : theory_standing(tiling->search->theory, atom->symbol);
  return summary ? summary_at(tiling->arena, &(Summary){.pure = summary->pure}, atom, 0)
                 : pure_bool(true);
}

// What the right side's invariants ask beyond those of the left.
static const Pure *evident_precondition(Tiling *tiling) {
  Solver *solver = solver_new(tiling->arena, theory_oracle(tiling->search->theory));
  const Pure *precondition = pure_bool(true);
  for (uint32_t i = 0; i < tiling->atoms.len; i++) {
    const Pure *invariant = invariant_at(tiling, i);
    for (uint32_t j = 0; j < pure_conjunct_count(invariant); j++) {
      const Pure *fact = pure_conjunct(invariant, j);
      if (i >= tiling->left_count &&
          (pure_some_var(fact, is_bound, &tiling->bound) || solver_proves(solver, fact)))
        continue;
      solver_assume(solver, fact);
      precondition =
          i < tiling->left_count ? precondition : pure_and(tiling->arena, precondition, fact);
    }
  }
  return precondition;
}

static Entailment statement_of(const Tiling *tiling, const Pure *precondition) {
  const uint32_t count = tiling->left_count;
  Atom *lefts = arena_copy(tiling->arena, tiling->atoms.at, count * sizeof *lefts);
  // Induction is tried on the first atom first, and suits the one at the growing end.
  if (count == 2 && layout_at(tiling, count).grows_at_end) {
    lefts[0] = tiling->atoms.at[1];
    lefts[1] = tiling->atoms.at[0];
  }
  const Heap left = {.atom_count = count, .atoms = lefts, .pure = precondition};
  const Heap right = {tiling->bound.len,        tiling->atoms.len - count, tiling->bound.at,
                      tiling->atoms.at + count, tiling->promised,          false};
  return canonical_entailment(tiling->arena, &left, &right);
}

static bool says_nothing(const Entailment *statement) {
  return statement->left.atom_count == 1 && statement->right->atom_count == 1 &&
         atom_equal(statement->left.atoms, statement->right->atoms);
}

static Template template_of(Tiling *tiling) {
  const bool grows_at_end = layout_at(tiling, tiling->left_count).grows_at_end;
  Template template = {.holes = grows_at_end ? 0 : tiling->left_count - 1};
  if (mark_wired(tiling, &template)) {
    template.entailment = statement_of(tiling, evident_precondition(tiling));
    template.is_complete =
        says_nothing(&template.entailment) || !search_refutes(tiling->search, &template.entailment);
  }
  if (!template.is_complete)
    template.entailment = statement_of(tiling, tiling->given);
  return template;
}

TemplateVec tiling_templates(Search *search, Arena *arena, const LemmaRequest *request) {
  Tiling tight = wire(search, arena, request, true), loose = wire(search, arena, request, false);
  TemplateVec templates = {0};
  VEC_PUSH(arena, templates, template_of(&tight));
  // A cut that loosens values is a cut and a conversion. A join may need to loosen them between.
  bool differs = false;
  for (uint32_t i = 0; request->want == WANT_JOIN && i < tight.atoms.len; i++)
    differs |= !atom_equal(&tight.atoms.at[i], &loose.atoms.at[i]);
  if (differs)
    VEC_PUSH(arena, templates, template_of(&loose));
  return templates;
}
