// The state of a Reduction: what it has noted, and the rules that wait for elements.
#ifndef LINNET_PURE_COLLECTIONS_STORE_H
#define LINNET_PURE_COLLECTIONS_STORE_H

#include "logic/property.h"
#include "pure/collections/reduction.h"

enum {
  // An instance may name new elements, which give more instances. Those of a later generation
  // than this give none.
  LAST_GENERATION = 2,
  // For one assumption. Once instances have given so many facts, only items of the first
  // generation give more; past the second limit, none does.
  FACTS_FOR_LATER_GENERATIONS = 1000,
  MOST_FACTS = 100000,
  COMPARED_READS = 24, // a read is compared with so many of those before it
};

// What a note is about. The comments name the parts of its key.
typedef enum Topic {
  TOPIC_APPROXIMATE, // nothing: a model of the reduced facts may not be one of the assumed facts
  TOPIC_DEFINITION,  // a: a variable that stands for the note's term
  TOPIC_KNOWN,       // formula: it was assumed
  TOPIC_SUPERSEDED,  // owner: a premise that was assumed again after a definition
  TOPIC_EXPANDED,    // owner: a premise that equates sequences, and was reduced in full
  TOPIC_BASE,        // a: the term of the note's Base
  TOPIC_ELEMENT,     // owner: a base; a: the value of the note's Item
  TOPIC_PRESENT,     // owner: an item that a fact may put into its base
  TOPIC_ABSENT,      // owner: an item that a fact may keep out of its base
  TOPIC_GENERATION,  // a: an element, of the generation that is the note's term
  TOPIC_UNPLACED,    // a: an element that needs no position of its own in a sequence
  TOPIC_COUNT,       // a: a collection or an element; b: an element, whose count there is the term
  TOPIC_SHARE,       // owner: an item that adds the note's term to the size of its base
  TOPIC_SIZE,        // a: a collection whose size is the note's term
  TOPIC_COMMON,      // a, b: collections that have as many elements in common as the term says
  TOPIC_MEASURED,    // owner: a base whose size matters, beyond being 0 or not
  TOPIC_COUNTED,     // owner: a base whose members are counted against its size
  TOPIC_SORTED,      // owner: a base that some fact may say is sorted
  TOPIC_CONSTRAINED, // owner: a base that has a rule for each of its elements
  TOPIC_WITNESS,     // owner: a base that has the note's term, unless it is empty
  TOPIC_WITNESSES,   // owner: a base that has a second witness
  TOPIC_INDEXED,     // owner: a base whose elements have positions
  TOPIC_SOLE,        // owner: a base of one element at most, which is the note's term
  TOPIC_READ,        // owner: a base; a: the index and b: the value of the note's Item
  TOPIC_INSTANCE,    // owner: a rule, or its formula; a: where it was instantiated, if anywhere
} Topic;

typedef struct Key {
  Topic topic;
  const void *owner;
  Term a, b;
  const Pure *formula;
} Key;

typedef union Value {
  Term term;
  void *object;
} Value;

// A list that grows at its head.
typedef struct Node {
  const void *object;
  const struct Node *next;
} Node;

// That a base has a value: somewhere, or for a read at an index.
typedef struct Item {
  Term value;
  Term index;          // of a read
  Term count;          // above 0 if and only if it is so. In a bag or a sequence, how often
  const Pure *absent;  // count <= 0
  const Pure *source;  // the formula of the rule whose instance first named it, or NULL
  uint32_t generation; // how many instances led to it
} Item;

// Each rule of a channel is instantiated at each of its items.
typedef struct Channel {
  const Node *rules, *items;
} Channel;

// A collection that is not taken apart: a variable, or the element of a sequence at an index.
typedef struct Base {
  Term term;
  const Node *premises;  // those that mention the variable
  const Node *absentees; // the items that a fact may keep out
  Channel members;       // the items that a fact may put in
  Channel reads;         // of a sequence
  Channel measure;       // has one item, once the size matters
} Base;

// An assumed fact that defines no variable.
typedef struct Premise {
  const Pure *pure;
} Premise;

// A universal fact, which holds unless `unless` does.
typedef struct Rule Rule;
struct Rule {
  // What it says of the first of `items`; the others came to the channel before that one.
  const Pure *(*instance)(Reduction *reduction, const Rule *rule, const Node *items);
  const Pure *unless;
  const Pure *formula;    // NULL for a law, which holds of every collection
  Term a, b, c;           // for `instance`
  const Premise *premise; // which it comes from, or NULL
};

typedef struct Instance {
  const Rule *rule;
  const Node *items;
} Instance;

struct Reduction {
  Arena *store; // for the tables, which outlive an undo
  Arena *arena; // for all else
  uint32_t *witnesses;
  VEC(struct Note) notes;
  IndexVec buckets;         // each holds 1 + its newest note, or 0
  VEC(const Node **) links; // the lists, in the order in which they grew
  const Node *equations;    // the premises that equate sequences

  // During one assumption:
  PureVec facts;
  VEC(Instance) instances;
  const Premise *premise;
  const Pure *source;
  uint32_t generation;
  uint32_t guesses; // steps taken in search of witnesses
};

// The value under the key, or NULL. The pointer lasts until the next note.
const Value *store_find(const Reduction *reduction, Key key);
// The key must be new.
void store_note(Reduction *reduction, Key key, Value value);
// Notes the key, and returns whether it was new.
bool store_is_new(Reduction *reduction, Key key);

void store_link(Reduction *reduction, const Node **list, const void *object);

// A new auxiliary variable.
Term store_fresh(Reduction *reduction, Sort sort);
// Adds a reduced fact.
void store_emit(Reduction *reduction, const Pure *fact);

Base *store_base(Reduction *reduction, Term term);
// A new item with a new count, of the present generation.
Item *store_item(Reduction *reduction, Term value);

// A copy of the rule that lasts, with the premise that is being reduced unless it is a law.
const Rule *store_rule(Reduction *reduction, Rule rule);
void channel_add_rule(Reduction *reduction, Channel *channel, const Rule *rule);
void channel_add_item(Reduction *reduction, Channel *channel, const Item *item);
// Emits the instance at an element that is surely there, as if alone in a collection.
void store_instance(Reduction *reduction, const Rule *rule, Term element);
// Emits the instances that rules and items have called for, and those that these call for.
void store_instantiate(Reduction *reduction);

static inline Container container_of(Term collection) {
  return sort_container(term_sort(collection));
}
static inline bool is_base(Term collection) {
  return term_is_compound(collection) ? term_has_operator(collection, OPERATOR_AT)
                                      : !collection_is_empty(collection);
}

// Whether a sequence plainly has one element at most.
static inline bool is_short(Term sequence) {
  return term_has_operator(sequence, OPERATOR_SINGLE) || term_has_operator(sequence, OPERATOR_AT);
}
static inline Term without_reversal(Term part) {
  return term_has_operator(part, OPERATOR_REVERSE) ? term_operand(part, 0) : part;
}

#define ALL_OF(arena, ...)                                                                         \
  pure_all(arena, (const Pure *[]){__VA_ARGS__},                                                   \
           sizeof((const Pure *[]){__VA_ARGS__}) / sizeof(const Pure *))
#define ANY_OF(arena, ...)                                                                         \
  pure_any(arena, (const Pure *[]){__VA_ARGS__},                                                   \
           sizeof((const Pure *[]){__VA_ARGS__}) / sizeof(const Pure *))

#endif
