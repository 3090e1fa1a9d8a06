// How a client reaches the service, and how long it keeps trying.

#ifndef PRIMEAP_CLIENT_OPTIONS_H_
#define PRIMEAP_CLIENT_OPTIONS_H_

#include <cstdint>
#include <optional>
#include <string>

#include "absl/time/time.h"

namespace primeap::client {

// Paths of PEM files. They are read once, on connecting.
struct Tls {
  // The authorities that may sign the server's certificate. Default: the
  // system's.
  std::string ca_file = {};

  // The client's own certificate chain and key, for mutual TLS.
  std::string cert_file = {};
  std::string key_file = {};

  // The name that every replica's certificate must bear. Default: the host of
  // the target, or of its first address if it is a list.
  std::string server_name = {};
};

struct Options {
  // For one call, with all its retries. Then: DEADLINE_EXCEEDED.
  absl::Duration timeout = absl::InfiniteDuration();

  // How long a call goes on trying while no replica can be reached (then:
  // UNAVAILABLE), and while replicas say that they are busy (then:
  // RESOURCE_EXHAUSTED). Both start afresh whenever results arrive.
  absl::Duration retry_unreachable_for = absl::Seconds(5);
  absl::Duration retry_busy_for = absl::Seconds(30);

  // Plaintext if absent. `.tls = Tls{}` trusts the system's authorities.
  std::optional<Tls> tls = {};

  // How many calls at a time share out one large request, up to 64. The default
  // is 2 for each address of the target, or 4 if it has only one, as a proxy
  // has. With 1, a request stays on one replica.
  uint32_t parallel_calls = 0;
};

}  // namespace primeap::client

#endif  // PRIMEAP_CLIENT_OPTIONS_H_
