#include "client/cli/input/record.h"

#include <algorithm>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "client/cli/input/cells.h"
#include "core/numbers/status_macros.h"

namespace primeap::input {
namespace {

// Which roles of a record hold the q, the order and the omega of its claim.
struct Parts {
  std::optional<Role> q;
  std::optional<Role> order;
  std::optional<Role> omega;
  bool safe = false;
  const char* explanation = nullptr;
};

Parts PartsOf(const Record& record, const ReadOptions& options) {
  const auto given = [&](Role role) {
    return record.Has(role) ? std::optional(role) : std::nullopt;
  };
  const bool p_is_modulus = record.Has(kP) && !record.Has(kOmega) &&
                            (record.Has(kG) || record.author == Record::kNist);
  if (p_is_modulus && (record.Has(kQ) || !record.Has(kG))) {
    return {kP, kQ, given(kG), options.safe,
            "Read in the letters of DSA: their p is our q, their q is our p, "
            "and their g is our omega."};
  }
  if (p_is_modulus) {
    return {kP, given(kOrder), kG, options.safe || !record.Has(kOrder),
            "Read in the letters of Diffie-Hellman: their p is our q, and "
            "their g is our omega."};
  }
  // Our Python package repeats an order as p, and Protobuf leaves p empty.
  const bool by_order =
      !record.Has(kP) || (record.counts[kOrder] == 1 &&
                          (Unwrapped(record.texts[kP]).empty() ||
                           record.texts[kP] == record.texts[kOrder]));
  const std::string_view flag = Unwrapped(record.texts[kSafe]);
  const bool safe = options.safe || IsAnyOf(flag, {"true", "yes", "1"});
  return {record.Has(kCertificate) ? given(kQ) : kQ,
          given(by_order ? kOrder : kP),
          given(safe && !record.Has(kOmega) ? kG : kOmega), safe};
}

std::optional<Role> FaultOf(const Record& record, const Parts& parts,
                            const ReadOptions& options) {
  if (parts.omega && !parts.order && !parts.safe && options.order.empty())
    return kP;
  for (const std::optional<Role>& role : {parts.order, parts.q, parts.omega}) {
    if (role && record.counts[*role] != 1) return role;
  }
  if (!parts.q && (parts.order || parts.omega)) return kQ;
  // A p and a q alone might be those of DSA or of RSA.
  const bool is_pair = parts.order == kP && !parts.omega && !parts.safe &&
                       record.author != Record::kUser;
  return is_pair ? std::optional(kOmega) : std::nullopt;
}

absl::Status Miscounted(const Record& record, Role role) {
  return absl::InvalidArgumentError(
      absl::StrCat(kRoleNames[role], record.counts[role] > 1 ? " is given twice"
                                                             : " is missing"));
}

// Whether a field may be a root, an order or a modulus under another's name. If
// its row names no root, to leave it out would miss the point of the row.
bool MayBePartOfClaim(const Field& field, bool hex) {
  return LooksNumeric(field.text, hex) &&
         !IsAnyOf(field.name, {"i", "id", "no", "#"}) &&
         Matches(field.name,
                 "..?|om.*|.*(root|gen|order|prim|mod|psi|zeta|alpha|base).*");
}

// Makes the claim of one record.
struct ClaimMaker {
  absl::Status Make() {
    claim.Clear();
    for (std::optional<Role>* part : {&parts.order, &parts.omega}) {
      if (*part && record.texts[**part].empty() && IsVerdict()) part->reset();
    }
    PRIMEAP_RETURN_IF_ERROR(ReadParts());
    for (const Role role :
         {kTwoAdicRoot, kGenerator, kLiftedOmega, kCertificate}) {
      if (record.Has(role)) PRIMEAP_RETURN_IF_ERROR(TakeExtra(role));
    }
    for (const Field& field : record.foreign)
      PRIMEAP_RETURN_IF_ERROR(LeaveOut(field));
    if (record.Has(kSafe) && !parts.safe) notes.LeaveUnchecked("safe");
    for (const Role role : {kOrder, kG}) {
      if (record.texts[role].empty() || parts.order == role ||
          parts.omega == role)
        continue;
      PRIMEAP_RETURN_IF_ERROR(LeaveOut({kRoleNames[role], record.texts[role]}));
    }
    if (parts.explanation != nullptr) notes.Explain(parts.explanation);
    return absl::OkStatus();
  }

  // Our verdicts leave empty what their claim did not state.
  bool IsVerdict() const {
    return std::ranges::count(record.foreign, "valid", &Field::name) != 0 &&
           std::ranges::count(record.foreign, "reason", &Field::name) != 0;
  }

  absl::Status Read(Role role, NumberRule rule, std::string* decimal) const {
    rule.name = kRoleNames[role];
    rule.hex = options.hex;
    return ReadNumber(record.texts[role], rule, decimal);
  }

  absl::Status ReadParts() {
    if (parts.order) {
      const bool is_prime = *parts.order != kOrder && !options.any_order;
      std::string* order = is_prime ? claim.mutable_p() : claim.mutable_order();
      PRIMEAP_RETURN_IF_ERROR(Read(*parts.order, {.prime = is_prime}, order));
      if (!options.order.empty() && *order != options.order) {
        return absl::InvalidArgumentError(
            "the row has an order of its own, which is not that of --order");
      }
    } else if (!options.order.empty()) {
      claim.set_order(options.order);
    }
    std::string* q = claim.mutable_q();
    if (parts.q) PRIMEAP_RETURN_IF_ERROR(Read(*parts.q, {.prime = true}, q));
    if (parts.omega) {
      PRIMEAP_RETURN_IF_ERROR(
          Read(*parts.omega, {.modulus = claim.q()}, claim.mutable_omega()));
    }
    claim.set_safe(parts.safe);
    const std::optional<Role> fault = FaultOf(record, parts, options);
    return fault ? Miscounted(record, *fault) : absl::OkStatus();
  }

