// Replies to the SMT-LIB commands other than check-sat.
#include "api/reply_core.h"
#include "api/session.h"
#include "api/views/model_text.h"

static const char *reason_unknown(Session *session, Text *text) {
  const linnet_answer *answer = &session->answer.summary;
  if (!session->answer.present || answer->verdict != LINNET_UNKNOWN)
    return "(error \"the last check-sat did not answer unknown\")";
  // SMT-LIB has its own word for this one.
  const bool memout = session->answer.outcome.halt == HALT_MEMORY;
  text_format(text, "(:reason-unknown %s)", memout ? "memout" : answer->reason);
  return text_string(text);
}

static const char *all_statistics(Session *session, Text *text) {
  text_add(text, "(");
  const linnet_statistic *statistic;
  for (size_t i = 0; session->answer.present && (statistic = linnet_statistic_at(session, i)); i++)
    if (!statistic->is_time)
      text_format(text, "%s:%s %.0f", i ? " " : "", statistic->name, statistic->value);
  text_add(text, ")");
  return text_string(text);
}

static const char *info(Session *session, Text *text, const char *keyword) {
  static const struct {
    const char *keyword, *reply;
  } facts[] = {
      {":name", "(:name \"Linnet\")"},
      {":version", "(:version \"" LINNET_VERSION "\")"},
      {":authors", "(:authors \"the Linnet project\")"},
      {":error-behavior", "(:error-behavior continued-execution)"},
  };
  for (size_t i = 0; i < sizeof facts / sizeof *facts; i++)
    if (strcmp(keyword, facts[i].keyword) == 0)
      return facts[i].reply;
  if (strcmp(keyword, ":reason-unknown") == 0)
    return reason_unknown(session, text);
  if (strcmp(keyword, ":all-statistics") == 0)
    return all_statistics(session, text);
  return "unsupported";
}

static const Value *evaluate(Session *session, Arena *arena, Command *command) {
  const Model *model = refutation_model(session->answer.outcome.refutation);
  const Scope *scope = &session->answer.query.scope;
  Value *stack = ARENA_ARRAY(arena, Value, scope->count);
  for (uint32_t i = 0; i < scope->count && i < model->stack_count; i++) {
    const Collection collection = i > 0 && sort_is_collection(scope->variables[i].sort)
                                      ? model_collection(model, model->stack[i])
                                      : (Collection){0};
    stack[i] = (Value){
        .number = model->stack[i], .count = collection.count, .elements = collection.elements};
  }
  return reader_evaluate(session->reader, arena, command, stack);
}

static void add_value(Text *text, const Value *value) {
  if (sort_is_collection(value->holder.sort)) {
    show_smtlib_collection(text, &value->holder, (Collection){value->count, value->elements});
  } else if (!value->constructor) {
    show_smtlib_constant(text, &value->holder, value->number);
  } else {
    text_add(text, value->count ? "(" : "");
    show_smtlib_symbol(text, value->constructor);
    for (uint32_t i = 0; i < value->count; i++) {
      text_add(text, " ");
      add_value(text, &value->fields[i]);
    }
    text_add(text, value->count ? ")" : "");
  }
}

static const char *whole_model(Session *session, Text *text, Command *command) {
  const Value *values = evaluate(session, text->arena, command);
  if (!values)
    return NULL;
  text_add(text, "(\n");
  for (const Value *value = values; value < values + command->value_count; value++) {
    show_smtlib_signature(text, &(Variable){value->term, value->holder.type, value->holder.sort});
    add_value(text, value);
    text_add(text, ")\n");
  }
  text_add(text, ")\n");
  show_smtlib_heap(text, &session->definitions,
                   refutation_model(session->answer.outcome.refutation));
  VEC_LAST(text->bytes) = '\0'; // the final newline
  return text_string(text);
}

static const char *some_values(Session *session, Text *text, Command *command) {
  const Value *values = evaluate(session, text->arena, command);
  if (!values)
    return NULL;
  text_add(text, "(");
  for (uint32_t i = 0; i < command->value_count; i++) {
    text_format(text, "%s(%s ", i ? " " : "", values[i].term);
    add_value(text, &values[i]);
    text_add(text, ")");
  }
  text_add(text, ")");
  return text_string(text);
}

static const char *core(Session *session, Text *text, const Core *candidates) {
  if (!session->answer.present || session->answer.summary.verdict != LINNET_VALID)
    return "(error \"there is no core: it needs a check-sat that answered unsat, and no change to "
           "the assertions since\")";
  const bool *kept = shrink_core(session, text->arena, candidates);
  text_add(text, "(");
  for (uint32_t i = 0, count = 0; i < candidates->count; i++)
    if (kept[i])
      text_format(text, "%s%s", count++ ? " " : "", candidates->names[i]);
  text_add(text, ")");
  return text_string(text);
}

const char *reply_to(Session *session, Command *command) {
  Text text = {.arena = session->command_arena};
  switch (command->kind) {
  case COMMAND_GET_MODEL:
  case COMMAND_GET_VALUE:
    if (!session->answer.present || session->answer.summary.verdict != LINNET_INVALID)
      return "(error \"there is no model: it needs a check-sat that answered sat, and no change to "
             "the assertions since\")";
    return command->kind == COMMAND_GET_MODEL ? whole_model(session, &text, command)
                                              : some_values(session, &text, command);
  case COMMAND_GET_CORE:
    return core(session, &text, &command->core);
  case COMMAND_GET_INFO:
    return info(session, &text, command->text);
  case COMMAND_ECHO:
    return command->text;
  case COMMAND_UNSUPPORTED:
    return "unsupported";
  default:
    return command->print_success ? "success" : NULL;
  }
}
