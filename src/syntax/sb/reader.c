#include "syntax/sb/reader.h"

#include "syntax/lower.h"

typedef struct Definition {
  const Token *tokens;
  SbRecord *record; // or else:
  SbPredicate *predicate;
  SbParser parser;
  Node *body;
} Definition;

// The work on one text's definitions.
typedef struct Loading {
  Context *context;
  SbReader *reader;
  VEC(Definition) definitions;
  uint32_t first_query, queries_end;
  TokenVec tokens;
} Loading;

typedef struct ParsedQuery {
  SbParser parser;
  Node *left, *right;
} ParsedQuery;

static void expect_end(SbParser *parser) {
  sb_expect(parser, TOKEN_END, "'*', '&', '\\/' or ';'");
}

static ParsedQuery parse_query(Context *context, const SbReader *reader, StatementKind kind,
                               const Token *tokens) {
  ParsedQuery query = {.parser = sb_parser(context, &reader->symbols, tokens)};
  SbParser *parser = &query.parser;
  if (kind == STATEMENT_LEMMA) {
    sb_expect(parser, TOKEN_NAME, "the lemma's name");
    sb_expect(parser, TOKEN_COLON, "':' after the lemma's name, as in 'lemma name: F |- G;'");
  }
  query.left = sb_formula(parser);
  if (kind != STATEMENT_CHECKSAT) {
    sb_expect(parser, TOKEN_ENTAILS, "'*', '&', '\\/' or '|-'");
    query.right = sb_formula(parser);
  }
  expect_end(parser);
  return query;
}

// Checks that the name after the keyword is new, and gives a lasting copy.
static const char *new_name(Context *context, SbParser *parser, const Names *names,
                            const char *what) {
  const Token *token = sb_expect(parser, TOKEN_NAME, "a name");
  const Name name = token_name(context, token);
  if (names_find(names, name))
    refuse(context, token->offset, "%s '%.*s' is already defined", what, SHOWN(name));
  return name_string(context->lasting, name);
}

static void declare_record(Context *context, SbSymbols *symbols, Definition *definition) {
  const char *name = new_name(context, &definition->parser, &symbols->records, "data type");
  if (strcmp(name, "int") == 0)
    refuse(context, definition->tokens[1].offset, "'int' is the type of integers");
  SbRecord *record = definition->record = ARENA_NEW(context->lasting, SbRecord);
  record->address = (Type){.kind = TYPE_LOCATION, .name = name};
  record->index = context->definitions->records.len;
  record->field_names.arena = context->lasting;
  VEC_PUSH(context->tables, context->definitions->records,
           (Record){.name = name, .address = type_variable(&record->address, NULL)});
  names_add(&symbols->records, name_of(name), record);
}

static void define_record(Context *context, Definition *definition) {
  SbParser *parser = &definition->parser;
  SbRecord *record = definition->record;
  const uint32_t most = sb_expect(parser, TOKEN_OPEN_BRACE, "'{'")->span / 3 + 1;
  Variable *fields = ARENA_ARRAY(context->lasting, Variable, most);
  record->fields = ARENA_ARRAY(context->lasting, SbField, most);
  while (!sb_skip(parser, TOKEN_CLOSE_BRACE)) {
    const Token *token = sb_expect(parser, TOKEN_NAME, "a field's type or '}'");
    const Name type = token_name(context, token);
    if (parser->at->kind != TOKEN_NAME)
      refuse_token(context, parser->at, "a field's name after its type, as in 'node next;'");
    SbRecord *target = names_find(&parser->symbols->records, type);
    if (!target && !name_is(type, "int"))
      refuse(context, token->offset, "unknown type '%.*s': a field is an int or of a data type",
             SHOWN(type));
    const char *name = new_name(context, parser, &record->field_names, "field");
    SbField *field = &record->fields[record->field_count];
    field->type = target ? &target->address : &context->integer;
    fields[record->field_count++] = type_variable(field->type, name);
    names_add(&record->field_names, name_of(name), field);
    if (parser->at->kind != TOKEN_CLOSE_BRACE)
      sb_expect(parser, TOKEN_SEMICOLON, "';' after the field");
  }
  context->definitions->records.at[record->index].field_count = record->field_count;
  context->definitions->records.at[record->index].fields = fields;
}

