// Arithmetic modulo one odd prime q, in a word or in GMP's integers. The two
// classes have one interface, so that root_search.h states each method
// once.
//
// Once the checkpoint has stopped a field, its results mean nothing, and
// Spend() is false for ever. So a loop need only ask Spend().

#ifndef PRIMEAP_CORE_ROOTS_PRIME_FIELD_H_
#define PRIMEAP_CORE_ROOTS_PRIME_FIELD_H_

#include <gmp.h>

#include <bit>
#include <cstdint>
#include <utility>

#include "core/kernels/word_ring.h"
#include "core/kernels/words.h"
#include "core/numbers/modular.h"
#include "primeap/checkpoint.h"
#include "primeap/integer.h"

namespace primeap {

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

}  // namespace primeap

#endif  // PRIMEAP_CORE_ROOTS_PRIME_FIELD_H_
