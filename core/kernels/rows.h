// A growable array of numbers of one size, in the layout of Numbers.

#ifndef PRIMEAP_CORE_KERNELS_ROWS_H_
#define PRIMEAP_CORE_KERNELS_ROWS_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/kernels/routines.h"
#include "core/numbers/modular.h"
#include "core/numbers/words.h"
#include "primeap/integer.h"

namespace primeap {

class Rows {
 public:
  // For numbers below 2^bits.
  explicit Rows(int bits) : bits_(bits), width_(WordsFor(bits)) {}

  int bits() const { return bits_; }
  int width() const { return width_; }
  size_t size() const { return size_; }

  uint64_t* operator[](size_t i) { return words_.data() + i * width_; }
  const uint64_t* operator[](size_t i) const {
    return words_.data() + i * width_;
  }

  // Keeps the rows that remain; new ones hold anything. Never frees memory, so
  // a loop that reuses its Rows soon stops allocating.
  void Resize(size_t size) {
    if (size * width_ > words_.size()) words_.resize(size * width_);
    size_ = size;
  }

  // Becomes the rows of `from`, of the same size, that `picks` names.
  void Gather(const Rows& from, std::span<const uint32_t> picks) {
    Resize(picks.size());
    const int width = width_;
    for (size_t i = 0; i < picks.size(); ++i) {
      CopyWords(words_.data() + i * width, width,
                from.words_.data() + picks[i] * size_t{1} * width, width);
    }
  }

  Numbers View(size_t first, size_t count) const {
    return {(*this)[first], count, width_, bits_};
  }

 private:
  int bits_;
  int width_;
  size_t size_ = 0;
  std::vector<uint64_t> words_;
};

// For numbers in [0, 2^bits).
inline Rows RowsOf(std::span<const Integer> numbers, int bits) {
  Rows rows(bits);
  rows.Resize(numbers.size());
  for (size_t i = 0; i < numbers.size(); ++i) {
    StoreMpz(Mpz(numbers[i]), rows[i], rows.width());
  }
  return rows;
}

inline Integer IntegerOfRow(const Rows& rows, size_t row) {
  return Integer(MpzView(rows[row], rows.width()).get());
}

}  // namespace primeap

#endif  // PRIMEAP_CORE_KERNELS_ROWS_H_
