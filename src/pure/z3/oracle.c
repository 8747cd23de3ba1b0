#include "pure/z3/link.h"

#include <stdio.h>

enum {
  TICKS_PER_RESOURCE = 16, // Z3's unit of work, roughly
  TICKS_PER_CHECK = 5000,
  // Z3 keeps some memory for each question that it has seen, so a context is not used for ever.
  QUESTIONS_PER_CONTEXT = 20000,
};

Oracle *oracle_new(Arena *arena, OracleMode mode) {
  Oracle *oracle = ARENA_NEW(arena, Oracle);
  oracle->arena = arena_child(arena);
  oracle->mode = mode;
  return oracle;
}

OracleMode oracle_set_mode(Oracle *oracle, OracleMode mode) {
  const OracleMode previous = oracle->mode;
  oracle->mode = mode;
  return previous;
}

uint64_t oracle_calls(const Oracle *oracle) {
  return oracle->calls;
}

uint64_t oracle_open_questions(const Oracle *oracle) {
  return oracle->open_questions;
}

const char *oracle_trouble(const Oracle *oracle) {
  return oracle->trouble && *oracle->trouble ? oracle->trouble : NULL;
}

static void note_trouble(Oracle *oracle, const char *what, const char *why) {
  (void)snprintf(oracle->trouble, TROUBLE_SIZE, "%s: %s", what, why);
}

// Whether all has gone well with the context, up to the last call.
static bool sound(Link *link) {
  const Z3_error_code code = link->z3.get_error_code(link->context);
  if (code != Z3_OK && !link->failed) {
    link->failed = true;
    note_trouble(link->oracle, "Z3 failed", link->z3.get_error_msg(link->context, code));
  }
  return !link->failed;
}

static void drop_model(Link *link) {
  if (link->model)
    link->z3.model_dec_ref(link->context, link->model);
  link->model = NULL;
}

static void drop_context(Link *link) {
  if (!link->context)
    return;
  drop_model(link);
  if (link->plain)
    link->z3.solver_dec_ref(link->context, link->plain);
  if (link->kept)
    link->z3.ast_vector_dec_ref(link->context, link->kept);
  link->z3.del_context(link->context);
  link->context = NULL;
  link->plain = NULL;
  link->kept = NULL;
}

void oracle_close(Oracle *oracle) {
  if (!oracle->link)
    return;
  watchdog_stop(&oracle->link->watchdog);
  drop_context(oracle->link);
  oracle->link = NULL;
}

static void load(Oracle *oracle) {
  oracle->trouble = ARENA_ARRAY(oracle->arena, char, TROUBLE_SIZE);
  Link *link = ARENA_NEW(oracle->arena, Link);
  link->oracle = oracle;
  const char *why = z3api_load(&link->z3);
  if (why) {
    note_trouble(oracle, "cannot load Z3", why);
    oracle->unavailable = true;
  } else {
    oracle->link = link;
  }
}

static bool make_context(Link *link) {
  const Z3Api *z3 = &link->z3;
  Z3_config config = z3->mk_config();
  if (config) {
    link->context = z3->mk_context_rc(config);
    z3->del_config(config);
  }
  if (!link->context) {
    note_trouble(link->oracle, "Z3 failed", "it could not make a context");
    return false;
  }
  z3->set_error_handler(link->context, NULL); // errors are only recorded; the default is to exit
  link->failed = false;
  link->questions = link->resources = 0;
  link->kept = z3->mk_ast_vector(link->context);
  if (sound(link))
    z3->ast_vector_inc_ref(link->context, link->kept);
  return !link->failed;
}

Link *link_begin(Oracle *oracle) {
  if (oracle->mode == ORACLE_NEVER)
    return NULL;
  budget_poll(oracle->arena->budget);
  if (!oracle->link && !oracle->unavailable)
    load(oracle);
  Link *link = oracle->link;
  if (!link)
    return NULL;
  if (!watchdog_is_running(&link->watchdog) &&
      !watchdog_start(&link->watchdog, &link->z3, oracle->arena->budget)) {
    note_trouble(oracle, "cannot load Z3", "no thread could be started to keep its time");
    return NULL;
  }
  if (link->failed || link->questions >= QUESTIONS_PER_CONTEXT)
    drop_context(link);
  if (!link->context && !make_context(link))
    return NULL;
  oracle->calls++;
  link->questions++;
  drop_model(link);
  link->z3.ast_vector_resize(link->context, link->kept, 0);
  link->truth = link_keep(link, link->z3.mk_true(link->context));
  link->integer = (Z3_sort)link_keep(link, (Z3_ast)link->z3.mk_int_sort(link->context));
  return link->failed ? NULL : link;
}

