#include "search/collections/cuts.h"

#include "analysis/values/sizes.h"
#include "logic/property.h"
#include "search/collections/limits.h"

static void add_spelling(Arena *arena, TermVec *spellings, Term known, Term from, Term to) {
  const Var var = term_as_var(from);
  Term spelling = to;
  if (var != VAR_NONE && var_index(var) != 0 && term_mentions(known, var))
    spelling =
        term_substitute(arena, known, &(Subst){.images = &to, .first = var_index(var), .count = 1});
  else if (!term_equal(known, from))
    return;
  for (uint32_t i = 0; i < spellings->len; i++)
    if (term_equal(spellings->at[i], spelling))
      return;
  if (spellings->len < MOST_SPELLINGS)
    VEC_PUSH(arena, *spellings, spelling);
}

// The sequence, and other terms that the equations among the facts give for it.
static TermVec spellings_of(Sequent *sequent, Term sequence) {
  TermVec all = {0};
  VEC_PUSH(sequent->scratch, all, sequence);
  for (uint32_t i = 0; i < all.len && all.len < MOST_SPELLINGS; i++)
    for (const PureList *facts = sequent->sides.facts; facts; facts = facts->next)
      for (uint32_t j = 0; j < pure_conjunct_count(facts->pure); j++) {
        const Pure *fact = pure_conjunct(facts->pure, j);
        budget_tick(sequent->scratch->budget, 1);
        if (!pure_equates_collections(fact) || term_sort(fact->a) != term_sort(sequence))
          continue;
        add_spelling(sequent->scratch, &all, all.at[i], fact->a, fact->b);
        add_spelling(sequent->scratch, &all, all.at[i], fact->b, fact->a);
      }
  return all;
}

typedef struct Alignment {
  Sequent *sequent;
  Term pattern, sequence;
  WitnessingVec *ways;
  uint32_t steps_left;
} Alignment;

static bool is_single(Term part) {
  return term_has_operator(part, OPERATOR_SINGLE);
}

// Lays the pattern's parts from `next` on over those of the sequence from `start` on.
static void align(Alignment *alignment, uint32_t next, uint32_t start, const Pure *chosen) {
  Arena *arena = alignment->sequent->scratch;
  const uint32_t count = collection_part_count(alignment->sequence);
  if (alignment->ways->len >= MOST_CUTS || alignment->steps_left == 0)
    return;
  alignment->steps_left--;
  if (next == collection_part_count(alignment->pattern)) {
    if (start == count)
      VEC_PUSH(arena, *alignment->ways, (Witnessing){.chosen = chosen});
    return;
  }
  const Term part = collection_part(alignment->pattern, next);
  if (is_single(part) || sequent_term_is_ground(alignment->sequent, part)) {
    if (start < count && is_single(part) == is_single(collection_part(alignment->sequence, start)))
      align(alignment, next + 1, start + 1,
            pure_and(arena, chosen,
                     pure_eq(arena, part, collection_part(alignment->sequence, start))));
    return;
  }
  for (uint32_t end = start; end <= count; end++) {
    const Term piece = collection_parts(arena, alignment->sequence, start, end);
    align(alignment, next + 1, end, pure_and(arena, chosen, pure_eq(arena, part, piece)));
  }
}

// An existential formula in the making. Its variables are those that RULE_OBTAIN will name.
typedef struct Naming {
  Sequent *sequent;
  Arena *arena;
  VarVec names;
  Term *images; // of the existentials
  PureVec said, chosen;
} Naming;

static Term new_name(Naming *naming, Sort sort) {
  VEC_PUSH(naming->arena, naming->names,
           var_make(naming->sequent->vars.len + naming->names.len, sort));
  return term_var(VEC_LAST(naming->names));
}

// A name for the term, which is its witness if that is an existential.
static Term name_for(Naming *naming, Term term) {
  const Term name = new_name(naming, term_sort(term));
  const Var var = term_as_var(term);
  VEC_PUSH(naming->arena, naming->chosen, pure_eq(naming->arena, term, name));
  if (var != VAR_NONE && naming->sequent->existential.at[var_index(var)])
    naming->images[var_index(var)] = name;
  return name;
}

static bool is_about_sizes(const Pure *pure) {
  if (pure_is_quantifier(pure))
    return is_about_sizes(pure->body);
  for (uint32_t i = 0; pure_is_connective(pure) && i < pure->count; i++)
    if (!is_about_sizes(pure->parts[i]))
      return false;
  if (pure_is_property(pure))
    return pure->property == PROPERTY_SIZE || pure->property == PROPERTY_SIZE_AT_LEAST ||
           (pure->property == PROPERTY_EQUAL && collection_is_empty(pure->b));
  return pure_is_connective(pure) || (pure->kind != PURE_INSIDE && pure->kind != PURE_OUTSIDE &&
                                      term_sort(pure->a) == SORT_INT);
}

