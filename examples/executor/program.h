// A tiny language of pointer programs, over one record: node { node next; int val; }.
#ifndef EXECUTOR_PROGRAM_H
#define EXECUTOR_PROGRAM_H

#include <linnet.h>

typedef enum Opcode {
  ASSIGN,     // a = b, for different variables
  LOAD_NEXT,  // a = b->next
  LOAD_VAL,   // a = b->val
  STORE_NEXT, // a->next = b
  IF_GOTO,    // if (a) goto b, where a is a pure formula
  GOTO,       // goto a
  LABEL,      // a:
  LOOP,       // a: with the invariant b
  RETURN,
} Opcode;

typedef struct Instruction {
  Opcode opcode;
  const char *a, *b;
} Instruction;

// Formulas are `.sb` text. Their variables are the program's, or else logical constants.
typedef struct Program {
  const char *name;
  bool is_buggy;
  const char *precondition, *postcondition;
  const Instruction *code; // ends with its only RETURN
} Program;

extern const Program programs[];
extern const size_t program_count;

// Defines the record and the predicates that the programs speak of.
linnet_status define_lists(linnet_session *session);

#endif