Z3_ast link_keep(Link *link, Z3_ast term) {
  if (sound(link) && term)
    link->z3.ast_vector_push(link->context, link->kept, term);
  link->failed |= !term;
  budget_tick(link->oracle->arena->budget, 16);
  return sound(link) ? term : link->truth;
}

Z3_ast link_constant(Link *link, uint32_t name, Z3_sort sort) {
  return link->failed
             ? link->truth
             : LINK_MAKE(link, mk_const, link->z3.mk_int_symbol(link->context, (int)name), sort);
}

Z3_ast link_numeral(Link *link, Arena *arena, Num value, Z3_sort sort) {
  if (link->failed)
    return link->truth;
  if (num_is_small(value))
    return LINK_MAKE(link, mk_int64, num_small(value), sort);
  Text digits = {.arena = arena};
  num_print(&digits, value);
  return LINK_MAKE(link, mk_numeral, text_string(&digits), sort);
}

static void set_limit(Link *link, Z3_solver solver, uint32_t limit) {
  const Z3Api *z3 = &link->z3;
  Z3_context context = link->context;
  Z3_params params = z3->mk_params(context);
  if (!sound(link))
    return;
  z3->params_inc_ref(context, params);
  z3->params_set_uint(context, params, z3->mk_string_symbol(context, "rlimit"), limit);
  // Or else Z3 would take SIGINT from the host for the time of a check.
  z3->params_set_bool(context, params, z3->mk_string_symbol(context, "ctrl_c"), false);
  z3->solver_set_params(context, solver, params);
  sound(link);
  z3->params_dec_ref(context, params);
}

// Takes a reference to a tactic that Z3 has just returned. NULL after an error.
static Z3_tactic hold(Link *link, Z3_tactic tactic) {
  if (!sound(link))
    return NULL;
  link->z3.tactic_inc_ref(link->context, tactic);
  return tactic;
}

static void let_go(Link *link, Z3_tactic tactic) {
  if (tactic)
    link->z3.tactic_dec_ref(link->context, tactic);
}

// A solver that the caller has a reference to, or NULL.
static Z3_solver make_solver(Link *link, Engine engine) {
  static const char steps[][4][12] = {
      [ENGINE_QSAT] = {"simplify", "qe-light", "qsat"},
      [ENGINE_QE] = {"simplify", "qe-light", "qe", "smt"},
      [ENGINE_SIMPLIFY] = {"simplify", "qe-light", "solve-eqs", "smt"},
      [ENGINE_NONLINEAR] = {"simplify", "solve-eqs", "smt"}};
  const Z3Api *z3 = &link->z3;
  Z3_tactic chain = NULL;
  for (size_t i = 0; i < 4 && *steps[engine][i] && !link->failed; i++) {
    Z3_tactic before = chain, step = hold(link, z3->mk_tactic(link->context, steps[engine][i]));
    chain = step;
    if (before && step) {
      chain = hold(link, z3->tactic_and_then(link->context, before, step));
      let_go(link, step);
    }
    let_go(link, before);
  }
  Z3_solver solver = NULL;
  if (!link->failed)
    solver = chain ? z3->mk_solver_from_tactic(link->context, chain)
                   : z3->mk_simple_solver(link->context);
  if (solver)
    z3->solver_inc_ref(link->context, solver);
  link->failed |= !solver;
  let_go(link, chain);
  return solver;
}

// The work that Z3 has done since this was last asked.
static uint64_t resources_used(Link *link, Z3_solver solver) {
  const Z3Api *z3 = &link->z3;
  Z3_stats stats = z3->solver_get_statistics(link->context, solver);
  if (!sound(link))
    return 0;
  z3->stats_inc_ref(link->context, stats);
  const uint64_t before = link->resources;
  for (unsigned i = z3->stats_size(link->context, stats); i-- > 0;)
    if (strcmp(z3->stats_get_key(link->context, stats, i), "rlimit count") == 0 &&
        z3->stats_is_uint(link->context, stats, i))
      link->resources = z3->stats_get_uint_value(link->context, stats, i);
  z3->stats_dec_ref(link->context, stats);
  return (uint32_t)(link->resources - before);
}