// Leaves the parameters at the bottom of the parser's stack.
static void declare_predicate(Context *context, SbSymbols *symbols, Definition *definition) {
  SbParser *parser = &definition->parser;
  parser->definition = parser->at;
  const char *name = new_name(context, parser, &symbols->predicates, "predicate");
  SbPredicate *predicate = definition->predicate = ARENA_NEW(context->lasting, SbPredicate);
  const uint32_t most = sb_expect(parser, TOKEN_OPEN, "'(' and the parameters")->span / 2 + 1;
  predicate->parameters = ARENA_ARRAY(context->lasting, Type, most);
  predicate->callee.predicate = context->definitions->predicates.len;
  while (!sb_skip(parser, TOKEN_CLOSE)) {
    if (predicate->arity)
      sb_expect(parser, TOKEN_COMMA, "',' or ')' (the types of parameters are inferred)");
    predicate->parameters[predicate->arity].is_parameter = true;
    sb_bind(parser, &predicate->parameters[predicate->arity++], 0);
  }
  sb_expect(parser, TOKEN_DEFINES, "':='");
  context_add_predicate(context, (Predicate){.name = name},
                        source_position(&context->source, definition->tokens->offset));
  names_add(&symbols->predicates, name_of(name), predicate);
}

static void declare_all(Loading *loading) {
  Context *context = loading->context;
  SbSymbols *symbols = &loading->reader->symbols;
  TokenVec *tokens = &loading->tokens;
  uint32_t offset = 0;
  for (StatementKind kind; (kind = sb_statement(context, &offset, tokens)) != STATEMENT_NONE;) {
    budget_tick(context->budget, tokens->len);
    if (kind > STATEMENT_PRED) {
      loading->first_query = loading->queries_end ? loading->first_query : tokens->at->offset;
      loading->queries_end = offset;
      continue;
    }
    const Token *kept = arena_copy(context->scratch, tokens->at, tokens->len * sizeof *kept);
    Definition definition = {.tokens = kept, .parser = sb_parser(context, symbols, kept)};
    (kind == STATEMENT_DATA ? declare_record : declare_predicate)(context, symbols, &definition);
    VEC_PUSH(context->scratch, loading->definitions, definition);
  }
}

// Makes each parameter's class rest on lasting types alone. Tells whether one is still unknown.
static bool settle(SbPredicate *predicate) {
  bool unknown = false;
  for (uint32_t i = 0; i < predicate->arity; i++) {
    Type *parameter = &predicate->parameters[i], *root = type_root(parameter);
    unknown |= root->kind == TYPE_UNKNOWN;
    if (root == parameter)
      continue;
    parameter->equal = root;
    if (root->name || root->is_parameter)
      continue;
    *parameter = (Type){.kind = root->kind, .is_parameter = true};
    root->equal = parameter;
  }
  predicate->settled = true;
  return unknown;
}

typedef struct Trial {
  Loading *loading;
  StatementKind kind;
} Trial;

static void learn_from_query(void *argument) {
  const Trial *trial = argument;
  Context *context = trial->loading->context;
  const ParsedQuery query =
      parse_query(context, trial->loading->reader, trial->kind, trial->loading->tokens.at);
  for (uint32_t i = 0; i < query.parser.instances.len; i++) {
    const Instance *instance = &query.parser.instances.at[i];
    if (type_root(instance->argument)->kind == TYPE_INT)
      type_unify(instance->parameter, &context->integer);
  }
}

