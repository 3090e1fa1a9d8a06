#include "core/search/progressions.h"

#include <gmp.h>

#include "core/kernels/words.h"
#include "primeap/integer.h"

namespace primeap {
namespace {

// Of the greatest odd number up to `most`, which is at least 3.
int OddBits(const Integer& most) {
  const size_t top = msb(most);
  return static_cast<int>(lsb(most) == top ? top : top + 1);
}

void SetRow(Rows& rows, Slot slot, const Integer& value) {
  StoreMpz(value.backend().data(), rows[slot], rows.width());
}

// first, first + 1, ..., n - first
void SetInterval(const uint64_t* n, uint64_t first, Slot slot,
                 Progressions& out) {
  const int width = out.count.width();
  const uint64_t one = 1;
  CopyWords(out.first[slot], width, &first, 1);
  CopyWords(out.step[slot], width, &one, 1);
  mpn_sub_1(out.count[slot], n, width, 2 * first - 1);
}

// With s = 2^t p, the candidates are s k + 1 for low / p < k <= high / p.
template <class Word>
void SetShortCandidates(Word low, Word high, uint32_t t, const Rows& p,
                        std::span<const Slot> slots, Progressions& out) {
  for (const Slot slot : slots) {
    const Word prime = LoadWord<Word>(p[slot], p.width());
    const Word below = low / prime;
    // These two overflow only if there is no candidate.
    const Word step = prime << t;
    StoreWord<Word>(step * (below + 1) + 1, out.first[slot]);
    StoreWord<Word>(step, out.step[slot]);
    StoreWord<Word>(high / prime - below, out.count[slot]);
  }
}

}  // namespace

int PBits(const Ranges& ranges) { return OddBits(ranges.p_max); }
int QBits(const Ranges& ranges) { return OddBits(ranges.q_max); }

void SetOddNumbers(const Ranges& ranges, std::span<const Slot> slots,
                   Progressions& out) {
  if (slots.empty()) return;
  const Integer first = ranges.p_min | 1;
  SetRow(out.first, slots[0], first);
  SetRow(out.step, slots[0], 2);
  SetRow(out.count, slots[0], (ranges.p_max - first) / 2 + 1);
  const int width = out.count.width();
  for (Rows* rows : {&out.first, &out.step, &out.count}) {
    for (const Slot slot : slots) {
      CopyWords((*rows)[slot], width, (*rows)[slots[0]], width);
    }
  }
}

void SetCandidatesForQ(const Ranges& ranges, const Rows& p,
                       std::span<const Slot> slots, Progressions& out) {
  const uint32_t t = ranges.t;
  const Integer low = ranges.q_min < 2 ? 0 : Integer((ranges.q_min - 2) >> t);
  const Integer high = (ranges.q_max - 1) >> t;
  if (out.count.width() <= 2) {
    uint64_t ends[4];
    StoreMpz(low.backend().data(), ends, 2);
    StoreMpz(high.backend().data(), ends + 2, 2);
    if (out.count.width() == 1) {
      return SetShortCandidates(ends[0], ends[2], t, p, slots, out);
    }
    return SetShortCandidates(LoadWord<DoubleWord>(ends, 2),
                              LoadWord<DoubleWord>(ends + 2, 2), t, p, slots,
                              out);
  }
  Integer prime;
  Integer below;
  Integer value;
  for (const Slot slot : slots) {
    prime = MpzView(p[slot], p.width()).get();
    below = low / prime;
    value = high / prime;
    SetRow(out.count, slot, value -= below);
    SetRow(out.step, slot, prime <<= t);
    value = ++below * prime;
    SetRow(out.first, slot, ++value);
  }
}

void SetUnits(const uint64_t* q, Slot slot, Progressions& out) {
  SetInterval(q, 1, slot, out);
}

void SetBases(const uint64_t* n, Slot slot, Progressions& out) {
  SetInterval(n, 2, slot, out);
}

}  // namespace primeap
