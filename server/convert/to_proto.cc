#include "server/convert/to_proto.h"

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <cstring>
#include <stdexcept>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "primeap/fields.h"

namespace primeap::server {
namespace {

static_assert(EnumToProto<v1::Basis>(Basis::kGrh) == v1::BASIS_GRH);
static_assert(EnumToProto<v1::Step>(Step::kOmega) == v1::STEP_OMEGA);
static_assert(EnumToProto<v1::Evidence>(Evidence::kCertificate) ==
              v1::EVIDENCE_CERTIFICATE);
static_assert(EnumToProto<v1::Defect>(Defect::kWrongCertificate) ==
              v1::DEFECT_WRONG_CERTIFICATE);
static_assert(EnumToProto<v1::Hint>(Hint::kSwapped) == v1::HINT_SWAPPED);

// A cell of PackedResults.outcomes.
struct PackedOutcome {
  Draws draws;
  uint8_t attempts;
  uint8_t p_evidence;
  uint8_t q_evidence;
  uint8_t failed_step;
};
static_assert(sizeof(PackedOutcome) == 16);

// A field of `length` bytes, with its tag and its length.
size_t FieldBytes(size_t length) {
  return 1 + google::protobuf::io::CodedOutputStream::VarintSize64(length) +
         length;
}

void WriteDraws(const Draws& draws, v1::Draws* proto) {
  proto->set_p(draws.p);
  proto->set_q(draws.q);
  proto->set_omega(draws.omega);
}

v1::Failure FailureToProto(const Plan& plan, Step step) {
  v1::Failure failure;
  failure.set_step(EnumToProto<v1::Step>(step));
  failure.set_advice(FailureAdvice(plan, step));
  return failure;
}

size_t MaxTripleBytes(const Plan& plan) {
  constexpr size_t kEvidenceBytes = 4;
  size_t bytes = FieldBytes(plan.ranges().p_max.str().size()) +
                 2 * FieldBytes(plan.ranges().q_max.str().size()) +
                 kEvidenceBytes;
  for (const Column& column : ExtraColumns()) {
    if (column.is_wanted(plan.parameters())) {
      bytes += FieldBytes(column.max_length(plan));
    }
  }
  return bytes;
}

// Of a result whose triple or failure takes `outcome_bytes`.
size_t MaxResultBytes(const Plan& plan, size_t outcome_bytes) {
  v1::Result result;
  result.set_index(INT64_MAX);
  result.set_attempts(plan.parameters().max_attempts);
  WriteDraws(plan.budget(), result.mutable_draws());
  return FieldBytes(result.ByteSizeLong() + FieldBytes(outcome_bytes));
}

template <class Number>
Number NumberOf(const std::string& text) {
  Number number = 0;
  std::from_chars(text.data(), text.data() + text.size(), number);
  return number;
}

// `path` names a field of `message`, or with dots one of a message within it.
void WriteCell(std::string_view path, const std::string& text,
               google::protobuf::Message* message) {
  using google::protobuf::FieldDescriptor;
  const std::string name(path.substr(0, path.find('.')));
  const std::string_view rest =
      path.substr(std::min(path.size(), name.size() + 1));
  const FieldDescriptor* field =
      message->GetDescriptor()->FindFieldByName(name);
  if (field == nullptr) throw std::logic_error("the proto lacks " + name);
  const google::protobuf::Reflection& write = *message->GetReflection();
  if (field->is_repeated()) {  // A record has "suggestions.FIELD".
    google::protobuf::Message* suggestion = write.AddMessage(message, field);
    WriteCell("field", std::string(rest), suggestion);
    return WriteCell("value", text, suggestion);
  }
  switch (field->cpp_type()) {
    case FieldDescriptor::CPPTYPE_MESSAGE:
      return WriteCell(rest, text, write.MutableMessage(message, field));
    case FieldDescriptor::CPPTYPE_BOOL:
      return write.SetBool(message, field, text == "true");
    case FieldDescriptor::CPPTYPE_UINT32:
      return write.SetUInt32(message, field, NumberOf<uint32_t>(text));
    case FieldDescriptor::CPPTYPE_UINT64:
      return write.SetUInt64(message, field, NumberOf<uint64_t>(text));
    case FieldDescriptor::CPPTYPE_DOUBLE:
      return write.SetDouble(message, field, NumberOf<double>(text));
    case FieldDescriptor::CPPTYPE_ENUM:  // "proven" is BASIS_PROVEN.
      return write.SetEnum(
          message, field,
          field->enum_type()->FindValueByName(absl::AsciiStrToUpper(
              absl::StrCat(field->enum_type()->name(), "_", text))));
    default:
      return write.SetString(message, field, text);
  }
}

// Copies `count` numbers, of which `first` is the first.
void WriteColumn(Words first, size_t count, std::string* column) {
  column->assign(reinterpret_cast<const char*>(first.data()),
                 count * first.size_bytes());
}

}  // namespace

void WriteBound(const Bound& bound, v1::Bound* proto) {
  proto->set_at_most(bound.at_most);
  proto->set_basis(EnumToProto<v1::Basis>(bound.basis));
}

void WriteExtras(const Extras& extras, v1::Triple* triple) {
  for (const Column& column : ExtraColumns()) {
    if (std::optional<std::string> text = column.text(extras)) {
      v1::Triple::GetReflection()->SetString(
          triple, v1::Triple::descriptor()->FindFieldByName(column.name),
          *std::move(text));
    }
  }
}

void WriteRecord(const Record& record, google::protobuf::Message* message) {
  for (const auto& [path, text] : record.cells())
    WriteCell(path, text, message);
}

std::string StatusDetailsOf(const absl::Status& status) {
  v1::StatusDetails details;
  details.set_code(static_cast<int>(status.code()));
  details.set_message(absl::StrCat(status.message()));
  google::protobuf::Any* any = details.add_details();
  any->set_type_url("type.googleapis.com/primeap.v1.Refusal");
  any->set_value(ToProto<v1::Refusal>(GetRefusal(status).value_or(
                                          Refusal{"", details.message()}))
                     .SerializeAsString());
  return details.SerializeAsString();
}

ResultWriter::ResultWriter(const Plan& plan)
    : has_extras_(WantsExtras(plan.parameters())),
      has_order_(plan.parameters().order.has_value()),
      failures_{FailureToProto(plan, Step::kP), FailureToProto(plan, Step::kQ),
                FailureToProto(plan, Step::kOmega)} {
  size_t outcome_bytes = MaxTripleBytes(plan);
  for (const v1::Failure& failure : failures_) {
    outcome_bytes = std::max(outcome_bytes, failure.ByteSizeLong());
  }
  max_bytes_ = MaxResultBytes(plan, outcome_bytes);
  const auto words = [](const Integer& n) { return msb(n) / 64 + 1; };
  static_assert(sizeof(Outcome) >= sizeof(PackedOutcome));
  packed_bytes_ = sizeof(Outcome) + 8 * (words(plan.ranges().p_max) +
                                         2 * words(plan.ranges().q_max));
}

void ResultWriter::Write(const Results& results, size_t i,
                         v1::Result* result) const {
  const Outcome& outcome = results.outcome(i);
  result->set_index(outcome.index);
  result->set_attempts(outcome.attempts);
  WriteDraws(outcome.draws, result->mutable_draws());
  if (outcome.failed_step) {
    *result->mutable_failure() =
        failures_[static_cast<size_t>(*outcome.failed_step)];
    return;
  }
  v1::Triple* triple = result->mutable_triple();
  ToDecimal(results.p(i),
            has_order_ ? triple->mutable_order() : triple->mutable_p());
  ToDecimal(results.q(i), triple->mutable_q());
  ToDecimal(results.omega(i), triple->mutable_omega());
  triple->set_p_evidence(EnumToProto<v1::Evidence>(outcome.p_evidence));
  triple->set_q_evidence(EnumToProto<v1::Evidence>(outcome.q_evidence));
  if (has_extras_) WriteExtras(results.extras(i), triple);
}

void ResultWriter::WritePacked(const Results& results,
                               v1::PackedResults* packed) const {
  const size_t count = results.size();
  packed->set_first_index(results.outcome(0).index);
  packed->set_count(count);
  packed->set_p_words(results.p(0).size());
  packed->set_q_words(results.q(0).size());
  WriteColumn(results.p(0), count, packed->mutable_p());
  WriteColumn(results.q(0), count, packed->mutable_q());
  WriteColumn(results.omega(0), count, packed->mutable_omega());

  std::string& cells = *packed->mutable_outcomes();
  cells.resize(count * sizeof(PackedOutcome));
  packed->clear_failures();
  std::array<bool, 3> is_explained = {};
  for (size_t i = 0; i < count; ++i) {
    const Outcome& outcome = results.outcome(i);
    PackedOutcome cell = {outcome.draws, static_cast<uint8_t>(outcome.attempts),
                          0, 0, 0};
    if (outcome.failed_step) {
      const auto step = static_cast<size_t>(*outcome.failed_step);
      cell.failed_step = failures_[step].step();
      if (!std::exchange(is_explained[step], true)) {
        *packed->add_failures() = failures_[step];
      }
    } else {
      cell.p_evidence = EnumToProto<v1::Evidence>(outcome.p_evidence);
      cell.q_evidence = EnumToProto<v1::Evidence>(outcome.q_evidence);
    }
    std::memcpy(&cells[i * sizeof cell], &cell, sizeof cell);
  }
}

}  // namespace primeap::server
