// The functions of Z3's C API that Linnet calls, found in the shared library at run time.
#ifndef LINNET_PURE_Z3_LIBRARY_H
#define LINNET_PURE_Z3_LIBRARY_H

#include <stdbool.h>
#include <z3.h>

// clang-format off
#define Z3_FUNCTIONS(F)                                                                            \
  F(mk_config) F(del_config) F(mk_context_rc) F(del_context) F(set_error_handler)                  \
  F(get_error_code) F(get_error_msg) F(interrupt) F(get_estimated_alloc_size)                      \
  F(mk_ast_vector) F(ast_vector_inc_ref) F(ast_vector_push) F(ast_vector_resize)                   \
  F(ast_vector_dec_ref) F(mk_int_symbol) F(mk_string_symbol) F(mk_int_sort) F(mk_real_sort)        \
  F(mk_uninterpreted_sort) F(mk_func_decl) F(mk_app) F(mk_const) F(mk_int64) F(mk_numeral)         \
  F(mk_true) F(mk_false) F(mk_not) F(mk_and) F(mk_or) F(mk_eq) F(mk_ge) F(mk_gt) F(mk_add)         \
  F(mk_mul) F(mk_mod) F(mk_int2real) F(mk_exists_const) F(mk_forall_const) F(mk_distinct)          \
  F(mk_params) F(params_inc_ref) F(params_dec_ref) F(params_set_uint) F(params_set_bool)           \
  F(mk_tactic) F(tactic_and_then) F(tactic_inc_ref) F(tactic_dec_ref)                              \
  F(mk_simple_solver) F(mk_solver_from_tactic) F(solver_inc_ref) F(solver_dec_ref)                 \
  F(solver_set_params) F(solver_push) F(solver_pop) F(solver_assert) F(solver_check)               \
  F(solver_get_model) F(model_inc_ref) F(model_dec_ref) F(model_eval) F(get_ast_id)                \
  F(get_ast_kind) F(get_numeral_string) F(solver_get_statistics) F(stats_inc_ref)                  \
  F(stats_dec_ref) F(stats_size) F(stats_get_key) F(stats_is_uint) F(stats_get_uint_value)
// clang-format on

typedef struct Z3Api {
// NOLINTNEXTLINE(bugprone-macro-parentheses): the name is being declared
#define Z3_MEMBER(name) __typeof__(Z3_##name) *name;
  Z3_FUNCTIONS(Z3_MEMBER)
#undef Z3_MEMBER
} Z3Api;

// Opens STEM.so.4 as Debian names it, STEM.so, or the newest STEM.so.4.N as Z3's own releases do.
// NULL, with the reason in dlerror, if there is none.
void *z3_find_library(const char *stem);

// Loads the library that LINNET_Z3_LIBRARY names, or else the system's. It stays loaded, since Z3
// has global state that other sessions may be using. Returns NULL, or why it could not be done;
// that text lasts until the thread next calls the dynamic linker.
const char *z3api_load(Z3Api *api);

#endif
