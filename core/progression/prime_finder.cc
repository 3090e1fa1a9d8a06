#include "core/progression/prime_finder.h"

#include <gmp.h>

#include <algorithm>
#include <cmath>

#include "core/kernels/arithmetic.h"
#include "core/numbers/bits.h"
#include "core/numbers/small_primes.h"
#include "core/numbers/status_macros.h"
#include "core/numbers/words.h"
#include "core/primality/worst_case.h"

namespace primeap {
namespace {

// None of this changes which primes are found. Times are in nanoseconds.

// A sieving prime costs the first once, for an inverse, and the second in each
// segment, for a division.
inline constexpr double kPrimeSetUpCost = 100;
inline constexpr double kPrimeSegmentCost = 4;

// The sieve goes at least this far, so that the lanes see no tiny number.
inline constexpr uint32_t kLeastDepth = 64;

// A sieve that reaches the square root needs no tests, even of the primes, so
// it may go this many times as deep as would pay otherwise.
inline constexpr double kFullSieveAllowance = 16;

// A prime l saves one test in l. The sieve goes on while that is worth more
// than the prime costs.
uint32_t ChooseDepth(const Integer& square_root,
                     const PrimeFinder::Options& options) {
  const double cost_per_candidate =
      kPrimeSetUpCost / static_cast<double>(options.expected.count) +
      kPrimeSegmentCost / static_cast<double>(options.segment_length);
  const double depth = SurvivingShare(options.safe) *
                       PowerNanoseconds(2 * BitsOf(square_root)) /
                       cost_per_candidate;
  const double allowed = std::min<double>(kFullSieveAllowance * depth,  //
                                          kSmallPrimesEnd);
  const double chosen = square_root < static_cast<uint32_t>(allowed)
                            ? square_root.convert_to<double>() + 1
                            : depth;
  return std::clamp<double>(chosen, kLeastDepth, kSmallPrimesEnd);
}

// Runs `test` on the numbers of `found` that are not yet proved. Marks those
// that it proves, and drops those that it shows to be composite.
template <class Test, class... Arguments>
absl::Status Refine(SegmentPrimes& found, Test test,
                    const Arithmetic& arithmetic, Arguments... arguments) {
  const size_t size = found.offsets.size();
  std::vector<uint32_t> open;
  open.reserve(size);
  for (size_t i = 0; i < size; ++i) {
    if (found.proved[i] == 0) open.push_back(i);
  }
  if (open.empty()) return absl::OkStatus();
  Rows& numbers = found.numbers;
  Rows tested(numbers.bits());
  tested.Gather(numbers, open);
  PRIMEAP_ASSIGN_OR_RETURN(const std::vector<LaneVerdict> verdicts,
                           test(arithmetic, tested, arguments...));

  size_t kept = 0;
  for (size_t i = 0, row = 0; i < size; ++i) {
    const LaneVerdict verdict =
        found.proved[i] != 0 ? LaneVerdict::kPrime : verdicts[row++];
    CopyWords(numbers[kept], numbers.width(), numbers[i], numbers.width());
    found.offsets[kept] = found.offsets[i];
    found.proved[kept] = verdict == LaneVerdict::kPrime;
    kept += verdict != LaneVerdict::kComposite;
  }
  numbers.Resize(kept);
  found.offsets.resize(kept);
  found.proved.resize(kept);
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<PrimeFinder> PrimeFinder::Create(Terms terms,
                                                const Options& options,
                                                const Checkpoint& checkpoint) {
  PrimeFinder finder(std::move(terms), options);
  if (options.expected.count == 0) return finder;
  const Integer square_root =
      sqrt(finder.sieve_.terms().At(options.expected.last()));
  finder.depth_ = ChooseDepth(square_root, options);
  PRIMEAP_RETURN_IF_ERROR(
      finder.sieve_.AddPrimes(SmallPrimesBelow(finder.depth_), checkpoint));
  if (!options.safe) {
    PRIMEAP_RETURN_IF_ERROR(finder.PrepareProth(square_root, checkpoint));
  }
  return finder;
}

// Adds to the sieve the primes 1 + j 2^t up to `square_root`, if they are few.
absl::Status PrimeFinder::PrepareProth(const Integer& square_root,
                                       const Checkpoint& checkpoint) {
  // Of the step, only its gcd with least - 1 divides every term less 1.
  const Terms& terms = sieve_.terms();
  const size_t t =
      std::min(mpz_scan1(Mpz(terms.step), 0), mpz_scan1(Mpz(terms.least), 1));
  const Integer last_j = square_root >> t;
  // At these counts, finding the primes and sieving by them costs about as much
  // as the strong tests that they replace.
  const uint64_t most =
      std::min(options_.expected.count / 2, 4 * options_.segment_length);
  if (t < 2 || square_root < depth_ || last_j > most) return absl::OkStatus();
  const Integer power = Integer(1) << t;
  if (last_j > 0) {
    if (BitsOf(square_root) > 32) return absl::OkStatus();
    const Segment all = {0, last_j.convert_to<uint64_t>()};
    SegmentedSieve divisors({power + 1, power, all.count});
    const auto end = static_cast<uint32_t>(sqrt(Integer(square_root + 1)) + 1);
    PRIMEAP_RETURN_IF_ERROR(
        divisors.AddPrimes(SmallPrimesBelow(end), checkpoint));
    std::vector<uint32_t> primes = divisors.Survivors(all);
    for (uint32_t& prime : primes) prime = ((prime + 1) << t) + 1;
    std::erase_if(primes, [&](uint32_t prime) { return prime < depth_; });
    PRIMEAP_RETURN_IF_ERROR(sieve_.AddPrimes(primes, checkpoint));
  }
  proth_end_ = pow(Integer((last_j + 1) * power + 1), 2);
  return absl::OkStatus();
}

SegmentPrimes PrimeFinder::Sieve(Segment segment, int bits) const {
  SegmentPrimes found = {Rows(bits), sieve_.Survivors(segment), {}};
  const size_t size = found.offsets.size();
  found.numbers.Resize(size);
  found.proved.resize(size);
  const int width = found.numbers.width();
  std::vector<uint64_t> first(width);
  std::vector<uint64_t> step(width);
  StoreMpz(sieve_.terms().At(segment.first).backend().data(), first.data(),
           width);
  // A step that does not fit is only ever multiplied by 0.
  StoreMpz(Mpz(sieve_.terms().step), step.data(), width);
  const uint64_t sieved_end = uint64_t{depth_} * depth_;
  for (size_t i = 0; i < size; ++i) {
    uint64_t* n = found.numbers[i];
    if (width == 1) {
      *n = first[0] + found.offsets[i] * step[0];
    } else {
      std::copy(first.begin(), first.end(), n);
      mpn_addmul_1(n, step.data(), width, found.offsets[i]);
    }
    found.proved[i] = *n < sieved_end && UsedWords(n, width) == 1;
  }
  return found;
}

absl::StatusOr<SegmentPrimes> PrimeFinder::Find(
    Segment segment, const Checkpoint& checkpoint) const {
  if (segment.count == 0) return SegmentPrimes();
  PRIMEAP_RETURN_IF_STOPPED(checkpoint);
  const Integer greatest = sieve_.terms().At(segment.last());
  const int bits = std::max<int>(BitsOf(greatest), 2);
  SegmentPrimes found = Sieve(segment, bits);

  const Arithmetic arithmetic(options_.kernel, bits, &checkpoint);
  PRIMEAP_RETURN_IF_ERROR(Refine(found, ScreenToBaseTwo, arithmetic));
  Rows& numbers = found.numbers;
  if (options_.safe) {
    for (size_t i = 0; i < numbers.size(); ++i) {
      mpn_rshift(numbers[i], numbers[i], numbers.width(), 1);
    }
    PRIMEAP_RETURN_IF_ERROR(Refine(found, ScreenToBaseTwo, arithmetic));
  } else if (greatest < proth_end_) {
    PRIMEAP_RETURN_IF_ERROR(Refine(found, TestByProth, arithmetic));
  }
  PRIMEAP_RETURN_IF_ERROR(
      Refine(found, TestStrongly, arithmetic, options_.rounds));
  for (size_t i = 0; options_.safe && i < numbers.size(); ++i) {
    mpn_lshift(numbers[i], numbers[i], numbers.width(), 1);
    *numbers[i] |= 1;
  }
  return found;
}

absl::StatusOr<std::optional<uint64_t>> CountFewPrimes(
    const Progression& progression, const Integer& q_min, const Integer& q_max,
    bool safe, const PrimePolicy& policy, const Checkpoint& checkpoint) {
  // Plans depend on this limit, so it is no matter of tuning.
  const uint64_t words = WordsFor(OddBitsUpTo(std::max<Integer>(q_max, 1)));
  const uint64_t most =
      words == 1
          ? 1 << 16
          : std::max<uint64_t>((1 << 20) / (words * words * (words + 8)), 1);
  const Terms terms = OddTerms(progression, q_min, q_max, safe);
  uint64_t primes = !safe && HoldsTwo(progression, q_min, q_max) ? 1 : 0;
  if (terms.count + primes > most) return std::nullopt;

  const Segment all = {0, terms.count};
  PRIMEAP_ASSIGN_OR_RETURN(const PrimeFinder finder,
                           PrimeFinder::Create(terms,
                                               {.rounds = policy.rounds,
                                                .expected = all,
                                                .segment_length = all.count,
                                                .safe = safe},
                                               checkpoint));
  PRIMEAP_ASSIGN_OR_RETURN(const SegmentPrimes found,
                           finder.Find(all, checkpoint));
  if (policy.mode != Primality::kProven) return primes + found.offsets.size();
  for (size_t i = 0; i < found.offsets.size(); ++i) {
    std::optional<Evidence> evidence = Evidence::kPocklington;
    if (found.proved[i] == 0) {
      PRIMEAP_ASSIGN_OR_RETURN(
          evidence, (safe ? EstablishSafePrime : EstablishPrime)(
                        IntegerOfRow(found.numbers, i), policy, checkpoint));
    }
    if (evidence) ++primes;
  }
  return primes;
}

}  // namespace primeap
