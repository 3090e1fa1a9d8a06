#include "core/proof/ecpp/descent.h"

#include <algorithm>
#include <limits>
#include <map>
#include <optional>
#include <span>
#include <utility>

#include "absl/strings/str_cat.h"
#include "core/kernels/arithmetic.h"
#include "core/kernels/rows.h"
#include "core/numbers/bits.h"
#include "core/numbers/modular.h"
#include "core/numbers/status_macros.h"
#include "core/primality/worst_case.h"
#include "core/proof/ecpp/curve_orders.h"
#include "core/proof/ecpp/square_roots.h"

namespace primeap {
namespace {

// A composite that passes the lanes' test would spoil the proof. Up to this
// size Baillie-PSW is cheap, and keeps them out; above, they are too rare.
constexpr int64_t kRetestedBits = 256;

// The steps from one number, best first within each batch of discriminants.
class StepSearch {
 public:
  StepSearch(const Integer& n, bool is_first, const DescentEffort& effort,
             Kernel kernel, const Checkpoint* checkpoint)
      : n_(n),
        bits_(static_cast<int>(BitsOf(n))),
        tiers_(is_first ? effort.first_tiers : effort.later_tiers),
        most_degree_(effort.most_degree),
        most_cost_(is_first ? std::numeric_limits<int64_t>::max()
                            : CostBeforeBacktracking(bits_)),
        most_next_bits_(bits_ - (is_first ? 1 : kLeastStepBits)),
        checkpoint_(*checkpoint),
        arithmetic_(kernel, bits_, checkpoint),
        square_roots_(n, &arithmetic_),
        orders_(n) {}

  // Passes over `skipped` steps, and returns the next, if there is one.
  absl::StatusOr<std::optional<DescentStep>> Find(int skipped) {
    while (true) {
      PRIMEAP_ASSIGN_OR_RETURN(const auto batch, NextDiscriminants());
      if (batch.empty()) return std::nullopt;
      PRIMEAP_RETURN_IF_ERROR(AddRoots(batch));
      PRIMEAP_ASSIGN_OR_RETURN(const auto candidates, CandidatesOf(batch));
      for (size_t at = 0;; ++at) {
        PRIMEAP_ASSIGN_OR_RETURN(at, FirstPrimeFrom(at, candidates));
        if (at == candidates.size()) break;
        if (skipped-- == 0) return StepOf(candidates[at]);
      }
    }
  }

 private:
  struct Candidate {
    const Discriminant* d;
    Integer order;
    Integer next;
  };
  using Batch = std::vector<const Discriminant*>;

  // Only a discriminant whose factors are all squares modulo n can give curves.
  // It then gives two orders, with a chance of 1 in its degree.
  absl::StatusOr<Batch> NextDiscriminants() {
    constexpr int64_t kWhole = 1 << 16;  // Expectations are in fixed point.
    const auto is_square = [&](int32_t factor) {
      return mpz_si_kronecker(factor, Mpz(n_)) == 1;
    };
    const int64_t wanted = OrdersPerBatch(bits_, tried_ == 0) * kWhole;
    Batch batch;
    for (int64_t expected = 0; expected < wanted;) {
      if (untried_.empty() && !batch.empty()) break;
      while (opened_ < tiers_ &&
             (untried_.empty() || opened_ < TiersAtOnce(bits_))) {
        PRIMEAP_ASSIGN_OR_RETURN(untried_.emplace_back(),
                                 DiscriminantsOfTier(opened_++, checkpoint_));
      }
      if (untried_.empty()) break;
      if (++tried_ % 1024 == 0) PRIMEAP_RETURN_IF_STOPPED(checkpoint_);
      const Discriminant& d = TakeCheapest();
      if (d.cost > most_cost_) break;
      if (d.degree <= most_degree_ &&
          std::all_of(d.factors().begin(), d.factors().end(), is_square)) {
        batch.push_back(&d);
        expected += 2 * kWhole / d.degree;
      }
    }
    return batch;
  }

  const Discriminant& TakeCheapest() {
    const auto tier = std::ranges::min_element(
        untried_, {}, [](const auto& rest) { return rest.front().cost; });
    const Discriminant& d = tier->front();
    *tier = tier->subspan(1);
    if (tier->empty()) untried_.erase(tier);
    return d;
  }

  absl::Status AddRoots(const Batch& batch) {
    std::vector<int32_t> missing;
    for (const Discriminant* d : batch) {
      for (const int32_t factor : d->factors()) {
        if (roots_.try_emplace(factor).second) missing.push_back(factor);
      }
    }
    PRIMEAP_ASSIGN_OR_RETURN(
        std::vector<Integer> roots,
        square_roots_.Of({missing.begin(), missing.end()}));
    for (size_t i = 0; i < missing.size(); ++i) {
      roots_[missing[i]] = std::move(roots[i]);
    }
    return absl::OkStatus();
  }