  // Beside a whole triple, one that cannot be read is only a warning.
  absl::Status TakeExtra(Role role) {
    const bool is_beside_triple =
        claim.has_omega() && (claim.has_p() || claim.has_order());
    std::string extra;
    absl::Status read;
    if (record.counts[role] > 1) {
      read = Miscounted(record, role);
    } else if (Unwrapped(record.texts[role]).empty()) {
      const bool may_lack = is_beside_triple || (parts.q && IsVerdict());
      return may_lack ? absl::OkStatus() : Miscounted(record, role);
    } else if (role == kCertificate) {
      // Any of its phrases will do, so that a damaged one fails in the checker.
      extra = record.texts[role];
      for (char& c : extra) c = c != 0 && absl::ascii_isascii(c) ? c : '?';
      if (!Matches(extra, ".*(Primality Certificate|Proof for|\nType ).*")) {
        read = absl::InvalidArgumentError(
            "certificate is not in the format of Math::Prime::Util");
      }
    } else if (role == kLiftedOmega) {
      read = Read(role, {.max_bits = PlanLimits().lift.bits}, &extra);
    } else {
      read = Read(role, {.modulus = claim.q()}, &extra);
    }
    const char* name = kRoleNames[role];
    if (read.ok()) {
      v1::Claim::GetReflection()->SetString(
          &claim, v1::Claim::descriptor()->FindFieldByName(name),
          std::move(extra));
    } else if (is_beside_triple) {
      notes.Warn(record.line, name, absl::StrCat(read.message()));
    }
    return is_beside_triple ? absl::OkStatus() : read;
  }

  absl::Status LeaveOut(const Field& field) {
    if (!claim.has_omega() && !claim.has_generator() &&
        record.author == Record::kAnyone && !IsVerdict() &&
        MayBePartOfClaim(field, options.hex)) {
      return absl::InvalidArgumentError(
          Quoted(field.name) +
          " may be part of the claim; call it order, omega or generator, or "
          "name a table's columns with --columns");
    }
    notes.LeaveUnchecked(field.name);
    return absl::OkStatus();
  }

  const Record& record;
  const ReadOptions& options;
  Notes& notes;
  v1::Claim& claim;
  Parts parts = PartsOf(record, options);
};

}  // namespace

Role RoleNamed(std::string_view name) {
  name = Unwrapped(name);
  if (name.starts_with('#')) name = TrimSpaces(name.substr(1));
  // Flattening our JSON Lines gives such prefixes.
  if (IsAnyOf(name.substr(0, 7), {"triple."})) name.remove_prefix(7);
  for (size_t i = 0; i < kRoleNames.size(); ++i) {
    if (IsAnyOf(name, {kRoleNames[i]})) return static_cast<Role>(i);
  }
  if (name == "\u03C9" || name == "\u03A9") return kOmega;
  // Protobuf's JSON drops the underscores, and our text describes the extras.
  if (IsAnyOf(name, {"twoadicroot"}) || name.starts_with("root of order 2^"))
    return kTwoAdicRoot;
  if (IsAnyOf(name, {"liftedomega"}) || name.starts_with("omega modulo q^"))
    return kLiftedOmega;
  if (name == "least primitive root") return kGenerator;
  const bool is_own = IsAnyOf(name.substr(0, name.find('.')),
                              {"index", "draws", "attempts", "p_evidence",
                               "q_evidence", "pevidence", "qevidence"});
  return is_own ? kOwn : kForeign;
}

void Record::Add(Role role, const Field& field) {
  if (role == kForeign) foreign.push_back(field);
  if (role >= kOwn) return;
  ++counts[role];
  texts[role] = field.text;
}

void Record::Start(uint64_t first_line) {
  line = first_line;
  counts = {};
  texts = {};
  foreign.clear();
}

absl::StatusOr<std::vector<Role>> ParseColumns(std::string_view names) {
  Cells cells;
  SplitCells(names, ',', &cells);
  std::vector<Role> columns;
  for (const std::string& name : cells) {
    const Role role = RoleNamed(name);
    if (role == kForeign && !IsAnyOf(TrimSpaces(name), {"skip"})) {
      return absl::InvalidArgumentError(
          Quoted(name) +
          " is none of p, order, q, omega, generator, two_adic_root, "
          "lifted_omega, certificate and skip");
    }
    if (role < kOwn && std::ranges::count(columns, role) != 0)
      return absl::InvalidArgumentError(Quoted(name) + " is given twice");
    columns.push_back(role);
  }
  return columns;
}

std::optional<Role> Record::FindFault(const ReadOptions& options) const {
  return FaultOf(*this, PartsOf(*this, options), options);
}

absl::Status Record::MakeClaim(const ReadOptions& options, Notes& notes,
                               v1::Claim* claim) const {
  absl::Status made = ClaimMaker{*this, options, notes, *claim}.Make();
  return made.ok() ? made : BadLine(line, absl::StrCat(made.message()));
}

}  // namespace primeap::input
