// Records and predicates. Their nodes last, because a later text may compute with the addresses of
// a record, which changes their sort: every definition is then lowered again.
#include "syntax/lower.h"
#include "syntax/sb/reader.h"

typedef struct Definition {
  Token *tokens;
  SbRecord *record; // or else:
  SbPredicate *predicate;
  SbParser parser;
} Definition;

// The work on one text's definitions.
typedef struct Loading {
  Context *context;
  SbReader *reader;
  Command *command;
  Typing typing;
  VEC(Definition) definitions;
  uint32_t first_query, queries_end;
  TokenVec tokens;
} Loading;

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
  VEC_PUSH(context->tables, context->definitions->records, (Record){.name = name});
  names_add(&symbols->records, name_of(name), record);
}

static void define_record(Definition *definition) {
  SbParser *parser = &definition->parser;
  Context *context = parser->context;
  SbRecord *record = definition->record;
  const uint32_t most = sb_expect(parser, TOKEN_OPEN_BRACE, "'{'")->span / 3 + 1;
  record->fields = ARENA_ARRAY(context->lasting, SbField, most);
  while (!sb_skip(parser, TOKEN_CLOSE_BRACE)) {
    const Token *token = sb_expect(parser, TOKEN_NAME, "a field's type or '}'");
    const Name type = token_name(context, token);
    if (parser->at->kind != TOKEN_NAME)
      refuse_token(context, parser->at, "a field's name after its type, as in 'node next;'");
    Type *target = sb_scalar_type(parser, type);
    if (!target)
      refuse(context, token->offset,
             "unknown type '%.*s': a field is an int, a bool or of a data type", SHOWN(type));
    const char *name = new_name(context, parser, &record->field_names, "field");
    SbField *field = &record->fields[record->field_count++];
    field->type = target;
    names_add(&record->field_names, name_of(name), field);
    if (parser->at->kind != TOKEN_CLOSE_BRACE)
      sb_expect(parser, TOKEN_SEMICOLON, "';' after the field");
  }
}

static void declare_predicate(Context *context, SbSymbols *symbols, Definition *definition) {
  SbParser *parser = &definition->parser;
  parser->definition = parser->at;
  const char *name = new_name(context, parser, &symbols->predicates, "predicate");
  SbPredicate *predicate = definition->predicate = ARENA_NEW(context->lasting, SbPredicate);
  predicate->callee.predicate = context->definitions->predicates.len;
  sb_expect(parser, TOKEN_OPEN, "'(' and the parameters");
  context_add_predicate(context, (Predicate){.name = name},
                        source_position(&context->source, definition->tokens->offset));
  names_add(&symbols->predicates, name_of(name), predicate);
}

static void read_parameters(Definition *definition) {
  SbParser *parser = &definition->parser;
  while (!sb_skip(parser, TOKEN_CLOSE)) {
    if (parser->stack.len)
      sb_expect(parser, TOKEN_COMMA, "',' or ')' (a type is optional, and written as in 'n: int')");
    sb_bind(parser, typing_new(parser->typing, TYPE_UNKNOWN), 0);
  }
  sb_expect(parser, TOKEN_DEFINES, "':='");
  definition->predicate->arity = parser->stack.len;
  definition->predicate->parameters =
      arena_copy(parser->context->lasting, parser->stack.at, parser->stack.len * sizeof(Node *));
}

static void read_body(Definition *definition) {
  SbParser *parser = &definition->parser;
  sb_mark_roles(parser->context, parser->symbols,
                definition->tokens + (parser->at - definition->tokens));
  definition->predicate->callee.body = sb_formula(parser);
  definition->predicate->instances = parser->instances;
  sb_expect(parser, TOKEN_END, "'*', '&', '\\/' or ';'");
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
    Token *kept = arena_copy(context->scratch, tokens->at, tokens->len * sizeof *kept);
    Definition definition = {.tokens = kept, .parser = sb_parser(&loading->typing, symbols, kept)};
    (kind == STATEMENT_DATA ? declare_record : declare_predicate)(context, symbols, &definition);
    VEC_PUSH(context->scratch, loading->definitions, definition);
  }
}

typedef struct Trial {
  Loading *loading;
  StatementKind kind;
  bool decides; // what the query leaves open, as will be done in its turn
} Trial;

static void learn_from_query(void *argument) {
  const Trial *trial = argument;
  Loading *loading = trial->loading;
  Typing typing = {.context = loading->context, .arena = loading->context->scratch};
  const SbQuery query =
      sb_parse_query(&typing, &loading->reader->symbols, trial->kind, loading->tokens.at);
  if (trial->decides)
    typing_choose(&typing);
  else
    typing_propagate(&typing);
  const InstanceVec instances = query.parser.instances;
  for (uint32_t i = 0; i < instances.len; i++)
    typing_learn(&loading->typing, &instances.at[i], !trial->decides && loading->typing.open);
  if (trial->decides)
    sb_type_query(loading->reader, &query);
}

// A faulty query is reported later, in its turn.
static void learn_from_queries(Loading *loading, bool decides) {
  Context *context = loading->context;
  for (uint32_t offset = loading->first_query; offset < loading->queries_end;) {
    Trial trial = {loading, sb_statement(context, &offset, &loading->tokens), decides};
    const ArenaMark mark = arena_mark(context->scratch);
    if (trial.kind > STATEMENT_PRED)
      context_attempt(context, learn_from_query, &trial);
    arena_release(context->scratch, mark);
  }
}

