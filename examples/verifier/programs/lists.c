// Singly linked lists, specified by the sequence of their values.
#include <stdlib.h>

struct node {
  int value;
  struct node *next;
};

/*@ pred list(x,vs) := x=nil & vs=[] \/ (exists v,u,ws. x->node{v,u} * list(u,ws) & vs=[v]+ws);
    pred segment(x,y,vs) := x=y & vs=[]
      \/ (exists v,u,ws. x->node{v,u} * segment(u,y,ws) & vs=[v]+ws); */

/*@ requires list(x,xs) * list(y,ys);
    ensures list(result,xs+ys); */
struct node *append(struct node *x, struct node *y) {
  if (x == NULL)
    return y;
  struct node *last = x;
  /*@ invariant exists as,v,u,bs. segment(x,last,as) * last->node{v,u} * list(u,bs) * list(y,ys)
        & xs=as+[v]+bs; */
  while (last->next != NULL)
    last = last->next;
  last->next = y; // bug: x->next = y;
  return x;
}

/*@ requires list(x,vs);
    ensures list(result,rev(vs)); */
struct node *reverse(struct node *x) {
  struct node *done = NULL;
  /*@ invariant exists as,bs. list(done,as) * list(x,bs) & vs=rev(as)+bs; */
  while (x != NULL) {
    struct node *next = x->next;
    x->next = done;
    done = x;
    x = next; // bug: x = x->next;
  }
  return done;
}

/*@ requires list(x,vs);
    ensures list(x,vs) & result=size(vs); */
int length(const struct node *x) {
  if (!x)
    return 0;
  return 1 + length(x->next); // bug: return 1 + length(x->next->next);
}

/*@ requires list(x,vs);
    ensures emp; */
void dispose(struct node *x) {
  /*@ invariant exists ws. list(x,ws); */
  while (x != NULL) {
    struct node *next = x->next;
    free(x); // bug: x->next = NULL;
    x = next;
  }
}
