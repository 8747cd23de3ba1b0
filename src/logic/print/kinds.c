// Finds the collection variables whose kind the reader can infer from the text. In `A=B+C` alone it
// cannot, and would take them for integers.
#include "logic/print/printer.h"

static bool is_shown(const Printer *printer, Term term) {
  if (!term_is_compound(term)) {
    const Var var = term_as_var(term);
    const uint32_t *shown = table_find(&printer->kind_shown, &var, sizeof var);
    return var_index(var) == 0 || (shown && *shown);
  }
  const Compound *compound = term_compound(term);
  const bool keeps_kind = compound->op == OPERATOR_SUM || compound->op == OPERATOR_DIFFERENCE ||
                          compound->op == OPERATOR_INTERSECTION;
  for (uint32_t i = 0; keeps_kind && i < compound->count; i++)
    if (is_shown(printer, compound->operands[i]))
      return true;
  return !keeps_kind;
}

// `shown` says whether the context shows the term's kind.
static void spread(Printer *printer, Term term, bool shown) {
  if (!sort_is_collection(term_sort(term)))
    return;
  shown |= is_shown(printer, term);
  if (!term_is_compound(term)) {
    const Var var = term_as_var(term);
    *table_insert(&printer->kind_shown, &var, sizeof var) = shown;
    return;
  }
  const Compound *compound = term_compound(term);
  for (uint32_t i = 0; i < compound->count; i++)
    spread(printer, compound->operands[i], shown && compound->op != OPERATOR_CONVERT);
}

// Quantifiers use the same variables again.
static void forget_bound(Printer *printer, const Pure *quantifier) {
  for (uint32_t i = 0; i < quantifier->count; i++)
    *table_insert(&printer->kind_shown, &quantifier->bound[i], sizeof(Var)) = false;
}

static void spread_in_pure(Printer *printer, const Pure *pure) {
  budget_tick(printer->arena->budget, 1);
  for (uint32_t i = 0; pure_is_connective(pure) && i < pure->count; i++)
    spread_in_pure(printer, pure->parts[i]);
  if (pure_is_quantifier(pure)) {
    observe_bound_kinds(printer, pure);
    forget_bound(printer, pure);
  }
  if (!pure_is_property(pure))
    return;
  const bool alike = pure->property == PROPERTY_EQUAL || pure->property == PROPERTY_SUBSET;
  const bool shown = pure->property == PROPERTY_SORTED ||
                     (alike && (is_shown(printer, pure->a) || is_shown(printer, pure->b)));
  spread(printer, pure->a, shown);
  spread(printer, pure->b, shown);
}

void observe_bound_kinds(Printer *printer, const Pure *quantifier) {
  if (!printer->annotated)
    return;
  forget_bound(printer, quantifier);
  spread_in_pure(printer, quantifier->body);
}

// A nameless predicate is printed in place, where its arguments may stand anywhere.
static void spread_in_atom(Printer *printer, const Atom *atom) {
  for (uint32_t i = 0; !atom->is_cell && i < atom->arity; i++)
    spread(printer, atom->args[i], printer->definitions->predicates.at[atom->symbol].name != NULL);
}

static void spread_in_heaps(Printer *printer, const Heap *heaps, uint32_t count) {
  for (uint32_t i = 0; i < count; i++) {
    for (uint32_t j = 0; j < heaps[i].atom_count; j++)
      spread_in_atom(printer, &heaps[i].atoms[j]);
    spread_in_pure(printer, heaps[i].pure);
  }
}

void annotate_open_kinds(Printer *printer, const Query *query) {
  printer->annotated = query;
  // Twice, for what a later part shows of an earlier one. More would only save an annotation.
  for (int round = 0; round < 2; round++) {
    spread_in_heaps(printer, query->left, query->left_count);
    spread_in_heaps(printer, query->right, query->right_count);
  }
}

bool needs_annotation(Printer *printer, Var var) {
  if (!printer->annotated || is_shown(printer, term_var(var)))
    return false;
  spread(printer, term_var(var), true);
  if (var_index(var) < FIRST_BOUND_INDEX)
    annotate_open_kinds(printer, printer->annotated);
  return true;
}
