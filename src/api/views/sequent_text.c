#include "api/views/sequent_text.h"

#include "api/views/outline.h"
#include "pure/survey.h"

enum { MOST = OUTLINE_MOST_ITEMS };

SequentWriter sequent_writer(Arena *arena, const Sequent *sequent) {
  return (SequentWriter){arena, sequent,
                         printer_new(arena, theory_definitions(sequent->theory),
                                     &theorem_statement(sequent->theorem)->scope)};
}

// Prints the atom with each address of its `without` once, and only so many of them.
static void write_atom(const SequentWriter *writer, Text *text, Atom atom) {
  Term without[MOST];
  uint32_t count = 0;
  for (uint32_t i = 0; i < atom.without_count && count < MOST; i++) {
    uint32_t j = 0;
    while (j < count && !term_equal(without[j], atom.without[i]))
      j++;
    if (j == count)
      without[count++] = atom.without[i];
  }
  atom.without = without;
  atom.without_count = count;
  print_atom(text, writer->printer, &atom);
}

void write_left_atom(const SequentWriter *writer, Text *text, Region region) {
  write_atom(writer, text, writer->sequent->left.at[region].atom);
}

static Atom resolve(const SequentWriter *writer, const Atom *atom) {
  const Subst bindings = sequent_bindings(writer->sequent);
  return atom_substitute(writer->arena, atom, &bindings);
}

void write_right_atom(const SequentWriter *writer, Text *text, uint32_t position) {
  const RightAtom *next = writer->sequent->sides.right;
  for (; position > 0; position--)
    next = next->next;
  write_atom(writer, text, resolve(writer, &next->atom));
}

void write_fact(const SequentWriter *writer, Text *text, const Pure *fact) {
  if (pure_is_membership(fact)) {
    print_term(text, writer->printer, fact->a);
    text_add(text, fact->kind == PURE_INSIDE ? " is in " : " is not in ");
    write_left_atom(writer, text, fact->region);
  } else {
    print_pure(text, writer->printer, fact);
  }
}

// Up to MOST conjuncts, and whether there are more.
typedef struct Conjuncts {
  const Pure *at[MOST];
  uint32_t count;
  bool cut;
} Conjuncts;

static void add_conjuncts(Conjuncts *conjuncts, const Pure *pure) {
  for (uint32_t i = pure_conjunct_count(pure); i-- > 0 && !conjuncts->cut;) {
    const Pure *conjunct = pure_conjunct(pure, i);
    uint32_t j = 0;
    while (j < conjuncts->count && !pure_equal(conjuncts->at[j], conjunct))
      j++;
    if (j < conjuncts->count)
      continue;
    conjuncts->cut = j == MOST;
    if (j < MOST)
      conjuncts->at[conjuncts->count++] = conjunct;
  }
}

// The newest conjuncts of the list, newest first.
static Conjuncts conjuncts_of(const PureList *list) {
  Conjuncts conjuncts = {.count = 0};
  for (; list && !conjuncts.cut; list = list->next)
    add_conjuncts(&conjuncts, list->pure);
  return conjuncts;
}

static void write_conjuncts(const SequentWriter *writer, Text *text, const Conjuncts *conjuncts) {
  text_add(text, conjuncts->cut ? " & ..." : "");
  for (uint32_t i = conjuncts->count; i-- > 0;) {
    const Pure *conjunct = conjuncts->at[i];
    if (printer_simplify(writer->printer, conjunct)->kind == PURE_TRUE)
      continue;
    const bool bracketed = conjunct->kind == PURE_OR || pure_is_membership(conjunct);
    text_add(text, bracketed ? " & (" : " & ");
    write_fact(writer, text, conjunct);
    text_add(text, bracketed ? ")" : "");
  }
}

// Whether an atom that is shown has the fact in its `without`, or the fact's atom is not shown.
static bool goes_without_saying(const Sequent *sequent, const Pure *fact) {
  if (!pure_is_membership(fact))
    return false;
  const LeftAtom *left = &sequent->left.at[fact->region];
  for (uint32_t i = 0; fact->kind == PURE_OUTSIDE && i < left->atom.without_count; i++)
    if (term_equal(left->atom.without[i], fact->a))
      return true;
  return left->place == PLACE_GONE;
}

