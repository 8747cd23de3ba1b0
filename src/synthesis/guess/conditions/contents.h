// What the evidence shows of a template's collections. A collection of the right side is *defined*
// if a term over the left side and the free ones gives it, an *output* if the heap decides it in
// some other way, and otherwise *free*, like an accumulator or a set that the cells are compared
// with.
#ifndef LINNET_SYNTHESIS_GUESS_CONDITIONS_CONTENTS_H
#define LINNET_SYNTHESIS_GUESS_CONDITIONS_CONTENTS_H

#include "synthesis/guess/evidence.h"

// Fills in the evidence's `contents`, and adds the sizes that matter to its integers.
void read_contents(Evidence *evidence);

#endif
