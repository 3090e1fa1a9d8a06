#include "core/progression/draws.h"

#include <gmp.h>

#include <algorithm>
#include <bit>

#include "core/kernels/tuning.h"
#include "core/numbers/bits.h"
#include "core/numbers/words.h"
#include "core/progression/progression.h"

namespace primeap {
namespace {

// The kernels take no shorter numbers.
constexpr int64_t kLeastBits = 2;

void SetRow(Rows& rows, Slot slot, const Integer& value) {
  StoreMpz(value.backend().data(), rows[slot], rows.width());
}

template <class Word>
Word LowWords(const Integer& value) {
  uint64_t words[2];
  StoreMpz(value.backend().data(), words, 2);
  return LoadWord<Word>(words, 2);
}

// With the stride s = factor * p, the candidates are s k + 1 for
// low / p < k <= high / p.
template <class Word>
void SetShortCandidates(Word low, Word high, Word factor, const Rows& p,
                        std::span<const Slot> slots, DrawnTerms& out) {
  for (const Slot slot : slots) {
    const Word prime = LoadWord<Word>(p[slot], p.width());
    const Word below = low / prime;
    // These two overflow only if there is no candidate.
    const Word step = prime * factor;
    StoreWord<Word>(step * (below + 1) + 1, out.first[slot]);
    StoreWord<Word>(step, out.step[slot]);
    StoreWord<Word>(high / prime - below, out.count[slot]);
  }
}

}  // namespace

int PBits(const Ranges& ranges) {
  return std::max(BitsOf(ranges.p_max), kLeastBits);
}

// An even q_max may be a candidate and not fit. It then wraps round to another
// even number, which the screen drops all the same.
int QBits(const Ranges& ranges) {
  return std::max(OddBitsUpTo(ranges.q_max), kLeastBits);
}

size_t IndexesPerBatch(const Ranges& ranges) {
  return std::clamp(std::bit_floor(kBitsPerBatch / QBits(ranges)), kMinBatch,
                    kMaxBatch);
}

void SetOddNumbers(const Ranges& ranges, std::span<const Slot> slots,
                   DrawnTerms& out) {
  if (slots.empty()) return;
  const int width = out.count.width();
  uint64_t* first = out.first[slots[0]];
  uint64_t* count = out.count[slots[0]];
  const uint64_t two = 2;
  SetRow(out.first, slots[0], ranges.p_min);
  *first |= 1;
  CopyWords(out.step[slots[0]], width, &two, 1);
  // count = (p_max - first) / 2 + 1
  SetRow(out.count, slots[0], ranges.p_max);
  mpn_sub_n(count, count, first, width);
  mpn_rshift(count, count, width, 1);
  mpn_add_1(count, count, width, 1);
  for (Rows* rows : {&out.first, &out.step, &out.count}) {
    for (const Slot slot : slots) {
      CopyWords((*rows)[slot], width, (*rows)[slots[0]], width);
    }
  }
}

void SetCandidatesForQ(const Ranges& ranges, const Rows& p,
                       std::span<const Slot> slots, DrawnTerms& out) {
  if (ranges.q_class) {
    const Progression& progression = *ranges.q_class;
    const Integer first =
        FirstTermFrom(progression, std::max<Integer>(ranges.q_min, 2));
    const Integer count = CountCandidates(ranges, progression);
    for (const Slot slot : slots) {
      SetRow(out.first, slot, first);
      // A modulus that does not fit is only ever multiplied by 0.
      SetRow(out.step, slot, progression.modulus);
      SetRow(out.count, slot, count);
    }
    return;
  }
  // Each slot may have its own p, and so its own progression.
  const Integer factor = Integer(1) << ranges.t;
  Integer low;
  if (ranges.q_min > 2) low = (ranges.q_min - 2) >> ranges.t;
  const Integer high = (ranges.q_max - 1) >> ranges.t;
  if (out.count.width() == 1) {
    return SetShortCandidates(LowWords<uint64_t>(low), LowWords<uint64_t>(high),
                              LowWords<uint64_t>(factor), p, slots, out);
  }
  if (out.count.width() == 2) {
    return SetShortCandidates(LowWords<DoubleWord>(low),
                              LowWords<DoubleWord>(high),
                              LowWords<DoubleWord>(factor), p, slots, out);
  }
  Integer prime;
  Integer below;
  Integer value;
  for (const Slot slot : slots) {
    prime = MpzView(p[slot], p.width()).get();
    below = low / prime;
    value = high / prime;
    SetRow(out.count, slot, value -= below);
    SetRow(out.step, slot, prime *= factor);
    value = ++below * prime;
    SetRow(out.first, slot, ++value);
  }
}

}  // namespace primeap
