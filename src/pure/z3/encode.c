// Each address has an owner: 0 for none, or else 1 more than its region. That makes regions
// disjoint with one equation for each membership.
//
// Without quantifiers, locations and owners are uninterpreted sorts, and the owner is a function.
// With them, a location is a pair of integers, a name and an owner, which keeps the question within
// Presburger arithmetic. Pairs would make every region infinite, so a universal variable ranges
// only over the unowned locations and those that its formula names: a weaker fact, and so a safe
// one to refute.
#include "pure/z3/encode.h"

#include "base/table.h"
#include "pure/z3/link.h"

// In ticks.
enum { FIRST_EFFORT = 2000000, EFFORT_GROWTH = 8, LAST_RESORT_ROUNDS = 2, CHECKER_ROUNDS = 5 };

enum { MANY_FACTS = 100 }; // from here on preprocessing pays

typedef VEC(Z3_ast) AstVec;

typedef struct Encoder {
  Link *link;
  Arena *arena;
  const Locations *locations;
  uint32_t moment; // its mark at the newest fact
  KeyMap names;
  bool quantified, pairs;
  bool weakened; // a model of the encoding may not be one of the facts
  Z3_sort location, region;
  KeyMap owner_names;
  AstVec owners;         // the constants that stand for them, unless they are integers
  Z3_func_decl owner[2]; // by Sort
} Encoder;

static Z3_ast integer(Encoder *encoder, Num value) {
  return link_numeral(encoder->link, encoder->arena, value, encoder->link->integer);
}

static Z3_ast variable(Encoder *encoder, Var var) {
  return link_constant(encoder->link, 2 * keymap_number(encoder->arena, &encoder->names, var),
                       var_sort(var) == SORT_LOC ? encoder->location : encoder->link->integer);
}

static Z3_ast encode_term(Encoder *encoder, Term term) {
  if (term_as_var(term) != VAR_NONE)
    return variable(encoder, term_as_var(term));
  const uint32_t size = term_size(term);
  Z3_ast *parts = arena_alloc(encoder->arena, (size + 1) * sizeof *parts);
  for (uint32_t i = 0; i < size; i++) {
    const Monomial part = term_monomial(term, i);
    parts[i] = variable(encoder, part.var);
    if (!num_is(part.coefficient, 1))
      parts[i] = LINK_MAKE(encoder->link, mk_mul, 2,
                           (Z3_ast[]){integer(encoder, part.coefficient), parts[i]});
  }
  parts[size] = integer(encoder, term_constant(term));
  return LINK_MAKE(encoder->link, mk_add, size + 1, parts);
}

static Z3_ast owner_of(Encoder *encoder, Term address) {
  Link *link = encoder->link;
  const Sort sort = term_sort(address);
  if (sort == SORT_LOC && encoder->pairs)
    return link_constant(
        link, 2 * keymap_number(encoder->arena, &encoder->names, term_as_var(address)) + 1,
        link->integer);
  Z3_ast argument = encode_term(encoder, address);
  if (!encoder->owner[sort] && !link->failed)
    encoder->owner[sort] = (Z3_func_decl)link_keep(
        link, (Z3_ast)link->z3.mk_func_decl(
                  link->context, link->z3.mk_string_symbol(link->context, "owner"), 1,
                  sort == SORT_LOC ? &encoder->location : &link->integer, encoder->region));
  return link->failed ? link->truth : LINK_MAKE(link, mk_app, encoder->owner[sort], 1, &argument);
}

static Z3_ast is_value(Encoder *encoder, Z3_ast term, int64_t value) {
  return LINK_MAKE(encoder->link, mk_eq, term, integer(encoder, num_of(value)));
}

static Z3_ast is_owner(Encoder *encoder, Term address, uint32_t owner) {
  Z3_ast actual = owner_of(encoder, address);
  if (encoder->quantified)
    return is_value(encoder, actual, owner);
  const uint32_t name = keymap_number(encoder->arena, &encoder->owner_names, owner);
  if (name == encoder->owners.len)
    VEC_PUSH(encoder->arena, encoder->owners, link_constant(encoder->link, name, encoder->region));
  return LINK_MAKE(encoder->link, mk_eq, actual, encoder->owners.at[name]);
}

static Z3_ast equal(Encoder *encoder, Term a, Term b) {
  Link *link = encoder->link;
  Z3_ast left = encode_term(encoder, a);
  Z3_ast both[2] = {LINK_MAKE(link, mk_eq, left, encode_term(encoder, b))};
  if (term_sort(a) == SORT_INT || !encoder->pairs)
    return both[0];
  left = owner_of(encoder, a);
  both[1] = LINK_MAKE(link, mk_eq, left, owner_of(encoder, b));
  return LINK_MAKE(link, mk_and, 2, both);
}

