#include "server/scheduler/job.h"

#include <list>
#include <thread>

#include "server/testing/eventually.h"
#include "server/testing/open_call.h"

namespace primeap::server {
namespace {

TEST(JobTest, IsRefusedPastTheQueueUnlessAWorkerIsIdle) {
  Scheduler scheduler(1, {.max_queue = 0});
  OpenCall running(scheduler);
  ASSERT_TRUE(running.job.Start().ok());
  ExpectBusy(OpenCall(scheduler).job.Start(), "--max-queue is 0");
  running.job.Pause();
  EXPECT_TRUE(OpenCall(scheduler).job.Start().ok());
}

TEST(JobTest, AQuickOneNeedsNoWorkerUntilItProvesLong) {
  Scheduler scheduler(1, {});
  OpenCall uninterruptible(scheduler);
  ASSERT_TRUE(uninterruptible.job.Start().ok());
  std::atomic<bool> started = false, stop = false;
  const std::jthread caller([&] {
    OpenCall quick(scheduler);
    started = quick.job.Start(/*is_quick=*/true).ok();
    while (!stop) ASSERT_TRUE(quick.job.checkpoint()());
  });
  EXPECT_TRUE(Eventually([&] { return started.load(); }));
  EXPECT_TRUE(Eventually([&] { return scheduler.workers.queued() == 1; }));
  stop = true;
  uninterruptible.job.Pause();
}

TEST(JobTest, AFullServerLetsShortCallsThroughOnTrialButNoLongOne) {
  Scheduler scheduler(1, {.max_calls = kCallsPerTrial});
  std::list<OpenCall> regulars;
  while (regulars.size() < kCallsPerTrial) regulars.emplace_back(scheduler);
  const auto works_long = [](OpenCall& call) {
    EXPECT_TRUE(call.job.Start().ok());
    std::this_thread::sleep_for(kTrialTime);
    return call.job.checkpoint()();
  };
  {
    OpenCall first(scheduler), second(scheduler);
    ExpectBusy(Place(scheduler.admission).Enter(), "--max-calls");
    EXPECT_FALSE(works_long(first));
    ExpectBusy(first.job.Explain(absl::CancelledError()), "--max-calls");
  }
  OpenCall lucky(scheduler);
  regulars.pop_back();
  EXPECT_TRUE(works_long(lucky));
  EXPECT_FALSE(lucky.place.on_trial());
}

TEST(JobTest, QuickOnesPassAFullQueueWhoseTrialsAreTaken) {
  Scheduler scheduler(1, {.max_queue = kCallsPerTrial});
  OpenCall running(scheduler);
  ASSERT_TRUE(running.job.Start().ok());
  std::list<std::jthread> waiting;
  while (waiting.size() < kCallsPerTrial + 1) {
    waiting.emplace_back(
        [&] { EXPECT_TRUE(OpenCall(scheduler).job.Start().ok()); });
    EXPECT_TRUE(Eventually(
        [&] { return scheduler.workers.queued() == waiting.size(); }));
  }
  ExpectBusy(OpenCall(scheduler).job.Start(), "--max-queue");
  EXPECT_TRUE(OpenCall(scheduler).job.Start(/*is_quick=*/true).ok());
  running.job.Pause();
}

TEST(JobTest, AnInterruptionStopsRunningAndQueuedJobs) {
  const absl::Status late = absl::DeadlineExceededError("late");
  Scheduler scheduler(1, {});
  OpenCall running(scheduler), queued(scheduler);
  ASSERT_TRUE(running.job.Start().ok());
  std::thread waiter([&] { EXPECT_EQ(queued.job.Start(), late); });
  EXPECT_TRUE(Eventually([&] { return scheduler.workers.queued() == 1; }));
  queued.place.Stop(late);
  waiter.join();

  EXPECT_TRUE(running.job.checkpoint()());
  running.place.Stop(late);
  EXPECT_FALSE(running.job.checkpoint()());
  EXPECT_EQ(running.job.Explain(absl::CancelledError()), late);
}

}  // namespace
}  // namespace primeap::server
