// A binary search tree, specified by the set of its keys.
#include <stdlib.h>

struct tree {
  int key;
  struct tree *left, *right;
};

/*@ pred bst(t,S) := t=nil & S={}
      \/ (exists k,l,r,L,R. t->tree{k,l,r} * bst(l,L) * bst(r,R) & S=L+{k}+R
            & (forall a in L. a<k) & (forall a in R. k<a)); */

/*@ requires bst(t,S);
    ensures bst(result,S+{key}); */
struct tree *tree_insert(struct tree *t, int key) {
  if (t == NULL) {
    t = malloc(sizeof(struct tree));
    if (t == NULL)
      abort();
    t->key = key;
    t->left = t->right = NULL;
  } else if (key < t->key) { // bug: } else if (key <= t->key) {
    t->left = tree_insert(t->left, key);
  } else if (key > t->key) {
    t->right = tree_insert(t->right, key);
  }
  return t;
}

/*@ requires bst(t,S) & t!=nil;
    ensures bst(t,S) & result in S & (forall a in S. result<=a); */
int tree_least(const struct tree *t) {
  if (t->left == NULL) // bug: if (t->left == NULL || t->right == NULL)
    return t->key;
  return tree_least(t->left);
}

/*@ requires bst(t,S);
    ensures bst(result,S-{key}); */
struct tree *tree_delete(struct tree *t, int key) {
  if (t == NULL)
    return NULL;
  if (key < t->key) {
    t->left = tree_delete(t->left, key);
  } else if (key > t->key) {
    t->right = tree_delete(t->right, key);
  } else if (t->right == NULL) {
    struct tree *rest = t->left;
    free(t);
    return rest;
  } else {
    t->key = tree_least(t->right);
    t->right = tree_delete(t->right, t->key); // bug: t->right = tree_delete(t->right, key);
  }
  return t;
}
