#include "support/random_problem.h"

#include <ctype.h>

// In the patterns below, x y z w are free addresses, n m i free integers and a b c free
// collections; u t, k j and d e are bound by each disjunct. `;` separates disjuncts, `:` stands for
// `|-`, x>{...} for a cell, and [...] for a literal of the family's collections.
struct Family {
  const char *fields, *parameters;
  const char *const *definitions; // of P, or of Q with the two names swapped
  const char *const *entailments;
  const char *collection, *brackets[2]; // the type and the literals of collections, if any
  bool has_arithmetic;                  // on addresses
};

#define LIST(...)                                                                                  \
  (const char *const[]) {                                                                          \
    __VA_ARGS__, NULL                                                                              \
  }

// What can be said alike of sets, bags and sequences of integers.
#define CONTENT_DEFINITIONS                                                                        \
  "x=y & a=[]; x>{u,k} * P(u,y,d) & a=[k]+d", "x=y & a=[]; x>{u,k} * P(u,y,d) & a=d+[k]",          \
      "x=y & a=[]; P(x,u,d) * u>{y,k} & a=d+[k]",                                                  \
      "x=y & a=[]; x>{u,k} * P(u,y,d) & a=[k]+d & x!=y",                                           \
      "x=y & a=[]; x>{u,k} * P(u,y,d) & a=[k]+d & (forall q in d. k<=q)",                          \
      "x=y & a=[]; P(x,u,d) * u>{y,k} & a=d+[k] & (forall q in d. q<k)",                           \
      "x=y & a=[]; x>{u,k} * P(u,y,d) & a=[k]+d & k notin d",                                      \
      "x>{y,k} & a=[k]; x>{u,k} * P(u,y,d) & a=[k]+d",                                             \
      "x=y & a=[]; x>{u,k} * P(u,y,d) & (k>0 & a=[k]+d | k<=0 & a=d)",                             \
      "x=y & a=[]; x>{y,k} & a=[k]; P(x,u,d) * P(u,y,e) & a=d+e", "Q(x,y,a) & distinct(a)"
#define CONTENT_ENTAILMENTS                                                                        \
  "P(x,y,a) : Q(x,y,a)", "P(x,y,a) * P(y,z,b) : P(x,z,a+b)", "P(x,y,a) * y>{z,n} : Q(x,z,a+[n])",  \
      "P(x,y,a) * Q(y,nil,b) & disjoint(a,b) : P(x,nil,d) & size(d)>=size(a)",                     \
      "P(x,y,a) & n in a : P(x,u,d) * u>{t,n} * P(t,y,e) & a=d+[n]+e",                             \
      "P(x,y,a) & a!=[] : Q(x,u,d) * u>{y,k} & a=d+[k]",                                           \
      "P(x,y,a) * y>{z,n} & (forall q in a. q<n) : P(x,z,a+[n])",                                  \
      "P(x,y,a) * P(y,z,b) & (forall q in a. q<n) & (forall q in b. n<q) : Q(x,z,d) & n notin d",  \
      "P(x,y,a) & size(a)=n & 0<=m & m<=n : P(x,u,d) * P(u,y,e) & size(d)=m",                      \
      "P(x,y,a) : Q(x,y,d) & set(d)=set(a)", "P(x,y,a) : P(x,y,a) & distinct(a); x!=y & P(x,y,d)", \
      "P(x,y,a+b) : P(x,u,a) * P(u,y,b)", "emp & a+[n]=b+[m] & n!=m : emp & n in b",               \
      "P(x,y,a) * P(x,z,b) & size(a)>0 : P(x,y,a+b) & size(b)=0"
#define UNORDERED_DEFINITIONS                                                                      \
  CONTENT_DEFINITIONS, "x=y & a=[]; x>{u,k} * P(u,y,a-[k]) & k in a",                              \
      "x=y; x>{u,k} * P(u,y,a) & k in a"
