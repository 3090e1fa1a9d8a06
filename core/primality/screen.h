// A search takes a batch of indexes at a time, and a slot is the place of one
// in the batch. This finds, for each slot, the first draw that looks prime: it
// has no small factor and passes Euler's test to base 2. Nearly all of a
// search's time goes here. The shortest numbers are looked up in a table
// instead. For a safe prime q, the same is asked of its half, (q - 1) / 2.
//
// Draws of all slots pass through the sieve into one queue, which is tested in
// full vectors from its front. The queue keeps each slot's draws in stream
// order, so the first to pass is the one that a plain loop would find. With few
// slots left, their later draws fill the lanes.

#ifndef PRIMEAP_CORE_PRIMALITY_SCREEN_H_
#define PRIMEAP_CORE_PRIMALITY_SCREEN_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/kernels/arithmetic.h"
#include "core/kernels/rows.h"
#include "core/random/sampler.h"

namespace primeap {

// What the draws of a screen are.
struct Candidates {
  bool are_safe = false;  // Their halves must look prime too.
  // Whether they, or for safe primes their halves, may be even.
  bool have_evens = false;
};

class Screen {
 public:
  // `arithmetic` must outlive this.
  explicit Screen(const Arithmetic* arithmetic)
      : arithmetic_(*arithmetic), queue_(arithmetic->bits()) {}

  // For each of `slots`, which are open in `sampler`, sets found[slot] and its
  // number draws[slot], or draws[slot] = 0 if the draws run out.
  [[nodiscard]] bool Run(Sampler& sampler, std::span<const Slot> slots,
                         Candidates candidates, Rows& found,
                         std::span<uint32_t> draws);

 private:
  // How long the queue must be before its front is tested. That is a full
  // vector, unless the slots that still draw are unlikely to need so many
  // tests.
  size_t TestsWorthAwaiting() const;
  // Draws and sieves more candidates for the slots that still lack one.
  [[nodiscard]] bool Refill(Sampler& sampler);
  // Drops the draws from row `from` on that fail a stage of trial division.
  [[nodiscard]] bool Strike(size_t from, const SieveStage& stage);
  // The kernels take odd numbers only, so this drops the even ones from row
  // `from` on, and notes where a slot first drew the prime 2. For safe primes
  // it looks at the halves, so that is the draw 5.
  void DropEvens(size_t from);
  // Where a slot drew that 2 (or 5) before the draw that passed the tests,
  // makes the 2 its result.
  void TakeTwos(std::span<const Slot> slots, Rows& found,
                std::span<uint32_t> draws);
  // Tests the first `count` of the queue, and takes them off it.
  [[nodiscard]] bool TestFront(size_t count, Rows& found,
                               std::span<uint32_t> draws);

  // For safe primes, replaces each q among the first `count` that has passed
  // its test with (q - 1) / 2, to be tested in the next vector beside new
  // draws. It stays at the front, so no later draw of its slot can finish
  // before it.
  void RequeueHalves(size_t count, std::span<const uint32_t> draws);

  const Arithmetic& arithmetic_;
  Candidates candidates_;
  Sample queue_;
  size_t halved_ = 0;  // So many at the front of the queue have been halved.
  std::vector<Slot> drawing_;
  std::vector<uint32_t> passed_;
  std::vector<uint32_t> first_two_;  // By slot: the number of a draw, or 0.
  PassFlags verdicts_;
};

}  // namespace primeap

#endif  // PRIMEAP_CORE_PRIMALITY_SCREEN_H_
