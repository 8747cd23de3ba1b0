// Reads `.sb` and SMT-LIB as a stream of commands.
//
//   reader_begin(reader, format, false);
//   for (;;) {
//     reader_next(reader, arena, &command);
//     COMMAND_NEED_INPUT: reader_feed(reader, bytes, length), or reader_finish(reader) at the end
//     COMMAND_END: stop
//     otherwise: act on the command, then release the arena
//   }
//
// Unless it says so, no function here leaves by a halt: each runs under its own guard.
#ifndef LINNET_SYNTAX_READER_H
#define LINNET_SYNTAX_READER_H

#include "logic/heap.h"
#include "syntax/diagnostic.h"

typedef enum Format { FORMAT_UNKNOWN, FORMAT_SONGBIRD, FORMAT_SMTLIB } Format;

typedef enum CommandKind {
  COMMAND_END,        // the text is used up
  COMMAND_NEED_INPUT, // feed more, or finish
  // `error` says why. The faulty command has had no effect, and reading may go on. A fault in the
  // definitions or the brackets of a `.sb` text comes before any query, and drops the whole text.
  COMMAND_ERROR,
  // `halt` says why. A query that is halted keeps its kind, with `halt` instead of `query`, and so
  // does each check-sat for as long as a command that was lost to a halt would matter.
  COMMAND_HALTED,

  // With `query`.
  COMMAND_CHECK_ENTAIL,
  COMMAND_LEMMA, // `text` is its name
  COMMAND_INFER_FRAME,
  COMMAND_ABDUCE,
  COMMAND_CHECK_SAT, // `checksat F;` as F |- false, or check-sat: valid means unsatisfiable

  // Only in SMT-LIB.
  COMMAND_SUCCESS,     // a declaration, assertion, option, push, pop or reset was carried out
  COMMAND_UNSUPPORTED, // a standard command or option that has no effect here; `text` names it
  COMMAND_GET_MODEL,   // the terms to evaluate are the declared constants
  COMMAND_GET_VALUE,   // see reader_evaluate
  COMMAND_GET_CORE,    // get-unsat-core or get-unsat-assumptions: see reader_recheck
  COMMAND_GET_INFO,    // `text` is the keyword, with its colon
  COMMAND_ECHO, // `text` is the reply: a string literal, an option's value, or the assertions
  COMMAND_EXIT, // COMMAND_END follows
} CommandKind;

// What an unsatisfiable core is chosen from: the named assertions, or else the assumptions.
typedef struct Core {
  uint32_t count;
  const char *const *names; // as they were written
  bool of_assumptions;
} Core;

// All that it points to is in the arena given to reader_next, or among the definitions.
typedef struct Command {
  CommandKind kind;
  Position position;
  const char *text;
  Diagnostic error;
  Halt halt;

  // In SMT-LIB the variables 1 to `constant_count` are declared constants, in order, named
  // without their bars; see also reader_omitted_constants. A Bool is an integer variable of type
  // "Bool" that is true when positive. Any other free variable is made up, has no name, and is no
  // part of a model that is shown.
  Query query;
  uint32_t constant_count;
  const uint32_t *disjuncts; // in `.sb`, for each right heap: its disjunct as written, from 0
  // When not NULL there is no query: the assertions are outside the fragment. This names the
  // construct, and `error` has its place.
  const char *unsupported;

  bool print_success;       // the option :print-success is on, after this command
  bool assertions_changed;  // the last check-sat's model no longer applies
  bool definitions_removed; // records or predicates were dropped, and their memory with them

  uint32_t value_count; // the terms of a get-value
  const struct ValueTerm *value_terms;
  Core core;
} Command;

static inline bool command_is_query(const Command *command) {
  return command->kind >= COMMAND_CHECK_ENTAIL && command->kind <= COMMAND_CHECK_SAT;
}

typedef struct Reader Reader;

// The reader's memory, and that of the definitions that it adds, is a child of the arena. Nothing
// else may add to the definitions. May halt the budget.
Reader *reader_new(Arena *arena, Definitions *definitions);

// Makes a new reader give formulas in the form that certificates of version 1 state, with every
// spatial disjunction multiplied out, and with SMT-LIB constants that a query does not mention.
void reader_use_version_1(Reader *reader);

// By the extension, in either case.
Format format_of_path(const char *path);

// Starts a text at line 1, and drops what is left of the last one. Definitions and assertions
// stay. One reader takes one format: a text in the other is an error once something is defined.
// FORMAT_UNKNOWN leaves it to the content. With `only_final`, the text is read once it is finished,
// and every check-sat but the last is passed over, with the commands that ask about it.
void reader_begin(Reader *reader, Format format, bool only_final);

// Appends bytes in any supported encoding, cut anywhere. They are copied.
void reader_feed(Reader *reader, const char *bytes, size_t length);
void reader_finish(Reader *reader);

// An SMT-LIB command comes as soon as its closing bracket is fed. A `.sb` text is read once it is
// finished: first all its definitions, then one query for each call.
void reader_next(Reader *reader, Arena *arena, Command *command);

// Of the current text; FORMAT_UNKNOWN until reader_next has seen enough of it.
Format reader_format(const Reader *reader);

// For aside.h. The second is NULL once something has been declared in SMT-LIB.
struct Context *reader_context(Reader *reader);
struct SbReader *reader_songbird(Reader *reader);

// Where a predicate is defined, in the text that defined it. Line 0 for one that the reader made.
Position reader_predicate_position(const Reader *reader, uint32_t predicate);

// ---- SMT-LIB's last check-sat ----

typedef VEC(Variable) OmittedConstants;
// The declared constants that are no variables of the query, as it does not mention them. A model
// gives each the value 0: nil, false or empty. May halt the budget.
OmittedConstants reader_omitted_constants(const Reader *reader, Arena *arena);

// The value of a term. Locations are numbers, as in a model.
typedef struct Value {
  const char *term;        // as it was written
  Variable holder;         // its sort and type
  const char *constructor; // of a record, or NULL
  Num number;              // 0 or 1 for a Boolean
  uint32_t count;          // of a record's fields, or of a collection's elements
  const struct Value *fields;
  const Num *elements;
} Value;

// The `value_count` values of the get-value or get-model that reader_next has just given. `stack`
// has the values of the query's variables by index, and the integer nil in slot 0.
// On failure gives NULL, and turns the command into COMMAND_ERROR or COMMAND_HALTED.
const Value *reader_evaluate(Reader *reader, Arena *arena, Command *command, const Value *stack);

// Makes `check` the last check-sat again, without those members of the core that are not kept.
void reader_recheck(Reader *reader, Arena *arena, const Core *core, const bool *kept,
                    Command *check);

#endif
