// The searches for canonical roots, and the fields that they run in.

#ifndef PRIMEAP_CORE_ROOTS_ROOT_SEARCH_H_
#define PRIMEAP_CORE_ROOTS_ROOT_SEARCH_H_

#include <gmp.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <numeric>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "core/numbers/modular.h"
#include "core/numbers/word_ring.h"
#include "core/numbers/words.h"
#include "primeap/checkpoint.h"
#include "primeap/integer.h"

namespace primeap {

// Arithmetic modulo one odd prime q, in a word or in GMP's integers. The two
// classes have one interface, so that each search is written once.
//
// Once the checkpoint has stopped a field, its results mean nothing, and
// Spend() is false for ever. So a loop need only ask Spend().

class WordField {
 public:
  using Number = uint64_t;

  // `checkpoint` must outlive the field.
  WordField(uint64_t q, const Checkpoint* checkpoint)
      : q_(q), ring_(q), checkpoint_(*checkpoint) {}

  uint64_t q() const { return q_; }

  // Notes that many multiplications, and says whether work may go on.
  bool Spend(uint64_t multiplications) {
    // About a fifth of a millisecond.
    constexpr uint64_t kPerCheckpoint = 1 << 16;
    spent_ += multiplications;
    if (spent_ >= kPerCheckpoint && !stopped_) {
      spent_ = 0;
      stopped_ = !MayContinue(checkpoint_);
    }
    return !stopped_;
  }

  bool IsSquare(uint64_t x) const {
    return mpz_ui_kronecker(x, MpzView(&q_, 1).get()) == 1;
  }

  uint64_t Power(uint64_t base, uint64_t exponent) {
    Spend(std::bit_width(exponent));
    uint64_t power = 1;
    for (base = Multiplier(base); exponent != 0; exponent /= 2) {
      MultiplyBy(exponent % 2 == 1 ? base : ring_.one(), power);
      base = ring_.Multiply(base, base);
    }
    return power;
  }

  // The form of x that MultiplyBy takes.
  uint64_t Multiplier(uint64_t x) const { return ring_.Enter(x); }
  void MultiplyBy(uint64_t multiplier, uint64_t& x) const {
    x = ring_.Multiply(x, multiplier);
  }

 private:
  uint64_t q_;
  WordRing<uint64_t> ring_;
  const Checkpoint& checkpoint_;
  uint64_t spent_ = 0;
  bool stopped_ = false;
};

class LongField {
 public:
  using Number = Integer;

  LongField(Integer q, const Checkpoint* checkpoint)
      : q_(std::move(q)), checkpoint_(*checkpoint) {}

  const Integer& q() const { return q_; }

  bool Spend(uint64_t /*multiplications*/) {
    stopped_ = stopped_ || !MayContinue(checkpoint_);
    return !stopped_;
  }

  bool IsSquare(uint64_t x) const { return mpz_ui_kronecker(x, Mpz(q_)) == 1; }

  Integer Power(const Integer& base, const Integer& exponent) {
    if (stopped_) return 1;
    auto power = PowerMod(base, exponent, q_, checkpoint_);
    stopped_ = !power.ok();
    return std::move(power).value_or(1);
  }

  static Integer Multiplier(Integer x) { return x; }
  void MultiplyBy(const Integer& multiplier, Integer& x) {
    product_ = x * multiplier;
    x = product_ % q_;
  }

 private:
  Integer q_;
  Integer product_;  // Kept so that no step allocates.
  const Checkpoint& checkpoint_;
  bool stopped_ = false;
};

// The searches for canonical roots of order m, in such a field.
// Each needs that m divides q - 1, and ends early if the field is stopped.

template <class Number>
struct FactoredOrder {
  Number m;
  std::vector<Number> primes;  // The distinct primes of m, ascending.
};

// How many powers of one root of order m must be seen to see every such root.
// An even m needs only the odd powers. If 4 divides m, the second half of those
// are the negatives of the first.
template <class Number>
Number PowersToWalk(const Number& m) {
  return m / (m % 4 == 0 ? 4 : m % 2 == 0 ? 2 : 1);
}

template <class Field>
class RootSearch {
 public:
  using Number = typename Field::Number;

