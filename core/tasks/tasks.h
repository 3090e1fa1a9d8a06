// Runs each task to its end, in pieces, on the threads that a caller lends. The
// server and the C library both do their work through these.
//
// Every function delivers in order and on the caller's thread, until it ends or
// a delivery gives an error, which it then returns.

#ifndef PRIMEAP_CORE_TASKS_TASKS_H_
#define PRIMEAP_CORE_TASKS_TASKS_H_

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "core/verify/batches.h"
#include "primeap/generator.h"
#include "primeap/list.h"
#include "primeap/moduli.h"
#include "primeap/verify.h"

namespace primeap {

class Threads {
 public:
  // Hands over what one piece made.
  using Delivery = std::function<absl::Status()>;
  // Computes a piece, on any thread, calling the checkpoint between slices.
  using ComputePiece = std::function<absl::StatusOr<Delivery>(
      uint64_t piece, const Checkpoint&)>;

  virtual ~Threads() = default;

  // The most that may compute at once, the caller's included.
  virtual size_t count() const = 0;
  // That of the caller's thread.
  virtual const Checkpoint& checkpoint() const = 0;
  // Computes pieces 0 to `pieces` - 1, of at most `piece_bytes` each, and
  // delivers them in order, until the first error.
  virtual absl::Status Spread(uint64_t pieces, uint64_t piece_bytes,
                              const ComputePiece& compute) = 0;
};

// How the results of a search are cut into chunks and where those go.
struct ChunkSink {
  // The most that the caller holds for one result, and for one chunk.
  uint64_t result_bytes;
  uint64_t most_bytes = UINT64_MAX;
  std::function<absl::Status(const Results&)> deliver;
};

// The results of `count` indexes. If one is refused, those before it are
// delivered first.
absl::Status GenerateInChunks(const Generator& generator, uint64_t first_index,
                              uint64_t count, Threads& threads,
                              const ChunkSink& sink);

// The same, all in memory.
absl::StatusOr<Results> GenerateAll(const Generator& generator,
                                    uint64_t first_index, uint64_t count,
                                    Threads& threads);

// The first `count` triples with different q, by the rule of
// primeap/distinct.h.
absl::StatusOr<Results> GenerateDistinct(const Generator& generator,
                                         uint64_t first_index, uint64_t count,
                                         Threads& threads);

// Walks to the end, and returns the walk's status. The sink sees each chunk
// before the walk takes it.
absl::Status FinishModuli(ModuliWalk& walk, Threads& threads,
                          const ChunkSink& sink);

// Reads on for at most `most_pieces` pieces, some of which may be empty. Ends
// as ListReader::status does.
absl::Status ReadPieces(ListReader& reader, uint64_t most_pieces,
                        Threads& threads,
                        absl::FunctionRef<absl::Status(Primes)> deliver);

// The claims of a request, which are read twice: a number such as 2^16000 is
// far larger than its text, so they are not all held at once.
struct ClaimSource {
  size_t count;
  // Reads claim i, on any thread, and may reuse the memory of the last
  // argument.
  std::function<absl::Status(size_t i, const Checkpoint&, Claim&)> read;
  // A refusal of the field "q" of claim 7 becomes one of "triples[7].q".
  const char* name = "triples";
};

// How some claims will be verified.
struct ClaimSurvey {
  Batches batches;
  uint64_t batch_bytes = 0;    // The most memory that one takes.
  uint64_t verdict_bytes = 0;  // The most that all the verdicts take as text.
};

// Reads every claim and checks its sizes, so that a bad one is refused before
// any slow work.
absl::StatusOr<ClaimSurvey> SurveyClaims(const Verifier& verifier,
                                         const ClaimSource& claims,
                                         const Checkpoint& checkpoint);

// `convert` gets the verdicts of a batch on the thread that found them. It
// returns a function, which is later called in order on the caller's thread.
absl::Status VerifyInBatches(
    const Verifier& verifier, const ClaimSource& claims,
    const ClaimSurvey& survey, Threads& threads,
    absl::FunctionRef<Threads::Delivery(std::vector<Verdict>)> convert);

}  // namespace primeap

#endif  // PRIMEAP_CORE_TASKS_TASKS_H_
