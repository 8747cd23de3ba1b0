// Arrays and strings, specified by the sequence of their elements.
#include <stddef.h>

/*@ pred array(a,vs) := vs=[] \/ (exists v,ws. a->int_cell{v} * array(a+1,ws) & vs=[v]+ws); */

/*@ requires array(a,vs) & n=size(vs) & sorted(vs);
    ensures array(a,vs) & (result=-1 & key notin vs | 0<=result<n & vs[result]=key); */
int binary_search(const int *a, int n, int key) {
  int low = 0, high = n;
  /*@ invariant exists ls,ms,rs. array(a,ls) * array(a+low,ms) * array(a+high,rs) & vs=ls+ms+rs
        & low=size(ls) & high=low+size(ms) & key notin ls & key notin rs; */
  while (low < high) { // bug: while (low <= high) {
    int middle = low + (high - low) / 2;
    if (a[middle] == key)
      return middle;
    if (a[middle] < key)
      low = middle + 1;
    else
      high = middle;
  }
  return -1;
}

/*@ requires array(a,vs) & n=size(vs);
    ensures array(a,rev(vs)); */
void reverse_array(int *a, int n) {
  /*@ invariant exists ls,ms,rs. array(a,rev(rs)) * array(a+i,ms) * array(a+j,rev(ls)) & vs=ls+ms+rs
        & i=size(ls) & i=size(rs) & j=i+size(ms); */
  for (int i = 0, j = n; i + 1 < j; i++, j--) {
    int first = a[i];
    a[i] = a[j - 1];
    a[j - 1] = first; // bug: a[j] = first;
  }
}

/*@ pred letters(s,cs) := cs=[]
      \/ (exists c,ds. s->char_cell{c} * letters(s+1,ds) & c!=0 & cs=[c]+ds);
    pred string(s,cs) := s->char_cell{0} & cs=[]
      \/ (exists c,ds. s->char_cell{c} * string(s+1,ds) & c!=0 & cs=[c]+ds); */

/*@ requires string(s,cs);
    ensures string(s,cs) & result=size(cs); */
size_t string_length(const char *s) {
  size_t n = 0; // bug: size_t n = 1;
  /*@ invariant exists as,bs. letters(s,as) * string(s+n,bs) & cs=as+bs & n=size(as); */
  while (s[n] != '\0')
    n++;
  return n;
}
