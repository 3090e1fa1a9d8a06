// Each limit on a proof's size, at its edge and at each way in.

#include <optional>
#include <string>

#include "core/proof/certificate.h"
#include "core/testing/oracles.h"
#include "core/testing/request.h"
#include "gtest/gtest.h"
#include "primeap/list.h"
#include "primeap/root.h"

namespace primeap {
namespace {

// The field that is refused, or "" if none is.
template <class T>
std::string FieldAtFault(const absl::StatusOr<T>& result) {
  return result.ok() ? "" : GetRefusal(result.status()).value().field;
}

PlanLimits ProofsOf100Bits() { return {.aprcl = {100}, .certificate = {100}}; }

TEST(ProofLimitsTest, HoldForAPlan) {
  const auto fault = [](const char* request) {
    return FieldAtFault(Plan::Create(Request(request), ProofsOf100Bits()));
  };
  EXPECT_EQ(fault("p_bits=20 q_bits=100 primality=proven certificate=true"),
            "");
  EXPECT_EQ(fault("p_bits=20 q_bits=101 primality=proven"), "primality");
  EXPECT_EQ(fault("p_bits=20 q_bits=101 certificate=true"), "certificate");
  // The root proves q, but p still needs a proof.
  EXPECT_EQ(fault("p_bits=100 q_bits=150 primality=proven"), "");
  EXPECT_EQ(fault("p_bits=101 q_bits=150 primality=proven"), "primality");
  // One block proves q, and only a p from 2^64 needs more.
  EXPECT_EQ(fault("p_bits=64 q_bits=150 certificate=true"), "");
  EXPECT_EQ(fault("p_bits=65 q_bits=150 certificate=true"), "certificate");
  EXPECT_EQ(fault("p_bits=10 q_bits=32 primality=aks"), "");
  EXPECT_EQ(fault("p_bits=10 q_bits=33 primality=aks"), "primality");
  // A word needs no general proof, whatever the limit.
  EXPECT_FALSE(CheckPrimalityLimit(Primality::kProven, 64, 64, {.aprcl = {0}}));
}

TEST(ProofLimitsTest, HoldForAList) {
  const ListLimits limits = {.sizes = ProofsOf100Bits()};
  for (const bool certificate : {false, true}) {
    const std::string field = certificate ? "certificate" : "primality";
    ListParameters request = {
        .q_bits = 101,
        .count = 2,
        .primality = certificate ? Primality::kProbable : Primality::kProven,
        .certificate = certificate};
    EXPECT_EQ(FieldAtFault(PrimeList::Create(request, limits)), field);

    // With no upper end, the list stops after 2^100 - 15, its last prime.
    request.q_bits = std::nullopt;
    request.q_min = (Integer(1) << 100) - 15;
    const PrimeList list = PrimeList::Create(request, limits).value();
    ListReader reader(list);
    EXPECT_EQ(reader.Next().value().size(), 1);
    EXPECT_EQ(FieldAtFault(reader.Next()), field);
  }
}

TEST(ProofLimitsTest, HoldForARoot) {
  for (const int bits : {100, 101}) {
    EXPECT_EQ(FieldAtFault(FindRoot({.q = FirstPrime(Integer(1) << (bits - 1)),
                                     .order = 2,
                                     .primality = Primality::kProven},
                                    ProofsOf100Bits())),
              bits == 100 ? "" : "primality");
  }
}

}  // namespace
}  // namespace primeap
