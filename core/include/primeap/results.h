// What a Generator returns.

#ifndef PRIMEAP_RESULTS_H_
#define PRIMEAP_RESULTS_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "primeap/evidence.h"
#include "primeap/integer.h"
#include "primeap/plan.h"
#include "primeap/types.h"

namespace primeap {

enum class Step : uint8_t { kP, kQ, kOmega };

// How the search for one index went.
struct Outcome {
  uint64_t index = 0;
  // Set for the paper's FAIL: the step that ran out in the last attempt.
  std::optional<Step> failed_step;
  // Meaningless for a FAIL.
  Evidence p_evidence = Evidence::kDeterministic;
  Evidence q_evidence = Evidence::kDeterministic;
  uint32_t attempts = 0;
  Draws draws;  // Of the last attempt.

  bool operator==(const Outcome&) const = default;
};

// The results for a run of indexes. Numbers stay in flat arrays until they
// are asked for, since at word sizes an Integer costs as much as a search.
class Results {
 public:
  size_t size() const { return outcomes_.size(); }
  const Outcome& outcome(size_t i) const { return outcomes_[i]; }

  // Empty for a FAIL.
  std::optional<Triple> triple(size_t i) const;
  const Extras& extras(size_t i) const;

  // The triple, without allocation; zeros for a FAIL. Valid while *this is.
  Words p(size_t i) const { return {&p_[i * p_words_], p_words_}; }
  Words q(size_t i) const { return {&q_[i * q_words_], q_words_}; }
  Words omega(size_t i) const { return {&omega_[i * q_words_], q_words_}; }

  // Adds result `i` of `from`, which has the same plan as those before it.
  void Append(const Results& from, size_t i);
  // Adds them all.
  void Append(const Results& from);

  bool operator==(const Results&) const = default;

 private:
  friend class Generator;

  size_t p_words_ = 0;
  size_t q_words_ = 0;
  std::vector<Outcome> outcomes_;
  std::vector<uint64_t> p_;
  std::vector<uint64_t> q_;
  std::vector<uint64_t> omega_;
  std::vector<Extras> extras_;  // Empty if none was asked for.
};

// One sentence on what to change when `step` runs out of draws under `plan`.
// Names of fields stand in backquotes.
std::string FailureAdvice(const Plan& plan, Step step);

}  // namespace primeap

#endif  // PRIMEAP_RESULTS_H_
