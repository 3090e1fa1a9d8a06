#include "client/cli/commands/verify_calls.h"

#include <algorithm>
#include <optional>
#include <span>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "client/cli/input/cells.h"
#include "client/cpp/verify_batch.h"
#include "core/numbers/status_macros.h"

namespace primeap::cli {
namespace {

// A proof takes far longer than a test. More in a call would keep more workers
// busy, and show progress less often.
constexpr size_t kProofsInCall = 16;
constexpr size_t kWordDigits = 20;

bool IsOverLimitOfCall(const std::optional<Refusal>& refusal) {
  return refusal && (refusal->field == "triples" ||
                     refusal->field == "claims" || refusal->field == "request");
}

}  // namespace

VerifyCalls::VerifyCalls(const client::Connection& connection,
                         v1::VerifyRequest options, VerdictPrinter& printer,
                         input::Notes& notes, Console& console)
    : connection_(connection.SharingTimeout()),
      printer_(printer),
      notes_(notes),
      console_(console),
      request_(std::move(options)) {
  for (const std::string& factor : request_.factors()) {
    factors_.push_back({Integer(factor)});
  }
}

absl::Status VerifyCalls::Add(uint64_t line, const v1::Claim& claim) {
  size_t weight = client::VerifyWeight(claim);
  if (request_.certificate() && claim.q().size() > kWordDigits) {
    weight = std::max(weight, client::kVerifyBatchWeight / kProofsInCall);
  }
  // This claim may have a long certificate, so it starts the next call.
  if (weight_ + weight > client::kVerifyBatchWeight) {
    PRIMEAP_RETURN_IF_ERROR(Send());
  }
  weight_ += weight;
  if (end_ == rows_.size()) rows_.emplace_back();
  rows_[end_].line = line;
  rows_[end_++].claim = claim;
  return absl::OkStatus();
}

absl::Status VerifyCalls::Send() {
  PRIMEAP_RETURN_IF_ERROR(SendUpTo(end_));
  // A few rows fill a call only if they are long, and those are not kept.
  if (end_ < client::kVerifyBatchWeight / 4) rows_.clear();
  next_ = end_ = weight_ = 0;
  return absl::OkStatus();
}

absl::Status VerifyCalls::CheckFactorsWereUsed() const {
  for (const Factor& factor : factors_) {
    if (factor.is_used) continue;
    return absl::InvalidArgumentError(
        absl::StrCat("--factor ", input::Quoted(factor.value.str()),
                     " does not divide q - 1 in any row"));
  }
  return absl::OkStatus();
}

void VerifyCalls::FillRequest(size_t count) {
  const auto rows = std::span(rows_).subspan(next_, count);
  // The service refuses a factor that is of no use in its own call.
  request_.clear_factors();
  for (Factor& factor : factors_) {
    const auto divides = [&factor](const Row& row) {
      const std::string& q = row.claim.q();
      return row.line == 0 || (!q.empty() && factor.value != 0 &&
                               (Integer(q) - 1) % factor.value == 0);
    };
    if (std::ranges::none_of(rows, divides)) continue;
    request_.add_factors(factor.value.str());
    factor.is_used = true;
  }
  request_.clear_triples();
  request_.clear_claims();
  request_.set_check_extras(false);
  for (const Row& row : rows) *request_.add_claims() = row.claim;
  client::PreferTriples(&request_);
  if (!server_checks_extras_) request_.set_check_extras(false);
}

// Beside a whole triple, an extra that is beyond the service's means counts as
// unreadable: the row goes on without it. Any other refusal ends the run.
absl::Status VerifyCalls::TakeRefusalOfNext(const Refusal& refusal) {
  auto& [line, claim] = rows_[next_];
  if (line == 0) return ToStatus(refusal);
  const std::string cause = absl::StrReplaceAll(
      refusal.field.empty() ? refusal.reason
                            : refusal.field + ": " + refusal.reason,
      {{"`factors`", "--factor"}});
  const bool is_triple = client::IsTriple(claim);
  if (is_triple && refusal.field == "generator" && claim.has_generator()) {
    claim.clear_generator();
  } else if (is_triple && refusal.field == "lifted_omega" &&
             claim.has_lifted_omega()) {
    claim.clear_lifted_omega();
  } else {
    return ToStatus(
        {"", absl::StrCat("line ", line, ": ", cause), refusal.changes});
  }
  notes_.Warn(line, refusal.field, Describe({"", cause}));
  return absl::OkStatus();
}

absl::Status VerifyCalls::SendUpTo(size_t end) {
  while (next_ < end) {
    const size_t size = std::min(end - next_, most_in_call_);
    FillRequest(size);
    const absl::StatusOr<v1::VerifyResponse> response =
        connection_.Verify(request_);
    const absl::Status& status = response.status();
    if (status.ok()) {
      for (const v1::Verdict& verdict : response->verdicts()) {
        printer_.Print(rows_[next_].line, rows_[next_].claim, verdict);
        ++next_;
      }
      console_.SetProgress(printer_.total());
      PRIMEAP_RETURN_IF_ERROR(console_.Flush());
    } else if (const auto refused = client::FindRefusedClaim(status);
               refused && refused->position < size) {
      PRIMEAP_RETURN_IF_ERROR(SendUpTo(next_ + refused->position));
      PRIMEAP_RETURN_IF_ERROR(TakeRefusalOfNext(refused->refusal));
    } else if (const auto refusal = GetRefusal(status);
               IsOverLimitOfCall(refusal)) {
      if (size == 1) return TakeRefusalOfNext(*refusal);
      most_in_call_ = size / 2;
    } else if (absl::IsUnimplemented(status) && request_.check_extras()) {
      server_checks_extras_ = false;
      console_.Note("warning: the server is too old to check the extras");
    } else {
      return status;
    }
  }
  return absl::OkStatus();
}

}  // namespace primeap::cli
