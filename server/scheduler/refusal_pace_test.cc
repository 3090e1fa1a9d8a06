#include "server/scheduler/refusal_pace.h"

#include <gmock/gmock.h>

#include <set>

namespace primeap::server {
namespace {

TEST(RefusalPaceTest, SpacesAFloodButNotABurstAndHoldsOnlySoMany) {
  RefusalPace pace;
  const Clock::time_point now = Clock::now();
  std::set<std::chrono::milliseconds> pauses;
  for (int i = 0; i < kRefusalBurst; ++i) {
    const auto [hold, pause] = pace.Next(now);
    ASSERT_EQ(hold.count(), 0);
    pauses.insert(pause);
  }
  EXPECT_GT(pauses.size(), 10);
  EXPECT_GE(*pauses.begin(), kRetryPause / 2);
  EXPECT_LE(*pauses.rbegin(), kRetryPause * 3 / 2);

  for (int i = 1; i <= kMaxHeldRefusals; ++i) {
    ASSERT_EQ(pace.Next(now).hold, i * kRefusalSpacing);
  }
  EXPECT_EQ(pace.Next(now).hold.count(), 0);
  EXPECT_GT(pace.Next(now).pause, 5 * kRetryPause);
  EXPECT_LT(pace.Next(now + std::chrono::minutes(1)).pause, 2 * kRetryPause);
}

}  // namespace
}  // namespace primeap::server
