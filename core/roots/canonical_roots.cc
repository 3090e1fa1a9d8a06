#include "core/roots/canonical_roots.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <utility>

#include "absl/strings/str_cat.h"
#include "core/factor/factor.h"
#include "core/numbers/bits.h"
#include "core/numbers/modular.h"
#include "core/numbers/status_macros.h"
#include "core/numbers/words.h"
#include "core/primality/worst_case.h"
#include "core/roots/root_search.h"

namespace primeap {
namespace {

// The limits of the least root. Each allows a second or so at up to 256 bits,
// and lowering one would refuse requests that work today.
//
// The walk through all roots takes an order up to 2 to this power.
int MostWalkedOrderBits(int64_t q_bits) { return q_bits <= 64 ? 32 : 24; }
// Trial takes a q for which one number in this many is a root, or more.
uint64_t MostRootSpacing(int64_t q_bits) {
  q_bits = std::max<int64_t>(q_bits, 64);
  return std::max<uint64_t>((uint64_t{1} << 32) / (q_bits * q_bits), 64);
}
// It gives up after this many times as many, which chance does once in e^64.
constexpr uint64_t kTrialPatience = 64;

int64_t BitsIn(uint64_t n) { return std::bit_width(n); }
int64_t BitsIn(const Integer& n) { return BitsOf(n); }

// The two ways to the least root, and what each would cost in multiplications:
// infinity if it is past its limit.
struct LeastRootCosts {
  template <class Number>
  LeastRootCosts(const Number& q, const Number& order, const Number& totient)
      : one_trial(3 * BitsIn(order)) {
    if (order <= uint64_t{1} << MostWalkedOrderBits(BitsIn(q))) {
      walk = static_cast<double>(PowersToWalk(order));
    }
    const Number spacing = (q - 1) / totient;
    if (spacing <= MostRootSpacing(BitsIn(q))) {
      trial = static_cast<double>(spacing) * one_trial;
    }
  }

  double least() const { return std::min(walk, trial); }

