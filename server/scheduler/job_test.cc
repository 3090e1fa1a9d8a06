#include "server/scheduler/job.h"

#include <list>
#include <string>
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

TEST(JobTest, ATinyOneNeedsNoWorkerUntilItProvesLong) {
  Scheduler scheduler(1, {}, TestClock::Now);
  OpenCall uninterruptible(scheduler);
  ASSERT_TRUE(uninterruptible.job.Start().ok());
  std::atomic<bool> started = false, stop = false;
  const std::jthread caller([&] {
    OpenCall tiny(scheduler);
    started = tiny.job.Start(CallSize::kTiny).ok();
    while (!stop) ASSERT_TRUE(tiny.job.checkpoint()());
  });
  EXPECT_TRUE(Eventually([&] { return started.load(); }));
  EXPECT_EQ(scheduler.workers.queued(), 0);
  TestClock::Advance(kSlice);
  EXPECT_TRUE(Eventually([&] { return scheduler.workers.queued() == 1; }));
  stop = true;
  uninterruptible.job.Pause();
}

TEST(JobTest, AFullServerLetsSmallCallsThroughButNoLongOne) {
  Scheduler scheduler(1, {.max_calls = kCallsPerReservedPlace}, TestClock::Now);
  std::list<OpenCall> regulars;
  while (regulars.size() < kCallsPerReservedPlace)
    regulars.emplace_back(scheduler);
  const auto works_long = [](OpenCall& call) {
    EXPECT_TRUE(call.job.Start(CallSize::kSmall).ok());
    TestClock::Advance(kLongestSmallCall - kSlice);
    EXPECT_TRUE(call.job.checkpoint()());
    TestClock::Advance(kSlice);
    return call.job.checkpoint()();
  };
  {
    OpenCall first(scheduler), second(scheduler);
    ExpectBusy(Place(scheduler.admission).Enter(), "--max-calls");
    ExpectBusy(second.job.Start(CallSize::kLarge), "--max-calls");
    EXPECT_FALSE(works_long(first));
    ExpectBusy(first.job.Explain(absl::CancelledError()), "--max-calls");
  }
  regulars.pop_back();
  OpenCall lucky(scheduler);
  EXPECT_TRUE(works_long(lucky));
}

TEST(JobTest, SmallOnesPassAFullQueueAndGoFirst) {
  Scheduler scheduler(1, {.max_queue = kCallsPerReservedPlace}, TestClock::Now);
  OpenCall running(scheduler);
  ASSERT_TRUE(running.job.Start().ok());
  std::string order;
  std::list<std::jthread> waiting;
  const auto enqueue = [&](CallSize size, char name) {
    waiting.emplace_back([&scheduler, &order, size, name] {
      OpenCall call(scheduler);
      ASSERT_TRUE(call.job.Start(size).ok());
      order += name;
    });
    EXPECT_TRUE(Eventually(
        [&] { return scheduler.workers.queued() == waiting.size(); }));
  };
  while (waiting.size() < kCallsPerReservedPlace)
    enqueue(CallSize::kLarge, 'l');
  ExpectBusy(OpenCall(scheduler).job.Start(), "--max-queue");
  enqueue(CallSize::kSmall, 's');
  // That took the reserve, which a tiny call does not need.
  ExpectBusy(OpenCall(scheduler).job.Start(CallSize::kSmall), "--max-queue");
  EXPECT_TRUE(OpenCall(scheduler).job.Start(CallSize::kTiny).ok());
  running.job.Pause();
  waiting.clear();
  EXPECT_EQ(order, 's' + std::string(kCallsPerReservedPlace, 'l'));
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
