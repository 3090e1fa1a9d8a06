#include "server/methods/methods.h"

#include <gmock/gmock.h>

#include <initializer_list>
#include <string>

#include "server/testing/connection.h"

namespace primeap::server {
namespace {

template <typename Request>
void ExpectSize(CallSize size, std::initializer_list<std::string> requests) {
  PlanCache plans({});
  for (const std::string& request : requests) {
    EXPECT_EQ(SizeOf(Text(request).As<Request>(), plans), size) << request;
  }
}

TEST(CallSizeTest, GoesByTheCountAndThePlan) {
  ExpectSize<v1::GenerateRequest>(
      CallSize::kTiny,
      {"parameters { q_bits: 64 } count: 32", "parameters { q_max: '2^64-1' }",
       "parameters { q_bits: 128 }", "parameters { q_bits: 62 safe: true }"});
  ExpectSize<v1::GenerateRequest>(
      CallSize::kSmall, {"count: 2", "parameters { q_bits: 64 } count: 1000"});
  ExpectSize<v1::GenerateRequest>(
      CallSize::kLarge,
      {"count: 100", "parameters { q_bits: 64 } count: 100000",
       "parameters { q_bits: 2048 }", "parameters { q_max: '2^9000' }",
       "parameters { p_bits: 64 q_exponent: 100 }",
       "count: 18446744073709551615"});
  ExpectSize<v1::VerifyRequest>(CallSize::kTiny,
                                {"triples { p: '11' q: '23' omega: '2' }"});
  ExpectSize<v1::VerifyRequest>(
      CallSize::kLarge,
      {"claims { q: '2^4423-1' }", "claims { certificate: 'x' }"});
  ExpectSize<v1::ListPrimesRequest>(CallSize::kTiny,
                                    {"near: '2^100' count: 2"});
  ExpectSize<v1::FindRootRequest>(CallSize::kTiny, {"q: '3329' order: '256'"});
}

TEST(CallSizeTest, SlowWorkIsNeverSmall) {
  ExpectSize<v1::GenerateStreamRequest>(
      CallSize::kLarge,
      {"parameters { q_bits: 1024 safe: true }",
       "parameters { q_bits: 30 primality: PRIMALITY_AKS }",
       "parameters { q_bits: 1024 primality: PRIMALITY_PROVEN }",
       "parameters { q_bits: 512 lift_power: 1000 }",
       "parameters { p: '2^9689-1' }"});
  ExpectSize<v1::ListPrimesRequest>(
      CallSize::kLarge, {"q_bits: 62", "q_bits: 512 count: 1 safe: true",
                         "q_bits: 30 total: true"});
  ExpectSize<v1::FindRootRequest>(CallSize::kLarge, {"q: '2^127-1'"});
  ExpectSize<v1::GenerateModuliRequest>(CallSize::kLarge, {""});
}

}  // namespace
}  // namespace primeap::server
