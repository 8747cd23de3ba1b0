// A queue with a pointer to its last node.
#include <stdlib.h>

struct node {
  int value;
  struct node *next;
};

struct queue {
  struct node *head, *tail;
};

/*@ pred segment(x,y,vs) := x=y & vs=[]
      \/ (exists v,u,ws. x->node{v,u} * segment(u,y,ws) & vs=[v]+ws);
    pred holds(q,vs) := q->queue{nil,nil} & vs=[]
      \/ (exists h,t,ws,v. q->queue{h,t} * segment(h,t,ws) * t->node{v,nil} & vs=ws+[v]); */

/*@ requires holds(q,vs);
    ensures holds(q,vs+[value]); */
void enqueue(struct queue *q, int value) {
  struct node *added = malloc(sizeof *added);
  if (added == NULL) // bug: if (q == NULL)
    abort();
  added->value = value;
  added->next = NULL;
  if (q->tail == NULL)
    q->head = added;
  else
    q->tail->next = added;
  q->tail = added;
}

/*@ requires holds(q,vs) & vs!=[];
    ensures exists ws. holds(q,ws) & vs=[result]+ws; */
int dequeue(struct queue *q) {
  struct node *first = q->head;
  int value = first->value;
  q->head = first->next;
  if (q->head == NULL)
    q->tail = NULL; // bug: q->tail = first;
  free(first);
  return value;
}
