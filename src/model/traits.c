#include "model/traits.h"

static uint32_t add_sizes(uint32_t a, uint32_t b) {
  if (a == ENDLESS || b == ENDLESS)
    return ENDLESS;
  return a + b < ENDLESS ? a + b : ENDLESS - 1;
}

CaseTraits traits_of_heap(const Traits *traits, const Heap *heap) {
  budget_tick(traits->arena->budget, 1 + heap->atom_count / 2);
  CaseTraits sizes = {0};
  bool allocates = false;
  for (uint32_t i = 0; i < heap->atom_count; i++) {
    const Atom *atom = &heap->atoms[i];
    const CaseTraits part = atom->is_cell ? (CaseTraits){.least_cells = 1, .least_weight = 1}
                                          : traits_of(traits, atom)->any;
    sizes.least_cells = add_sizes(sizes.least_cells, part.least_cells);
    sizes.least_weight = add_sizes(sizes.least_weight, part.least_weight);
    sizes.grows |= part.grows;
    sizes.idles |= part.idles;
    allocates |= atom->is_cell;
  }
  sizes.idles &= !allocates;
  sizes.least_weight = add_sizes(sizes.least_weight, sizes.grows && !allocates);
  return sizes;
}

static uint64_t parameter_bit(const Predicate *predicate, Term term) {
  const uint32_t position = var_index(term_as_var(term)) - 1;
  return position < predicate->arity && position < 64 ? (uint64_t)1 << position : 0;
}

// The parameters that the term is, or that the case says it equals.
static uint64_t parameters_at(const Predicate *predicate, const Heap *body, Term term) {
  uint64_t bits = parameter_bit(predicate, term);
  for (uint32_t i = 0; i < pure_conjunct_count(body->pure); i++) {
    const Pure *fact = pure_conjunct(body->pure, i);
    if (fact->kind == PURE_EQ && (term_equal(fact->a, term) || term_equal(fact->b, term)))
      bits |= parameter_bit(predicate, fact->a) | parameter_bit(predicate, fact->b);
  }
  return bits;
}

// A case without cells is anchored where its calls of other predicates are.
static void find_anchors(const Traits *traits, uint32_t symbol, const Heap *body, CaseTraits *to) {
  const Predicate *predicate = &traits->definitions->predicates.at[symbol];
  bool allocates = false;
  for (uint32_t i = 0; i < body->atom_count; i++)
    allocates |= body->atoms[i].is_cell;
  for (uint32_t i = 0; i < body->atom_count; i++) {
    const Atom *atom = &body->atoms[i];
    const bool is_self = !atom->is_cell && atom->symbol == symbol;
    if (!atom->is_cell && allocates)
      continue;
    const CaseTraits part = atom->is_cell ? (CaseTraits){.roots = 1, .fields = ~(uint64_t)1}
                                          : traits_of(traits, atom)->any;
    budget_tick(traits->arena->budget, 1 + atom->arity * pure_conjunct_count(body->pure) / 8);
    for (uint32_t j = 0; j < atom->arity && j < 64; j++) {
      const uint64_t bits = parameters_at(predicate, body, atom->args[j]);
      if (is_self) {
        to->relays |= part.roots >> j & 1 ? bits : 0;
      } else {
        to->roots |= part.roots >> j & 1 ? bits : 0;
        to->fields |= part.fields >> j & 1 ? bits : 0;
      }
    }
  }
}

// Returns whether anything changed. Sizes fall from ENDLESS to their least fixed point.
static bool revise(Traits *traits, uint32_t symbol) {
  const Predicate *predicate = &traits->definitions->predicates.at[symbol];
  PredicateTraits *own = traits->predicates.at[symbol];
  const CaseTraits old = own->any;
  CaseTraits any = {.least_cells = ENDLESS, .least_weight = ENDLESS};
  for (uint32_t i = 0; i < predicate->case_count; i++) {
    CaseTraits *one = &own->cases[i];
    *one = traits_of_heap(traits, &predicate->cases[i]);
    find_anchors(traits, symbol, &predicate->cases[i], one);
    any.least_cells = one->least_cells < any.least_cells ? one->least_cells : any.least_cells;
    any.least_weight = one->least_weight < any.least_weight ? one->least_weight : any.least_weight;
    any.grows |= one->grows;
    any.idles |= one->idles;
    any.roots |= one->roots;
    any.fields |= one->fields;
  }
  own->any = any;
  return any.least_cells != old.least_cells || any.least_weight != old.least_weight ||
         any.grows != old.grows || any.idles != old.idles || any.roots != old.roots ||
         any.fields != old.fields;
}

