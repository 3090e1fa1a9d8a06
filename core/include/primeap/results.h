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

// p and q are prime, p divides q - 1, and omega has order p modulo q. Where a
// request gives any order, `p` holds that, prime or not.
struct Triple {
  Integer p;
  Integer q;
  Integer omega;

  bool operator==(const Triple&) const = default;
};

// Functions of a triple, each set only if the parameters ask for it.
struct Extras {
  std::optional<Integer> two_adic_root;  // Of order 2^two_adicity modulo q.
  std::optional<Integer> lifted_omega;   // Of order p modulo q^lift_power.
  std::optional<std::string> certificate;
  std::optional<Integer> generator = {};  // The least primitive root modulo q.

  bool operator==(const Extras&) const = default;
};

// A number as 64-bit words, least significant first, perhaps with zeros on top.
using Words = std::span<const uint64_t>;

// Replaces `*text` with the decimal digits of `number`, reusing its memory.
void ToDecimal(Words number, std::string* text);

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
