// A list in pieces: how large they are, how one is computed, and how they are
// read in sequence.

#include "primeap/list.h"

#include <algorithm>
#include <array>
#include <numbers>
#include <optional>
#include <utility>

#include "absl/strings/str_cat.h"
#include "core/list/range.h"
#include "core/numbers/bits.h"
#include "core/numbers/guest.h"
#include "core/numbers/refusals.h"
#include "core/numbers/small_primes.h"
#include "core/numbers/status_macros.h"
#include "core/numbers/words.h"
#include "core/progression/prime_finder.h"
#include "core/proof/certificate.h"
#include "core/roots/canonical_roots.h"
#include "primeap/refusal.h"

namespace primeap {
namespace {

// The sizes of pieces change no result. Times are in nanoseconds.

// A piece should take about this long. Shorter ones spend more on hand-offs and
// messages; longer ones delay the first prime, and spread less evenly.
constexpr double kPieceCost = 2e6;

// The steps of a piece. Fewer would leave lanes empty. More would take the
// sieve out of the processor's cache.
constexpr uint64_t kLeastPieceSteps = 16;
constexpr uint64_t kMostPieceSteps = 1 << 17;

// The most that the primes of a piece should take, which a stalled stream
// holds.
constexpr double kMostPieceBytes = 128 << 10;

// A list without a count is tuned for this many steps.
constexpr uint64_t kMostTunedSteps = uint64_t{1} << 32;

// Sieving a candidate and passing over it.
constexpr double kSieveCost = 2;

// A list whose tests are expected to be proofs promises that they are, up to
// this size: a prime that they leave in doubt is then proved at little cost.
constexpr int64_t kMostPromisedBits = 256;

// Whether the tests in the lanes leave a proof to be made for each prime.
bool NeedsProofs(const ListParameters& in) {
  return in.primality != Primality::kProbable || in.certificate;
}

// A Refusal if the proofs that are asked for do not take q of `bits` bits.
absl::Status CheckProofSize(const ListParameters& in, int64_t bits,
                            const PlanLimits& limits) {
  std::optional<Refusal> refusal = CheckPrimalityLimit(
      in.primality, bits, in.safe ? bits - 1 : bits, limits);
  if (!refusal && in.certificate) {
    const Integer end = Integer(1) << bits;
    refusal = CheckCertificateLimit(
        in.safe ? CertifiedRange{end, (end - 1) / 2, end}
                : CertifiedRange{StrideOfOrder(in.order), in.order, end},
        limits);
  }
  return refusal ? ToStatus(*refusal) : absl::OkStatus();
}

// Roughly what a prime takes after its first test.
double PrimeCost(const ListParameters& in, int64_t bits) {
  if (in.primality == Primality::kAks || (bits > 64 && NeedsProofs(in)))
    return kPieceCost;
  if (in.certificate) return 10000;
  return PowerNanoseconds(bits) *
         (bits > 64 ? RoundsToMeet(in.composite_probability) : 2);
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
                const std::optional<CanonicalRoots>& roots) {
  const uint64_t count =
      std::min(parameters.count.value_or(kMostTunedSteps), kMostTunedSteps);
  const Integer q = GreatestWithin(range, count);
  const double per_prime =
      TermsPerPrime(range.arms[0].terms.step, q, parameters.safe);
  const double needed = per_prime * static_cast<double>(count);
  const double prime_cost =
      PrimeCost(parameters, BitsOf(q)) + (roots ? roots->Cost(q) : 0);
  const double step_cost =
      kSieveCost +
      SurvivingShare(parameters.safe) * PowerNanoseconds(BitsOf(q)) +
      prime_cost / per_prime;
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

// Goes through the primes of one segment in the sequence of their arm.
class ArmCursor {
 public:
  ArmCursor(const Arm* arm, Segment segment, SegmentPrimes found)
      : arm_(*arm),
        first_(segment.first),
        found_(std::move(found)),
        left_(found_.offsets.size()) {}

  size_t left() const { return left_; }
  int width() const { return found_.numbers.width(); }

  // The step of the next prime; past any if there is none.
  uint64_t step() const {
    return left_ == 0 ? kMaxTerms : arm_.StepAt(first_ + found_.offsets[row()]);
  }

  // Writes the next prime, in `q_width` words.
  Evidence Take(uint64_t* q, int q_width) {
    const size_t i = row();
    --left_;
    CopyWords(q, q_width, found_.numbers[i], width());
    if (UsedWords(q, q_width) == 1) return Evidence::kDeterministic;
    return found_.proved[i] != 0 ? Evidence::kPocklington
                                 : Evidence::kMillerRabin;
  }

 private:
  size_t row() const {
    return arm_.descends ? left_ - 1 : found_.offsets.size() - left_;
  }

  const Arm& arm_;
  uint64_t first_;
  SegmentPrimes found_;
  size_t left_;
};

}  // namespace

struct PrimeList::State {
  absl::Status Prepare(const ListParameters& given, const ListLimits& limits,
                       Kernel kernel, const Checkpoint& checkpoint);

