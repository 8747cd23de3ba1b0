// declare-heap, and the predicate that holds on all the heaps that it allows.
#include "syntax/smtlib/script.h"

// One more cell, of any address and content, and then any heap again.
static Node *any_cell(Script *script, uint32_t record, Node *rest) {
  Context *context = script->context;
  const HeapPair pair = script->heap.pairs[record];
  const uint32_t count = 1 + context->definitions->records.at[record].field_count;
  Node **operands = ARENA_ARRAY(context->scratch, Node *, count + 1);
  for (uint32_t i = 0; i < count; i++) {
    Type *type = i == 0                             ? pair.address
                 : pair.data->kind == TYPE_DATATYPE ? smt_record(pair.data)->field_types[i - 1]
                                                    : pair.data;
    operands[i] = node_new(context, context->scratch, NODE_VARIABLE, type, 0, NULL, 0);
  }
  Type *boolean = &context->boolean;
  Node *cell = node_new(context, context->scratch, NODE_CELL, boolean, 0, operands, count);
  cell->record = record;
  operands[count] =
      node_new(context, context->scratch, NODE_SEP, boolean, 0, (Node *[]){cell, rest}, 2);
  return node_new(context, context->scratch, NODE_EXISTS, boolean, 0, operands, count + 1);
}

static Predicate any_heap_definition(Script *script, const Callee *callee) {
  Context *context = script->context;
  Node *rest = node_new(context, context->scratch, NODE_CALL, &context->boolean, 0, NULL, 0);
  rest->callee = callee;
  Lowering lowering = lowering_start(context, context->lasting, BINDER_HEAP);
  HeapVec cases = {0};
  lower_heaps(&lowering, NULL, NULL, true, &cases);
  for (uint32_t i = 0; i < script->heap.count; i++)
    lower_heaps(&lowering, NULL, any_cell(script, i, rest), true, &cases);
  // No symbol of a script can have a bar in its name.
  return lower_predicate(&lowering, "any|heap", 0, cases);
}

// Definitions that came before declare-heap may call it, and must get the heaps declared since.
static void define_any_heap(Script *script) {
  HeapDeclaration *heap = &script->heap;
  heap->any_definition = any_heap_definition(script, heap->any);
  script->context->definitions->predicates.at[heap->any->predicate] = heap->any_definition;
}

static uint32_t any_heap(Script *script) {
  Context *context = script->context;
  HeapDeclaration *heap = &script->heap;
  if (heap->unsupported)
    refuse_construct(context, script->scanner.start, heap->unsupported);
  if (!heap->any) {
    Callee *callee = ARENA_NEW(context->lasting, Callee);
    callee->predicate = context->definitions->predicates.len;
    heap->any_definition = any_heap_definition(script, callee);
    context_add_predicate(context, heap->any_definition, (Position){0});
    heap->any = callee;
  }
  return heap->any->predicate;
}

void smt_close_heaps(Script *script, Arena *arena, HeapVec heaps) {
  for (uint32_t i = 0; i < heaps.len; i++) {
    Heap *heap = &heaps.at[i];
    if (!heap->open)
      continue;
    Atom *atoms = ARENA_ARRAY(arena, Atom, heap->atom_count + 1);
    memcpy(atoms, heap->atoms, heap->atom_count * sizeof *atoms);
    const Term *none = arena_alloc(arena, 0);
    atoms[heap->atom_count++] = (Atom){.symbol = any_heap(script), .args = none, .without = none};
    heap->atoms = atoms;
    heap->open = false;
  }
}

void smt_restore_heap(Script *script, const HeapDeclaration *earlier) {
  for (uint32_t i = earlier->count; i < script->heap.count; i++)
    script->heap.pairs[i].address->is_address = false;
  if (earlier->any)
    script->context->definitions->predicates.at[earlier->any->predicate] = earlier->any_definition;
  script->heap = *earlier;
}

static Record record_of(Context *context, HeapPair pair) {
  Record record = {.name = pair.data->name, .address = type_variable(pair.address, NULL)};
  if (pair.data->kind == TYPE_DATATYPE) {
    const DeclaredSort *datatype = smt_record(pair.data);
    record.constructor = datatype->constructor;
    record.field_count = datatype->field_count;
    record.fields = datatype->fields;
  } else {
    const Variable field = type_variable(pair.data, "value");
    record.field_count = 1;
    record.fields = arena_copy(context->lasting, &field, sizeof field);
  }
  return record;
}

static const char *unsupported_pair(HeapPair pair, const Type *first_address) {
  if (pair.address->kind != TYPE_LOCATION && pair.address->kind != TYPE_INT)
    return "a heap whose addresses are not of a declared sort or Int";
  if (pair.address->kind != first_address->kind)
    return "a heap with both integers and locations for addresses";
  if (pair.data->kind == TYPE_FOREIGN || pair.data->kind == TYPE_COLLECTION)
    return "a heap whose cells are not records of locations, integers and Booleans";
  return NULL;
}

void smt_declare_heap(Script *script, const Sexp *command) {
  Context *context = script->context;
  if (script->heap.count) {
    script->redeclared = true;
    refuse(context, command->offset,
           "the heap is already declared; one declare-heap lists all pairs");
  }
  const uint32_t count = command->count - 1;
  HeapPair *pairs = ARENA_ARRAY(context->lasting, HeapPair, count);
  const char *unsupported = NULL;
  for (uint32_t i = 0; i < count; i++) {
    const Sexp *pair = sexp_expect_list(context, &command->items[i + 1], 2, 2, "(address data)");
    pairs[i].address = smt_sort(script, pair);
    pairs[i].data = smt_sort(script, pair + 1);
    budget_tick(context->budget, i / 16);
    for (uint32_t j = 0; j < i; j++)
      if (pairs[j].address == pairs[i].address)
        unsupported = "a heap with two kinds of cell for one sort of address";
    unsupported = unsupported ? unsupported : unsupported_pair(pairs[i], pairs->address);
  }
  for (uint32_t i = 0; i < count && !unsupported; i++) {
    const Record record = record_of(context, pairs[i]);
    VEC_PUSH(context->tables, context->definitions->records, record);
  }
  script->heap.count = count;
  script->heap.pairs = pairs;
  script->heap.unsupported = unsupported;
  for (uint32_t i = 0; i < count; i++)
    pairs[i].address->is_address = true;
  if (script->heap.any && !unsupported)
    define_any_heap(script);
}
