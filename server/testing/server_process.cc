#include "server/testing/server_process.h"

#include <stdexcept>

namespace primeap::server {
namespace {

constexpr char kServingEvent[] = R"("event":"serving")";

std::vector<std::string> Prepend(const std::string& first,
                                 std::vector<std::string> rest) {
  rest.insert(rest.begin(), first);
  return rest;
}

}  // namespace

std::string ServerBinary() { return PRIMEAP_SERVER_BINARY; }

ServerProcess::ServerProcess(const std::vector<std::string>& flags,
                             const std::vector<std::string>& environment)
    : Process(Prepend(ServerBinary(), flags),
              Prepend("PRIMEAP_LISTEN=127.0.0.1:0", environment)) {
  if (!WaitForOutput(kServingEvent)) {
    throw std::runtime_error("primeap-server did not start: " + Output());
  }
  address_ = Announced("address");
}

std::string ServerProcess::Announced(const std::string& field) const {
  const std::string log = Output();
  const std::string key = '"' + field + "\":\"";
  const size_t found = log.find(key, log.find(kServingEvent));
  if (found == std::string::npos) {
    throw std::runtime_error("no " + field + " in the log: " + log);
  }
  const size_t start = found + key.size();
  return log.substr(start, log.find('"', start) - start);
}

}  // namespace primeap::server
