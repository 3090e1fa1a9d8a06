// GenerateModuli and packed results, against Generate on the same server.

#include <cstring>
#include <string>

#include "absl/strings/str_cat.h"
#include "primeap/integer.h"
#include "server/testing/expectations.h"

namespace primeap::server {
namespace {

Reply<v1::GenerateModuliResponse> AskModuli(const Connection& connection,
                                            const std::string& text) {
  BoundedContext context;
  Reply<v1::GenerateModuliResponse> reply;
  reply.status = connection.service->GenerateModuli(
      &context, Text(text).As<v1::GenerateModuliRequest>(), &reply.response);
  return reply;
}

TEST(ModuliRpcTest, KeepsRowsOfGenerateUntilTheProductIsLargeEnough) {
  const ServerProcess server({"--threads", "3"});
  const Connection connection(server.address());
  const std::string request = "parameters { order: '4' q_bits: 19 } seed: 'a' ";
  const auto all = connection.Generate(Text(request + "count: 4000"));
  const std::string avoided = all->results(0).triple().q();
  const auto set = AskModuli(
      connection,
      absl::StrCat(request, "product_bits: 50000 avoid: '3*", avoided, "'"));
  ASSERT_TRUE(set.status.ok()) << set.status.error_message();
  Integer product = 1;
  int kept = 0;
  for (const v1::Result& result : all->results()) {
    const Integer q(result.triple().q());
    if (msb(product) >= 50000 || q.str() == avoided || product % q == 0)
      continue;
    product *= q;
    ASSERT_LT(kept, set->results_size());
    EXPECT_EQ(set->results(kept++).DebugString(), result.DebugString());
  }
  EXPECT_EQ(kept, set->results_size());
  EXPECT_EQ(set->plan().order(), "4");
  EXPECT_LE(set->bounds().failure().at_most(), 0x1p-40);
  ExpectError(
      AskModuli(connection,
                "parameters { order: '2^14' q_bits: 20 } product_bits: 98")
          .status,
      grpc::OUT_OF_RANGE, "only 5 primes exist");
}

TEST(ModuliRpcTest, RefusesShortTextThatIsTooMuchToAvoid) {
  const ServerProcess server;
  std::string request = absl::StrCat(kWordSize, "product_bits: 9");
  for (int i = 0; i < 9000; ++i) request += " avoid: '2^1000000'";
  ExpectError(AskModuli(Connection(server.address()), request).status,
              grpc::INVALID_ARGUMENT, "bits in all");
}

std::string PackedCell(const std::string& column, size_t words, size_t i) {
  Integer n;
  mpz_import(n.backend().data(), words, -1, 8, -1, 0,
             &column.at(8 * words * i));
  return n.str();
}

TEST(PackedTest, ColumnsHoldTheSameResults) {
  const ServerProcess server;
  const Connection connection(server.address());
  const std::string request =
      "parameters { p_bits: 70 q_bits: 77 } seed: 'a' first_index: 5 count: "
      "40 ";
  const auto plain = connection.Generate(Text(request));
  Stream stream(connection, Text(request + "packed: true"));
  int seen = 0;
  int failures = 0;
  for (v1::GenerateStreamResponse chunk; stream.reader->Read(&chunk);) {
    const v1::PackedResults& packed = chunk.packed();
    for (size_t i = 0; i < packed.count(); ++i) {
      const v1::Result& result = plain->results(seen++);
      const char* cell = &packed.outcomes().at(16 * i);
      uint32_t q_draws = 0;
      std::memcpy(&q_draws, cell + 4, 4);
      EXPECT_EQ(packed.first_index() + i, result.index());
      EXPECT_EQ(q_draws, result.draws().q());
      EXPECT_EQ(cell[14], result.triple().q_evidence());
      EXPECT_EQ(cell[15], result.failure().step());
      if (result.has_failure()) {
        EXPECT_EQ(packed.failures(0).advice(), result.failure().advice());
        ++failures;
        continue;
      }
      EXPECT_EQ(PackedCell(packed.p(), packed.p_words(), i),
                result.triple().p());
      EXPECT_EQ(PackedCell(packed.q(), packed.q_words(), i),
                result.triple().q());
      EXPECT_EQ(PackedCell(packed.omega(), packed.q_words(), i),
                result.triple().omega());
    }
  }
  EXPECT_EQ(seen, 40);
  EXPECT_GT(failures, 0);
  EXPECT_LT(failures, 40);
}

}  // namespace
}  // namespace primeap::server
