#include "search/attempt/attempt.h"

#include "logic/collection.h"
#include "logic/hash.h"
#include "search/attempt/demands.h"
#include "search/attempt/leftovers.h"
#include "search/attempt/moves.h"
#include "search/blocks/quotients.h"
#include "search/blocks/sweep.h"
#include "search/collections/witnesses.h"
#include "search/limits.h"

// The groups of moves at a focus, in the order in which they are tried.
typedef enum MoveGroup {
  GROUP_MATCH,
  GROUP_UNFOLD,
  GROUP_THEOREMS,
  GROUP_EMPTY,
  GROUP_ASK_ATOM,
  GROUP_CUT,
  GROUP_ASK_GOAL,
  GROUP_DONE,
} MoveGroup;

// Along a run of blocks a lemma comes first, as the conditions of a case would be about the whole
// run.
static MoveGroup group_after(MoveGroup group, const Focus *focus) {
  static const MoveGroup IN_RUN[GROUP_DONE] = {[GROUP_MATCH] = GROUP_THEOREMS,
                                               [GROUP_THEOREMS] = GROUP_ASK_ATOM,
                                               [GROUP_ASK_ATOM] = GROUP_UNFOLD,
                                               [GROUP_UNFOLD] = GROUP_DONE};
  return focus->spans_run ? IN_RUN[group] : (MoveGroup)(group + 1);
}

// How a state was reached.
typedef struct Path {
  uint64_t consumed; // a hash of the set of left atoms used up
  uint32_t exposed;  // as in Move
  // If not 0, the position, counted from 1, of a right call that stands for a cell of the case just
  // unfolded. As with an exposed cell, the left side must show it next.
  uint32_t wrapper;
  // Since a left atom was last used up: the steps of two kinds that could repeat for ever.
  uint32_t conversions, idle_unfoldings;
  bool supplied;    // as in Move
  bool merged;      // since a left atom was last used up; unfolding might undo that
  bool speculative; // the right side has had a theorem applied, or a recursive atom unfolded
} Path;

static bool must_match(const Path *path) {
  return path->exposed || path->wrapper || path->supplied;
}

typedef struct Choice {
  SequentMark mark;
  Path path;
  Focus focus;
  MoveGroup group;
  MoveVec moves;
  WitnessingVec ways; // where the moves choose witnesses: one for each
  bool is_reducible;  // a step that chose nothing led on from here, so the goal was not minimal
  uint32_t next_move, lemmas_seen, assumption_count;
} Choice;

typedef struct Attempt {
  Branch *branch;
  Sequent *sequent;
  Arena *arena;
  Help help;
  Demands demands;
  VEC(Choice *) choices;
  Table failed;
} Attempt;

// A hash of a small state, or 0.
static uint64_t state_key(Attempt *attempt, const Path *path) {
  uint64_t key =
      hash_mix(path->consumed + path->exposed, attempt->branch->search->library->lemmas.len);
  uint32_t count = 0;
  for (const RightAtom *next = attempt->sequent->sides.right; next; next = next->next) {
    if (++count > RIGHT_WINDOW)
      return 0;
    const Atom atom = branch_resolve(attempt->branch, &next->atom);
    key = atom_hash(key, &atom);
  }
  for (const PureList *next = attempt->sequent->sides.pending; next; next = next->next)
    if (!sequent_pure_is_ground(attempt->sequent, next->pure))
      key += pure_hash(1, next->pure);
  return key;
}

static void push_choice(Attempt *attempt, const Choice *start) {
  Choice *choice = arena_copy(attempt->sequent->scratch, start, sizeof *start);
  choice->assumption_count = attempt->demands.assumptions.len;
  choice->mark = sequent_mark(attempt->sequent);
  VEC_PUSH(attempt->arena, attempt->choices, choice);
}

static Focus focus_at(Branch *branch, uint32_t position) {
  Focus focus = {position, branch_right_atoms(branch, position + 1).at[position],
                 .blocker = NO_ATOM};
  for (uint32_t i = 0; i < focus.atom.arity; i++)
    if (is_pointer(branch->search, &focus.atom, i) && branch_is_address(branch, focus.atom.args[i]))
      branch_neighbours(branch, focus.atom.args[i], &focus.nearby);
  if (focus.nearby.len == 0)
    focus.nearby = branch_left_atoms(branch);
  return focus;
}