static void order_cases(Budget *budget, PredicateTraits *own, const Predicate *predicate) {
  for (uint32_t i = 0; i < predicate->case_count; i++) {
    const uint32_t weight = own->cases[i].least_weight;
    if (weight == ENDLESS)
      continue;
    uint32_t place = own->order_count++;
    for (; place > 0 && own->cases[own->order[place - 1]].least_weight > weight; place--)
      own->order[place] = own->order[place - 1];
    own->order[place] = i;
    budget_tick(budget, (own->order_count - place) / 8);
  }
}

static void discover(Traits *traits, const Heap *heaps, uint32_t count, IndexVec *found) {
  Arena *arena = traits->arena;
  for (const Heap *heap = heaps; count > 0; count--, heap++)
    for (uint32_t i = 0; i < heap->atom_count; i++) {
      const Atom *atom = &heap->atoms[i];
      if (atom->is_cell)
        continue;
      PredicateTraits *own = traits->predicates.at[atom->symbol];
      if (own && (own->ready || own->visit == traits->visits))
        continue;
      const uint32_t case_count = traits->definitions->predicates.at[atom->symbol].case_count;
      own = ARENA_NEW(arena, PredicateTraits);
      own->any = (CaseTraits){
          .least_cells = ENDLESS, .least_weight = ENDLESS, .grows = true, .idles = true};
      own->cases = ARENA_ARRAY(arena, CaseTraits, case_count);
      own->order = ARENA_ARRAY(arena, uint32_t, case_count);
      own->visit = traits->visits;
      traits->predicates.at[atom->symbol] = own;
      VEC_PUSH(arena, *found, atom->symbol);
    }
}

void traits_prepare(Traits *traits, const Heap *heaps, uint32_t count) {
  const Predicate *predicates = traits->definitions->predicates.at;
  VEC_RESERVE(traits->arena, traits->predicates, traits->definitions->predicates.len);
  traits->visits++;
  IndexVec found = {0};
  discover(traits, heaps, count, &found);
  for (uint32_t i = 0; i < found.len; i++)
    discover(traits, predicates[found.at[i]].cases, predicates[found.at[i]].case_count, &found);
  for (bool changed = true; changed;) {
    changed = false;
    for (uint32_t i = found.len; i-- > 0;)
      changed |= revise(traits, found.at[i]);
  }
  for (uint32_t i = 0; i < found.len; i++)
    order_cases(traits->arena->budget, traits->predicates.at[found.at[i]],
                &predicates[found.at[i]]);
  for (uint32_t i = 0; i < found.len; i++) {
    traits->predicates.at[found.at[i]]->ready = true;
    traits->some_idle |= traits->predicates.at[found.at[i]]->any.idles;
  }
  traits->ready_count += found.len;
}

IndexVec predicates_reached(Arena *arena, const Definitions *definitions, const Heap *heaps,
                            uint32_t count) {
  bool *seen = ARENA_ARRAY(arena, bool, definitions->predicates.len);
  IndexVec reached = {0};
  for (uint32_t next = 0;; next++) {
    for (uint32_t i = 0; i < count; i++) {
      budget_tick(arena->budget, 1 + heaps[i].atom_count / 4);
      for (uint32_t j = 0; j < heaps[i].atom_count; j++) {
        const Atom *atom = &heaps[i].atoms[j];
        if (atom->is_cell || seen[atom->symbol])
          continue;
        seen[atom->symbol] = true;
        VEC_PUSH(arena, reached, atom->symbol);
      }
    }
    if (next == reached.len)
      return reached;
    heaps = definitions->predicates.at[reached.at[next]].cases;
    count = definitions->predicates.at[reached.at[next]].case_count;
  }
}

Traits *traits_with_room(Arena *arena, const Traits *traits, uint32_t factor,
                         Predicate **predicates) {
  Definitions *copy = arena_copy(arena, traits->definitions, sizeof *copy);
  const uint32_t given = copy->predicates.len;
  budget_tick(arena->budget, given);
  *predicates = ARENA_ARRAY(arena, Predicate, (size_t)factor * given);
  for (uint32_t i = 0; i < given; i++)
    (*predicates)[i] = copy->predicates.at[i];
  copy->predicates.at = *predicates;
  copy->predicates.len = copy->predicates.cap = factor * given;
  return arena_copy(arena, &(Traits){.arena = arena, .definitions = copy}, sizeof(Traits));
}
