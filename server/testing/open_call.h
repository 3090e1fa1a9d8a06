// A call as the scheduler sees it, for tests with no transport.

#ifndef PRIMEAP_SERVER_TESTING_OPEN_CALL_H_
#define PRIMEAP_SERVER_TESTING_OPEN_CALL_H_

#include <gmock/gmock.h>

#include <atomic>
#include <string>

#include "server/scheduler/job.h"

namespace primeap::server {

// A clock for Workers, which moves only when a test moves it.
struct TestClock {
  static Clock::time_point Now() {
    return Clock::time_point(Clock::duration(ticks));
  }
  static void Advance(Clock::duration time) { ticks += time.count(); }

  static inline std::atomic<Clock::rep> ticks = 0;
};

// It has been admitted, and its job has not started.
struct OpenCall {
  explicit OpenCall(Scheduler& scheduler)
      : place(scheduler.admission), job(scheduler.workers, place) {
    EXPECT_TRUE(place.Enter().ok());
  }

  Place place;
  Job job;
};

inline void ExpectStatus(const absl::Status& status, absl::StatusCode code,
                         const std::string& text) {
  EXPECT_EQ(status.code(), code) << status;
  EXPECT_THAT(std::string(status.message()), testing::HasSubstr(text));
}

inline void ExpectBusy(const absl::Status& status, const std::string& text) {
  ExpectStatus(status, absl::StatusCode::kResourceExhausted, text);
}

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_TESTING_OPEN_CALL_H_
