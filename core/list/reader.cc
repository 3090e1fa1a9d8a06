// Reads a list's pieces in sequence, and the primes of each.

#include <algorithm>
#include <optional>
#include <utility>

#include "absl/strings/str_cat.h"
#include "core/kernels/words.h"
#include "core/list/list_state.h"
#include "core/numbers/status_macros.h"
#include "core/plan/objection.h"
#include "primeap/list.h"
#include "primeap/refusal.h"

namespace primeap {

Integer Primes::prime(size_t i) const {
  return Integer(MpzView(q(i).data(), width_).get());
}

Triple Primes::triple(size_t i) const {
  return {order_, prime(i), Integer(MpzView(omega(i).data(), width_).get())};
}

const Extras& Primes::extras(size_t i) const {
  static const Extras& none = *new Extras();
  return extras_.empty() ? none : extras_[i];
}

bool ListReader::done() const {
  return listed_ == list_.parameters().count ||
         (status_.ok() && pieces_taken_ == list_.piece_count());
}

Primes ListReader::Take(Primes piece) {
  if (done() || !status_.ok()) return {};
  const PrimeList::State& state = *list_.state_;
  ++pieces_taken_;
  if (state.parameters.count) {
    piece.evidence_.resize(
        std::min<uint64_t>(piece.size(), *state.parameters.count - listed_));
  }
  listed_ += piece.size();
  if (listed_ == state.parameters.count) return piece;

  std::optional<Refusal> refusal = GetRefusal(piece.refusal_);
  if (!refusal && state.range.is_open && pieces_taken_ >= list_.piece_count()) {
    refusal = Refusal{"count", absl::StrCat("needs q past the limit of ",
                                            DescribeLimit(state.q_limit))};
    if (listed_ > 0) refusal->changes.emplace_back("count", listed_);
  }
  if (refusal) {
    absl::StrAppend(&refusal->reason, ", at index ", listed_);
    status_ = ToStatus(*refusal);
  }
  return piece;
}

absl::StatusOr<Primes> ListReader::Next(const Checkpoint& checkpoint) {
  Primes primes;
  while (primes.size() == 0 && !done()) {
    PRIMEAP_RETURN_IF_ERROR(status_);
    PRIMEAP_ASSIGN_OR_RETURN(Primes piece,
                             list_.Piece(pieces_taken_, checkpoint));
    primes = Take(std::move(piece));
  }
  return primes;
}

absl::StatusOr<uint64_t> PrimeList::Total(const Checkpoint& checkpoint) const {
  ListReader reader(*this);
  while (!reader.done()) {
    PRIMEAP_RETURN_IF_ERROR(reader.Next(checkpoint).status());
  }
  return reader.listed();
}

}  // namespace primeap