// The queries of the text have a say: they show which operand of `a+i` is the address, that
// `pred same(a,b) := a=b;` is about integers, and which records take part in arithmetic.
static void infer_types(Loading *loading) {
  if (typing_propagate(&loading->typing))
    learn_from_queries(loading, false);
  typing_choose(&loading->typing);
  typing_mark_arithmetic(&loading->typing, &loading->reader->stale);
  learn_from_queries(loading, true);
  typing_check(&loading->typing);
}

// A parameter that is still open takes locations of any type, or is an integer among elements.
static void close_parameters(Context *context, const SbPredicate *predicate) {
  for (uint32_t i = 0; i < predicate->arity; i++) {
    Type *scalar = type_scalar(predicate->parameters[i]->type);
    if (scalar->kind == TYPE_UNKNOWN && scalar->is_element)
      type_unify(scalar, &context->integer);
    else if (scalar->kind == TYPE_UNKNOWN)
      scalar->kind = TYPE_LOCATION;
  }
}

static void lower_record(Context *context, Arena *arena, SbRecord *record) {
  record->address.is_lowered = true;
  Variable *fields = ARENA_ARRAY(arena, Variable, record->field_count);
  for (uint32_t i = 0; i < record->field_count; i++)
    fields[i] = type_variable(record->fields[i].type, record->field_names.entries.at[i].text);
  context->definitions->records.at[record->index] =
      (Record){record->address.name, NULL, type_variable(&record->address, NULL),
               record->field_count, fields};
}

static void lower_definition(Context *context, Arena *arena, const SbPredicate *predicate) {
  const ArenaMark mark = arena_mark(context->scratch);
  Lowering lowering = lowering_start(context, arena, BINDER_HEAP);
  lowering.songbird = true;
  for (uint32_t i = 0; i < predicate->arity; i++) {
    type_scalar(predicate->parameters[i]->type)->is_lowered = true;
    lower_declare(&lowering, predicate->parameters[i]);
  }
  HeapVec cases = {0};
  lower_heaps(&lowering, NULL, predicate->callee.body, true, &cases);
  Predicate *lowered = &context->definitions->predicates.at[predicate->callee.predicate];
  *lowered = lower_predicate(&lowering, lowered->name, predicate->arity, cases);
  arena_release(context->scratch, mark);
}

// The records and the predicates from those numbers on.
static void lower_definitions_from(Context *context, const SbSymbols *symbols, Arena *arena,
                                   uint32_t records, uint32_t predicates) {
  for (uint32_t i = records; i < symbols->records.entries.len; i++)
    lower_record(context, arena, symbols->records.entries.at[i].meaning);
  for (uint32_t i = predicates; i < symbols->predicates.entries.len; i++)
    lower_definition(context, arena, symbols->predicates.entries.at[i].meaning);
}

// In the predicates from that number on.
static void mark_calls_from(Context *context, SbReader *reader, uint32_t first) {
  const Names *predicates = &reader->symbols.predicates;
  for (bool changed = true; changed;) {
    changed = false;
    for (uint32_t i = first; i < predicates->entries.len; i++) {
      const SbPredicate *predicate = predicates->entries.at[i].meaning;
      budget_tick(context->budget, 1 + predicate->instances.len / 8);
      changed |= typing_mark_instances(predicate->instances, &reader->stale);
    }
  }
}

void sb_refresh_definitions(Context *context, SbReader *reader, Command *command) {
  if (!reader->stale)
    return;
  command->definitions_removed = true;
  mark_calls_from(context, reader, 0);
  context_retire_nameless(context);
  // They must outlast whatever is defined after them, and this happens once for a record.
  lower_definitions_from(context, &reader->symbols, context->tables, 0, 0);
  reader->stale = false;
}

static void load(void *argument) {
  Loading *loading = argument;
  Context *context = loading->context;
  SbReader *reader = loading->reader;
  const uint32_t records = reader->symbols.records.entries.len;
  const uint32_t predicates = reader->symbols.predicates.entries.len;
  declare_all(loading);
  Definition *all = loading->definitions.at;
  const uint32_t count = loading->definitions.len;
  if (!count)
    return;
  for (uint32_t i = 0; i < count; i++)
    (all[i].record ? define_record : read_parameters)(&all[i]);
  for (uint32_t i = 0; i < count; i++)
    if (all[i].predicate)
      read_body(&all[i]);
  for (uint32_t i = 0; i < count; i++)
    if (all[i].predicate)
      all[i].predicate->settled = true;
  infer_types(loading);
  for (uint32_t i = 0; i < count; i++)
    if (all[i].predicate)
      close_parameters(context, all[i].predicate);
  mark_calls_from(context, reader, predicates);
  if (reader->stale)
    sb_refresh_definitions(context, reader, loading->command);
  else
    lower_definitions_from(context, &reader->symbols, context->lasting, records, predicates);
}

void sb_read_definitions(Context *context, SbReader *reader, Command *command) {
  const Checkpoint checkpoint = context_checkpoint(context);
  const uint32_t predicates = reader->symbols.predicates.entries.len;
  Loading loading = {.context = context,
                     .reader = reader,
                     .command = command,
                     .typing = {.context = context, .arena = context->lasting}};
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
  names_truncate(&reader->symbols.predicates, predicates);
  context_restore(context, &checkpoint);
  budget_halt(context->budget, halt);
}
