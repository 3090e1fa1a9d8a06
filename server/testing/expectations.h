// What several tests of the server need.

#ifndef PRIMEAP_SERVER_TESTING_EXPECTATIONS_H_
#define PRIMEAP_SERVER_TESTING_EXPECTATIONS_H_

#include <gmock/gmock.h>

#include <cstdlib>
#include <string>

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
  Process curl({"curl", "--silent", "--fail", "--noproxy", "*",
                server.Announced("metrics") + "/metrics"});
  EXPECT_EQ(curl.Wait(), 0);
  return curl.Output();
}

// Waits until a whole line of the metrics is `line`.
inline bool Reports(const ServerProcess& server, const std::string& line) {
  return Eventually([&] {
    return Scrape(server).find('\n' + line + '\n') != std::string::npos;
  });
}

// For programs whose packages start a daemon, and so are installed in CI only.
// There, the want of one is a failure.
inline bool IsInstalled(const std::string& program) {
  if (Process({program, "-h"}).Wait() != 127) return true;
  EXPECT_EQ(std::getenv("CI"), nullptr) << program << " is not installed";
  return false;
}

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_TESTING_EXPECTATIONS_H_
