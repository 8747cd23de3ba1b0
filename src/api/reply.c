// Replies to the SMT-LIB commands other than check-sat.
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

static const char *whole_model(Session *session, Text *text) {
  show_smtlib(text, &session->definitions, &session->answer.query,
              refutation_model(session->answer.outcome.refutation));
  VEC_LAST(text->bytes) = '\0'; // the final newline
  return text_string(text);
}

static const char *values(Session *session, Text *text, Command *command) {
  const Model *model = refutation_model(session->answer.outcome.refutation);
  const Value *value = reader_evaluate(session->reader, text->arena, command, model->stack);
  if (!value)
    return NULL;
  text_add(text, "(");
  for (uint32_t i = 0; i < command->value_count; i++) {
    text_format(text, "%s(%s ", i ? " " : "", value[i].term);
    const Variable holder = {.type = value[i].kind == VALUE_BOOLEAN ? "Bool" : value[i].type,
                             .sort = value[i].kind == VALUE_LOCATION ? SORT_LOC : SORT_INT};
    show_smtlib_constant(text, &holder, value[i].number);
    text_add(text, ")");
  }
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
    return command->kind == COMMAND_GET_MODEL ? whole_model(session, &text)
                                              : values(session, &text, command);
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
