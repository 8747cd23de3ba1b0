// A doubly linked list, with a header that points to both of its ends.
#include <stdlib.h>

struct link {
  struct link *before, *after;
  int value;
};

struct ends {
  struct link *first, *last;
};

// The links from x to z. The one before x is p, and the one after z is n.
/*@ pred links(p,x,z,n,vs) := x=n & z=p & vs=[]
      \/ (exists u,v,ws. x->link{p,u,v} * links(x,u,z,n,ws) & vs=[v]+ws); */

/*@ requires list->ends{f,l} * links(nil,f,p,x,as) * x->link{p,n,v} * links(x,n,l,nil,bs);
    ensures exists f2,l2. list->ends{f2,l2} * links(nil,f2,l2,nil,as+bs); */
void remove_link(struct ends *list, struct link *x) {
  if (x->before != NULL)
    x->before->after = x->after;
  else
    list->first = x->after;
  if (x->after != NULL)
    x->after->before = x->before; // bug: x->after->before = x;
  else
    list->last = x->before;
  free(x);
}
