// Reads one certificate. All its statements are then well formed, and nothing is yet proved.
#ifndef LINNET_CERTIFICATE_READ_READ_H
#define LINNET_CERTIFICATE_READ_READ_H

#include "certificate/claim.h"
#include "certificate/read/scanner.h"
#include "kernel/theorem.h"

typedef struct Group {
  uint32_t line;
  VEC(Invariant) invariants;
} Group;

typedef struct Stated {
  uint32_t line;
  Theorem *theorem;
} Stated;

// Each node of a derivation that was read is the first member of one of these.
typedef struct WrittenStep {
  Derivation node;
  uint32_t line, number; // the number is that within its proof, from 1
} WrittenStep;

typedef struct Proof {
  uint32_t theorem; // an index
  const Derivation *root;
} Proof;

typedef struct Certificate {
  uint32_t version;
  Definitions definitions; // its own; names are spellings, or NULL as in the problem
  Theory *theory;          // of these definitions
  Claim claim;
  uint32_t claim_line, conclusion_line;
  VEC(Group) groups;
  VEC(Stated) theorems;
  VEC(Proof) proofs;
  IndexVec conclusions; // for each part of the claim's goal, the index of a theorem
} Certificate;

// Reads the line `linnet-certificates COUNT`, if that is next.
bool certificate_read_count(Scanner *scanner, uint32_t *count);

Certificate *certificate_read(Arena *arena, Scanner *scanner, Oracle *oracle);

#endif
