#include "core/plan/checks.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "core/numbers/bits.h"
#include "core/proof/certificate.h"
#include "core/proof/exact.h"

namespace primeap {
namespace {

// A suggested q has so many bits more than 2^t p, so that FAIL is rare.
constexpr int64_t kAmpleBits = 20;

MaybeObjection CheckOneofs(const Parameters& in) {
  if (in.rule.has_value() + in.lambda_bound.has_value() +
          in.p_bits.has_value() + in.p.has_value() >
      1) {
    return Objection{in.p        ? "p"
                     : in.p_bits ? "p_bits"
                                 : "lambda_bound",
                     "give only one of rule, lambda_bound, p_bits and p",
                     {{"p_bits", in.p_bits.value_or(31)}}};
  }
  if (in.q_exponent.has_value() + in.q_bits.has_value() + in.q_max.has_value() >
      1) {
    return Objection{in.q_max ? "q_max" : "q_bits",
                     "give only one of q_exponent, q_bits and q_max",
                     {in.q_bits ? Remedy("q_bits", *in.q_bits)
                                : Remedy("q_exponent", *in.q_exponent)}};
  }
  return std::nullopt;
}

MaybeObjection CheckTargetFields(const std::string& name,
                                 const std::optional<double>& target,
                                 const std::string& size_name, uint64_t size) {
  if (!target) return std::nullopt;
  if (!(*target > 0 && *target < 1)) {
    return Objection{name, "must lie in (0, 1)", {{name, "2^-20"}}};
  }
  if (size == 0) {
    return Objection{name,
                     "needs " + size_name + ", the size of the unknown integer",
                     {{size_name, 1000}}};
  }
  return std::nullopt;
}

MaybeObjection CheckSizeFields(const Parameters& in, const Limit& q_limit) {
  const int64_t most = q_limit.bits;
  const auto refuse = [&](const char* field, const std::string& range,
                          std::vector<Remedy> remedies) {
    return Objection{field,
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
  if (in.p && *in.p < 3) {
    return Objection{"p", "must be an odd prime", {{"p", 3}}};
  }
  if (in.p && !bit_test(*in.p, 0)) return RefuseCompositeP(*in.p);
  if (in.q_exponent && *in.q_exponent < 2) {
    return Objection{"q_exponent", "must be at least 2", {{"q_exponent", 6}}};
  }
  if (in.q_bits && (*in.q_bits < 3 || *in.q_bits > most)) {
    return refuse(
        "q_bits", absl::StrCat("from 3 to ", most),
        {{"q_bits", std::min<int64_t>(*in.q_bits < 3 ? 62 : most, most)}});
  }
  if (in.q_max && (*in.q_max < 7 || BitsOf(*in.q_max) > most)) {
    const int64_t bits = std::min<int64_t>(*in.q_max < 7 ? 62 : most, most);
    return refuse("q_max", absl::StrCat("at least 7 and below 2^", most),
                  {{"q_max", absl::StrCat("2^", bits, "-1")}});
  }
  if (in.two_adicity > std::max<int64_t>(most - 2, 0)) {
    return refuse("two_adicity", absl::StrCat("at most ", most - 2),
                  {{"two_adicity", 20}, {"two_adicity", 1}});
  }
  return std::nullopt;
}

MaybeObjection CheckRoomForQ(const Parameters& in, const Ranges& ranges) {
  const Integer least = ((ranges.p_min | 1) << ranges.t) + 1;
  if (least <= ranges.q_max) return std::nullopt;
  const int64_t needed = BitsOf(least);
  const int64_t room = OddBitsUpTo(ranges.q_max) - ranges.t;
  Objection objection = {
      in.q_bits       ? "q_bits"
      : in.q_max      ? "q_max"
      : in.q_exponent ? "q_exponent"
                      : "two_adicity",
      absl::StrCat("q is 1 modulo ",
                   ranges.t == 1 ? "2p" : absl::StrCat("2^", ranges.t, " p"),
                   ", so it must ",
                   needed <= 64 ? "be at least " + least.str() + ", which has "
                                : "have at least ",
                   needed, " bits"),
      {}};
  const bool p_is_free = !in.rule && !in.lambda_bound && !in.p_bits && !in.p;
  if (p_is_free && (in.q_bits || in.q_max) && room >= kAmpleBits + 2) {
    objection.remedies.emplace_back("p_bits",
                                    std::max(room / 2, room - kAmpleBits));
  }
  objection.remedies.emplace_back("q_bits", needed + kAmpleBits);
  objection.remedies.emplace_back("q_bits", needed);
  if (room >= 2) {
    objection.remedies.emplace_back("p_bits", std::max<int64_t>(room / 2, 2));
  } else if (ranges.t > 1) {
    objection.remedies.emplace_back("two_adicity", 1);
  }
  return objection;
}

MaybeObjection CheckProofSizes(const Parameters& in, const Ranges& ranges,
                               const Limit& aprcl) {
  const int64_t p_bits = OddBitsUpTo(ranges.p_max);
  const int64_t q_bits = OddBitsUpTo(ranges.q_max);
  if (in.primality == Primality::kAks && q_bits > kMaxAksBits) {
    return Objection{"primality",
                     absl::StrCat("aks is too slow for q of over ", kMaxAksBits,
                                  " bits, and here q has up to ", q_bits,
                                  "; proven is as certain"),
                     {{"primality", "proven"}}};
  }
  const int64_t proved_bits = RootIsAlwaysProof(ranges) ? p_bits : q_bits;
  if (in.primality == Primality::kProven && proved_bits > 64 &&
      proved_bits > aprcl.bits) {
    return Objection{
        "primality",
        absl::StrCat("proven needs APR-CL at ", proved_bits,
                     " bits here, and its limit is ", DescribeLimit(aprcl)),
        {{"primality", "probable"}}};
  }
  const Integer certified = GreatestCertifiable(ranges.p_min, ranges.t);
  if (in.certificate && (p_bits > 64 || ranges.q_max > certified)) {
    return Objection{
        "certificate",
        "needs p of at most 64 bits, and q of at most 64 bits or up "
        "to 16 p^3, such as 64 and 193 bits",
        {p_bits > 64 ? Remedy("p_bits", 64)
                     : Remedy("q_bits", BitsOf(certified + 1) - 1)}};
  }
  return std::nullopt;
}

Objection RefuseTarget(const std::string& name, const std::string& event,
                       const Real& chance, std::vector<Remedy> remedies) {
  const double bound = RoundUp(chance).at_most;
  if (bound < 0.5) {
    remedies.emplace_back(name, absl::StrCat("2^", std::ilogb(bound) + 1));
  }
  remedies.emplace_back(name, "");
  return {name,
          absl::StrFormat("is missed: at these sizes, the bound on the chance "
                          "that %s is %.3g",
                          event, bound),
          std::move(remedies)};
}

}  // namespace

MaybeObjection CheckFields(const Parameters& parameters, const Limit& q_limit) {
  const Parameters& in = parameters;
  if (!(in.epsilon > 0 && in.epsilon <= 0.5)) {
    return Objection{"epsilon", "must lie in (0, 1/2]", {{"epsilon", "2^-40"}}};
  }
  if (in.max_attempts < 1 || in.max_attempts > 255) {
    return Objection{"max_attempts",
                     "must be from 1 to 255",
                     {{"max_attempts", std::clamp(in.max_attempts, 1U, 255U)}}};
  }
  if (!(in.composite_probability >= std::numeric_limits<double>::min() &&
        in.composite_probability < 1)) {
    return Objection{"composite_probability",
                     "must lie in [2^-1022, 1); for 0, set primality to proven",
                     {{"composite_probability", "2^-64"}}};
  }
  if (auto objection = CheckTargetFields("mu", in.mu, "k_bits", in.k_bits))
    return objection;
  if (auto objection = CheckTargetFields("nu", in.nu, "d_bits", in.d_bits))
    return objection;
  if (auto objection = CheckOneofs(in)) return objection;
  return CheckSizeFields(in, q_limit);
}

MaybeObjection CheckRanges(const Parameters& parameters, const Ranges& ranges,
                           const PlanLimits& limits) {
  if (auto objection = CheckRoomForQ(parameters, ranges)) return objection;
  const int64_t q_bits = OddBitsUpTo(ranges.q_max);
  const int64_t most = limits.lift.bits / q_bits;
  if (parameters.lift_power > most) {
    return Objection{"lift_power",
                     absl::StrCat("must be at most ", most, " for q of ",
                                  q_bits, " bits, as the lift has at most ",
                                  DescribeLimit(limits.lift)),
                     {{"lift_power", most}}};
  }
  if (parameters.primality == Primality::kProbable && !parameters.certificate) {
    return std::nullopt;
  }
  return CheckProofSizes(parameters, ranges, limits.aprcl);
}

MaybeObjection CheckTargets(const Parameters& parameters, const Ranges& ranges,
                            const Analysis& analysis) {
  if (!analysis.MeetsMu()) {
    // Each bit of q about halves the bound.
    const int64_t missing = std::ilogb(RoundUp(analysis.q_divides()).at_most) -
                            std::ilogb(*parameters.mu);
    return RefuseTarget("mu", "q divides K", analysis.q_divides(),
                        {{"q_bits", BitsOf(ranges.q_max) + missing + 3},
                         {"rule", "practical"}});
  }
  if (!analysis.MeetsNu()) {
    return RefuseTarget("nu", "p divides D", analysis.p_divides(),
                        {{"rule", "practical"}});
  }
  return std::nullopt;
}

Objection RefuseCompositeP(const Integer& p) {
  Objection objection = {"p", "p is not prime; it must be an odd prime", {}};
  // The next prime, where that is quick to find and short enough to print.
  if (BitsOf(p) <= 256) {
    Integer next;
    mpz_nextprime(next.backend().data(), p.backend().data());
    objection.remedies.emplace_back("p", next.str());
  }
  objection.remedies.emplace_back("p_bits", BitsOf(p));
  return objection;
}

}  // namespace primeap
