#include "core/plan/ranges.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "absl/strings/str_cat.h"
#include "core/numbers/bits.h"
#include "core/plan/analysis.h"
#include "core/progression/progression.h"

namespace primeap {
namespace {

// At the default epsilon, the budget of a safe prime fits up to 11,900 bits.
constexpr int kMostAdvisedSafeBits = 8192;

bool QIsGiven(const Parameters& in) { return in.q_bits || in.q_max; }

// The ranges for lambda, or for the fixed p or order in its place. Empty
// if q would be too large.
std::optional<Ranges> RangesFor(const Parameters& in, const Integer& lambda,
                                int64_t most_bits) {
  Ranges ranges;
  const bool is_fixed = !DrawsP(in);
  ranges.p_min = is_fixed ? lambda : Integer(lambda + 1);
  ranges.p_max = is_fixed ? lambda : Integer(2 * lambda - 1);
  if (in.q_bits) {
    ranges.q_min = Integer(1) << (*in.q_bits - 1);
    ranges.q_max = 2 * ranges.q_min - 1;
  } else if (in.q_max) {
    ranges.q_min = in.q_min.value_or(0);
    ranges.q_max = *in.q_max;
  } else {
    const uint32_t exponent = in.q_exponent.value_or(kPaperExponent);
    if (exponent * (BitsOf(lambda) - 1) > most_bits) return std::nullopt;
    ranges.q_max = pow(lambda, exponent);
    if (OddBitsUpTo(ranges.q_max) > most_bits ||
        BitsOf(ranges.q_max) > kMaxQBits) {
      return std::nullopt;
    }
  }
  // The stride is 2^t times the order, and t is at least 1 so that every
  // candidate is odd. There are two exceptions, with t = 0: an even order makes
  // them odd by itself, and order 1 must be able to draw the prime 2 if that is
  // in the range.
  const bool needs_no_two =
      in.order && (!bit_test(lambda, 0) || (lambda == 1 && ranges.q_min <= 2));
  ranges.t = needs_no_two ? 0 : std::max(in.two_adicity, 1U);
  return ranges;
}

Violation RefuseLargeQ(const Parameters& in, const Integer& lambda,
                       const Limit& q_limit) {
  const int64_t exponent = in.q_exponent.value_or(kPaperExponent);
  Violation violation = {
      in.q_exponent     ? "q_exponent"
      : in.p            ? "p"
      : in.order        ? "order"
      : in.p_bits       ? "p_bits"
      : in.lambda_bound ? "lambda_bound"
                        : "rule",
      absl::StrCat(in.order ? "with an order of " : "with p of ",
                   BitsOf(lambda), " bits, q up to ",
                   in.order ? "order^"
                   : in.p   ? "p^"
                            : "lambda^",
                   exponent, " is over the limit of ", DescribeLimit(q_limit)),
      {}};
  const int64_t fits = q_limit.bits / BitsOf(lambda);
  if (fits >= 2) violation.remedies.emplace_back("q_exponent", fits);
  violation.remedies.emplace_back("q_bits", q_limit.bits);
  return violation;
}

// Whether sizes alone show that lambda in [2^b, 2^(b+1)), with Q < 2^n, is no
// good. Sparing the analysis of thousands of lambda keeps refusals quick; this
// never turns down one that the analysis would take.
bool IsHopeless(const Parameters& in, Rule rule, int64_t b, int64_t n) {
  const int64_t t = std::max(in.two_adicity, 1U);
  // With a factor to hit, p_divides > 2^-b and q_divides > 2^(t-n), or >= 1.
  if (in.nu && in.d_bits > static_cast<uint64_t>(b) &&
      -b > std::ilogb(*in.nu)) {
    return true;
  }
  if (in.mu && in.k_bits >= static_cast<uint64_t>(std::max(n, b + 3)) &&
      (t - n > std::ilogb(*in.mu) || b + t >= n)) {
    return true;
  }
  if (rule == Rule::kPaper) return false;
  if (b + t >= n) return true;  // There is no candidate for q.
  if (in.q_min && BitsOf(*in.q_max - *in.q_min) < b) return true;
  if (rule == Rule::kPractical) return false;
  if (t > 1 || n < 2 * b + 3) return true;
  // B > 2^11 (ln Q)^4 max(1/lambda, lambda/Q^(1/2), lambda^(1/2)/Q^(1/3),
  // 1/Q^(1/6)), and ln Q > n/2. Each division below loses less than a bit.
  const int64_t log2_ln_q = std::bit_width(static_cast<uint64_t>(n)) - 2;
  const int64_t log2_bad =
      10 + 4 * log2_ln_q + std::max({-b, b - n / 2, b / 2 - n / 3, -n / 6});
  return log2_bad > std::ilogb(in.epsilon);
}

bool Satisfies(const Parameters& in, Rule rule, const Ranges& ranges) {
  if (rule == Rule::kPaper && !in.mu && !in.nu) return true;
  const FixedOrder none;
  const Analysis analysis(in, ranges, none);
  if (!analysis.MeetsNu() || !analysis.MeetsMu()) return false;
  if (rule == Rule::kPaper) return true;
  const Failure failure = FailureForRules(analysis);
  return rule == Rule::kTight ? failure.basis == Basis::kProven
                              : failure.all_attempts <= in.epsilon;
}

Violation RefuseRule(const Parameters& in, Rule rule, const Limit& q_limit) {
  std::string needs = rule == Rule::kTight ? "proves the failure bound"
                      : rule == Rule::kPractical
                          ? "brings the failure figure down to `epsilon`"
                          : "leaves room for q";
  if (in.mu) needs += " and meets `mu`";
  if (in.nu) needs += " and meets `nu`";
  if (rule == Rule::kTight && in.two_adicity > 1) {
    needs += " (no bound is proven with `two_adicity`)";
  } else if (rule == Rule::kTight && in.q_min > 2) {
    needs +=
        " (none is proven with `q_min`, but for the upper half of `q_max`)";
  }
  Violation violation = {
      "rule",
      absl::StrCat("no lambda ", needs, " with this range of q",
                   QIsGiven(in) ? "" : ", within " + DescribeLimit(q_limit)),
      {{"q_exponent", kPaperExponent}}};
  if (rule != Rule::kPractical) {
    violation.remedies.emplace_back("rule", "practical");
  }
  if (in.mu || in.nu) {
    violation.remedies.emplace_back(in.mu ? "mu" : "nu", "");
  } else {
    violation.remedies.emplace_back("p_bits", 2);
  }
  return violation;
}

// Doubles lambda, from the rule's starting point, until it is good.
MaybeViolation ApplyRule(const Parameters& in, const Limit& q_limit,
                         Ranges* ranges) {
  const Rule rule = in.rule.value_or(Rule::kPaper);
  Integer first = 32;
  if (rule == Rule::kPaper) {
    first = Theorem1Lambda(in.epsilon);
    if (in.mu) first = std::max(first, Theorem2Lambda(*in.mu));
  }
  const std::optional<Ranges> start = RangesFor(in, first, q_limit.bits);
  if (!start) return RefuseLargeQ(in, first, q_limit);
  const int64_t first_b = BitsOf(first) - 1;
  const int64_t step =
      QIsGiven(in) ? 0 : in.q_exponent.value_or(kPaperExponent);
  for (int64_t i = 0;; ++i) {
    const int64_t n = BitsOf(start->q_max) + i * step;
    if (n > q_limit.bits + 1 || (i > 0 && first_b + i >= n)) break;
    if (IsHopeless(in, rule, first_b + i, n)) continue;
    std::optional<Ranges> next =
        i == 0 ? start : RangesFor(in, first << i, q_limit.bits);
    if (next && Satisfies(in, rule, *next)) {
      *ranges = *std::move(next);
      return std::nullopt;
    }
  }
  return RefuseRule(in, rule, q_limit);
}

}  // namespace

Integer Theorem1Lambda(double epsilon) { return CeilOverPower(58, epsilon, 2); }

// The theorem also asks for (48 ln K / mu)^(1/5), but with k_bits < 2^64 that
// is under 2^14 / mu, and never the greater.
Integer Theorem2Lambda(double mu) { return CeilOverPower(56, mu, 2); }

MaybeViolation ChooseRanges(const Parameters& parameters, const Limit& q_limit,
                            Ranges* ranges) {
  const Parameters& in = parameters;
  Integer lambda;
  if (in.safe) {
    lambda = 2;  // The range of p follows from that of q, below.
  } else if (!DrawsP(in)) {
    lambda = in.p ? *in.p : *in.order;
  } else if (in.lambda_bound) {
    lambda = *in.lambda_bound;
  } else if (in.p_bits) {
    lambda = Integer(1) << (*in.p_bits - 1);
  } else if (!in.rule && QIsGiven(in)) {
    const int64_t q_bits = in.q_bits ? *in.q_bits : BitsOf(*in.q_max);
    lambda = Integer(1) << ((q_bits + 1) / 2 - 1);
  } else {
    return ApplyRule(in, q_limit, ranges);
  }
  std::optional<Ranges> chosen = RangesFor(in, lambda, q_limit.bits);
  if (!chosen) return RefuseLargeQ(in, lambda, q_limit);
  *ranges = *std::move(chosen);
  if (!in.safe && !in.q_residue && !in.q_modulus) return std::nullopt;

  const Integer stride = LeastStride(*ranges);
  Progression progression;
  if (const auto refusal = ChooseProgression(stride, ConditionsOf(in),
                                             ranges->q_min, &progression)) {
    return ToViolation(*refusal);
  }
  // A congruence that adds nothing leaves the request as it was.
  if (in.safe || progression.modulus != stride)
    ranges->q_class = std::move(progression);
  if (!in.safe) return std::nullopt;
  ranges->safe = true;
  ranges->p_min = std::max<Integer>(ranges->q_min / 2, 2);
  ranges->p_max = std::max<Integer>((ranges->q_max - 1) / 2, ranges->p_min);
  if (RoughSafeBudget(in.epsilon, ranges->q_max) <= kMostDraws)
    return std::nullopt;
  return Violation{in.q_bits ? "q_bits" : "q_max",
                   "is too large for `safe`: an attempt may make at most 4 * "
                   "10^9 draws, and the budget is 2 ln(4 / `epsilon`) (ln q)^2",
                   {{"epsilon", "2^-40"}, {"q_bits", kMostAdvisedSafeBits}}};
}

}  // namespace primeap
