// The programs to verify, with their specifications.
#include "program.h"

// ls(x,y,n) is built by calls, as a verifier would from its own syntax tree; sls comes as text.
linnet_status define_lists(linnet_session *s) {
  linnet_add_record(s, "node", 2, (const char *[]){"node", "int"}, (const char *[]){"next", "val"});

  const linnet_expr x = linnet_var(s, "x"), y = linnet_var(s, "y"), n = linnet_var(s, "n");
  const linnet_expr u = linnet_var(s, "u"), any = linnet_var(s, "_");
  const linnet_expr empty = linnet_binary(s, linnet_binary(s, x, LINNET_EQ, y), LINNET_AND,
                                          linnet_binary(s, n, LINNET_EQ, linnet_int(s, 0)));
  const linnet_expr head = linnet_points_to(s, x, "node", 2, (linnet_expr[]){u, any});
  const linnet_expr shorter = linnet_binary(s, n, LINNET_MINUS, linnet_int(s, 1));
  const linnet_expr tail = linnet_call(s, "ls", 3, (linnet_expr[]){u, y, shorter});
  const linnet_expr longer = linnet_exists(s, 1, &u, linnet_binary(s, head, LINNET_STAR, tail));
  const linnet_status status =
      linnet_add_predicate(s, linnet_call(s, "ls", 3, (linnet_expr[]){x, y, n}),
                           linnet_binary(s, empty, LINNET_OR, longer));
  if (status != LINNET_OK)
    return status;

  // A sorted segment, with values from lo to hi.
  return linnet_run(s, "pred sls(x,y,lo,hi) := x=y & lo<=hi"
                       "  \\/ (exists u,v. x->node{u,v} * sls(u,y,v,hi) & lo<=v);");
}

static const Instruction append[] = {
    {IF_GOTO, "x=nil", "empty"},
    {ASSIGN, "p", "x"},
    {LOAD_NEXT, "t", "p"},
    {LOOP, "walk", "exists a,b. ls(x,p,a) * p->node{t,_} * ls(t,nil,b) * ls(y,nil,m) & a+b+1=n"},
    {IF_GOTO, "t=nil", "link"},
    {ASSIGN, "p", "t"},
    {LOAD_NEXT, "t", "p"},
    {GOTO, "walk", NULL},
    {LABEL, "link", NULL},
    {STORE_NEXT, "p", "y"},
    {GOTO, "end", NULL},
    {LABEL, "empty", NULL},
    {ASSIGN, "x", "y"},
    {LABEL, "end", NULL},
    {RETURN, NULL, NULL},
};

static const Instruction reverse[] = {
    {ASSIGN, "r", "nil"},      {LOOP, "turn", "exists a,b. ls(r,nil,a) * ls(x,nil,b) & a+b=n"},
    {IF_GOTO, "x=nil", "end"}, {LOAD_NEXT, "t", "x"},
    {STORE_NEXT, "x", "r"},    {ASSIGN, "r", "x"},
    {ASSIGN, "x", "t"},        {GOTO, "turn", NULL},
    {LABEL, "end", NULL},      {RETURN, NULL, NULL},
};

// Puts the cell c, which holds k, into the sorted list x. `stop` is when the walk has gone far
// enough, given the next value w.
// clang-format off
#define INSERTION(stop) {                                                                          \
    {IF_GOTO, "x=nil", "front"},                                                                   \
    {LOAD_VAL, "w", "x"},                                                                          \
    {IF_GOTO, "w>=k", "front"},                                                                    \
    {ASSIGN, "p", "x"},                                                                            \
    {LOAD_NEXT, "t", "p"},                                                                         \
    {LOOP, "seek", "exists v. sls(x,p,lo,v) * p->node{t,v} * sls(t,nil,v,hi) * c->node{_,k}"       \
                   " & v<=k & k<=hi"},                                                             \
    {IF_GOTO, "t=nil", "link"},                                                                    \
    {LOAD_VAL, "w", "t"},                                                                          \
    {IF_GOTO, stop, "link"},                                                                       \
    {ASSIGN, "p", "t"},                                                                            \
    {LOAD_NEXT, "t", "p"},                                                                         \
    {GOTO, "seek", NULL},                                                                          \
    {LABEL, "link", NULL},                                                                         \
    {STORE_NEXT, "c", "t"},                                                                        \
    {STORE_NEXT, "p", "c"},                                                                        \
    {GOTO, "end", NULL},                                                                           \
    {LABEL, "front", NULL},                                                                        \
    {STORE_NEXT, "c", "x"},                                                                        \
    {ASSIGN, "x", "c"},                                                                            \
    {LABEL, "end", NULL},                                                                          \
    {RETURN, NULL, NULL},                                                                          \
  }
// clang-format on

static const Instruction insert[] = INSERTION("w>=k");
// The seeded bug: it walks past a value that is larger than k by one.
static const Instruction insert_late[] = INSERTION("w>k+1");

static const char before_insertion[] = "sls(x,nil,lo,hi) * c->node{_,k} & lo<=k & k<=hi";

const Program programs[] = {
    {"append", false, "ls(x,nil,n) * ls(y,nil,m)", "ls(x,nil,n+m)", append},
    {"reverse", false, "ls(x,nil,n)", "ls(r,nil,n)", reverse},
    {"insert", false, before_insertion, "sls(x,nil,lo,hi)", insert},
    {"insert_late", true, before_insertion, "sls(x,nil,lo,hi)", insert_late},
};
const size_t program_count = sizeof programs / sizeof *programs;
