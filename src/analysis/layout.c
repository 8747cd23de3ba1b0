#include "analysis/layout.h"

#include "analysis/values/domain.h"
#include "logic/property.h"

enum { LONGEST_STRIDE = 1 << 20 };

static Term instance(Arena *arena, Term term, const Atom *call) {
  const Subst arguments = {.images = call->args, .first = 1, .count = call->arity};
  return term_is_none(term) ? term : term_substitute(arena, term, &arguments);
}

static bool is_constant(Term term) {
  return !term_is_none(term) && term_sort(term) == SORT_INT && term_size(term) == 0;
}

static bool is_negative(Term term) {
  return is_constant(term) && num_sign(term_constant(term)) < 0;
}

static Layout with_product_folded(Arena *arena, Layout layout) {
  if (term_is_none(layout.count) || term_sort(layout.count) != SORT_INT ||
      !(is_constant(layout.count) || is_constant(layout.scale)))
    return layout;
  const bool by_scale = is_constant(layout.scale);
  layout.length =
      term_add_scaled(arena, layout.length, term_constant(by_scale ? layout.scale : layout.count),
                      by_scale ? layout.count : layout.scale);
  layout.count = TERM_NONE;
  return layout;
}

Layout atom_layout(Arena *arena, const Layout *layouts, const Atom *atom) {
  if (atom->is_cell)
    return term_sort(atom->args[0]) == SORT_INT ? (Layout){atom->args[0], .length = term_int(1)}
                                                : (Layout){0};
  const Layout *known = &layouts[atom->symbol];
  if (term_is_none(known->from))
    return *known;
  return with_product_folded(
      arena, (Layout){instance(arena, known->from, atom), instance(arena, known->length, atom),
                      instance(arena, known->count, atom), instance(arena, known->scale, atom),
                      instance(arena, known->step, atom), known->grows_at_end});
}

Term layout_end(Arena *arena, const Layout *layout) {
  if (term_is_none(layout->length) || !term_is_none(layout->count))
    return TERM_NONE;
  return term_add(arena, layout->from, layout->length);
}

// A case of the definition, with its integer existentials solved for where an equation allows.
typedef struct Reading {
  Heap body;
  uint32_t recursive_calls;
  const Atom *call;   // the last of those
  VEC(Layout) pieces; // of the other atoms
  Layout chain;       // the longest run of adjacent pieces from the lowest; no `from` if none
} Reading;

typedef struct Surveyor {
  Arena *arena;
  const Predicate *predicate;
} Surveyor;

static bool is_over_parameters(const Surveyor *surveyor, Term term) {
  return !term_is_none(term) &&
         (term_size(term) == 0 ||
          var_index(term_monomial(term, term_size(term) - 1).var) <= surveyor->predicate->arity);
}

static Heap with_existentials_solved(Arena *arena, Heap body) {
  const Heap original = body;
  body.bound_count = 0;
  for (uint32_t i = 0; i < original.bound_count; i++) {
    const Var var = original.bound[i];
    for (uint32_t j = 0; var_sort(var) == SORT_INT && j < pure_conjunct_count(body.pure); j++) {
      const Pure *fact = pure_conjunct(body.pure, j);
      const Term value = fact->kind == PURE_EQ ? value_solve(arena, fact, var) : TERM_NONE;
      if (!term_is_none(value)) {
        body = heap_substitute(arena, &body,
                               &(Subst){.images = &value, .first = var_index(var), .count = 1});
        break;
      }
    }
  }
  return body;
}

static bool precedes(Arena *arena, const Layout *a, const Layout *b) {
  return a != b && (term_equal(layout_end(arena, a), b->from) ||
                    is_negative(term_sub(arena, a->from, b->from)));
}

static Layout chain_of(Arena *arena, const Reading *reading) {
  const Layout *pieces = reading->pieces.at, *end = pieces + reading->pieces.len, *first = pieces;
  for (uint32_t pass = 0; pass < reading->pieces.len; pass++)
    for (const Layout *piece = pieces; piece < end; piece++)
      first = precedes(arena, piece, first) ? piece : first;
  Layout chain = {first->from, first->length, first->count, .scale = first->scale};
  for (uint32_t pass = 1; pass < reading->pieces.len; pass++)
    for (const Layout *piece = pieces; piece < end; piece++)
      if (piece != first && term_equal(layout_end(arena, &chain), piece->from))
        chain = (Layout){chain.from,
                         term_is_none(piece->length) ? TERM_NONE
                                                     : term_add(arena, chain.length, piece->length),
                         piece->count, .scale = piece->scale};
  return chain;
}

