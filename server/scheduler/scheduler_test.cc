#include "server/scheduler/scheduler.h"

#include <gmock/gmock.h>

#include "server/testing/eventually.h"

namespace primeap::server {
namespace {

void ExpectBusy(const absl::Status& status, const std::string& flag) {
  EXPECT_TRUE(absl::IsResourceExhausted(status)) << status;
  EXPECT_THAT(std::string(status.message()), testing::HasSubstr(flag));
}

TEST(SchedulerTest, RefusesCallsPastTheLimitUntilOneEnds) {
  Scheduler scheduler(4, {.max_calls = 1});
  {
    Job open(scheduler, absl::OkStatus);
    ASSERT_TRUE(open.Start().ok());
    open.Pause();
    ExpectBusy(Job(scheduler, absl::OkStatus).Start(), "--max-calls is 1");
  }
  EXPECT_TRUE(Job(scheduler, absl::OkStatus).Start().ok());
  EXPECT_EQ(scheduler.open_calls(), 0);
}

TEST(SchedulerTest, RefusesCallsPastTheQueueUnlessAWorkerIsIdle) {
  Scheduler scheduler(1, {.max_queue = 0});
  Job running(scheduler, absl::OkStatus);
  ASSERT_TRUE(running.Start().ok());
  ExpectBusy(Job(scheduler, absl::OkStatus).Start(), "--max-queue is 0");
  running.Pause();
  EXPECT_TRUE(Job(scheduler, absl::OkStatus).Start().ok());
}

TEST(SchedulerTest, BoundsBufferedBytesButServesALoneLargeCall) {
  Scheduler scheduler(2, {.max_buffered_bytes = 100});
  Job second(scheduler, absl::OkStatus);
  {
    Job first(scheduler, absl::OkStatus);
    EXPECT_TRUE(first.Reserve(60).ok());
    ExpectBusy(second.Reserve(41), "--max-buffered-bytes is 100");
    EXPECT_TRUE(second.Reserve(40).ok());
  }
  EXPECT_TRUE(second.Reserve(500).ok());
  EXPECT_EQ(scheduler.buffered_bytes(), 540);
}

TEST(SchedulerTest, AnInterruptionStopsRunningAndQueuedJobs) {
  const auto late = [] { return absl::DeadlineExceededError("late"); };
  Scheduler scheduler(1, {});
  bool interrupted = false;
  Job running(scheduler,
              [&] { return interrupted ? late() : absl::OkStatus(); });
  ASSERT_TRUE(running.Start().ok());
  EXPECT_EQ(Job(scheduler, late).Start(), late());

  EXPECT_TRUE(running.checkpoint()());
  interrupted = true;
  EXPECT_TRUE(Eventually([&] { return !running.checkpoint()(); }));
  EXPECT_EQ(running.Explain(absl::CancelledError()), late());
}

TEST(SchedulerTest, DrainRefusesNewJobsAndAbortStopsOpenOnes) {
  Scheduler scheduler(2, {});
  int polls = 0;
  Job open(scheduler, [&] {
    ++polls;
    return absl::OkStatus();
  });
  ASSERT_TRUE(open.Start().ok());
  scheduler.Drain();
  EXPECT_TRUE(absl::IsUnavailable(Job(scheduler, absl::OkStatus).Start()));
  EXPECT_TRUE(Eventually([&] { return open.checkpoint()() && polls > 1; }));

  scheduler.Abort();
  EXPECT_TRUE(Eventually([&] { return !open.checkpoint()(); }));
  EXPECT_TRUE(absl::IsUnavailable(open.Explain(absl::CancelledError())));
}

}  // namespace
}  // namespace primeap::server
