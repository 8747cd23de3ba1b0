// Linnet: a prover for symbolic-heap separation logic with inductive predicates and arithmetic.
//
//   linnet_session *s = linnet_open();
//   linnet_run(s, "data node { node next; };"
//                 "pred ls(x,y) := x=y \\/ (exists u. x->node{u} * ls(u,y));");
//   if (linnet_run(s, "checkentail ls(x,y) * ls(y,nil) |- ls(x,nil);") != LINNET_OK)
//     puts(linnet_error(s)->message);
//   else if (linnet_last_answer(s)->verdict == LINNET_INVALID)
//     puts(linnet_model_text(s, LINNET_MODEL_PLAIN));
//   linnet_close(s);
//
// Threads. Sessions share nothing. One thread at a time may use a session; linnet_cancel is the
// exception. A thread needs 1 MB of stack.
//
// Errors. The library never prints, exits or aborts. A call that fails returns a status other than
// LINNET_OK, or NULL, or LINNET_NO_EXPR, and linnet_error tells why. The session stays usable.
// Every function accepts a NULL session, and fails.
//
// Memory. Arguments are copied. What a function returns belongs to the session. Unless a comment
// says otherwise, it lasts until the next call that reads input or asks a query. Strings are UTF-8.
//
// Compatibility. Within a major version, functions and enumerators keep their meaning and value.
// New enumerators may appear, and structures may grow at their end: so use structures only through
// the pointers that the library returns, and do no arithmetic on those.
#ifndef LINNET_H
#define LINNET_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define LINNET_VERSION "1.1.0"

