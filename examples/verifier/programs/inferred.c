// Functions without loops need no contract: abduction finds one.
#include <stdlib.h>

struct node {
  int value;
  struct node *next;
};

void swap(int *p, int *q) {
  int first = *p;
  *p = *q;
  *q = first;
}

void drop_second(struct node *x) {
  struct node *second = x->next;
  if (second != NULL) {
    x->next = second->next;
    free(second);
  }
}
