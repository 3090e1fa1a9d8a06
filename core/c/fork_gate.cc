#include "core/c/fork_gate.h"

#include <pthread.h>

#include <atomic>
#include <chrono>
#include <thread>

namespace primeap::c {
namespace {

constexpr std::chrono::microseconds kGatePause(100);
// Locks are held for milliseconds at most, so a thread that takes longer than
// this to reach a checkpoint is within one long operation, and holds none.
constexpr std::chrono::milliseconds kLongestWaitOfAFork(250);

std::atomic<int> computing_threads = 0;
std::atomic<int> waiting_forks = 0;

void BeginComputing() {
  for (++computing_threads; waiting_forks > 0; ++computing_threads) {
    --computing_threads;
    std::this_thread::sleep_for(kGatePause);
  }
}

void BeforeFork() {
  ++waiting_forks;
  const auto end = std::chrono::steady_clock::now() + kLongestWaitOfAFork;
  while (computing_threads > 0 && std::chrono::steady_clock::now() < end) {
    std::this_thread::sleep_for(kGatePause);
  }
}

[[maybe_unused]] const int kForkHandlers = pthread_atfork(
    BeforeFork, /*parent=*/[] { --waiting_forks; },
    /*child=*/
    [] {
      computing_threads = 0;
      waiting_forks = 0;
    });

}  // namespace

Computing::Computing() { BeginComputing(); }
Computing::~Computing() { --computing_threads; }

Resting::Resting() { --computing_threads; }
Resting::~Resting() { BeginComputing(); }

void LetForkPass() {
  if (waiting_forks.load(std::memory_order_relaxed) > 0) {
    const Resting resting;
  }
}

}  // namespace primeap::c
