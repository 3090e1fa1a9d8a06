// primeap health

#include <algorithm>
#include <future>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "client/cli/commands/commands.h"
#include "client/cli/flags/arguments.h"
#include "client/cli/output/output.h"
#include "client/cpp/channel.h"
#include "core/numbers/status_macros.h"

namespace primeap::cli {
namespace {

constexpr Flag kService = {
    {.name = "service",
     .value = "NAME",
     .help = "The service to ask about (default: the whole server's readiness)",
     .example = "liveness",
     .rule = "a name"}};

constexpr char kHealthExamples[] = R"(  primeap health --target 127.0.0.1:50051
  primeap health --target a:50051,b:50051 --format csv
      Asks each address once, and exits with 0 only if all are serving.)";

absl::StatusOr<bool> AskHealth(const std::string& address,
                               const client::Options& options,
                               const std::string& service) {
  const auto connection = client::Connection::Open(address, options);
  PRIMEAP_RETURN_IF_ERROR(connection.status());
  return connection->IsServing(service);
}

std::string HealthLine(Format format, const std::string& name,
                       const absl::StatusOr<bool>& serving) {
  const char* status = "UNREACHABLE";
  if (serving.ok()) status = *serving ? "SERVING" : "NOT_SERVING";
  if (format == Format::kJsonl) {
    return absl::StrCat(R"({"target":)", JsonString(name), R"(,"status":")",
                        status, "\"}\n");
  }
  return format == Format::kCsv
             ? absl::StrCat(CsvField(name), ",", status, "\n")
             : absl::StrCat(name, ": ", status, "\n");
}

absl::StatusOr<Exit> RunHealth(Arguments& arguments, Console& console) {
  const std::string service = arguments.Text(kService).value_or("");
  const Format format = ReadFormat(arguments);
  ServiceFlags read = ReadServiceFlags(arguments);
  PRIMEAP_RETURN_IF_ERROR(arguments.status());
  if (read.client.timeout == absl::InfiniteDuration()) {
    read.client.timeout = absl::Seconds(5);
  }

  // Only a server that listens has a health service.
  std::unique_ptr<server::Server> embedded;
  if (!read.target) {
    read.embedded.listen = "127.0.0.1:0";
    auto started = server::Server::Start(read.embedded);
    PRIMEAP_RETURN_IF_ERROR(started.status());
    embedded = *std::move(started);
    read.target = absl::StrCat("127.0.0.1:", embedded->port());
  }

  const std::vector<std::string> addresses = client::SplitTarget(*read.target);
  std::vector<std::future<absl::StatusOr<bool>>> answers;
  answers.reserve(addresses.size());
  for (const std::string& address : addresses) {
    answers.push_back(std::async(std::launch::async, AskHealth, address,
                                 read.client, service));
  }

  std::string lines = format == Format::kCsv ? "target,status\n" : "";
  Exit worst = Exit::kGood;
  for (size_t i = 0; i < addresses.size(); ++i) {
    const absl::StatusOr<bool> serving = answers[i].get();
    if (absl::IsInvalidArgument(serving.status())) return serving.status();
    lines += HealthLine(format, embedded ? "embedded" : addresses[i], serving);
    if (!serving.ok()) {
      console.Note("primeap: " + InFlags(serving.status(), arguments));
      worst = Exit::kNoService;
    } else if (!*serving) {
      worst = std::max(worst, Exit::kNegative);
    }
  }
  console.out() = lines;
  return worst;
}

}  // namespace

Command HealthCommand() {
  return {"health", "Ask whether servers are serving", RunHealth,
          Section("The question", {kService}), kHealthExamples};
}

}  // namespace primeap::cli
