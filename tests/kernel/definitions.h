// The definitions that the kernel's tests share.
#ifndef LINNET_TESTS_KERNEL_DEFINITIONS_H
#define LINNET_TESTS_KERNEL_DEFINITIONS_H

#define DEFINITIONS                                                                                \
  "data node { node next; }; data twin { twin other; }; data box { int value; };"                  \
  "pred ls(x,y) := x=y \\/ (exists u. x->node{u} * ls(u,y));"                                      \
  "pred sl(x,y) := x=y \\/ (exists u. x->node{u} * sl(u,y));"                                      \
  "pred plus(x,y) := x->node{y} \\/ (exists u. x->node{u} * plus(u,y));"                           \
  "pred len(x,y,n) := x=y & n=0 \\/ (exists u. x->node{u} * len(u,y,n-1));"                        \
  "pred acyclic(x,y) := x=y \\/ (exists u. x->node{u} * acyclic(u,y) & x!=y);"                     \
  "pred even(x,n) := x=nil & n=0 \\/ (exists u. x->node{u} * odd(u,n-1));"                         \
  "pred odd(x,n) := (exists u. x->node{u} * even(u,n-1));"                                         \
  "pred idle(n) := n=0 \\/ idle(n-1);"                                                             \
  "pred never(x) := (exists u. x->node{u} * never(u));"

// `ls(x,y) * ls(y,z) |- ls(x,z)`, where this is theorem 1.
#define JOIN "ls(x,y) * ls(y,z) |- ls(x,z)"
#define JOIN_PROOF                                                                                 \
  "induction 0 / 2; choose 0; match 1 0; pure;"                                                    \
  "hypothesis-left 1 (3 1) (x4 x2 x3) / 1; choose 0; unfold-right 0 1; match 2 0; match 4 0; pure"

#endif
