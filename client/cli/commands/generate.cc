// primeap generate

#include <optional>
#include <string>

#include "absl/strings/str_cat.h"
#include "client/cli/commands/commands.h"
#include "client/cli/commands/service.h"
#include "client/cli/flags/parameters.h"
#include "client/cli/output/guarantees.h"
#include "client/cli/output/output.h"
#include "client/cli/output/result_lines.h"
#include "client/cpp/status_macros.h"

namespace primeap::cli {
namespace {

// Prints a stream as it arrives, and keeps none of it.
class TriplePrinter {
 public:
  TriplePrinter(Format format, const v1::Parameters& parameters,
                Console& console)
      : format_(format), parameters_(parameters), console_(console) {}

  absl::Status Print(const client::Chunk& chunk) {
    if (!plan_) {
      plan_ = chunk.plan;
      PrintHead(chunk);
    }
    for (const v1::Result* result : chunk.results) PrintResult(*result);
    console_.SetProgress(printed_ += chunk.results.size());
    return console_.Flush();
  }

  void PrintFoot() {
    if (format_ == Format::kText && plan_ && printed_ != 0) {
      console_.out() += DescribeGuarantees(*plan_);
    }
  }

  bool saw_failure() const { return saw_failure_; }

 private:
  // The seed comes first, so that even a run that is cut short can be replayed.
  void PrintHead(const client::Chunk& chunk) {
    const std::string seed = ShellWord(chunk.seed);
    switch (format_) {
      case Format::kText:
        absl::StrAppend(&console_.out(), "To replay: --seed ", seed, "\n\n");
        break;
      case Format::kCsv:
        console_.Note("seed: " + seed);
        console_.out() += CsvHeader(parameters_);
        break;
      case Format::kJsonl:
        absl::StrAppend(&console_.out(), "{\"seed\":", JsonString(chunk.seed),
                        ",\"plan\":", ToJson(chunk.plan), "}\n");
        break;
    }
  }

  void PrintResult(const v1::Result& result) {
    saw_failure_ |= !result.has_triple();
    if (format_ == Format::kText) {
      AppendText(result, parameters_, &console_.out());
    } else if (format_ == Format::kJsonl) {
      AppendJson(result, &console_.out());
    } else if (result.has_triple()) {
      AppendCsv(result, &console_.out());
    } else {
      console_.Note(DescribeFailure(result));
    }
  }

  const Format format_;
  const v1::Parameters& parameters_;
  Console& console_;
  std::optional<v1::Plan> plan_;
  uint64_t printed_ = 0;
  bool saw_failure_ = false;
};

}  // namespace

absl::StatusOr<Exit> RunGenerate(Arguments& arguments, Console& console) {
  v1::GenerateStreamRequest request;
  *request.mutable_parameters() = ReadParameters(arguments);
  request.set_seed(arguments.Text(flags::kSeed).value_or(""));
  request.set_first_index(arguments.Whole(flags::kFirstIndex).value_or(0));
  request.set_count(arguments.Whole(flags::kCount).value_or(1));
  TriplePrinter printer(ReadFormat(arguments), request.parameters(), console);
  const absl::StatusOr<client::Connection> service = OpenService(arguments);
  PRIMEAP_CLIENT_TRY(service.status());

  console.StartProgress("triples", request.count());
  const auto print = [&printer](const client::Chunk& chunk) {
    return printer.Print(chunk);
  };
  const absl::Status status = arguments.Typed(flags::kDistinct)
                                  ? service->GenerateDistinct(request, print)
                                  : service->Generate(request, print);
  printer.PrintFoot();
  PRIMEAP_CLIENT_TRY(status);
  return printer.saw_failure() ? Exit::kNegative : Exit::kGood;
}

}  // namespace primeap::cli