  double one_trial;
  double walk = std::numeric_limits<double>::infinity();
  double trial = walk;
};

Refusal LeastIsTooHard(int64_t q_bits) {
  return {"root",
          absl::StrCat("least would take too long: with q of ", q_bits,
                       " bits, it needs an order of at most 2^",
                       MostWalkedOrderBits(q_bits), ", or that one number in ",
                       MostRootSpacing(q_bits), " has that order"),
          {{"root", "first"}}};
}

// The primes of n, each established; nothing if `effort` is not enough.
absl::StatusOr<std::optional<std::vector<Integer>>> EstablishedFactors(
    const Integer& n, Effort effort, const PrimePolicy& test,
    const Checkpoint& checkpoint) {
  PRIMEAP_ASSIGN_OR_RETURN(auto primes, PrimeFactors(n, checkpoint, effort));
  if (!primes) return std::nullopt;
  for (const Integer& prime : *primes) {
    if (BitsOf(prime) <= 64) continue;
    PRIMEAP_ASSIGN_OR_RETURN(const auto evidence,
                             EstablishPrime(prime, test, checkpoint));
    if (!evidence) return std::nullopt;
  }
  return primes;
}

// The primes of (q - 1) / order.
absl::StatusOr<std::vector<uint64_t>> CofactorPrimes(
    uint64_t cofactor, const PrimePolicy& /*test*/,
    const Checkpoint& /*checkpoint*/) {
  return WordPrimeFactors(cofactor);
}
absl::StatusOr<std::vector<Integer>> CofactorPrimes(
    const Integer& cofactor, const PrimePolicy& test,
    const Checkpoint& checkpoint) {
  PRIMEAP_ASSIGN_OR_RETURN(
      auto primes,
      EstablishedFactors(cofactor, Effort::kThorough, test, checkpoint));
  if (primes) return *std::move(primes);
  return ToStatus({"root",
                   "generator needs the factors of q - 1, and two or more of "
                   "them are too large to find",
                   {{"root", "first"}}});
}

}  // namespace

CanonicalRoots::CanonicalRoots(Root kind, Integer order,
                               std::vector<Integer> primes, PrimePolicy test)
    : kind_(kind),
      test_(std::move(test)),
      order_{std::move(order), std::move(primes)},
      totient_(Totient(order_.m, order_.primes)) {
  if (BitsOf(order_.m) > 64) return;
  word_order_.m = order_.m.convert_to<uint64_t>();
  for (const Integer& prime : order_.primes) {
    word_order_.primes.push_back(prime.convert_to<uint64_t>());
  }
}

absl::StatusOr<CanonicalRoots> CanonicalRoots::Create(
    Root kind, const Integer& order, const PrimePolicy& test,
    const Checkpoint& checkpoint) {
  if (kind == Root::kRandom) {
    return ToStatus({"root",
                     "random needs a seed, so here it must be least, generator "
                     "or first",
                     {{"root", "first"}}});
  }
  PRIMEAP_ASSIGN_OR_RETURN(
      auto primes, EstablishedFactors(order, Effort::kQuick, test, checkpoint));
  if (!primes) {
    return ToStatus({"order", kHardOrderReason});
  }
  return CanonicalRoots(kind, order, *std::move(primes), test);
}

std::optional<Refusal> CanonicalRoots::CheckRange(const Integer& q_min) const {
  // Both limits only tighten as q grows.
  const Integer q = std::max<Integer>(q_min, order_.m + 1);
  if (kind_ != Root::kLeast ||
      std::isfinite(LeastRootCosts(q, order_.m, totient_).least())) {
    return std::nullopt;
  }
  return LeastIsTooHard(BitsOf(q));
}

absl::Status CanonicalRoots::Find(Words q, std::span<uint64_t> omega,
                                  uint64_t* generator,
                                  const Checkpoint& checkpoint) const {
  PRIMEAP_RETURN_IF_STOPPED(checkpoint);
  const int width = static_cast<int>(q.size());
  if (UsedWords(q.data(), width) > 1) {
    LongField field(Integer(MpzView(q.data(), width).get()), &checkpoint);
    PRIMEAP_ASSIGN_OR_RETURN(const Integer root,
                             FindIn(field, order_, generator, checkpoint));
    StoreMpz(Mpz(root), omega.data(), width);
    return absl::OkStatus();
  }
  uint64_t root = 1;
  *generator = 1;
  if (q[0] != 2) {
    WordField field(q[0], &checkpoint);
    PRIMEAP_ASSIGN_OR_RETURN(root,
                             FindIn(field, word_order_, generator, checkpoint));
  }
  CopyWords(omega.data(), width, &root, 1);
  return absl::OkStatus();
}

template <class Field>
absl::StatusOr<typename Field::Number> CanonicalRoots::FindIn(
    Field& field, const FactoredOrder<typename Field::Number>& order,
    uint64_t* generator, const Checkpoint& checkpoint) const {
  using Number = typename Field::Number;
  RootSearch<Field> search(&field, &order);
  std::optional<Number> omega;
  if (kind_ == Root::kFirst) {
    omega = search.First().second;
  } else if (kind_ == Root::kGenerator) {
    FactoredOrder<Number> group = {field.q() - 1, {}};
    const Number cofactor = group.m / order.m;
    PRIMEAP_ASSIGN_OR_RETURN(const std::vector<Number> others,
                             CofactorPrimes(cofactor, test_, checkpoint));
    std::set_union(order.primes.begin(), order.primes.end(), others.begin(),
                   others.end(), std::back_inserter(group.primes));
    *generator = RootSearch<Field>(&field, &group).First().first;
    omega = field.Power(*generator, cofactor);
  } else {
    const LeastRootCosts costs(field.q(), order.m,
                               static_cast<Number>(totient_));
    const bool may_walk = std::isfinite(costs.walk);
    if (costs.trial < costs.walk) {
      omega = search.LeastByTrial(
          may_walk ? static_cast<uint64_t>(costs.walk / costs.one_trial)
                   : kTrialPatience * MostRootSpacing(BitsIn(field.q())));
    }
    if (!omega && may_walk) omega = search.LeastByWalk();
  }
  if (!field.Spend(0)) return absl::CancelledError("cancelled");
  if (!omega) return ToStatus(LeastIsTooHard(BitsIn(field.q())));
  return *std::move(omega);
}

double CanonicalRoots::Cost(const Integer& q) const {
  const double words = WordsFor(BitsOf(q));
  const double multiplication = words == 1 ? 2 : 30 + words * words;
  double cost = multiplication * 3 * BitsOf(q);
  if (kind_ == Root::kGenerator) cost += words == 1 ? 5e3 : 1e7;
  if (kind_ == Root::kLeast) {
    const double least = LeastRootCosts(q, order_.m, totient_).least();
    if (std::isfinite(least)) cost += multiplication * least;
  }
  return cost;
}

}  // namespace primeap
