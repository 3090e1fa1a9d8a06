// Uniform draws from arithmetic progressions, for many indexes at once. Every
// step of the search draws this way: odd numbers, numbers that are 1 modulo
// a stride, and elements of a field.

#ifndef PRIMEAP_CORE_RANDOM_SAMPLER_H_
#define PRIMEAP_CORE_RANDOM_SAMPLER_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/kernels/rows.h"
#include "core/random/key_stream.h"

namespace primeap {

// The place of an index within its batch.
using Slot = uint32_t;

// For each slot, the numbers first + step x with 0 <= x < count.
struct Progressions {
  explicit Progressions(int bits) : first(bits), step(bits), count(bits) {}

  void Resize(size_t slots) {
    first.Resize(slots);
    step.Resize(slots);
    count.Resize(slots);
  }

  Rows first;
  Rows step;
  Rows count;
};

// Where a value came from. Draws are numbered from 1 in each stream.
struct Origin {
  Slot slot;
  uint32_t draw;
};

// Values with their origins. Those of one slot are in stream order.
struct Sample {
  explicit Sample(int bits) : values(bits) {}

  size_t size() const { return values.size(); }
  void Resize(size_t size) {
    values.Resize(size);
    if (size > origins.size()) origins.resize(size);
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
  // For progressions of numbers below 2^bits.
  explicit Sampler(int bits) : progressions_(bits) {}

  // Fill in a slot's progression before Open.
  Progressions& progressions() { return progressions_; }

  // Starts `stage` for a batch of `slots` slots, all closed. Draws after number
  // `last_draw` are never made. If `repeats` is false, a draw may be left out
  // when its slot has had that value before.
  void Start(const Streams& streams, Stage stage, size_t slots,
             uint32_t last_draw, bool repeats = true);

  // Puts a slot at the start of its stream. Its first `skipped` draws will be
  // made but left out.
  void Open(Slot slot, uint32_t skipped = 0);

  // Whether an open slot's progression has any term.
  bool HasTerms(Slot slot) const {
    return !EqualsWord(progressions_.count[slot], progressions_.count.width(),
                       0);
  }

  // Whether an open slot can give no further value.
  bool Exhausted(Slot slot) const { return cursors_[slot].drawn >= last_draw_; }

  // Makes `tries` tries, an even number, for each of `slots`, and appends the
  // draws. A try that falls outside the progression is not a draw.
  void Draw(std::span<const Slot> slots, int tries, Sample* sample);

  // Replaces `sample` with all the remaining draws of `slots`.
  void DrawAll(std::span<const Slot> slots, Sample* sample);

 private:
  struct Cursor {
    uint64_t top_mask;  // Of the last word of a try.
    uint32_t block;
    uint32_t words;  // In a try.
    uint32_t drawn;
    uint32_t skipped;
  };

  // The terms that a slot with few of them has had.
  struct SeenTerms {
    std::vector<bool> seen;
    uint64_t unseen = 0;
  };

  void FillKeystream(std::span<const Slot> slots, int tries);
  template <class Word>
  void DrawWords(std::span<const Slot> slots, int tries, Sample* sample);
  void DrawLong(std::span<const Slot> slots, int tries, Sample* sample);
  bool IsNewTerm(Slot slot, uint64_t x);

  Progressions progressions_;
  Streams streams_ = {};
  Stage stage_ = Stage::kP;
  uint32_t last_draw_ = 0;
  std::vector<Cursor> cursors_;
  std::vector<SeenTerms> seen_;  // Empty unless repeats are left out.
  std::vector<uint64_t> keystream_;
  std::vector<Slot> unfinished_;
};

}  // namespace primeap

#endif  // PRIMEAP_CORE_RANDOM_SAMPLER_H_
