#include "client/cli/output/result_lines.h"

#include "absl/strings/str_cat.h"
#include "client/cli/flags/flags.h"
#include "client/cli/output/guarantees.h"
#include "client/cli/output/output.h"

namespace primeap::cli {
namespace {

// Whether AppendJson's own lines cover every field that is set.
bool IsPlainTriple(const v1::Result& result) {
  const v1::Triple& triple = result.triple();
  return result.has_triple() && result.has_draws() &&
         !triple.has_certificate() &&
         v1::Evidence_IsValid(triple.p_evidence()) &&
         v1::Evidence_IsValid(triple.q_evidence());
}

}  // namespace

std::string CsvHeader(const v1::Parameters& parameters) {
  return absl::StrCat("index,p,q,omega",
                      parameters.two_adicity() != 0 ? ",two_adic_root" : "",
                      parameters.lift_power() != 0 ? ",lifted_omega" : "",
                      parameters.certificate() ? ",certificate" : "", "\n");
}

void AppendCsv(const v1::Result& result, std::string* out) {
  const v1::Triple& triple = result.triple();
  absl::StrAppend(out, result.index(), ",", triple.p(), ",", triple.q(), ",",
                  triple.omega());
  if (triple.has_two_adic_root()) {
    absl::StrAppend(out, ",", triple.two_adic_root());
  }
  if (triple.has_lifted_omega()) {
    absl::StrAppend(out, ",", triple.lifted_omega());
  }
  if (triple.has_certificate()) {
    absl::StrAppend(out, ",", CsvField(triple.certificate()));
  }
  out->push_back('\n');
}

// Protobuf's printer takes many times as long as the search for a word-size
// triple. A test holds these lines to protobuf's mapping.
void AppendJson(const v1::Result& result, std::string* out) {
  if (!IsPlainTriple(result)) {
    absl::StrAppend(out, ToJson(result), "\n");
    return;
  }
  const v1::Triple& triple = result.triple();
  absl::StrAppend(out, R"({"index":")", result.index(), R"(","triple":{"p":")",
                  triple.p(), R"(","q":")", triple.q(), R"(","omega":")",
                  triple.omega(), R"(","p_evidence":")",
                  v1::Evidence_Name(triple.p_evidence()), R"(","q_evidence":")",
                  v1::Evidence_Name(triple.q_evidence()));
  if (triple.has_two_adic_root()) {
    absl::StrAppend(out, R"(","two_adic_root":")", triple.two_adic_root());
  }
  if (triple.has_lifted_omega()) {
    absl::StrAppend(out, R"(","lifted_omega":")", triple.lifted_omega());
  }
  const v1::Draws& draws = result.draws();
  absl::StrAppend(out, R"("},"draws":{"p":)", draws.p(), R"(,"q":)", draws.q(),
                  R"(,"omega":)", draws.omega(), R"(},"attempts":)",
                  result.attempts(), "}\n");
}

void AppendText(const v1::Result& result, const v1::Parameters& parameters,
                std::string* out) {
  if (!result.has_triple()) {
    absl::StrAppend(out, DescribeFailure(result), "\n\n");
    return;
  }
  const v1::Triple& triple = result.triple();
  absl::StrAppend(out, "index ", result.index(), "\n  p     = ", triple.p(),
                  "\n  q     = ", triple.q(), "\n  omega = ", triple.omega(),
                  "\n");
  if (triple.has_two_adic_root()) {
    absl::StrAppend(out, "  root of order 2^", parameters.two_adicity(), " = ",
                    triple.two_adic_root(), "\n");
  }
  if (triple.has_lifted_omega()) {
    absl::StrAppend(out, "  omega modulo q^", parameters.lift_power(), " = ",
                    triple.lifted_omega(), "\n");
  }
  absl::StrAppend(
      out, DescribeEvidence(triple.p_evidence(), triple.q_evidence()), "\n");
  if (triple.has_certificate())
    absl::StrAppend(out, triple.certificate(), "\n");
}

std::string DescribeFailure(const v1::Result& result) {
  return absl::StrCat("index ", result.index(), ": FAIL at step ",
                      EnumWord(v1::Step_Name(result.failure().step())), ". ",
                      NameFlags(result.failure().advice(), "generate"));
}

}  // namespace primeap::cli
