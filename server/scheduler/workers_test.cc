#include "server/scheduler/workers.h"

#include <gmock/gmock.h>

#include <atomic>
#include <list>
#include <string>
#include <thread>
#include <vector>

#include "server/testing/eventually.h"
#include "server/testing/open_call.h"

namespace primeap::server {
namespace {

bool Always() { return true; }

// Uses a slice, so that the turn counts as old work from now on.
void Age(Turn& turn) {
  ASSERT_TRUE(turn.Take(Always));
  TestClock::Advance(kSlice);
  turn.Release();
}

TEST(WorkersTest, NeverMoreComputeThanThereAreWorkers) {
  Workers workers(3, TestClock::Now);
  std::atomic<int> computing = 0;
  std::vector<std::jthread> threads(12);
  for (std::jthread& thread : threads) {
    thread = std::jthread([&] {
      Turn turn(workers);
      for (int i = 0; i < 100; ++i) {
        ASSERT_TRUE(turn.Share(Always));
        EXPECT_LE(++computing, 3);
        TestClock::Advance(kSlice);
        std::this_thread::yield();
        --computing;
      }
    });
  }
  threads.clear();
  EXPECT_EQ(workers.busy(), 0);
  EXPECT_EQ(workers.queued(), 0);
}

TEST(WorkersTest, NewWorkGoesBeforeOldWork) {
  Workers workers(1, TestClock::Now);
  Turn holder(workers), old_work(workers), new_work(workers);
  Age(holder);
  Age(old_work);
  ASSERT_TRUE(holder.Take(Always));

  std::string order;
  const auto run = [&](Turn* turn, char name) {
    ASSERT_TRUE(turn->Take(Always));
    order += name;
    turn->Release();
  };
  std::thread first(run, &old_work, 'o');
  EXPECT_TRUE(Eventually([&] { return workers.queued() == 1; }));
  std::thread second(run, &new_work, 'n');
  EXPECT_TRUE(Eventually([&] { return workers.queued() == 2; }));
  holder.Release();
  first.join();
  second.join();
  EXPECT_EQ(order, "no");
}

TEST(WorkersTest, NeitherTheNewestNorTheOldestWaitsForAWholeBurst) {
  Workers workers(1, TestClock::Now);
  Turn holder(workers);
  ASSERT_TRUE(holder.Take(Always));
  std::string order;
  std::vector<std::jthread> threads;
  for (const char name : {'a', 'b', 'c', 'd', 'e'}) {
    threads.emplace_back([&, name] {
      Turn turn(workers);
      ASSERT_TRUE(turn.Take(Always));
      order += name;
    });
    EXPECT_TRUE(Eventually([&] { return workers.queued() == threads.size(); }));
  }
  holder.Release();
  threads.clear();
  EXPECT_EQ(order, "eadbc");
}

TEST(WorkersTest, TheThreeQueuesShareTheTimeEqually) {
  Workers workers(1, TestClock::Now);
  std::list<Turn> turns;
  for (int i = 0; i < 9; ++i) {
    Turn& turn = turns.emplace_back(workers);
    if (i < 3) Age(turn);
    if (i >= 6) turn.MarkSmall();
  }
  Turn holder(workers);
  ASSERT_TRUE(holder.Take(Always));
  std::string order;
  std::vector<std::jthread> threads;
  for (Turn& turn : turns) {
    threads.emplace_back([&order, &turn, name = "ons"[threads.size() / 3]] {
      ASSERT_TRUE(turn.Take(Always));
      order += name;
      TestClock::Advance(kSlice);
      turn.Release();
    });
    EXPECT_TRUE(Eventually([&] { return workers.queued() == threads.size(); }));
  }
  holder.Release();
  threads.clear();
  EXPECT_EQ(order, "snosnosno");
}

TEST(WorkersTest, AFloodOfNewWorkDoesNotStarveOldWork) {
  Workers workers(1, TestClock::Now);
  Turn holder(workers), old_work(workers);
  Age(old_work);
  ASSERT_TRUE(holder.Take(Always));

  constexpr size_t kFlood = 60;
  size_t served = 0;
  std::vector<std::jthread> threads(kFlood);
  for (std::jthread& thread : threads) {
    thread = std::jthread([&] {
      Turn turn(workers);
      ASSERT_TRUE(turn.Take(Always));
      TestClock::Advance(kSlice / 2);
      ++served;
    });
  }
  threads.emplace_back([&] {
    ASSERT_TRUE(old_work.Take(Always));
    EXPECT_LT(served, kFlood / 2);
    old_work.Release();
  });
  EXPECT_TRUE(Eventually([&] { return workers.queued() == kFlood + 1; }));
  holder.Release();
}

TEST(WorkersTest, EndlessWorkLetsOthersIn) {
  Workers workers(1, TestClock::Now);
  Turn endless(workers);
  ASSERT_TRUE(endless.Take(Always));
  std::atomic<bool> served = false;
  const std::jthread other([&] {
    Turn turn(workers);
    served = turn.Take(Always);
  });
  EXPECT_TRUE(Eventually([&] { return workers.queued() == 1; }));
  EXPECT_TRUE(endless.Share(Always) && !served);
  TestClock::Advance(kSlice);
  EXPECT_TRUE(endless.Share(Always) && served);
  endless.Release();
}

TEST(WorkersTest, ATurnThatGivesUpLeavesTheQueue) {
  Workers workers(1, TestClock::Now);
  Turn holder(workers), waiter(workers);
  ASSERT_TRUE(holder.Take(Always));
  EXPECT_FALSE(waiter.Take([] { return false; }));
  EXPECT_EQ(workers.queued(), 0);
  holder.Release();
  EXPECT_EQ(workers.busy(), 0);
}

TEST(WorkersTest, LendsOnlyIdleWorkers) {
  Workers workers(1, TestClock::Now);
  Turn holder(workers);
  ASSERT_TRUE(holder.Take(Always));
  EXPECT_FALSE(workers.TryLend([](Turn&) { ADD_FAILURE(); }));
  holder.Release();

  std::atomic<int> busy_in_task = 0;
  EXPECT_TRUE(workers.TryLend([&](Turn&) { busy_in_task = workers.busy(); }));
  EXPECT_TRUE(Eventually([&] { return workers.busy() == 0; }));
  EXPECT_EQ(busy_in_task, 1);
}

}  // namespace
}  // namespace primeap::server
