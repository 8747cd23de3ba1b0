#include "analysis/analysis.h"

#include "analysis/addresses.h"
#include "analysis/invariants/infer.h"
#include "analysis/profile.h"
#include "analysis/solved.h"

typedef struct CaseInvariant {
  bool tried;
  uint32_t number;
} CaseInvariant;

struct Analysis {
  Theory *theory;
  Arena *scratch; // emptied by each request, so a halt leaves nothing behind for long
  CallGraph graph;
  VEC(Outline *) outlines;  // by predicate
  VEC(Predicate *) solved;  // by predicate
  VEC(CaseInvariant) cases; // by predicate
  VEC(Layout) layouts;      // by predicate; none unless some addresses are integers
};

Analysis *analysis_new(Arena *arena, Theory *theory) {
  Analysis *analysis = ARENA_NEW(arena, Analysis);
  analysis->theory = theory;
  analysis->scratch = arena_child(arena);
  analysis->graph = (CallGraph){.arena = arena, .definitions = theory_definitions(theory)};
  return analysis;
}

Theory *analysis_theory(const Analysis *analysis) {
  return analysis->theory;
}

CallGraph *analysis_graph(Analysis *analysis) {
  return &analysis->graph;
}

static Heap heap_of_call(const Atom *call) {
  return (Heap){.atom_count = 1, .atoms = call, .pure = pure_bool(true)};
}

const Profile *analysis_profile(Analysis *analysis, uint32_t predicate) {
  CallGraph *graph = &analysis->graph;
  if (!graph_component(graph, analysis->scratch, predicate)->done[STAGE_PROFILE]) {
    VEC_RESERVE(graph->arena, analysis->outlines, graph->definitions->predicates.len);
    const Atom call = {.symbol = predicate};
    const Heap heap = heap_of_call(&call);
    const ComponentVec pending = graph_pending(graph, analysis->scratch, &heap, STAGE_PROFILE);
    for (uint32_t i = 0; i < pending.len; i++) {
      outline_component(graph, analysis->scratch, pending.at[i], analysis->outlines.at);
      pending.at[i]->done[STAGE_PROFILE] = true;
    }
    arena_clear(analysis->scratch);
  }
  return &analysis->outlines.at[predicate]->profile;
}

const Predicate *analysis_predicate(Analysis *analysis, uint32_t predicate) {
  const CallGraph *graph = &analysis->graph;
  VEC_RESERVE(graph->arena, analysis->solved, graph->definitions->predicates.len);
  if (!analysis->solved.at[predicate]) {
    const Predicate solved =
        predicate_solved(graph->arena, &graph->definitions->predicates.at[predicate]);
    analysis->solved.at[predicate] = arena_copy(graph->arena, &solved, sizeof solved);
  }
  return analysis->solved.at[predicate];
}

typedef struct Attempt {
  Analysis *analysis;
  const Component *component;
  bool by_case, accepted;
} Attempt;

static const Invariant *trivial_group(Arena *arena, const Component *component) {
  Summary *anything = ARENA_NEW(arena, Summary);
  anything->pure = pure_bool(true);
  Invariant *group = ARENA_ARRAY(arena, Invariant, component->count);
  for (uint32_t i = 0; i < component->count; i++)
    group[i] = (Invariant){component->members[i], 1, anything};
  return group;
}

static bool accept_footprints(Analysis *analysis, const Component *component,
                              const LayoutGuess *guesses, bool dense) {
  Arena *arena = analysis->scratch;
  Invariant *group = ARENA_ARRAY(arena, Invariant, component->count);
  for (uint32_t i = 0; i < component->count; i++) {
    const SpanVec *spans = dense ? &guesses[i].dense : &guesses[i].strided;
    const Summary summary = {pure_bool(true), .span_count = spans->len, .spans = spans->at};
    group[i] = (Invariant){component->members[i], 1, arena_copy(arena, &summary, sizeof summary)};
    if (spans->len == 0)
      return false;
  }
  return theory_accept(analysis->theory, group, component->count);
}

