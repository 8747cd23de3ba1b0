#include "api/views/certify.h"

#include "certificate/write/write.h"

const char *outcome_certificate(Arena *arena, const Definitions *definitions,
                                const Request *request, uint32_t line, const Outcome *outcome) {
  Claim claim = {.line = line, .query = *request->query};
  if (request->purpose == PURPOSE_FRAME || request->purpose == PURPOSE_ABDUCE) {
    Placement *placements = ARENA_ARRAY(arena, Placement, outcome->frames.len);
    for (uint32_t i = 0; i < outcome->frames.len; i++) {
      const FrameCase *frame = &outcome->frames.at[i];
      placements[i] = (Placement){frame->disjunct, claim.query.right[frame->disjunct].bound_count,
                                  frame->witnesses};
    }
    claim.is_frame = true;
    claim.framed = outcome->framed;
    claim.placements = placements;
    claim.missing = request->purpose == PURPOSE_ABDUCE ? &outcome->missing : NULL;
  }
  return certificate_write(arena, definitions, &claim, &outcome->parts);
}