#define UNORDERED_ENTAILMENTS                                                                      \
  CONTENT_ENTAILMENTS, "x>{y,n} * P(y,z,a) & b=a+[n] : x>{y,n} * Q(y,z,b-[n])",                    \
      "P(x,y,a) & a<=b : Q(x,y,d) & inter(d,b)=a", "emp & a<=b & size(a)>=size(b) : emp & a=b",    \
      "emp & a=b-c & n in a : emp & n notin c & size(a)<=size(b)"

static const Family families[] = {
    {"node next;", "x,y",
     LIST("emp & x=y; x>{u} * P(u,y)", "emp & x=y; x>{u} * P(u,y) & x!=y",
          "emp & x=y; P(x,u) * u>{y}", "emp & x=y; P(x,u) * u>{y} & u!=y", "x>{y}; x>{u} * P(u,y)",
          "x>{y}; P(x,u) * u>{y}", "emp & x=y; x>{u} * u>{t} * P(t,y)", "emp & x=y; x>{u} * Q(u,y)",
          "x>{u} * Q(u,y)", "emp & x=y; x>{y}; P(x,u) * P(u,y)", "Q(x,y) without(y)",
          "emp & x=y; x>{u} * P(u,y); P(x,y)", "Q(x,y); x>{y}", "Q(x,u) * Q(u,y)", "P(y,x); x>{y}"),
     .entailments =
         LIST("P(x,y) : Q(x,y)", "P(x,y) * P(y,z) : P(x,z)", "P(x,y) * Q(y,nil) : Q(x,nil)",
              "P(x,y) * y>{z} : P(x,z)", "x>{y} * P(y,z) : Q(x,z)",
              "P(x,y) & x!=y : P(x,u) * u>{y}", "P(x,y) * P(y,z) * z>{w} : P(x,z) * z>{w}",
              "P(x,y) : emp & x=y; x>{u} * Q(u,y)", "P(x,y) without(z) * P(y,z) : P(x,z)",
              "P(x,y) * z>{w} : P(x,y) without(z) * z>{u}", "P(x,y) : P(x,u) * Q(u,y)",
              "P(x,y) * Q(y,x) : P(u,u); Q(x,x)", "P(x,y) : P(x,y) without(y)",
              "P(x,y) * Q(x,z) & x!=y : P(z,y)", "P(x,y) * Q(x,y) & x!=y : false",
              "P(x,y) * Q(y,z) * P(z,w) : Q(x,u) * P(u,w)", "P(x,y); Q(x,y) : Q(x,u) * P(u,y)")},
    {"node next;", "x,y,n",
     LIST("emp & x=y & n=0; x>{u} * P(u,y,n-1)", "emp & x=y & n=0; x>{u} * P(u,y,n-1) & x!=y",
          "emp & x=y & n=0; P(x,u,n-1) * u>{y}", "x>{y} & n=1; x>{u} * P(u,y,k) & n=k+1",
          "emp & x=y & n=0; x>{u} * P(u,y,n-2)", "emp & x=y & n=0; x>{u} * u>{t} * P(t,y,n-2)",
          "emp & x=y & n=0; x>{u} * Q(u,y,n-1)", "x>{u} * Q(u,y,n-1) & n>=1",
          "emp & x=y & n>=0; x>{u} * P(u,y,n-1)", "emp & x=y & n=0; x>{u} * P(u,y,n-1); P(x,y,n-1)",
          "x>{y} & n=1; P(x,u,k) * P(u,y,n-k)", "Q(x,y,k) & n=2*k",
          "emp & x=y & n=0; x>{u} * P(u,y,n-1) & n<=3"),
     .entailments = LIST(
         "P(x,y,n) : Q(x,y,n)", "P(x,y,n) : Q(x,y,k) & k>=0", "P(x,y,n) * P(y,z,m) : P(x,z,n+m)",
         "P(x,y,n) * y>{z} : Q(x,z,n+1)", "P(x,y,n) & n>=1 : P(x,u,n-1) * u>{y}",
         "P(x,y,n) & 0<=m & m<=n : P(x,u,m) * Q(u,y,n-m)", "P(x,y,3) : P(x,u,2) * P(u,y,1)",
         "P(x,y,n) * Q(y,nil,m) : Q(x,nil,k) & k>=n", "P(x,y,n) : P(x,y,2*k); P(x,y,2*k+1)",
         "P(x,y,n) & n>=2 : x>{u} * Q(u,t,k) * t>{y}", "P(x,y,n) * P(x,z,m) : P(x,u,n+m)",
         "P(x,y,n) & n<=0 : emp & x=y", "P(x,y,n) * Q(y,z,n) : P(x,z,2*k)",
         "P(x,y,n) * Q(z,w,m) & n=m+1 & x=z : false",
         "P(x,y,n) without(z) * P(y,z,m) : P(x,z,n+m)")},
    {"node next; int val;", "x,y,n,m",
     LIST("emp & x=y & n<=m; x>{u,k} * P(u,y,k,m) & n<=k",
          "emp & x=y & n=m; x>{u,n} * P(u,y,k,m) & n<k",
          "x>{y,n} & n=m; x>{u,n} * P(u,y,k,m) & n<=k",
          "x>{y,n} & n=m; P(x,u,n,k) * u>{y,m} & k<=m",
          "emp & x=y & n<=m; P(x,u,n,k) * u>{y,k} & k<=m",
          "emp & x=y & n=m; x>{u,k} * P(u,y,n+k,m) & k>=0",
          "emp & x=y; x>{u,k} * P(u,y,n,m) & n<=k & k<=m",
          "emp & x=y & n=0 & m=0; x>{u,k} * P(u,y,n-1,m-k) & k>=1",
          "emp & x=y & n<=m; x>{u,k} * Q(u,y,k,m) & (n<k | n=0)"),
     .entailments = LIST(
         "P(x,y,n,m) : Q(x,y,n,m)", "P(x,y,n,m) : Q(x,y,k,j)", "P(x,y,n,m) : P(x,y,n-1,m+1)",
         "P(x,y,n,m) * P(y,z,m,i) : P(x,z,n,i)", "P(x,y,n,m) * y>{z,i} & m<=i : P(x,z,n,i)",
         "x>{y,i} * P(y,z,n,m) & i<n : Q(x,z,i,m)",
         "P(x,y,n,m) & x!=y : P(x,u,n,k) * u>{y,j} & j<=m", "P(x,y,n,m) : P(x,u,n,k) * P(u,y,k,m)",
         "P(x,y,n,m) & m<n : false", "P(x,y,n,m) * Q(y,z,i,m) : Q(x,z,k,m) & k<=n")},
    {"node next; node prev;", "x,y,z,w",
     LIST("emp & x=w & y=z; x>{u,y} * P(u,x,z,w)", "emp & x=w & y=z; P(x,y,u,z) * z>{w,u}",
          "emp & x=w & y=z; x>{u,y} * P(u,x,z,w) & x!=w & y!=z",
          "x>{w,y} & x=z; x>{u,y} * P(u,x,z,w)", "x>{w,y} & x=z; P(x,y,u,z) * z>{w,u}",
          "emp & x=w; x>{u,t} * P(u,x,z,w)", "x>{w,y} & x=z; Q(x,y,u,t) * Q(t,u,z,w)"),
     .entailments = LIST(
         "P(x,y,z,w) : Q(x,y,z,w)", "P(x,y,u,t) * P(t,u,z,w) : P(x,y,z,w)",
         "P(x,nil,y,z) * Q(z,y,w,nil) : Q(x,nil,w,nil)", "P(x,y,z,w) & x!=w : P(x,y,u,z) * z>{w,u}",
         "P(x,y,z,w) * w>{nil,z} : Q(x,y,w,nil)", "P(x,y,z,w) * z>{u,t} & x!=w : false",
         "P(x,y,z,w) : emp; x>{u,y} * Q(u,x,z,w); x>{w,y}", "x>{y,z} * P(y,x,z,x) : P(x,z,z,x)")},
    {"node left; node right;", "x,y,n",
     LIST("emp & x=nil & n=0; x>{u,t} * P(u,y,k) * P(t,y,n-k-1)",
          "emp & x=y & n=0; x>{u,t} * P(u,y,k) * P(t,y,n-k-1)",
          "x=y & n=0; x>{u,t} * P(u,y,k) * Q(t,nil,n-k-1); x>{u,t} * Q(u,nil,k) * P(t,y,n-k-1)",
          "emp & x=y & n=0; x>{u,t} * P(u,y,n-1) * P(t,y,n-1)",
          "emp & x=y & n=0; x>{u,nil} * P(u,y,n-1)",
          "emp & x=y & n=0; x>{u,t} * P(u,y,n-1) * Q(t,nil,k) & x!=y",
          "emp & x=y & n=0; x>{u,t} * P(u,y,n-1); x>{u,t} * P(t,y,n-1)",
          "emp & x=nil; x>{u,t} * P(u,y,k) * P(t,y,j)"),
     .entailments = LIST(
         "P(x,nil,n) : Q(x,nil,k)", "P(x,y,n) : Q(x,y,k) & k>=n",
         "P(x,y,n) * P(y,z,m) : P(x,z,n+m)", "P(x,y,n) * Q(y,nil,m) : Q(x,nil,n+m)",
         "P(x,y,n) * y>{z,nil} : P(x,z,k)", "x>{y,z} * P(y,w,n) * Q(z,nil,m) : P(x,w,k)",
         "P(x,y,n) : P(x,u,k) * Q(u,y,j); emp", "P(x,y,n) & n>=1 : x>{u,t} * P(u,y,k) * Q(t,nil,j)",
         "P(x,nil,n) * Q(x,nil,m) : emp")},

    {"node next; int val;", "x,y,a",
     LIST(CONTENT_DEFINITIONS, "Q(x,y,a) & sorted(a)", "Q(x,y,rev(a))"),
     LIST(CONTENT_ENTAILMENTS, "P(x,y,a) : Q(x,y,rev(a))", "P(x,y,a) : P(x,y,a) & sorted(a)",
          "P(x,y,a) * P(y,z,b) & sorted(a+b) : Q(x,z,d) & bag(d)=bag(b+a)",
          "emp & a+b=b+c & sorted(a+b) : emp & bag(a)=bag(c) & sorted(c)",
          "P(x,y,a) & at(a,n)=[m] : P(x,u,d) * u>{t,m} * P(t,y,e) & size(d)=n"),
     "seq<int>", .brackets = {"[", "]"}},
    {"node next; int val;", "x,y,a", LIST(UNORDERED_DEFINITIONS), LIST(UNORDERED_ENTAILMENTS),
     "set<int>", .brackets = {"{", "}"}},
    {"node next; int val;", "x,y,a", LIST(UNORDERED_DEFINITIONS), LIST(UNORDERED_ENTAILMENTS),
     "bag<int>", .brackets = {"bag{", "}"}},
    {"node next;", "x,y,a",
     LIST("x=y & a=[]; x>{u} * P(u,y,d) & a=[x]+d", "x=y & a=[]; x>{u} * P(u,y,d) & a=[x]+d & x!=y",
          "x=y & a=[]; P(x,u,d) * u>{y} & a=d+[u]", "x=y & a=[]; x>{u} * P(u,y,d) & a=[u]+d",
          "x=y; x>{u} * P(u,y,a) & x in a", "x=y & a=[]; x>{u} * P(u,y,a-[x]) & x in a"),
     LIST("P(x,y,a) : Q(x,y,a)", "P(x,y,a) * P(y,z,b) & z notin a+b : P(x,z,a+b)",
          "P(x,y,a) * Q(z,w,b) : P(x,y,a) * Q(z,w,b) & disjoint(a,b)",
          "P(x,y,a) * z>{w} : P(x,y,a) * z>{w} & z notin a & nil notin a",
          "P(x,y,a) & z in a : P(x,z,d) * z>{u} * P(u,y,e)",
          "P(x,y,a) & z notin a : P(x,y,a) without(z)", "P(x,y,a) * z>{w} & z in a : false"),
     "set<node>", .brackets = {"{", "}"}},
    {"int val;", "x,n",
     LIST("emp & n=0; x>{k} * P(x+1,n-1)", "emp & n=0; P(x,n-1) * x+n-1>{k}",
          "emp & n<=0; x>{k} * P(x+1,n-1) & n>0", "x>{k} & n=1; x>{k} * P(x+1,n-1)",
          "emp & n=0; x>{k} * P(x+2,n-1)", "emp & n=0; x>{k} * x+1>{j} * P(x+2,n-2)",
          "emp & n=0; x>{k} * P(x-1,n-1)", "emp & n=0; x>{k} * Q(x+1,k-1) * P(x+k,n-k) & k>=1",
          "x>{0} & n=0; x>{k} * P(x+1,n-1) & k!=0",
          "emp & n=0; x>{k} & n=1; P(x,k) * P(x+k,n-k) & 0<k & k<n"),
     LIST("P(x,n) : Q(x,n)", "P(x,n) * P(x+n,m) : P(x,n+m)", "P(x,n) * x+n>{i} : Q(x,n+1)",
          "P(x,n) & 0<=i & i<n : P(x,i) * x+i>{k} * Q(x+i+1,n-i-1)",
          "P(x,n) * Q(y,m) & x<=y & y<x+n & m>0 : false",
          "P(x,n) * y>{i} : P(x,n) * y>{i} & (y<x | x+n<=y)",
          "P(x,n) * Q(y,m) & y=x+n : P(x,k) * Q(u,j) & k<=m",
          "P(x,n) & n>0 : P(x,n) & (nil<x | x+n<=nil)",
          "P(x,n) * P(x+1,m) : P(x,n) * P(x+1,m) & (n<=1 | m<=0)",
          "P(x,n) & 0<=m & m<=n : P(x,m) * P(x+m,n-m)", "P(x,n) & y<x : P(x,n) without(y)",
          "P(x,2*n) : Q(x,n) * Q(x+n,n)"),
     .has_arithmetic = true},
    {"int val;",
     "x,y,a",
     LIST("x=y & a=[]; x>{k} * P(x+1,y,d) & a=[k]+d", "x=y & a=[]; P(x,y-1,d) * y-1>{k} & a=d+[k]",
          "x=y & a=[]; x>{k} * P(x+1,y,d) & a=d+[k] & x<y",
          "x>=y & a=[]; x>{k} * P(x+2,y,d) & a=[k]+d & x<y",
          "x=y & a=[]; x>{k} * P(x+1,y,d) & a=[k]+d & (forall q in d. k<=q)"),
     LIST("P(x,y,a) : Q(x,y,a)", "P(x,y,a) * Q(y,z,b) : P(x,z,a+b)",
          "P(x,y,a) * y>{n} : P(x,y+1,a+[n])",
          "P(x,y,a) & x<=z & z<y : P(x,z,d) * z>{k} * P(z+1,y,e) & a=d+[k]+e",
          "P(x,y,a) : P(x,y,a) & size(a)=k & y=x+k",
          "P(x,y,a) * Q(z,w,b) & x<w & z<y : emp; P(x,y,a) & b=[]; Q(z,w,b)",
          "P(x,y,a+b) & size(a)=n : P(x,x+n,a) * Q(x+n,y,b)"),
     "seq<int>",
     {"[", "]"},
     true},
    {"node next; int val;", "x,y,n",
     LIST("x=y & n=0; (x>{u,0} \\/ x>{t,1} * t>{u,k}) * P(u,y,n-1)",
          "x=y & n=0; x>{u,k} * (P(u,y,n-1) & k>0 \\/ P(u,y,n) & k<=0)", "(x=y & n=0 \\/ x>{y,n})",
          "x=y & n=0; x>{u,k} * P(u,y,n-1)", "(x=y \\/ x>{y,k}) * (y=nil & n=0 \\/ y>{nil,n})",
          "x>{y,k} & 0<=k & k<=n"),
     LIST("P(x,y,n) : Q(x,y,k)",
          "(x=nil \\/ x>{y,n}) * (y=nil \\/ y>{z,m}) : (y=nil \\/ y>{u,k}) * (x=nil \\/ x>{t,j})",
          "(P(x,y,n) \\/ x>{y,0}) * (y=z \\/ Q(y,z,m)) : P(x,u,k) * (u=z \\/ Q(u,z,j)); x>{y,k}",
          "x>{y,n} * y>{z,m} & 0<=n & n<=1 : (x>{y,0} \\/ x>{y,1}) * (y>{z,k} & k>=n \\/ y>{z,k} & "
          "k<n)",
          "(x=y \\/ x>{y,n}) * (x=z \\/ x>{z,m}) : x=y & x=z; (x>{y,k} \\/ x>{z,k})",
          "P(x,y,n) * (y=z & m=0 \\/ y>{z,0} & m=1) : P(x,z,n+m)",
          "(x=nil \\/ x>{y,n}) * (z=nil \\/ z>{y,n}) : (x=nil \\/ x>{y,n}) * (z=nil \\/ z>{y,n}) & "
          "(x!=z | z=nil)"),
     .has_arithmetic = false},
};

