#include "core/tasks/record.h"

#include <array>
#include <charconv>

#include "absl/strings/str_format.h"
#include "core/numbers/refusals.h"
#include "core/progression/progression.h"

namespace primeap {
namespace {

// The core's enumerations as words: those of primeap.proto, in lower case and
// without their prefix. The compiler reports a value that a switch lacks.

std::string WordFor(Evidence value) {
  switch (value) {
    case Evidence::kDeterministic:
      return "deterministic";
    case Evidence::kPocklington:
      return "pocklington";
    case Evidence::kMillerRabin:
      return "miller_rabin";
    case Evidence::kRootWitness:
      return "root_witness";
    case Evidence::kAprcl:
      return "aprcl";
    case Evidence::kAks:
      return "aks";
    case Evidence::kEcpp:
      return "ecpp";
    case Evidence::kCubeRoot:
      return "cube_root";
    case Evidence::kCertificate:
      return "certificate";
  }
  return "unspecified";
}

std::string WordFor(Step value) {
  switch (value) {
    case Step::kP:
      return "p";
    case Step::kQ:
      return "q";
    case Step::kOmega:
      return "omega";
  }
  return "unspecified";
}

std::string WordFor(Basis value) {
  switch (value) {
    case Basis::kProven:
      return "proven";
    case Basis::kHeuristic:
      return "heuristic";
    case Basis::kGrh:
      return "grh";
  }
  return "unspecified";
}

std::string WordFor(Defect value) {
  switch (value) {
    case Defect::kPNotPrime:
      return "p_not_prime";
    case Defect::kQNotPrime:
      return "q_not_prime";
    case Defect::kPDoesNotDivide:
      return "p_does_not_divide";
    case Defect::kOmegaOutOfRange:
      return "omega_out_of_range";
    case Defect::kWrongOrder:
      return "wrong_order";
    case Defect::kWrongTwoAdicRoot:
      return "wrong_two_adic_root";
    case Defect::kWrongLiftedOmega:
      return "wrong_lifted_omega";
    case Defect::kWrongGenerator:
      return "wrong_generator";
    case Defect::kWrongCertificate:
      return "wrong_certificate";
    case Defect::kNotSafe:
      return "not_safe";
  }
  return "unspecified";
}

std::string WordFor(Hint value) {
  switch (value) {
    case Hint::kAnyOrder:
      return "any_order";
    case Hint::kSwapped:
      return "swapped";
  }
  return "unspecified";
}

std::string WordFor(FieldKind value) {
  switch (value) {
    case FieldKind::kSwitch:
      return "switch";
    case FieldKind::kCount:
      return "count";
    case FieldKind::kInteger:
      return "integer";
    case FieldKind::kIntegers:
      return "integers";
    case FieldKind::kReal:
      return "real";
    case FieldKind::kChoice:
      return "choice";
  }
  return "unspecified";
}

void AppendJsonString(std::string_view text, std::string& json) {
  json += '"';
  for (const char c : text) {
    if (c == '"' || c == '\\' || static_cast<unsigned char>(c) < ' ') {
      absl::StrAppendFormat(&json, "\\u%04x", c);
    } else {
      json += c;
    }
  }
  json += '"';
}

}  // namespace

// While it lives, new cells go under a name.
class Record::Level {
 public:
  Level(Record* record, std::string_view name)
      : prefix_(record->prefix_), size_before_(prefix_.size()) {
    if (!name.empty()) prefix_.append(name).push_back('.');
  }
  ~Level() { prefix_.resize(size_before_); }

