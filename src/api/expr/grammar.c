#include "api/expr/grammar.h"

#define TERM CATEGORY_TERM, OPERANDS_TERMS
#define RELATION CATEGORY_FORMULA, OPERANDS_TERMS
#define CONNECTIVE CATEGORY_FORMULA, OPERANDS_FORMULAS
#define BINDER CATEGORY_FORMULA, OPERANDS_BINDER
#define BOUNDED_BINDER CATEGORY_FORMULA, OPERANDS_BOUNDED_BINDER

static const Grammar grammars[] = {
    [LINNET_EXPR_VARIABLE] = {TERM, 0, 0, "$", "", "", .name = NAME_SYMBOL},
    [LINNET_EXPR_NIL] = {TERM, 0, 0, "nil", "", "", .name = NAME_NONE},
    [LINNET_EXPR_INTEGER] = {TERM, 0, 0, "$", "", "", .name = NAME_DIGITS},
    [LINNET_EXPR_PLUS] = {TERM, 2, ANY_COUNT, "", " + ", "", .name = NAME_NONE},
    [LINNET_EXPR_MINUS] = {TERM, 2, ANY_COUNT, "", " - ", "", .name = NAME_NONE},
    [LINNET_EXPR_NEGATE] = {TERM, 1, 1, "-", "", "", .name = NAME_NONE},
    [LINNET_EXPR_TIMES] = {TERM, 2, ANY_COUNT, "", "*", "", .name = NAME_NONE},
    [LINNET_EXPR_DIVIDE] = {TERM, 2, 2, "", "/", "", .name = NAME_NONE},
    [LINNET_EXPR_REMAINDER] = {TERM, 2, 2, "", "%", "", .name = NAME_NONE},
    [LINNET_EXPR_MIN] = {TERM, 2, 2, "min(", ",", ")", .name = NAME_NONE},
    [LINNET_EXPR_MAX] = {TERM, 2, 2, "max(", ",", ")", .name = NAME_NONE},
    [LINNET_EXPR_ABS] = {TERM, 1, 1, "abs(", "", ")", .name = NAME_NONE},
    [LINNET_EXPR_SET] = {TERM, 0, ANY_COUNT, "{", ",", "}", .name = NAME_NONE},
    [LINNET_EXPR_BAG] = {TERM, 0, ANY_COUNT, "bag{", ",", "}", .name = NAME_NONE},
    [LINNET_EXPR_SEQUENCE] = {TERM, 0, ANY_COUNT, "[", ",", "]", .name = NAME_NONE},
    [LINNET_EXPR_TO_SET] = {TERM, 1, 1, "set(", "", ")", .name = NAME_NONE},
    [LINNET_EXPR_TO_BAG] = {TERM, 1, 1, "bag(", "", ")", .name = NAME_NONE},
    [LINNET_EXPR_SIZE] = {TERM, 1, 1, "size(", "", ")", .name = NAME_NONE},
    [LINNET_EXPR_REVERSE] = {TERM, 1, 1, "rev(", "", ")", .name = NAME_NONE},
    [LINNET_EXPR_INTERSECTION] = {TERM, 2, 2, "inter(", ",", ")", .name = NAME_NONE},
    [LINNET_EXPR_ELEMENT] = {TERM, 2, 2, "", "[", "]", .name = NAME_NONE},
    [LINNET_EXPR_AT] = {TERM, 2, 2, "at(", ",", ")", .name = NAME_NONE},
    [LINNET_EXPR_TRUTH] = {CATEGORY_TERM, OPERANDS_FORMULAS, 1, 1, "(", "", ")", .name = NAME_NONE},
    [LINNET_EXPR_TYPED] = {TERM, 1, 1, "(", "", ":$)", .name = NAME_TYPE},

    [LINNET_EXPR_TRUE] = {CATEGORY_EITHER, OPERANDS_TERMS, 0, 0, "true", "", "", .name = NAME_NONE},
    [LINNET_EXPR_FALSE] = {CATEGORY_EITHER, OPERANDS_TERMS, 0, 0, "false", "", "",
                           .name = NAME_NONE},

    [LINNET_EXPR_EQ] = {RELATION, 2, 2, "", "=", "", .name = NAME_NONE},
    [LINNET_EXPR_NE] = {RELATION, 2, 2, "", "!=", "", .name = NAME_NONE},
    [LINNET_EXPR_LT] = {RELATION, 2, 2, "", "<", "", .name = NAME_NONE},
    [LINNET_EXPR_LE] = {RELATION, 2, 2, "", "<=", "", .name = NAME_NONE},
    [LINNET_EXPR_GT] = {RELATION, 2, 2, "", ">", "", .name = NAME_NONE},
    [LINNET_EXPR_GE] = {RELATION, 2, 2, "", ">=", "", .name = NAME_NONE},
    [LINNET_EXPR_IN] = {RELATION, 2, 2, "", " in ", "", .name = NAME_NONE},
    [LINNET_EXPR_NOT_IN] = {RELATION, 2, 2, "", " notin ", "", .name = NAME_NONE},
    [LINNET_EXPR_SORTED] = {RELATION, 1, 1, "sorted(", "", ")", .name = NAME_NONE},
    [LINNET_EXPR_DISTINCT] = {RELATION, 1, 1, "distinct(", "", ")", .name = NAME_NONE},
    [LINNET_EXPR_DISJOINT] = {RELATION, 2, 2, "disjoint(", ",", ")", .name = NAME_NONE},
    [LINNET_EXPR_NOT] = {CONNECTIVE, 1, 1, "!", "", "", .name = NAME_NONE},
    [LINNET_EXPR_AND] = {CONNECTIVE, 2, ANY_COUNT, "", " & ", "", .name = NAME_NONE},
    [LINNET_EXPR_OR] = {CONNECTIVE, 2, ANY_COUNT, "", " | ", "", .name = NAME_NONE},
    [LINNET_EXPR_IMPLIES] = {CONNECTIVE, 2, 2, "", " => ", "", .name = NAME_NONE},
    [LINNET_EXPR_EXISTS] = {BINDER, 2, ANY_COUNT, "(exists ", ",", ")", .last = ". "},
    [LINNET_EXPR_FORALL] = {BINDER, 2, ANY_COUNT, "(forall ", ",", ")", .last = ". "},
    [LINNET_EXPR_EXISTS_IN] = {BOUNDED_BINDER, 3, 3, "(exists ", " in ", ")", .last = ". "},
    [LINNET_EXPR_FORALL_IN] = {BOUNDED_BINDER, 3, 3, "(forall ", " in ", ")", .last = ". "},

    [LINNET_EXPR_EMP] = {RELATION, 0, 0, "emp", "", "", .name = NAME_NONE},
    [LINNET_EXPR_POINTS_TO] = {RELATION, 1, ANY_COUNT, "", ",", "}", .name = NAME_SYMBOL,
                               .second = "->${"},
    [LINNET_EXPR_CALL] = {RELATION, 0, ANY_COUNT, "$(", ",", ")", .name = NAME_SYMBOL},
    [LINNET_EXPR_WITHOUT] = {CATEGORY_FORMULA, OPERANDS_ATOM_AND_TERMS, 2, ANY_COUNT, "", ",", ")",
                             .second = " without("},
    [LINNET_EXPR_STAR] = {CONNECTIVE, 2, ANY_COUNT, "", " * ", "", .name = NAME_NONE},
    [LINNET_EXPR_TEXT] = {RELATION, 0, 0, "$", "", "", .name = NAME_TEXT},
    [LINNET_EXPR_ENTAILS] = {CATEGORY_ENTAILMENT, OPERANDS_FORMULAS, 2, 2, "", " |- ", "",
                             .name = NAME_NONE},
};

const Grammar *grammar_of(linnet_expr_kind kind) {
  return (size_t)kind < sizeof grammars / sizeof *grammars ? &grammars[kind] : NULL;
}

size_t grammar_bound_count(const linnet_node *node) {
  const Operands operands = grammars[node->kind].operands;
  return operands == OPERANDS_BINDER ? node->count - 1 : operands == OPERANDS_BOUNDED_BINDER;
}
