#include "model/agenda.h"

#include "model/limits.h"

enum {
  COST_CERTAIN,
  COST_CLOSED,           // a call that starts at a known cell and has no unknown location
  COST_OPEN,             // the same, plus one for each unknown location, as for the other calls
  COST_FEW_CELLS = 72,   // a points-to with few candidates
  COST_BACKWARDS = 80,   // a call that starts at a cell with a known field
  COST_RELAYED = 160,    // a call that comes to a known cell once it is unfolded to its end
  COST_MANY_CELLS = 256, // plus the candidates
  COST_ADRIFT = 1 << 29, // a call that may start anywhere
  COST_IDLE = 1 << 30,   // plus the length of the chain
};
// Cells go in front of calls, whose arguments they may fix.
void agenda_add(Agenda *agenda, Obligation *whole, const Heap *heap, const Term *environment,
                uint32_t idle) {
  if (heap->atom_count == 0)
    return;
  whole->parts = arena_alloc(agenda->bindings->arena, heap->atom_count * sizeof *whole->parts);
  bindings_save(agenda->bindings, (void *)&agenda->first);
  for (int cells = 0; cells < 2; cells++)
    for (uint32_t i = heap->atom_count; i-- > 0;) {
      const Atom *atom = &heap->atoms[i];
      if (atom->is_cell != cells)
        continue;
      whole->parts[i] = (Obligation){
          .atom = atom,
          .environment = environment,
          .forbidden = forbidden_extend(agenda->bindings, whole->forbidden, atom, environment),
          .next = agenda->first,
          .idle = idle};
      agenda->first = &whole->parts[i];
    }
}

static Candidates candidates_for(Agenda *agenda, const Obligation *obligation) {
  const uint32_t count = agenda->cells->model->cell_count;
  Candidates best = {count ? 0 : NO_CELL, count, NULL};
  for (uint32_t i = 0; i < obligation->atom->arity && best.count > 1; i++) {
    const Term value =
        bindings_value(agenda->bindings, obligation->atom->args[i], obligation->environment);
    if (!value_is_known(value))
      continue;
    if (i == 0)
      return (Candidates){
          cells_find(agenda->cells, term_sort(obligation->atom->args[0]), term_constant(value)), 1,
          NULL};
    const Candidates some = cells_with(agenda->cells, i, term_constant(value));
    best = some.count < best.count ? some : best;
  }
  return best;
}

// `known` has a bit for each argument that is known, and `open` counts the unknown locations.
static uint32_t cost_of_start(const PredicateTraits *traits, uint64_t known, uint32_t open) {
  uint32_t cost = open ? COST_OPEN : COST_CLOSED;
  for (uint32_t i = 0; i < traits->order_count; i++) {
    const CaseTraits *one = &traits->cases[traits->order[i]];
    if (one->roots & known || !(one->roots | one->fields | one->least_cells))
      continue;
    if (one->fields & known)
      cost = cost > COST_BACKWARDS ? cost : COST_BACKWARDS;
    else if (one->relays & known)
      cost = COST_RELAYED;
    else
      return COST_ADRIFT + open;
  }
  return cost + open;
}

// Sets `symbol` to the predicate that costs so much: the call's own, or its reverse.
static uint32_t cost_of_call(Agenda *agenda, const Obligation *obligation, uint32_t *symbol) {
  const Atom *call = obligation->atom;
  const PredicateTraits *traits = traits_of(agenda->traits, call);
  if (obligation->idle > LONG_IDLE)
    return COST_IDLE + obligation->idle;
  if (!agenda->first->next && !traits->reverse)
    return COST_CERTAIN;
  uint64_t known = 0;
  uint32_t open = 0;
  for (uint32_t i = 0; i < call->arity && i < 64; i++) {
    // Other values say nothing of where the cells are.
    const Sort sort = term_sort(call->args[i]);
    if (sort != SORT_LOC && !(sort == SORT_INT && agenda->cells->has_integer_addresses))
      continue;
    const bool is_known =
        value_is_known(bindings_value(agenda->bindings, call->args[i], obligation->environment));
    known |= (uint64_t)is_known << i;
    open += !is_known;
  }
  const uint32_t cost = cost_of_start(traits, known, open);
  if (!traits->reverse || cost < COST_ADRIFT)
    return cost;
  const uint32_t reversed =
      cost_of_start(agenda->traits->predicates.at[traits->reverse], known, open);
  if (reversed < cost)
    *symbol = traits->reverse;
  return reversed < cost ? reversed : cost;
}

// Looks beyond the first few only while all take a wild guess.
Obligation *agenda_take(Agenda *agenda, Candidates *candidates) {
  Obligation **best = &agenda->first;
  uint32_t least = UINT32_MAX, seen = 0, best_symbol = 0;
  for (Obligation **link = best; (!seen || *link) && least > COST_CLOSED; link = &(*link)->next) {
    if (++seen > AGENDA_WINDOW && least < COST_MANY_CELLS)
      break;
    budget_tick(agenda->bindings->arena->budget, 1 + (*link)->atom->arity / 3);
    Candidates some = {0};
    uint32_t cost = COST_CERTAIN, symbol = (*link)->atom->symbol;
    if ((*link)->atom->is_cell) {
      some = candidates_for(agenda, *link);
      if (some.count > 1)
        cost = (some.count <= FEW_CANDIDATES ? COST_FEW_CELLS : COST_MANY_CELLS) + some.count;
    } else {
      cost = cost_of_call(agenda, *link, &symbol);
    }
    if (cost < least) {
      least = cost;
      best = link;
      best_symbol = symbol;
      *candidates = some;
    }
  }
  Obligation *taken = *best;
  bindings_save(agenda->bindings, (void *)best);
  *best = taken->next;
  if (best_symbol != taken->atom->symbol) {
    Atom *reversed = arena_copy(agenda->bindings->arena, taken->atom, sizeof *reversed);
    reversed->symbol = best_symbol;
    bindings_save(agenda->bindings, (void *)&taken->atom);
    taken->atom = reversed;
  }
  return taken;
}
