// Text in which rows are written as "name = value", on one line or several, as
// in our own output and NIST's response files. Certificates and blocks of PEM
// may stand among them, and so may prose.

#include <algorithm>
#include <deque>
#include <string>
#include <utility>

#include "absl/strings/ascii.h"
#include "client/cli/input/cells.h"
#include "client/cli/input/record.h"
#include "core/numbers/status_macros.h"
#include "primeap/numbers.h"

namespace primeap::input {
namespace {

// A row keeps this many foreign labels. The notes name them all.
constexpr size_t kMostForeignLabels = 64;

constexpr char kPemBoundary[] = "-----(BEGIN|END) .*";
constexpr char kCertificateStart[] = R"(\[.*Primality Certificate\])";
// Its other lines are dashes, or a name and at most one value.
constexpr char kCertificateLine[] = "-+|[a-z][^= \t]*([ \t]+[^= \t]+)?";
// What `primeap verify` prints around the certificates that it makes.
constexpr char kVerdictLine[] =
    R"((line \d+: )?(in)?valid: [^=]*|\d+ (triple|claim)s?: \d+ valid[^=]*|)"
    R"(\d+ lines? passed over[^=]*)";

// "G: 2 (0x2)" or "q: 23", but not "order: ascending".
std::vector<Field> AssignmentByColon(std::string_view line) {
  const size_t colon = line.find(':');
  if (colon == line.npos) return {};
  const std::string_view label = TrimSpaces(line.substr(0, colon));
  std::string_view value = TrimSpaces(line.substr(colon + 1));
  if (Matches(value, R"(\d+ \(0x[0-9a-f]+\))")) {
    const size_t space = value.find(' ');
    const auto hex = value.substr(space + 2, value.size() - space - 3);
    if (ParseInteger(hex, 64) == ParseInteger(value.substr(0, space), 64))
      value = hex;
  }
  if (RoleNamed(label) >= kOwn || !LooksNumeric(value, false)) return {};
  return {{label, value}};
}

// A row ends where one of its names comes again, and at a heading: "index 7",
// a number alone on a line, or a line in square brackets.
class LabelSplitter {
 public:
  LabelSplitter(uint64_t form_line, Reading& reading)
      : form_line_(form_line), reading_(reading) {}

  absl::Status Split() {
    absl::Status status;
    Advance();
    while (status.ok() && !text_.empty()) status = TakeLines();
    // The row before a bad line keeps its verdict, if it is whole.
    const absl::Status finished = FinishRow();
    return status.ok() ? finished : status;
  }

 private:
  // Moves to the next line that is neither blank nor a comment. At the end,
  // text_ is empty. A line of PEM may start with "//", and is no comment.
  void Advance(bool is_in_pem = false) {
    for (Line line; reading_.source.NextLine(&line);) {
      number_ = line.number;
      text_ = TrimSpaces(line.text);
      if (text_.empty()) continue;
      if (!IsComment(text_) || (is_in_pem && text_[0] == '/')) return;
      reading_.notes.PassOver(number_);
    }
    text_ = {};
  }

  // Takes the current line, and any that belong with it.
  absl::Status TakeLines() {
    if (Matches(text_, kPemBoundary)) return TakePem();
    if (Matches(text_, kCertificateStart) || text_ == "Proof for:")
      return TakeCertificate();
    if (Matches(text_, "[a-z][^0-9 ]*:")) return TakeDump();
    if (Matches(text_, R"((index )?\d+)")) {
      PRIMEAP_RETURN_IF_ERROR(FinishRow());
      record_.line = number_;
      // `primeap root` prints omega by itself above the row that has it.
      if (absl::ascii_isdigit(text_[0])) headline_ = text_;
    } else if (Matches(text_, R"(index \d+: FAIL.*)")) {
      ++reading_.notes.failures;
    } else if (const auto fields = AssignmentsOf(text_); !fields.empty()) {
      PRIMEAP_RETURN_IF_ERROR(TakeFields(fields));
    } else {
      if (CouldBeRow(text_) && !Matches(text_, kVerdictLine))
        return RefuseAsRow();
      if (text_.starts_with("[mod")) {
        PRIMEAP_RETURN_IF_ERROR(FinishRow());
        record_.author = Record::kNist;
      }
      reading_.notes.PassOver(number_);
    }
    Advance();
    return absl::OkStatus();
  }

