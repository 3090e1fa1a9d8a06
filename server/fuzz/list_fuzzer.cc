// Feeds any request for a list, or for a root, to its conversion and to the
// core, and checks the first answers with GMP. The input is read both as the
// text format, whose numbers mutate better, and as the wire format.

#include <google/protobuf/text_format.h>

#include <cstdint>
#include <string>

#include "core/testing/oracles.h"
#include "deploy/compat/library_log.h"
#include "primeap/list.h"
#include "primeap/root.h"
#include "server/convert/from_proto.h"
#include "server/fuzz/require.h"

namespace primeap::server {
namespace {

// Larger numbers, and longer work, are slow and have nothing new to show.
constexpr uint32_t kFuzzedBits = 200;
constexpr int kFuzzedSlices = 200;
constexpr size_t kCheckedPrimes = 8;

template <class T>
bool Answered(const absl::StatusOr<T>& result) {
  if (!result.ok() && !absl::IsCancelled(result.status())) {
    RequireClearRefusal(result.status());
  }
  return result.ok();
}

void RequireRoot(const Triple& triple) {
  const auto& [order, q, omega] = triple;
  Require(omega < q && powm(omega, order, q) == 1, "omega is a root");
  Require(order % 2 == 1 || powm(omega, Integer(order / 2), q) == q - 1,
          "omega has every factor 2 of its order");
}

void FuzzList(const v1::ListPrimesRequest& request, const Checkpoint& budget) {
  const auto parameters = FromProto(request, ListFields(), {});
  if (!Answered(parameters)) return;
  const ListParameters& in = *parameters;
  const auto list = PrimeList::Create(in, {.sizes = {.q = {kFuzzedBits}}},
                                      Kernel::kAuto, budget);
  if (!Answered(list)) return;
  const auto primes = ListReader(*list).Next(budget);
  if (!Answered(primes)) return;
  Require(primes->size() <= in.count.value_or(UINT64_MAX), "count is kept");
  for (size_t i = 0; i < primes->size() && i < kCheckedPrimes; ++i) {
    const Integer q = primes->prime(i);
    Require(GmpFindsPrime(q) && (q - 1) % in.order == 0 && q != in.after,
            "q is a prime of the progression");
    Require(!in.safe || GmpFindsPrime(Integer(q / 2)), "q is safe");
    Require(!in.q_modulus || (q - *in.q_residue) % *in.q_modulus == 0,
            "q is in its class");
    Require(q >= in.q_min.value_or(q) && q <= in.q_max.value_or(q) &&
                (!in.q_bits || msb(q) + 1 == *in.q_bits),
            "q is in range");
    if (in.root && !in.total) RequireRoot(primes->triple(i));
    if (i == 0) continue;
    const Integer last = primes->prime(i - 1);
    Require(in.near ? abs(last - *in.near) <= abs(q - *in.near)
                    : (q < last) == in.descending,
            "the primes are in sequence");
  }
}

void FuzzRoot(const v1::FindRootRequest& request, const Checkpoint& budget) {
  const auto parameters = FromProto(request, RootFields(), {});
  if (!Answered(parameters)) return;
  const auto root = FindRoot(*parameters, {.q = {kFuzzedBits}}, budget);
  if (!Answered(root)) return;
  Require(GmpFindsPrime(root->triple.q), "q is prime");
  RequireRoot(root->triple);
}

template <class Request>
void FuzzAs(const std::string& input,
            void (*fuzz)(const Request&, const Checkpoint&)) {
  Request request;
  if (google::protobuf::TextFormat::ParseFromString(input, &request) ||
      request.ParseFromString(input)) {
    int slices = 0;
    fuzz(request, [&] { return ++slices < kFuzzedSlices; });
  }
}

}  // namespace
}  // namespace primeap::server

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  primeap::compat::SilenceLibraryLog();
  const std::string input(reinterpret_cast<const char*>(data), size);
  primeap::server::FuzzAs(input, primeap::server::FuzzList);
  primeap::server::FuzzAs(input, primeap::server::FuzzRoot);
  return 0;
}
