// Prepares a list: checks it, sizes its pieces and sets up its sieves.

#include "primeap/list.h"

#include <algorithm>
#include <numbers>
#include <utility>

#include "core/list/list_state.h"
#include "core/list/tuning.h"
#include "core/numbers/bits.h"
#include "core/numbers/small_primes.h"
#include "core/numbers/status_macros.h"
#include "primeap/refusal.h"

namespace primeap {
namespace {

// About how many candidates there are for each prime, near q. The primes of the
// stride divide no candidate, which leaves more of them prime.
double CandidatesPerPrime(const Integer& stride, const Integer& q) {
  double candidates = std::numbers::ln2 * BitsOf(q);
  for (const uint32_t l : SmallPrimesBelow(kLeastListDepth)) {
    if (stride % l == 0) candidates -= candidates / l;
  }
  return std::max(candidates, 1.0);
}

// The greatest candidate within `steps` steps of the start; 0 if there is none.
Integer GreatestWithin(const ListRange& range, uint64_t steps) {
  Integer greatest = 0;
  for (const Arm& arm : range.arms) {
    const Segment segment = arm.Steps(0, steps);
    if (segment.count == 0) continue;
    greatest = std::max(greatest, arm.terms.At(segment.last()));
  }
  return greatest;
}

// About what a prime of `bits` bits takes of a Primes.
double BytesPerPrime(const ListParameters& parameters, int64_t bits) {
  double bytes = 1 + 8.0 * WordsFor(bits) * (parameters.root ? 2 : 1);
  if (parameters.certificate || parameters.root == Root::kGenerator) {
    bytes += sizeof(Extras);
  }
  // A proof by elliptic curves has a block for every few dozen bits.
  if (parameters.certificate) bytes += 100 + bits * bits / 16.0;
  return bytes;
}

// How far a list is likely to go, and the size of each piece.
struct Pace {
  uint64_t expected_steps;
  uint64_t piece_steps;
  uint64_t piece_bytes;
};

Pace ChoosePace(const ListParameters& parameters, const ListRange& range,
                const PrimePolicy& policy,
                const std::optional<CanonicalRoots>& roots) {
  const Integer& stride = range.arms[0].terms.stride;
  const uint64_t count =
      std::min(parameters.count.value_or(kMostTunedSteps), kMostTunedSteps);
  const Integer q = GreatestWithin(range, count);
  const double per_prime = CandidatesPerPrime(stride, q);
  const double needed = per_prime * static_cast<double>(count);
  const double prime_cost =
      policy.Cost(BitsOf(q)) + (roots ? roots->Cost(q) : 0);
  const double step_cost = CandidateCost(BitsOf(q)) + prime_cost / per_prime;
  // Twice the mean allows for two arms, or for the denser primes below q.
  const double prime_bytes = BytesPerPrime(parameters, BitsOf(q));
  const double step_bytes = 2 * prime_bytes / per_prime;
  const double fitting =
      std::min(kPieceCost / step_cost, kMostPieceBytes / step_bytes);
  // The last piece overshoots the count, by little if pieces are short.
  const uint64_t steps =
      std::clamp<uint64_t>(std::min(std::max(fitting, per_prime), needed / 2),
                           kLeastPieceSteps, kMostPieceSteps);
  return {static_cast<uint64_t>(std::min<double>(2 * needed, kMostTunedSteps)),
          steps,
          static_cast<uint64_t>(std::max(steps * step_bytes, prime_bytes))};
}

}  // namespace

absl::StatusOr<PrimeList> PrimeList::Create(const ListParameters& parameters,
                                            const ListLimits& limits,
                                            Kernel kernel,
                                            const Checkpoint& checkpoint) {
  PRIMEAP_RETURN_IF_ERROR(CheckKernel(kernel));
  ListLimits capped = limits;
  if (capped.sizes.q.bits > kMaxQBits) capped.sizes.q = {kMaxQBits};
  PRIMEAP_ASSIGN_OR_RETURN(ListRange range, RangeOfList(parameters, capped));
  PRIMEAP_ASSIGN_OR_RETURN(
      PrimePolicy policy,
      PrimePolicy::Create(
          parameters.primality, parameters.composite_probability,
          parameters.certificate && !parameters.total, capped.sizes));
  PRIMEAP_RETURN_IF_ERROR(
      policy.SetProver(parameters.order, kernel, checkpoint));
  // A list with no upper end is checked again at each prime.
  PRIMEAP_RETURN_IF_ERROR(policy.CheckSize(
      range.is_open ? BitsOf(GreatestWithin(range, 1))
                    : OddBitsUpTo(std::max<Integer>(range.q_max, 1))));
  State state = {parameters, capped.sizes.q, std::move(range),
                 std::move(policy)};

  if (parameters.root && !parameters.total) {
    PRIMEAP_ASSIGN_OR_RETURN(
        state.roots,
        CanonicalRoots::Create(*parameters.root, parameters.order,
                               state.policy.factor_test(), checkpoint));
    if (const auto refusal = state.roots->CheckRange(state.range.q_min)) {
      return ToStatus(*refusal);
    }
  }

  const Pace pace =
      ChoosePace(parameters, state.range, state.policy, state.roots);
  state.piece_steps = pace.piece_steps;
  state.piece_bytes = pace.piece_bytes;
  for (const Arm& arm : state.range.arms) {
    const PrimeFinder::Options options = {
        .kernel = kernel,
        .rounds = state.policy.rounds(),
        .expected =
            arm.Steps(0, std::max(pace.expected_steps, pace.piece_steps)),
        .segment_length = pace.piece_steps};
    PRIMEAP_ASSIGN_OR_RETURN(
        PrimeFinder finder,
        PrimeFinder::Create(arm.terms, options, checkpoint));
    state.finders.push_back(std::move(finder));
  }
  return PrimeList(std::make_shared<const State>(std::move(state)));
}

const ListParameters& PrimeList::parameters() const {
  return state_->parameters;
}

Bound PrimeList::composite() const {
  return state_->policy.Composite(
      BitsOf(GreatestWithin(state_->range, kMaxSteps)) > 64);
}

uint64_t PrimeList::sieve_bytes() const {
  return state_->finders[0].bytes() + state_->finders[1].bytes();
}

uint64_t PrimeList::piece_bytes() const { return state_->piece_bytes; }

uint64_t PrimeList::piece_count() const {
  const auto& [first, second] = state_->range.arms;
  const uint64_t steps = std::max(first.terms.count, second.terms.count);
  return steps / state_->piece_steps + 1;
}

}  // namespace primeap
