// What several tests of the server need.

#ifndef PRIMEAP_SERVER_TESTING_EXPECTATIONS_H_
#define PRIMEAP_SERVER_TESTING_EXPECTATIONS_H_

#include <gmock/gmock.h>

#include <cstdlib>
#include <string>
#include <utility>
#include <vector>

#include "server/testing/connection.h"
#include "server/testing/eventually.h"
#include "server/testing/server_process.h"

namespace primeap::server {

using testing::HasSubstr;

inline constexpr char kWordSize[] = "parameters { p_bits: 31 q_bits: 62 } ";

// Keeps all workers busy, and sends too little to fill any buffer.
inline constexpr char kEndlessWork[] =
    "parameters { p_bits: 256 q_bits: 2048 } count: 1000000000";

// Fills every buffer at once, unless it is read.
inline constexpr char kEndlessOutput[] =
    "parameters { p_bits: 31 q_bits: 62 } count: 1000000000000";

inline void ExpectError(const grpc::Status& status, grpc::StatusCode code,
                        const std::string& text = "") {
  EXPECT_EQ(status.error_code(), code) << status.error_message();
  EXPECT_THAT(status.error_message(), HasSubstr(text));
}

// The metrics of a server with --metrics-listen.
inline std::string Scrape(const ServerProcess& server) {
  Process curl({"curl", "--silent", "--fail", "--max-time", "50", "--noproxy",
                "*", server.Announced("metrics") + "/metrics"});
  EXPECT_EQ(curl.Wait(), 0);
  return curl.Output();
}

// Waits until a whole line of the metrics is `line`.
inline bool Reports(const ServerProcess& server, const std::string& line) {
  return Eventually([&] {
    return Scrape(server).find('\n' + line + '\n') != std::string::npos;
  });
}

// The value of a metric that has no labels.
inline double Metric(const ServerProcess& server, const std::string& name) {
  const std::string metrics = Scrape(server);
  return std::stod(
      metrics.substr(metrics.find('\n' + name + ' ') + name.size() + 2));
}

// Waits until a call of `method` has ended, with `code` if one is given, and
// otherwise with any error.
inline bool HasEnded(const ServerProcess& server, const std::string& method,
                     const std::string& code = "[A-Z_]{3,}") {
  const auto counted =
      testing::ContainsRegex("code=\"" + code + "\",method=\"" + method + '"');
  return Eventually([&] { return testing::Value(Scrape(server), counted); });
}

// Waits until the server has made some triples, and no worker is busy or has
// made more over a few readings. Returns how many.
inline int TriplesOnceStill(const ServerProcess& server) {
  int made = 0;
  int still = 0;
  EXPECT_TRUE(Eventually([&] {
    const int before =
        std::exchange(made, Metric(server, "primeap_triples_total"));
    still = made > 0 && made == before &&
                    Metric(server, "primeap_busy_workers") == 0
                ? still + 1
                : 0;
    return still == 3;
  }));
  return made;
}

// A server with two workers and metrics, and a connection to it.
struct WatchedServer : ServerProcess {
  explicit WatchedServer(const std::vector<std::string>& flags = {})
      : ServerProcess(flags, {"PRIMEAP_THREADS=2",
                              "PRIMEAP_METRICS_LISTEN=127.0.0.1:0"}) {}
  Connection connection{address()};
};

// For programs whose packages start a daemon, and so are installed in CI only.
// There, the want of one is a failure.
inline bool IsInstalled(const std::string& program) {
  if (Process({program, "-h"}).Wait() != 127) return true;
  EXPECT_EQ(std::getenv("CI"), nullptr) << program << " is not installed";
  return false;
}

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_TESTING_EXPECTATIONS_H_
