#include "core/primality/policy.h"

#include <array>

#include "absl/strings/str_cat.h"
#include "core/numbers/bits.h"
#include "core/numbers/refusals.h"
#include "core/numbers/small_primes.h"
#include "core/numbers/status_macros.h"
#include "core/numbers/words.h"

namespace primeap {

// Fitted to Zen 5, where the largest size of each takes the time shown.
double ProofNanoseconds(int64_t bits, Primality mode) {
  const Evidence method = MethodOfTest(bits, mode);
  const auto size = static_cast<double>(bits);
  if (method == Evidence::kAks) return 3e9 * std::pow(size / kMaxAksBits, 6);
  if (method != Evidence::kEcpp) return 0;
  return 2e3 * size + 40e9 * std::pow(size / 4096, 3.5);
}

absl::StatusOr<std::optional<Evidence>> EstablishPrime(
    const Integer& n, const PrimePolicy& policy, const Checkpoint& checkpoint) {
  const Evidence method = MethodOfTest(BitsOf(n), policy.mode);
  if (method == Evidence::kMillerRabin) {
    PRIMEAP_ASSIGN_OR_RETURN(const Answers passed,
                             AreProbablePrimes(std::array{&n}, policy.rounds,
                                               policy.kernel, checkpoint));
    return *passed[0] ? std::optional(method) : std::nullopt;
  }
  PRIMEAP_ASSIGN_OR_RETURN(const bool passed,
                           method == Evidence::kAks
                               ? IsPrimeByAks(n, checkpoint)
                               : PassesBailliePsw(n, checkpoint));
  if (!passed) return std::nullopt;
  if (method == Evidence::kEcpp) {
    PRIMEAP_RETURN_IF_ERROR(policy.prover(n, checkpoint));
  }
  return method;
}

absl::StatusOr<std::optional<Evidence>> EstablishSafePrime(
    const Integer& q, const PrimePolicy& policy, const Checkpoint& checkpoint) {
  PRIMEAP_ASSIGN_OR_RETURN(const std::optional<Evidence> of_p,
                           EstablishPrime(q >> 1, policy, checkpoint));
  // That mode takes no other test's word for anything.
  if (of_p == Evidence::kAks) return EstablishPrime(q, policy, checkpoint);
  return of_p;
}

Bound CompositeBound(const PrimePolicy& policy, int64_t bits) {
  const bool is_proof =
      MethodOfTest(bits, policy.mode) != Evidence::kMillerRabin;
  return {is_proof ? 0 : std::ldexp(1, -2 * static_cast<int>(policy.rounds)),
          Basis::kProven};
}

std::optional<Refusal> CheckCompositeProbability(double target) {
  if (target >= 0x1p-1022 && target < 1) return std::nullopt;
  return Refusal{"composite_probability",
                 "must lie in [2^-1022, 1); for 0, set `primality` to proven",
                 {{"composite_probability", "2^-64"}}};
}

std::optional<Refusal> CheckPrimalityLimit(Primality mode, int64_t bits,
                                           int64_t proved_bits,
                                           const PlanLimits& limits) {
  if (mode == Primality::kAks && bits > kMaxAksBits) {
    return Refusal{"primality",
                   absl::StrCat("aks is too slow for over ", kMaxAksBits,
                                " bits, and here a number has up to ", bits,
                                "; proven is as certain"),
                   {{"primality", "proven"}}};
  }
  if (mode == Primality::kProven && proved_bits > 64 &&
      proved_bits > limits.aprcl.bits) {
    return Refusal{"primality",
                   absl::StrCat("proven needs a proof at ", proved_bits,
                                " bits here, and its limit is ",
                                DescribeLimit(limits.aprcl)),
                   {{"primality", "probable"}}};
  }
  return std::nullopt;
}

PrimalityTest::PrimalityTest(const Arithmetic* arithmetic, PrimePolicy policy)
    : arithmetic_(*arithmetic),
      policy_(std::move(policy)),
      sampler_(arithmetic->bits()),
      bases_(arithmetic->bits()),
      moduli_(arithmetic->bits()) {}

Evidence PrimalityTest::MethodFor(const uint64_t* number) const {
  return MethodOfTest(BitLength(number, moduli_.width()), policy_.mode);
}

bool PrimalityTest::Run(const Rows& numbers, std::span<const Slot> slots,
                        uint32_t rounds, const Streams& streams, Stage stage,
                        std::span<uint8_t> is_prime) {
  const int width = numbers.width();
  const Checkpoint& checkpoint = arithmetic_.checkpoint();
  long_slots_.clear();
  bases_.Resize(0);
  for (const Slot slot : slots) {
    is_prime[slot] = 1;
    const int bits = BitLength(numbers[slot], width);
    const Evidence method = MethodOfTest(bits, policy_.mode);
    if (method == Evidence::kDeterministic) {
      if (bits <= kTabledBits) {
        is_prime[slot] = PrimalityTable()[*numbers[slot]];
      } else {
        AddFixedBases(DeterministicBases(*numbers[slot]), slot);
      }
    } else if (method == Evidence::kMillerRabin) {
      const std::span<const uint32_t> fixed = DeterministicBasesForBits(bits);
      if (!fixed.empty() && fixed.size() <= rounds) {
        AddFixedBases(fixed, slot);
      } else if (rounds > 0) {
        long_slots_.push_back(slot);
      }
    } else {
      if (!MayContinue(checkpoint)) return false;
      const Integer n = IntegerOfRow(numbers, slot);
      const absl::StatusOr<std::optional<Evidence>> evidence =
          EstablishPrime(n, policy_, checkpoint);
      if (!evidence.ok()) {
        failure_ = evidence.status();
        return false;
      }
      is_prime[slot] = evidence->has_value();
    }
  }

  if (!long_slots_.empty()) {
    sampler_.Start(streams, stage, numbers.size(), rounds);
    for (const Slot slot : long_slots_) {
      sampler_.terms().SetInterval(numbers[slot], 2, slot);
      sampler_.Open(slot);
    }
    const size_t fixed = bases_.size();
    sampler_.DrawAll(long_slots_, &bases_);
    random_rounds_ += bases_.size() - fixed;
  }

  owners_.resize(bases_.size());
  for (size_t i = 0; i < owners_.size(); ++i) {
    owners_[i] = bases_.origins[i].slot;
  }
  moduli_.Gather(numbers, owners_);
  if (!arithmetic_.StrongTest(moduli_, bases_.values, &verdicts_)) return false;
  for (size_t i = 0; i < owners_.size(); ++i) {
    if (verdicts_[i] == 0) is_prime[owners_[i]] = 0;
  }
  return true;
}

RootRuling PrimalityTest::WeighLesserRoot(Witness witness, const Rows& orders,
                                          const Rows& q, Slot slot) const {
  if (witness == Witness::kComposite) return {RootRuling::kComposite};
  if (witness == Witness::kNoRoot) return {RootRuling::kTestWithoutRoot};
  const Evidence method = MethodFor(q[slot]);
  if (witness == Witness::kLikely && method == Evidence::kMillerRabin) {
    return {RootRuling::kTestWithRoot, Evidence::kRootWitness};
  }
  if (witness == Witness::kLikely && method == Evidence::kEcpp) {
    const Integer stride = StrideOfOrder(IntegerOfRow(orders, slot));
    const Integer n = IntegerOfRow(q, slot);
    if (WithinCubeRootTest(stride, n)) {
      return {PassesCubeRootTest(stride, n) ? RootRuling::kPrime
                                            : RootRuling::kComposite,
              Evidence::kCubeRoot};
    }
  }
  return {RootRuling::kTestWithRoot, method};
}

void PrimalityTest::AddFixedBases(std::span<const uint32_t> bases, Slot slot) {
  size_t row = bases_.size();
  bases_.Resize(row + bases.size());
  for (const uint64_t base : bases) {
    CopyWords(bases_.values[row], moduli_.width(), &base, 1);
    bases_.origins[row++].slot = slot;
  }
}

}  // namespace primeap
