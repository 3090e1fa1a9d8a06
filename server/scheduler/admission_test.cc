#include "server/scheduler/admission.h"

#include <list>

#include "server/testing/eventually.h"
#include "server/testing/open_call.h"

namespace primeap::server {
namespace {

constexpr uint64_t kMiB = 1 << 20;

// An admitted call that notes its eviction.
struct Tenant : Place {
  explicit Tenant(Admission& admission, Awaited awaited = Awaited::kNothing)
      : Place(admission, [this](const absl::Status&) { evicted = true; }) {
    EXPECT_TRUE(Enter().ok());
    Await(awaited);
  }
  ~Tenant() { Await(Awaited::kNothing); }

  std::atomic<bool> evicted = false;
};

TEST(AdmissionTest, RefusesCallsPastTheLimitUntilOneEnds) {
  Admission admission({.max_calls = 1});
  {
    const Tenant open(admission);
    ExpectBusy(Place(admission).Enter(), "--max-calls is 1");
  }
  EXPECT_TRUE(Place(admission).Enter().ok());
  EXPECT_EQ(admission.open_calls(), 0);
}

TEST(AdmissionTest, OnlyTheLongestStalledCallGivesUpItsPlace) {
  Admission admission({.max_calls = 3, .min_stall_seconds = 0});
  const Tenant working(admission);
  const Tenant unread(admission, Awaited::kReader);
  const Tenant silent(admission, Awaited::kRequest);
  EXPECT_FALSE(unread.evicted);

  const Tenant second(admission);
  EXPECT_TRUE(unread.evicted);
  EXPECT_FALSE(silent.evicted);
  ExpectStatus(unread.Interruption(), absl::StatusCode::kUnavailable,
               "--min-stall-seconds");
  const Tenant third(admission);
  EXPECT_TRUE(silent.evicted);
  ExpectBusy(Place(admission).Enter(), "--max-calls");
  EXPECT_EQ(admission.open_calls(), 3);
}

TEST(AdmissionTest, AShortStallOrALoneCallerIsNeverEvicted) {
  Limits embedded = Limits::Embedded();
  embedded.min_stall_seconds = 0;
  for (Limits limits : {Limits{.min_stall_seconds = 1000}, embedded}) {
    limits.max_calls = 1;
    Admission admission(limits);
    const Tenant unread(admission, Awaited::kReader);
    ExpectBusy(Place(admission).Enter(), "--max-calls");
    EXPECT_FALSE(unread.evicted);
  }
}

TEST(AdmissionTest, EachWaitHasItsOwnTimeLimit) {
  Admission admission({.max_stall_seconds = 0, .max_request_seconds = 0.001});
  const Tenant unread(admission, Awaited::kReader);
  const Tenant silent(admission, Awaited::kRequest);
  ASSERT_TRUE(Eventually([&] { return silent.evicted.load(); }));
  EXPECT_EQ(admission.open_calls(), 1);
  EXPECT_FALSE(unread.evicted);
}

TEST(AdmissionTest, LargeCallsLeaveRoomForSmallerOnes) {
  Admission admission({.max_buffered_bytes = 32 * kMiB});
  std::list<Tenant> calls;
  for (const uint64_t bytes : {4 * kMiB, kMiB, kOwnBytes + 1000}) {
    int admitted = 0;
    while (admitted < 20 && calls.emplace_back(admission).Reserve(bytes).ok()) {
      ++admitted;
    }
    EXPECT_GT(admitted, 0) << bytes;
  }
  EXPECT_LE(admission.buffered_bytes(), 32 * kMiB + calls.size() * kOwnBytes);
  calls.clear();
  EXPECT_EQ(admission.buffered_bytes(), 0);
}

TEST(AdmissionTest, ALoneCallMayPassTheLimitAndSmallOnesStillHaveRoom) {
  Admission admission({.max_buffered_bytes = kMiB});
  Tenant large(admission), small(admission);
  EXPECT_TRUE(large.Reserve(5 * kMiB).ok());
  EXPECT_TRUE(small.Reserve(kOwnBytes).ok());
  EXPECT_FALSE(small.ReserveSpare(1));
  ExpectBusy(small.Reserve(1), "--max-buffered-bytes is 1048576");
  EXPECT_EQ(admission.buffered_bytes(), 5 * kMiB + kOwnBytes);
}

TEST(AdmissionTest, StalledCallsGiveUpOnlyBytesThatAreNeeded) {
  Admission admission({.max_buffered_bytes = 8 * kMiB, .min_stall_seconds = 0});
  Tenant small(admission, Awaited::kReader), first(admission, Awaited::kReader),
      second(admission, Awaited::kReader), needy(admission);
  small.Hold(1000);
  first.Hold(3 * kMiB);
  second.Hold(3 * kMiB);
  EXPECT_FALSE(needy.ReserveSpare(3 * kMiB));
  EXPECT_FALSE(first.evicted);
  EXPECT_TRUE(needy.Reserve(3 * kMiB).ok());
  EXPECT_TRUE(first.evicted);
  EXPECT_FALSE(small.evicted || second.evicted);
  first.Release(3 * kMiB);  // As its thread would, a little later.
  EXPECT_EQ(admission.buffered_bytes(), 6 * kMiB + 1000);
}

TEST(AdmissionTest, ArrivingRequestsAreRefusedOnlyOnceTheyFillTheHeap) {
  std::atomic<uint64_t> heap = kMaxUnaccountedBytes;
  std::atomic<int> looks = 0;
  Admission admission({.max_request_seconds = 0}, [&] {
    ++looks;
    return heap.load();
  });
  const Tenant unread(admission, Awaited::kReader);
  std::list<Tenant> arrivals;
  for (int i = 0; i < 20; ++i) {
    arrivals.emplace_back(admission, Awaited::kRequest);
  }
  ASSERT_TRUE(Eventually([&] { return looks > 3; }));
  EXPECT_EQ(admission.open_calls(), 21);

  ++heap;
  EXPECT_TRUE(Eventually(
      [&] { return admission.open_calls() == 1 + kSparedArrivals; }));
  EXPECT_FALSE(unread.evicted || arrivals.front().evicted);
  ExpectBusy(arrivals.back().Interruption(), "arriving");
}

TEST(AdmissionTest, SilentCallsCannotKeepTheReserve) {
  Admission admission({.max_calls = kCallsPerReservedPlace,
                       .min_stall_seconds = 1000,
                       .max_request_seconds = 0});
  std::list<Tenant> silent;
  while (silent.size() < kCallsPerReservedPlace + 2)
    silent.emplace_back(admission, Awaited::kRequest);
  EXPECT_TRUE(Eventually(
      [&] { return admission.open_calls() == kCallsPerReservedPlace; }));
  EXPECT_FALSE(silent.front().evicted);
  ExpectBusy(silent.back().Interruption(), "--max-calls");
}

TEST(AdmissionTest, DrainRefusesNewCallsAndAbortStopsOpenOnes) {
  Admission admission({});
  const Tenant open(admission);
  admission.Drain();
  EXPECT_TRUE(absl::IsUnavailable(Place(admission).Enter()));
  EXPECT_TRUE(open.Interruption().ok());
  admission.Abort();
  EXPECT_TRUE(absl::IsUnavailable(open.Interruption()));
}

}  // namespace
}  // namespace primeap::server
