// Work is counted in calls of the checkpoint, which are the same on every run.

#include <string>

#include "core/proof/certificate.h"
#include "core/testing/oracles.h"
#include "core/testing/search_testing.h"
#include "gtest/gtest.h"
#include "primeap/list.h"

namespace primeap {
namespace {

template <class Work>
int CheckpointsOf(Work work) {
  int calls = 0;
  EXPECT_TRUE(work([&] { return ++calls > 0; }).ok());
  return calls;
}

int CheckpointsOfRow(const Generator& generator, uint64_t index) {
  return CheckpointsOf([&](const Checkpoint& checkpoint) {
    return generator.Generate(index, 1, checkpoint);
  });
}

// No composite is known that passes Baillie-PSW, so only the work shows that a
// proof follows it. The checker pauses at each bit of each step.
TEST(KeptProofsTest, ProvenAloneMakesAProof) {
  const std::string request = "p_bits=20 q_bits=400";
  const int probable = CheckpointsOfRow(GeneratorFor(request), 0);
  EXPECT_GT(CheckpointsOfRow(GeneratorFor(request + " primality=proven"), 0),
            probable + 1000);
}

TEST(KeptProofsTest, ProvenCostsNothingBesideACertificate) {
  const std::string request = "p_bits=170 q_bits=700 certificate=true";
  const int alone = CheckpointsOfRow(GeneratorFor(request), 0);
  EXPECT_LT(CheckpointsOfRow(GeneratorFor(request + " primality=proven"), 0),
            1.03 * alone);

  const auto of_list = [](Primality primality) {
    const PrimeList list = PrimeList::Create({.q_bits = 300,
                                              .count = 1,
                                              .primality = primality,
                                              .certificate = true})
                               .value();
    return CheckpointsOf([&](const Checkpoint& checkpoint) {
      return ListReader(list).Next(checkpoint);
    });
  };
  const int of_probable = of_list(Primality::kProbable);
  EXPECT_LT(of_list(Primality::kProven), 1.2 * of_probable);
}

TEST(KeptProofsTest, AFixedPIsProvedOnce) {
  const Generator generator =
      GeneratorFor("p=2^255-19 q_bits=300 certificate=true");
  const int first = CheckpointsOfRow(generator, 0);
  EXPECT_LT(CheckpointsOfRow(generator, 1), first / 10);
  const Results results = generator.Generate(2, 1).value();
  const auto [p, q, omega] = results.triple(0).value();
  EXPECT_EQ(results.extras(0).certificate, Certify(p, q).value());
}

TEST(KeptProofsTest, KeepsOnlyWhatWillBeNeeded) {
  const Integer p = FirstPrime(pow(Integer(3), 70));
  const Integer q = FirstPrime((p << 350) + 1, 2 * p);
  KeptProofs kept;
  const auto is_kept = [&](const Integer& n) {
    const Checkpoint stop = [] { return false; };
    CertificateChecker checker(&stop);
    return kept.BlocksFor(n, Kernel::kAuto, stop, checker).ok();
  };
  ASSERT_TRUE(Certify(p, {&p, 1}, q, Kernel::kAuto, {}, &kept).ok());
  EXPECT_FALSE(is_kept(q));
  kept.KeepOnly({&p, 1});
  EXPECT_TRUE(is_kept(p));
  kept.KeepOnly({&q, 1});
  EXPECT_FALSE(is_kept(p));
  const PrimePolicy keeping =
      PolicyOf(Primality::kProven, 0, Kernel::kAuto, &kept);
  ASSERT_TRUE(EstablishPrime(q, keeping, {}).ok());
  EXPECT_TRUE(is_kept(q));
  EXPECT_EQ(EstablishPrime(p * q, keeping, {}).value(), std::nullopt);
}

}  // namespace
}  // namespace primeap
