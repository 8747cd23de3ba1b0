#include "support/scramble.h"

#include "logic/print.h"

typedef struct Scrambler {
  Arena *arena;
  Random *random;
  const Definitions *original;
  Definitions renamed;
  uint32_t **fields, **parameters; // by symbol: the old position at each new one
} Scrambler;

static uint32_t *permutation(Scrambler *scrambler, uint32_t count) {
  uint32_t *order = ARENA_ARRAY(scrambler->arena, uint32_t, count);
  for (uint32_t i = 0; i < count; i++) {
    const uint32_t j = random_below(scrambler->random, i + 1);
    order[i] = order[j];
    order[j] = i;
  }
  return order;
}

static const char *new_name(Scrambler *scrambler, char letter, uint32_t number) {
  Text name = {.arena = scrambler->arena};
  text_format(&name, "%c%u_%u", letter, random_below(scrambler->random, 1000), number);
  return text_string(&name);
}

static Printer *renaming_printer(Scrambler *scrambler, const Scope *scope) {
  Variable *variables = ARENA_ARRAY(scrambler->arena, Variable, scope->count);
  for (uint32_t i = 1; i < scope->count; i++)
    variables[i] = (Variable){new_name(scrambler, 'v', i), NULL, scope->variables[i].sort};
  Scope *renamed = ARENA_NEW(scrambler->arena, Scope);
  *renamed = (Scope){scope->count, variables};
  return printer_new(scrambler->arena, &scrambler->renamed, renamed);
}

static Heap shuffled_heap(Scrambler *scrambler, Heap heap) {
  Arena *arena = scrambler->arena;
  Atom *atoms = ARENA_ARRAY(arena, Atom, heap.atom_count);
  const uint32_t *order = permutation(scrambler, heap.atom_count);
  for (uint32_t i = 0; i < heap.atom_count; i++) {
    const Atom *old = &heap.atoms[order[i]];
    const uint32_t *positions =
        (old->is_cell ? scrambler->fields : scrambler->parameters)[old->symbol];
    Term *args = arena_copy(arena, old->args, old->arity * sizeof *args);
    for (uint32_t j = old->is_cell; j < old->arity; j++)
      args[j] = old->args[positions[j - old->is_cell] + old->is_cell];
    atoms[i] = *old;
    atoms[i].args = args;
  }
  const uint32_t count = pure_conjunct_count(heap.pure);
  const Pure **conjuncts = ARENA_ARRAY(arena, const Pure *, count);
  order = permutation(scrambler, count);
  for (uint32_t i = 0; i < count; i++)
    conjuncts[i] = pure_conjunct(heap.pure, order[i]);
  heap.atoms = atoms;
  heap.pure = pure_all(arena, conjuncts, count);
  return heap;
}

static const Heap *shuffled_heaps(Scrambler *scrambler, const Heap *heaps, uint32_t count) {
  Heap *shuffled = ARENA_ARRAY(scrambler->arena, Heap, count);
  const uint32_t *order = permutation(scrambler, count);
  for (uint32_t i = 0; i < count; i++)
    shuffled[i] = shuffled_heap(scrambler, heaps[order[i]]);
  return shuffled;
}

static void print_shuffled(Scrambler *scrambler, Text *text, Printer *printer, const Heap *heaps,
                           uint32_t count) {
  print_disjunction(text, printer, shuffled_heaps(scrambler, heaps, count), count);
}

static const char *type_of(const Scrambler *scrambler, const Variable *field) {
  for (uint32_t i = 0; field->type && i < scrambler->original->records.len; i++)
    if (strcmp(field->type, scrambler->original->records.at[i].name) == 0)
      return scrambler->renamed.records.at[i].name;
  return "int"; // a `bool` too, as its range is printed with the formulas
}

static void print_records(Scrambler *scrambler, Text *text) {
  for (uint32_t i = 0; i < scrambler->renamed.records.len; i++) {
    const Record *record = &scrambler->renamed.records.at[i];
    text_format(text, "data %s {", record->name);
    for (uint32_t j = 0; j < record->field_count; j++)
      text_format(text, " %s %s;", type_of(scrambler, &record->fields[scrambler->fields[i][j]]),
                  new_name(scrambler, 'f', j));
    text_add(text, " };\n");
  }
}

