// The rule for collecting triples whose q all differ: walk the indexes, keep
// the first triple of each q, and stop when there are enough or no hope of
// more.
//
//   DistinctFilter filter(DistinctRuleFor(plan), 8);
//   while (!filter.finished()) {
//     // Take the next index; `q` is empty for a FAIL.
//     if (filter.Keep(q)) ...
//   }
//   return filter.status();
//
// The filter is inline, so that the client, which does not link the core,
// shares it. A server sends its clients the rule.

#ifndef PRIMEAP_DISTINCT_H_
#define PRIMEAP_DISTINCT_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_set>
#include <utility>

#include "absl/status/status.h"
#include "primeap/refusal.h"

namespace primeap {

class Plan;

// If n different q are found and another is as likely as they are, it stays
// hidden for 32 (n + 1) triples with a chance below e^-32. The defaults suit a
// plan under which FAIL is rare.
struct DistinctRule {
  // With n found, the walk gives up once patience + n * patience_per_q indexes
  // in a row bring no new q.
  uint64_t patience = 1000;
  uint64_t patience_per_q = 32;
  std::optional<uint64_t> primes = {};  // How many q exist, if that is known.
  // What to change after giving up. Names of fields stand in backquotes.
  std::string advice = "Raise `q_bits` or `q_max`, or ask for fewer.";
};

DistinctRule DistinctRuleFor(const Plan& plan);

// Its decisions depend on the sequence of results alone, never on how that was
// cut into calls. It remembers every q.
class DistinctFilter {
 public:
  DistinctFilter(DistinctRule rule, uint64_t wanted)
      : rule_(std::move(rule)), wanted_(wanted) {}

  // Takes the q of the next index, in any one encoding, or nothing for a FAIL.
  // True if it is new.
  bool Keep(std::string_view q) {
    const bool is_new = !q.empty() && seen_.emplace(q).second;
    dry_run_ = is_new ? 0 : dry_run_ + 1;
    return is_new;
  }

  uint64_t found() const { return seen_.size(); }
  uint64_t missing() const { return wanted_ - found(); }
  // How many of the last indexes brought no new q.
  uint64_t dry_run() const { return dry_run_; }

  bool finished() const {
    return missing() == 0 || found() == rule_.primes ||
           dry_run_ >= rule_.patience + rule_.patience_per_q * found();
  }

  // Once the walk has finished, or has run out of indexes: OK if none is
  // missing, and else OUT_OF_RANGE, with a Refusal that says why.
  absl::Status status() const {
    if (missing() == 0) return absl::OkStatus();
    std::string reason = "found only " + std::to_string(found()) + " of " +
                         std::to_string(wanted_) + " distinct q";
    if (!finished()) {
      reason += " before the last index; try a smaller `first_index`";
    } else if (found() == rule_.primes) {
      reason += ": only " + std::to_string(found()) + " exist. " + rule_.advice;
    } else {
      reason += ", and gave up after " + std::to_string(dry_run_) +
                " indexes in a row with no new one. " + rule_.advice;
    }
    return ToStatus({"", reason}, absl::StatusCode::kOutOfRange);
  }

 private:
  DistinctRule rule_;
  uint64_t wanted_;
  std::unordered_set<std::string> seen_;
  uint64_t dry_run_ = 0;
};

}  // namespace primeap

#endif  // PRIMEAP_DISTINCT_H_
