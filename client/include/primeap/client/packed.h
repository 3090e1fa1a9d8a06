// Results as the wire packs them: fixed-width little-endian numbers, which can
// be printed or copied with no decimal string or big integer in between.
//
//   for (size_t i = 0; i < chunk.packed.size(); ++i) {
//     if (!chunk.packed.failed(i)) Use(LowWord(chunk.packed.q(i)));
//   }

#ifndef PRIMEAP_CLIENT_PACKED_H_
#define PRIMEAP_CLIENT_PACKED_H_

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "primeap/client/types.h"
#include "primeap/v1/primeap.pb.h"

namespace primeap::client {

// One number, in whole 64-bit words. It need not be aligned.
using Cell = std::string_view;

// The number itself, if the cell has one word.
inline uint64_t LowWord(Cell cell) {
  uint64_t word = 0;
  std::memcpy(&word, cell.data(), sizeof word);
  return word;
}

Integer ToInteger(Cell cell);
void AppendDecimal(Cell cell, std::string* out);

// A view of the results of consecutive indexes. Its message must outlive it.
class PackedRows {
 public:
  PackedRows() = default;

  // DATA_LOSS if the columns do not fit together.
  static absl::StatusOr<PackedRows> Create(const v1::PackedResults& message);

  size_t size() const { return size_; }
  PackedRows Slice(size_t first, size_t size) const;

  uint64_t index(size_t i) const { return message_->first_index() + skip_ + i; }
  bool failed(size_t i) const { return step(i) != v1::STEP_UNSPECIFIED; }
  // The order, if the plan has one.
  Cell p(size_t i) const { return At(message_->p(), message_->p_words(), i); }
  Cell q(size_t i) const { return At(message_->q(), message_->q_words(), i); }
  Cell omega(size_t i) const {
    return At(message_->omega(), message_->q_words(), i);
  }

  // Row i, as the server would have sent it unpacked. Using one `result` over
  // and over saves its allocations.
  void Unpack(size_t i, const v1::Plan& plan, v1::Result* result) const;
  Result Unpack(size_t i, const Plan& plan) const;

 private:
  struct Outcome;

  Cell At(const std::string& column, size_t words, size_t i) const {
    return {column.data() + 8 * words * (skip_ + i), 8 * words};
  }
  Outcome outcome(size_t i) const;
  v1::Step step(size_t i) const;
  // Null if the message has none for this step.
  const v1::Failure* FindFailure(v1::Step step) const;

  const v1::PackedResults* message_ = nullptr;
  size_t skip_ = 0;  // The rows of the message that come before the view.
  size_t size_ = 0;
};

}  // namespace primeap::client

#endif  // PRIMEAP_CLIENT_PACKED_H_