static void write_left(const SequentWriter *writer, Text *text) {
  const Sequent *sequent = writer->sequent;
  uint32_t shown = 0;
  for (Region region = 0; shown < sequent->sides.left_count && shown < MOST; region++) {
    budget_tick(writer->arena->budget, 1);
    if (sequent->left.at[region].place != PLACE_LEFT)
      continue;
    text_add(text, shown++ ? " * " : "");
    write_left_atom(writer, text, region);
  }
  text_add(text, shown == 0 ? "emp" : shown < sequent->sides.left_count ? " * ..." : "");
  Conjuncts facts = conjuncts_of(sequent->sides.facts);
  uint32_t kept = 0;
  for (uint32_t i = 0; i < facts.count; i++)
    if (!goes_without_saying(sequent, facts.at[i]))
      facts.at[kept++] = facts.at[i];
  facts.count = kept;
  write_conjuncts(writer, text, &facts);
}

// One heap of the right side, as far as it is shown.
typedef struct Shown {
  Atom atoms[MOST];
  uint32_t atom_count;
  bool more_atoms;
  Conjuncts conjuncts;
} Shown;

static void write_shown(const SequentWriter *writer, Text *text, const Shown *shown) {
  VarVec vars = {0};
  for (uint32_t i = 0; i < shown->atom_count; i++)
    atom_collect_vars(writer->arena, &shown->atoms[i], &vars);
  for (uint32_t i = 0; i < shown->conjuncts.count; i++)
    pure_collect_vars(writer->arena, shown->conjuncts.at[i], &vars);
  uint32_t bound = 0;
  for (uint32_t i = 0; i < vars.len; i++)
    if (writer->sequent->existential.at[var_index(vars.at[i])]) {
      text_add(text, bound++ ? "," : "(exists ");
      text_add(text, printer_name(writer->printer, vars.at[i]));
    }
  text_add(text, bound ? ". " : "");
  for (uint32_t i = 0; i < shown->atom_count; i++) {
    text_add(text, i ? " * " : "");
    write_atom(writer, text, shown->atoms[i]);
  }
  if (shown->more_atoms)
    text_add(text, shown->atom_count ? " * ..." : "...");
  else if (shown->atom_count == 0)
    text_add(text, "emp");
  write_conjuncts(writer, text, &shown->conjuncts);
  text_add(text, bound ? ")" : "");
}

static void write_chosen(const SequentWriter *writer, Text *text) {
  const Sides *sides = &writer->sequent->sides;
  Shown shown = {.conjuncts = conjuncts_of(sides->pending)};
  const RightAtom *next = sides->right;
  for (; next && shown.atom_count < MOST; next = next->next)
    shown.atoms[shown.atom_count++] = resolve(writer, &next->atom);
  shown.more_atoms = next || sides->open;
  write_shown(writer, text, &shown);
}

static void write_disjuncts(const SequentWriter *writer, Text *text) {
  const Entailment *statement = theorem_statement(writer->sequent->theorem);
  for (uint32_t i = 0; i < statement->right_count && i < MOST; i++) {
    const Heap *heap = &statement->right[i];
    Shown shown = {.conjuncts = conjuncts_of(&(PureList){heap->pure, NULL})};
    for (; shown.atom_count < heap->atom_count && shown.atom_count < MOST; shown.atom_count++)
      shown.atoms[shown.atom_count] = heap->atoms[shown.atom_count];
    shown.more_atoms = heap->atom_count > MOST || heap->open;
    text_add(text, i ? " \\/ " : "");
    write_shown(writer, text, &shown);
  }
  text_add(text, statement->right_count > MOST ? " \\/ ..."
                 : statement->right_count      ? ""
                                               : "false");
}

void write_sequent(const SequentWriter *writer, Text *text) {
  printer_forget_types(writer->printer); // each branch has its own fresh variables
  write_left(writer, text);
  text_add(text, " |- ");
  (writer->sequent->sides.chosen ? write_chosen : write_disjuncts)(writer, text);
}