static void print_predicates(Scrambler *scrambler, Text *text) {
  const uint32_t *order = permutation(scrambler, scrambler->renamed.predicates.len);
  for (uint32_t i = 0; i < scrambler->renamed.predicates.len; i++) {
    const Predicate *predicate = &scrambler->renamed.predicates.at[order[i]];
    if (!predicate->name)
      continue;
    Printer *printer = renaming_printer(scrambler, &predicate->scope);
    text_format(text, "pred %s(", predicate->name);
    for (uint32_t j = 0; j < predicate->arity; j++) {
      static const char *const annotations[] = {[CONTAINER_NONE] = "",
                                                [CONTAINER_SET] = ": set",
                                                [CONTAINER_BAG] = ": bag",
                                                [CONTAINER_SEQUENCE] = ": seq"};
      const Var parameter = scope_var(&predicate->scope, scrambler->parameters[order[i]][j] + 1);
      text_format(text, "%s%s%s", j > 0 ? "," : "", printer_name(printer, parameter),
                  annotations[sort_container(var_sort(parameter))]);
    }
    text_add(text, ") := ");
    print_shuffled(scrambler, text, printer, predicate->cases, predicate->case_count);
    text_add(text, ";\n");
  }
}

static const Heap *with_atoms(Arena *arena, const Heap *heaps, uint32_t count,
                              const AtomVec *more) {
  Heap *longer = arena_copy(arena, heaps, count * sizeof *heaps);
  for (Heap *heap = longer; heap < longer + count; heap++) {
    AtomVec atoms = {(Atom *)heap->atoms, heap->atom_count, heap->atom_count};
    for (uint32_t i = 0; i < more->len; i++)
      VEC_PUSH(arena, atoms, more->at[i]);
    heap->atoms = atoms.at;
    heap->atom_count = atoms.len;
  }
  return longer;
}

static Query with_bystanders(Arena *arena, const Query *query, uint32_t count) {
  VEC(Variable)
  variables = {(Variable *)query->scope.variables, query->scope.count, query->scope.count};
  AtomVec atoms = {0};
  for (uint32_t i = 0; i < count && query->left_count > 0 && query->left->atom_count > 0; i++) {
    const Atom *like = &query->left->atoms[i % query->left->atom_count];
    Term *args = ARENA_ARRAY(arena, Term, like->arity);
    for (uint32_t j = 0; j < like->arity; j++) {
      args[j] = term_var(var_make(variables.len, term_sort(like->args[j])));
      VEC_PUSH(arena, variables, (Variable){.sort = term_sort(args[j])});
    }
    VEC_PUSH(arena, atoms, (Atom){like->is_cell, like->symbol, like->arity, .args = args});
  }
  return (Query){query->left_count,
                 query->right_count,
                 with_atoms(arena, query->left, query->left_count, &atoms),
                 with_atoms(arena, query->right, query->right_count, &atoms),
                 {variables.len, variables.at}};
}

Scrambled scramble(Arena *arena, const Definitions *definitions, const Query *query,
                   uint32_t bystanders, Random *random) {
  const Query padded = with_bystanders(arena, query, bystanders);
  query = &padded;
  Scrambler scrambler = {arena, random, definitions,
                         .fields = ARENA_ARRAY(arena, uint32_t *, definitions->records.len),
                         .parameters = ARENA_ARRAY(arena, uint32_t *, definitions->predicates.len)};
  for (uint32_t i = 0; i < definitions->records.len; i++) {
    Record record = definitions->records.at[i];
    record.name = new_name(&scrambler, 'r', i);
    scrambler.fields[i] = permutation(&scrambler, record.field_count);
    VEC_PUSH(arena, scrambler.renamed.records, record);
  }
  for (uint32_t i = 0; i < definitions->predicates.len; i++) {
    Predicate predicate = definitions->predicates.at[i];
    scrambler.parameters[i] = permutation(&scrambler, predicate.arity);
    if (predicate.name)
      predicate.name = new_name(&scrambler, 'p', i);
    // A nested disjunction has no name, and is printed in place of its call.
    for (uint32_t j = 0; !predicate.name && j < predicate.arity; j++)
      scrambler.parameters[i][j] = j;
    VEC_PUSH(arena, scrambler.renamed.predicates, predicate);
  }
  for (Predicate *nested = scrambler.renamed.predicates.at;
       nested && nested < scrambler.renamed.predicates.at + definitions->predicates.len; nested++)
    if (!nested->name)
      nested->cases = shuffled_heaps(&scrambler, nested->cases, nested->case_count);
  Text declared = {.arena = arena}, asked = {.arena = arena};
  print_records(&scrambler, &declared);
  print_predicates(&scrambler, &declared);
  Printer *printer = renaming_printer(&scrambler, &query->scope);
  print_shuffled(&scrambler, &asked, printer, query->left, query->left_count);
  text_add(&asked, " |- ");
  print_shuffled(&scrambler, &asked, printer, query->right, query->right_count);
  return (Scrambled){text_string(&declared), text_string(&asked)};
}