const Family *random_family(Random *random) {
  static const uint32_t weighted[] = {0, 0, 1, 1, 2, 3, 4, 5, 5, 6, 7, 8, 9, 9, 10, 11};
  return &families[weighted[random_below(random, sizeof weighted / sizeof *weighted)]];
}

static const char *pick(Random *random, const char *const *list) {
  uint32_t count = 0;
  while (list[count])
    count++;
  return list[random_below(random, count)];
}

typedef struct Writer {
  const Family *family;
  Text *text;
  Random *random;
  const char *free; // the names, besides the bound ones, that may be used
  const char *p, *q;
  uint32_t odds; // against each possible mutation
} Writer;

static bool mutates(const Writer *writer) {
  return random_below(writer->random, writer->odds) == 0;
}

static void add_any_of(const Writer *writer, const char *names) {
  char name = 0;
  do
    name = names[random_below(writer->random, (uint32_t)strlen(names))];
  while (!strchr("utkjde", name) && !strchr(writer->free, name));
  text_add_bytes(writer->text, &name, 1);
}

static void add_location(const Writer *writer) {
  if (random_below(writer->random, 6) == 0)
    text_add(writer->text, "nil");
  else
    add_any_of(writer, "xyzwxyut");
}

static void add_word(const Writer *writer, const char *word, size_t length) {
  if (length == 1 && isupper((unsigned char)*word))
    text_add(writer->text, (*word == 'P') != mutates(writer) ? writer->p : writer->q);
  else if (length == 1 && strchr("xyzwut", *word) && mutates(writer))
    word[1] == '>' ? add_any_of(writer, "xyzwut") : add_location(writer);
  else if (length == 1 && strchr("nmikj", *word) && mutates(writer))
    add_any_of(writer, "nmikj");
  else if (length == 1 && strchr("abcde", *word)) {
    // The annotation keeps the kind known, whatever the mutations leave.
    text_add(writer->text, "(");
    mutates(writer) ? add_any_of(writer, "abcde") : text_add_bytes(writer->text, word, 1);
    text_format(writer->text, ": %s)", writer->family->collection);
  } else if (length == 1 && isdigit((unsigned char)*word) && mutates(writer))
    text_format(writer->text, "%u", random_below(writer->random, 4));
  else
    text_add_bytes(writer->text, word, length);
}

