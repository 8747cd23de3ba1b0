// Terms of a datatype that a cell can hold, which are taken apart into their fields.
#include "syntax/smtlib/script.h"

Node *smt_record_variable(Elaborator *elaborator, const Sexp *name, Type *type, unsigned mark) {
  const DeclaredSort *record = smt_record(type);
  Node **fields = ARENA_ARRAY(elaborator->context->scratch, Node *, record->field_count);
  for (uint32_t i = 0; i < record->field_count; i++) {
    fields[i] = smt_variable(elaborator, name, record->field_types[i], mark);
    Text dotted = {.arena = elaborator->arena};
    text_format(&dotted, "%s.%s", fields[i]->name, record->fields[i].name);
    fields[i]->name = text_string(&dotted);
  }
  return smt_node(elaborator, NODE_CONSTRUCTOR, type, name, fields, record->field_count);
}

static Node *field_of(Elaborator *elaborator, const Sexp *sexp, Node *node, const Type *type,
                      uint32_t field) {
  return node->kind == NODE_CONSTRUCTOR && node->type == type
             ? node->operands[field]
             : smt_unsupported_part(elaborator, sexp, node, smt_record(type)->field_types[field]);
}

void smt_spread(Elaborator *elaborator, const Sexp *sexp, Node *node, Type *type, NodeVec *nodes) {
  Arena *scratch = elaborator->context->scratch;
  if (type->kind != TYPE_DATATYPE) {
    VEC_PUSH(scratch, *nodes, node);
    return;
  }
  for (uint32_t i = 0; i < smt_record(type)->field_count; i++) {
    Node *field = field_of(elaborator, sexp, node, type, i);
    VEC_PUSH(scratch, *nodes, field);
  }
}

// The number of fields if there is none of that name.
static uint32_t find_field(const DeclaredSort *record, Name name) {
  uint32_t field = 0;
  while (field < record->field_count && !name_is(name, record->fields[field].name))
    field++;
  return field;
}

Node *smt_select(Elaborator *elaborator, const Sexp *application, Name field, Node *record) {
  if (record->type->kind == TYPE_FOREIGN)
    return smt_construct(elaborator, application, &elaborator->script->foreign,
                         "a selector of a datatype that is not a record");
  if (record->type->kind != TYPE_DATATYPE)
    return NULL;
  const uint32_t index = find_field(smt_record(record->type), field);
  return index < smt_record(record->type)->field_count
             ? field_of(elaborator, application, record, record->type, index)
             : NULL;
}

// A record has just the one constructor.
static Node *tester(Elaborator *elaborator, const Sexp *application, Name constructor) {
  const Symbol *symbol = names_find(&elaborator->script->symbols, constructor);
  if (!symbol || symbol->kind != SYMBOL_CONSTRUCTOR)
    return NULL;
  smt_require_arity(elaborator->context, application, 1, 1);
  smt_typed_term(elaborator, &application->items[1], symbol->type);
  return smt_node(elaborator, NODE_TRUE, &elaborator->context->boolean, application, NULL, 0);
}

static Node *updated(Elaborator *elaborator, const Sexp *application, const Sexp *field) {
  Context *context = elaborator->context;
  smt_require_arity(context, application, 2, 2);
  Node *node = smt_term(elaborator, &application->items[1]);
  if (node->type->kind != TYPE_DATATYPE)
    return smt_unsupported(elaborator, application->items, &elaborator->script->foreign,
                           "the function");
  const DeclaredSort *record = smt_record(node->type);
  const uint32_t index = find_field(record, sexp_name(context, field));
  if (index == record->field_count)
    refuse_sexp(context, field, "a field of the record");
  NodeVec fields = {0};
  smt_spread(elaborator, application, node, node->type, &fields);
  fields.at[index] = smt_typed_term(elaborator, &application->items[2], record->field_types[index]);
  return smt_node(elaborator, NODE_CONSTRUCTOR, node->type, application, fields.at, fields.len);
}

Node *smt_record_function(Elaborator *elaborator, const Sexp *application) {
  static const char prefix[] = "is-";
  enum { PREFIX_LENGTH = sizeof prefix - 1 };
  const Context *context = elaborator->context;
  const Sexp *head = application->items;
  const Name name = sexp_name(context, head);
  if (head->kind == SEXP_SYMBOL && name.length > PREFIX_LENGTH &&
      memcmp(name.text, prefix, PREFIX_LENGTH) == 0)
    return tester(elaborator, application,
                  (Name){name.text + PREFIX_LENGTH, name.length - PREFIX_LENGTH});
  if (head->count != 3 || !sexp_starts(context, head, "_"))
    return NULL;
  if (sexp_is(context, &head->items[1], "is"))
    return tester(elaborator, application, sexp_name(context, &head->items[2]));
  // The first is cvc5's name, and the second Z3's.
  if (sexp_is(context, &head->items[1], "update") ||
      sexp_is(context, &head->items[1], "update-field"))
    return updated(elaborator, application, &head->items[2]);
  return NULL;
}

// The node of that kind on each field in turn. The last two operands are records.
static NodeVec field_by_field(Elaborator *elaborator, const Sexp *sexp, NodeKind kind, Type *type,
                              Node *const *operands, uint32_t count) {
  Context *context = elaborator->context;
  const DeclaredSort *record = smt_record(type);
  NodeVec results = {0};
  elaborator->copied += 1 + record->field_count;
  if (elaborator->copied > MAX_EXPANSION)
    refuse_growth(context, sexp->offset);
  for (uint32_t i = 0; i < record->field_count; i++) {
    Node *fields[3] = {operands[0]};
    for (uint32_t j = count - 2; j < count; j++)
      fields[j] = field_of(elaborator, sexp, operands[j], type, i);
    Type *result = kind == NODE_ITE ? record->field_types[i] : &context->boolean;
    Node *node = smt_node(elaborator, kind, result, sexp, fields, count);
    VEC_PUSH(context->scratch, results, node);
  }
  return results;
}

Node *smt_on_records(Elaborator *elaborator, const Sexp *sexp, NodeKind kind, Type *type,
                     NodeVec operands) {
  Context *context = elaborator->context;
  if (kind == NODE_ITE) {
    const NodeVec fields = field_by_field(elaborator, sexp, kind, type, operands.at, operands.len);
    return smt_node(elaborator, NODE_CONSTRUCTOR, type, sexp, fields.at, fields.len);
  }
  // `distinct` is about all pairs, and `=` about neighbours.
  NodeVec pairs = {0};
  for (uint32_t j = 1; j < operands.len; j++)
    for (uint32_t i = kind == NODE_DISTINCT ? 0 : j - 1; i < j; i++) {
      const NodeVec fields = field_by_field(elaborator, sexp, kind, type,
                                            (Node *[]){operands.at[i], operands.at[j]}, 2);
      Node *pair = smt_node(elaborator, kind == NODE_DISTINCT ? NODE_OR : NODE_AND,
                            &context->boolean, sexp, fields.at, fields.len);
      VEC_PUSH(context->scratch, pairs, pair);
    }
  return smt_node(elaborator, NODE_AND, &context->boolean, sexp, pairs.at, pairs.len);
}