static Z3_ast encode_literal(Encoder *encoder, const Pure *literal) {
  Link *link = encoder->link;
  Z3_ast atom = NULL;
  if (pure_is_membership(literal)) {
    if (locations_released(encoder->locations, literal->region, encoder->moment))
      return literal->kind == PURE_OUTSIDE
                 ? link->truth
                 : LINK_MAKE(link, mk_not, equal(encoder, literal->a, term_nil_for(literal->a)));
    atom = is_owner(encoder, literal->a, literal->region + 1);
  } else if (literal->kind == PURE_EQ || literal->kind == PURE_NE) {
    atom = equal(encoder, literal->a, literal->b);
  } else {
    Z3_ast term = encode_term(encoder, literal->a);
    if (literal->kind == PURE_GE)
      return LINK_MAKE(link, mk_ge, term, integer(encoder, num_of(0)));
    atom = is_value(encoder, LINK_MAKE(link, mk_mod, term, integer(encoder, literal->modulus)), 0);
  }
  const bool negative = literal->kind == PURE_NE || literal->kind == PURE_NOT_DIVIDES ||
                        literal->kind == PURE_OUTSIDE;
  return negative ? LINK_MAKE(link, mk_not, atom) : atom;
}

// Appends the equation of `bound` with each location that is free in a part of its quantifier.
static void add_named(Encoder *encoder, const Pure *quantifier, const Pure *part, Var bound,
                      AstVec *options) {
  if (pure_is_quantifier(part)) {
    add_named(encoder, quantifier, part->body, bound, options);
  } else if (pure_is_connective(part)) {
    for (uint32_t i = 0; i < part->count; i++)
      add_named(encoder, quantifier, part->parts[i], bound, options);
  } else if (pure_is_location_literal(part)) {
    for (int side = 0; side < (pure_is_membership(part) ? 1 : 2); side++) {
      const Term named = side ? part->b : part->a;
      const uint32_t index = var_index(term_as_var(named));
      if (index < FIRST_BOUND_INDEX || index > var_index(quantifier->bound[quantifier->count - 1]))
        VEC_PUSH(encoder->arena, *options, equal(encoder, term_var(bound), named));
    }
  }
}

static Z3_ast encode(Encoder *encoder, const Pure *pure);

static Z3_ast encode_quantifier(Encoder *encoder, const Pure *pure) {
  Link *link = encoder->link;
  const bool limited =
      pure->kind == PURE_FORALL && encoder->pairs && pure_ingredients(pure) & HAS_REGIONS;
  Z3_ast body = encode(encoder, pure->body);
  VEC(Z3_app) bound = {0};
  for (uint32_t i = 0; i < pure->count; i++) {
    const Var var = pure->bound[i];
    VEC_PUSH(encoder->arena, bound, (Z3_app)variable(encoder, var));
    if (var_sort(var) != SORT_LOC || !encoder->pairs)
      continue;
    Z3_ast owner = owner_of(encoder, term_var(var));
    VEC_PUSH(encoder->arena, bound, (Z3_app)owner);
    if (!limited)
      continue;
    AstVec options = {0};
    VEC_PUSH(encoder->arena, options, is_value(encoder, owner, 0));
    add_named(encoder, pure, pure->body, var, &options);
    Z3_ast in_range = LINK_MAKE(link, mk_or, options.len, options.at);
    body = LINK_MAKE(link, mk_or, 2, (Z3_ast[]){LINK_MAKE(link, mk_not, in_range), body});
  }
  encoder->weakened |= pure->kind == PURE_FORALL && pure_ingredients(pure) & HAS_REGIONS;
  if (link->failed)
    return link->truth;
  return pure->kind == PURE_EXISTS
             ? LINK_MAKE(link, mk_exists_const, 0, bound.len, bound.at, 0, NULL, body)
             : LINK_MAKE(link, mk_forall_const, 0, bound.len, bound.at, 0, NULL, body);
}

static Z3_ast encode(Encoder *encoder, const Pure *pure) {
  Link *link = encoder->link;
  if (pure_is_literal(pure))
    return encode_literal(encoder, pure);
  if (pure_is_quantifier(pure))
    return encode_quantifier(encoder, pure);
  if (pure_is_constant(pure))
    return pure->kind == PURE_TRUE ? link->truth : LINK_MAKE(link, mk_not, link->truth);
  Z3_ast *parts = arena_alloc(encoder->arena, pure->count * sizeof *parts);
  for (uint32_t i = 0; i < pure->count; i++)
    parts[i] = encode(encoder, pure->parts[i]);
  return pure->kind == PURE_AND ? LINK_MAKE(link, mk_and, pure->count, parts)
                                : LINK_MAKE(link, mk_or, pure->count, parts);
}

