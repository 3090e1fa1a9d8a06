// A call as the scheduler sees it, for tests with no transport.

#ifndef PRIMEAP_SERVER_TESTING_OPEN_CALL_H_
#define PRIMEAP_SERVER_TESTING_OPEN_CALL_H_

#include <gmock/gmock.h>

#include <string>

#include "server/scheduler/scheduler.h"

namespace primeap::server {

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
