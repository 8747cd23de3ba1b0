// The kernel's sequent as `.sb` text of bounded length. Witnesses are resolved, matched atoms are
// left out, and what is known of an atom's addresses is written as `without`.
#ifndef LINNET_API_VIEWS_SEQUENT_TEXT_H
#define LINNET_API_VIEWS_SEQUENT_TEXT_H

#include "kernel/sequent.h"
#include "logic/print.h"

typedef struct SequentWriter {
  Arena *arena;
  const Sequent *sequent;
  Printer *printer; // keeps each variable's name from step to step
} SequentWriter;

SequentWriter sequent_writer(Arena *arena, const Sequent *sequent);

void write_sequent(const SequentWriter *writer, Text *text);
void write_left_atom(const SequentWriter *writer, Text *text, Region region);
void write_right_atom(const SequentWriter *writer, Text *text, uint32_t position);
// A condition or a conjunct. A literal about a region is put in words.
void write_fact(const SequentWriter *writer, Text *text, const Pure *fact);

#endif