static Z3_sort named_sort(const Encoder *encoder, const char *name) {
  Link *link = encoder->link;
  return encoder->quantified
             ? link->integer
             : (Z3_sort)link_keep(
                   link, (Z3_ast)link->z3.mk_uninterpreted_sort(
                             link->context, link->z3.mk_string_symbol(link->context, name)));
}

static Z3_ast encode_slice(Encoder *encoder, const Slice *slice) {
  Link *link = encoder->link;
  encoder->quantified = slice->ingredients & HAS_QUANTIFIERS;
  encoder->pairs = encoder->quantified && slice->ingredients & HAS_REGIONS;
  encoder->location = named_sort(encoder, "Location");
  encoder->region = named_sort(encoder, "Region");
  AstVec parts = {0};
  for (uint32_t i = 0; i < slice->facts.len; i++)
    VEC_PUSH(encoder->arena, parts, encode(encoder, slice_fact(slice, i)));
  if (slice->ingredients & HAS_REGIONS && slice->ingredients & HAS_LOCATIONS)
    VEC_PUSH(encoder->arena, parts, is_owner(encoder, term_var(VAR_NIL), 0));
  if (slice->ingredients & HAS_INTEGER_ADDRESSES)
    VEC_PUSH(encoder->arena, parts, is_owner(encoder, term_var(VAR_INT_NIL), 0));
  if (encoder->owners.len > 1)
    VEC_PUSH(encoder->arena, parts,
             LINK_MAKE(link, mk_distinct, encoder->owners.len, encoder->owners.at));
  return LINK_MAKE(link, mk_and, parts.len, parts.at);
}

// The first variable seen to have this location's value.
static Var location_value(Encoder *encoder, Table *seen, Var var) {
  Link *link = encoder->link;
  Z3_ast value[2] = {link_evaluate(link, variable(encoder, var)), NULL};
  if (encoder->pairs)
    value[1] = link_evaluate(link, owner_of(encoder, term_var(var)));
  uint32_t *first = table_insert(seen, value, sizeof value);
  if (!*first)
    *first = var + 1;
  return *first - 1;
}

static bool read_model(Encoder *encoder, const Slice *slice, Num *model) {
  Link *link = encoder->link;
  Table seen = {.arena = encoder->arena};
  location_value(encoder, &seen, VAR_NIL);
  for (uint32_t i = 0; i < slice->vertices.len; i++) {
    const Var var = slice_vertex(slice, i)->var;
    Num denominator;
    if (var_sort(var) == SORT_LOC)
      model[i] = num_of(location_value(encoder, &seen, var));
    else if (!link_fraction(link, encoder->arena, link_evaluate(link, variable(encoder, var)),
                            &model[i], &denominator))
      return false;
  }
  return !link->failed;
}

static Satisfiability attempt(Oracle *oracle, Encoder encoder, const Slice *slice, Check check,
                              Num *model, bool *final) {
  encoder.link = link_begin(oracle);
  *final = !encoder.link;
  if (!encoder.link)
    return UNDECIDED;
  const Satisfiability answer = link_check(encoder.link, encode_slice(&encoder, slice), check);
  *final = answer != UNDECIDED;
  if (answer == SATISFIABLE && (encoder.weakened || (model && !read_model(&encoder, slice, model))))
    return UNDECIDED;
  return answer;
}

Satisfiability encode_and_decide(Oracle *oracle, Arena *arena, const Slice *slice,
                                 const Locations *locations, Num *model) {
  // Each of Z3's procedures is lost on some questions that another finds easy, so they take turns.
  static const Engine plain[] = {ENGINE_PLAIN, ENGINE_SIMPLIFY, ENGINE_PLAIN};
  static const Engine quantified[] = {ENGINE_QSAT, ENGINE_QE, ENGINE_SIMPLIFY};
  const bool has_quantifiers = slice->ingredients & HAS_QUANTIFIERS;
  const Engine *engines = has_quantifiers ? quantified : plain + (slice->facts.len > MANY_FACTS);
  const size_t count = has_quantifiers ? 3 : 2;
  const bool thorough = oracle_mode(oracle) == ORACLE_ALONE && slice_is_closed(slice);
  const Encoder encoder = {
      .arena = arena, .locations = locations, .moment = VEC_LAST(slice->graph->list).trail};
  uint64_t effort = FIRST_EFFORT;
  for (int round = 0; round < (thorough ? CHECKER_ROUNDS : LAST_RESORT_ROUNDS); round++) {
    for (size_t i = 0; i < count; i++) {
      if (engines[i] == ENGINE_QSAT && slice->ingredients & HAS_INTEGER_ADDRESSES)
        continue; // it knows no functions
      bool final = false;
      const Check check = {engines[i], effort, model != NULL};
      const Satisfiability answer = attempt(oracle, encoder, slice, check, model, &final);
      if (final)
        return answer;
    }
    effort *= EFFORT_GROWTH;
  }
  return UNDECIDED;
}
