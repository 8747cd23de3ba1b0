#include "pure/claims.h"

#include "logic/hash.h"

enum { FIRST_BUCKETS = 16 };

typedef struct Claim {
  uint64_t stamp;
  int64_t address; // the bits of a small number
  uint32_t fact;
  Region region;
  Sort sort;
  bool inside;
  uint32_t next; // 1 + the next claim in its bucket, or 0
} Claim;

// An address is inside one region at most, so such a claim is found by the address alone.
static uint32_t *bucket_of(const Claims *claims, const Claim *claim) {
  const uint64_t hash =
      hash_mix((uint64_t)claim->address, claim->inside ? 0 : (uint64_t)claim->region + 1);
  return &claims->buckets.at[hash & (claims->buckets.len - 1)];
}

static void file_claim(Claims *claims, uint32_t number) {
  uint32_t *bucket = bucket_of(claims, &claims->list.at[number]);
  claims->list.at[number].next = *bucket;
  *bucket = number + 1;
}

static bool contradicts(const Claims *claims, const Claim *old, const Claim *claim) {
  if (old->address != claim->address || old->sort != claim->sort ||
      (old->region == claim->region ? old->inside == claim->inside
                                    : !old->inside || !claim->inside))
    return false;
  return claims->facts->list.at[old->fact].stamp == old->stamp &&
         !locations_released(claims->locations, old->region, locations_mark(claims->locations));
}

// Looks through the bucket of `like`, and takes out the claims that can never count again.
static bool is_contradicted(Claims *claims, const Claim *claim, Claim like) {
  for (uint32_t *link = bucket_of(claims, &like); *link;) {
    const uint32_t number = *link;
    Claim *old = &claims->list.at[number - 1];
    const Fact *fact =
        old->fact < claims->facts->list.len ? &claims->facts->list.at[old->fact] : NULL;
    budget_tick(claims->facts->arena->budget, 1);
    if (!fact || (fact->stamp != old->stamp && fact->former_stamp != old->stamp)) {
      *link = old->next;
      old->next = claims->spare;
      claims->spare = number;
    } else if (contradicts(claims, old, claim)) {
      return true;
    } else {
      link = &old->next;
    }
  }
  return false;
}

// No claim is spare.
static void grow(Claims *claims) {
  Arena *arena = claims->facts->arena;
  const uint32_t count = claims->buckets.len ? 2 * claims->buckets.len : FIRST_BUCKETS;
  VEC_RESERVE(arena, claims->list, count);
  claims->buckets = (IndexVec){ARENA_ARRAY(arena, uint32_t, count), count, count};
  for (uint32_t i = 0; i < claims->list.len; i++)
    file_claim(claims, i);
}

bool claims_add(Claims *claims, uint32_t fact, const Pure *membership, Num address) {
  if (!num_is_small(address))
    return false;
  if (!claims->spare && claims->list.len == claims->buckets.len)
    grow(claims);
  const Claim claim = {claims->facts->list.at[fact].stamp,
                       address.bits,
                       fact,
                       membership->region,
                       term_sort(membership->a),
                       membership->kind == PURE_INSIDE,
                       0};
  if (is_contradicted(claims, &claim, (Claim){.address = address.bits, .inside = true}) ||
      is_contradicted(claims, &claim, (Claim){.address = address.bits, .region = claim.region}))
    return false;
  uint32_t number = claims->spare;
  if (number)
    claims->spare = claims->list.at[number - 1].next;
  else
    number = ++claims->list.len;
  claims->list.at[number - 1] = claim;
  file_claim(claims, number - 1);
  return true;
}