// Opens a choice at the state that a move has led to, unless that is a dead end.
static void enter(Attempt *attempt, Path path, const Focus *last) {
  Branch *branch = attempt->branch;
  const uint64_t key =
      attempt->failed.count > 0 && !must_match(&path) ? state_key(attempt, &path) : 0;
  Choice choice = {.path = path};
  if (path.supplied) {
    choice.focus = (Focus){last->position, last->atom, .blocker = NO_ATOM};
    for (Region region = VEC_LAST(attempt->choices)->mark.left_count;
         region < attempt->sequent->left.len; region++)
      VEC_PUSH(attempt->sequent->scratch, choice.focus.nearby, region);
  } else if (path.wrapper) {
    choice.focus = focus_at(branch, path.wrapper - 1);
  } else if ((key && table_find(&attempt->failed, &key, sizeof key)) ||
             !choose_focus(branch, path.exposed, &choice.focus)) {
    return;
  }
  const Focus *focus = &choice.focus;
  if (focus->blocker != NO_ATOM)
    note_blocker(&attempt->demands, focus->blocker, focus->is_head && !path.speculative);
  // The caller will unfold the blocker, unless that is a lemma's and beyond its reach.
  if (focus->is_head && focus->blocker < attempt->demands.region_count)
    return;
  if (focus->is_forced || focus->spans_run || is_feasible(&attempt->demands, &focus->atom))
    push_choice(attempt, &choice);
}

static void add_new_lemmas(Attempt *attempt, Choice *choice) {
  const Library *library = attempt->branch->search->library;
  for (; choice->lemmas_seen < branch_lemma_count(attempt->branch); choice->lemmas_seen++)
    add_applications(attempt->branch, &choice->focus, &library->lemmas.at[choice->lemmas_seen],
                     false, &choice->moves);
}

static void add_witnessings(Attempt *attempt, Choice *choice, WitnessingVec ways) {
  choice->ways = ways;
  for (uint32_t i = 0; i < ways.len; i++) {
    const Witnessing *way = &ways.at[i];
    const Step step = way->obtained ? (Step){RULE_OBTAIN, .condition = way->obtained}
                                    : (Step){RULE_WITNESS, .condition = way->chosen};
    VEC_PUSH(attempt->sequent->scratch, choice->moves, (Move){.step = step, .needs = way->needs});
  }
}

// Asks for a lemma, and says whether the library has grown. In early rounds none is asked for where
// the goal is likely to be an accident of the path.
static bool ask(Attempt *attempt, const Choice *choice, MoveGroup group) {
  const bool is_late_round = attempt->branch->search->round >= FIRST_ROUND_OF_ALL_REQUESTS;
  if (group == GROUP_ASK_ATOM)
    return attempt->help >= HELP_ATOMS && !attempt->demands.findings.blocker_is_sure &&
           (choice->path.idle_unfoldings == 0 || is_late_round) &&
           request_for_atom(attempt->branch, &choice->focus);
  return attempt->help >= HELP_GOALS && (!choice->is_reducible || is_late_round) &&
         request_for_goal(attempt->branch);
}

static bool has_known_locations(const Attempt *attempt, const Atom *atom) {
  for (uint32_t i = 0; i < atom->arity; i++)
    if (term_sort(atom->args[i]) == SORT_LOC &&
        !sequent_term_is_ground(attempt->sequent, atom->args[i]))
      return false;
  return true;
}

// Where the locations lead the way, a long sum or collection is compared only at the end.
static void add_postponement(Attempt *attempt, Choice *choice) {
  const Atom *atom = &choice->focus.atom;
  for (uint32_t i = 0; i < atom->arity && !atom->is_cell; i++) {
    const Term term = atom->args[i];
    const uint32_t length =
        sort_is_collection(term_sort(term)) ? collection_part_count(term) : term_size(term);
    if (length > LONGEST_TERM_CARRIED && has_known_locations(attempt, atom)) {
      const Step step = {RULE_POSTPONE, .right = choice->focus.position, .choice = i};
      VEC_PUSH(attempt->sequent->scratch, choice->moves, (Move){.step = step});
      return;
    }
  }
}

// Fills the choice with the moves of its next group.
static void advance(Attempt *attempt, Choice *choice) {
  Branch *branch = attempt->branch;
  const Focus *focus = &choice->focus;
  const MoveGroup group = choice->group;
  choice->group = group_after(group, focus);
  choice->moves.len = choice->next_move = 0;
  if (group == GROUP_MATCH) {
    if (!focus->spans_run)
      add_matches(branch, focus, &choice->moves);
    if (choice->path.wrapper)
      add_unfoldings(branch, focus, false, &choice->moves);
    if (focus->is_forced || must_match(&choice->path))
      choice->group = GROUP_DONE;
  } else if (group == GROUP_UNFOLD || group == GROUP_EMPTY) {
    if (group == GROUP_UNFOLD)
      add_postponement(attempt, choice);
    add_unfoldings(branch, focus, group == GROUP_EMPTY, &choice->moves);
  } else if (group == GROUP_THEOREMS) {
    add_hypotheses(branch, focus, &choice->moves);
    add_new_lemmas(attempt, choice);
  } else if (group == GROUP_CUT) {
    // A lemma that splits a sequence applies on the left only once the pieces have names.
    if (!choice->path.speculative && branch_lemma_count(branch) > 0)
      add_witnessings(attempt, choice, cuts_for(attempt->sequent, &focus->atom));
  } else if (choice->lemmas_seen < branch_lemma_count(branch) || ask(attempt, choice, group)) {
    add_new_lemmas(attempt, choice);
    choice->group = group;
  }
  choice->mark = sequent_mark(attempt->sequent);
}

