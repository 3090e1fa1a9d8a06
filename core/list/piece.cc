// Computes one piece of a list: finds the primes of each arm, merges them, and
// then does what is asked for each prime.

#include <algorithm>
#include <array>
#include <utility>

#include "core/kernels/words.h"
#include "core/list/list_state.h"
#include "core/numbers/bits.h"
#include "core/numbers/status_macros.h"
#include "primeap/list.h"

namespace primeap {
namespace {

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
    return left_ == 0 ? kMaxSteps : arm_.StepAt(first_ + found_.offsets[row()]);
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

absl::StatusOr<Primes> PrimeList::Piece(uint64_t piece,
                                        const Checkpoint& checkpoint) const {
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
  primes.order_ = state_->parameters.order;
  primes.width_ = width;
  primes.q_.resize(size * width);
  primes.evidence_.resize(size);
  for (size_t i = 0; i < size; ++i) {
    ArmCursor& nearer = first.step() <= second.step() ? first : second;
    primes.evidence_[i] = nearer.Take(&primes.q_[i * width], width);
  }
  if (state_->roots || state_->policy.NeedsMore()) {
    PRIMEAP_RETURN_IF_ERROR(Complete(primes, checkpoint));
  }
  return primes;
}

// Proves each prime as the mode asks, and adds its root and its certificate.
// This is slow, so it stops at the count, beyond which no prime is listed.
absl::Status PrimeList::Complete(Primes& primes,
                                 const Checkpoint& checkpoint) const {
  const ListParameters& parameters = state_->parameters;
  const PrimePolicy& policy = state_->policy;
  const std::optional<CanonicalRoots>& roots = state_->roots;
  const size_t width = primes.width_;
  const bool has_generator = roots && parameters.root == Root::kGenerator;
  if (roots) primes.omega_.resize(primes.q_.size());
  if (has_generator || policy.certifies()) primes.extras_.resize(primes.size());

  size_t kept = 0;
  // Moves prime i to place `kept`; false if it proves to be composite.
  const auto complete = [&](size_t i) -> absl::StatusOr<bool> {
    CopyWords(&primes.q_[kept * width], width, &primes.q_[i * width], width);
    primes.evidence_[kept] = primes.evidence_[i];
    if (policy.NeedsMore()) {
      PRIMEAP_ASSIGN_OR_RETURN(
          auto proof,
          policy.Finish(primes.prime(kept), primes.evidence_[i], checkpoint));
      if (!proof) return false;
      primes.evidence_[kept] = proof->evidence;
      if (policy.certifies()) {
        primes.extras_[kept].certificate = std::move(proof->certificate);
      }
    }
    if (roots) {
      uint64_t generator = 0;
      PRIMEAP_RETURN_IF_ERROR(roots->Find(primes.q(kept),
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

}  // namespace primeap
