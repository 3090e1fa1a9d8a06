#include "core/factor/factor.h"

#include <gmp.h>

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include "absl/strings/str_cat.h"
#include "core/factor/elliptic_curve.h"
#include "core/numbers/bits.h"
#include "core/numbers/modular.h"
#include "core/numbers/refusals.h"
#include "core/numbers/small_primes.h"
#include "core/numbers/status_macros.h"
#include "core/numbers/word_ring.h"
#include "core/primality/exact.h"
#include "core/primality/worst_case.h"
#include "primeap/refusal.h"

namespace primeap {
namespace {

// A word is divided by the primes below this. Beyond it, the rho method finds a
// prime sooner than division would reach it.
constexpr uint32_t kWordTrialEnd = 1 << 10;

// The rho method takes one gcd for this many steps. More would waste steps
// after a small factor has shown; fewer would spend the time on gcds.
constexpr uint64_t kStepsPerGcd = 64;

// Trial divisions between checkpoints: a millisecond at the largest size.
constexpr size_t kDivisionsPerSlice = 4096;

// The i-th curve on a number has the bound i times this. That keeps close to
// the best bound for the least factor that earlier curves may have missed.
constexpr uint32_t kCurveBoundStep = 64;

// What the curves of one call may cost in all, in the units of CurveCost.
// Lowering either would refuse requests that work today.
constexpr int64_t kQuickBudget = 6'000'000;
constexpr int64_t kThoroughBudget = 50'000'000;

// Each known factor costs a gcd for every part of a number. No q - 1 within our
// limits has more prime factors from 2^64 than this.
constexpr size_t kMostKnownFactors = 256;

// A curve takes time in proportion to its bound and to one multiplication.
int64_t CurveCost(const Integer& n, uint32_t bound) {
  const int64_t words = WordsFor(BitsOf(n));
  return bound * (words * words + 8 * words + 24);
}

// A proper divisor of an odd composite n, by Pollard's rho method in Brent's
// form: x -> x^2 + c repeats modulo a prime of n long before it does modulo n.
uint64_t DivisorByRho(uint64_t n) {
  const WordRing<uint64_t> ring(n);
  for (uint64_t c = 1;; ++c) {
    // If all primes showed within one gcd, the next try takes a gcd each step.
    const uint64_t steps_per_gcd = c % 2 == 1 ? kStepsPerGcd : 1;
    uint64_t x = 0;
    uint64_t saved = 0;
    uint64_t product = 1;
    uint64_t divisor = 1;
    for (uint64_t step = 1; divisor == 1; ++step) {
      x = ring.Multiply(x, x);
      x = x >= n - c ? x - (n - c) : x + c;
      product = ring.Multiply(product, x > saved ? x - saved : saved - x);
      if ((step & (steps_per_gcd - 1)) == 0) divisor = std::gcd(product, n);
      if (std::has_single_bit(step)) saved = x;
    }
    if (divisor != n) return divisor;
  }
}

// For an n > 1 that is prime, or has no prime below kWordTrialEnd.
void AddLargeWordPrimes(uint64_t n, std::vector<uint64_t>& primes) {
  if (n < kWordTrialEnd * kWordTrialEnd || IsPrimeWord(n)) {
    primes.push_back(n);
    return;
  }
  const uint64_t divisor = DivisorByRho(n);
  AddLargeWordPrimes(divisor, primes);
  AddLargeWordPrimes(n / divisor, primes);
}

template <class Number>
void SortDistinct(std::vector<Number>& numbers) {
  std::sort(numbers.begin(), numbers.end());
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
}

// Moves small primes from `n` to `primes`, until n is a word or has none left.
absl::Status DivideOutSmallPrimes(Integer& n, std::vector<Integer>& primes,
                                  const Checkpoint& checkpoint) {
  mpz_ptr rest = Mpz(n);
  size_t tried = 0;
  // Most long orders have only tiny primes, and need not wait for the table.
  for (const uint32_t end : {kWordTrialEnd, kSmallPrimesEnd}) {
    if (mpz_size(rest) <= 1) break;
    const std::span<const uint32_t> small = SmallPrimesBelow(end);
    for (; tried < small.size() && mpz_size(rest) > 1; ++tried) {
      if (tried % kDivisionsPerSlice == 0)
        PRIMEAP_RETURN_IF_STOPPED(checkpoint);
      if (mpz_divisible_ui_p(rest, small[tried]) == 0) continue;
      const Integer& prime = primes.emplace_back(small[tried]);
      mpz_remove(rest, rest, Mpz(prime));
    }
  }
  return absl::OkStatus();
}

// The least number of which n > 1 is a power. Curves cannot split a power.
Integer BaseOfPower(Integer n) {
  Integer root;
  while (mpz_perfect_power_p(Mpz(n)) != 0) {
    uint64_t k = 2;
    while (mpz_root(Mpz(root), Mpz(n), k) == 0) ++k;
    n = root;
  }
  return n;
}

// A proper divisor of n that one of `known` gives away, if any does.
std::optional<Integer> DivisorFromKnown(const Integer& n,
                                        std::span<const Integer> known) {
  for (const Integer& other : known) {
    Integer divisor = gcd(n, other);
    if (divisor != 1 && divisor != n) return divisor;
  }
  return std::nullopt;
}

// The curves of one call, which share its budget.
class CurveSupply {
 public:
  explicit CurveSupply(Effort effort)
      : budget_(effort == Effort::kSlight  ? 0
                : effort == Effort::kQuick ? kQuickBudget
                                           : kThoroughBudget) {}