  absl::Status RefuseAsRow() const {
    return BadLine(
        number_,
        "this could be a row, but line " + std::to_string(form_line_) +
            " is of another form; keep to one, or put # before the line");
  }

  absl::Status TakeFields(const std::vector<Field>& fields) {
    int roles = 0;
    int foreign_numbers = 0;
    bool repeats = false;
    for (const auto& [name, text] : fields) {
      const Role role = RoleNamed(name);
      if (role < kOwn) {
        ++roles;
        repeats |= record_.Has(role) || record_.Has(kCertificate);
      } else {
        const Makeup makeup = MakeupOf(text);
        if (makeup.longest_run >= 3 || makeup.has_labelled_row)
          return RefuseAsRow();
        foreign_numbers += makeup.values > 0 ? 1 : 0;
      }
    }
    if (roles == 0 && foreign_numbers >= 3) return RefuseAsRow();
    if (repeats) PRIMEAP_RETURN_IF_ERROR(FinishRow());
    for (const Field& field : fields)
      Add(number_, RoleNamed(field.name), field);
    return absl::OkStatus();
  }

  void Add(uint64_t line, Role role, const Field& field) {
    // NIST's files have an index of their own.
    if (role == kOwn && record_.author == Record::kNist) role = kForeign;
    // Before version 3, OpenSSL spelled p and g out.
    if (is_dump_ && field.name == "prime") role = kP;
    if (is_dump_ && field.name == "generator") role = kG;
    if (role == kForeign) reading_.notes.LeaveUnchecked(field.name);
    const bool is_full = record_.foreign.size() == kMostForeignLabels;
    if (role == kOwn || (role == kForeign && is_full)) return;
    if (role != kForeign && record_.line == 0) record_.line = line;
    // Of a foreign value, only whether it starts as a number matters.
    const std::string& name = kept_.emplace_back(field.name.substr(0, 64));
    const size_t size = role == kForeign ? 64 : field.text.size();
    record_.Add(role, {name, kept_.emplace_back(field.text.substr(0, size))});
  }

  // OpenSSL's -text prints a long number as lines of "9a:5e:" below its label.
  absl::Status TakeDump() {
    const uint64_t line = number_;
    const std::string label(text_.substr(0, text_.size() - 1));
    std::string digits;
    Advance();
    for (; (digits.empty() ? text_.find(':') != text_.npos
                           : digits.ends_with(':')) &&
           Matches(text_, "[0-9a-f:]+") && digits.size() < kMaxGroupBytes;
         Advance()) {
      digits += text_;
    }
    if (digits.empty()) {
      reading_.notes.PassOver(line);
      return absl::OkStatus();
    }
    std::erase(digits, ':');
    if (Matches(label, "p|prime") && record_.Has(kP))
      PRIMEAP_RETURN_IF_ERROR(FinishRow());
    is_dump_ = true;
    Add(line, RoleNamed(label), {label, "0x" + digits});
    return absl::OkStatus();
  }

  absl::Status TakeCertificate() {
    if (record_.Has(kCertificate)) PRIMEAP_RETURN_IF_ERROR(FinishRow());
    const uint64_t line = number_;
    std::string text;
    do {
      text.append(text_).push_back('\n');
      Advance();
    } while (Matches(text_, kCertificateLine) &&
             !absl::ascii_islower(text_[0]) && text.size() <= kMaxRowBytes);
    // Math::Prime::Util ends with no line break, so the next may start here.
    if (const size_t next = text_.find("[MPU - Primality");
        next != 0 && next != text_.npos) {
      text.append(text_.substr(0, next)).push_back('\n');
      text_.remove_prefix(next);
    }
    if (text.size() > kMaxRowBytes)
      return BadLine(line, "the certificate is longer than 4 MiB");
    Add(line, kCertificate, {"certificate", text});
    return absl::OkStatus();
  }

