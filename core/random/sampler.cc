#include "core/random/sampler.h"

#include <gmp.h>

#include <algorithm>
#include <bit>

#include "absl/container/fixed_array.h"
#include "core/kernels/words.h"

namespace primeap {
namespace {

// A progression with this many terms for each bit of its numbers expects over
// 20 primes. One with fewer may hold none, and testing the same long composites
// until a budget runs out could take hours.
constexpr uint64_t kFewTermsPerBit = 8;

}  // namespace

void Sampler::Start(const Streams& streams, Stage stage, size_t slots,
                    uint32_t last_draw, bool repeats) {
  streams_ = streams;
  stage_ = stage;
  last_draw_ = last_draw;
  cursors_.resize(slots);
  progressions_.Resize(slots);
  // Up to two words, a test is cheaper than remembering its verdict.
  seen_.resize(repeats || progressions_.count.width() <= 2 ? 0 : slots);
}

void Sampler::Open(Slot slot, uint32_t skipped) {
  const uint64_t* count = progressions_.count[slot];
  const int used = UsedWords(count, progressions_.count.width());
  // The top word of count - 1.
  int words = used;
  uint64_t top = count[used - 1];
  if (used == 1 || mpn_zero_p(count, used - 1) != 0) --top;
  if (top == 0 && used > 1) {
    top = ~uint64_t{0};
    --words;
  }
  cursors_[slot] = {
      .top_mask = top == 0 ? 0 : ~uint64_t{0} >> std::countl_zero(top),
      .block = 0,
      .words = static_cast<uint32_t>(words),
      .drawn = HasTerms(slot) ? 0 : last_draw_,
      .skipped = skipped};
  if (!seen_.empty()) {
    const bool few =
        used == 1 && *count <= kFewTermsPerBit * progressions_.count.bits();
    seen_[slot].unseen = few ? *count : 0;
    seen_[slot].seen.assign(seen_[slot].unseen, false);
  }
}

void Sampler::Draw(std::span<const Slot> slots, int tries, Sample* sample) {
  FillKeystream(slots, tries);
  switch (progressions_.count.width()) {
    case 1:
      return DrawWords<uint64_t>(slots, tries, sample);
    case 2:
      return DrawWords<DoubleWord>(slots, tries, sample);
    default:
      return DrawLong(slots, tries, sample);
  }
}

void Sampler::DrawAll(std::span<const Slot> slots, Sample* sample) {
  sample->Resize(0);
  unfinished_.assign(slots.begin(), slots.end());
  while (!unfinished_.empty()) {
    Draw(unfinished_, static_cast<int>(last_draw_ + last_draw_ % 2), sample);
    size_t kept = 0;
    for (const Slot slot : unfinished_) {
      unfinished_[kept] = slot;
      kept += !Exhausted(slot);
    }
    unfinished_.resize(kept);
  }
}

void Sampler::FillKeystream(std::span<const Slot> slots, int tries) {
  const size_t most = slots.size() * tries * progressions_.count.width();
  if (keystream_.size() < most) keystream_.resize(most);
  const Streams streams = streams_;
  const Stage stage = stage_;
  uint64_t* next = keystream_.data();
  for (const Slot slot : slots) {
    Cursor& cursor = cursors_[slot];
    const uint32_t end = cursor.block + tries / 2 * cursor.words;
    for (uint32_t block = cursor.block; block != end; ++block, next += 2) {
      WriteCounter(streams.first_index + slot, streams.attempt, stage, block,
                   next);
    }
    cursor.block = end;
  }
  streams.cipher->EncryptInPlace(keystream_.data(),
                                 (next - keystream_.data()) / 2);
}

// Writes every try and keeps the good ones by advancing past them: a branch on
// a random value would cost more than the rest of the loop.
template <class Word>
void Sampler::DrawWords(std::span<const Slot> slots, int tries,
                        Sample* sample) {
  constexpr int kWidth = WordsFor(8 * sizeof(Word));
  size_t size = sample->size();
  sample->Resize(size + slots.size() * tries);
  uint64_t* values = sample->values[0];
  Origin* origins = sample->origins.data();
  const uint64_t* random = keystream_.data();
  const uint32_t last_draw = last_draw_;

  for (const Slot slot : slots) {
    Cursor& cursor = cursors_[slot];
    const int words = kWidth == 1 ? 1 : cursor.words;
    const Word first = LoadWord<Word>(progressions_.first[slot], kWidth);
    const Word step = LoadWord<Word>(progressions_.step[slot], kWidth);
    const Word count = LoadWord<Word>(progressions_.count[slot], kWidth);
    const uint64_t mask_words[] = {words == 1 ? cursor.top_mask : ~uint64_t{0},
                                   cursor.top_mask};
    const Word mask = LoadWord<Word>(mask_words, words);

    const size_t start = size;
    uint32_t drawn = cursor.drawn;
    for (int i = 0; i < tries; ++i, random += words) {
      const Word x = LoadWord<Word>(random, words) & mask;
      StoreWord<Word>(first + step * x, values + size * kWidth);
      origins[size] = {slot, drawn + 1};
      const bool inside = x < count;
      drawn += inside;
      size += inside;
    }

    size -=
        std::min<size_t>(size - start, std::max(drawn, last_draw) - last_draw);
    if (cursor.skipped > cursor.drawn) {
      const size_t dropped =
          std::min<size_t>(size - start, cursor.skipped - cursor.drawn);
      std::shift_left(values + start * kWidth, values + size * kWidth,
                      dropped * kWidth);
      std::shift_left(origins + start, origins + size, dropped);
      size -= dropped;
    }
    cursor.drawn = drawn;
  }
  sample->Resize(size);
}

void Sampler::DrawLong(std::span<const Slot> slots, int tries, Sample* sample) {
  const int width = progressions_.count.width();
  size_t size = sample->size();
  sample->Resize(size + slots.size() * tries);
  absl::FixedArray<uint64_t> product(2 * width);
  uint64_t* x = keystream_.data();

  for (const Slot slot : slots) {
    Cursor& cursor = cursors_[slot];
    const int words = static_cast<int>(cursor.words);
    const uint64_t* count = progressions_.count[slot];
    const bool always_inside = UsedWords(count, width) > words;
    const uint64_t* step = progressions_.step[slot];
    const int step_words = UsedWords(step, width);

    for (int i = 0; i < tries; ++i, x += words) {
      x[words - 1] &= cursor.top_mask;
      if (Exhausted(slot)) continue;
      if (!always_inside && mpn_cmp(x, count, words) >= 0) continue;
      const uint32_t draw = ++cursor.drawn;
      if (!IsNewTerm(slot, *x) || draw <= cursor.skipped) continue;

      if (words >= step_words) {
        mpn_mul(product.data(), x, words, step, step_words);
      } else {
        mpn_mul(product.data(), step, step_words, x, words);
      }
      mpn_add(sample->values[size], progressions_.first[slot], width,
              product.data(), std::min(width, words + step_words));
      sample->origins[size++] = {slot, draw};
    }
  }
  sample->Resize(size);
}

bool Sampler::IsNewTerm(Slot slot, uint64_t x) {
  if (seen_.empty() || seen_[slot].seen.empty()) return true;
  SeenTerms& terms = seen_[slot];
  if (terms.seen[x]) return false;
  terms.seen[x] = true;
  if (--terms.unseen == 0) cursors_[slot].drawn = last_draw_;
  return true;
}

}  // namespace primeap
