// Connection::GenerateDistinct: triples whose q all differ.

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "client/cpp/seed.h"
#include "client/cpp/status_macros.h"
#include "primeap/client/connection.h"

namespace primeap::client {
namespace {

constexpr uint64_t kEndOfIndexes = uint64_t{1} << 63;

// Keeps the first triple of each q. Its decisions depend on the sequence of
// results alone, never on how that was cut into calls and chunks.
class DistinctModuli {
 public:
  explicit DistinctModuli(uint64_t wanted) : wanted_(wanted) {}

  uint64_t missing() const { return wanted_ - seen_.size(); }
  uint64_t dry_run() const { return dry_run_; }

  // If n are found and another is as likely as they are, it stays hidden for
  // 32 (n + 1) indexes with a chance below e^-32.
  bool finished() const {
    return missing() == 0 || dry_run_ >= 1000 + 32 * seen_.size();
  }

  bool Keep(const v1::Result& result) {
    if (result.has_failure()) advice_ = result.failure().advice();
    const bool fresh =
        result.has_triple() && seen_.insert(result.triple().q()).second;
    dry_run_ = fresh ? 0 : dry_run_ + 1;
    return fresh;
  }

  absl::Status Verdict() const {
    if (missing() == 0) return absl::OkStatus();
    const std::string found = absl::StrCat("found only ", seen_.size(), " of ",
                                           wanted_, " distinct q");
    if (!finished()) {
      return absl::OutOfRangeError(
          found + " before the last index; try a smaller first_index");
    }
    return absl::OutOfRangeError(absl::StrCat(
        found, ": the range seems to hold no more, as ", dry_run_,
        " indexes in a row gave no new one. ",
        seen_.empty() ? advice_ : "Raise q_bits or q_max, or ask for fewer."));
  }

 private:
  const uint64_t wanted_;
  absl::flat_hash_set<std::string> seen_;
  uint64_t dry_run_ = 0;
  std::string advice_;
};

}  // namespace

absl::Status Connection::GenerateDistinct(v1::GenerateStreamRequest request,
                                          const ChunkSink& sink) const {
  PRIMEAP_CLIENT_TRY(PrepareSeed(request.mutable_seed()));
  request.set_count(std::max<uint64_t>(request.count(), 1));

  DistinctModuli moduli(request.count());
  std::vector<const v1::Result*> kept;
  absl::Status from_sink;
  const auto filter = [&](const Chunk& chunk) {
    kept.clear();
    for (const v1::Result* result : chunk.results) {
      if (!moduli.finished() && moduli.Keep(*result)) kept.push_back(result);
    }
    from_sink = sink({chunk.seed, chunk.plan, kept});
    return moduli.finished() ? absl::CancelledError() : from_sink;
  };

  const Connection connection = SharingTimeout();
  while (true) {
    const absl::Status status = connection.Generate(request, filter);
    PRIMEAP_CLIENT_TRY(from_sink);
    if (moduli.finished()) return moduli.Verdict();
    PRIMEAP_CLIENT_TRY(status);
    const uint64_t next = request.first_index() + request.count();
    if (next == kEndOfIndexes) return moduli.Verdict();
    // Through a dry run the calls double in length, so there are few of them.
    request.set_first_index(next);
    request.set_count(std::min(std::max(moduli.missing(), moduli.dry_run()),
                               kEndOfIndexes - next));
  }
}

}  // namespace primeap::client
