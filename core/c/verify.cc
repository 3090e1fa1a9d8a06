#include "core/c/verify.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "core/c/context.h"
#include "primeap/numbers.h"
#include "primeap/root.h"

namespace primeap::c {
namespace {

// The same field as for generating, of another struct.
template <auto kMember>
FieldOf<VerifyOptions> LikeParameter(std::string_view name) {
  return MakeField<kMember>(*FindField(ParameterFields(), name));
}

// A word goes into the memory that `number` has, since to allocate would cost
// as much as to test it.
absl::Status ReadNumberCell(std::string_view name, std::string_view text,
                            Integer& number) {
  uint64_t word = 0;
  const auto [end, error] =
      std::from_chars(text.data(), text.data() + text.size(), word);
  if (error == std::errc() && end == text.data() + text.size()) {
    number = word;
    return absl::OkStatus();
  }
  absl::StatusOr<Integer> read = ParseInteger(
      text, name == "lifted_omega" ? PlanLimits().lift.bits : kMaxQBits);
  if (!read.ok()) {
    return ToStatus({std::string(name), absl::StrCat(read.status().message())});
  }
  number = *std::move(read);
  return absl::OkStatus();
}

// Reuses the memory of `claim`.
absl::Status ReadClaim(const std::vector<std::string_view>& names,
                       const char* const* cells, Claim& claim) {
  auto& [p, q, omega] = claim.triple;
  Extras& extras = claim.extras;
  extras = {};
  claim.any_order = true;
  claim.has_order = claim.has_omega = claim.has_q = claim.safe = false;
  for (size_t i = 0; i < names.size(); ++i) {
    if (cells[i] == nullptr) continue;
    const std::string_view name = names[i];
    const std::string_view text = cells[i];
    Integer* number = nullptr;
    if (name == "p" || name == "order") {
      if (std::exchange(claim.has_order, true)) {
        return ToStatus({"p", "give either `p` or `order`"});
      }
      claim.any_order = name == "order";
      number = &p;
    } else if (name == "q") {
      claim.has_q = true;
      number = &q;
    } else if (name == "omega") {
      claim.has_omega = true;
      number = &omega;
    } else if (name == "two_adic_root") {
      number = &extras.two_adic_root.emplace();
    } else if (name == "lifted_omega") {
      number = &extras.lifted_omega.emplace();
    } else if (name == "generator") {
      number = &extras.generator.emplace();
    } else if (name == "certificate") {
      extras.certificate = text;
    } else if (name == "safe") {
      claim.safe = text == "true";
      if (!claim.safe && text != "false")
        return ToStatus({"safe", "must be true or false"});
    } else {
      return ToStatus({absl::CEscape(std::string(name.substr(0, 40))),
                       "is not a cell of a claim"});
    }
    if (number != nullptr)
      PRIMEAP_RETURN_IF_ERROR(ReadNumberCell(name, text, *number));
  }
  if (!claim.has_order) p = 0;
  if (!claim.has_omega) omega = 0;
  if (!claim.has_q && !extras.certificate) return ToStatus({"q", "is missing"});
  if (!claim.any_order && !claim.has_omega) {
    return ToStatus(
        {"omega", "is missing; for a mere divisor of q - 1, give `order`"});
  }
  if (claim.has_q) return absl::OkStatus();
  PRIMEAP_ASSIGN_OR_RETURN(Claim certified,
                           Claim::Certificate(*extras.certificate));
  q = std::move(certified.triple.q);
  return absl::OkStatus();
}

// A million verdicts are of a few kinds, so each kind is made into text once.
class VerdictTable : public primeap_table {
 public:
  void Add(const Verdict& verdict) {
    // A verdict with a number or a certificate seldom comes again.
    const bool is_plain =
        !verdict.certificate && !verdict.omega_order && !verdict.q;
    if (is_plain) {
      for (const auto& [other, kind] : plain_) {
        if (!AreAlike(verdict, other)) continue;
        kind_of_row_.push_back(kind);
        return;
      }
      if (plain_.size() < kMostPlainKinds)
        plain_.emplace_back(verdict, records.size());
    }
    first_row_.push_back(kind_of_row_.size());
    is_valid_.push_back(!verdict.defect);
    kind_of_row_.push_back(records.size());
    records.emplace_back().Add("", verdict);
  }

  size_t size() const override { return kind_of_row_.size(); }
  Record Row(size_t row) const override { return records[kind_of_row_[row]]; }

  bool FillDirectly(std::string_view name, WordColumn& column) const override {
    return (name == "same_as" || name == "valid") &&
           column.Fill([&](size_t row) -> uint64_t {
             const size_t kind = kind_of_row_[row];
             return name == "valid" ? uint64_t{is_valid_[kind]}
                                    : first_row_[kind];
           });
  }

 private:
  static constexpr size_t kMostPlainKinds = 32;

  static bool AreAlike(const Verdict& a, const Verdict& b) {
    if (a.defect || b.defect)
      return a.defect == b.defect && a.reason == b.reason;
    return a.q_evidence == b.q_evidence && a.p_evidence == b.p_evidence &&
           a.has_p_evidence == b.has_p_evidence &&
           a.composite.at_most == b.composite.at_most;
  }

  std::vector<size_t> kind_of_row_;
  // By kind, as `records` is.
  std::vector<uint64_t> first_row_;
  std::vector<bool> is_valid_;
  std::vector<std::pair<Verdict, size_t>> plain_;
};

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
        return ReadClaim(columns, cells + row * columns.size(), claim);
      }};
  PRIMEAP_ASSIGN_OR_RETURN(
      const ClaimSurvey survey,
      SurveyClaims(verifier, claims, context.checkpoint()));
  auto table = std::make_unique<VerdictTable>();
  PRIMEAP_RETURN_IF_ERROR(
      VerifyInBatches(verifier, claims, survey, context,
                      [&](std::vector<Verdict> verdicts) -> Threads::Delivery {
                        return [&table, verdicts = std::move(verdicts)] {
                          for (const Verdict& verdict : verdicts)
                            table->Add(verdict);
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
      LikeParameter<&VerifyOptions::certificate>("certificate"),
      MakeField<&VerifyOptions::factors>(*FindField(RootFields(), "factors"))};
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
