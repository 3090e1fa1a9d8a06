// ModuliWalk: which results are kept, and when there are enough.

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/strings/str_cat.h"
#include "core/kernels/words.h"
#include "core/numbers/bits.h"
#include "core/numbers/modular.h"
#include "core/numbers/status_macros.h"
#include "primeap/distinct.h"
#include "primeap/moduli.h"
#include "primeap/refusal.h"

namespace primeap {
namespace {

// The sum of logarithms errs by far less than this many bits. Nearer than that
// to the goal, the exact product decides.
constexpr double kUncertainBits = 1e-3;

Integer QOf(const Results& results, size_t i) {
  const Words q = results.q(i);
  return {MpzView(q.data(), static_cast<int>(q.size())).get()};
}

// By halves, which keeps it from taking quadratic time.
Integer ProductOfQ(const Results& results, size_t first, size_t end) {
  if (end - first == 1) return QOf(results, first);
  const size_t middle = first + (end - first) / 2;
  return ProductOfQ(results, first, middle) * ProductOfQ(results, middle, end);
}

}  // namespace

ModuliWalk::ModuliWalk(Generator generator, ModuliParameters set,
                       const SetBounds& bounds, uint64_t max_size)
    : generator_(std::move(generator)),
      set_(std::move(set)),
      bounds_(bounds),
      max_size_(max_size) {}

absl::Status ModuliWalk::Run(const Checkpoint& checkpoint) {
  const uint64_t q_bits = BitsOf(generator_.plan().ranges().q_max);
  while (!finished()) {
    // No more indexes than are certain to be needed.
    const auto missing_bits = static_cast<uint64_t>(
        std::max<long double>(set_.product_bits - log2_product_, 0));
    const uint64_t count =
        std::clamp<uint64_t>(missing_bits / q_bits, 1, generator_.batch_size());
    PRIMEAP_ASSIGN_OR_RETURN(
        const Results results,
        generator_.Generate(next_index_, count, checkpoint));
    PRIMEAP_RETURN_IF_ERROR(Take(results, checkpoint));
  }
  return status();
}

absl::Status ModuliWalk::Take(const Results& results,
                              const Checkpoint& checkpoint) {
  for (size_t i = 0; i < results.size() && !finished(); ++i) {
    PRIMEAP_RETURN_IF_STOPPED(checkpoint);
    ++next_index_;
    const Words words = results.q(i);
    if (results.outcome(i).failed_step ||
        !seen_
             .emplace(reinterpret_cast<const char*>(words.data()),
                      words.size_bytes())
             .second) {
      continue;
    }
    const Integer q = QOf(results, i);
    if (std::none_of(set_.avoid.begin(), set_.avoid.end(),
                     [&](const Integer& number) {
                       return mpz_divisible_p(Mpz(number), Mpz(q)) != 0;
                     })) {
      moduli_.Append(results, i);
      Multiply(q);
    }
  }
  return absl::OkStatus();
}

void ModuliWalk::Multiply(const Integer& q) {
  long exponent = 0;  // GMP's type.
  log2_product_ += std::log2(mpz_get_d_2exp(&exponent, Mpz(q)));
  log2_product_ += exponent;
  const long double excess = log2_product_ - set_.product_bits;
  is_complete_ =
      std::abs(excess) > kUncertainBits
          ? excess > 0
          : msb(ProductOfQ(moduli_, 0, moduli_.size())) >= set_.product_bits;
}

bool ModuliWalk::finished() const {
  return is_complete_ || next_index_ == bounds_.max_indexes ||
         seen_.size() == generator_.plan().fixed_order().q_count;
}

absl::Status ModuliWalk::status() const {
  if (is_complete_) return absl::OkStatus();
  const Plan& plan = generator_.plan();
  return ToStatus(
      {"",
       absl::StrCat(
           seen_.size() == plan.fixed_order().q_count
               ? absl::StrCat("only ", seen_.size(),
                              " primes exist in this range")
               : absl::StrCat("gave up after ", next_index_, " indexes"),
           ", and the ", moduli_.size(), " usable q have a product below 2^",
           set_.product_bits, ". ", DistinctRuleFor(plan).advice,
           set_.avoid.empty() ? ""
                              : " If `avoid` holds moduli of this seed, take "
                                "another `seed`.")},
      absl::StatusCode::kOutOfRange);
}

}  // namespace primeap
