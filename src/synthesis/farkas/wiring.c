#include "synthesis/farkas/wiring.h"

#include "synthesis/farkas/solve.h"

typedef struct Wiring {
  const Term *images;  // by variable index; TERM_NONE at 0 and for integers
  uint32_t agreements; // pairs that it equates, and the goal too
  uint32_t demands;    // left locations that it equates with others
  uint32_t existentials;
} Wiring;
typedef VEC(Wiring) WiringVec;

static bool equates(const Term *images, uint32_t a, uint32_t b) {
  return !term_is_none(images[b]) && term_equal(a == 0 ? term_var(VAR_NIL) : images[a], images[b]);
}

// Whether `strong` equates all that `weak` does.
static bool entails(const Term *strong, const Term *weak, uint32_t count) {
  for (uint32_t i = 1; i < count; i++)
    if (!term_is_none(weak[i]) && !equates(strong, var_index(term_as_var(weak[i])), i))
      return false;
  return true;
}

static void add_if_general(Arena *arena, WiringVec *wirings, Wiring wiring, uint32_t count) {
  budget_tick(arena->budget, (uint64_t)wirings->len * count / 4);
  for (uint32_t i = 0; i < wirings->len; i++)
    if (entails(wiring.images, wirings->at[i].images, count))
      return;
  uint32_t kept = 0;
  for (uint32_t i = 0; i < wirings->len; i++)
    if (!entails(wirings->at[i].images, wiring.images, count))
      wirings->at[kept++] = wirings->at[i];
  wirings->len = kept;
  VEC_PUSH(arena, *wirings, wiring);
}

// The position of the right atom that has the variable, or NO_ATOM.
static uint32_t right_atom_of(const Template *template, uint32_t index) {
  for (uint32_t i = 0; index > 0 && i < template->right.atom_count; i++)
    if (atom_mentions(&template->right.atoms[i], scope_var(&template->scope, index)))
      return i;
  return NO_ATOM;
}

// Rates the wiring. It fits if the goal meets its demands on the left atoms, and links its right
// atoms in one of the ways that the wiring does.
static bool fits_goal(const Template *template, Wiring *wiring) {
  bool linked = template->right.atom_count == 1;
  for (uint32_t b = 1; b < template->scope.count; b++) {
    if (term_is_none(wiring->images[b]))
      continue;
    const uint32_t atom = right_atom_of(template, b);
    const bool stays = var_index(term_as_var(wiring->images[b])) == b;
    wiring->demands += atom == NO_ATOM && !stays;
    wiring->existentials += atom != NO_ATOM && stays;
    for (uint32_t a = 0; template->hints && a < b; a++) {
      if (!equates(wiring->images, a, b))
        continue;
      const bool agrees = term_equal(template->hints[a], template->hints[b]);
      if (atom == NO_ATOM && !agrees)
        return false;
      const uint32_t other = right_atom_of(template, a);
      wiring->agreements += agrees;
      linked |= agrees && other != NO_ATOM && other != atom;
    }
  }
  return linked || !template->hints;
}

static bool is_better(const Wiring *a, const Wiring *b) {
  if (a->agreements != b->agreements)
    return a->agreements > b->agreements;
  if (a->demands != b->demands)
    return a->demands < b->demands;
  return a->existentials < b->existentials;
}

static Template wired(Arena *arena, const Template *template, const Wiring *wiring) {
  const Subst subst = {.images = wiring->images, .count = template->scope.count};
  Template result = *template;
  result.wired = true;
  result.right.bound_count = 0;
  result.left = heap_substitute(arena, &result.left, &subst);
  result.right = heap_substitute(arena, &result.right, &subst);
  VarVec bound = {0};
  for (uint32_t i = 0; i < template->right.bound_count; i++) {
    const Var var = template->right.bound[i];
    if (term_as_var(term_substitute(arena, term_var(var), &subst)) == var)
      VEC_PUSH(arena, bound, var);
  }
  result.right.bound = bound.at;
  result.right.bound_count = bound.len;
  return result;
}

TemplateVec wire_template(const Bench *bench, const Template *template, Side side) {
  Arena *arena = bench->arena;
  TemplateVec results = {0};
  if (template->wired) {
    VEC_PUSH(arena, results, *template);
    return results;
  }
  UnknownEntailment unknown = {template, .relation.known = pure_bool(true), .side = side};
  for (uint32_t i = 1; i < template->scope.count; i++)
    VEC_PUSH(arena, unknown.relation.params, scope_var(&template->scope, i));
  const AssumptionVec proofs = prove_deep_branch(bench, &unknown);
  WiringVec general = {0}, fitting = {0};
  for (uint32_t i = 0; i < proofs.len; i++) {
    const Term *images =
        propagate_equalities(bench, &unknown.relation, &proofs.at[i], template->scope.count);
    add_if_general(arena, &general, (Wiring){.images = images}, template->scope.count);
  }
  for (uint32_t i = 0; i < general.len; i++) {
    Wiring wiring = general.at[i];
    if (!fits_goal(template, &wiring))
      continue;
    VEC_PUSH(arena, fitting, wiring);
    uint32_t place = fitting.len - 1;
    for (; place > 0 && is_better(&wiring, &fitting.at[place - 1]); place--)
      fitting.at[place] = fitting.at[place - 1];
    fitting.at[place] = wiring;
  }
  for (uint32_t i = 0; i < fitting.len && i < 2 + bench->search->round; i++) {
    const Template result = wired(arena, template, &fitting.at[i]);
    VEC_PUSH(arena, results, result);
  }
  return results;
}
