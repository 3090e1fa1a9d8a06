// The typed interface. faults_test.py and tls_test.py cover what is under it.

#include "primeap/client.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <set>
#include <thread>

#include "client/cpp/messages.h"
#include "primeap/generator.h"
#include "server/rpc/server.h"

namespace primeap::client {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::StartsWith;

class ClientTest : public testing::Test {
 protected:
  const std::unique_ptr<server::Server> server_ =
      server::Server::Start({.listen = "127.0.0.1:0"}).value();
  const Client client_ =
      Client::Connect("127.0.0.1:" + std::to_string(server_->port())).value();
};

// Also shows that the client and the core live together in one program.
TEST_F(ClientTest, AgreesWithTheCore) {
  constexpr size_t kCount = 5000;
  const Integer lambda("100000000000000000000");
  const Batch batch = client_
                          .Generate({.parameters = {.epsilon = 1e-6,
                                                    .lambda_bound = lambda,
                                                    .q_max = Integer(1) << 140,
                                                    .max_attempts = 2,
                                                    .two_adicity = 5,
                                                    .lift_power = 2},
                                     .first_index = 7,
                                     .count = kCount})
                          .value();
  const primeap::Plan plan = primeap::Plan::Create({.epsilon = 1e-6,
                                                    .lambda_bound = lambda,
                                                    .q_max = Integer(1) << 140,
                                                    .max_attempts = 2,
                                                    .two_adicity = 5,
                                                    .lift_power = 2})
                                 .value();
  EXPECT_EQ(batch.seed.size(), 64);
  EXPECT_EQ(batch.plan.p_max, 2 * lambda - 1);
  EXPECT_EQ(batch.plan.budget.q, plan.budget().q);
  EXPECT_EQ(batch.plan.failure.at_most, plan.bounds().failure.at_most);
  const Results core =
      Generator::Create(plan, batch.seed)->Generate(7, kCount).value();
  ASSERT_EQ(batch.results.size(), kCount);
  for (size_t i = 0; i < kCount; ++i) {
    const Result& result = batch.results[i];
    ASSERT_EQ(result.index, 7 + i);
    ASSERT_EQ(result.draws.q, core.outcome(i).draws.q);
    const Triple triple = result.triple.value_or(Triple{});
    ASSERT_TRUE(core.triple(i) ==
                primeap::Triple({triple.p, triple.q, triple.omega}));
    ASSERT_EQ(triple.two_adic_root, core.extras(i).two_adic_root);
    ASSERT_EQ(triple.lifted_omega, core.extras(i).lifted_omega);
  }
}

TEST_F(ClientTest, PlansWithTargets) {
  const Plan plan = client_
                        .ComputePlan({.rule = v1::RULE_PRACTICAL,
                                      .k_bits = 1000,
                                      .mu = 1e-30,
                                      .d_bits = 1000,
                                      .nu = 1e-9,
                                      .composite_probability = 1e-40})
                        .value();
  EXPECT_LE(plan.q_divides.value_or(Bound{}).at_most, 1e-30);
  EXPECT_LE(plan.p_divides.value_or(Bound{}).at_most, 1e-9);
  EXPECT_LE(plan.composite.at_most, 1e-40);
  EXPECT_EQ(plan.failure.basis, v1::BASIS_GRH);

  const Plan paper = client_.ComputePlan().value();
  EXPECT_TRUE(paper.theorem1_applies);
  EXPECT_FALSE(paper.q_divides.has_value());
}

TEST_F(ClientTest, AFailIsAResult) {
  const Batch batch =
      client_.Generate({.parameters = {.p = 47, .q_max = 282}}).value();
  ASSERT_EQ(batch.results.size(), 1);
  EXPECT_FALSE(batch.results[0].triple.has_value());
  EXPECT_EQ(batch.results[0].failure.value_or(Failure{}).step, v1::STEP_Q);
}

TEST_F(ClientTest, ASinkMayEndTheStream) {
  for (const bool distinct : {false, true}) {
    int batches = 0;
    EXPECT_EQ(client_.Stream({.parameters = {.q_bits = 62},
                              .count = uint64_t{1} << 60,
                              .distinct = distinct},
                             [&](const Batch&) { return ++batches < 3; }),
              absl::OkStatus());
    EXPECT_EQ(batches, 3);
  }
}

TEST_F(ClientTest, DistinctDeliversWhatExistsBeforeItsError) {
  std::multiset<Integer> found;
  const absl::Status status = client_.Stream(
      {.parameters = {.p = 11, .q_max = 100}, .count = 5, .distinct = true},
      [&](const Batch& batch) {
        for (const Result& result : batch.results) {
          found.insert(result.triple.value_or(Triple{}).q);
        }
        return true;
      });
  EXPECT_TRUE(absl::IsOutOfRange(status)) << status;
  EXPECT_THAT(found, ElementsAre(23, 67, 89));
}

TEST_F(ClientTest, RefusalsNameTheField) {
  const std::pair<Request, const char*> cases[] = {
      {{.parameters = {.p_bits = 9, .p = 3}}, "rule, lambda_bound"},
      {{.parameters = {.q_exponent = 3, .q_bits = 62}}, "q_exponent, q_bits"},
      {{.parameters = {.lambda_bound = -5}}, "lambda_bound"},
      {{.parameters = {.epsilon = 0}}, "epsilon"},
      {{.parameters = {.max_attempts = 0}}, "max_attempts"},
      {{.seed = "\xff"}, "seed"},
      {{.count = 0}, "count"}};
  for (const auto& [request, field] : cases) {
    const absl::Status status = client_.Generate(request).status();
    EXPECT_TRUE(absl::IsInvalidArgument(status)) << status;
    EXPECT_THAT(std::string(status.message()), StartsWith(field));
  }
}

TEST_F(ClientTest, RefusalsAreForProgramsToo) {
  const absl::Status status =
      client_.ComputePlan({.epsilon = 2, .q_bits = 62}).status();
  EXPECT_EQ(GetRefusal(status),
            GetRefusal(primeap::Plan::Create({.epsilon = 2}).status()));
  EXPECT_EQ(GetRefusal(status).value_or(Refusal{}).field, "epsilon");
}

TEST_F(ClientTest, PackedResultsReadAsUnpackedOnesDo) {
  const Request requests[] = {
      {.parameters = {.p_bits = 10, .q_bits = 14}, .seed = "s", .count = 200},
      {.parameters = {.q_bits = 130, .order = 12}, .seed = "s", .count = 9}};
  for (const Request& request : requests) {
    const Batch batch = client_.Generate(request).value();
    v1::GenerateStreamRequest message;
    ASSERT_EQ(ToMessage(request, &message), absl::OkStatus());
    size_t next = 0;
    const auto compare = [&](const Chunk& chunk) {
      for (const v1::Result* sent : chunk.results) {
        v1::Result read;
        EXPECT_EQ(ToMessage(batch.results.at(next++), &read), absl::OkStatus());
        if (read.triple().p() == "0") read.mutable_triple()->clear_p();
        EXPECT_EQ(read.SerializeAsString(), sent->SerializeAsString());
      }
      return absl::OkStatus();
    };
    EXPECT_EQ(client_.connection().Generate(message, compare),
              absl::OkStatus());
    EXPECT_EQ(next, request.count);
  }
}

TEST_F(ClientTest, ListsPrimes) {
  const ListRequest request = {.order = 1 << 14, .q_bits = 20};
  std::vector<Integer> listed;
  const PrimeBatch batch = client_.ListPrimes(request).value();
  for (const Triple& prime : batch.primes) {
    EXPECT_EQ(prime.order, 1 << 14);
    listed.push_back(prime.q);
  }
  EXPECT_THAT(listed, ElementsAre(557057, 638977, 737281, 786433, 1032193));
  EXPECT_EQ(client_.CountPrimes(request).value(), 5);

  const PrimeBatch near =
      client_
          .ListPrimes(
              {.order = 256, .near = 3300, .count = 1, .root = v1::ROOT_LEAST})
          .value();
  EXPECT_EQ(near.primes.at(0).omega, 17);
  EXPECT_EQ(client_.StreamPrimes({.q_bits = 62},
                                 [](const PrimeBatch&) { return false; }),
            absl::OkStatus());
}

TEST_F(ClientTest, ListsSafePrimesWithTheirOwnOrders) {
  // The first list is packed, and the second is not.
  for (const auto root :
       {std::optional<v1::Root>(), std::optional(v1::ROOT_LEAST)}) {
    const PrimeBatch batch =
        client_.ListPrimes({.q_max = 25, .root = root, .safe = true}).value();
    std::vector<Integer> listed;
    for (const Triple& prime : batch.primes) {
      listed.insert(listed.end(), {prime.order.value_or(0), prime.q});
    }
    EXPECT_THAT(listed, ElementsAre(2, 5, 3, 7, 5, 11, 11, 23));
  }
}

TEST_F(ClientTest, GeneratesASafePrimeOfAClass) {
  const Batch batch = client_
                          .Generate({.parameters = {.q_bits = 90,
                                                    .q_residue = -1,
                                                    .q_modulus = 8,
                                                    .safe = true}})
                          .value();
  const Triple triple = batch.results[0].triple.value_or(Triple{});
  EXPECT_EQ(triple.q, 2 * triple.p + 1);
  EXPECT_EQ(triple.q % 8, 7);
  EXPECT_EQ(batch.plan.q_residue, 23);
  EXPECT_EQ(batch.plan.q_modulus, 24);
  EXPECT_GT(batch.plan.cost.value_or(Cost{}).seconds, 0);
}

TEST_F(ClientTest, FindsARootAndVerifiesItsOrder) {
  Triple root =
      client_
          .FindRoot(
              {.q = 998244353, .order = 1 << 23, .root = v1::ROOT_GENERATOR})
          .value()
          .triple;
  EXPECT_EQ(root.omega, 15311432);
  EXPECT_EQ(root.generator, 3);
  EXPECT_TRUE(
      client_.Verify({&root, 1}, {.check_extras = true})->at(0).valid());
  root.generator = 2;
  EXPECT_TRUE(client_.Verify({&root, 1})->at(0).valid());
  EXPECT_EQ(client_.Verify({&root, 1}, {.check_extras = true})->at(0).defect(),
            v1::DEFECT_WRONG_GENERATOR);
}

TEST_F(ClientTest, FindsAPrimitiveRootAndVerifiesClaims) {
  EXPECT_EQ(client_.FindRoot({.q = 23, .factors = {11}})->triple.omega, 5);
  const std::vector<Claim> claims = {{.q = 23, .omega = 2, .safe = true},
                                     {.q = 23, .generator = 2},
                                     {.q = 97}};
  const std::vector<v1::Verdict> verdicts =
      client_.VerifyClaims(claims).value();
  EXPECT_EQ(verdicts.at(0).omega_order(), "11");
  EXPECT_EQ(verdicts.at(1).defect(), v1::DEFECT_WRONG_GENERATOR);
  EXPECT_TRUE(verdicts.at(2).valid());
}

TEST_F(ClientTest, GeneratesModuli) {
  const Moduli moduli =
      client_
          .GenerateModuli({.parameters = {.q_bits = 20, .order = 1 << 14},
                           .product_bits = 70,
                           .avoid = {Integer(557057) << 100}})
          .value();
  std::multiset<Integer> found;
  for (const Result& result : moduli.results) {
    found.insert(result.triple.value_or(Triple{}).q);
  }
  EXPECT_THAT(found, ElementsAre(638977, 737281, 786433, 1032193));
  EXPECT_EQ(moduli.seed.size(), 64);
  EXPECT_GE(moduli.bounds.max_indexes, 4);
}

TEST_F(ClientTest, ThreadsShareAClient) {
  const auto fetch = [this](uint64_t index) {
    const Request request = {
        .parameters = {.q_bits = 62}, .seed = "s", .first_index = index};
    return client_.Generate(request)->results[0].triple.value_or(Triple{}).q;
  };
  std::vector<Integer> moduli(8);
  {
    std::vector<std::jthread> threads(moduli.size());
    for (size_t i = 0; i < moduli.size(); ++i) {
      threads[i] = std::jthread([&, i] { moduli[i] = fetch(i); });
    }
  }
  for (size_t i = 0; i < moduli.size(); ++i) EXPECT_EQ(moduli[i], fetch(i));
}

TEST_F(ClientTest, ProvesAndCertifies) {
  const Batch batch =
      client_
          .Generate({.parameters = {.p_bits = 60,
                                    .q_bits = 170,
                                    .primality = v1::PRIMALITY_PROVEN,
                                    .certificate = true}})
          .value();
  const Triple triple = batch.results[0].triple.value_or(Triple{});
  EXPECT_EQ(batch.plan.composite.at_most, 0);
  EXPECT_THAT(triple.certificate.value_or(""), HasSubstr(triple.q.str()));
}

TEST_F(ClientTest, VerifiesMoreThanOneCallHolds) {
  std::vector<Triple> triples(12000, Triple{11, 23, 2});
  triples.push_back({11, 1541, 9});
  const std::vector<v1::Verdict> verdicts = client_.Verify(triples).value();
  ASSERT_EQ(verdicts.size(), triples.size());
  EXPECT_TRUE(verdicts[11999].valid());
  EXPECT_EQ(verdicts[12000].defect(), v1::DEFECT_Q_NOT_PRIME);

  triples.push_back({11, -23, 2});
  EXPECT_THAT(std::string(client_.Verify(triples).status().message()),
              StartsWith("triples[12001].q: "));
}

TEST_F(ClientTest, ReportsReadiness) {
  EXPECT_TRUE(client_.connection().IsServing().value());
  server_->UpdateHealth(/*takes_calls=*/false);
  EXPECT_FALSE(client_.connection().IsServing().value());
  EXPECT_TRUE(client_.connection().IsServing("liveness").value());
}

TEST_F(ClientTest, AServerThatDrainsIsUnavailable) {
  server_->Drain();
  const Client client(Connection(server_->InProcessChannel(), "the test server",
                                 {.retry_unreachable_for = absl::Seconds(0)}));
  const absl::Status status = client.ComputePlan().status();
  EXPECT_TRUE(absl::IsUnavailable(status)) << status;
  EXPECT_THAT(std::string(status.message()), HasSubstr("the test server"));
}

}  // namespace
}  // namespace primeap::client
