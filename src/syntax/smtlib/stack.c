// SMT-LIB's assertion stack.
#include "syntax/smtlib/script.h"

Level smt_current_level(const Script *script) {
  return (Level){.checkpoint = context_checkpoint(script->context),
                 .sorts = script->sorts.entries.len,
                 .symbols = script->symbols.entries.len,
                 .constants = script->constants.entries.len,
                 .assertions = script->assertions.len,
                 .heap = script->heap,
                 .open_elements = script->open_elements,
                 .lost = script->lost};
}

bool smt_go_back(Script *script, const Level *level) {
  smt_restore_heap(script, &level->heap);
  names_truncate(&script->sorts, level->sorts);
  names_truncate(&script->symbols, level->symbols);
  names_truncate(&script->constants, level->constants);
  script->assertions.len = level->assertions;
  script->open_elements = level->open_elements;
  script->lost = level->lost;
  return context_restore(script->context, &level->checkpoint);
}

// The `n` of `(! term ... :named n ...)`, or NULL.
static const Sexp *name_of_term(const Elaborator *elaborator, const Sexp *term) {
  if (!term->count || !smt_is_word(elaborator, term->items, "!"))
    return NULL;
  for (uint32_t i = 2; i + 1 < term->count; i++)
    if (sexp_is_keyword(elaborator->context, &term->items[i], ":named"))
      return &term->items[i + 1];
  return NULL;
}

void smt_assert(Script *script, const Sexp *command) {
  Context *context = script->context;
  const Sexp *term = &command->items[1];
  Elaborator elaborator = smt_elaborator(script, context->lasting);
  Node *node = smt_typed_term(&elaborator, term, &context->boolean);
  Assertion assertion = {.node = smt_end_chain(&elaborator, term, node)};
  assertion.text = name_string(context->lasting, sexp_text(context, term));
  const Sexp *name = name_of_term(&elaborator, term);
  if (name)
    assertion.name = name_string(context->lasting, sexp_text(context, name));
  VEC_PUSH(context->tables, script->assertions, assertion);
}

static uint64_t level_count(const Execution *execution) {
  enum { MOST_DIGITS = 9 };
  if (execution->sexp.count == 1)
    return 1;
  const Sexp *count = &execution->sexp.items[1];
  Context *context = execution->script->context;
  if (count->kind != SEXP_NUMERAL || count->length > MOST_DIGITS)
    refuse_sexp(context, count, "a number of levels");
  return (uint64_t)num_small(
      num_parse(context->scratch, sexp_text(context, count).text, count->length));
}

static uint64_t pushed(const Script *script) {
  return script->levels.len ? VEC_LAST(script->levels).height : 0;
}

void smt_push(const Execution *execution) {
  Script *script = execution->script;
  Level level = smt_current_level(script);
  level.height = pushed(script) + level_count(execution);
  if (level.height > pushed(script))
    VEC_PUSH(script->context->tables, script->levels, level);
  execution->command->assertions_changed = true;
}

static void pop_to(const Execution *execution, uint64_t height) {
  Script *script = execution->script;
  while (pushed(script) > height) {
    Level level = script->levels.at[--script->levels.len];
    if (script->global_declarations) {
      script->assertions.len = level.assertions;
      script->lost = level.lost;
    } else {
      execution->command->definitions_removed |= smt_go_back(script, &level);
    }
    level.height = height;
    if (pushed(script) < height) // the level stands for several pushes, and some remain
      script->levels.at[script->levels.len++] = level;
  }
  execution->command->assertions_changed = true;
}

void smt_pop(const Execution *execution) {
  const uint64_t count = level_count(execution), height = pushed(execution->script);
  if (count > height)
    refuse(execution->script->context, execution->sexp.offset,
           "cannot pop %llu: the number of levels pushed is %llu", (unsigned long long)count,
           (unsigned long long)height);
  pop_to(execution, height - count);
}

// The standard also drops the declarations of the first level, and Z3 keeps them. Scripts written
// for either work: they stay, unless the script goes on by declaring one of them again.
void smt_reset_assertions(const Execution *execution) {
  Script *script = execution->script;
  pop_to(execution, 0);
  script->assertions.len = 0;
  script->lost = HALT_NONE;
  script->just_reset = !script->global_declarations;
}

// As in Z3, :print-success stays as it is: a client that waits for each `success` goes on waiting.
void smt_reset(const Execution *execution) {
  Script *script = execution->script;
  pop_to(execution, 0);
  execution->command->definitions_removed |= smt_go_back(script, &script->empty);
  script->damaged = HALT_NONE;
  script->global_declarations = script->stale = false;
}
