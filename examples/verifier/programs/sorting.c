// Two sorts of a list. Each gives a sorted list with the same bag of values.
#include <stdlib.h>

struct node {
  int value;
  struct node *next;
};

/*@ pred list(x,vs) := x=nil & vs=[] \/ (exists v,u,ws. x->node{v,u} * list(u,ws) & vs=[v]+ws); */

/*@ requires list(x,vs) * added->node{v,_} & sorted(vs);
    ensures exists ws. list(result,ws) & sorted(ws) & bag(ws)=bag(vs)+bag{v}; */
struct node *insert(struct node *x, struct node *added) {
  if (x == NULL || added->value <= x->value) { // bug: if (x == NULL || added->value >= x->value) {
    added->next = x;
    return added;
  }
  x->next = insert(x->next, added);
  return x;
}

/*@ requires list(x,vs);
    ensures exists ws. list(result,ws) & sorted(ws) & bag(ws)=bag(vs); */
struct node *insertion_sort(struct node *x) {
  struct node *done = NULL;
  /*@ invariant exists as,bs. list(done,as) * list(x,bs) & sorted(as) & bag(as)+bag(bs)=bag(vs); */
  while (x != NULL) {
    struct node *next = x->next;
    done = insert(done, x); // bug: x->value = 0, done = insert(done, x);
    x = next;
  }
  return done;
}

// Takes every other node out of x.
/*@ requires list(x,vs);
    ensures exists as,bs. list(x,as) * list(result,bs) & bag(as)+bag(bs)=bag(vs); */
struct node *split(struct node *x) {
  if (x == NULL || x->next == NULL)
    return NULL;
  struct node *second = x->next;
  x->next = second->next; // bug: x->next = NULL;
  second->next = split(second->next);
  return second;
}

/*@ requires list(x,xs) * list(y,ys) & sorted(xs) & sorted(ys);
    ensures exists ws. list(result,ws) & sorted(ws) & bag(ws)=bag(xs)+bag(ys); */
struct node *merge(struct node *x, struct node *y) {
  if (x == NULL)
    return y;
  if (y == NULL)
    return x;
  if (x->value <= y->value) { // bug: if (x->value <= y->value + 1) {
    x->next = merge(x->next, y);
    return x;
  }
  y->next = merge(x, y->next);
  return y;
}

/*@ requires list(x,vs);
    ensures exists ws. list(result,ws) & sorted(ws) & bag(ws)=bag(vs); */
struct node *merge_sort(struct node *x) {
  if (x == NULL || x->next == NULL)
    return x;
  struct node *y = split(x);
  x = merge_sort(x);
  y = merge_sort(y); // bug: y = merge(y, NULL);
  return merge(x, y);
}
