#include "server/scheduler/spread.h"

#include <gmock/gmock.h>

#include <atomic>
#include <numeric>
#include <stdexcept>
#include <thread>
#include <vector>

#include "server/testing/eventually.h"

namespace primeap::server {
namespace {

using Computed = absl::StatusOr<Delivery>;

// Works until its checkpoint says no.
Computed Endless(uint64_t /*piece*/, const Checkpoint& checkpoint) {
  EXPECT_TRUE(Eventually([&] { return !checkpoint(); }));
  return absl::CancelledError();
}

TEST(SpreadTest, ConcurrentJobsEachGetTheirPiecesInOrder) {
  Scheduler scheduler(3, {});
  std::vector<uint64_t> expected(300);
  std::iota(expected.begin(), expected.end(), 0);
  std::vector<std::jthread> callers(4);
  for (std::jthread& caller : callers) {
    caller = std::jthread([&] {
      Job job(scheduler, absl::OkStatus);
      ASSERT_TRUE(job.Start().ok());
      std::vector<uint64_t> delivered;
      const auto compute = [&](uint64_t piece, const Checkpoint& checkpoint) {
        std::this_thread::sleep_for(std::chrono::microseconds(piece % 7 * 40));
        EXPECT_TRUE(checkpoint());
        return Computed([&, piece] {
          if (piece % 3 == 0) job.Pause();
          delivered.push_back(piece);
          return absl::OkStatus();
        });
      };
      EXPECT_TRUE(Spread(job, expected.size(), compute).ok());
      EXPECT_EQ(delivered, expected);
    });
  }
  callers.clear();
  EXPECT_EQ(scheduler.workers().busy(), 0);
}

TEST(SpreadTest, AFewPiecesRunAtOnce) {
  Scheduler scheduler(3, {});
  Job job(scheduler, absl::OkStatus);
  ASSERT_TRUE(job.Start().ok());
  std::atomic<int> started = 0;
  const auto compute = [&](uint64_t, const Checkpoint&) {
    ++started;
    EXPECT_TRUE(Eventually([&] { return started == 3; }));
    return Computed(absl::OkStatus);
  };
  EXPECT_TRUE(Spread(job, 3, compute).ok());
}

TEST(SpreadTest, AStalledDeliveryHoldsNoWorkerAndFewPieces) {
  Scheduler scheduler(2, {});
  Job job(scheduler, absl::OkStatus);
  ASSERT_TRUE(job.Start().ok());
  std::atomic<int> computed = 0;
  const Delivery stall = [&] {
    job.Pause();
    EXPECT_TRUE(Eventually([&] { return scheduler.workers().busy() == 0; }));
    return absl::AbortedError("gone");
  };
  const auto compute = [&](uint64_t, const Checkpoint&) {
    ++computed;
    return Computed(stall);
  };
  EXPECT_EQ(Spread(job, UINT64_MAX, compute), absl::AbortedError("gone"));
  EXPECT_LE(computed, 8);
}

TEST(SpreadTest, AnInterruptionStopsTheHelpersToo) {
  Scheduler scheduler(3, {});
  Job job(scheduler, [&] {
    return scheduler.workers().busy() == 3 ? absl::DeadlineExceededError("late")
                                           : absl::OkStatus();
  });
  ASSERT_TRUE(job.Start().ok());
  EXPECT_EQ(Spread(job, 100, Endless), absl::DeadlineExceededError("late"));
  EXPECT_EQ(scheduler.workers().busy(), 0);
}

TEST(SpreadTest, AnExceptionOnAHelperIsAnErrorOfTheJob) {
  Scheduler scheduler(2, {});
  Job job(scheduler, absl::OkStatus);
  ASSERT_TRUE(job.Start().ok());
  const auto compute = [](uint64_t piece, const Checkpoint&) {
    if (piece == 1) throw std::runtime_error("broken");
    return Computed(absl::OkStatus);
  };
  EXPECT_EQ(Spread(job, 100, compute), absl::InternalError("broken"));
}

}  // namespace
}  // namespace primeap::server
