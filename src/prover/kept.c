#include "prover/kept.h"

#include "prover/limits.h"

void kept_lend(Job *job, bool with_synthesized) {
  Prover *prover = job->prover;
  job->library = (Library){.arena = prover->lemmas};
  for (int stated = 1; stated >= !with_synthesized; stated--)
    for (uint32_t i = 0; i < prover->kept.len; i++) {
      const Lemma *lemma = &prover->kept.at[i];
      if (!lemma->retired && (lemma->source == SOURCE_USER) == stated)
        VEC_PUSH(prover->lemmas, job->library.lemmas, *lemma);
    }
  job->library.inherited = job->library.lemmas.len;
}

const Lemma *kept_find(const Prover *prover, const Theorem *theorem) {
  for (uint32_t i = 0; i < prover->kept.len; i++)
    if (prover->kept.at[i].theorem == theorem)
      return &prover->kept.at[i];
  return NULL;
}

static bool is_kept(const Prover *prover, const Theorem *theorem) {
  for (uint32_t i = 0; i < prover->kept.len; i++)
    if (entailment_equal(theorem_statement(prover->kept.at[i].theorem), theorem_statement(theorem)))
      return true;
  return false;
}

void kept_add(Job *job) {
  Prover *prover = job->prover;
  const Outcome *outcome = job->outcome;
  const bool stated = job->request->purpose == PURPOSE_LEMMA;
  bool novel = stated;
  for (uint32_t i = 0; i < outcome->support.len; i++)
    novel |= outcome->support.at[i].role == ROLE_SYNTHESIZED &&
             prover->kept.len < MOST_KEPT_LEMMAS &&
             !is_kept(prover, outcome->support.at[i].theorem);
  if (!novel)
    return;
  const char *name = job->request->name;
  name = name ? arena_string(prover->lemmas, name, strlen(name)) : NULL;
  VEC_RESERVE(prover->knowledge, prover->kept, (size_t)prover->kept.len + outcome->support.len);
  prover->has_garbage = false;
  for (uint32_t i = 0; i < outcome->support.len; i++) {
    const UsedTheorem *used = &outcome->support.at[i];
    const Lemma *lemma =
        kept_find(prover, used->theorem) ? NULL : library_find(&job->library, used->theorem);
    if (used->role == ROLE_QUERY && stated) {
      prover->kept.at[prover->kept.len++] =
          (Lemma){used->theorem, SOURCE_USER, name, NO_ATOM, false};
    } else if (used->role == ROLE_SYNTHESIZED && lemma) {
      prover->kept.at[prover->kept.len] = *lemma;
      prover->kept.at[prover->kept.len].retired |= is_kept(prover, used->theorem);
      prover->kept.len++;
    }
  }
}
