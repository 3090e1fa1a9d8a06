#include "core/c/verify.h"

#include <array>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "core/c/context.h"
#include "primeap/numbers.h"

namespace primeap::c {
namespace {

// The same field as for generating, of another struct.
template <auto kMember>
FieldOf<VerifyOptions> LikeParameter(std::string_view name) {
  return MakeField<kMember>(*FindField(ParameterFields(), name));
}

absl::Status ReadNumber(std::string_view name, const char* text,
                        uint32_t max_bits, std::optional<Integer>& number) {
  absl::StatusOr<Integer> read = ParseInteger(text, max_bits);
  if (!read.ok()) {
    return ToStatus(
        {std::string(name), static_cast<std::string>(read.status().message())});
  }
  number = *std::move(read);
  return absl::OkStatus();
}

absl::StatusOr<Claim> ReadClaim(const std::vector<std::string_view>& names,
                                const char* const* cells) {
  Claim claim;
  std::optional<Integer> p, order, q, omega;
  const std::pair<std::string_view, std::optional<Integer>*> numbers[] = {
      {"p", &p},
      {"order", &order},
      {"q", &q},
      {"omega", &omega},
      {"two_adic_root", &claim.extras.two_adic_root},
      {"lifted_omega", &claim.extras.lifted_omega},
      {"generator", &claim.extras.generator}};
  for (size_t i = 0; i < names.size(); ++i) {
    if (cells[i] == nullptr) continue;
    if (names[i] == "certificate") {
      claim.extras.certificate = cells[i];
      continue;
    }
    const auto* number =
        std::find_if(std::begin(numbers), std::end(numbers),
                     [&](const auto& each) { return each.first == names[i]; });
    if (number == std::end(numbers)) {
      return ToStatus({absl::CEscape(std::string(names[i].substr(0, 40))),
                       "is not a cell of a triple"});
    }
    const uint32_t max_bits =
        names[i] == "lifted_omega" ? PlanLimits().lift.bits : kMaxQBits;
    PRIMEAP_RETURN_IF_ERROR(
        ReadNumber(names[i], cells[i], max_bits, *number->second));
  }
  if (p.has_value() == order.has_value()) {
    return ToStatus({"p", "give either `p` or `order`"});
  }
  if (!q || !omega) return ToStatus({q ? "omega" : "q", "is missing"});
  claim.any_order = order.has_value();
  claim.triple = {*std::move(p ? p : order), *std::move(q), *std::move(omega)};
  return claim;
}

TableOr MakeVerdicts(primeap_context& context, const char* const* texts,
                     const char* names, const char* const* cells, size_t rows) {
  if (names == nullptr) return MustNotBeNull("names");
  if (cells == nullptr && rows > 0) return MustNotBeNull("cells");
  PRIMEAP_ASSIGN_OR_RETURN(const VerifyOptions options,
                           ReadParameters(VerifyOptionFields(), texts));
  PRIMEAP_ASSIGN_OR_RETURN(const Verifier verifier, Verifier::Create(options));

  const std::vector<std::string_view> columns = SplitNames(names);
  const ClaimSource claims = {
      rows, [&](size_t row, const Checkpoint& checkpoint, Claim& claim) {
        PRIMEAP_RETURN_IF_STOPPED(checkpoint);
        PRIMEAP_ASSIGN_OR_RETURN(
            claim, ReadClaim(columns, cells + row * columns.size()));
        return absl::OkStatus();
      }};
  PRIMEAP_ASSIGN_OR_RETURN(
      const ClaimSurvey survey,
      SurveyClaims(verifier, claims, context.checkpoint()));
  auto table = std::make_unique<primeap_table>();
  table->records.reserve(rows);
  PRIMEAP_RETURN_IF_ERROR(
      VerifyInBatches(verifier, claims, survey, context,
                      [&](std::vector<Verdict> verdicts) -> Threads::Delivery {
                        return [&table, verdicts = std::move(verdicts)] {
                          for (const Verdict& verdict : verdicts)
                            table->records.emplace_back().Add("", verdict);
                          return absl::OkStatus();
                        };
                      }));
  return table;
}

}  // namespace

FieldTable<VerifyOptions> VerifyOptionFields() {
  static const std::array fields = {
      LikeParameter<&VerifyOptions::primality>("primality"),
      LikeParameter<&VerifyOptions::composite_probability>(
          "composite_probability"),
      LikeParameter<&VerifyOptions::certificate>("certificate")};
  return fields;
}

}  // namespace primeap::c

primeap_code primeap_verify(primeap_context* context,
                            const char* const* parameters, const char* names,
                            const char* const* cells, size_t rows,
                            primeap_table** verdicts) {
  return primeap::c::Make(context, verdicts, [&] {
    return primeap::c::MakeVerdicts(*context, parameters, names, cells, rows);
  });
}
