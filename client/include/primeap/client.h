// The C++ client of the primeap service.
//
//   absl::StatusOr<Client> client = Client::Connect("a:50051,b:50051");
//   absl::StatusOr<Batch> batch = client->Generate(
//       {.parameters = {.q_bits = 62}, .seed = "job-1", .count = 100});
//   const std::optional<Triple>& first = batch->results[0].triple;
//
// Calls take the replicas in turn, wait when they are busy, and resume a broken
// stream at the next index, so the answer is that of an unbroken run. A large
// Generate or Stream is shared out over all the replicas.
//
//   INVALID_ARGUMENT    names the field, its rule and a value that works;
//                       GetRefusal(status) has the same for programs
//   UNAVAILABLE         no replica could be reached for some time; see Options
//   RESOURCE_EXHAUSTED  the replicas stayed busy
//   DEADLINE_EXCEEDED   Options::timeout ran out
//   UNIMPLEMENTED       the replicas are too old for something in the request
//
// The paper's FAIL is a Result, not an error. Copies of a Client share one
// channel, and threads may share a Client.

#ifndef PRIMEAP_CLIENT_H_
#define PRIMEAP_CLIENT_H_

#include <cstdint>
#include <functional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "primeap/client/connection.h"
#include "primeap/client/options.h"
#include "primeap/client/types.h"

namespace primeap::client {

class Client {
 public:
  // Connection::Open lists the forms of `target`.
  static absl::StatusOr<Client> Connect(std::string_view target,
                                        const Options& options = {});

  explicit Client(Connection connection) : connection_(std::move(connection)) {}

  // Returns all the results at once. Only memory limits their number.
  absl::StatusOr<Batch> Generate(const Request& request = {}) const;

  // Gives `sink` the same results in batches as they arrive, on this thread.
  // No batch is empty. If `sink` returns false, the stream ends, with OK.
  absl::Status Stream(const Request& request,
                      const std::function<bool(Batch)>& sink) const;

  // The ranges, budgets and bounds of a request, with no search.
  absl::StatusOr<Plan> ComputePlan(const Parameters& parameters = {}) const;

  // Returns a whole list at once. Fewer primes than `count` is no error.
  absl::StatusOr<PrimeBatch> ListPrimes(const ListRequest& request) const;

  // Gives `sink` the same primes as they arrive, in the manner of Stream.
  absl::Status StreamPrimes(const ListRequest& request,
                            const std::function<bool(PrimeBatch)>& sink) const;

  // The length of a list that has neither `count` nor `near`. From 2^64 it
  // counts probable primes, unless `primality` asks for proofs.
  absl::StatusOr<uint64_t> CountPrimes(const ListRequest& request) const;

  absl::StatusOr<FoundRoot> FindRoot(const RootRequest& request) const;

  // OUT_OF_RANGE if the search for the moduli gives up.
  absl::StatusOr<Moduli> GenerateModuli(const ModuliRequest& request) const;

  // Checks anyone's triples, of any order, in as many calls as they need. An
  // invalid triple is a verdict, not an error.
  absl::StatusOr<std::vector<v1::Verdict>> Verify(
      std::span<const Triple> triples, const VerifyOptions& options = {}) const;

  // The same for any claims, of which all that is stated is checked. A server
  // before version 0.3.0 can take only those that are triples.
  absl::StatusOr<std::vector<v1::Verdict>> VerifyClaims(
      std::span<const Claim> claims, const VerifyOptions& options = {}) const;

  // For health checks and the paper's experiment, which need no big integers.
  const Connection& connection() const { return connection_; }

 private:
  Connection connection_;
};

}  // namespace primeap::client

#endif  // PRIMEAP_CLIENT_H_