#ifdef __cplusplus
extern "C" {
#endif
#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

// The version of the library that is running; LINNET_VERSION is that of this header.
const char *linnet_version(void);

// ---- Sessions and limits ----

// Holds definitions, the lemmas proved so far, limits, and the answer to the last query.
typedef struct linnet_session linnet_session;

typedef enum linnet_status {
  LINNET_OK = 0,
  LINNET_BAD_INPUT = 1, // a fault of syntax, scope or type, or input past a stated limit
  LINNET_MISUSE = 2,    // a call that this header forbids
  // These three end a call before it has a query. Once it has, they give LINNET_UNKNOWN instead.
  LINNET_OUT_OF_MEMORY = 3,
  LINNET_OUT_OF_TIME = 4,
  LINNET_CANCELLED = 5,
  LINNET_INTERNAL_ERROR = 6,
  // Only from linnet_check_certificate.
  LINNET_REJECTED = 7,
  LINNET_NOT_CHECKED = 8, // Z3 is missing or failed, or a limit was reached
} linnet_status;

typedef enum linnet_synthesis {
  LINNET_SYNTHESIS_AUTO = 0,   // guess lemmas from small models, then by Farkas' lemma
  LINNET_SYNTHESIS_FARKAS = 1, // only by unknown relations and Farkas' lemma
  LINNET_SYNTHESIS_NONE = 2,
} linnet_synthesis;

// NULL if memory is short.
linnet_session *linnet_open(void);
// Frees the session and all that it returned.
void linnet_close(linnet_session *session);

// The limit for each query: 60 seconds at first, and 0 for none.
linnet_status linnet_set_timeout(linnet_session *session, double seconds);
// A limit for each query in work rather than time, so that the verdict is the same on every
// machine: 0, for none, at first. It counts as the statistic "ticks" does, and past it the reason
// is "budget". The timeout applies as well.
linnet_status linnet_set_effort(linnet_session *session, uint64_t ticks);
// The limit for the whole session: 0, for none, at first.
linnet_status linnet_set_memory_limit(linnet_session *session, size_t bytes);
linnet_status linnet_set_synthesis(linnet_session *session, linnet_synthesis mode);

// Interrupts the query that is being read or proved, or else the next one. Later ones run as usual.
// Safe in another thread and in a signal handler, as long as the session is open.
void linnet_cancel(linnet_session *session);
// Takes back a cancellation that came too late for its query, so that it spares the next one.
void linnet_withdraw_cancel(linnet_session *session);

// ---- Errors and warnings ----

typedef struct linnet_diagnostic {
  linnet_status status; // LINNET_OK for a warning
  const char *message;
  uint32_t line, column; // in the text, in characters from 1; 0 where there is no place
  const char *excerpt;   // that line, shortened if it is long; or NULL
  uint32_t caret;        // the number of the excerpt's characters that come before the place
} linnet_diagnostic;

// Why the last failed call failed. Never NULL. It lasts until another call fails.
const linnet_diagnostic *linnet_error(const linnet_session *session);
// Sets its status back to LINNET_OK, so that one look can tell whether any of several calls failed.
void linnet_clear_error(linnet_session *session);

// The warnings of the last call that read input or asked a query: a predicate without a model, a
// query that holds only because its left side is unsatisfiable, a lemma that was not proved, a
// construct outside the fragment.
// Like every function here that ends in _at, this gives NULL past the last item, which is no error.
const linnet_diagnostic *linnet_warning_at(const linnet_session *session, size_t index);

// ---- Input as text ----

// Carries out `.sb` or SMT-LIB text, up to its first fault. Definitions and proved lemmas stay for
// later calls, and the answer to its last query stays to be read. A session takes one language.
linnet_status linnet_run(linnet_session *session, const char *text);

// A script is text that arrives in pieces and is carried out a command at a time: call
// linnet_script_begin, and then linnet_script_next until it gives LINNET_EVENT_END.
// linnet_run, linnet_commit and the queries on expressions drop the rest of a script.

typedef enum linnet_format {
  LINNET_FORMAT_DETECT = 0,
  LINNET_FORMAT_SONGBIRD = 1,
  LINNET_FORMAT_SMTLIB = 2,
} linnet_format;

enum {
  LINNET_SCRIPT_FINAL = 1, // pass over every SMT-LIB check-sat but the last
};

typedef enum linnet_event {
  LINNET_EVENT_END = 0,
  LINNET_EVENT_NEED_INPUT = 1, // call linnet_script_feed or linnet_script_finish
  LINNET_EVENT_ANSWER = 2,     // see linnet_last_answer
  LINNET_EVENT_REPLY = 3,      // see linnet_script_reply
  LINNET_EVENT_ERROR = 4,      // see linnet_error; after LINNET_BAD_INPUT the script can go on
} linnet_event;

// What a file's extension tells, if anything.
linnet_format linnet_format_of_path(const char *path);

linnet_status linnet_script_begin(linnet_session *session, linnet_format format, unsigned flags);
// The bytes are UTF-8 or UTF-16, and may be cut anywhere.
linnet_status linnet_script_feed(linnet_session *session, const char *bytes, size_t length);
// Says that no more bytes will come.
linnet_status linnet_script_finish(linnet_session *session);
// An SMT-LIB command is carried out as soon as it has been fed; `.sb` text once it is finished.
linnet_event linnet_script_next(linnet_session *session);
// What an SMT-LIB solver prints for the command, without a final newline.
const char *linnet_script_reply(linnet_session *session);
// LINNET_FORMAT_DETECT until enough of the script has been read.
linnet_format linnet_script_format(const linnet_session *session);

// ---- Input by builder calls ----

// A term or a formula of the `.sb` language. It lasts until it is released. Types are inferred and
// checked when it is used in a definition or a query. A call that is given LINNET_NO_EXPR fails and
// keeps the first error, so nested calls need only one check.
typedef uint64_t linnet_expr;
#define LINNET_NO_EXPR ((linnet_expr)0)

typedef enum linnet_operator {
  LINNET_PLUS = 0,
  LINNET_MINUS = 1,
  LINNET_TIMES = 2, // one side must be a constant
  LINNET_EQ = 3,
  LINNET_NE = 4,
  LINNET_LT = 5,
  LINNET_LE = 6,
  LINNET_GT = 7,
  LINNET_GE = 8,
  LINNET_AND = 9,   // at least one side must be pure
  LINNET_OR = 10,   // of pure or spatial formulas
  LINNET_STAR = 11, // the separating conjunction
} linnet_operator;

// A name is a letter or `_`, then letters, digits, `_` and `'`. The variable `_` is a fresh
// existential wherever it stands.
linnet_expr linnet_var(linnet_session *session, const char *name);
linnet_expr linnet_nil(linnet_session *session);
linnet_expr linnet_int(linnet_session *session, int64_t value);
// An integer of any size, from decimal digits after an optional minus sign.
linnet_expr linnet_decimal(linnet_session *session, const char *digits);
linnet_expr linnet_bool(linnet_session *session, bool value);
linnet_expr linnet_emp(linnet_session *session);
linnet_expr linnet_binary(linnet_session *session, linnet_expr left, linnet_operator op,
                          linnet_expr right);
linnet_expr linnet_not(linnet_session *session, linnet_expr pure);
// address->record{fields}
linnet_expr linnet_points_to(linnet_session *session, linnet_expr address, const char *record,
                             size_t count, const linnet_expr *fields);
linnet_expr linnet_call(linnet_session *session, const char *predicate, size_t count,
                        const linnet_expr *arguments);
// `variables` come from linnet_var.
linnet_expr linnet_exists(linnet_session *session, size_t count, const linnet_expr *variables,
                          linnet_expr body);
linnet_expr linnet_forall(linnet_session *session, size_t count, const linnet_expr *variables,
                          linnet_expr pure);
// A formula from `.sb` text, such as a frame that was inferred.
linnet_expr linnet_formula(linnet_session *session, const char *text);

// atom without(addresses), for a cell or a call.
linnet_expr linnet_without(linnet_session *session, linnet_expr atom, size_t count,
                           const linnet_expr *addresses);
// A variable such as `hint'7`, whose name no expression of the session has held.
linnet_expr linnet_fresh_var(linnet_session *session, const char *hint);

// Every expression is a kind, perhaps a name, and parts. Each comment shows the parts in order.
typedef enum linnet_expr_kind {
  // Terms.
  LINNET_EXPR_VARIABLE = 0,      // named
  LINNET_EXPR_NIL = 1,           //
  LINNET_EXPR_INTEGER = 2,       // named by its digits, as for linnet_decimal
  LINNET_EXPR_PLUS = 3,          // a + b + ...: of integers, addresses or collections
  LINNET_EXPR_MINUS = 4,         // a - b - ...
  LINNET_EXPR_NEGATE = 5,        // -a
  LINNET_EXPR_TIMES = 6,         // a * b * ...: all but one must be constants
  LINNET_EXPR_DIVIDE = 7,        // a / constant
  LINNET_EXPR_REMAINDER = 8,     // a % constant
  LINNET_EXPR_MIN = 9,           // min(a,b)
  LINNET_EXPR_MAX = 10,          // max(a,b)
  LINNET_EXPR_ABS = 11,          // abs(a)
  LINNET_EXPR_SET = 12,          // {a,b,...}
  LINNET_EXPR_BAG = 13,          // bag{a,b,...}
  LINNET_EXPR_SEQUENCE = 14,     // [a,b,...]
  LINNET_EXPR_TO_SET = 15,       // set(A)
  LINNET_EXPR_TO_BAG = 16,       // bag(A)
  LINNET_EXPR_SIZE = 17,         // size(A)
  LINNET_EXPR_REVERSE = 18,      // rev(A)
  LINNET_EXPR_INTERSECTION = 19, // inter(A,B)
  LINNET_EXPR_ELEMENT = 20,      // A[i]
  LINNET_EXPR_AT = 21,           // at(A,i): the sequence of that one element, or of none
  LINNET_EXPR_TRUTH = 22,        // (P): the value of a pure formula, as a `bool`
  LINNET_EXPR_TYPED = 23,        // (a : type), named by the type, such as "seq<int>"
  // Both formulas, and the values of a `bool`.
  LINNET_EXPR_TRUE = 24,
  LINNET_EXPR_FALSE = 25,
  // Formulas.
  LINNET_EXPR_EQ = 26,
  LINNET_EXPR_NE = 27,
  LINNET_EXPR_LT = 28, // this and the next three also compare addresses, sets and bags
  LINNET_EXPR_LE = 29,
  LINNET_EXPR_GT = 30,
  LINNET_EXPR_GE = 31,
  LINNET_EXPR_IN = 32,        // a in A
  LINNET_EXPR_NOT_IN = 33,    // a notin A
  LINNET_EXPR_SORTED = 34,    // sorted(A)
  LINNET_EXPR_DISTINCT = 35,  // distinct(A)
  LINNET_EXPR_DISJOINT = 36,  // disjoint(A,B)
  LINNET_EXPR_NOT = 37,       // !P
  LINNET_EXPR_AND = 38,       // F & P & ...: all but one must be pure
  LINNET_EXPR_OR = 39,        // F \/ G \/ ...
  LINNET_EXPR_IMPLIES = 40,   // P => Q
  LINNET_EXPR_EXISTS = 41,    // exists x,y,... . F
  LINNET_EXPR_FORALL = 42,    // forall x,y,... . P
  LINNET_EXPR_EXISTS_IN = 43, // exists k in A. P
  LINNET_EXPR_FORALL_IN = 44, // forall k in A. P
  LINNET_EXPR_EMP = 45,       //
  LINNET_EXPR_POINTS_TO = 46, // address->record{fields}, named by the record
  LINNET_EXPR_CALL = 47,      // predicate(arguments), named by the predicate
  LINNET_EXPR_WITHOUT = 48,   // atom without(addresses)
  LINNET_EXPR_STAR = 49,      // F * G * ...
  LINNET_EXPR_TEXT = 50,      // named by its text, as for linnet_formula
  // A lemma or a goal. It is no part of any other expression.
  LINNET_EXPR_ENTAILS = 51, // F |- G
} linnet_expr_kind;

typedef struct linnet_node {
  linnet_expr_kind kind;
  const char *name; // NULL for a kind that is not named
  size_t count;
  const linnet_expr *parts;
} linnet_node;

// Builds an expression of any kind. The calls above are short for this one.
linnet_expr linnet_make(linnet_session *session, linnet_expr_kind kind, const char *name,
                        size_t count, const linnet_expr *parts);
// Takes an expression apart. The node lasts as long as the expression.
const linnet_node *linnet_inspect(linnet_session *session, linnet_expr expr);

// Reads a term, a formula or `F |- G` into a tree, which linnet_formula does not. It begins with a
// commit if definitions wait for one; otherwise the last answer stays. The tree means what the text
// means, but it is tidied: fields are positional, the spatial parts of a conjunction come first,
// `P => Q` is `!P | Q`, and a collection is LINNET_EXPR_TYPED where nothing near it shows its kind.
linnet_expr linnet_parse(linnet_session *session, const char *text);

// Replaces the free occurrences of distinct variables, all at once. A bound variable that would
// capture one of a term's is renamed. This and the next take no LINNET_EXPR_TEXT.
linnet_expr linnet_substitute(linnet_session *session, linnet_expr expr, size_t count,
                              const linnet_expr *variables, const linnet_expr *terms);
// A LINNET_EXPR_SEQUENCE whose parts are the free variables, in the order of their first use.
linnet_expr linnet_free_variables(linnet_session *session, linnet_expr expr);

// The expression as `.sb` text, which lasts until one of these two functions is next called.
const char *linnet_expr_text(linnet_session *session, linnet_expr expr);
// The same with fewer brackets and spaces, for people.
const char *linnet_expr_short_text(linnet_session *session, linnet_expr expr);
// Frees the expression, the parts that were made by the same call, and all that were built after
// it. To use one of them again is misuse.
linnet_status linnet_release_from(linnet_session *session, linnet_expr first);

// A field's type is "int", "bool" or the name of a record.
linnet_status linnet_add_record(linnet_session *session, const char *name, size_t field_count,
                                const char *const *types, const char *const *fields);
// `head` is a linnet_call on distinct variables.
linnet_status linnet_add_predicate(linnet_session *session, linnet_expr head, linnet_expr body);
// Checks the records and predicates added since the last commit, which may refer to one another,
// and defines all of them or none. A query, a text and a script each begin with a commit.
linnet_status linnet_commit(linnet_session *session);

// A pop drops the records, predicates and lemmas since its push, the last answer, and the rest of a
// script. Expressions stay. If it drops something, the next query first proves the earlier stated
// lemmas again. A push begins with a commit. These are for `.sb`: SMT-LIB has its own commands.
linnet_status linnet_push(linnet_session *session);
linnet_status linnet_pop(linnet_session *session);

// Each of these gives LINNET_OK whenever there is an answer, be it LINNET_UNKNOWN.
linnet_status linnet_check_entailment(linnet_session *session, linnet_expr left, linnet_expr right);
// Asks `formula |- false`: LINNET_VALID means unsatisfiable, and LINNET_INVALID comes with a model.
linnet_status linnet_check_sat(linnet_session *session, linnet_expr formula);
// Looks for R such that `left |- right * R`.
linnet_status linnet_infer_frame(linnet_session *session, linnet_expr left, linnet_expr right);
// Looks for M and R such that `left * M` has a model, and `left * M |- right * R`.
linnet_status linnet_abduce(linnet_session *session, linnet_expr left, linnet_expr right);
// Checks the entailment, and if it is valid, uses it for later queries.
linnet_status linnet_prove_lemma(linnet_session *session, const char *name, linnet_expr left,
                                 linnet_expr right);

// ---- Answers ----

typedef enum linnet_query_kind {
  LINNET_QUERY_ENTAILMENT = 0,
  LINNET_QUERY_SAT = 1,
  LINNET_QUERY_FRAME = 2,
  LINNET_QUERY_LEMMA = 3,
  LINNET_QUERY_ABDUCTION = 4,
} linnet_query_kind;

typedef enum linnet_verdict {
  LINNET_UNKNOWN = 0,
  LINNET_VALID = 1,   // the kernel has accepted a proof
  LINNET_INVALID = 2, // the model checker has confirmed a counter-model
} linnet_verdict;

typedef struct linnet_answer {
  linnet_query_kind kind;
  linnet_verdict verdict;
  const char *word; // "valid", "invalid" or "unknown"; "unsat" and "sat" for LINNET_QUERY_SAT
  const char *name; // of a lemma, or NULL
  uint32_t line, column;
  double seconds;
  bool vacuous; // valid because the left side is unsatisfiable
  // With LINNET_UNKNOWN, and otherwise NULL:
  // "timeout", "memory", "budget", "interrupted", "incomplete" or "unsupported".
  const char *reason;
  const char *detail; // explains the reason; may be NULL
  const char *stuck;  // the sub-goal where the search got stuck, as `.sb` text; may be NULL
  bool faulted;       // an internal error cut the search short
} linnet_answer;

// The functions from here on speak of the last answer. Without one, or with a verdict that does not
// have what they ask for, they fail with LINNET_MISUSE. They work out their results on first need,
// and so may fail for lack of memory.
const linnet_answer *linnet_last_answer(linnet_session *session);

// The query as `F |- G`. NULL, with no error, if the input could not be read as such a query.
const char *linnet_query_text(linnet_session *session);

typedef struct linnet_statistic {
  const char *name; // such as "used_split" or "seconds_search"
  double value;
  bool is_time; // in seconds; any other value is a count, and the same on every run
} linnet_statistic;

const linnet_statistic *linnet_statistic_at(linnet_session *session, size_t index);

// With LINNET_UNKNOWN: the lemma shapes that synthesis tried, as `.sb` text.
const char *linnet_shape_at(linnet_session *session, size_t index);

// With LINNET_UNKNOWN: the few conjectures most likely to help, best first, each a whole `lemma`
// command. Unless `refuted` is NULL, it is set to whether the conjecture has a counter-model.
const char *linnet_conjecture_at(linnet_session *session, size_t index, bool *refuted);

// ---- With LINNET_INVALID: the model ----

// What would mend the claim, for a person to read, such as "holds if n>=2". The first call searches
// for a few milliseconds at most; often it finds nothing.
const char *linnet_note_at(linnet_session *session, size_t index);

typedef enum linnet_value_kind {
  LINNET_VALUE_NIL = 0,
  LINNET_VALUE_LOCATION = 1,
  LINNET_VALUE_INTEGER = 2,
  LINNET_VALUE_BOOLEAN = 3,
  LINNET_VALUE_SET = 4,
  LINNET_VALUE_BAG = 5,
  LINNET_VALUE_SEQUENCE = 6,
} linnet_value_kind;

#define LINNET_NO_INDEX SIZE_MAX

// A variable or a field, with its value.
typedef struct linnet_binding {
  const char *name;
  linnet_value_kind kind;
  // "nil", a location's name, a decimal integer, "true", "false", or a collection as `.sb` writes
  // it
  const char *text;
  // An integer, cut off at the limits of the type; 0 or 1 for a Boolean; the size of a collection.
  int64_t integer;
  size_t cell; // the index of the cell that it points to, or LINNET_NO_INDEX
} linnet_binding;

typedef struct linnet_cell {
  const char *address; // as in linnet_binding.text
  const char *record;
  size_t field_count;
} linnet_cell;

typedef enum linnet_model_style {
  LINNET_MODEL_PLAIN = 0, // for people: long uniform runs of cells are abbreviated
  LINNET_MODEL_JSON = 1,
  LINNET_MODEL_DOT = 2, // a Graphviz graph
  LINNET_MODEL_SMTLIB = 3,
} linnet_model_style;

const char *linnet_model_text(linnet_session *session, linnet_model_style style);
// The free variables of the query.
const linnet_binding *linnet_variable_at(linnet_session *session, size_t index);
// NULL, with no error, if the query has no such free variable.
const linnet_binding *linnet_variable_named(linnet_session *session, const char *name);
// The elements of the collection that linnet_variable_at gives for `variable`; none if it is not
// one.
const linnet_binding *linnet_element_at(linnet_session *session, size_t variable, size_t index);
const linnet_cell *linnet_cell_at(linnet_session *session, size_t index);
const linnet_binding *linnet_field_at(linnet_session *session, size_t cell, size_t index);

// ---- With LINNET_VALID: lemmas, proofs and frames ----

typedef enum linnet_role {
  LINNET_ROLE_QUERY = 0,       // the query, or one disjunct of its left side
  LINNET_ROLE_SYNTHESIZED = 1, // a lemma that synthesis found
  LINNET_ROLE_USER = 2,        // a lemma that the user stated
  LINNET_ROLE_SUBGOAL = 3,     // a sub-goal set apart to be proved by induction
} linnet_role;

typedef struct linnet_theorem {
  linnet_role role;
  const char *name;
  const char *kind;      // if synthesized, "conversion", "split" or "combination"; otherwise NULL
  const char *statement; // `F |- G` in `.sb` syntax
} linnet_theorem;

// One node of a proof tree. The nodes come in pre-order.
typedef struct linnet_step {
  size_t depth; // 0 for the root; its premises are the nodes one deeper that follow it
  const char *rule;
  const char *detail;  // what the rule is applied to; may be empty
  const char *sequent; // the rule's conclusion
  size_t theorem;      // the index of the lemma or hypothesis that it applies, or LINNET_NO_INDEX
  // For a layout that indents only where the proof forks:
  size_t forks;      // how many of its ancestors have several premises
  bool opens_branch; // it is one of several premises
} linnet_step;

// All the theorems of the proof, in the order in which they were accepted.
const linnet_theorem *linnet_theorem_at(linnet_session *session, size_t index);
// Only the synthesized lemmas among them.
const linnet_theorem *linnet_lemma_at(linnet_session *session, size_t index);
const linnet_step *linnet_step_at(linnet_session *session, size_t theorem, size_t index);
// What linnet-check replays. The certificates of one text's queries may be joined, in order, into
// one file; a first line `linnet-certificates COUNT` then lets the checker notice a missing one.
const char *linnet_certificate(linnet_session *session);
// Replays certificates as linnet-check does, within the session's limits of time and memory.
// `problem` is a whole text, which owes nothing to the session; or NULL, for the last query.
// With LINNET_REJECTED, the error's line is one of the certificate. The last answer stays.
linnet_status linnet_check_certificate(linnet_session *session, const char *problem,
                                       const char *certificate);

typedef struct linnet_frame_case {
  const char *frame; // in `.sb` syntax
  size_t disjunct;   // the disjunct of the right side that this case matches, from 0
  // The frame and the equations of its witnesses, with the right side's existentials left free.
  // Joined by `*` to the body of that disjunct, it is the state that a verifier goes on with. For
  // that, the existentials must not have the name of a free variable.
  const char *with_witnesses;
} linnet_frame_case;

typedef struct linnet_witness {
  const char *variable; // an existential of the right side
  const char *term;     // over the query's free variables and those that the case's frame binds
} linnet_witness;

// After LINNET_QUERY_ABDUCTION: the missing part M in `.sb` syntax, and those of its variables that
// are not the query's. The frame and the witnesses may mention them.
const char *linnet_missing(linnet_session *session);
const char *linnet_fresh_at(linnet_session *session, size_t index);

// After LINNET_QUERY_FRAME or LINNET_QUERY_ABDUCTION: the left-over R in `.sb` syntax, which is the
// disjunction of its cases.
const char *linnet_frame(linnet_session *session);
const linnet_frame_case *linnet_frame_case_at(linnet_session *session, size_t index);
const linnet_witness *linnet_witness_at(linnet_session *session, size_t frame_case, size_t index);

// ---- The formulas of an answer as expressions ----

// Each gives what linnet_parse makes of the text named beside it, and the answer stays. Past the
// last item, and where there is no such text, they give LINNET_NO_EXPR with no error.
linnet_expr linnet_frame_expr(linnet_session *session);                    // linnet_frame
linnet_expr linnet_frame_case_expr(linnet_session *session, size_t index); // with_witnesses
linnet_expr linnet_witness_expr(linnet_session *session, size_t frame_case, size_t index); // term
linnet_expr linnet_missing_expr(linnet_session *session);               // linnet_missing
linnet_expr linnet_lemma_expr(linnet_session *session, size_t index);   // statement
linnet_expr linnet_theorem_expr(linnet_session *session, size_t index); // statement
// linnet_answer.stuck. Where a frame was sought, the goal leaves it out.
linnet_expr linnet_stuck_expr(linnet_session *session);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif
#ifdef __cplusplus
}
#endif

#endif