static bool is_unnamed_collection(void *context, Var var) {
  const Naming *naming = context;
  return sort_is_collection(var_sort(var)) && naming->sequent->existential.at[var_index(var)] &&
         term_is_none(naming->images[var_index(var)]);
}

static bool name_if_existential(void *context, Var var) {
  Naming *naming = context;
  if (naming->sequent->existential.at[var_index(var)] &&
      term_is_none(naming->images[var_index(var)]))
    name_for(naming, term_var(var));
  return false;
}

// What the right side asks of the parts says where to cut: their sizes, or else that the element
// between them is its first or its last occurrence.
static void say_where(Naming *naming, Term member) {
  const Subst subst = {.images = naming->images, .count = naming->sequent->vars.len};
  for (const PureList *next = naming->sequent->sides.pending; next; next = next->next) {
    const Pure *wanted = next->pure;
    const bool tells = term_is_none(member)
                           ? is_about_sizes(wanted)
                           : wanted->kind == PURE_FAILS && wanted->property == PROPERTY_MEMBER &&
                                 term_equal(wanted->b, member);
    if (!tells || sequent_pure_is_ground(naming->sequent, wanted) ||
        pure_some_var(wanted, is_unnamed_collection, naming))
      continue;
    pure_some_var(wanted, name_if_existential, naming);
    VEC_PUSH(naming->arena, naming->said, pure_substitute(naming->arena, wanted, &subst));
  }
}

static Term name_part(Naming *naming, Term part, Term member) {
  Arena *arena = naming->arena;
  if (is_single(part))
    return !term_is_none(member) && term_equal(part_element(part), member)
               ? part
               : collection_single(arena, CONTAINER_SEQUENCE, name_for(naming, part_element(part)));
  const Term name = name_for(naming, part);
  if (sequent_term_is_ground(naming->sequent, part)) {
    const Term size = new_name(naming, SORT_INT);
    VEC_PUSH(arena, naming->said, pure_property(arena, PROPERTY_SIZE, part, size));
    VEC_PUSH(arena, naming->said, pure_property(arena, PROPERTY_SIZE, name, size));
  }
  return name;
}

// The cut is at `member`, unless that is TERM_NONE.
static void add_named_cut(Sequent *sequent, Term pattern, Term sequence, Term member,
                          WitnessingVec *ways) {
  Arena *arena = sequent->scratch;
  Naming naming = {sequent, arena, .images = ARENA_ARRAY(arena, Term, sequent->vars.len)};
  TermVec parts = {0};
  int32_t singles = 0;
  for (uint32_t i = 0; i < collection_part_count(pattern); i++) {
    const Term part = name_part(&naming, collection_part(pattern, i), member);
    VEC_PUSH(arena, parts, part);
    singles += is_single(part);
  }
  const Term named = collection_sum(arena, term_sort(pattern), parts.at, parts.len);
  VEC_PUSH(arena, naming.said, pure_eq(arena, sequence, named));
  say_where(&naming, member);
  const Pure *obtained = pure_exists(arena, naming.names.at, naming.names.len,
                                     pure_all(arena, naming.said.at, naming.said.len));
  // The names are as foreseen only if the formula has kept them all.
  if (obtained->kind != PURE_EXISTS || obtained->count != naming.names.len)
    return;
  const Pure *needs = term_is_none(member) ? has_size_at_least(arena, sequence, term_int(singles))
                                           : pure_member(arena, member, sequence);
  VEC_PUSH(arena, *ways,
           (Witnessing){needs, obtained, pure_all(arena, naming.chosen.at, naming.chosen.len)});
}

// The known element of a pattern `A+[v]+B`, or TERM_NONE.
static Term inner_element(const Sequent *sequent, Term pattern) {
  if (collection_part_count(pattern) != 3 ||
      sequent_term_is_ground(sequent, collection_part(pattern, 0)) ||
      sequent_term_is_ground(sequent, collection_part(pattern, 2)) ||
      !sequent_term_is_ground(sequent, collection_part(pattern, 1)))
    return TERM_NONE;
  return part_element(collection_part(pattern, 1));
}

void add_cuts(Sequent *sequent, Term pattern, Term sequence, WitnessingVec *ways) {
  const TermVec spellings = spellings_of(sequent, sequence);
  for (uint32_t i = 0; i < spellings.len; i++) {
    Alignment alignment = {sequent, pattern, spellings.at[i], ways, MOST_ALIGNMENT_STEPS};
    align(&alignment, 0, 0, pure_bool(true));
  }
  const Term member = inner_element(sequent, pattern);
  if (!term_is_none(member))
    add_named_cut(sequent, pattern, sequence, member, ways);
  add_named_cut(sequent, pattern, sequence, TERM_NONE, ways);
}
