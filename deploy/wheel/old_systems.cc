// The two functions that a build on Debian 12 would need from a system newer
// than glibc 2.34 and GCC 11. With them, the wheel also suits those.

#include <unistd.h>

#include <condition_variable>
#include <cstdint>
#include <cstdlib>
#include <mutex>

// New in glibc 2.36. The static libstdc++ calls it for std::random_device.
extern "C" uint32_t arc4random() noexcept {
  uint32_t value = 0;
  if (getentropy(&value, sizeof value) != 0) std::abort();
  return value;
}

// GCC 12 gave this function a new symbol version, which older copies of the
// shared libstdc++ lack. It is weak, to give way to the static one's.
[[gnu::weak]] void std::condition_variable::wait(
    std::unique_lock<std::mutex>& lock) {
  pthread_cond_wait(native_handle(), lock.mutex()->native_handle());
}
