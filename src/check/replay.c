#include "check/replay.h"

#include "check/compare.h"

static void accept_invariants(const Scanner *scanner, const Certificate *certificate) {
  for (uint32_t i = 0; i < certificate->groups.len; i++) {
    const Group *group = &certificate->groups.at[i];
    if (!theory_accept(certificate->theory, group->invariants.at, group->invariants.len))
      complain(scanner, group->line,
               "the invariants of this group are ill-formed, or were not shown to be inductive");
  }
}

static void accept_proof(const Scanner *scanner, const Certificate *certificate,
                         const Proof *proof) {
  Rejection rejection = {0};
  if (theorem_accept(certificate->theorems.at[proof->theorem].theorem, proof->root, &rejection))
    return;
  const WrittenStep *step = (const WrittenStep *)(rejection.at ? rejection.at : proof->root);
  complain(scanner, step->line, "theorem %u, step %u (%s): %s", proof->theorem + 1, step->number,
           rule_name(step->node.step.rule), rejection.why);
}

static void confirm_conclusions(Arena *arena, const Scanner *scanner,
                                const Certificate *certificate) {
  const Query *goal = claim_goal(&certificate->claim);
  const uint32_t line = certificate->conclusion_line;
  if (certificate->conclusions.len != goal->left_count)
    complain(scanner, line, "there is not one theorem for each part of the query");
  TheoremVec parts = {0};
  for (uint32_t i = 0; i < goal->left_count; i++) {
    const uint32_t index = certificate->conclusions.at[i];
    const Theorem *theorem = certificate->theorems.at[index].theorem;
    const Entailment part = query_part(goal, i);
    if (!entailment_equal(theorem_statement(theorem), &part))
      complain(scanner, line, "theorem %u is not part %u of the query", index + 1, i);
    VEC_PUSH(arena, parts, theorem);
    budget_tick(arena->budget, goal->right_count);
  }
  if (!theorems_hold(arena, &parts))
    complain(scanner, line, "a conclusion rests on a theorem that has no proof");
}

void certificate_replay(Arena *arena, const Scanner *scanner, const Certificate *certificate) {
  const char *fault = certificate->claim.is_frame ? frame_fault(arena, certificate) : NULL;
  if (fault)
    complain(scanner, certificate->claim_line, "the frame does not answer the query: %s", fault);
  accept_invariants(scanner, certificate);
  for (uint32_t i = 0; i < certificate->proofs.len; i++)
    accept_proof(scanner, certificate, &certificate->proofs.at[i]);
  for (uint32_t i = 0; i < certificate->theorems.len; i++)
    if (!theorem_derivation(certificate->theorems.at[i].theorem))
      complain(scanner, certificate->theorems.at[i].line, "theorem %u has no proof", i + 1);
  confirm_conclusions(arena, scanner, certificate);
}
