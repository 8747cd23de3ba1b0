// The logic has no term for a size, so `size(A)<size(B)` is `exists k. size(A)=k & size(B)>k`
// there. This puts such a variable's size back in its place.
#include "logic/print/printer.h"

static bool mentions_no_integer(Term term) {
  for (uint32_t i = 0; i < term_size(term); i++)
    if (var_sort(term_monomial(term, i).var) == SORT_INT)
      return false;
  return true;
}

// The place among the bound variables of one that the part defines as a size; or their number.
static uint32_t defined_variable(const Printer *printer, const Binding *binding, const Pure *part,
                                 PureKind defines) {
  if (part->kind != defines || part->property != PROPERTY_SIZE || !mentions_no_integer(part->a))
    return binding->count;
  const Var var = term_as_var(part->b);
  const Variable *declared = printer_variable(printer, var);
  uint32_t place = declared && declared->name ? binding->count : 0;
  while (place < binding->count && binding->bound[place] != var)
    place++;
  return place;
}

Binding inline_sizes(Printer *printer, PureKind quantifier, const Var *bound, uint32_t count,
                     const Pure *body) {
  Arena *arena = printer->arena;
  const bool exists = quantifier == PURE_EXISTS;
  const bool has_parts = body->kind == (exists ? PURE_AND : PURE_OR);
  Var *kept = arena_copy(arena, bound, count * sizeof *bound);
  Binding binding = {kept, count, body};
  PureVec rest = {0};
  for (uint32_t i = 0; i < (has_parts ? body->count : 1); i++) {
    const Pure *part = has_parts ? body->parts[i] : body;
    const uint32_t place =
        defined_variable(printer, &binding, part, exists ? PURE_HOLDS : PURE_FAILS);
    if (place == binding.count) {
      VEC_PUSH(arena, rest, part);
      continue;
    }
    const Var var = kept[place];
    memmove(kept + place, kept + place + 1, (--binding.count - place) * sizeof(Var));
    VEC_PUSH(arena, printer->sizes, (InlinedSize){var, part->a});
  }
  binding.body = (exists ? pure_all : pure_any)(arena, rest.at, rest.len);
  return binding;
}

const char *integer_text(Printer *printer, Var var) {
  budget_tick(printer->arena->budget, printer->sizes.len / 16);
  for (uint32_t i = printer->sizes.len; i-- > 0;) {
    if (printer->sizes.at[i].var != var)
      continue;
    Text text = {.arena = printer->arena};
    text_add(&text, "size(");
    print_term(&text, printer, printer->sizes.at[i].collection);
    text_add(&text, ")");
    return text_string(&text);
  }
  return printer_name(printer, var);
}
