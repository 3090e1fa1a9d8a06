// primeap verify

#include <array>
#include <cerrno>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <string>
#include <system_error>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "client/cli/commands/commands.h"
#include "client/cli/commands/service.h"
#include "client/cli/input/number_cell.h"
#include "client/cli/input/triple_reader.h"
#include "client/cli/output/verdict_printer.h"
#include "client/cpp/status_macros.h"
#include "client/cpp/verify_batch.h"

namespace primeap::cli {
namespace {

// A flag is easier to read on three lines than on ten.
// clang-format off
constexpr Flag kFile = {{.name = "file", .value = "FILE",
    .help = "Triples in a table, JSON, our own text, PEM or DER; - is standard input",
    .example = "triples.csv", .rule = "a path, or - for standard input"}};
constexpr Flag kHex = {{.name = "hex", .value = "",
    .help = "The numbers are hexadecimal, even without 0x"}};
// clang-format on

constexpr char kVerifyExamples[] = R"(  primeap verify 11 23 2
  primeap verify 2^31-1 98784247763 34359770408 --primality proven
  primeap generate --q-bits 62 --count 1000 --format csv | primeap verify --file -)";

// Gathers triples into calls, and prints what comes back.
class Checker {
 public:
  // `options` has no triples yet.
  Checker(const client::Connection& connection, v1::VerifyRequest options,
          VerdictPrinter& printer, Console& console)
      : connection_(connection.SharingTimeout()),
        request_(std::move(options)),
        printer_(printer),
        console_(console) {}

  absl::Status Add(const TripleRow& row) {
    v1::Triple* triple = request_.add_triples();
    triple->set_p(row.p);
    triple->set_q(row.q);
    triple->set_omega(row.omega);
    lines_.push_back(row.line);
    weight_ += client::VerifyWeight(*triple);
    return weight_ < client::kVerifyBatchWeight ? absl::OkStatus() : Send();
  }

  absl::Status Send() {
    if (lines_.empty()) return absl::OkStatus();
    const absl::StatusOr<v1::VerifyResponse> response =
        connection_.Verify(request_);
    if (!response.ok()) return Salvage(response.status());
    for (int i = 0; i < request_.triples_size(); ++i) {
      printer_.Print(lines_[i], request_.triples(i), response->verdicts(i));
    }
    request_.clear_triples();
    lines_.clear();
    weight_ = 0;
    console_.SetProgress(printer_.total());
    return console_.Flush();
  }

 private:
  // If one triple was refused, those before it still get their verdicts.
  absl::Status Salvage(const absl::Status& error) {
    const auto refused = client::FindRefusedTriple(error);
    if (!refused || refused->position >= lines_.size()) return error;
    const uint64_t line = lines_[refused->position];
    while (lines_.size() > refused->position) {
      lines_.pop_back();
      request_.mutable_triples()->RemoveLast();
    }
    PRIMEAP_CLIENT_TRY(Send());
    return absl::InvalidArgumentError(absl::StrCat(
        line == 0 ? "" : absl::StrCat("line ", line, ": "), refused->cause));
  }

  const client::Connection connection_;
  v1::VerifyRequest request_;
  std::vector<uint64_t> lines_;
  size_t weight_ = 0;
  VerdictPrinter& printer_;
  Console& console_;
};

TripleRow ReadOperands(Arguments& arguments, bool hex) {
  constexpr std::array kNames = {"P", "Q", "OMEGA"};
  TripleRow row;
  const std::array numbers = {&row.p, &row.q, &row.omega};
  for (size_t i = 0; i < numbers.size(); ++i) {
    const absl::Status read =
        ReadTypedNumber(arguments.operands()[i], {kNames[i], hex}, numbers[i]);
    if (!read.ok()) {
      arguments.Complain(
          absl::StrCat(read.message(), "; try primeap verify 11 23 2"));
    }
  }
  return row;
}

absl::Status CheckFile(const std::string& path, const ReadOptions& options,
                       Checker& checker, VerdictPrinter& printer,
                       Console& console) {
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
  TripleReader reader(path == "-" ? std::cin : file, options);
  TripleRow row;
  absl::StatusOr<bool> more;
  while ((more = reader.Next(&row)).ok() && *more) {
    PRIMEAP_CLIENT_TRY(checker.Add(row));
  }
  PRIMEAP_CLIENT_TRY(checker.Send());
  const Remarks& remarks = reader.remarks();
  for (const std::string& warning : remarks.Warnings()) {
    console.Note("warning: " + warning);
  }
  if (remarks.failures() != 0) {
    console.Note(absl::StrCat("FAIL results, which hold no triple: ",
                              remarks.failures()));
  }
  if (!more.ok()) return unreadable(absl::StrCat(more.status().message()));
  printer.PrintSummary(remarks.Summary());
  return absl::OkStatus();
}

absl::StatusOr<Exit> RunVerify(Arguments& arguments, Console& console) {
  const std::optional<std::string> path = arguments.Text(kFile);
  PRIMEAP_CLIENT_TRY(arguments.status());
  if (arguments.operands().size() != (path ? 0 : 3)) {
    return absl::InvalidArgumentError(
        "verify takes either the three numbers P Q OMEGA or --file FILE; try "
        "primeap verify 11 23 2");
  }
  const ReadOptions reading = {.hex = arguments.Typed(kHex)};
  const TripleRow typed =
      path ? TripleRow{} : ReadOperands(arguments, reading.hex);
  v1::VerifyRequest options;
  arguments.Fill(&options);
  VerdictPrinter printer(ReadFormat(arguments), console);
  const absl::StatusOr<client::Connection> service = OpenService(arguments);
  PRIMEAP_CLIENT_TRY(service.status());

  Checker checker(*service, std::move(options), printer, console);
  console.StartProgress("triples", path ? 0 : 1);
  if (path) {
    PRIMEAP_CLIENT_TRY(CheckFile(*path, reading, checker, printer, console));
  } else {
    PRIMEAP_CLIENT_TRY(checker.Add(typed));
    PRIMEAP_CLIENT_TRY(checker.Send());
  }
  return printer.invalid() == 0 ? Exit::kGood : Exit::kNegative;
}

}  // namespace

Command VerifyCommand() {
  return {"verify",
          "Check anyone's triples",
          RunVerify,
          Section("What to check", {kFile, kHex, ParameterFlag("primality"),
                                    ParameterFlag("composite_probability")}),
          kVerifyExamples,
          "[P Q OMEGA]"};
}

}  // namespace primeap::cli