static void add_condition(const Writer *writer) {
  const bool numeric = strchr(writer->free, 'n') && random_below(writer->random, 2);
  const uint32_t count = 1 + (random_below(writer->random, 4) == 0);
  for (uint32_t i = 0; i < count; i++) {
    text_add(writer->text, i ? " | " : " & (");
    add_any_of(writer, numeric ? "nmnk" : "xyzwu");
    if (numeric) {
      text_add(writer->text, pick(writer->random, LIST("<=", ">=", "!=", "=", ">=n+", "!=k+")));
      text_format(writer->text, "%u", random_below(writer->random, 4));
    } else {
      text_add(writer->text, random_below(writer->random, 3) ? "!=" : "=");
      add_location(writer);
    }
  }
  text_add(writer->text, ")");
}

// Copies one disjunct with mutations, and returns where it ends.
static const char *add_disjunct(const Writer *writer, const char *at) {
  Text *text = writer->text;
  text_add(text, writer->family->collection ? "(exists u,t,k,j,d,e. " : "(exists u,t,k,j. ");
  uint32_t depth = 0, call_depth = 0; // of brackets; 0 outside a call
  at += *at == ' ';
  while (*at && *at != ';' && *at != ':') {
    size_t length = 0;
    while (isalnum((unsigned char)at[length]))
      length++;
    depth += *at == '(';
    call_depth = isupper((unsigned char)*at) ? depth + 1 : call_depth;
    if (length)
      add_word(writer, at, length);
    else if (at[0] == '>' && at[1] == '{')
      text_add(text, "->node");
    else if (*at == '[' || *at == ']')
      text_add(text, writer->family->brackets[*at == ']']);
    else if (*at == '=' && isalpha((unsigned char)at[-1]) && mutates(writer))
      text_add(text, "!=");
    else if (*at == '-' && mutates(writer))
      text_add(text, "+");
    else
      text_add_bytes(text, at, 1);
    const bool ends_call = *at == ')' && depth-- == call_depth;
    if (ends_call && strncmp(at, ") without", 9) != 0 && mutates(writer)) {
      text_add(text, " without(");
      add_location(writer);
      text_add(text, ")");
    }
    call_depth = ends_call ? 0 : call_depth;
    at += length ? length : 1;
  }
  if (random_below(writer->random, writer->odds) < 3)
    add_condition(writer);
  text_add(text, ")");
  return at;
}

