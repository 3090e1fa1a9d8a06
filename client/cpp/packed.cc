#include "primeap/client/packed.h"

#include <gmp.h>

#include <array>
#include <bit>

#include "absl/container/fixed_array.h"
#include "client/cpp/decimal.h"

namespace primeap::client {

static_assert(std::endian::native == std::endian::little);

// A cell of the column `outcomes`.
struct PackedRows::Outcome {
  Draws draws;
  uint8_t attempts;
  uint8_t p_evidence;
  uint8_t q_evidence;
  uint8_t step;
};

constexpr std::array<uint32_t, 10'000> kFourDigits = [] {
  std::array<uint32_t, 10'000> table = {};
  uint32_t n = 0;
  for (uint32_t& text : table) {
    text = 0x30303030 | n / 1000 | n / 100 % 10 << 8 | n / 10 % 10 << 16 |
           n % 10 << 24;
    ++n;
  }
  return table;
}();

char* WriteLongDecimal(Cell cell, char* out) {
  mp_size_t size = static_cast<mp_size_t>(cell.size() / 8);
  absl::FixedArray<mp_limb_t> words(size + 1, 0);
  cell.copy(reinterpret_cast<char*>(words.data()), cell.size());
  // Divides by 10^16 until one word is left. The remainders are the last
  // digits, from the right.
  absl::FixedArray<uint64_t> ends(2 * size);
  size_t count = 0;
  while (size > 1) {
    if (words[size - 1] == 0) {
      --size;
    } else {
      ends[count++] =
          mpn_divrem_1(words.data(), 0, words.data(), size, kTwoBlocks);
    }
  }
  out = WriteDecimal(words[0], out);
  while (count-- > 0) {
    out = WriteBlock(ends[count] / kBlock, false, out);
    out = WriteBlock(ends[count] % kBlock, false, out);
  }
  return out;
}

Integer ToInteger(Cell cell) {
  Integer number;
  mpz_import(number.backend().data(), cell.size() / 8, -1, 8, -1, 0,
             cell.data());
  return number;
}

void AppendDecimal(Cell cell, std::string* out) {
  const size_t start = out->size();
  out->resize(start + DecimalRoom(cell.size()));
  out->resize(WriteDecimal(cell, out->data() + start) - out->data());
}

absl::StatusOr<PackedRows> PackedRows::Create(
    const v1::PackedResults& message) {
  static_assert(sizeof(Outcome) == 16);
  PackedRows rows;
  rows.message_ = &message;
  rows.size_ = message.count();
  const auto holds = [&](const std::string& column, uint64_t words) {
    return column.size() % 8 == 0 && column.size() / 8 == words * rows.size_ &&
           (words > 0 || rows.size_ == 0);
  };
  bool good = holds(message.p(), message.p_words()) &&
              holds(message.q(), message.q_words()) &&
              holds(message.omega(), message.q_words()) &&
              holds(message.outcomes(), sizeof(Outcome) / 8);
  for (size_t i = 0; good && i < rows.size(); ++i) {
    good = !rows.failed(i) || rows.FindFailure(rows.step(i)) != nullptr;
  }
  if (good) return rows;
  return absl::DataLossError(
      "the server sent columns that do not fit together");
}

PackedRows PackedRows::Slice(size_t first, size_t size) const {
  PackedRows slice = *this;
  slice.skip_ += first;
  slice.size_ = size;
  return slice;
}

void PackedRows::Unpack(size_t i, const v1::Plan& plan,
                        v1::Result* result) const {
  const Outcome row = outcome(i);
  result->set_index(index(i));
  result->mutable_draws()->set_p(row.draws.p);
  result->mutable_draws()->set_q(row.draws.q);
  result->mutable_draws()->set_omega(row.draws.omega);
  result->set_attempts(row.attempts);
  if (failed(i)) {
    *result->mutable_failure() = *FindFailure(step(i));
    return;
  }
  v1::Triple* triple = result->mutable_triple();
  triple->Clear();
  AppendDecimal(
      p(i), plan.has_order() ? triple->mutable_order() : triple->mutable_p());
  AppendDecimal(q(i), triple->mutable_q());
  AppendDecimal(omega(i), triple->mutable_omega());
  triple->set_p_evidence(static_cast<v1::Evidence>(row.p_evidence));
  triple->set_q_evidence(static_cast<v1::Evidence>(row.q_evidence));
}

Result PackedRows::Unpack(size_t i, const Plan& plan) const {
  const Outcome row = outcome(i);
  Result result;
  result.index = index(i);
  result.draws = row.draws;
  result.attempts = row.attempts;
  if (failed(i)) {
    result.failure = {step(i), FindFailure(step(i))->advice()};
    return result;
  }
  result.triple = {.p = plan.order ? Integer() : ToInteger(p(i)),
                   .q = ToInteger(q(i)),
                   .omega = ToInteger(omega(i)),
                   .p_evidence = static_cast<v1::Evidence>(row.p_evidence),
                   .q_evidence = static_cast<v1::Evidence>(row.q_evidence),
                   .order = plan.order};
  return result;
}

PackedRows::Outcome PackedRows::outcome(size_t i) const {
  std::array<char, sizeof(Outcome)> bytes;
  At(message_->outcomes(), bytes.size() / 8, i)
      .copy(bytes.data(), bytes.size());
  return std::bit_cast<Outcome>(bytes);
}

v1::Step PackedRows::step(size_t i) const {
  const Cell cell = At(message_->outcomes(), sizeof(Outcome) / 8, i);
  return static_cast<v1::Step>(
      static_cast<uint8_t>(cell[offsetof(Outcome, step)]));
}

const v1::Failure* PackedRows::FindFailure(v1::Step step) const {
  for (const v1::Failure& failure : message_->failures()) {
    if (failure.step() == step) return &failure;
  }
  return nullptr;
}

}  // namespace primeap::client
