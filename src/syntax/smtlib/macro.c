// Expands a define-fun by copying the part of its body that depends on a variable of its own.
#include "syntax/smtlib/script.h"

typedef struct Expansion {
  Elaborator *elaborator;
  const Sexp *application;
  uint64_t stamp; // of the nodes that have an image
} Expansion;

static Node *set_image(const Expansion *expansion, Node *node, Node *image) {
  node->stamp = expansion->stamp;
  return node->image = image;
}

static Node *copy_node(const Expansion *expansion, const Node *node, Node *const *operands) {
  Elaborator *elaborator = expansion->elaborator;
  elaborator->copied += 4 + node->count;
  if (elaborator->copied > MAX_EXPANSION)
    refuse_growth(elaborator->context, expansion->application->offset);
  Node *copy =
      smt_node(elaborator, node->kind, node->type, expansion->application, operands, node->count);
  copy->holds |= node->holds & (node->kind == NODE_VARIABLE ? HAS_LOCAL : HAS_CONSTANT);
  if (node->kind == NODE_VARIABLE)
    copy->name = node->name;
  else if (node->kind == NODE_CALL)
    copy->callee = node->callee;
  else if (node->kind == NODE_CELL)
    copy->record = node->record;
  return copy;
}

// A quantifier comes to its variables first, so each copy of it binds variables of its own.
static Node *substitute(const Expansion *expansion, Node *node) {
  if (!(node->holds & HAS_LOCAL))
    return node;
  if (node->stamp == expansion->stamp)
    return node->image;
  Node **operands =
      arena_alloc(expansion->elaborator->context->scratch, node->count * sizeof *operands);
  for (uint32_t i = 0; i < node->count; i++)
    operands[i] = substitute(expansion, node->operands[i]);
  return set_image(expansion, node, copy_node(expansion, node, operands));
}

Node *smt_expand(Elaborator *elaborator, const Symbol *macro, Node *const *arguments,
                 const Sexp *application) {
  NodeVec variables = {0}, images = {0};
  for (uint32_t i = 0; i < macro->arity; i++) {
    Node *parameter = macro->parameters[i];
    smt_spread(elaborator, application, parameter, parameter->type, &variables);
    smt_spread(elaborator, application, arguments[i], parameter->type, &images);
  }
  const Expansion expansion = {elaborator, application, ++elaborator->context->stamp};
  for (uint32_t i = 0; i < variables.len; i++)
    set_image(&expansion, variables.at[i], images.at[i]);
  return substitute(&expansion, macro->body);
}
