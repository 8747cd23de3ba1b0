// SMT-LIB says "for all elements of S" with a guard: `(forall ((k Int)) (=> (set.member k S) P))`.
// The logic has quantifiers over a collection, which distribute over its parts.
#include "syntax/smtlib/script.h"

// A conjunct of the body of an existential, or of the negated body of a universal.
typedef struct Conjunct {
  Node *node;
  bool positive;
} Conjunct;
typedef VEC(Conjunct) ConjunctVec;

// Guards stand near the top, and a deeper search could meet shared nodes ever so often.
enum { DEEPEST_GUARD = 4 };

static void gather(Arena *arena, ConjunctVec *conjuncts, Conjunct whole, uint32_t depth) {
  const Node *node = whole.node;
  const bool negates = node->kind == NODE_NOT;
  budget_tick(arena->budget, 1);
  if (depth == DEEPEST_GUARD || (!negates && node->kind != (whole.positive ? NODE_AND : NODE_OR))) {
    VEC_PUSH(arena, *conjuncts, whole);
    return;
  }
  for (uint32_t i = 0; i < node->count; i++)
    gather(arena, conjuncts, (Conjunct){node->operands[i], whole.positive != negates}, depth + 1);
}

// Nodes that were found not to get the stamp.
static bool mentions_bound(Node *node, const Node *quantifier, uint64_t stamp) {
  if (!(node->holds & HAS_LOCAL) || node->stamp == stamp)
    return false;
  for (uint32_t i = 0; node->kind == NODE_VARIABLE && i + 1 < quantifier->count; i++)
    if (node == quantifier->operands[i])
      return true;
  for (uint32_t i = 0; i < node->count; i++)
    if (mentions_bound(node->operands[i], quantifier, stamp))
      return true;
  node->stamp = stamp;
  return false;
}

// Takes the variable's guard out of the conjuncts, and gives its range; NULL if it has none.
static Node *take_range(Context *context, ConjunctVec *conjuncts, const Node *quantifier,
                        const Node *variable) {
  budget_tick(context->budget, conjuncts->len / 4);
  for (uint32_t i = 0; i < conjuncts->len; i++) {
    Node *guard = conjuncts->at[i].node;
    if (guard && conjuncts->at[i].positive && guard->kind == NODE_MEMBER &&
        guard->operands[0] == variable &&
        !mentions_bound(guard->operands[1], quantifier, ++context->stamp)) {
      conjuncts->at[i].node = NULL;
      return guard->operands[1];
    }
  }
  return NULL;
}

Node *smt_bounded(Elaborator *elaborator, const Sexp *sexp, Node *quantifier) {
  Context *context = elaborator->context;
  const uint32_t count = quantifier->count - 1;
  const bool exists = quantifier->kind == NODE_EXISTS;
  if (count == 0 || quantifier->holds & (HAS_SPATIAL | HAS_UNSUPPORTED))
    return quantifier;
  ConjunctVec conjuncts = {0};
  gather(context->scratch, &conjuncts, (Conjunct){quantifier->operands[count], exists}, 0);
  Node **ranges = ARENA_ARRAY(context->scratch, Node *, count);
  for (uint32_t i = 0; i < count; i++) {
    ranges[i] = take_range(context, &conjuncts, quantifier, quantifier->operands[i]);
    if (!ranges[i])
      return quantifier;
  }
  NodeVec rest = {0};
  for (uint32_t i = 0; i < conjuncts.len; i++) {
    Node *node = conjuncts.at[i].node;
    if (node && conjuncts.at[i].positive != exists)
      node = smt_node(elaborator, NODE_NOT, &context->boolean, sexp, &node, 1);
    if (node)
      VEC_PUSH(context->scratch, rest, node);
  }
  Node *body =
      smt_node(elaborator, exists ? NODE_AND : NODE_OR, &context->boolean, sexp, rest.at, rest.len);
  for (uint32_t i = count; i-- > 0;)
    body = smt_node(elaborator, exists ? NODE_SOME : NODE_EVERY, &context->boolean, sexp,
                    (Node *[]){quantifier->operands[i], ranges[i], body}, 3);
  return body;
}
