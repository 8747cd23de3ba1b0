// An AVL tree, specified by its height and by its keys from left to right.
#include <stddef.h>

struct tree {
  int key, height;
  struct tree *left, *right;
};

/*@ pred avl(t,h,ks) := t=nil & h=0 & ks=[]
      \/ (exists k,l,r,hl,hr,ls,rs. t->tree{k,h,l,r} * avl(l,hl,ls) * avl(r,hr,rs)
            & h=1+max(hl,hr) & abs(hl-hr)<=1 & ks=ls+[k]+rs); */

/*@ requires avl(t,h,ks);
    ensures avl(t,h,ks) & result=h; */
int height(const struct tree *t) {
  return t == NULL ? 0 : t->height; // bug: return t == NULL ? -1 : t->height;
}

// Mends a tree whose left side is two higher than its right, and does not lean inwards.
/*@ requires t->tree{k,_,l,c} * l->tree{j,_,a,b} * avl(a,ha,as) * avl(b,hb,bs) * avl(c,hc,cs)
      & ha=hc+1 & hc<=hb<=ha;
    ensures avl(result,hb+2,as+[j]+bs+[k]+cs); */
struct tree *rotate_right(struct tree *t) {
  struct tree *top = t->left;
  t->left = top->right;
  top->right = t;
  t->height = 1 + height(t->left); // bug: t->height = 1 + height(t->right);
  top->height = 1 + t->height;
  return top;
}