 private:
  std::string& prefix_;
  size_t size_before_;
};

void Record::Add(std::string_view name, std::string text) {
  cells_.emplace_back(std::string(prefix_).append(name), std::move(text));
}

void Record::Add(std::string_view name, uint64_t number) {
  Add(name, std::to_string(number));
}

void Record::Add(std::string_view name, const Integer& number) {
  Add(name, DecimalText(number));
}

void Record::Add(std::string_view name, Words number) {
  std::string digits;
  ToDecimal(number, &digits);
  Add(name, std::move(digits));
}

void Record::AddReal(std::string_view name, double number) {
  std::array<char, 32> text;  // The shortest that reads back the same.
  char* end = std::to_chars(text.data(), text.data() + text.size(), number).ptr;
  Add(name, std::string(text.data(), end));
}

void Record::AddSwitch(std::string_view name, bool is_on) {
  Add(name, std::string(is_on ? "true" : "false"));
}

void Record::Add(std::string_view name, Evidence evidence) {
  Add(name, WordFor(evidence));
}

void Record::Add(std::string_view name, Step step) { Add(name, WordFor(step)); }

void Record::Add(std::string_view name, const Draws& draws) {
  const Level level(this, name);
  Add("p", uint64_t{draws.p});
  Add("q", uint64_t{draws.q});
  Add("omega", uint64_t{draws.omega});
}

void Record::Add(std::string_view name, const Bound& bound) {
  const Level level(this, name);
  AddReal("at_most", bound.at_most);
  Add("basis", WordFor(bound.basis));
}

void Record::Add(std::string_view name, const Extras& extras) {
  const Level level(this, name);
  for (const Column& column : ExtraColumns()) {
    Add(column.name, column.text(extras));
  }
}

void Record::Add(std::string_view name, const Refusal& refusal) {
  const Level level(this, name);
  Add("field", refusal.field);
  Add("reason", refusal.reason);
  const Level suggestions(this, "suggestions");
  for (const Change& change : refusal.changes) Add(change.field, change.value);
}

void Record::Add(std::string_view name, const Plan& plan) {
  const Level level(this, name);
  Add("p_min", plan.ranges().p_min);
  Add("p_max", plan.ranges().p_max);
  Add("q_min", plan.ranges().q_min);
  Add("q_max", plan.ranges().q_max);
  Add("order", plan.parameters().order);
  AddReal("epsilon", plan.parameters().epsilon);
  Add("budget", plan.budget());
  Add("max_attempts", uint64_t{plan.parameters().max_attempts});
  Add("stream_format", uint64_t{kStreamFormat});
  AddSwitch("theorem1_applies", plan.theorem1_applies());
  AddSwitch("theorem2_applies", plan.theorem2_applies());
  Add("failure", plan.bounds().failure);
  Add("p_bias", plan.bounds().p_bias);
  Add("composite", plan.bounds().composite);
  Add("same_q", plan.bounds().same_q);
  Add("q_divides", plan.bounds().q_divides);
  Add("q_divides_given_p", plan.bounds().q_divides_given_p);
  Add("p_divides", plan.bounds().p_divides);
  Add("warning", plan.warning());
  if (plan.parameters().q_modulus || plan.parameters().safe) {
    const Progression progression = ProgressionOfQ(plan.ranges(), false);
    Add("q_residue", progression.residue);
    Add("q_modulus", progression.modulus);
  }
  const Cost cost = plan.cost();
  AddReal("cost.seconds", cost.seconds);
  Add("cost.bytes", cost.bytes);
}

void Record::Add(std::string_view name, const DistinctRule& rule) {
  const Level level(this, name);
  Add("patience", rule.patience);
  Add("patience_per_q", rule.patience_per_q);
  Add("primes", rule.primes);
  Add("advice", rule.advice);
}

void Record::Add(std::string_view name, const SetBounds& bounds) {
  const Level level(this, name);
  Add("max_indexes", bounds.max_indexes);
  Add("failure", bounds.failure);
  Add("composite", bounds.composite);
  Add("q_divides", bounds.q_divides);
  Add("p_divides", bounds.p_divides);
}

void Record::Add(std::string_view name, const Verdict& verdict) {
  const Level level(this, name);
  AddSwitch("valid", !verdict.defect);
  Add("omega_order", verdict.omega_order);
  Add("q", verdict.q);
  if (!verdict.defect) {
    if (verdict.has_p_evidence) Add("p_evidence", verdict.p_evidence);
    Add("q_evidence", verdict.q_evidence);
    Add("composite", verdict.composite);
    Add("certificate", verdict.certificate);
    return;
  }
  Add("defect", WordFor(*verdict.defect));
  Add("reason", verdict.reason);
  if (verdict.hint) {
    Add("hint", WordFor(*verdict.hint));
  }
}

void Record::Add(std::string_view name, const Field& field) {
  const Level level(this, name);
  Add("name", std::string(field.name));
  Add("help", std::string(field.help));
  Add("kind", WordFor(field.kind));
  if (*field.example != '\0') Add("example", std::string(field.example));
  if (*field.oneof != '\0') Add("oneof", std::string(field.oneof));
  if (field.kind == FieldKind::kChoice) {
    Add("choices", std::string(field.value));
  }
}

const std::string* Record::Find(std::string_view name) const {
  for (const auto& [own_name, text] : cells_) {
    if (own_name == name) return &text;
  }
  return nullptr;
}

std::string Record::Json() const {
  std::string json = "{";
  for (const auto& [name, text] : cells_) {
    if (json.size() > 1) json += ',';
    AppendJsonString(name, json);
    json += ':';
    AppendJsonString(text, json);
  }
  return json + '}';
}

}  // namespace primeap