static Z3_lbool run(Link *link, Z3_solver solver, Z3_ast formula, bool wants_model) {
  const Z3Api *z3 = &link->z3;
  z3->solver_assert(link->context, solver, formula);
  if (!sound(link))
    return Z3_L_UNDEF;
  const Z3_lbool result = z3->solver_check(link->context, solver);
  if (sound(link) && result == Z3_L_TRUE && wants_model) {
    drop_model(link);
    link->model = z3->solver_get_model(link->context, solver);
    if (sound(link))
      z3->model_inc_ref(link->context, link->model);
  }
  return result;
}

// The plain solver is kept, since making one costs more than most questions.
static Z3_solver prepare_solver(Link *link, Check check) {
  const uint64_t wanted = (check.effort + TICKS_PER_RESOURCE - 1) / TICKS_PER_RESOURCE;
  const uint32_t limit = wanted < INT32_MAX ? (uint32_t)wanted : INT32_MAX;
  const bool reused = check.engine == ENGINE_PLAIN && link->plain;
  Z3_solver solver = reused ? link->plain : make_solver(link, check.engine);
  if (solver && (!reused || limit != link->plain_limit))
    set_limit(link, solver, limit);
  if (solver && check.engine == ENGINE_PLAIN) {
    link->plain = solver;
    link->plain_limit = limit;
    link->z3.solver_push(link->context, solver);
  }
  return solver;
}

// Z3 must stop at the limit on ticks too. It gets one more than are left, so that a check that was
// cut short halts the budget and cannot pass for one that Z3 gave up on.
static uint64_t effort_within(const Budget *budget, uint64_t effort) {
  if (!budget->tick_limit)
    return effort;
  const uint64_t left = budget_ticks_spent(budget) ? 1 : budget->tick_limit - budget->ticks + 1;
  return effort && effort < left ? effort : left;
}

Satisfiability link_check(Link *link, Z3_ast formula, Check check) {
  Budget *budget = link->oracle->arena->budget;
  check.effort = effort_within(budget, check.effort);
  Z3_solver solver = link->failed ? NULL : prepare_solver(link, check);
  if (!solver)
    return UNDECIDED;
  watchdog_watch(&link->watchdog, link->context);
  const Z3_lbool result = sound(link) ? run(link, solver, formula, check.wants_model) : Z3_L_UNDEF;
  const Halt halt = watchdog_rest(&link->watchdog);
  link->failed |= halt != HALT_NONE;
  const uint64_t used = check.effort && !link->failed ? resources_used(link, solver) : 0;
  if (solver != link->plain)
    link->z3.solver_dec_ref(link->context, solver);
  else if (!link->failed)
    link->z3.solver_pop(link->context, solver, 1);
  sound(link);
  if (halt == HALT_MEMORY)
    drop_context(link);
  if (halt != HALT_NONE)
    budget_halt(budget, halt);
  budget_tick(budget, TICKS_PER_CHECK + used * TICKS_PER_RESOURCE);
  if (link->failed || result == Z3_L_UNDEF)
    return UNDECIDED;
  return result == Z3_L_TRUE ? SATISFIABLE : UNSATISFIABLE;
}

Z3_ast link_evaluate(Link *link, Z3_ast term) {
  Z3_ast value = NULL;
  if (!link->failed)
    link->z3.model_eval(link->context, link->model, term, true, &value);
  return link_keep(link, value);
}

bool link_fraction(Link *link, Arena *arena, Z3_ast value, Num *numerator, Num *denominator) {
  if (link->failed || link->z3.get_ast_kind(link->context, value) != Z3_NUMERAL_AST)
    return false;
  const char *text = link->z3.get_numeral_string(link->context, value);
  if (!sound(link))
    return false;
  const size_t length = strcspn(text, "/");
  *numerator = num_parse(arena, text, length);
  *denominator =
      text[length] ? num_parse(arena, text + length + 1, strlen(text + length + 1)) : num_of(1);
  return true;
}
