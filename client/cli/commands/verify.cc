// primeap verify

#include <malloc.h>

#include <cerrno>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "client/cli/commands/commands.h"
#include "client/cli/commands/verify_calls.h"
#include "client/cli/input/cells.h"
#include "client/cli/input/claim_reader.h"
#include "client/cli/output/verdict_printer.h"
#include "core/numbers/status_macros.h"
#include "primeap/root.h"

namespace primeap::cli {
namespace {

// A flag is easier to read on three lines than on ten.
// clang-format off
constexpr Flag kFile = {{.name = "file", .value = "FILE",
    .help = "Claims in a table, JSON, text, a certificate, PEM or DER; - is standard input",
    .example = "triples.csv", .rule = "a path, or - for standard input"}};
constexpr Flag kColumns = {{.name = "columns", .value = "NAME,...",
    .help = "A table's columns in order: p, order, q, omega, generator, another extra, or skip",
    .example = "q,skip,generator", .rule = "names with commas between them"}};
constexpr Flag kClaimedOrder = {{.name = "order", .value = "M",
    .help = "In place of P: M divides Q - 1, and is the order of any OMEGA",
    .example = "256", .rule = "a whole number"}};
constexpr Flag kAnyOrder = {{.name = "any_order", .value = "",
    .help = "Each p is an order, which need not be prime"}};
constexpr Flag kClaimedGenerator = {{.name = "generator", .value = "G",
    .help = "G is a primitive root modulo Q",
    .example = "3", .rule = "a whole number"}};
constexpr Flag kClaimedSafe = {{.name = "safe", .value = "",
    .help = "(Q - 1)/2 is prime too, and a number after Q is a Diffie-Hellman g"}};
constexpr Flag kHex = {{.name = "hex", .value = "",
    .help = "The numbers are hexadecimal, even without 0x"}};
constexpr Flag kProve = {{.name = "certificate", .value = "",
    .help = "Prove each valid claim, and print its certificate"}};
// clang-format on

constexpr char kVerifyExamples[] = R"(  primeap verify 2^127-1
  primeap verify 11 23 2
  primeap verify --order 256 3329 17
      Kyber's root, whose order is not prime.
  primeap verify 998244353 --generator 3
  primeap verify --safe 23 5
      A Diffie-Hellman group.
  primeap verify 2^31-1 98784247763 34359770408 --certificate
  primeap generate --q-bits 62 --count 1000 | primeap verify --file -)";

absl::Status CheckVerifyUsage(const Arguments& arguments) {
  const bool has_file = arguments.Typed(kFile);
  const bool has_order = arguments.Typed(kClaimedOrder);
  if (arguments.Typed(has_file ? kClaimedGenerator : kColumns)) {
    return absl::InvalidArgumentError(
        has_file ? "--generator is for one Q; a file needs a column named "
                   "generator, or --columns"
                 : "--columns needs --file");
  }
  const size_t count = arguments.operands().size();
  const bool takes_pair = has_order || arguments.Typed(kClaimedSafe);
  if (has_file ? count == 0
               : count == 1 || (count == 2 && takes_pair) ||
                     (count == 3 && !has_order)) {
    return absl::OkStatus();
  }
  return absl::InvalidArgumentError(absl::StrCat(
      "verify takes Q, or P Q OMEGA, or --order M Q OMEGA, or --safe Q G, or "
      "--file FILE; try primeap verify ",
      has_order ? "--order 256 3329 17" : "11 23 2"));
}

// In decimal. `modulus` is that of a residue, which may then be negative.
std::string ReadTyped(Arguments& arguments, const char* name,
                      const std::string& text, std::string_view modulus = {}) {
  std::string decimal;
  const absl::Status read = input::ReadNumber(text,
                                              {.name = name,
                                               .hex = arguments.Typed(kHex),
                                               .typed = true,
                                               .modulus = modulus},
                                              &decimal);
  if (read.ok()) return decimal;
  arguments.Complain(absl::StrCat(
      read.message(), "; try primeap verify ",
      arguments.Typed(kClaimedOrder) ? "--order 256 3329 17" : "11 23 2"));
  return "";
}

input::ReadOptions ReadOptionsOf(Arguments& arguments) {
  input::ReadOptions options = {.hex = arguments.Typed(kHex),
                                .any_order = arguments.Typed(kAnyOrder),
                                .safe = arguments.Typed(kClaimedSafe)};
  if (const std::optional<std::string> text = arguments.Text(kClaimedOrder)) {
    options.order = ReadTyped(arguments, "--order", *text);
  }
  if (const std::optional<std::string> text = arguments.Text(kColumns)) {
    const auto columns = input::ParseColumns(*text);
    if (columns.ok()) {
      options.columns = *columns;
    } else {
      arguments.Complain(absl::StrCat("--columns: ", columns.status().message(),
                                      "; try --columns ", kColumns.example));
    }
  }
  return options;
}

v1::Claim ClaimOfOperands(Arguments& arguments,
                          const input::ReadOptions& options) {
  const std::vector<std::string>& texts = arguments.operands();
  v1::Claim claim;
  claim.set_safe(options.safe);
  if (!options.order.empty()) claim.set_order(options.order);
  if (texts.size() == 3) {
    *(options.any_order ? claim.mutable_order() : claim.mutable_p()) =
        ReadTyped(arguments, "P", texts[0]);
  }
  claim.set_q(ReadTyped(arguments, "Q", texts[texts.size() == 3 ? 1 : 0]));
  if (texts.size() > 1) {
    claim.set_omega(ReadTyped(arguments, "OMEGA", texts.back(), claim.q()));
  }
  if (const auto text = arguments.Text(kClaimedGenerator)) {
    claim.set_generator(ReadTyped(arguments, "--generator", *text, claim.q()));
  }
  return claim;
}

// Each call takes a few megabytes and frees them. Were they given back to the
// system, to fault them in again would take a seventh of a word-size run.
void KeepFreedHeap() {
#ifdef __GLIBC__
  constexpr int kKeptBytes = 8 << 20;
  mallopt(M_TRIM_THRESHOLD, kKeptBytes);
  mallopt(M_MMAP_THRESHOLD, kKeptBytes / 2);
#endif
}

absl::Status CheckFile(const std::string& path,
                       const input::ReadOptions& options, VerifyCalls& calls,
                       input::Notes& notes, Console& console) {
  const auto unreadable = [&path](const std::string& cause) {
    return absl::InvalidArgumentError(
        absl::StrCat("--file \"", path, "\": ", cause));
  };
  std::ifstream file;
  if (path != "-") {
    std::error_code unknown;
    const bool is_folder = std::filesystem::is_directory(path, unknown);
    if (!is_folder) file.open(path, std::ios::binary);
    if (!file.is_open()) {
      return unreadable(
          std::generic_category().message(is_folder ? EISDIR : errno));
    }
  }
  absl::Status sent;
  const absl::Status read =
      input::ReadClaims(path == "-" ? std::cin : file, options, notes,
                        [&](uint64_t line, const v1::Claim& claim) {
                          return sent = calls.Add(line, claim);
                        });
  if (sent.ok()) sent = calls.Send();

  for (const std::string& text : notes.warnings) {
    console.Note("warning: " + text);
  }
  PRIMEAP_RETURN_IF_ERROR(sent);
  if (notes.failures != 0) {
    console.Note(
        absl::StrCat("FAIL results, which hold no triple: ", notes.failures));
  }
  if (!read.ok()) return unreadable(absl::StrCat(read.message()));
  return calls.CheckFactorsWereUsed();
}

absl::StatusOr<Exit> RunVerify(Arguments& arguments, Console& console) {
  const std::optional<std::string> path = arguments.Text(kFile);
  PRIMEAP_RETURN_IF_ERROR(arguments.status());
  PRIMEAP_RETURN_IF_ERROR(CheckVerifyUsage(arguments));
  const input::ReadOptions reading = ReadOptionsOf(arguments);
  const v1::Claim typed =
      path ? v1::Claim() : ClaimOfOperands(arguments, reading);
  v1::VerifyRequest options;
  arguments.Fill(&options);
  const bool proves = options.certificate();
  VerdictPrinter printer(ReadFormat(arguments), proves, console);
  KeepFreedHeap();
  const absl::StatusOr<client::Connection> service = OpenService(arguments);
  PRIMEAP_RETURN_IF_ERROR(service.status());

  input::Notes notes;
  VerifyCalls calls(*service, std::move(options), printer, notes, console);
  console.StartProgress(proves ? "proofs" : "claims", path ? 0 : 1);
  if (path) {
    PRIMEAP_RETURN_IF_ERROR(CheckFile(*path, reading, calls, notes, console));
    printer.PrintSummary(notes.Summary());
  } else {
    PRIMEAP_RETURN_IF_ERROR(calls.Add(0, typed));
    PRIMEAP_RETURN_IF_ERROR(calls.Send());
  }
  return printer.invalid() == 0 ? Exit::kGood : Exit::kNegative;
}

}  // namespace

Command VerifyCommand() {
  const Field& factors = *FindField(RootFields(), "factors");
  return {"verify",
          "Check anyone's primes, roots, groups and certificates",
          RunVerify,
          Join({Section("The claim", {kClaimedOrder, kAnyOrder,
                                      kClaimedGenerator, kClaimedSafe}),
                Section("The input", {kFile, kColumns, kHex}),
                Section("The check",
                        {Flag{factors}, kProve, ParameterFlag("primality"),
                         ParameterFlag("composite_probability")})}),
          kVerifyExamples,
          "[[P] Q [OMEGA]]"};
}

}  // namespace primeap::cli
