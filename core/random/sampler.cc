#include "core/random/sampler.h"

#include <gmp.h>

#include <algorithm>
#include <bit>

#include "absl/container/fixed_array.h"
#include "core/numbers/words.h"

namespace primeap {
namespace {

// A progression with this many terms for each bit of its numbers expects over
// 20 primes. One with fewer may hold none, and testing the same long composites
// until a budget runs out could take hours.
constexpr uint64_t kFewTermsPerBit = 8;

}  // namespace

void DrawnTerms::SetInterval(const uint64_t* n, uint64_t margin, Slot slot) {
  const int width = count.width();
  const uint64_t one = 1;
  CopyWords(first[slot], width, &margin, 1);
  CopyWords(step[slot], width, &one, 1);
  if (width == 1) {
    *count[slot] = *n - (2 * margin - 1);
  } else {
    mpn_sub_1(count[slot], n, width, 2 * margin - 1);
  }
}

void Sampler::Start(const Streams& streams, Stage stage, size_t slots,
                    uint32_t last_draw, bool repeats) {
  streams_ = streams;
  stage_ = stage;
  last_draw_ = last_draw;
  cursors_.resize(slots);
  skipped_.resize(slots);
  has_skips_ = false;
  terms_.Resize(slots);
  // Up to two words, a test is cheaper than remembering its verdict.
  seen_.resize(repeats || terms_.count.width() <= 2 ? 0 : slots);
}

void Sampler::OpenLong(Slot slot) {
  const uint64_t* count = terms_.count[slot];
  const int used = UsedWords(count, terms_.count.width());
  // The top word of count - 1.
  int words = used;
  uint64_t top = count[used - 1];
  if (used == 1 || mpn_zero_p(count, used - 1) != 0) --top;
  if (top == 0 && used > 1) {
    top = ~uint64_t{0};
    --words;
  }
  SetCursor(slot, top, words, HasTerms(slot));
  if (!seen_.empty()) {
    const bool few =
        used == 1 && *count <= kFewTermsPerBit * terms_.count.bits();
    seen_[slot].unseen = few ? *count : 0;
    seen_[slot].seen.assign(seen_[slot].unseen, false);
  }
}

void Sampler::Draw(std::span<const Slot> slots, int tries, Sample* sample) {
  FillKeystream(slots, tries);
  const size_t old = sample->size();
  sample->Resize(old + slots.size() * tries);
  const int width = terms_.count.width();
  size_t made = 0;
  if (draw_words_ != nullptr && tries % kWordTries == 0) {
    made = draw_words_({.slots = slots.data(),
                        .slot_count = slots.size(),
                        .tries = tries,
                        .last_draw = last_draw_,
                        .random = keystream_.data(),
                        .cursors = cursors_.data(),
                        .first = terms_.first[0],
                        .step = terms_.step[0],
                        .count = terms_.count[0],
                        .values = sample->values[old],
                        .origins = sample->origins.data() + old});
  } else {
    const auto draw = width == 1   ? &Sampler::DrawWords<uint64_t>
                      : width == 2 ? &Sampler::DrawWords<DoubleWord>
                                   : &Sampler::DrawLong;
    made = (this->*draw)(slots, tries, sample->values[old],
                         sample->origins.data() + old);
  }
  sample->Resize(old + made);
  if (has_skips_) {
    sample->Compact(old, old, [&](size_t i) {
      return sample->origins[i].draw > skipped_[sample->origins[i].slot];
    });
  }
}

void Sampler::DrawAll(std::span<const Slot> slots, Sample* sample) {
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
  const size_t most = slots.size() * tries * terms_.count.width();
  if (keystream_.size() < most) keystream_.resize(most);
  const Streams streams = streams_;
  const Stage stage = stage_;
  uint64_t* next = keystream_.data();
  Cursor* const cursors = cursors_.data();
  const auto write_counters = [&](auto blocks_of) {
    for (const Slot slot : slots) {
      const uint64_t start = cursors[slot].block;
      const uint32_t blocks = blocks_of(slot);
      for (uint32_t i = 0; i < blocks; ++i, next += 2) {
        WriteCounter(streams.first_index + slot, streams.attempt, stage,
                     start + i, next);
      }
      cursors[slot].block = start + blocks;
    }
  };
  if (tries == kWordTries && terms_.count.width() == 1) {
    write_counters([](Slot) { return kWordTries / 2; });  // Unrolled.
  } else {
    write_counters([&](Slot slot) { return tries / 2 * cursors[slot].words; });
  }
  const size_t blocks = (next - keystream_.data()) / 2;
  if (encrypt_ != nullptr) {
    encrypt_(streams.cipher->key().data(), keystream_.data(), blocks);
  } else {
    streams.cipher->EncryptInPlace(keystream_.data(), blocks);
  }
}

// Writes every try and keeps the good ones by advancing past them: a branch on
// a random value would cost more than the rest of the loop.
template <class Word>
size_t Sampler::DrawWords(std::span<const Slot> slots, int tries,
                          uint64_t* values, Origin* origins) {
  constexpr int kWidth = WordsFor(8 * sizeof(Word));
  size_t size = 0;
  const uint64_t* random = keystream_.data();
  const uint32_t last_draw = last_draw_;

  for (const Slot slot : slots) {
    Cursor& cursor = cursors_[slot];
    const int words = kWidth == 1 ? 1 : cursor.words;
    const Word first = LoadWord<Word>(terms_.first[slot], kWidth);
    const Word step = LoadWord<Word>(terms_.step[slot], kWidth);
    const Word count = LoadWord<Word>(terms_.count[slot], kWidth);
    const uint64_t mask_words[] = {words == 1 ? cursor.top_mask : ~uint64_t{0},
                                   cursor.top_mask};
    const Word mask = LoadWord<Word>(mask_words, words);

    uint32_t drawn = cursor.drawn;
    for (int i = 0; i < tries; ++i, random += words) {
      const Word x = LoadWord<Word>(random, words) & mask;
      StoreWord<Word>(first + step * x, values + size * kWidth);
      origins[size] = {slot, drawn + 1};
      const bool inside = x < count;
      drawn += inside;
      size += inside;
    }
    cursor.drawn = std::min(drawn, last_draw);
    size -= drawn - cursor.drawn;
  }
  return size;
}

size_t Sampler::DrawLong(std::span<const Slot> slots, int tries,
                         uint64_t* values, Origin* origins) {
  const int width = terms_.count.width();
  size_t size = 0;
  absl::FixedArray<uint64_t> product(2 * width);
  uint64_t* x = keystream_.data();

  for (const Slot slot : slots) {
    Cursor& cursor = cursors_[slot];
    const int words = static_cast<int>(cursor.words);
    const uint64_t* count = terms_.count[slot];
    const bool always_inside = UsedWords(count, width) > words;
    const uint64_t* step = terms_.step[slot];
    const int step_words = UsedWords(step, width);

    for (int i = 0; i < tries; ++i, x += words) {
      x[words - 1] &= cursor.top_mask;
      if (Exhausted(slot)) continue;
      if (!always_inside && mpn_cmp(x, count, words) >= 0) continue;
      const uint32_t draw = ++cursor.drawn;
      if (!IsNewTerm(slot, *x)) continue;

      if (words >= step_words) {
        mpn_mul(product.data(), x, words, step, step_words);
      } else {
        mpn_mul(product.data(), step, step_words, x, words);
      }
      mpn_add(values + size * width, terms_.first[slot], width, product.data(),
              std::min(width, words + step_words));
      origins[size++] = {slot, draw};
    }
  }
  return size;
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
