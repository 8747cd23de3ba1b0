// What a name or a bracket is, where the token alone does not tell. No word of a function is
// reserved, so this depends on which predicates are defined.
#include "syntax/sb/parser.h"

typedef struct Marking {
  const Context *context;
  const SbSymbols *symbols;
} Marking;

static bool takes_terms(const Token *token) {
  return token_is_additive(token) || token_is_relation(token) || token->kind == TOKEN_TIMES ||
         token->kind == TOKEN_SLASH || token->kind == TOKEN_PERCENT;
}

// The token is a name before a round bracket. A predicate of that name and arity is meant wherever
// a formula can stand.
static bool is_function(const Marking *marking, const Token *token, bool in_term) {
  const Name name = token_name(marking->context, token);
  if (!sb_is_function(name))
    return false;
  const SbPredicate *predicate = names_find(&marking->symbols->predicates, name);
  if (!predicate || in_term || takes_terms(token - 1) || takes_terms(token + 2 + token[1].span))
    return true;
  return predicate->arity != count_items(token + 1) && token[-1].kind == TOKEN_STAR &&
         token[-2].kind == TOKEN_NUMBER;
}

// Marks the tokens up to the end of their bracket or statement. Tells whether they are a formula.
static bool mark(const Marking *marking, Token *at, bool in_term) {
  bool formula = false, is_argument_list = false;
  for (; at->kind != TOKEN_END && !token_closes(at); at += 1 + at->span) {
    const bool groups = at->kind == TOKEN_OPEN && !is_argument_list;
    is_argument_list = at->kind == TOKEN_NAME && at[1].kind == TOKEN_OPEN;
    if (is_argument_list && is_function(marking, at, in_term)) {
      at->kind = TOKEN_FUNCTION;
    } else if (at->kind == TOKEN_NAME && at[1].kind == TOKEN_OPEN_BRACE) {
      if (at[-1].kind != TOKEN_POINTS_TO && name_is(token_name(marking->context, at), "bag"))
        at->kind = TOKEN_BAG;
    } else if (token_opens(at)) {
      at->holds_formula = mark(marking, at + 1, in_term || !groups) && groups;
      formula |= at->holds_formula;
    } else if (at->kind == TOKEN_COLON && !formula && at[1].kind == TOKEN_NAME &&
               at[2].kind == TOKEN_LESS && at[3].kind == TOKEN_NAME &&
               at[4].kind == TOKEN_GREATER) {
      at += 4; // the signs in `(A: set<int>)` compare nothing
    } else {
      formula |= is_argument_list || (!token_is_of_term(at) && at->kind != TOKEN_COLON);
    }
  }
  return formula;
}

void sb_mark_roles(const Context *context, const SbSymbols *symbols, Token *tokens) {
  mark(&(Marking){context, symbols}, tokens, false);
}

bool sb_starts_formula(const Token *token) {
  return token->kind >= TOKEN_NOT || (token->kind == TOKEN_OPEN && token->holds_formula) ||
         (token->kind == TOKEN_NAME && token[1].kind == TOKEN_OPEN);
}