static Reading read_case(Arena *arena, const CallGraph *graph, const Component *component,
                         const Layout *layouts, const Heap *body) {
  Reading reading = {.body = with_existentials_solved(arena, *body)};
  for (const Atom *atom = reading.body.atoms; atom < reading.body.atoms + body->atom_count;
       atom++) {
    if (graph_stays_in(graph, component, atom)) {
      reading.recursive_calls++;
      reading.call = atom;
      continue;
    }
    const Layout piece = atom_layout(arena, layouts, atom);
    if (!term_is_none(piece.from))
      VEC_PUSH(arena, reading.pieces, piece);
  }
  if (reading.pieces.len > 0)
    reading.chain = chain_of(arena, &reading);
  return reading;
}

static bool takes_same_sorts(const Predicate *predicate, const Atom *call) {
  for (uint32_t i = 0; call->arity == predicate->arity && i < call->arity; i++)
    if (term_sort(call->args[i]) != predicate->scope.variables[i + 1].sort)
      return false;
  return call->arity == predicate->arity;
}

// How much a term over the parameters grows from the call to the recursive one.
static Term growth(const Surveyor *surveyor, const Reading *step, Term term) {
  return term_sub(surveyor->arena, instance(surveyor->arena, term, step->call), term);
}

// How many elements the collection has beyond those that it passes on; TERM_NONE if unknown.
static Term elements_taken(const Surveyor *surveyor, const Reading *step, Term parameter) {
  const Term rest = instance(surveyor->arena, parameter, step->call);
  for (uint32_t i = 0; i < pure_conjunct_count(step->body.pure); i++) {
    const Pure *fact = pure_conjunct(step->body.pure, i);
    const Term sum = pure_equates_collections(fact)
                         ? collection_solve(surveyor->arena, fact, term_as_var(parameter))
                         : TERM_NONE;
    if (!term_is_none(sum) && term_mentions(sum, term_as_var(rest)))
      return term_int((int32_t)collection_part_count(sum) - 1);
  }
  return TERM_NONE;
}

// What counts down to the base case, and by how much in a step.
typedef struct Countdown {
  Term count, drop;
} Countdown;

static Countdown countdown_of(const Surveyor *surveyor, const Reading *step, const Pure *fact) {
  Arena *arena = surveyor->arena;
  if (pure_equates_collections(fact) && sort_container(term_sort(fact->a)) != CONTAINER_SET &&
      term_as_var(fact->a) != VAR_NONE && is_over_parameters(surveyor, fact->a))
    return (Countdown){fact->a, elements_taken(surveyor, step, fact->a)};
  if ((fact->kind != PURE_EQ && fact->kind != PURE_GE) || term_sort(fact->a) != SORT_INT ||
      !is_over_parameters(surveyor, fact->a))
    return (Countdown){0};
  return (Countdown){fact->a, term_scale(arena, num_of(-1), growth(surveyor, step, fact->a))};
}

// The factor by which the countdown gives the distance, if a step covers `advance`; or TERM_NONE.
static Term scale_of(const Surveyor *surveyor, Countdown countdown, Term advance) {
  Arena *arena = surveyor->arena;
  if (term_is_none(countdown.drop) || term_equal(countdown.drop, term_int(0)))
    return TERM_NONE;
  for (int32_t sign = -1; sign <= 1; sign += 2)
    if (term_equal(term_scale(arena, num_of(sign), countdown.drop), advance))
      return term_int(sign);
  if (!is_constant(countdown.drop) || !is_over_parameters(surveyor, advance))
    return TERM_NONE;
  const Num drop = term_constant(countdown.drop);
  if (num_is_unit(drop))
    return term_scale(arena, drop, advance);
  return is_constant(advance) && num_is(num_mod(arena, term_constant(advance), drop), 0)
             ? term_num(arena, num_div(arena, term_constant(advance), drop))
             : TERM_NONE;
}

// Sets the length that the steps cover before the base case. Integers serve before collections, and
// a fixed scale before a variable one.
static void measure(const Surveyor *surveyor, const Reading *step, const Reading *base,
                    Term advance, Layout *layout) {
  layout->length = layout->count = TERM_NONE;
  for (uint32_t i = 0; i < pure_conjunct_count(base->body.pure); i++) {
    const Countdown countdown = countdown_of(surveyor, step, pure_conjunct(base->body.pure, i));
    const Term scale = scale_of(surveyor, countdown, advance);
    if (term_is_none(scale) || (!term_is_none(layout->length) && term_is_none(layout->count)))
      continue;
    layout->length = term_int(0);
    layout->count = countdown.count;
    layout->scale = scale;
    *layout = with_product_folded(surveyor->arena, *layout);
  }
}

