// Atoms, heaps and queries.
#include "logic/print/printer.h"

static void print_observed_heap(Text *text, Printer *printer, const Heap *heap);

static Atom also_without(Arena *arena, Atom atom, const Atom *call) {
  TermVec all = {0};
  for (uint32_t i = 0; i < atom.without_count; i++)
    VEC_PUSH(arena, all, atom.without[i]);
  for (uint32_t i = 0; i < call->without_count; i++)
    VEC_PUSH(arena, all, call->without[i]);
  atom.without = all.at;
  atom.without_count = all.len;
  return atom;
}

// A call of a nameless predicate, as the disjunction that it stands for.
static void print_cases(Text *text, Printer *printer, const Atom *call) {
  Arena *arena = printer->arena;
  const Predicate *predicate = &printer->definitions->predicates.at[call->symbol];
  Term *images = ARENA_ARRAY(arena, Term, predicate->scope.count);
  for (uint32_t i = 1; i < predicate->scope.count; i++)
    images[i] = i <= call->arity ? call->args[i - 1]
                                 : term_var(printer_fresh(printer, &predicate->scope.variables[i]));
  const Subst subst = {.images = images, .count = predicate->scope.count};
  text_add(text, predicate->case_count ? "(" : "(false");
  for (uint32_t i = 0; i < predicate->case_count; i++) {
    Heap heap = heap_substitute(arena, &predicate->cases[i], &subst);
    Atom *atoms = ARENA_ARRAY(arena, Atom, heap.atom_count);
    for (uint32_t j = 0; j < heap.atom_count; j++)
      atoms[j] = also_without(arena, heap.atoms[j], call);
    heap.atoms = atoms;
    text_add(text, i ? " \\/ " : "");
    print_observed_heap(text, printer, &heap);
  }
  text_add(text, ")");
}

static void print_without(Text *text, Printer *printer, const Atom *atom) {
  for (uint32_t i = 0; i < atom->without_count; i++) {
    const Term address = atom->without[i];
    text_add(text, i ? "," : " without(");
    const bool is_number = printer->definitions->nil_is_zero && term_sort(address) == SORT_INT &&
                           natural_type(printer, address).reading == READING_NUMBER;
    if (is_number)
      print_typed_term(text, printer, address, (IntegerType){READING_ADDRESS, ANY_RECORD});
    else
      print_term(text, printer, address);
  }
  text_add(text, atom->without_count ? ")" : "");
}

static void print_observed_atom(Text *text, Printer *printer, const Atom *atom) {
  const Definitions *definitions = printer->definitions;
  if (!atom->is_cell && !definitions->predicates.at[atom->symbol].name) {
    print_cases(text, printer, atom);
    return;
  }
  if (atom->is_cell) {
    print_argument(text, printer, atom->args[0], atom_slot(definitions, atom, 0));
    text_add(text, "->");
  }
  text_add(text, printer_symbol(printer, atom->is_cell, atom->symbol));
  text_add(text, atom->is_cell ? "{" : "(");
  for (uint32_t i = atom->is_cell; i < atom->arity; i++) {
    text_add(text, i > atom->is_cell ? "," : "");
    print_argument(text, printer, atom->args[i], atom_slot(definitions, atom, i));
  }
  text_add(text, atom->is_cell ? "}" : ")");
  print_without(text, printer, atom);
}

void print_atom(Text *text, Printer *printer, const Atom *atom) {
  const Heap heap = {.atom_count = 1, .atoms = atom, .pure = pure_bool(true)};
  printer_observe(printer, &(Query){.left_count = 1, .left = &heap});
  print_observed_atom(text, printer, atom);
}

static void print_observed_heap(Text *text, Printer *printer, const Heap *heap) {
  const uint32_t outer_sizes = printer->sizes.len;
  Binding binding = {heap->bound, heap->bound_count, heap->pure};
  if (printer->inlines_sizes)
    binding = inline_sizes(printer, PURE_EXISTS, heap->bound, heap->bound_count, heap->pure);
  if (binding.count)
    print_binder(text, printer, "exists", binding.bound, binding.count);
  for (uint32_t i = 0; i < heap->atom_count; i++) {
    text_add(text, i ? " * " : "");
    print_observed_atom(text, printer, &heap->atoms[i]);
  }
  if (heap->open)
    text_add(text, heap->atom_count ? " * ..." : "...");
  else if (!heap->atom_count)
    text_add(text, "emp");
  const Pure *pure = without_ranges(printer, binding.body);
  if (pure->kind != PURE_TRUE) {
    text_add(text, " & ");
    print_conjunct(text, printer, pure);
  }
  text_add(text, binding.count ? ")" : "");
  printer->sizes.len = outer_sizes;
}

void print_heap(Text *text, Printer *printer, const Heap *heap) {
  print_disjunction(text, printer, heap, 1);
}

void print_disjunction(Text *text, Printer *printer, const Heap *heaps, uint32_t count) {
  printer_observe(printer, &(Query){.left_count = count, .left = heaps});
  text_add(text, count ? "" : "false");
  for (uint32_t i = 0; i < count; i++) {
    text_add(text, i ? " \\/ " : "");
    print_observed_heap(text, printer, &heaps[i]);
  }
}

void print_heap_alone(Text *text, Printer *printer, const Heap *heap) {
  printer->kind_shown = (Table){.arena = printer->arena};
  annotate_open_kinds(printer, &(Query){.left_count = 1, .left = heap});
  print_heap(text, printer, heap);
  printer->annotated = NULL;
}

const char *query_text(Arena *arena, const Definitions *definitions, const Query *query) {
  Printer *printer = printer_new(arena, definitions, &query->scope);
  printer_observe(printer, query);
  annotate_open_kinds(printer, query);
  printer->inlines_sizes = true;
  Text text = {.arena = arena};
  print_disjunction(&text, printer, query->left, query->left_count);
  text_add(&text, " |- ");
  print_disjunction(&text, printer, query->right, query->right_count);
  return text_string(&text);
}

const char *entailment_text(Arena *arena, const Definitions *definitions,
                            const Entailment *entailment) {
  const Query query = {1, entailment->right_count, &entailment->left, entailment->right,
                       entailment->scope};
  return query_text(arena, definitions, &query);
}
