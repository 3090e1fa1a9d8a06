// Runs the operations of one kernel on numbers of one size. It cuts an array
// into slices of some microseconds, and asks the checkpoint between them.
//
// Here and in the searches above, a function that returns [[nodiscard]] bool
// returns false if the checkpoint stopped it, and its outputs then mean
// nothing.

#ifndef PRIMEAP_CORE_KERNELS_ARITHMETIC_H_
#define PRIMEAP_CORE_KERNELS_ARITHMETIC_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/kernels/routines.h"
#include "core/kernels/rows.h"
#include "primeap/checkpoint.h"
#include "primeap/kernel.h"

namespace primeap {

// For each number of an array, 1 if it passed a test, and else 0.
using PassFlags = std::vector<uint8_t>;

// Roughly what one exponentiation in the lanes takes, modulo a number of `bits`
// bits. It was measured on Zen 5, and lies between the fastest kernel and the
// slowest. Every estimate of work is made from this.
inline double PowerNanoseconds(int64_t bits) {
  const double words = WordsFor(static_cast<int>(bits));
  return 16 * words * words * (words + 2);
}

// The operations are those of KernelOperations. Each resizes its outputs.
class Arithmetic {
 public:
  // `checkpoint` must outlive this.
  Arithmetic(Kernel kernel, int bits, const Checkpoint* checkpoint);

  Kernel kernel() const { return kernel_; }
  int bits() const { return bits_; }
  size_t lanes() const { return routines_.lanes; }
  // The most numbers to exponentiate between checkpoints; whole vectors.
  size_t slice() const { return slice_; }
  std::span<const SieveStage> sieve_stages() const { return sieve_stages_; }
  const KernelOperations& routines() const { return routines_; }
  const Checkpoint& checkpoint() const { return *checkpoint_; }

  [[nodiscard]] bool Sieve(const Numbers& n, const SieveStage& stage,
                           PassFlags* verdicts) const;
  [[nodiscard]] bool EulerTest(const Numbers& n, PassFlags* verdicts) const;
  [[nodiscard]] bool StrongTest(const Rows& n, const Rows& bases,
                                PassFlags* verdicts) const;
  // `orders` and `is_root` may both be null.
  [[nodiscard]] bool Power(const Rows& n, const Rows& bases,
                           const Rows& exponents, Rows* results,
                           const Rows* orders, PassFlags* is_root) const;

 private:
  Kernel kernel_;
  int bits_;
  KernelOperations routines_;
  std::span<const SieveStage> sieve_stages_;
  size_t slice_;
  const Checkpoint* checkpoint_;
};

// The routines for numbers below 2^bits, for bits from 2 to 16,384. `kernel`
// must have passed CheckKernel.
KernelOperations ChooseRoutines(Kernel kernel, int bits);

// The odd primes by which it pays to divide numbers of `bits`, in rising
// stages: most numbers fall to the first few primes and should not be divided
// by the rest. Tables are built on first use and kept for ever; all of one
// format's take at most about 25 MiB, for numbers of every size. Thread-safe.
std::span<const SieveStage> SieveStages(const SieveFormat& format, int bits);

}  // namespace primeap

#endif  // PRIMEAP_CORE_KERNELS_ARITHMETIC_H_
