// Waits for a condition instead of for a time, so that a loaded machine makes
// a test slower and not flaky.

#ifndef PRIMEAP_SERVER_TESTING_EVENTUALLY_H_
#define PRIMEAP_SERVER_TESTING_EVENTUALLY_H_

#include <chrono>
#include <functional>
#include <thread>

namespace primeap::server {

// False if `condition` does not come true within a minute.
inline bool Eventually(const std::function<bool()>& condition) {
  using std::chrono::steady_clock;
  const auto deadline = steady_clock::now() + std::chrono::minutes(1);
  while (!condition()) {
    if (steady_clock::now() > deadline) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  return true;
}

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_TESTING_EVENTUALLY_H_
