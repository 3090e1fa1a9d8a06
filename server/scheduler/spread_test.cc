#include "server/scheduler/spread.h"

#include <gmock/gmock.h>

#include <atomic>
#include <numeric>
#include <stdexcept>
#include <thread>
#include <vector>

#include "server/testing/eventually.h"
#include "server/testing/open_call.h"

namespace primeap::server {
namespace {

using Computed = absl::StatusOr<Delivery>;

// Works until its checkpoint says no.
Computed Endless(uint64_t /*piece*/, const Checkpoint& checkpoint) {
  EXPECT_TRUE(Eventually([&] { return !checkpoint(); }));
  return absl::CancelledError();
}

TEST(SpreadTest, ConcurrentJobsEachGetTheirPiecesInOrder) {
  Scheduler scheduler(3, {}, TestClock::Now);
  std::vector<uint64_t> expected(300);
  std::iota(expected.begin(), expected.end(), 0);
  std::vector<std::jthread> callers(4);
  for (std::jthread& caller : callers) {
    caller = std::jthread([&] {
      OpenCall call(scheduler);
      Job& job = call.job;
      ASSERT_TRUE(job.Start().ok());
      std::vector<uint64_t> delivered;
      const auto compute = [&](uint64_t piece, const Checkpoint& checkpoint) {
        // Pieces then end out of order, and turns end within pieces.
        for (uint64_t i = 0; i < piece % 7; ++i) std::this_thread::yield();
        TestClock::Advance(kSlice);
        EXPECT_TRUE(checkpoint());
        return Computed([&, piece] {
          if (piece % 3 == 0) job.Pause();
          delivered.push_back(piece);
          return absl::OkStatus();
        });
      };
      EXPECT_TRUE(Spread(job, expected.size(), 1, compute).ok());
      EXPECT_EQ(delivered, expected);
    });
  }
  callers.clear();
  EXPECT_EQ(scheduler.workers.busy(), 0);
}

TEST(SpreadTest, AFewPiecesRunAtOnce) {
  Scheduler scheduler(3, {});
  OpenCall call(scheduler);
  Job& job = call.job;
  ASSERT_TRUE(job.Start().ok());
  std::atomic<int> started = 0;
  const auto compute = [&](uint64_t, const Checkpoint&) {
    ++started;
    EXPECT_TRUE(Eventually([&] { return started == 3; }));
    return Computed(absl::OkStatus);
  };
  EXPECT_TRUE(Spread(job, 3, 1, compute).ok());
}

// How many pieces get computed while the first delivery stalls.
int PiecesBehindAStall(Scheduler& scheduler, Job& job, uint64_t piece_bytes) {
  std::atomic<int> computed = 0;
  const uint64_t before = scheduler.admission.buffered_bytes();
  const Delivery stall = [&] {
    job.Pause();
    EXPECT_TRUE(Eventually([&] { return scheduler.workers.busy() == 0; }));
    EXPECT_EQ(scheduler.admission.buffered_bytes() - before,
              computed * piece_bytes);
    return absl::AbortedError("gone");
  };
  const auto compute = [&](uint64_t, const Checkpoint&) {
    ++computed;
    return Computed(stall);
  };
  EXPECT_TRUE(job.Start().ok());
  EXPECT_EQ(Spread(job, UINT64_MAX, piece_bytes, compute),
            absl::AbortedError("gone"));
  return computed;
}

TEST(SpreadTest, AStalledDeliveryHoldsNoWorkerAndFewPieces) {
  Scheduler scheduler(2, {});
  {
    OpenCall call(scheduler);
    EXPECT_LE(PiecesBehindAStall(scheduler, call.job, 1), 8);
  }
  EXPECT_EQ(scheduler.admission.buffered_bytes(), 0);
}

TEST(SpreadTest, StalledPiecesAreBoundedInBytesForOneJobAndForAll) {
  constexpr uint64_t kLimit = 8 << 20;
  Scheduler scheduler(64, {.max_buffered_bytes = kLimit});
  OpenCall first(scheduler), second(scheduler);
  EXPECT_EQ(PiecesBehindAStall(scheduler, first.job, kPieceBytes),
            kWindowBytes / kPieceBytes);
  first.place.Hold(kLimit);
  EXPECT_EQ(PiecesBehindAStall(scheduler, second.job, kPieceBytes), 1);
  ExpectBusy(Spread(second.job, 1, kLimit, Endless), "--max-buffered-bytes");
}

TEST(SpreadTest, AnInterruptionStopsTheHelpersToo) {
  const absl::Status late = absl::DeadlineExceededError("late");
  Scheduler scheduler(3, {});
  OpenCall call(scheduler);
  ASSERT_TRUE(call.job.Start().ok());
  const std::jthread stopper([&] {
    EXPECT_TRUE(Eventually([&] { return scheduler.workers.busy() == 3; }));
    call.place.Stop(late);
  });
  EXPECT_EQ(Spread(call.job, 100, 1, Endless), late);
  EXPECT_EQ(scheduler.workers.busy(), 0);
}

TEST(SpreadTest, AnExceptionOnAHelperIsAnErrorOfTheJob) {
  Scheduler scheduler(2, {});
  OpenCall call(scheduler);
  Job& job = call.job;
  ASSERT_TRUE(job.Start().ok());
  const auto compute = [](uint64_t piece, const Checkpoint&) {
    if (piece == 1) throw std::runtime_error("broken");
    return Computed(absl::OkStatus);
  };
  EXPECT_EQ(Spread(job, 100, 1, compute), absl::InternalError("broken"));
}

}  // namespace
}  // namespace primeap::server
