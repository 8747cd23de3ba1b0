// The notes that say what would mend an invalid claim.
#include "api/session.h"
#include "prover/diagnosis.h"

typedef struct NotesView {
  Notes notes;
} NotesView;

static void find_notes(void *context) {
  Session *session = context;
  NotesView *view = ARENA_NEW(session->answer_arena, NotesView);
  if (session->answer.summary.kind != LINNET_QUERY_SAT)
    view->notes = prover_diagnose(session->prover, session->answer_arena, &session->answer.request);
  session->answer.notes = view;
}

const char *linnet_note_at(linnet_session *session, size_t index) {
  const Answer *answer = session_answer_with(session, LINNET_INVALID);
  if (!answer || (!answer->notes && !session_compute(session, find_notes, session)))
    return NULL;
  return answer->notes && index < answer->notes->notes.len ? answer->notes->notes.at[index] : NULL;
}
