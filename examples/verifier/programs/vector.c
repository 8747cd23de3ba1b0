// A vector that moves to a larger block when it is full.
#include <stdlib.h>

struct vector {
  int *items;
  int length, capacity;
};

/*@ pred array(a,vs) := vs=[] \/ (exists v,ws. a->int_cell{v} * array(a+1,ws) & vs=[v]+ws);
    pred holds(v,vs) := (exists a,n,c. v->vector{a,n,c} * array(a,vs) * int_cells(a+n,c-n)
      * int_block(a,c) & n=size(vs)); */

/*@ requires array(from,vs) * int_cells(to,n) & n=size(vs);
    ensures array(from,vs) * array(to,vs); */
void copy(int *to, const int *from, int n) {
  /*@ invariant exists as,bs. array(from,as) * array(from+i,bs) * array(to,as) * int_cells(to+i,n-i)
        & vs=as+bs & i=size(as); */
  for (int i = 0; i < n; i++)
    to[i] = from[i]; // bug: to[i] = from[0];
}

/*@ requires holds(v,vs);
    ensures holds(v,vs+[item]); */
void push(struct vector *v, int item) {
  if (v->length == v->capacity) {
    int capacity = 2 * v->capacity + 1; // bug: int capacity = 2 * v->capacity;
    int *items = malloc((size_t)capacity * sizeof(int));
    if (items == NULL)
      abort();
    copy(items, v->items, v->length);
    free(v->items);
    v->items = items;
    v->capacity = capacity;
  }
  v->items[v->length] = item;
  v->length++;
}
