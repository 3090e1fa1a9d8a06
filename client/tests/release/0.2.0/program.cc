// A program for the C++ headers of version 0.2.0, which checks itself. It takes
// the address of a server.

#include <primeap/certificate.h>
#include <primeap/checkpoint.h>
#include <primeap/client.h>
#include <primeap/density.h>
#include <primeap/distinct.h>
#include <primeap/evidence.h>
#include <primeap/fields.h>
#include <primeap/generator.h>
#include <primeap/integer.h>
#include <primeap/kernel.h>
#include <primeap/list.h>
#include <primeap/moduli.h>
#include <primeap/numbers.h>
#include <primeap/parameters.h>
#include <primeap/plan.h>
#include <primeap/refusal.h>
#include <primeap/results.h>
#include <primeap/root.h>
#include <primeap/verify.h>

#include <cstdlib>
#include <iostream>

#define EXPECT(condition) Expect(condition, #condition)

namespace {

void Expect(bool holds, const char* claim) {
  if (holds) return;
  std::cerr << "false: " << claim << "\n";
  std::abort();
}

void UseTheCore() {
  using primeap::Integer;
  primeap::Parameters parameters = {.order = 1};
  EXPECT(
      SetField(primeap::ParameterFields(), "q_bits", "62", &parameters).ok());
  EXPECT(primeap::Plan::Create(parameters)->ranges().q_min == Integer(1) << 61);
  auto walk =
      primeap::ModuliWalk::Create(parameters, {.product_bits = 200}, "a")
          .value();
  EXPECT(walk.Run().ok() && walk.moduli().q(3)[0] == 2600631219396864037U);

  const auto list =
      primeap::PrimeList::Create({.order = 1 << 14, .q_bits = 20}).value();
  EXPECT(list.Total().value() == 5 && list.composite().at_most == 0);
  EXPECT(primeap::ListReader(list).Next()->prime(0) == 557057);

  const auto root = primeap::FindRoot({.q = 3329, .order = 256}).value();
  EXPECT(root.triple.omega == 17);
  const auto verifier = primeap::Verifier::Create({}).value();
  EXPECT(!verifier.VerifyClaim({root.triple, true})->defect);
  EXPECT(verifier.Verify({11, 23, 5})->defect == primeap::Defect::kWrongOrder);

  const Integer q = primeap::ParseInteger("2^89-1", 89).value();
  EXPECT(primeap::CheckCertificate(primeap::Certify(1, q).value(), 1, q).ok());
}

void UseTheClient(const char* target) {
  const auto client = primeap::client::Client::Connect(target).value();
  const auto moduli =
      client
          .GenerateModuli({.parameters = {.q_bits = 62, .order = 1},
                           .seed = "a",
                           .product_bits = 200,
                           .avoid = {30030}})
          .value();
  EXPECT(moduli.results.size() == 4 && moduli.plan.order == 1);

  const primeap::client::ListRequest list = {.order = 1 << 14, .q_bits = 20};
  EXPECT(client.ListPrimes(list)->primes.at(0).q == 557057);
  EXPECT(client.CountPrimes(list).value() == 5);

  const auto root = client.FindRoot({3329, 256})->triple;
  EXPECT(root.omega == 17);
  EXPECT(client.Verify({&root, 1}, {.check_extras = true})->at(0).valid());
  const auto refusal =
      primeap::GetRefusal(client.ComputePlan({.epsilon = 2}).status());
  EXPECT(refusal && refusal->field == "epsilon");
}

}  // namespace

int main(int argc, char** argv) {
  EXPECT(argc == 2);
  UseTheCore();
  UseTheClient(argv[1]);
}
