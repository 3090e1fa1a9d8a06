// The primes of a range and a progression, in sequence.
//
//   absl::StatusOr<PrimeList> list =
//       PrimeList::Create({.order = 1 << 14, .q_bits = 20});
//   ListReader reader(*list);
//   while (!reader.done()) {
//     absl::StatusOr<Primes> primes = reader.Next();
//     if (!primes.ok()) return primes.status();
//     for (size_t i = 0; i < primes->size(); ++i) std::cout <<
//     primes->prime(i);
//   }
//
// Memory does not grow with the number of primes. The candidates are not
// random, so no bound here assumes that they are; below 2^64 every prime is
// proved.

#ifndef PRIMEAP_LIST_H_
#define PRIMEAP_LIST_H_

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "primeap/checkpoint.h"
#include "primeap/evidence.h"
#include "primeap/fields.h"
#include "primeap/integer.h"
#include "primeap/kernel.h"
#include "primeap/parameters.h"
#include "primeap/plan.h"
#include "primeap/results.h"

namespace primeap {

struct ListParameters {
  Integer order = 1;

  // The range: exactly q_bits bits, or from q_min to q_max, inclusive. q_min is
  // 0 if absent. With `count`, only a descending list needs an upper end.
  std::optional<uint32_t> q_bits = {};
  std::optional<Integer> q_min = {};
  std::optional<Integer> q_max = {};

  // The sequence is ascending, unless one of these is set.
  bool descending = false;
  std::optional<Integer> near = {};  // By distance, the lower first in a tie.

  // At most this many primes, from 1. If absent, all of them.
  std::optional<uint64_t> count = {};

  // Adds a root of the order to each prime. Any but kRandom.
  std::optional<Root> root = {};

  // The primes are only to be counted, so the range has a limit, and they get
  // no root and no certificate. Excludes `count` and `near`.
  bool total = false;

  Primality primality = Primality::kProbable;
  double composite_probability = 0x1p-64;  // For each listed number.
  bool certificate = false;

  // Leaves out this number and all that come before it in the sequence.
  std::optional<Integer> after = {};

  // As in Parameters.
  std::optional<Integer> q_residue = {};
  std::optional<Integer> q_modulus = {};
  // Lists only safe primes, each with (q - 1) / 2 as its order. `order` must
  // then be left at 1.
  bool safe = false;
};

FieldTable<ListParameters> ListFields();

struct ListLimits {
  PlanLimits sizes = {};
  // The most odd numbers of the progression that a total may cover, and the
  // name of the setting that a refusal points to.
  uint64_t total_candidates = 4'000'000'000;
  std::string total_setting = {};
};

// Consecutive primes of a list. Numbers stay in flat arrays until they are
// asked for, since at word sizes an Integer costs as much as finding a prime.
class Primes {
 public:
  size_t size() const { return evidence_.size(); }

  Integer prime(size_t i) const;
  // That of the list, or for a safe prime (q - 1) / 2.
  Integer order(size_t i) const;
  // Only if the list has a root. Its p is the order.
  Triple triple(size_t i) const;
  Evidence evidence(size_t i) const { return evidence_[i]; }
  // Holds the generator and the certificate, if the list has them.
  const Extras& extras(size_t i) const;

  // Without allocation, and valid while *this is. Each number has width()
  // words, which may differ from one Primes to the next.
  size_t width() const { return width_; }
  Words q(size_t i) const { return {&q_[i * width_], width_}; }
  Words all_q() const { return {q_.data(), size() * width_}; }
  // Only if the list has a root.
  Words omega(size_t i) const { return {&omega_[i * width_], width_}; }

 private:
  friend class ListReader;
  friend class PrimeList;

  std::optional<Integer> order_;  // Empty for safe primes.
  size_t width_ = 1;
  std::vector<Evidence> evidence_;
  std::vector<uint64_t> q_;
  std::vector<uint64_t> omega_;
  std::vector<Extras> extras_;  // Empty if none was asked for.
  absl::Status refusal_;        // Why the next prime cannot be listed.
};

// A validated request. It is immutable and cheap to copy, so threads may share
// one; each call runs on its caller's thread.
class PrimeList {
 public:
  // Fails with a Refusal, or with CANCELLED. It prepares the sieve, which takes
  // milliseconds for a long list, and microseconds for a few word-size primes.
  static absl::StatusOr<PrimeList> Create(const ListParameters& parameters,
                                          const ListLimits& limits = {},
                                          Kernel kernel = Kernel::kAuto,
                                          const Checkpoint& checkpoint = {});

  const ListParameters& parameters() const;
  // The most that the chance could be that a given composite is listed. It is
  // 0 if every prime of the list will be proved.
  Bound composite() const;

  // How many primes a ListReader would give.
  absl::StatusOr<uint64_t> Total(const Checkpoint& checkpoint = {}) const;

  // To use several threads, compute pieces 0, 1, 2 and so on in any order, and
  // hand them in sequence to ListReader::Take until it is done. A piece takes
  // about a millisecond, or as long as one prime if that is more, and may be
  // empty. Where pieces end may change between releases.
  uint64_t piece_count() const;
  absl::StatusOr<Primes> Piece(uint64_t piece,
                               const Checkpoint& checkpoint = {}) const;

  // The memory that the list holds, and a generous estimate for one piece.
  uint64_t sieve_bytes() const;
  uint64_t piece_bytes() const;

 private:
  friend class ListReader;
  struct State;

  explicit PrimeList(std::shared_ptr<const State> state)
      : state_(std::move(state)) {}

  absl::StatusOr<Primes> ComputePiece(uint64_t piece,
                                      const Checkpoint& checkpoint) const;
  absl::Status Complete(Primes& primes, const Checkpoint& checkpoint) const;

  std::shared_ptr<const State> state_;
};

// One pass through a list, which ends at its count. Not thread-safe.
class ListReader {
 public:
  explicit ListReader(PrimeList list) : list_(std::move(list)) {}

  // Whether the list has ended well. It may be shorter than its count.
  bool done() const;
  uint64_t listed() const { return listed_; }
  const PrimeList& list() const { return list_; }
  // The piece that Take expects.
  uint64_t next_piece() const { return pieces_taken_; }

  // The next primes; none only at the end. Fails with CANCELLED, after which it
  // may be called again, or with status().
  absl::StatusOr<Primes> Next(const Checkpoint& checkpoint = {});

  // In place of Next: takes the next piece, and returns the part that belongs
  // to the list.
  Primes Take(Primes piece);

  // A Refusal, once the list has reached a prime that is past a limit, such as
  // that of its root. All the primes before it have then been given.
  const absl::Status& status() const { return status_; }

 private:
  PrimeList list_;
  uint64_t pieces_taken_ = 0;
  uint64_t listed_ = 0;
  absl::Status status_;
};

}  // namespace primeap

#endif  // PRIMEAP_LIST_H_