  ListParameters parameters;  // As given.
  ListParameters work;        // The same, less what a total does not need.
  PlanLimits sizes;
  ListRange range;
  PrimePolicy policy;
  mutable KeptProofs kept;
  std::vector<Integer> order_primes;  // For certificates.
  // For safe primes each q has its own, and these only give the cost.
  std::optional<CanonicalRoots> roots;
  // Piece i has this many steps of each arm, from i times as many.
  uint64_t piece_steps = 0;
  uint64_t piece_bytes = 0;
  std::vector<PrimeFinder> finders;  // One for each arm.
  Bound composite;
};

absl::Status PrimeList::State::Prepare(const ListParameters& given,
                                       const ListLimits& limits, Kernel kernel,
                                       const Checkpoint& checkpoint) {
  PRIMEAP_RETURN_IF_ERROR(CheckKernel(kernel));
  parameters = work = given;
  if (given.total) {
    work.certificate = false;
    work.root.reset();
  }
  ListLimits capped = limits;
  if (capped.sizes.q.bits > kMaxQBits) capped.sizes.q = {kMaxQBits};
  sizes = capped.sizes;
  PRIMEAP_ASSIGN_OR_RETURN(range, RangeOfList(work, capped));
  if (const auto refusal =
          CheckCompositeProbability(work.composite_probability)) {
    return ToStatus(*refusal);
  }
  policy = PolicyOf(work.primality, RoundsToMeet(work.composite_probability),
                    kernel, work.certificate ? &kept : nullptr);
  if (work.certificate) {
    PRIMEAP_ASSIGN_OR_RETURN(order_primes,
                             PrimesOfOrder(work.order, checkpoint));
  }
  // A list with no upper end is checked again at each prime.
  if (NeedsProofs(work)) {
    PRIMEAP_RETURN_IF_ERROR(CheckProofSize(
        work,
        range.is_open ? BitsOf(GreatestWithin(range, 1))
                      : OddBitsUpTo(std::max<Integer>(range.q_max, 1)),
        sizes));
  }
  if (work.root) {
    PRIMEAP_ASSIGN_OR_RETURN(
        roots,
        CanonicalRoots::Create(*work.root, work.order, policy, checkpoint));
    if (const auto refusal = roots->CheckRange(range.q_min))
      return ToStatus(*refusal);
  }

  const Pace pace = ChoosePace(work, range, roots);
  piece_steps = pace.piece_steps;
  piece_bytes = pace.piece_bytes;
  const uint64_t likely_steps = std::max(pace.expected_steps, piece_steps);
  const bool may_go_further = !work.count || likely_steps >= kMostTunedSteps;
  bool lanes_prove_all = true;
  for (const Arm& arm : range.arms) {
    const PrimeFinder::Options options = {
        .kernel = kernel,
        .rounds = NeedsProofs(work) ? 0 : policy.rounds,
        .expected = arm.Steps(0, likely_steps),
        .segment_length = piece_steps,
        .safe = work.safe};
    PRIMEAP_ASSIGN_OR_RETURN(
        PrimeFinder finder,
        PrimeFinder::Create(arm.terms, options, checkpoint));
    if (arm.terms.count > 0) {
      const Integer greatest = arm.terms.At(
          (may_go_further ? arm.Steps(0, kMaxTerms) : options.expected).last());
      lanes_prove_all &=
          BitsOf(greatest) <= kMostPromisedBits && finder.ProvesUpTo(greatest);
    }
    finders.push_back(std::move(finder));
  }
  if (lanes_prove_all && !NeedsProofs(work)) policy.mode = Primality::kProven;
  composite = work.certificate ? Bound{0, Basis::kProven}
                               : CompositeBound(policy, kMaxQBits);
  return absl::OkStatus();
}

absl::StatusOr<PrimeList> PrimeList::Create(const ListParameters& parameters,
                                            const ListLimits& limits,
                                            Kernel kernel,
                                            const Checkpoint& checkpoint) {
  return AsGuest(checkpoint,
                 [&](const Checkpoint& own) -> absl::StatusOr<PrimeList> {
                   auto state = std::make_shared<State>();
                   PRIMEAP_RETURN_IF_ERROR(
                       state->Prepare(parameters, limits, kernel, own));
                   return PrimeList(std::move(state));
                 });
}

const ListParameters& PrimeList::parameters() const {
  return state_->parameters;
}

Bound PrimeList::composite() const { return state_->composite; }

uint64_t PrimeList::sieve_bytes() const {
  return state_->finders[0].bytes() + state_->finders[1].bytes();
}

uint64_t PrimeList::piece_bytes() const { return state_->piece_bytes; }

uint64_t PrimeList::piece_count() const {
  const auto& [first, second] = state_->range.arms;
  const uint64_t steps = std::max(first.terms.count, second.terms.count);
  return steps / state_->piece_steps + 1;
}

absl::StatusOr<Primes> PrimeList::Piece(uint64_t piece,
                                        const Checkpoint& checkpoint) const {
  return AsGuest(checkpoint, [&](const Checkpoint& own) {
    return ComputePiece(piece, own);
  });
}

// Finds the primes of each arm, merges them, and completes each.
absl::StatusOr<Primes> PrimeList::ComputePiece(
    uint64_t piece, const Checkpoint& checkpoint) const {
  Primes primes;
  if (piece >= piece_count()) return primes;
  std::vector<ArmCursor> cursors;
  for (size_t i = 0; i < state_->finders.size(); ++i) {
    const Arm& arm = state_->range.arms[i];
    const Segment segment =
        arm.Steps(piece * state_->piece_steps, state_->piece_steps);
    PRIMEAP_ASSIGN_OR_RETURN(SegmentPrimes found,
                             state_->finders[i].Find(segment, checkpoint));
    cursors.emplace_back(&arm, segment, std::move(found));
  }

  ArmCursor& first = cursors[0];
  ArmCursor& second = cursors[1];
  const size_t size = first.left() + second.left();
  const int width = std::max(first.width(), second.width());
  const ListParameters& in = state_->work;
  if (!in.safe) primes.order_ = in.order;
  primes.width_ = width;
  primes.q_.resize(size * width);
  primes.evidence_.resize(size);
  for (size_t i = 0; i < size; ++i) {
    ArmCursor& nearer = first.step() <= second.step() ? first : second;
    primes.evidence_[i] = nearer.Take(&primes.q_[i * width], width);
  }
  const ListRange& range = state_->range;
  if (range.step_of_two && *range.step_of_two / state_->piece_steps == piece) {
    size_t place = 0;
    while (place < size && primes.prime(place) < range.two_precedes) ++place;
    *primes.q_.insert(primes.q_.begin() + place * width, width, 0) = 2;
    primes.evidence_.insert(primes.evidence_.begin() + place,
                            Evidence::kDeterministic);
  }
  const bool breaks_promise =
      state_->policy.mode == Primality::kProven && width > 1 &&
      std::ranges::count(primes.evidence_, Evidence::kMillerRabin) > 0;
  if (in.root || NeedsProofs(in) || breaks_promise) {
    PRIMEAP_RETURN_IF_ERROR(Complete(primes, checkpoint));
  }
  return primes;
}

// Proves each prime as the mode asks, and adds its root and its certificate.
// This is slow, so it stops at the count, beyond which no prime is listed.
absl::Status PrimeList::Complete(Primes& primes,
                                 const Checkpoint& checkpoint) const {
  const ListParameters& parameters = state_->work;
  const PrimePolicy& policy = state_->policy;
  const std::optional<CanonicalRoots>& roots = state_->roots;
  const size_t width = primes.width_;
  const bool has_generator = roots && parameters.root == Root::kGenerator;
  if (roots) primes.omega_.resize(primes.q_.size());
  if (has_generator || parameters.certificate)
    primes.extras_.resize(primes.size());

  size_t kept = 0;
  // Moves prime i to place `kept`; false if it proves to be composite.
  const auto complete = [&](size_t i) -> absl::StatusOr<bool> {
    CopyWords(&primes.q_[kept * width], width, &primes.q_[i * width], width);
    primes.evidence_[kept] = primes.evidence_[i];
    if (NeedsProofs(parameters)) {
      PRIMEAP_RETURN_IF_ERROR(CheckProofSize(
          parameters, BitLength(primes.q(kept).data(), width), state_->sizes));
    }
    const bool is_in_doubt =
        primes.evidence_[i] == Evidence::kMillerRabin &&
        (policy.mode == Primality::kProven || parameters.certificate);
    if (is_in_doubt || policy.mode == Primality::kAks) {
      PRIMEAP_ASSIGN_OR_RETURN(
          const std::optional<Evidence> evidence,
          (parameters.safe ? EstablishSafePrime : EstablishPrime)(
              primes.prime(kept), policy, checkpoint));
      if (!evidence) return false;
      primes.evidence_[kept] = *evidence;
    }
    std::vector<Integer> half;  // The one prime of a safe prime's order.
    if (parameters.safe) half = {primes.order(kept)};
    if (parameters.certificate) {
      PRIMEAP_ASSIGN_OR_RETURN(
          primes.extras_[kept].certificate,
          Certify(
              primes.order(kept), parameters.safe ? half : state_->order_primes,
              primes.prime(kept), policy.kernel, checkpoint, &state_->kept));
      if (parameters.safe) state_->kept.Forget(half[0]);
    }
    if (parameters.root) {
      std::optional<CanonicalRoots> own;
      if (parameters.safe) own.emplace(*parameters.root, half[0], half);
      uint64_t generator = 0;
      PRIMEAP_RETURN_IF_ERROR((own ? own : roots)
                                  ->Find(primes.q(kept),
                                         {&primes.omega_[kept * width], width},
                                         &generator, checkpoint));
      if (has_generator) primes.extras_[kept].generator = generator;
    }
    return true;
  };

  const uint64_t most = parameters.count.value_or(primes.size());
  for (size_t i = 0; i < primes.size() && kept < most; ++i) {
    const absl::StatusOr<bool> is_prime = complete(i);
    // A refusal counts only if the list gets as far as this prime.
    if (absl::IsInvalidArgument(is_prime.status())) {
      primes.refusal_ = is_prime.status();
      break;
    }
    if (!is_prime.ok()) return is_prime.status();
    if (*is_prime) ++kept;
  }
  primes.evidence_.resize(kept);
  return absl::OkStatus();
}

Integer Primes::prime(size_t i) const { return IntegerOf(q(i)); }

Integer Primes::order(size_t i) const {
  if (order_) return *order_;
  return prime(i) >> 1;
}

Triple Primes::triple(size_t i) const {
  return {order(i), prime(i), IntegerOf(omega(i))};
}

const Extras& Primes::extras(size_t i) const {
  static const Extras& none = *new Extras();
  return extras_.empty() ? none : extras_[i];
}

bool ListReader::done() const {
  return listed_ == list_.parameters().count ||
         (status_.ok() && pieces_taken_ == list_.piece_count());
}

Primes ListReader::Take(Primes piece) {
  if (done() || !status_.ok()) return {};
  const PrimeList::State& state = *list_.state_;
  ++pieces_taken_;
  if (state.parameters.count) {
    piece.evidence_.resize(
        std::min<uint64_t>(piece.size(), *state.parameters.count - listed_));
  }
  listed_ += piece.size();
  if (listed_ == state.parameters.count) return piece;

  std::optional<Refusal> refusal = GetRefusal(piece.refusal_);
  if (!refusal && state.range.is_open && pieces_taken_ >= list_.piece_count()) {
    refusal = Refusal{"count", absl::StrCat("needs q past the limit of ",
                                            DescribeLimit(state.sizes.q))};
    if (listed_ > 0) refusal->changes.emplace_back("count", listed_);
  }
  if (refusal) {
    absl::StrAppend(&refusal->reason, ", at index ", listed_);
    status_ = ToStatus(*refusal);
  }
  return piece;
}

absl::StatusOr<Primes> ListReader::Next(const Checkpoint& checkpoint) {
  Primes primes;
  while (primes.size() == 0 && !done()) {
    PRIMEAP_RETURN_IF_ERROR(status_);
    PRIMEAP_ASSIGN_OR_RETURN(Primes piece,
                             list_.Piece(pieces_taken_, checkpoint));
    primes = Take(std::move(piece));
  }
  return primes;
}

absl::StatusOr<uint64_t> PrimeList::Total(const Checkpoint& checkpoint) const {
  ListReader reader(*this);
  while (!reader.done()) {
    PRIMEAP_RETURN_IF_ERROR(reader.Next(checkpoint).status());
  }
  return reader.listed();
}

}  // namespace primeap
