// What the parts of a reader share: the text, the memory, and the way to refuse input.
#ifndef LINNET_SYNTAX_CONTEXT_H
#define LINNET_SYNTAX_CONTEXT_H

#include "syntax/names.h"
#include "syntax/source.h"
#include "syntax/type.h"

typedef struct Failure {
  uint32_t offset;
  bool unsupported; // the input is well-formed, and the message is the name of a construct
  char message[512];
} Failure;

typedef struct Context {
  Budget *budget;
  Source source;
  Definitions *definitions;
  VEC(Position) positions; // by predicate
  VEC(uint64_t) births;    // by predicate: how many had ever been added before it
  uint64_t predicates_added;
  Names nameless;         // the nameless predicates, by their hashes
  Arena *nameless_memory; // NULL until there is one
  Arena *tables;          // vectors that grow for the reader's whole life
  Arena *lasting;         // declarations, released when they are popped or turn out faulty
  Arena *scratch;         // cleared after each command
  Type integer, boolean;
  bool version_1; // formulas are lowered as certificates of version 1 state them
  uint64_t stamp; // the last number used to mark nodes as visited
  Failure failure;
} Context;

// Both record the failure and halt the budget with HALT_BAD_INPUT.
__attribute__((format(printf, 3, 4))) _Noreturn void refuse(Context *context, uint32_t offset,
                                                            const char *format, ...);
_Noreturn void refuse_construct(Context *context, uint32_t offset, const char *construct);

// For "%.*s": the user's text, cut short when it is long.
#define SHOWN(name) ((name).length < 80 ? (int)(name).length : 80), (name).text

static inline const char *plural(uint32_t count) {
  return count == 1 ? "" : "s";
}

// Runs body(argument), and tells whether it ended without refusing. Any other halt goes on.
bool context_attempt(Context *context, void (*body)(void *), void *argument);

void context_add_predicate(Context *context, Predicate predicate, Position position);

// The index of a nameless predicate with these cases, which are copied if there is none yet.
uint32_t context_share_nameless(Context *context, const Predicate *predicate, bool of_definition);
// To be called before a query is lowered. Drops the nameless predicates of earlier queries when
// they have grown many, and tells whether it did.
bool context_trim_nameless(Context *context);
// Empties all nameless predicates, before the definitions are lowered again with other sorts.
void context_retire_nameless(Context *context);

// The definitions and the lasting memory, as they were at some time.
typedef struct Checkpoint {
  ArenaMark lasting;
  uint32_t records;
  uint64_t predicates_added;
} Checkpoint;

Checkpoint context_checkpoint(const Context *context);
// Tells whether a definition was removed.
bool context_restore(Context *context, const Checkpoint *checkpoint);

#endif
