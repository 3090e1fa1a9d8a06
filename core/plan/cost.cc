// The one estimate of what a request costs. Servers, the C library and clients
// all share their work out by it. Times are in nanoseconds.

#include <algorithm>
#include <bit>

#include "core/kernels/arithmetic.h"
#include "core/kernels/tuning.h"
#include "core/numbers/bits.h"
#include "core/numbers/guest.h"
#include "core/plan/ranges.h"
#include "core/progression/draws.h"
#include "core/progression/prime_finder.h"
#include "core/proof/certificate.h"
#include "core/roots/canonical_roots.h"
#include "primeap/fields.h"
#include "primeap/plan.h"

namespace primeap {
namespace {

// Drawing a candidate and dividing it by small primes, for each of its words.
constexpr double kDrawNanoseconds = 8;

// Finding one prime of a progression that ends at `greatest`, and its rounds.
double SearchNanoseconds(const Integer& modulus, const Integer& greatest,
                         bool safe, uint32_t rounds) {
  const int64_t bits = BitsOf(greatest);
  const double power = PowerNanoseconds(bits);
  return TermsPerPrime(modulus, greatest, safe) *
             (kDrawNanoseconds * WordsFor(static_cast<int>(bits)) +
              SurvivingShare(safe) * power) +
         (1 + rounds) * power;
}

// What is done for one result at a time, outside the lanes: proofs and extras.
double FinishNanoseconds(const Plan& plan) {
  const Parameters& in = plan.parameters();
  const Ranges& ranges = plan.ranges();
  const int64_t p_bits = BitsOf(ranges.p_max);
  const int64_t q_bits = BitsOf(ranges.q_max);
  const Primality mode = in.certificate && in.primality != Primality::kAks
                             ? Primality::kProven
                             : in.primality;
  double cost = in.p || in.order ? 0 : ProofNanoseconds(p_bits, mode);
  if (mode == Primality::kAks || (!in.safe && q_bits > 3 * p_bits)) {
    cost += ProofNanoseconds(q_bits, mode);
  }
  // GMP's powers take about four times as long as those in the lanes.
  if (in.certificate) cost += 5e3 + 16 * PowerNanoseconds(q_bits);
  if (in.lift_power > 1) {
    const int64_t bits = q_bits * in.lift_power;
    cost += 4 * PowerNanoseconds(bits) * static_cast<double>(p_bits + 8) /
            static_cast<double>(bits);
  }
  if (in.root != Root::kRandom) {
    const std::vector<Integer> primes =
        in.order ? plan.fixed_order().primes : std::vector{ranges.p_max};
    cost += CanonicalRoots(in.root, ranges.p_max, primes).Cost(ranges.q_max);
  }
  return cost;
}

}  // namespace

Cost Plan::cost() const {
  const OwnState own;
  const Parameters& in = parameters_;
  double search = SearchNanoseconds(
      ranges_.q_class ? ranges_.q_class->modulus : LeastStride(ranges_),
      ranges_.q_max, in.safe, in.safe ? rounds_.p : rounds_.q_with_root);
  if (DrawsP(in))
    search += SearchNanoseconds(2, ranges_.p_max, false, rounds_.p);
  const double finish = FinishNanoseconds(*this);

  Cost cost = {.seconds = (search + finish) * 1e-9};
  cost.bytes = sizeof(Outcome) +
               sizeof(uint64_t) *
                   (WordsFor(PBits(ranges_)) + 2 * WordsFor(QBits(ranges_)));
  for (const Column& column : ExtraColumns()) {
    if (column.is_wanted(in)) cost.bytes += column.max_length(*this);
  }
  // The draws of one long safe prime fill the lanes by themselves.
  const bool shares_lanes =
      finish < 4 * search && !(in.safe && QBits(ranges_) > 512);
  cost.batch = shares_lanes ? IndexesPerBatch(ranges_) : 1;
  return cost;
}

}  // namespace primeap
