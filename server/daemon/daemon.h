// The life of primeap-server: start-up, serving, and the drain at the end.

#ifndef PRIMEAP_SERVER_DAEMON_DAEMON_H_
#define PRIMEAP_SERVER_DAEMON_DAEMON_H_

#include "absl/status/status.h"
#include "server/daemon/settings.h"

namespace primeap::server {

// Serves until SIGTERM or SIGINT, then drains; a second signal cuts the drain
// short. An error means that it never served. Call it before any other thread
// starts, since all threads must block those signals.
absl::Status RunDaemon(const Settings& settings);

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_DAEMON_DAEMON_H_
