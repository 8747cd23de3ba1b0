#include "pure/z3/nonlinear.h"

#include "pure/z3/link.h"

typedef enum NodeKind { NODE_UNKNOWN, NODE_CONSTANT, NODE_APPLICATION } NodeKind;

typedef struct Node {
  NodeKind kind;
  ExprOp op;
  bool real; // it or, for a comparison, one of its sides is
  uint32_t count;
  const Expr *args;           // all made before this node
  Num numerator, denominator; // of a constant or a solved unknown; the denominator is 0 otherwise
} Node;

typedef struct Condition {
  Expr expr;
  bool required;
} Condition;

struct Nonlinear {
  Arena *arena, *scratch;
  Oracle *oracle;
  VEC(Node) nodes;
  VEC(Condition) conditions;
};

Nonlinear *nonlinear_new(Arena *arena, Oracle *oracle) {
  Nonlinear *system = ARENA_NEW(arena, Nonlinear);
  system->arena = arena_child(arena);
  system->scratch = arena_child(arena);
  system->oracle = oracle;
  return system;
}

static Expr add_node(Nonlinear *system, Node node) {
  budget_tick(system->arena->budget, 1);
  VEC_PUSH(system->arena, system->nodes, node);
  return system->nodes.len - 1;
}

Expr nonlinear_integer(Nonlinear *system) {
  return add_node(system, (Node){.kind = NODE_UNKNOWN});
}

Expr nonlinear_real(Nonlinear *system) {
  return add_node(system, (Node){.kind = NODE_UNKNOWN, .real = true});
}

Expr nonlinear_constant(Nonlinear *system, Num value) {
  return add_node(system, (Node){.kind = NODE_CONSTANT,
                                 .numerator = num_copy(system->arena, value),
                                 .denominator = num_of(1)});
}

Expr nonlinear_apply(Nonlinear *system, ExprOp op, const Expr *args, uint32_t count) {
  if (count == 0 && op <= EXPR_PRODUCT)
    return nonlinear_constant(system, num_of(op == EXPR_PRODUCT));
  Node node = {.kind = NODE_APPLICATION, .op = op, .count = count};
  node.args = arena_copy(system->arena, args, count * sizeof *args);
  for (uint32_t i = 0; i < count && op < EXPR_NOT; i++)
    node.real |= system->nodes.at[args[i]].real;
  return add_node(system, node);
}

void nonlinear_require(Nonlinear *system, Expr condition) {
  VEC_PUSH(system->arena, system->conditions, (Condition){condition, true});
}

void nonlinear_prefer(Nonlinear *system, Expr condition) {
  VEC_PUSH(system->arena, system->conditions, (Condition){condition, false});
}

uint32_t nonlinear_mark(const Nonlinear *system) {
  return system->conditions.len;
}

void nonlinear_undo(Nonlinear *system, uint32_t mark) {
  system->conditions.len = mark;
}

static Z3_ast translate_application(const Nonlinear *system, Link *link, const Node *node,
                                    const Z3_ast *terms) {
  Z3_ast *args = arena_alloc(system->scratch, node->count * sizeof *args);
  for (uint32_t i = 0; i < node->count; i++) {
    args[i] = terms[node->args[i]];
    if (node->real && !system->nodes.at[node->args[i]].real)
      args[i] = LINK_MAKE(link, mk_int2real, args[i]);
  }
  switch (node->op) {
  case EXPR_SUM:
    return LINK_MAKE(link, mk_add, node->count, args);
  case EXPR_PRODUCT:
    return LINK_MAKE(link, mk_mul, node->count, args);
  case EXPR_EQ:
    return LINK_MAKE(link, mk_eq, args[0], args[1]);
  case EXPR_GE:
    return LINK_MAKE(link, mk_ge, args[0], args[1]);
  case EXPR_GT:
    return LINK_MAKE(link, mk_gt, args[0], args[1]);
  case EXPR_NOT:
    return LINK_MAKE(link, mk_not, args[0]);
  case EXPR_AND:
    return node->count ? LINK_MAKE(link, mk_and, node->count, args) : link->truth;
  case EXPR_OR:
    break;
  }
  return node->count ? LINK_MAKE(link, mk_or, node->count, args)
                     : LINK_MAKE(link, mk_not, link->truth);
}

