#include "support/random_problem.h"

#include <ctype.h>

// In the patterns below, x y z w are free locations and n m i free integers; u t and k j are bound
// by each disjunct. `;` separates disjuncts, `:` stands for `|-`, and x>{...} for a cell.
struct Family {
  const char *fields, *parameters;
  const char *const *definitions; // of P, or of Q with the two names swapped
  const char *const *entailments;
};

#define LIST(...)                                                                                  \
  (const char *const[]) {                                                                          \
    __VA_ARGS__, NULL                                                                              \
  }

static const Family families[] = {
    {"node next;", "x,y",
     LIST("emp & x=y; x>{u} * P(u,y)", "emp & x=y; x>{u} * P(u,y) & x!=y",
          "emp & x=y; P(x,u) * u>{y}", "emp & x=y; P(x,u) * u>{y} & u!=y", "x>{y}; x>{u} * P(u,y)",
          "x>{y}; P(x,u) * u>{y}", "emp & x=y; x>{u} * u>{t} * P(t,y)", "emp & x=y; x>{u} * Q(u,y)",
          "x>{u} * Q(u,y)", "emp & x=y; x>{y}; P(x,u) * P(u,y)", "Q(x,y) without(y)",
          "emp & x=y; x>{u} * P(u,y); P(x,y)", "Q(x,y); x>{y}", "Q(x,u) * Q(u,y)", "P(y,x); x>{y}"),
     LIST("P(x,y) : Q(x,y)", "P(x,y) * P(y,z) : P(x,z)", "P(x,y) * Q(y,nil) : Q(x,nil)",
          "P(x,y) * y>{z} : P(x,z)", "x>{y} * P(y,z) : Q(x,z)", "P(x,y) & x!=y : P(x,u) * u>{y}",
          "P(x,y) * P(y,z) * z>{w} : P(x,z) * z>{w}", "P(x,y) : emp & x=y; x>{u} * Q(u,y)",
          "P(x,y) without(z) * P(y,z) : P(x,z)", "P(x,y) * z>{w} : P(x,y) without(z) * z>{u}",
          "P(x,y) : P(x,u) * Q(u,y)", "P(x,y) * Q(y,x) : P(u,u); Q(x,x)",
          "P(x,y) : P(x,y) without(y)", "P(x,y) * Q(x,z) & x!=y : P(z,y)",
          "P(x,y) * Q(x,y) & x!=y : false", "P(x,y) * Q(y,z) * P(z,w) : Q(x,u) * P(u,w)",
          "P(x,y); Q(x,y) : Q(x,u) * P(u,y)")},
    {"node next;", "x,y,n",
     LIST("emp & x=y & n=0; x>{u} * P(u,y,n-1)", "emp & x=y & n=0; x>{u} * P(u,y,n-1) & x!=y",
          "emp & x=y & n=0; P(x,u,n-1) * u>{y}", "x>{y} & n=1; x>{u} * P(u,y,k) & n=k+1",
          "emp & x=y & n=0; x>{u} * P(u,y,n-2)", "emp & x=y & n=0; x>{u} * u>{t} * P(t,y,n-2)",
          "emp & x=y & n=0; x>{u} * Q(u,y,n-1)", "x>{u} * Q(u,y,n-1) & n>=1",
          "emp & x=y & n>=0; x>{u} * P(u,y,n-1)", "emp & x=y & n=0; x>{u} * P(u,y,n-1); P(x,y,n-1)",
          "x>{y} & n=1; P(x,u,k) * P(u,y,n-k)", "Q(x,y,k) & n=2*k",
          "emp & x=y & n=0; x>{u} * P(u,y,n-1) & n<=3"),
     LIST("P(x,y,n) : Q(x,y,n)", "P(x,y,n) : Q(x,y,k) & k>=0", "P(x,y,n) * P(y,z,m) : P(x,z,n+m)",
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
     LIST("P(x,y,n,m) : Q(x,y,n,m)", "P(x,y,n,m) : Q(x,y,k,j)", "P(x,y,n,m) : P(x,y,n-1,m+1)",
          "P(x,y,n,m) * P(y,z,m,i) : P(x,z,n,i)", "P(x,y,n,m) * y>{z,i} & m<=i : P(x,z,n,i)",
          "x>{y,i} * P(y,z,n,m) & i<n : Q(x,z,i,m)",
          "P(x,y,n,m) & x!=y : P(x,u,n,k) * u>{y,j} & j<=m", "P(x,y,n,m) : P(x,u,n,k) * P(u,y,k,m)",
          "P(x,y,n,m) & m<n : false", "P(x,y,n,m) * Q(y,z,i,m) : Q(x,z,k,m) & k<=n")},
    {"node next; node prev;", "x,y,z,w",
     LIST("emp & x=w & y=z; x>{u,y} * P(u,x,z,w)", "emp & x=w & y=z; P(x,y,u,z) * z>{w,u}",
          "emp & x=w & y=z; x>{u,y} * P(u,x,z,w) & x!=w & y!=z",
          "x>{w,y} & x=z; x>{u,y} * P(u,x,z,w)", "x>{w,y} & x=z; P(x,y,u,z) * z>{w,u}",
          "emp & x=w; x>{u,t} * P(u,x,z,w)", "x>{w,y} & x=z; Q(x,y,u,t) * Q(t,u,z,w)"),
     LIST("P(x,y,z,w) : Q(x,y,z,w)", "P(x,y,u,t) * P(t,u,z,w) : P(x,y,z,w)",
          "P(x,nil,y,z) * Q(z,y,w,nil) : Q(x,nil,w,nil)",
          "P(x,y,z,w) & x!=w : P(x,y,u,z) * z>{w,u}", "P(x,y,z,w) * w>{nil,z} : Q(x,y,w,nil)",
          "P(x,y,z,w) * z>{u,t} & x!=w : false", "P(x,y,z,w) : emp; x>{u,y} * Q(u,x,z,w); x>{w,y}",
          "x>{y,z} * P(y,x,z,x) : P(x,z,z,x)")},
    {"node left; node right;", "x,y,n",
     LIST("emp & x=nil & n=0; x>{u,t} * P(u,y,k) * P(t,y,n-k-1)",
          "emp & x=y & n=0; x>{u,t} * P(u,y,k) * P(t,y,n-k-1)",
          "x=y & n=0; x>{u,t} * P(u,y,k) * Q(t,nil,n-k-1); x>{u,t} * Q(u,nil,k) * P(t,y,n-k-1)",
          "emp & x=y & n=0; x>{u,t} * P(u,y,n-1) * P(t,y,n-1)",
          "emp & x=y & n=0; x>{u,nil} * P(u,y,n-1)",
          "emp & x=y & n=0; x>{u,t} * P(u,y,n-1) * Q(t,nil,k) & x!=y",
          "emp & x=y & n=0; x>{u,t} * P(u,y,n-1); x>{u,t} * P(t,y,n-1)",
          "emp & x=nil; x>{u,t} * P(u,y,k) * P(t,y,j)"),
     LIST("P(x,nil,n) : Q(x,nil,k)", "P(x,y,n) : Q(x,y,k) & k>=n",
          "P(x,y,n) * P(y,z,m) : P(x,z,n+m)", "P(x,y,n) * Q(y,nil,m) : Q(x,nil,n+m)",
          "P(x,y,n) * y>{z,nil} : P(x,z,k)", "x>{y,z} * P(y,w,n) * Q(z,nil,m) : P(x,w,k)",
          "P(x,y,n) : P(x,u,k) * Q(u,y,j); emp",
          "P(x,y,n) & n>=1 : x>{u,t} * P(u,y,k) * Q(t,nil,j)", "P(x,nil,n) * Q(x,nil,m) : emp")},
};

const Family *random_family(Random *random) {
  static const uint32_t weighted[] = {0, 0, 0, 1, 1, 1, 2, 3, 4};
  return &families[weighted[random_below(random, sizeof weighted / sizeof *weighted)]];
}

static const char *pick(Random *random, const char *const *list) {
  uint32_t count = 0;
  while (list[count])
    count++;
  return list[random_below(random, count)];
}

typedef struct Writer {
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
  while (!strchr("utkj", name) && !strchr(writer->free, name));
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
  else if (length == 1 && isdigit((unsigned char)*word) && mutates(writer))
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
  text_add(text, "(exists u,t,k,j. ");
  bool in_call = false;
  at += *at == ' ';
  while (*at && *at != ';' && *at != ':') {
    size_t length = 0;
    while (isalnum((unsigned char)at[length]))
      length++;
    in_call |= isupper((unsigned char)*at) != 0;
    if (length)
      add_word(writer, at, length);
    else if (at[0] == '>' && at[1] == '{')
      text_add(text, "->node");
    else if (*at == '=' && isalpha((unsigned char)at[-1]) && mutates(writer))
      text_add(text, "!=");
    else if (*at == '-' && mutates(writer))
      text_add(text, "+");
    else
      text_add_bytes(text, at, 1);
    if (*at == ')' && in_call && strncmp(at, ") without", 9) != 0 && mutates(writer)) {
      text_add(text, " without(");
      add_location(writer);
      text_add(text, ")");
    }
    in_call &= *at != ')';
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
    const Writer writer = {text,          random,        family->parameters,
                           i ? "Q" : "P", i ? "P" : "Q", random_odds(random)};
    text_format(text, "pred %s(%s) := ", writer.p, family->parameters);
    add_pattern(&writer, pick(random, family->definitions));
    // A case without models, which fixes the types whatever the mutations have left.
    text_format(text, "%s%s;\n", strchr(family->parameters, 'n') ? " \\/ emp & n<n" : "",
                strchr(family->parameters, 'm') ? " & m<m" : "");
  }
}

void random_entailment(Text *text, Random *random, const Family *family) {
  const Writer writer = {text,
                         random,
                         strchr(family->parameters, 'n') ? "xyzwnmi" : "xyzw",
                         random_below(random, 2) ? "P" : "Q",
                         random_below(random, 2) ? "P" : "Q",
                         random_odds(random)};
  add_pattern(&writer, pick(random, family->entailments));
}