// Has a cell of the case matched next, or else a call without recursion that always holds one.
static void demand_a_cell(Search *search, const Heap *body, Path *path) {
  for (uint32_t i = body->atom_count; i-- > 0 && !path->exposed;) {
    const Atom *atom = &body->atoms[i];
    const Profile *profile =
        atom->is_cell ? NULL : analysis_profile(search->analysis, atom->symbol);
    if (!profile) {
      path->exposed = body->atom_count;
      path->wrapper = 0;
    } else if (profile->bounded && profile->least_cells > 0) {
      path->wrapper = i + 1;
    }
  }
}

static Path path_after(Attempt *attempt, const Choice *choice, const Move *move) {
  const Step *step = &move->step;
  Path path = choice->path;
  path.speculative |= step->theorem != NULL;
  path.exposed = move->exposed;
  path.wrapper = 0;
  path.supplied = move->supplies;
  if (step->rule == RULE_UNFOLD_RIGHT) {
    const uint32_t symbol = choice->focus.atom.symbol;
    const bool recursive = analysis_profile(attempt->branch->search->analysis, symbol)->recursive;
    path.speculative |= recursive;
    const Heap *body = &search_predicate(attempt->branch->search, symbol)->cases[step->choice];
    if ((recursive || choice->path.wrapper) && !move->exposed)
      demand_a_cell(attempt->branch->search, body, &path);
    // Two calls in place of one, with no cell, multiply the ways to go.
    if ((recursive || path.merged) && !must_match(&path) && body->atom_count > 0)
      path.idle_unfoldings +=
          recursive && recursive_calls(attempt->branch->search, symbol, step->choice) > 1
              ? MOST_IDLE_UNFOLDINGS
              : 1;
  } else if (step->terms && !concludes_emp(step->theorem)) {
    path.conversions++;
    path.consumed += hash_mix(entailment_hash(0, theorem_statement(step->theorem)), step->atoms[0]);
    for (uint32_t i = 1; i < step->term_count; i++)
      path.consumed += term_is_none(step->terms[i]) ? 0 : term_hash(i, step->terms[i]);
  } else if (step->theorem && !step->terms && step->left == NO_ATOM) {
    path.conversions += step->atom_count == 1;
    path.merged = true;
  } else if (step->rule == RULE_WITNESS) {
    path.consumed += pure_hash(1, step->condition);
  } else if (step->rule != RULE_CHOOSE && step->rule != RULE_OBTAIN &&
             step->rule != RULE_POSTPONE) {
    path.conversions = path.idle_unfoldings = 0;
    path.merged = false;
    path.consumed += hash_mix(1, (uint64_t)step->left + 2);
  }
  return path;
}

static void enter_witnesses(Attempt *attempt, Path path, WitnessingVec ways) {
  Choice choice = {.path = path, .focus.is_forced = true, .group = GROUP_DONE};
  add_witnessings(attempt, &choice, ways);
  push_choice(attempt, &choice);
}

// Opens a choice among the ways to get rid of a left atom, where no right atom is left.
static void enter_leftovers(Attempt *attempt, Path path) {
  Choice choice = {.path = path, .focus.is_forced = true, .group = GROUP_DONE};
  if (!note_leftovers(&attempt->demands))
    return;
  add_empty_opening(attempt->branch, &choice.moves);
  add_disposals(attempt->branch, attempt->help >= HELP_ATOMS, &choice.moves);
  push_choice(attempt, &choice);
}