  absl::StatusOr<std::vector<Candidate>> CandidatesOf(const Batch& batch) {
    std::vector<Candidate> candidates;
    std::vector<Integer> large_parts;
    for (const Discriminant* d : batch) {
      PRIMEAP_RETURN_IF_STOPPED(checkpoint_);
      Integer root = 1;
      for (const int32_t factor : d->factors()) {
        root = root * roots_.at(factor) % n_;
      }
      for (const Integer& order : orders_.For(d->value, root)) {
        candidates.push_back({d, order, 0});
        large_parts.push_back(order);
      }
    }
    PRIMEAP_RETURN_IF_ERROR(
        RemoveSmallPrimes(large_parts, SmoothBits(bits_), checkpoint_));
    for (size_t i = 0; i < candidates.size(); ++i) {
      candidates[i].next = std::move(large_parts[i]);
    }
    // The theorem needs next > (n^(1/4) + 1)^2, which is below 2 sqrt(n).
    std::erase_if(candidates, [&](const Candidate& candidate) {
      const int64_t bits = BitsOf(candidate.next);
      return bits < bits_ / 2 + 3 || bits > most_next_bits_;
    });
    const auto rank = [&](const Candidate& candidate) {
      return BitsOf(candidate.next) +
             CurveCostInBits(CurveCost(*candidate.d, bits_));
    };
    std::stable_sort(candidates.begin(), candidates.end(),
                     [&](const Candidate& a, const Candidate& b) {
                       return rank(a) < rank(b);
                     });
    return candidates;
  }

  // The place of the first probable prime from `at` on, or else the end.
  absl::StatusOr<size_t> FirstPrimeFrom(size_t at,
                                        std::span<const Candidate> candidates) {
    std::vector<Integer> numbers;
    PassFlags passed;
    for (; at < candidates.size(); at += numbers.size()) {
      numbers.resize(std::min(arithmetic_.lanes(), candidates.size() - at));
      for (size_t i = 0; i < numbers.size(); ++i) {
        numbers[i] = candidates[at + i].next;
      }
      const Rows rows = RowsOf(numbers, bits_);
      if (!arithmetic_.EulerTest(rows.View(0, rows.size()), &passed)) {
        return absl::CancelledError("cancelled");
      }
      for (size_t i = 0; i < numbers.size(); ++i) {
        if (passed[i] != 0 && (BitsOf(numbers[i]) > kRetestedBits ||
                               PassesBailliePsw(numbers[i]))) {
          return at + i;
        }
      }
    }
    return candidates.size();
  }

  DescentStep StepOf(const Candidate& candidate) const {
    DescentStep step = {n_, *candidate.d, {}, candidate.order, candidate.next};
    for (const int32_t factor : step.d.factors()) {
      step.roots.push_back(roots_.at(factor));
    }
    return step;
  }

  Integer n_;
  int bits_;
  int tiers_;
  int most_degree_;
  int64_t most_cost_;
  int most_next_bits_;
  const Checkpoint& checkpoint_;
  Arithmetic arithmetic_;
  SquareRoots square_roots_;
  CurveOrders orders_;
  int opened_ = 0;     // Tiers.
  int64_t tried_ = 0;  // Discriminants.
  // What is left of the open tiers; none of these is empty.
  std::vector<std::span<const Discriminant>> untried_;
  std::map<int32_t, Integer> roots_;  // Of prime discriminants.
};

}  // namespace

absl::StatusOr<std::vector<DescentStep>> Descend(const Integer& n,
                                                 Kernel kernel,
                                                 const Checkpoint& checkpoint,
                                                 const DescentEffort& effort) {
  std::vector<DescentStep> steps;
  // For each number of the chain, how many of its steps led nowhere. That is
  // rare, so its search is then run again rather than kept in memory.
  std::vector<int> dead_ends = {0};
  while (steps.empty() || BitsOf(steps.back().next) > 64) {
    StepSearch search(steps.empty() ? n : steps.back().next, steps.empty(),
                      effort, kernel, &checkpoint);
    PRIMEAP_ASSIGN_OR_RETURN(std::optional<DescentStep> step,
                             search.Find(dead_ends.back()));
    if (step) {
      steps.push_back(*std::move(step));
      dead_ends.push_back(0);
    } else if (steps.empty()) {
      return absl::NotFoundError(
          absl::StrCat("no proof was found for a probable prime of ", BitsOf(n),
                       " bits: none of the prover's elliptic curves suits it"));
    } else {
      steps.pop_back();
      dead_ends.pop_back();
      ++dead_ends.back();
    }
  }
  return steps;
}

}  // namespace primeap