// `pred same(a,b) := a=b;` is about integers if a query applies it to some. A faulty query is
// reported later, in its turn.
static void learn_from_queries(Loading *loading) {
  Context *context = loading->context;
  for (uint32_t offset = loading->first_query; offset < loading->queries_end;) {
    Trial trial = {loading, sb_statement(context, &offset, &loading->tokens)};
    const ArenaMark mark = arena_mark(context->scratch);
    if (trial.kind > STATEMENT_PRED)
      context_attempt(context, learn_from_query, &trial);
    arena_release(context->scratch, mark);
  }
}

static void lower_definition(Context *context, const Definition *definition) {
  const SbPredicate *predicate = definition->predicate;
  const ArenaMark mark = arena_mark(context->scratch);
  Lowering lowering = lowering_start(context, context->lasting, BINDER_HEAP);
  for (uint32_t i = 0; i < predicate->arity; i++) {
    Type *root = type_root(&predicate->parameters[i]);
    if (root->kind == TYPE_UNKNOWN)
      root->kind = TYPE_LOCATION;
    lower_declare(&lowering, definition->parser.stack.at[i]);
  }
  HeapVec cases = {0};
  lower_heaps(&lowering, NULL, definition->body, true, &cases);
  Predicate *lowered = &context->definitions->predicates.at[predicate->callee.predicate];
  *lowered = lower_predicate(&lowering, lowered->name, predicate->arity, cases);
  arena_release(context->scratch, mark);
}

static void load(void *argument) {
  Loading *loading = argument;
  Context *context = loading->context;
  declare_all(loading);
  Definition *all = loading->definitions.at;
  const uint32_t count = loading->definitions.len;
  for (uint32_t i = 0; i < count; i++)
    if (all[i].record)
      define_record(context, &all[i]);
  for (uint32_t i = 0; i < count; i++)
    if (all[i].predicate) {
      all[i].body = sb_formula(&all[i].parser);
      expect_end(&all[i].parser);
    }
  bool unknown = false;
  for (uint32_t i = 0; i < count; i++)
    if (all[i].predicate)
      unknown |= settle(all[i].predicate);
  if (unknown)
    learn_from_queries(loading);
  for (uint32_t i = 0; i < count; i++)
    if (all[i].predicate)
      lower_definition(context, &all[i]);
}

static void read_definitions(Context *context, SbReader *reader) {
  const Checkpoint checkpoint = context_checkpoint(context);
  Loading loading = {.context = context, .reader = reader};
  // The time limit is each query's own, and is not spent on what they all share.
  Budget *budget = context->budget;
  const bool timed = budget->deadline > 0;
  const double left = timed ? budget->deadline - budget_now() : 0;
  budget->deadline = 0;
  const Halt halt = budget_guard(budget, load, &loading);
  budget->deadline = timed ? budget_now() + left : 0;
  reader->defined = true;
  reader->next = loading.first_query;
  reader->end = halt == HALT_NONE ? loading.queries_end : 0;
  arena_clear(context->scratch);
  if (halt == HALT_NONE)
    return;
  names_truncate(&reader->symbols.records, checkpoint.records);
  names_truncate(&reader->symbols.predicates, checkpoint.predicates);
  context_restore(context, &checkpoint);
  budget_halt(context->budget, halt);
}

void sb_next(Context *context, SbReader *reader, Arena *arena, Command *command) {
  if (!reader->defined)
    read_definitions(context, reader);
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
  const ParsedQuery parsed = parse_query(context, reader, kind, tokens.at);
  Lowering lowering = lowering_start(context, arena, BINDER_NONE);
  command->constant_count = parsed.parser.free.entries.len;
  for (uint32_t i = 0; i < command->constant_count; i++)
    lower_declare(&lowering, parsed.parser.free.entries.at[i].meaning);
  HeapVec left = {0}, right = {0};
  lower_heaps(&lowering, NULL, parsed.left, true, &left);
  if (parsed.right)
    lower_heaps(&lowering, NULL, parsed.right, true, &right);
  command->query = lower_query(&lowering, left, right);
}
