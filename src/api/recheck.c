// Checks a certificate as linnet-check does: with the kernel, and with Z3 alone for pure facts.
#include "api/session.h"
#include "check/check.h"

static void open_auditor(void *context) {
  Session *session = context;
  session->auditor = oracle_new(&session->root, ORACLE_ALONE);
}

static linnet_status report_check(Session *session, const CheckReport *report) {
  switch (report->status) {
  case CHECK_ACCEPTED:
    return LINNET_OK;
  case CHECK_BAD_INPUT:
    return session_fail_at(session, &report->error);
  case CHECK_REJECTED:
    session_fail(session, LINNET_REJECTED, "%s", report->complaint.message);
    session->error.line = report->complaint.line;
    return LINNET_REJECTED;
  case CHECK_UNDECIDED:
    if (atomic_load(&session->budget.cancelled))
      return session_fail_by_halt(session, HALT_INTERRUPTED);
    return session_fail(session, LINNET_NOT_CHECKED, "%s", report->complaint.message);
  case CHECK_INTERNAL:
    break;
  }
  return session_fail_by_halt(session, HALT_INTERNAL);
}

linnet_status linnet_check_certificate(linnet_session *session, const char *problem,
                                       const char *certificate) {
  if (!session || !certificate)
    return session_fail(session, LINNET_MISUSE, "the certificate is NULL");
  const Answer *answer = &session->answer;
  if (!problem && !answer->request.query)
    return session_fail(session, LINNET_MISUSE, "there is no query to check the certificate for");
  if (!session->auditor && !session_compute(session, open_auditor, session))
    return session->error.status;
  Budget *budget = &session->budget;
  budget->deadline = session->timeout > 0 ? budget_now() + session->timeout : 0;
  budget_limit_ticks(budget, 0);
  Arena arena = {.budget = budget};
  const CheckReport report =
      problem ? check_certificates(&arena, session->auditor,
                                   &(CheckInput){.problem = problem,
                                                 .problem_length = strlen(problem),
                                                 .proof = certificate,
                                                 .proof_length = strlen(certificate)})
              : check_certificate_of(&arena, session->auditor, &session->definitions,
                                     &answer->command, certificate);
  const linnet_status status = report_check(session, &report);
  arena_clear(&arena);
  return status;
}
