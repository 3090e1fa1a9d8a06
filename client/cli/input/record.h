// Records of named fields: how each form of file is split into them, and how
// one becomes a claim.

#ifndef PRIMEAP_CLIENT_CLI_INPUT_RECORD_H_
#define PRIMEAP_CLIENT_CLI_INPUT_RECORD_H_

#include <array>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "client/cli/input/claim_reader.h"
#include "client/cli/input/text_source.h"

namespace primeap::input {

inline constexpr std::array<const char*, kOwn> kRoleNames = {
    "p",           "q",
    "omega",       "order",
    "g",           "two_adic_root",
    "generator",   "lifted_omega",
    "certificate", "safe"};

// Takes any letter case, and the names of our text output.
Role RoleNamed(std::string_view name);

struct Field {
  std::string_view name;
  std::string_view text;
};

// The text of one row.
struct Record {
  void Add(Role role, const Field& field);
  // Empties it, and keeps its memory and its author.
  void Start(uint64_t first_line);

  bool Has(Role role) const { return counts[role] != 0; }
  bool NamesRoot() const { return Has(kOmega) || Has(kG) || Has(kGenerator); }
  bool NamesClaim() const {
    return Has(kP) || Has(kQ) || Has(kOmega) || Has(kCertificate);
  }
  // A role that its claim needs once, and that it lacks or repeats.
  std::optional<Role> FindFault(const ReadOptions& options) const;

  // Sets `*claim`, and notes all that it leaves out. An error names the line.
  absl::Status MakeClaim(const ReadOptions& options, Notes& notes,
                         v1::Claim* claim) const;

  uint64_t line = 0;
  // Who chose the names, where that bears on their meaning.
  enum Author { kAnyone, kUser, kNist } author = kAnyone;
  std::array<int, kOwn> counts = {};
  std::array<std::string_view, kOwn> texts = {};
  std::vector<Field> foreign = {};
};

// One file, while it is read.
struct Reading {
  absl::Status Make(const Record& record) {
    return record.MakeClaim(options, notes, &claim);
  }
  // Gives the sink the claim that was made last.
  absl::Status Give(uint64_t line);

  TextSource source;
  const ReadOptions& options;
  Notes& notes;
  const ClaimSink& sink;
  v1::Claim claim = {};  // Each row reuses its memory.
  bool has_given = false;
};

// ---- table.cc: CSV in any dialect, columns of text, a tuple on each line ----

// The columns of a sound row; SIZE_MAX for a sound header; 0 for other lines.
size_t ColumnsOf(const Line& line, const ReadOptions& options);
// The source's next line is the first row or the header, below `above`.
absl::Status SplitTable(std::span<const KeptLine> above, Reading& reading);
// Passes over the lines above data of another form, unless one could be a row.
absl::Status PassOverTitles(std::span<const KeptLine> titles, Reading& reading);
// Reads a tuple of a list. `*width` is that of the one before it, or 0.
absl::Status SplitTuple(const Line& tuple, size_t* width, Reading& reading);

// ---- brackets.cc: JSON, and objects and lists as programs print them ----

bool StartsBrackets(std::string_view text, const ReadOptions& options);
absl::Status SplitBrackets(Reading& reading);

// ---- labels.cc: "name = value", certificates and PEM, amid prose ----

// What a line such as "p = 11, q = 23" or "G: 2" gives to names.
std::vector<Field> AssignmentsOf(std::string_view line);
// Whether a line starts a certificate, PEM, OpenSSL's -text or NIST's rows.
bool StartsBlock(std::string_view line);
// `form_line` is the line that showed the form, for errors.
absl::Status SplitLabels(uint64_t form_line, Reading& reading);

// ---- openssl_groups.cc: the parameters of DH, DHX and DSA ----

// Several times the encoding of three numbers of the largest size.
inline constexpr size_t kMaxGroupBytes = size_t{1} << 15;

bool StartsDer(std::string_view bytes);
absl::Status SplitDer(Reading& reading);
absl::Status MakeClaimOfPem(const Line& pem, Reading& reading);

}  // namespace primeap::input

#endif  // PRIMEAP_CLIENT_CLI_INPUT_RECORD_H_
