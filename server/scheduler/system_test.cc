#include "server/scheduler/system.h"

#include <gmock/gmock.h>
#include <sched.h>

#include <thread>

#include "server/testing/scratch_directory.h"

namespace primeap::server {
namespace {

class UsableCpusTest : public testing::Test {
 protected:
  int Count() const { return UsableCpus(root_.Path("")); }

  ScratchDirectory root_;
  const int unlimited_ = Count();
};

TEST_F(UsableCpusTest, FollowsTheAffinityMask) {
  std::thread([this] {
    cpu_set_t mask;
    CPU_ZERO(&mask);
    CPU_SET(sched_getcpu(), &mask);
    ASSERT_EQ(sched_setaffinity(0, sizeof mask, &mask), 0);
    EXPECT_EQ(Count(), 1);
  }).join();
}

TEST_F(UsableCpusTest, FollowsTheLeastVersion2QuotaRoundedUp) {
  root_.Write("proc/self/cgroup", "0::/pod/container\n");
  root_.Write("sys/fs/cgroup/pod/container/cpu.max", "max 100000\n");
  EXPECT_EQ(Count(), unlimited_);
  root_.Write("sys/fs/cgroup/pod/container/cpu.max", "150000 100000\n");
  EXPECT_EQ(Count(), std::min(unlimited_, 2));
  root_.Write("sys/fs/cgroup/pod/cpu.max", "25000 100000\n");
  EXPECT_EQ(Count(), 1);
}

TEST_F(UsableCpusTest, FollowsAVersion1QuotaAtTheMountPoint) {
  root_.Write("proc/self/cgroup", "3:cpuset:/\n2:cpu,cpuacct:/docker/abc\n");
  root_.Write("sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n");
  root_.Write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n");
  EXPECT_EQ(Count(), unlimited_);
  root_.Write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "100000\n");
  EXPECT_EQ(Count(), 1);
}

}  // namespace
}  // namespace primeap::server