  // A proper divisor of the composite n; nothing once the budget is spent.
  absl::StatusOr<std::optional<Integer>> Split(const Integer& n,
                                               const Checkpoint& checkpoint) {
    for (uint32_t bound = kCurveBoundStep;;) {
      budget_ -= CurveCost(n, bound);
      if (budget_ < 0) return std::nullopt;
      PRIMEAP_ASSIGN_OR_RETURN(
          Integer divisor,
          DivisorFromCurve(n, curves_used_++, bound, checkpoint));
      if (divisor == 1) {
        bound += kCurveBoundStep;
      } else if (divisor != n) {
        return divisor;
      }
    }
  }

 private:
  int64_t budget_;
  uint32_t curves_used_ = 0;
};

}  // namespace

std::vector<uint64_t> WordPrimeFactors(uint64_t n) {
  std::vector<uint64_t> primes;
  for (const uint64_t prime : SmallPrimesBelow(kWordTrialEnd)) {
    if (prime * prime > n) break;
    if (n % prime != 0) continue;
    primes.push_back(prime);
    while (n % prime == 0) n /= prime;
  }
  if (n > 1) AddLargeWordPrimes(n, primes);
  SortDistinct(primes);
  return primes;
}

absl::StatusOr<std::optional<std::vector<Integer>>> PrimeFactors(
    const Integer& n, const Checkpoint& checkpoint, Effort effort,
    std::span<const Integer> known) {
  std::vector<Integer> primes;
  std::vector<Integer> parts = {n};  // Hold the primes that are yet to find.
  PRIMEAP_RETURN_IF_ERROR(DivideOutSmallPrimes(parts[0], primes, checkpoint));

  CurveSupply curves(effort);
  while (!parts.empty()) {
    Integer part = std::move(parts.back());
    parts.pop_back();
    if (BitsOf(part) > 64) part = BaseOfPower(part);
    if (BitsOf(part) <= 64) {
      const auto word_primes = WordPrimeFactors(part.convert_to<uint64_t>());
      primes.insert(primes.end(), word_primes.begin(), word_primes.end());
      continue;
    }
    PRIMEAP_ASSIGN_OR_RETURN(const bool is_prime,
                             PassesBailliePsw(part, checkpoint));
    if (is_prime) {
      primes.push_back(std::move(part));
      continue;
    }
    std::optional<Integer> divisor = DivisorFromKnown(part, known);
    if (!divisor) {
      PRIMEAP_ASSIGN_OR_RETURN(divisor, curves.Split(part, checkpoint));
    }
    if (!divisor) return std::nullopt;
    mpz_remove(Mpz(part), Mpz(part), Mpz(*divisor));
    parts.push_back(std::move(part));
    parts.push_back(*std::move(divisor));
  }
  SortDistinct(primes);
  return primes;
}

absl::StatusOr<std::vector<Integer>> FactorOrder(const Integer& order,
                                                 const Integer& q,
                                                 std::span<const Integer> known,
                                                 const Checkpoint& checkpoint) {
  const Effort effort = order == q - 1 ? Effort::kThorough : Effort::kQuick;
  PRIMEAP_ASSIGN_OR_RETURN(auto primes,
                           PrimeFactors(order, checkpoint, effort, known));
  if (primes) return *std::move(primes);
  return ToStatus(
      {"order",
       absl::StrCat(kHardOrderReason,
                    "; or give its large prime factors as `factors`")});
}

absl::Status CheckKnownFactorCount(size_t count) {
  if (count <= kMostKnownFactors) return absl::OkStatus();
  return ToStatus(
      {"factors", absl::StrCat("has ", count, " numbers, over the limit of ",
                               kMostKnownFactors)});
}

void DropFactorsOf(const Integer& q, std::vector<Integer>& unused) {
  std::erase_if(unused, [&q](const Integer& factor) {
    return factor > 0 && (q - 1) % factor == 0;
  });
}

absl::Status RefuseUnusedFactors(std::span<const Integer> unused) {
  if (unused.empty()) return absl::OkStatus();
  return ToStatus(
      {"factors",
       absl::StrCat("has ", ShortText(unused[0]).value_or("a number"),
                    ", which does not divide q - 1")});
}

}  // namespace primeap
