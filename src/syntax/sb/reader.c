#include "syntax/sb/reader.h"

#include "syntax/lower.h"

SbQuery sb_parse_query(Typing *typing, const SbSymbols *symbols, StatementKind kind,
                       Token *tokens) {
  SbQuery query = {.parser = sb_parser(typing, symbols, tokens)};
  SbParser *parser = &query.parser;
  if (kind == STATEMENT_LEMMA) {
    sb_expect(parser, TOKEN_NAME, "the lemma's name");
    sb_expect(parser, TOKEN_COLON, "':' after the lemma's name, as in 'lemma name: F |- G;'");
  }
  sb_mark_roles(typing->context, symbols, tokens + (parser->at - tokens));
  query.left = sb_formula(parser);
  if (kind != STATEMENT_CHECKSAT) {
    sb_expect(parser, TOKEN_ENTAILS, "'*', '&', '\\/' or '|-'");
    query.right = sb_formula(parser);
  }
  sb_expect(parser, TOKEN_END, "'*', '&', '\\/' or ';'");
  return query;
}

static void mark_calls(SbReader *reader, const SbQuery *query) {
  while (typing_mark_instances(query->parser.instances, &reader->stale))
    budget_tick(query->parser.context->budget, query->parser.instances.len / 8);
}

void sb_type_query(SbReader *reader, const SbQuery *query) {
  Typing *typing = query->parser.typing;
  typing_choose(typing);
  typing_check(typing);
  typing_mark_arithmetic(typing, &reader->stale);
  mark_calls(reader, query);
}

static void lower_parsed(Context *context, const SbQuery *parsed, Arena *arena, Command *command) {
  Lowering lowering = lowering_start(context, arena, BINDER_NONE);
  lowering.songbird = true;
  // Any other answer is a formula, which must not depend on a variable that the user does not know.
  lowering.frees_auxiliaries = command->kind == COMMAND_CHECK_ENTAIL;
  command->constant_count = parsed->parser.free.entries.len;
  for (uint32_t i = 0; i < command->constant_count; i++)
    lower_declare(&lowering, parsed->parser.free.entries.at[i].meaning);
  HeapVec left = {0}, right = {0};
  lower_heaps(&lowering, pure_bool(true), parsed->left, true, &left);
  if (!lowering.frees_auxiliaries)
    lowering.common.len = 0;
  if (parsed->right)
    lower_heaps(&lowering, NULL, parsed->right, true, &right);
  const Pure *definitions = lower_free_auxiliaries(&lowering);
  for (uint32_t i = 0; i < left.len; i++)
    left.at[i].pure = pure_and(arena, left.at[i].pure, definitions);
  command->disjuncts = arena_copy(arena, lowering.disjuncts.at, right.len * sizeof(uint32_t));
  command->query = lower_query(&lowering, left, right);
}

void sb_next(Context *context, SbReader *reader, Arena *arena, Command *command) {
  if (!reader->defined)
    sb_read_definitions(context, reader, command);
  TokenVec tokens = {0};
  StatementKind kind = STATEMENT_NONE;
  while (kind <= STATEMENT_PRED) {
    if (reader->next >= reader->end) {
      command->kind = COMMAND_END;
      return;
    }
    // A halt in the middle of a statement would leave no place to go on from.
    const uint32_t end = reader->end;
    reader->end = 0;
    kind = sb_statement(context, &reader->next, &tokens);
    reader->end = end;
  }
  command->position = source_position(&context->source, tokens.at->offset);
  if (kind == STATEMENT_LEMMA)
    command->text = name_string(arena, token_name(context, &tokens.at[1]));
  command->kind = COMMAND_CHECK_ENTAIL + (kind - STATEMENT_CHECKENTAIL);
  Typing typing = {.context = context, .arena = context->scratch};
  const SbQuery parsed = sb_parse_query(&typing, &reader->symbols, kind, tokens.at);
  sb_type_query(reader, &parsed);
  while (reader->stale) {
    sb_refresh_definitions(context, reader, command);
    mark_calls(reader, &parsed);
  }
  command->definitions_removed |= !reader->holds_query && context_trim_nameless(context);
  lower_parsed(context, &parsed, arena, command);
}
