// Lemma templates over integer addresses. Each side is a row of blocks that touch, and the two rows
// start and end together: the layouts give the wiring, as models give it for locations.
#ifndef LINNET_SYNTHESIS_GUESS_TILING_H
#define LINNET_SYNTHESIS_GUESS_TILING_H

#include "synthesis/guess/template.h"

// For WANT_CUT and WANT_JOIN.
TemplateVec tiling_templates(Search *search, Arena *arena, const LemmaRequest *request);

#endif
