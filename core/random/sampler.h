// Uniform draws from arithmetic progressions, for many indexes at once. Every
// step of the search draws this way: odd numbers, numbers that are 1 modulo
// a stride, and elements of a field.

#ifndef PRIMEAP_CORE_RANDOM_SAMPLER_H_
#define PRIMEAP_CORE_RANDOM_SAMPLER_H_

#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/kernels/routines.h"
#include "core/kernels/rows.h"
#include "core/random/key_stream.h"

namespace primeap {

// For each slot, the numbers first + step x with 0 <= x < count.
struct DrawnTerms {
  explicit DrawnTerms(int bits) : first(bits), step(bits), count(bits) {}

  void Resize(size_t slots) {
    first.Resize(slots);
    step.Resize(slots);
    count.Resize(slots);
  }

  // The numbers from `margin` to n - margin.
  void SetInterval(const uint64_t* n, uint64_t margin, Slot slot);

  Rows first;
  Rows step;
  Rows count;
};

// Values with their origins. Those of one slot are in stream order.
struct Sample {
  explicit Sample(int bits) : values(bits) {}

  size_t size() const { return values.size(); }
  void Resize(size_t size) {
    values.Resize(size);
    if (size > origins.size()) origins.resize(size);
  }

  // Moves the rows from `from` on whose number satisfies `keep` down to `to`,
  // and ends the sample after them.
  template <class Keep>
  void Compact(size_t to, size_t from, Keep keep) {
    const size_t end = size();
    uint64_t* words = values[0];
    Origin* sources = origins.data();
    // Short rows are cheaper to copy than to branch on.
    const auto copy_every_row = [&](int width) {
      for (size_t i = from; i < end; ++i) {
        const size_t kept = keep(i);
        if (width > 2 && kept == 0) continue;
        for (int j = 0; j < width; ++j) {
          words[to * width + j] = words[i * width + j];
        }
        sources[to] = sources[i];
        to += kept;
      }
    };
    if (values.width() == 1) {
      copy_every_row(1);
    } else if (values.width() == 2) {
      copy_every_row(2);
    } else {
      copy_every_row(values.width());
    }
    Resize(to);
  }

  Rows values;
  std::vector<Origin> origins;  // At least size() of them.
};

// The keystreams of one attempt of a batch: slot i is index first_index + i.
struct Streams {
  BlockCipher* cipher;
  uint64_t first_index;
  uint8_t attempt;
};

class Sampler {
 public:
  // For progressions of numbers below 2^bits. It uses the `draw_words` and
  // `encrypt` of a kernel's `routines`, where there are any.
  explicit Sampler(int bits, const KernelOperations& routines = {})
      : terms_(bits),
        draw_words_(routines.draw_words),
        encrypt_(routines.encrypt) {}

  // Fill in a slot's progression before Open.
  DrawnTerms& terms() { return terms_; }

  // Starts `stage` for a batch of `slots` slots, all closed. Draws after number
  // `last_draw` are never made. If `repeats` is false, a draw may be left out
  // when its slot has had that value before.
  void Start(const Streams& streams, Stage stage, size_t slots,
             uint32_t last_draw, bool repeats = true);

  // Puts a slot at the start of its stream. Its first `skipped` draws will be
  // made but left out.
  void Open(Slot slot, uint32_t skipped = 0) {
    skipped_[slot] = skipped;
    has_skips_ |= skipped != 0;
    if (terms_.count.width() > 1) return OpenLong(slot);
    const uint64_t count = *terms_.count[slot];
    SetCursor(slot, count - 1, 1, count != 0);
  }

  // Whether an open slot's progression has any term.
  bool HasTerms(Slot slot) const {
    return !EqualsWord(terms_.count[slot], terms_.count.width(), 0);
  }

  // Whether an open slot can give no further value.
  bool Exhausted(Slot slot) const { return cursors_[slot].drawn >= last_draw_; }

  // Makes `tries` tries, an even number, for each of `slots`, and appends the
  // draws. A try takes a random x with as many bits as count - 1. It is a draw
  // only if x < count, which makes draws uniform.
  void Draw(std::span<const Slot> slots, int tries, Sample* sample);

  // Appends all the remaining draws of `slots`.
  void DrawAll(std::span<const Slot> slots, Sample* sample);

 private:
  // The terms that a slot with few of them has had.
  struct SeenTerms {
    std::vector<bool> seen;
    uint64_t unseen = 0;
  };

  // `top` is the top word of the largest x, which has `words` of them.
  void SetCursor(Slot slot, uint64_t top, uint32_t words, bool has_terms) {
    cursors_[slot] = {
        .top_mask = top == 0 ? 0 : ~uint64_t{0} >> std::countl_zero(top),
        .block = 0,
        .words = words,
        .drawn = has_terms ? 0 : last_draw_};
  }
  void OpenLong(Slot slot);
  void FillKeystream(std::span<const Slot> slots, int tries);
  // These two use the keystream up, and return how many draws they wrote.
  template <class Word>
  size_t DrawWords(std::span<const Slot> slots, int tries, uint64_t* values,
                   Origin* origins);
  size_t DrawLong(std::span<const Slot> slots, int tries, uint64_t* values,
                  Origin* origins);
  bool IsNewTerm(Slot slot, uint64_t x);

  DrawnTerms terms_;
  decltype(KernelOperations::draw_words) draw_words_;
  decltype(KernelOperations::encrypt) encrypt_;
  Streams streams_ = {};
  Stage stage_ = Stage::kP;
  uint32_t last_draw_ = 0;
  std::vector<Cursor> cursors_;
  std::vector<uint32_t> skipped_;
  bool has_skips_ = false;
  std::vector<SeenTerms> seen_;  // Empty unless repeats are left out.
  std::vector<uint64_t> keystream_;
  std::vector<Slot> unfinished_;
};

}  // namespace primeap

#endif  // PRIMEAP_CORE_RANDOM_SAMPLER_H_
