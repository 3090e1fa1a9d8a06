#include "core/primality/screen.h"

#include <algorithm>
#include <utility>

#include "core/kernels/tuning.h"
#include "core/numbers/small_primes.h"
#include "core/numbers/words.h"

namespace primeap {
namespace {

// A prime takes about bits / 2 tries. Half of a slot's last round is wasted, so
// a round is a small part of that, yet long enough to be worth its set-up. A
// safe prime takes about bits / 8 times as many.
size_t UsualTries(size_t bits, bool is_safe) {
  const size_t tries = std::max(std::clamp<size_t>(bits / 8, 2, 6), bits / 64);
  return is_safe ? tries * std::clamp<size_t>(bits / 16, 1, 8) : tries;
}

}  // namespace

// A prime takes fewer tests than an eighth of its bits, and to sieve more
// candidates than that for a slot only fills lanes that nobody needs.
size_t Screen::TestsWorthAwaiting() const {
  return std::clamp<size_t>(drawing_.size() * (arithmetic_.bits() / 8 + 1), 1,
                            arithmetic_.lanes());
}

bool Screen::Run(Sampler& sampler, std::span<const Slot> slots,
                 Candidates candidates, Rows& found,
                 std::span<uint32_t> draws) {
  for (const Slot slot : slots) draws[slot] = 0;
  candidates_ = candidates;
  if (candidates.have_evens) first_two_.assign(draws.size(), 0);
  halved_ = 0;
  drawing_.assign(slots.begin(), slots.end());
  queue_.Resize(0);
  const size_t lanes = arithmetic_.lanes();

  while (true) {
    size_t kept = 0;
    for (const Slot slot : drawing_) {
      drawing_[kept] = slot;
      const bool has_draws_left = !sampler.Exhausted(slot);
      kept += (draws[slot] == 0) & has_draws_left;
    }
    drawing_.resize(kept);
    if (kept == 0 && queue_.size() == 0) {
      if (candidates.have_evens) TakeTwos(slots, found, draws);
      return true;
    }
    if (kept > 0 && !Refill(sampler)) return false;

    while (queue_.size() >= TestsWorthAwaiting()) {
      const size_t whole = queue_.size() - queue_.size() % lanes;
      const size_t count =
          whole == 0 ? queue_.size() : std::min(whole, arithmetic_.slice());
      if (!TestFront(count, found, draws)) return false;
    }
  }
}

bool Screen::Refill(Sampler& sampler) {
  const KernelOperations& routines = arithmetic_.routines();
  const size_t bits = arithmetic_.bits();
  const size_t for_lanes =
      kTriesPerLane * TestsWorthAwaiting() *
      (candidates_.are_safe ? std::clamp<size_t>(bits / 24, 1, kSafeTries) : 1);
  const size_t wanted = std::max(UsualTries(bits, candidates_.are_safe),
                                 for_lanes / drawing_.size());
  const size_t unit = routines.draw_words != nullptr ? kWordTries : 2;
  const size_t old = queue_.size();
  sampler.Draw(drawing_, static_cast<int>((wanted + unit - 1) / unit * unit),
               &queue_);
  if (candidates_.have_evens) DropEvens(old);
  if (arithmetic_.bits() <= kTabledBits) {
    const auto& is_prime = PrimalityTable();
    const uint64_t* values = queue_.values[0];
    queue_.Compact(old, old, [&](size_t i) { return is_prime[values[i]]; });
    if (candidates_.are_safe) {
      queue_.Compact(old, old,
                     [&](size_t i) { return is_prime[values[i] / 2]; });
    }
    return true;
  }
  for (SieveStage stage : arithmetic_.sieve_stages()) {
    stage.with_halves = candidates_.are_safe;
    if (!Strike(old, stage)) return false;
  }
  return true;
}

bool Screen::Strike(size_t from, const SieveStage& stage) {
  const Numbers numbers = queue_.values.View(from, queue_.size() - from);
  if (!arithmetic_.Sieve(numbers, stage, &verdicts_)) return false;
  const uint8_t* verdicts = verdicts_.data();
  if (const auto keep_words = arithmetic_.routines().keep_words) {
    queue_.Resize(from + keep_words(queue_.values[from],
                                    queue_.origins.data() + from, verdicts,
                                    verdicts_.size()));
  } else {
    queue_.Compact(from, from, [=](size_t i) { return verdicts[i - from]; });
  }
  return true;
}

void Screen::DropEvens(size_t from) {
  const bool is_safe = candidates_.are_safe;
  const int width = queue_.values.width();
  for (size_t i = queue_.size(); i-- > from;) {
    const Origin origin = queue_.origins[i];
    uint32_t& first = first_two_[origin.slot];
    if (EqualsWord(queue_.values[i], width, is_safe ? 5 : 2) &&
        (first == 0 || origin.draw < first)) {
      first = origin.draw;
    }
  }
  queue_.Compact(from, from, [&](size_t i) {
    const uint64_t* n = queue_.values[i];
    // The half of 3 is odd, but too small for the kernels.
    return is_safe ? *n % 4 == 3 && !EqualsWord(n, width, 3) : *n % 2 == 1;
  });
}

void Screen::TakeTwos(std::span<const Slot> slots, Rows& found,
                      std::span<uint32_t> draws) {
  const uint64_t two = candidates_.are_safe ? 5 : 2;
  for (const Slot slot : slots) {
    const uint32_t first = first_two_[slot];
    if (first == 0 || (draws[slot] != 0 && draws[slot] < first)) continue;
    draws[slot] = first;
    CopyWords(found[slot], found.width(), &two, 1);
  }
}

bool Screen::TestFront(size_t count, Rows& found, std::span<uint32_t> draws) {
  if (arithmetic_.bits() <= kTabledBits) {
    verdicts_.assign(count, 1);
  } else if (!arithmetic_.EulerTest(queue_.values.View(0, count), &verdicts_)) {
    return false;
  }
  const bool tests_halves =
      candidates_.are_safe && arithmetic_.bits() > kTabledBits;
  const size_t last_tests = tests_halves ? std::min(count, halved_) : count;
  if (passed_.size() < count) passed_.resize(count);
  size_t passes = 0;
  for (uint32_t i = 0; i < last_tests; ++i) {
    passed_[passes] = i;
    passes += verdicts_[i];
  }
  // Backwards, so that the first pass of a slot is the last to be written.
  const int width = found.width();
  while (passes > 0) {
    const uint32_t i = passed_[--passes];
    const Origin origin = queue_.origins[i];
    draws[origin.slot] = origin.draw;
    CopyWords(found[origin.slot], width, queue_.values[i], width);
    if (tests_halves) {
      mpn_lshift(found[origin.slot], found[origin.slot], width, 1);
      *found[origin.slot] |= 1;
    }
  }
  if (tests_halves) {
    RequeueHalves(count, draws);
  } else {
    queue_.Compact(
        0, count, [&](size_t i) { return draws[queue_.origins[i].slot] == 0; });
  }
  return true;
}

void Screen::RequeueHalves(size_t count, std::span<const uint32_t> draws) {
  const size_t were_halved = std::exchange(halved_, 0);
  queue_.Compact(0, 0, [&](size_t i) {
    if (draws[queue_.origins[i].slot] != 0) return false;
    if (i < count) {
      if (i < were_halved || verdicts_[i] == 0) return false;
      mpn_rshift(queue_.values[i], queue_.values[i], queue_.values.width(), 1);
    }
    halved_ += i < std::max(count, were_halved);
    return true;
  });
}

}  // namespace primeap
