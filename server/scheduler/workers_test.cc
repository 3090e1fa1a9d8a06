#include "server/scheduler/workers.h"

#include <gmock/gmock.h>

#include <atomic>
#include <string>
#include <thread>
#include <vector>

#include "server/testing/eventually.h"

namespace primeap::server {
namespace {

bool Always() { return true; }

// Uses more than a slice, so that the turn counts as old work from now on.
void Age(Turn& turn) {
  ASSERT_EQ(turn.Take(Always), Turn::Outcome::kHeld);
  std::this_thread::sleep_for(std::chrono::milliseconds(3));
  turn.Release();
}

TEST(WorkersTest, NeverMoreComputeThanThereAreWorkers) {
  Workers workers(3);
  std::atomic<int> computing = 0;
  std::vector<std::jthread> threads(12);
  for (std::jthread& thread : threads) {
    thread = std::jthread([&] {
      Turn turn(workers);
      for (int i = 0; i < 100; ++i) {
        ASSERT_TRUE(turn.Share(Always));
        EXPECT_LE(++computing, 3);
        std::this_thread::sleep_for(std::chrono::microseconds(50));
        --computing;
      }
    });
  }
  threads.clear();
  EXPECT_EQ(workers.busy(), 0);
  EXPECT_EQ(workers.queued(), 0);
}

TEST(WorkersTest, NewWorkGoesBeforeOldWork) {
  Workers workers(1);
  Turn holder(workers), old_work(workers), new_work(workers);
  Age(holder);
  Age(old_work);
  ASSERT_EQ(holder.Take(Always), Turn::Outcome::kHeld);

  std::string order;
  const auto run = [&](Turn* turn, char name) {
    ASSERT_EQ(turn->Take(Always), Turn::Outcome::kHeld);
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
  Workers workers(1);
  Turn holder(workers);
  ASSERT_EQ(holder.Take(Always), Turn::Outcome::kHeld);
  std::string order;
  std::vector<std::jthread> threads;
  for (const char name : {'a', 'b', 'c', 'd', 'e'}) {
    threads.emplace_back([&, name] {
      Turn turn(workers);
      ASSERT_EQ(turn.Take(Always), Turn::Outcome::kHeld);
      order += name;
    });
    EXPECT_TRUE(Eventually([&] { return workers.queued() == threads.size(); }));
  }
  holder.Release();
  threads.clear();
  EXPECT_EQ(order, "eadbc");
}

TEST(WorkersTest, AFloodOfNewWorkDoesNotStarveOldWork) {
  Workers workers(1);
  Turn holder(workers), old_work(workers);
  Age(old_work);
  ASSERT_EQ(holder.Take(Always), Turn::Outcome::kHeld);

  constexpr size_t kFlood = 60;
  size_t served = 0;
  std::vector<std::jthread> threads(kFlood);
  for (std::jthread& thread : threads) {
    thread = std::jthread([&] {
      Turn turn(workers);
      ASSERT_EQ(turn.Take(Always), Turn::Outcome::kHeld);
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
      ++served;
    });
  }
  threads.emplace_back([&] {
    ASSERT_EQ(old_work.Take(Always), Turn::Outcome::kHeld);
    EXPECT_LT(served, kFlood / 2);
    old_work.Release();
  });
  EXPECT_TRUE(Eventually([&] { return workers.queued() == kFlood + 1; }));
  holder.Release();
}

TEST(WorkersTest, EndlessWorkLetsOthersIn) {
  Workers workers(1);
  Turn endless(workers);
  ASSERT_EQ(endless.Take(Always), Turn::Outcome::kHeld);
  std::atomic<bool> served = false;
  const std::jthread other([&] {
    Turn turn(workers);
    served = turn.Take(Always) == Turn::Outcome::kHeld;
  });
  EXPECT_TRUE(Eventually([&] { return endless.Share(Always) && served; }));
  endless.Release();
}

TEST(WorkersTest, ATurnThatGivesUpLeavesTheQueue) {
  Workers workers(1);
  Turn holder(workers), waiter(workers);
  ASSERT_EQ(holder.Take(Always), Turn::Outcome::kHeld);
  EXPECT_EQ(waiter.Take([] { return false; }), Turn::Outcome::kGaveUp);
  EXPECT_EQ(workers.queued(), 0);
  holder.Release();
  EXPECT_EQ(workers.busy(), 0);
}

TEST(WorkersTest, LendsOnlyIdleWorkers) {
  Workers workers(1);
  Turn holder(workers);
  ASSERT_EQ(holder.Take(Always), Turn::Outcome::kHeld);
  EXPECT_FALSE(workers.TryLend([](Turn&) { ADD_FAILURE(); }));
  holder.Release();

  std::atomic<int> busy_in_task = 0;
  EXPECT_TRUE(workers.TryLend([&](Turn&) { busy_in_task = workers.busy(); }));
  EXPECT_TRUE(Eventually([&] { return workers.busy() == 0; }));
  EXPECT_EQ(busy_in_task, 1);
}

}  // namespace
}  // namespace primeap::server