  // The block ends at the next boundary, so that no group hides within another.
  absl::Status TakePem() {
    PRIMEAP_RETURN_IF_ERROR(FinishRow());
    const uint64_t line = number_;
    std::string pem = std::string(text_) + "\n";
    do {
      Advance(true);
      pem.append(text_).push_back('\n');
    } while (!text_.empty() && !Matches(text_, kPemBoundary) &&
             pem.size() < kMaxGroupBytes);
    PRIMEAP_RETURN_IF_ERROR(MakeClaimOfPem({line, pem}, reading_));
    PRIMEAP_RETURN_IF_ERROR(GiveGroup(line, true));
    Advance();
    return absl::OkStatus();
  }

  // With -text, OpenSSL prints a group twice: as PEM, and as a dump before or
  // after that. Where the two agree they are one claim.
  absl::Status GiveGroup(uint64_t line, bool is_pem) {
    std::string group = reading_.claim.SerializeAsString();
    const bool is_twin = group == last_group_ && is_pem != last_was_pem_;
    last_group_ = is_twin ? "" : std::move(group);
    last_was_pem_ = is_pem;
    return is_twin ? absl::OkStatus() : reading_.Give(line);
  }

  absl::Status GiveRow() {
    if (!headline_.empty() && headline_ != record_.texts[kOmega]) {
      return BadLine(record_.line,
                     "this number is not the omega below it; if it is a title, "
                     "put # before it");
    }
    PRIMEAP_RETURN_IF_ERROR(reading_.Make(record_));
    // An order that was written once may be meant for every q below it.
    const bool is_bare =
        std::ranges::count(record_.counts, 0) == kOwn - 1 && record_.Has(kQ);
    if (is_bare && saw_more_than_q_) {
      return BadLine(record_.line,
                     "this row has only a q, and those above it have more");
    }
    saw_more_than_q_ = !is_bare;
    return is_dump_ ? GiveGroup(record_.line, false)
                    : reading_.Give(record_.line);
  }

  absl::Status FinishRow() {
    absl::Status given = record_.line == 0 ? absl::OkStatus() : GiveRow();
    record_.Start(0);
    kept_.clear();
    headline_.clear();
    is_dump_ = false;
    return given;
  }

  const uint64_t form_line_;
  Reading& reading_;
  uint64_t number_ = 0;  // Of the current line.
  std::string_view text_;

  Record record_;  // The row so far. Its line is 0 if none has begun.
  std::deque<std::string> kept_;  // What record_ points into.
  std::string headline_;
  bool is_dump_ = false;
  bool saw_more_than_q_ = false;
  std::string last_group_;
  bool last_was_pem_ = false;
};

}  // namespace

std::vector<Field> AssignmentsOf(std::string_view line) {
  if (line.find('=') == line.npos) return AssignmentByColon(line);
  const bool is_statement = line.ends_with(';');
  std::vector<Field> fields;
  for (size_t sign = line.find('='); sign != line.npos; sign = line.find('=')) {
    std::string_view label = TrimSpaces(line.substr(0, sign));
    line.remove_prefix(sign + 1);
    // The last word before another sign is the next label.
    std::string_view value = line;
    if (const size_t next = line.find('='); next != line.npos) {
      const std::string_view both = line.substr(0, next);
      value = both.substr(
          0, both.find_last_of(" \t,;", both.find_last_not_of(" \t")) + 1);
    }
    line.remove_prefix(value.size());
    value = TrimSpaces(value);
    if (value.ends_with(',') || value.ends_with(';')) value.remove_suffix(1);
    if (is_statement && RoleNamed(label) == kForeign) {
      // As in "const uint64_t q" and "let q: u64".
      label = TrimSpaces(label.substr(0, label.find(':')));
      label.remove_prefix(label.rfind(' ') + 1);
    }
    const bool is_label =
        RoleNamed(label) != kForeign ||
        (!label.empty() && absl::ascii_isalpha(label[0]) &&
         MakeupOf(label).values == 0 && std::ranges::count(label, ' ') < 3);
    if (!is_label && fields.empty()) break;
    fields.push_back({label, value});
  }
  return fields;
}

bool StartsBlock(std::string_view line) {
  return Matches(line, kPemBoundary) || Matches(line, kCertificateStart) ||
         Matches(line, R"(\[mod =.*|([0-9a-f]{2}:){15})");
}

absl::Status SplitLabels(uint64_t form_line, Reading& reading) {
  return LabelSplitter(form_line, reading).Split();
}

}  // namespace primeap::input
