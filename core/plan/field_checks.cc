#include <algorithm>
#include <limits>

#include "absl/strings/str_cat.h"
#include "core/factor/factor.h"
#include "core/numbers/bits.h"
#include "core/numbers/refusals.h"
#include "core/plan/checks.h"
#include "core/plan/ranges.h"
#include "core/proof/certificate.h"

namespace primeap {
namespace {

// A longer number is neither quick to find nor short enough to print.
constexpr int64_t kMostSuggestedBits = 256;

// "2^17" for a power of two, and else the digits.
std::string Typed(const Integer& n) {
  return n > 1024 && lsb(n) == msb(n) ? absl::StrCat("2^", msb(n))
                                      : DecimalText(n);
}

MaybeViolation CheckOneofs(const Parameters& in) {
  if (in.rule.has_value() + in.lambda_bound.has_value() +
          in.p_bits.has_value() + in.p.has_value() + in.order.has_value() +
          in.safe >
      1) {
    return Violation{in.safe     ? "safe"
                     : in.order  ? "order"
                     : in.p      ? "p"
                     : in.p_bits ? "p_bits"
                                 : "lambda_bound",
                     "give only one of `rule`, `lambda_bound`, `p_bits`, `p`, "
                     "`order` and `safe`",
                     {{"p_bits", in.p_bits.value_or(31)}}};
  }
  if (in.q_exponent.has_value() + in.q_bits.has_value() + in.q_max.has_value() >
      1) {
    return Violation{in.q_max ? "q_max" : "q_bits",
                     "give only one of `q_exponent`, `q_bits` and `q_max`",
                     {in.q_bits ? Remedy("q_bits", *in.q_bits)
                                : Remedy("q_exponent", *in.q_exponent)}};
  }
  return std::nullopt;
}

MaybeViolation CheckLowerEnd(const Parameters& in) {
  if (!in.q_min) return std::nullopt;
  if (*in.q_min < 0) {
    return Violation{"q_min", "must not be negative", {{"q_min", ""}}};
  }
  if (!in.q_max) {
    return Violation{
        "q_min",
        "needs `q_max`, the other end of the range",
        {{"q_max", absl::StrCat("2^", BitsOf(*in.q_min) + 1, "-1")},
         {"q_min", ""}}};
  }
  if (*in.q_min <= *in.q_max) return std::nullopt;
  Violation violation = {
      "q_min", "is above `q_max`, so the range is reversed", {}};
  if (BitsOf(*in.q_min) <= kMostSuggestedBits) {
    violation.remedies.push_back(
        Remedy("q_min", Typed(*in.q_max)).With("q_max", Typed(*in.q_min)));
  }
  violation.remedies.emplace_back("q_min", "");
  return violation;
}

// A congruence is for one progression, and a random p has one for each p.
MaybeViolation CheckCongruenceFields(const Parameters& in) {
  if (!DrawsP(in) || (!in.q_residue && !in.q_modulus)) return std::nullopt;
  return Violation{in.q_residue ? "q_residue" : "q_modulus",
                   "does not go with a random p; fix one with `p`, or give "
                   "`order` or `safe`",
                   {{"p", 65537}, {"order", 1}}};
}

// The fields that speak of a random p have no meaning beside an order, nor for
// safe primes.
MaybeViolation CheckOrderFields(const Parameters& in) {
  if (!in.order && !in.safe) return std::nullopt;
  if (in.two_adicity > 0 && in.safe) {
    return Violation{"two_adicity",
                     "does not go with `safe`, where q - 1 is twice a prime",
                     {{"two_adicity", ""}}};
  }
  if (in.two_adicity > 0) {
    const Integer both = lcm(*in.order, Integer(Integer(1) << in.two_adicity));
    Violation violation = {
        "two_adicity",
        "does not go with `order`, which can hold the power of two itself",
        {}};
    if (BitsOf(both) <= kMostSuggestedBits) {
      violation.remedies.push_back(
          Remedy("order", Typed(both)).Without("two_adicity"));
    }
    violation.remedies.emplace_back("two_adicity", "");
    return violation;
  }
  if (in.d_bits > 0 || in.nu) {
    Remedy remedy(in.nu ? "nu" : "d_bits", "");
    if (in.nu && in.d_bits > 0) remedy = std::move(remedy).Without("d_bits");
    return Violation{
        in.nu ? "nu" : "d_bits",
        absl::StrCat("is about a random prime p, and does not go with ",
                     in.safe ? "`safe`" : "`order`"),
        {remedy}};
  }
  if (in.q_bits || in.q_max || in.order > 1) return std::nullopt;
  if (in.safe || in.q_modulus) {
    return Violation{in.safe ? "safe" : "q_modulus",
                     "needs `q_bits` or `q_max`",
                     {{"q_bits", in.safe ? 256 : 62}}};
  }
  return Violation{"order", "needs a range for q if it is 1", {{"q_bits", 62}}};
}

MaybeViolation CheckTargetFields(const std::string& name,
                                 const std::optional<double>& target,
                                 const std::string& size_name, uint64_t size) {
  if (!target) return std::nullopt;
  if (!(*target > 0 && *target < 1)) {
    return Violation{name, "must lie in (0, 1)", {{name, "2^-20"}}};
  }
  if (size == 0) {
    return Violation{
        name,
        "needs `" + size_name + "`, the size of the unknown integer",
        {{size_name, 1000}}};
  }
  return std::nullopt;
}

MaybeViolation CheckSizeFields(const Parameters& in, const Limit& q_limit) {
  const int64_t most = q_limit.bits;
  const auto refuse = [&](const char* field, const std::string& range,
                          std::vector<Remedy> remedies) {
    return Violation{field,
                     absl::StrCat("must be ", range, ", as q has at most ",
                                  DescribeLimit(q_limit)),
                     std::move(remedies)};
  };
  if (in.lambda_bound &&
      (*in.lambda_bound < 2 || BitsOf(*in.lambda_bound) >= most)) {
    return refuse("lambda_bound",
                  absl::StrCat("at least 2 and below 2^", most - 1),
                  {{"lambda_bound", "2^40"}, {"lambda_bound", 2}});
  }
  if (in.p_bits && (*in.p_bits < 2 || *in.p_bits >= most)) {
    return refuse("p_bits", absl::StrCat("from 2 to ", most - 1),
                  {{"p_bits", 31}, {"p_bits", 2}});
  }
  if (in.p && BitsOf(*in.p) >= most) {
    return refuse("p", absl::StrCat("below 2^", most - 1),
                  {{"p", 65537}, {"p", 3}});
  }
  if (in.p && (*in.p < 3 || !bit_test(*in.p, 0)))
    return RefuseCompositeP(*in.p);
  if (in.order && (*in.order < 1 || BitsOf(*in.order) >= most)) {
    return refuse("order", absl::StrCat("at least 1 and below 2^", most - 1),
                  {{"order", "2^16"}, {"order", 1}});
  }
  if (in.q_exponent && *in.q_exponent < 2) {
    return Violation{"q_exponent", "must be at least 2", {{"q_exponent", 6}}};
  }
  if (in.q_bits && (*in.q_bits < 2 || *in.q_bits > most)) {
    return refuse(
        "q_bits", absl::StrCat("from 2 to ", most),
        {{"q_bits", std::min<int64_t>(*in.q_bits < 2 ? 62 : most, most)}});
  }
  if (in.q_max && (*in.q_max < 2 || BitsOf(*in.q_max) > most)) {
    const int64_t bits = std::min<int64_t>(*in.q_max < 2 ? 62 : most, most);
    return refuse("q_max", absl::StrCat("at least 2 and below 2^", most),
                  {{"q_max", absl::StrCat("2^", bits, "-1")}});
  }
  if (in.two_adicity > std::max<int64_t>(most - 2, 0)) {
    return refuse("two_adicity", absl::StrCat("at most ", most - 2),
                  {{"two_adicity", 20}, {"two_adicity", 1}});
  }
  return std::nullopt;
}

}  // namespace

MaybeViolation CheckFields(const Parameters& parameters, const Limit& q_limit) {
  const Parameters& in = parameters;
  // The paper's theorems stop at 1/2. They say nothing of other classes, whose
  // budgets are defined for any epsilon below 1.
  const bool has_class = in.safe || in.q_modulus;
  if (!(in.epsilon > 0 && (has_class ? in.epsilon < 1 : in.epsilon <= 0.5))) {
    return Violation{"epsilon",
                     has_class ? "must lie in (0, 1)" : "must lie in (0, 1/2]",
                     {{"epsilon", "2^-40"}}};
  }
  if (in.max_attempts < 1 || in.max_attempts > kMaxAttempts) {
    return Violation{
        "max_attempts",
        "must be from 1 to 255",
        {{"max_attempts", std::clamp(in.max_attempts, 1U, kMaxAttempts)}}};
  }
  if (const auto refusal =
          CheckCompositeProbability(in.composite_probability)) {
    return ToViolation(*refusal);
  }
  MaybeViolation violation = CheckOneofs(in);
  if (!violation) violation = CheckSizeFields(in, q_limit);
  if (!violation) violation = CheckLowerEnd(in);
  if (!violation) violation = CheckCongruenceFields(in);
  if (!violation) violation = CheckOrderFields(in);
  if (!violation)
    violation = CheckTargetFields("mu", in.mu, "k_bits", in.k_bits);
  if (!violation)
    violation = CheckTargetFields("nu", in.nu, "d_bits", in.d_bits);
  return violation;
}

Violation RefuseCompositeP(const Integer& p) {
  Violation violation = {
      "p", "must be an odd prime; `order` takes any number", {}};
  if (BitsOf(p) <= kMostSuggestedBits) {
    violation.remedies.emplace_back("order", Typed(p));
    Integer next;
    mpz_nextprime(next.backend().data(),
                  std::max(p, Integer(2)).backend().data());
    violation.remedies.emplace_back("p", DecimalText(next));
  }
  violation.remedies.emplace_back("p_bits", BitsOf(p));
  return violation;
}

Violation RefuseHardOrder(const Integer& order) {
  return {"order",
          kHardOrderReason,
          {{"order", absl::StrCat("2^", BitsOf(order) - 1)}}};
}

}  // namespace primeap