static void lay_out(Analysis *analysis, const Component *component) {
  CallGraph *graph = &analysis->graph;
  VEC_RESERVE(graph->arena, analysis->layouts, graph->definitions->predicates.len);
  LayoutGuess *guesses = ARENA_ARRAY(analysis->scratch, LayoutGuess, component->count);
  for (uint32_t i = 0; i < component->count; i++)
    guesses[i] = guess_layout(analysis->scratch, graph, component, analysis->layouts.at,
                              component->members[i]);
  const bool is_confirmed = accept_footprints(analysis, component, guesses, true) ||
                            accept_footprints(analysis, component, guesses, false);
  for (uint32_t i = 0; i < component->count; i++) {
    const Layout *guess = &guesses[i].layout;
    // A linked list looks like a run of chunks, until the kernel finds that it leaves gaps.
    const bool has_end = is_confirmed || !term_is_none(guess->step);
    analysis->layouts.at[component->members[i]] =
        (Layout){term_copy(graph->arena, guess->from),
                 term_copy(graph->arena, has_end ? guess->length : TERM_NONE),
                 term_copy(graph->arena, has_end ? guess->count : TERM_NONE),
                 term_copy(graph->arena, guess->scale),
                 term_copy(graph->arena, guess->step),
                 guess->grows_at_end};
  }
}

const Layout *analysis_predicate_layout(const Analysis *analysis, uint32_t predicate) {
  return predicate < analysis->layouts.cap && !term_is_none(analysis->layouts.at[predicate].from)
             ? &analysis->layouts.at[predicate]
             : NULL;
}

Layout analysis_layout(Analysis *analysis, Arena *arena, const Atom *atom) {
  return atom->is_cell || atom->symbol < analysis->layouts.cap
             ? atom_layout(arena, analysis->layouts.at, atom)
             : (Layout){0};
}

// Tries weaker and weaker invariants. In the end `true` stands, rather than nothing, so that no
// later invariant changes what sequents assume.
static void establish(void *context) {
  Attempt *attempt = context;
  Analysis *analysis = attempt->analysis;
  const Component *component = attempt->component;
  InferenceTask task = {analysis->theory, &analysis->graph, component, attempt->by_case, true};
  const ArenaMark mark = arena_mark(analysis->scratch);
  for (uint32_t level = 0; level < (attempt->by_case ? 2U : 3U) && !attempt->accepted; level++) {
    task.rich = level == 0;
    const Invariant *group = level < 2 ? infer_invariants(analysis->scratch, &task)
                                       : trivial_group(analysis->scratch, component);
    attempt->accepted = group && theory_accept(analysis->theory, group, component->count);
    arena_release(analysis->scratch, mark);
  }
  if (!attempt->by_case && definitions_have_integer_addresses(analysis->graph.definitions))
    lay_out(analysis, component);
  arena_release(analysis->scratch, mark);
}

static bool establish_natively(Analysis *analysis, const Component *component, bool by_case) {
  Attempt attempt = {analysis, component, by_case, false};
  Oracle *oracle = theory_oracle(analysis->theory);
  Budget *budget = analysis->scratch->budget;
  const OracleMode mode = oracle_set_mode(oracle, ORACLE_NEVER);
  const Halt halt = budget_guard(budget, establish, &attempt);
  oracle_set_mode(oracle, mode);
  if (halt != HALT_NONE) {
    arena_clear(analysis->scratch);
    budget_halt(budget, halt);
  }
  return attempt.accepted;
}

void analysis_prepare(Analysis *analysis, const Heap *heap) {
  const ComponentVec pending =
      graph_pending(&analysis->graph, analysis->scratch, heap, STAGE_STANDING);
  for (uint32_t i = 0; i < pending.len; i++) {
    establish_natively(analysis, pending.at[i], false);
    pending.at[i]->done[STAGE_STANDING] = true;
  }
  arena_clear(analysis->scratch);
}

uint32_t analysis_case_invariant(Analysis *analysis, uint32_t predicate) {
  CallGraph *graph = &analysis->graph;
  VEC_RESERVE(graph->arena, analysis->cases, graph->definitions->predicates.len);
  if (!analysis->cases.at[predicate].tried) {
    const Atom call = {.symbol = predicate};
    const Heap heap = heap_of_call(&call);
    analysis_prepare(analysis, &heap);
    const Component *component = graph_component(graph, analysis->scratch, predicate);
    const uint32_t first = theory_invariant_count(analysis->theory);
    const bool accepted = establish_natively(analysis, component, true);
    for (uint32_t i = 0; i < component->count; i++)
      analysis->cases.at[component->members[i]] =
          (CaseInvariant){true, accepted ? first + i : NO_INVARIANT};
    arena_clear(analysis->scratch);
  }
  return analysis->cases.at[predicate].number;
}