  // Both must outlive the search.
  RootSearch(Field* field, const FactoredOrder<Number>* order)
      : field_(*field), m_(order->m), primes_(order->primes) {}

  // The least zeta for which omega = zeta^((q - 1) / m) has order m, and that
  // omega. For m = q - 1 both are the least primitive root.
  std::pair<uint64_t, Number> First() {
    if (m_ == 1) return {1, 1};
    const Number cofactor = (field_.q() - 1) / m_;
    const bool is_even = m_ % 2 == 0;
    for (uint64_t zeta = 2;; ++zeta) {
      // From a square, omega^(m / 2) would be 1.
      if (is_even && field_.IsSquare(zeta)) continue;
      Number omega = field_.Power(zeta, cofactor);
      if (HasFullOrder(omega) || !field_.Spend(0)) return {zeta, omega};
    }
  }

  // The least root, if it is at most `last`, by trying 1, 2, 3 and so on.
  std::optional<Number> LeastByTrial(uint64_t last) {
    for (uint64_t x = 1; x <= last && field_.Spend(0); ++x) {
      if (field_.Power(x, m_) == 1 && HasFullOrder(x)) return x;
    }
    return std::nullopt;
  }

  // The least root, as the least omega^j with j prime to m, for m below 2^64.
  Number LeastByWalk() {
    // Independent chains of products keep the multiplier busy.
    constexpr uint64_t kChains = 4;
    constexpr uint64_t kRoundsPerSlice = 64;
    const auto m = static_cast<uint64_t>(m_);
    const uint64_t spacing = m % 2 == 0 ? 2 : 1;
    const Number omega = First().second;
    const Number step =
        field_.Multiplier(field_.Power(omega, kChains * spacing));
    std::array<Number, kChains> powers;
    for (uint64_t c = 0; c < kChains; ++c) {
      powers[c] = field_.Power(omega, 1 + c * spacing);
    }

    Number least = omega;
    Number greatest = omega;
    const uint64_t count = PowersToWalk(m);
    for (uint64_t i = 0; i < count; i += kChains) {
      if (i % (kChains * kRoundsPerSlice) == 0 &&
          !field_.Spend(kChains * kRoundsPerSlice)) {
        break;
      }
#pragma GCC unroll 4
      for (uint64_t c = 0; c < kChains; ++c) {
        // Records are rare, so only they pay for a gcd.
        if ((powers[c] < least || powers[c] > greatest) &&
            std::gcd(1 + (i + c) * spacing, m) == 1) [[unlikely]] {
          (powers[c] < least ? least : greatest) = powers[c];
        }
        field_.MultiplyBy(step, powers[c]);
      }
    }
    if (m % 4 != 0) return least;
    return std::min<Number>(least, field_.q() - greatest);
  }

 private:
  static Number ProductOf(std::span<const Number> primes) {
    Number product = 1;
    for (const Number& prime : primes) product *= prime;
    return product;
  }

  // Whether x, whose order divides m, has order m.
  bool HasFullOrder(const Number& x) {
    return primes_.empty() ||
           OrderHasAll(field_.Power(x, m_ / ProductOf(primes_)), primes_);
  }

  // Whether the order of x, which divides the product of `primes`, is all of
  // it. Halving k primes costs log k full powers, where one by one costs k.
  bool OrderHasAll(const Number& x, std::span<const Number> primes) {
    if (x == 1 || primes.size() == 1) return x != 1;
    const auto low = primes.first(primes.size() / 2);
    const auto high = primes.subspan(low.size());
    return OrderHasAll(field_.Power(x, ProductOf(high)), low) &&
           OrderHasAll(field_.Power(x, ProductOf(low)), high);
  }

  Field& field_;
  const Number& m_;
  std::span<const Number> primes_;
};

}  // namespace primeap

#endif  // PRIMEAP_CORE_ROOTS_ROOT_SEARCH_H_