// Z3's term for each unknown and each node that a condition needs.
static Z3_ast *translate(const Nonlinear *system, Link *link) {
  const uint32_t count = system->nodes.len;
  bool *needed = ARENA_ARRAY(system->scratch, bool, count);
  for (uint32_t i = 0; i < system->conditions.len; i++)
    needed[system->conditions.at[i].expr] = true;
  for (uint32_t i = count; i-- > 0;)
    for (uint32_t j = 0; needed[i] && j < system->nodes.at[i].count; j++)
      needed[system->nodes.at[i].args[j]] = true;
  Z3_sort real = (Z3_sort)link_keep(link, (Z3_ast)link->z3.mk_real_sort(link->context));
  Z3_ast *terms = ARENA_ARRAY(system->scratch, Z3_ast, count);
  for (uint32_t i = 0; i < count; i++) {
    const Node *node = &system->nodes.at[i];
    if (node->kind == NODE_UNKNOWN)
      terms[i] = link_constant(link, i, node->real ? real : link->integer);
    else if (needed[i] && node->kind == NODE_CONSTANT)
      terms[i] = link_numeral(link, system->scratch, node->numerator, link->integer);
    else if (needed[i])
      terms[i] = translate_application(system, link, node, terms);
  }
  return terms;
}

static void read_solution(Nonlinear *system, Link *link, const Z3_ast *terms) {
  for (uint32_t i = 0; i < system->nodes.len; i++) {
    Node *node = &system->nodes.at[i];
    if (node->kind == NODE_UNKNOWN &&
        !link_fraction(link, system->arena, link_evaluate(link, terms[i]), &node->numerator,
                       &node->denominator))
      node->denominator = num_of(0);
  }
}

Satisfiability nonlinear_solve(Nonlinear *system, uint64_t effort) {
  enum { SHARE_OF_A_PREFERENCE = 4 };
  Link *link = link_begin(system->oracle);
  if (!link)
    return UNDECIDED;
  arena_clear(system->scratch);
  const Z3_ast *terms = translate(system, link);
  VEC(Z3_ast) kept = {0};
  VEC_PUSH(system->scratch, kept, link->truth);
  for (uint32_t i = 0; i < system->conditions.len; i++)
    if (system->conditions.at[i].required)
      VEC_PUSH(system->scratch, kept, terms[system->conditions.at[i].expr]);
  const Budget *budget = system->arena->budget;
  const uint64_t start = budget->ticks;
  Check check = {ENGINE_NONLINEAR, effort + 1, true};
  const Satisfiability answer = link_check(link, LINK_MAKE(link, mk_and, kept.len, kept.at), check);
  if (answer != SATISFIABLE)
    return answer;
  read_solution(system, link, terms);
  check.effort = effort / SHARE_OF_A_PREFERENCE + 1;
  for (uint32_t i = 0; i < system->conditions.len && budget->ticks - start < effort; i++) {
    if (system->conditions.at[i].required)
      continue;
    VEC_PUSH(system->scratch, kept, terms[system->conditions.at[i].expr]);
    if (link_evaluate(link, VEC_LAST(kept)) == link->truth)
      continue;
    if (link_check(link, LINK_MAKE(link, mk_and, kept.len, kept.at), check) == SATISFIABLE)
      read_solution(system, link, terms);
    else
      kept.len--;
  }
  return SATISFIABLE;
}

bool nonlinear_value(const Nonlinear *system, Expr unknown, Num *numerator, Num *denominator) {
  const Node *node = &system->nodes.at[unknown];
  *numerator = node->numerator;
  if (denominator)
    *denominator = node->denominator;
  return !num_is(node->denominator, 0);
}