static void add_pattern(const Writer *writer, const char *at) {
  for (at = add_disjunct(writer, at); *at; at = add_disjunct(writer, at + 1))
    text_add(writer->text, *at == ';' ? " \\/ " : " |- ");
}

static uint32_t random_odds(Random *random) {
  static const uint32_t odds[] = {UINT32_MAX, 100, 40, 12};
  return odds[random_below(random, 4)];
}

void random_definitions(Text *text, Random *random, const Family *family) {
  text_format(text, "data node { %s };\n", family->fields);
  for (uint32_t i = 0; i < 2; i++) {
    const Writer writer = {family,
                           text,
                           random,
                           family->parameters,
                           i ? "Q" : "P",
                           i ? "P" : "Q",
                           random_odds(random)};
    text_format(text, "pred %s(%s) := ", writer.p, family->parameters);
    add_pattern(&writer, pick(random, family->definitions));
    // A case without models, which fixes the types whatever the mutations have left.
    text_add(text, " \\/ emp & false");
    for (const char *name = family->parameters; *name; name++)
      if (*name != ',')
        text_format(text, " & (%c: %s)=%c", *name,
                    *name == 'a'   ? family->collection
                    : *name >= 'w' ? "node"
                                   : "int",
                    *name);
    text_add(text, family->has_arithmetic ? " & x<x+1;\n" : ";\n");
  }
}

void random_entailment(Text *text, Random *random, const Family *family) {
  const Writer writer = {family,
                         text,
                         random,
                         family->collection                ? "xyzwnmiabc"
                         : strchr(family->parameters, 'n') ? "xyzwnmi"
                                                           : "xyzw",
                         random_below(random, 2) ? "P" : "Q",
                         random_below(random, 2) ? "P" : "Q",
                         random_odds(random)};
  add_pattern(&writer, pick(random, family->entailments));
}
