// The extra columns of a result. extras.cc computes them.

#include <algorithm>
#include <array>

#include "absl/strings/str_cat.h"
#include "core/proof/certificate.h"
#include "primeap/fields.h"

namespace primeap {
namespace {

template <std::optional<Integer> Extras::*kMember>
std::optional<std::string> DecimalOf(const Extras& extras) {
  if (!(extras.*kMember)) return std::nullopt;
  return (extras.*kMember)->str();
}

size_t DigitsOfQ(const Plan& plan) { return plan.ranges().q_max.str().size(); }

constexpr std::array kExtraColumns = {
    Column{"two_adic_root", true,
           [](const Parameters& in) { return in.two_adicity > 0; },
           [](const Parameters& in) {
             return absl::StrCat("root of order 2^", in.two_adicity);
           },
           DecimalOf<&Extras::two_adic_root>, DigitsOfQ},
    Column{"lifted_omega", true,
           [](const Parameters& in) { return in.lift_power > 0; },
           [](const Parameters& in) {
             return absl::StrCat("omega modulo q^", in.lift_power);
           },
           DecimalOf<&Extras::lifted_omega>,
           [](const Plan& plan) {
             return DigitsOfQ(plan) * plan.parameters().lift_power;
           }},
    Column{"certificate", false,
           [](const Parameters& in) { return in.certificate; },
           [](const Parameters&) { return std::string("certificate"); },
           [](const Extras& extras) { return extras.certificate; },
           [](const Plan& plan) {
             return MaxCertificateBytes(
                 CertifiedRangeOf(plan.parameters(), plan.ranges()));
           }},
    Column{
        "generator", true,
        [](const Parameters& in) { return in.root == Root::kGenerator; },
        [](const Parameters&) { return std::string("least primitive root"); },
        DecimalOf<&Extras::generator>, DigitsOfQ},
};

}  // namespace

std::span<const Column> ExtraColumns() { return kExtraColumns; }

bool WantsExtras(const Parameters& parameters) {
  return std::any_of(
      kExtraColumns.begin(), kExtraColumns.end(),
      [&](const Column& column) { return column.is_wanted(parameters); });
}

}  // namespace primeap
