#include "synthesis/guess/conditions/terms.h"

#include "logic/property.h"
#include "synthesis/guess/limits.h"

// A term that may be a part of the sum.
typedef struct Piece {
  Term term;
  const Term *values; // in each fit
  bool is_used;
} Piece;

typedef struct Parser {
  Evidence *evidence;
  Arena *arena;
  Sort sort;
  uint32_t fit_count, steps_left;
  VEC(Piece) pieces;
  TermVec sum;
} Parser;

// As collection_convert, but the elements of a set are taken to differ.
static Term converted(Arena *arena, Container container, Term value) {
  TermVec parts = {0};
  for (uint32_t i = 0; i < collection_part_count(value); i++)
    VEC_PUSH(arena, parts, collection_convert(arena, container, collection_part(value, i)));
  return collection_sum(arena, sort_make(container, sort_element(term_sort(value))), parts.at,
                        parts.len);
}

// Those of the largest samples come first, as they tell most.
static const Term *values_of(const Parser *parser, Term term) {
  const Evidence *evidence = parser->evidence;
  const bool converts = term_has_operator(term, OPERATOR_CONVERT);
  Term *values = ARENA_ARRAY(parser->arena, Term, parser->fit_count), *next = values;
  for (uint32_t i = evidence->observations.len; i-- > 0;) {
    const Observation *observation = &evidence->observations.at[i];
    for (uint32_t j = 0; j < observation->fits.len; j++, next++) {
      *next = fit_value(parser->arena, observation, &observation->fits.at[j],
                        converts ? term_operand(term, 0) : term);
      if (converts)
        *next = converted(parser->arena, sort_container(parser->sort), *next);
    }
  }
  budget_tick(parser->arena->budget, 2 * (uint64_t)parser->fit_count);
  return values;
}

static void add_piece(Parser *parser, Term term) {
  const Piece piece = {term, values_of(parser, term), false};
  VEC_PUSH(parser->arena, parser->pieces, piece);
}

static void add_collection(Parser *parser, Term source) {
  const Container container = sort_container(parser->sort);
  if (container != CONTAINER_SEQUENCE) {
    add_piece(parser, collection_convert(parser->arena, container, source));
  } else if (term_sort(source) == parser->sort) {
    add_piece(parser, source);
    add_piece(parser, collection_reverse(parser->arena, source));
  }
}

// Collections come before elements, which they may hold. Last come the constants in the value.
static void add_pieces(Parser *parser, const VarVec *sources, Term value) {
  const Sort element = sort_element(parser->sort);
  for (const Var *var = sources->at; var && var < sources->at + sources->len; var++)
    if (sort_is_collection(var_sort(*var)) && sort_element(var_sort(*var)) == element)
      add_collection(parser, term_var(*var));
  for (const Var *var = sources->at; var && var < sources->at + sources->len; var++)
    if (var_sort(*var) == element)
      add_piece(parser,
                collection_single(parser->arena, sort_container(parser->sort), term_var(*var)));
  for (uint32_t i = 0; i < collection_part_count(value); i++)
    if (term_size(collection_part(value, i)) == 0)
      add_piece(parser, collection_part(value, i));
}

// What is left without the piece, which in a sequence must come first. TERM_NONE if it is not
// there.
static Term without_piece(Arena *arena, Term value, Term piece) {
  const uint32_t count = collection_part_count(piece), total = collection_part_count(value);
  const bool is_ordered = sort_container(term_sort(value)) == CONTAINER_SEQUENCE;
  budget_tick(arena->budget, 1);
  if (count > total)
    return TERM_NONE;
  TermVec rest = {0};
  uint32_t found = 0;
  // The parts of a set or a bag are in order too, though others may come between.
  for (uint32_t i = 0; i < total; i++) {
    if (found < count && term_equal(collection_part(value, i), collection_part(piece, found)))
      found++;
    else if (is_ordered && found < count)
      return TERM_NONE;
    else
      VEC_PUSH(arena, rest, collection_part(value, i));
  }
  return found == count ? collection_sum(arena, term_sort(value), rest.at, rest.len) : TERM_NONE;
}

// NULL unless the piece is in all the values, and shortens some.
static const Term *take_piece(const Parser *parser, const Term *values, const Piece *piece) {
  Term *rest = ARENA_ARRAY(parser->arena, Term, parser->fit_count);
  bool shortens = false;
  for (uint32_t i = 0; i < parser->fit_count; i++) {
    rest[i] = without_piece(parser->arena, values[i], piece->values[i]);
    if (term_is_none(rest[i]))
      return NULL;
    shortens |= !collection_is_empty(piece->values[i]);
  }
  return shortens ? rest : NULL;
}

// Extends the sum until nothing is left of the values, with the pieces from `first` on.
static bool parse(Parser *parser, const Term *values, uint32_t first) {
  uint32_t done = 0;
  while (done < parser->fit_count && collection_is_empty(values[done]))
    done++;
  if (done == parser->fit_count)
    return true;
  for (uint32_t i = first; i < parser->pieces.len && parser->steps_left > 0; i++) {
    Piece *piece = &parser->pieces.at[i];
    const Term *rest = piece->is_used ? NULL : take_piece(parser, values, piece);
    if (!rest)
      continue;
    parser->steps_left--;
    piece->is_used = true;
    VEC_PUSH(parser->arena, parser->sum, piece->term);
    if (parse(parser, rest, sort_container(parser->sort) == CONTAINER_SEQUENCE ? 0 : i + 1))
      return true;
    parser->sum.len--;
    piece->is_used = false;
  }
  return false;
}

Term term_for(Evidence *evidence, Term target, const VarVec *sources) {
  Arena *arena = evidence->arena;
  Parser parser = {evidence, arena, term_sort(target), .steps_left = MOST_PARSING_STEPS};
  for (uint32_t i = 0; i < evidence->observations.len; i++)
    parser.fit_count += evidence->observations.at[i].fits.len;
  const Term *values = values_of(&parser, target);
  add_pieces(&parser, sources, values[0]);
  if (!parse(&parser, values, 0))
    return TERM_NONE;
  const Term sum = collection_sum(arena, parser.sort, parser.sum.at, parser.sum.len);
  // The parser counts each element of a set, though two may be equal.
  return sort_container(parser.sort) != CONTAINER_BAG ||
                 evidence_confirms(evidence, &(ConditionVec){0}, pure_eq(arena, target, sum))
             ? sum
             : TERM_NONE;
}

const Pure *equation_for(Evidence *evidence, Var collection, const VarVec *sources) {
  static const Container containers[] = {CONTAINER_SEQUENCE, CONTAINER_BAG, CONTAINER_SET};
  bool is_reached = false;
  for (size_t i = 0; i < sizeof containers / sizeof *containers; i++) {
    is_reached |= containers[i] == sort_container(var_sort(collection));
    if (!is_reached)
      continue;
    const Term target = collection_convert(evidence->arena, containers[i], term_var(collection));
    const Term sum = term_for(evidence, target, sources);
    if (!term_is_none(sum))
      return pure_eq(evidence->arena, target, sum);
  }
  return NULL;
}