// Takes a move. True if that completes the proof.
static bool take(Attempt *attempt, Choice *choice, const Move *move) {
  if (move->is_blocked && choice->path.speculative && attempt->demands.findings.blocker != NO_ATOM)
    return false;
  const Path path = path_after(attempt, choice, move);
  const uint32_t round = attempt->branch->search->round;
  if (path.conversions > MOST_CONVERSIONS + round / 2 ||
      path.idle_unfoldings > (path.merged ? 1 : MOST_IDLE_UNFOLDINGS) + round ||
      (move->needs && !ensure(&attempt->demands, move->needs, false)) ||
      !move_apply(attempt->branch, move) ||
      !ensure_pending(&attempt->demands, move->step.rule == RULE_CHOOSE))
    return false;
  if (move->step.rule == RULE_OBTAIN) {
    const Witnessing named = {.chosen = choice->ways.at[move - choice->moves.at].chosen};
    Witnessing *only = arena_copy(attempt->sequent->scratch, &named, sizeof named);
    enter_witnesses(attempt, path, (WitnessingVec){only, 1, 1});
    return false;
  }
  const Sides *sides = &attempt->sequent->sides;
  if (!sides->right) {
    if (sides->left_count > 0 && !sides->open) {
      enter_leftovers(attempt, path);
      return false;
    }
    if (!awaits_collections(attempt->sequent))
      return close_branch(&attempt->demands);
    enter_witnesses(attempt, path, witnessings_for(attempt->sequent));
    return false;
  }
  const WitnessingVec naming = move->step.rule == RULE_CHOOSE || move->step.rule == RULE_WITNESS
                                   ? name_a_quotient(attempt->branch)
                                   : (WitnessingVec){0};
  if (naming.len > 0) {
    enter_witnesses(attempt, path, naming);
    return false;
  }
  choice->is_reducible |= (choice->group == GROUP_MATCH + 1 || choice->group == GROUP_EMPTY + 1) &&
                          has_known_locations(attempt, &choice->focus.atom);
  enter(attempt, path, &choice->focus);
  return false;
}

static void record_success(Attempt *attempt) {
  Arena *proof = attempt->branch->proof;
  Findings *findings = &attempt->demands.findings;
  bool is_early = true;
  for (uint32_t i = 0; is_early && i < attempt->demands.assumptions.len; i++) {
    is_early = !is_late(&attempt->demands, attempt->demands.assumptions.at[i]);
    if (is_early)
      VEC_PUSH(proof, findings->assumptions, pure_copy(proof, attempt->demands.assumptions.at[i]));
  }
  findings->derivation = derivation_new(proof, &(Step){.rule = RULE_PURE}, 0);
  for (uint32_t i = attempt->choices.len; i-- > 0;) {
    const Choice *choice = attempt->choices.at[i];
    findings->derivation =
        move_derivation(proof, &choice->moves.at[choice->next_move - 1], findings->derivation);
    const Step *step = &findings->derivation->step;
    if (!is_early &&
        (step->term_count > 0 || step->rule == RULE_OBTAIN || step->rule == RULE_UNFOLD_LEFT))
      findings->first = step;
  }
}

// False if it stopped with choices left.
static bool run(Attempt *attempt) {
  Search *search = attempt->branch->search;
  // Going forward is free, so a big sequent is no harder; going back is rationed.
  uint64_t retreats =
      effort_in_round(MOST_RETREATS + 2 * (uint64_t)attempt->demands.left_count, search->round);
  while (attempt->choices.len > 0 && !search_is_spent(search)) {
    Choice *choice = VEC_LAST(attempt->choices);
    branch_undo(attempt->branch, &choice->mark);
    attempt->demands.assumptions.len = choice->assumption_count;
    if (choice->next_move < choice->moves.len) {
      if (take(attempt, choice, &choice->moves.at[choice->next_move++])) {
        record_success(attempt);
        return true;
      }
    } else if (choice->group < GROUP_DONE) {
      advance(attempt, choice);
    } else {
      attempt->choices.len--;
      if (choice->focus.is_forced || must_match(&choice->path))
        continue;
      if (search->setbacks.wants_goals)
        setbacks_note_goal(attempt->branch);
      const uint64_t key = state_key(attempt, &choice->path);
      table_insert(&attempt->failed, &key, sizeof key);
      if (--retreats == 0)
        return false;
    }
  }
  return true;
}

Findings attempt(Branch *branch, Help help, Assume assume) {
  Sequent *sequent = branch->sequent;
  const SequentMark start = sequent_mark(sequent);
  Arena *arena = arena_child(sequent->scratch);
  const Demands demands = {branch,
                           sequent,
                           arena,
                           assume,
                           sequent->vars.len,
                           sequent->left.len,
                           sequent->sides.left_count,
                           .findings.blocker = NO_ATOM};
  Attempt state = {branch, sequent, arena, help, demands, .failed = {.arena = arena}};
  Choice disjuncts = {.group = GROUP_DONE};
  for (uint32_t i = 0; i < theorem_statement(sequent->theorem)->right_count; i++)
    VEC_PUSH(arena, disjuncts.moves, (Move){.step = {RULE_CHOOSE, .choice = i}});
  push_choice(&state, &disjuncts);
  const uint32_t lemma_count = branch->search->library->lemmas.len;
  const bool finished = run(&state);
  branch_undo(branch, &start);
  // The early choices never saw the lemmas that the later ones brought.
  return !finished && branch->search->library->lemmas.len > lemma_count
             ? attempt(branch, help, assume)
             : state.demands.findings;
}