static Term parameter_part(const Surveyor *surveyor, Term term) {
  while (!is_over_parameters(surveyor, term)) {
    const Monomial last = term_monomial(term, term_size(term) - 1);
    term = term_add_scaled(surveyor->arena, term, num_neg(surveyor->arena, last.coefficient),
                           term_var(last.var));
  }
  return term;
}

// The layout of the run of addresses that each step extends by `chain`.
static Layout layout_of_run(const Surveyor *surveyor, const Reading *step, const Reading *base,
                            const Layout *chain, Term base_length) {
  Arena *arena = surveyor->arena;
  const Term end = layout_end(arena, chain);
  const bool has_start = is_over_parameters(surveyor, chain->from);
  Layout layout = {.from = chain->from};
  Term advance = has_start ? growth(surveyor, step, chain->from) : TERM_NONE;
  layout.grows_at_end = !has_start || is_negative(advance);
  const bool has_end = layout.grows_at_end && is_over_parameters(surveyor, end);
  if (has_end) {
    advance = term_scale(arena, num_of(-1), growth(surveyor, step, end));
  } else if (layout.grows_at_end) {
    layout.from = parameter_part(surveyor, chain->from);
    advance = chain->length;
  }
  if (term_is_none(advance) || term_size(layout.from) == 0)
    return (Layout){0};
  layout.step = is_over_parameters(surveyor, advance) ? advance : TERM_NONE;
  if (base && is_constant(base_length))
    measure(surveyor, step, base, advance, &layout);
  if (!term_is_none(layout.length))
    layout.length = term_add(arena, layout.length, base_length);
  if (has_end && term_is_none(layout_end(arena, &layout)))
    return (Layout){0};
  // With a stride, the run starts a whole number of steps before the last step's first cell.
  if (has_end)
    layout.from = term_sub(
        arena, is_constant(advance) && has_start ? term_add(arena, chain->from, advance) : end,
        layout.length);
  return layout;
}

static void add_span(Arena *arena, const Layout *layout, Num stride, SpanVec *spans) {
  if (term_is_none(layout->length) || num_sign(stride) <= 0 ||
      num_compare(stride, num_of(LONGEST_STRIDE)) > 0)
    return;
  if (term_is_none(layout->count))
    VEC_PUSH(arena, *spans, (Span){layout->from, layout->length, (uint32_t)num_small(stride)});
  else if (term_equal(layout->scale, term_int(1)))
    VEC_PUSH(arena, *spans, (Span){layout->from, layout->count, (uint32_t)num_small(stride)});
}

static Layout layout_of_case(const Surveyor *surveyor, const Reading *reading) {
  const Layout *chain = &reading->chain;
  if (!is_over_parameters(surveyor, chain->from))
    return (Layout){0};
  const bool has_end =
      reading->recursive_calls == 0 && is_over_parameters(surveyor, chain->length) &&
      (term_is_none(chain->count) ||
       (is_over_parameters(surveyor, chain->count) && is_over_parameters(surveyor, chain->scale)));
  return has_end ? *chain : (Layout){.from = chain->from};
}

LayoutGuess guess_layout(Arena *arena, const CallGraph *graph, const Component *component,
                         const Layout *layouts, uint32_t predicate) {
  const Surveyor surveyor = {arena, &graph->definitions->predicates.at[predicate]};
  const Reading *step = NULL, *base = NULL, *other = NULL;
  Reading *readings = ARENA_ARRAY(arena, Reading, surveyor.predicate->case_count);
  for (uint32_t i = surveyor.predicate->case_count; i-- > 0;) {
    const Reading *reading = &readings[i];
    readings[i] = read_case(arena, graph, component, layouts, &surveyor.predicate->cases[i]);
    if (reading->recursive_calls == 0)
      base = reading;
    if (reading->pieces.len > 0 && reading->recursive_calls == 1 &&
        takes_same_sorts(surveyor.predicate, reading->call))
      step = reading;
    else if (reading->pieces.len > 0)
      other = reading;
  }
  LayoutGuess guess = {0};
  if (step) {
    guess.layout = layout_of_run(&surveyor, step, base, &step->chain,
                                 base && base->pieces.len > 0 ? base->chain.length : term_int(0));
  } else if (other) {
    guess.layout = layout_of_case(&surveyor, other);
    guess.layout.length = component->recursive ? TERM_NONE : guess.layout.length;
  }
  add_span(arena, &guess.layout, num_of(1), &guess.dense);
  for (uint32_t i = 0; step && i < step->pieces.len; i++) {
    const Layout run = term_equal(step->pieces.at[i].length, term_int(1))
                           ? layout_of_run(&surveyor, step, base, &step->pieces.at[i], term_int(0))
                           : (Layout){0};
    if (is_constant(run.step))
      add_span(arena, &run, term_constant(run.step), &guess.strided);
  }
  return guess;
}
