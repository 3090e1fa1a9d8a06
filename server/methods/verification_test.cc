// Verify, against a real process.

#include <tuple>

#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "server/testing/expectations.h"

namespace primeap::server {
namespace {

std::string TripleText(const std::string& p, const std::string& q,
                       const std::string& omega) {
  return absl::StrCat("triples { p: '", p, "' q: '", q, "' omega: '", omega,
                      "' } ");
}

class VerifyTest : public testing::Test {
 protected:
  ServerProcess server_{{"--threads", "3", "--max-verify-triples", "1000",
                         "--max-aprcl-bits", "200"}};
  Connection connection_{server_.address()};
};

TEST_F(VerifyTest, NamesThePropertyThatFails) {
  for (const auto& [p, q, omega, defect] :
       {std::tuple{"11", "23", "2", v1::DEFECT_UNSPECIFIED},
        {"2", "2^61-1", "2^61-2", v1::DEFECT_UNSPECIFIED},
        {"22", "23", "5", v1::DEFECT_P_NOT_PRIME},
        {"11", "1541", "9", v1::DEFECT_Q_NOT_PRIME},
        {"2", "318665857834031151167461", "2", v1::DEFECT_Q_NOT_PRIME},
        {"7", "23", "2", v1::DEFECT_P_DOES_NOT_DIVIDE},
        {"11", "23", "25", v1::DEFECT_OMEGA_OUT_OF_RANGE},
        {"11", "23", "5", v1::DEFECT_WRONG_ORDER}}) {
    const Text request(TripleText(p, q, omega));
    SCOPED_TRACE(request.text);
    const v1::Verdict verdict = connection_.Verify(request)->verdicts().at(0);
    EXPECT_EQ(verdict.defect(), defect);
    EXPECT_EQ(verdict.valid(), defect == v1::DEFECT_UNSPECIFIED);
    EXPECT_EQ(verdict.reason().empty(), verdict.valid());
  }
}

TEST_F(VerifyTest, ChecksAllThatAClaimStates) {
  const auto reply = connection_.Verify(
      Text("claims { q: '23' omega: '5' safe: true } "
           "claims { q: '29' safe: true } claims { q: '7' generator: '2' }"));
  ASSERT_EQ(reply->verdicts_size(), 3);
  EXPECT_EQ(reply->verdicts(0).omega_order(), "22");
  EXPECT_EQ(reply->verdicts(1).defect(), v1::DEFECT_NOT_SAFE);
  EXPECT_EQ(reply->verdicts(2).defect(), v1::DEFECT_WRONG_GENERATOR);
}

TEST_F(VerifyTest, RefusesAClaimThatItCannotCheckInFull) {
  v1::VerifyRequest newer;
  v1::Claim* claim = newer.add_claims();
  claim->set_q("23");
  v1::Claim::GetReflection()->MutableUnknownFields(claim)->AddVarint(99, 1);
  BoundedContext context;
  v1::VerifyResponse response;
  EXPECT_EQ(
      connection_.service->Verify(&context, newer, &response).error_code(),
      grpc::INVALID_ARGUMENT);
  for (const char* request :
       {"claims { q: '23' omega: '2' }", "claims { q: '23' } factors: '7'",
        "claims { q: '23' p: '11' order: '22' }", "claims { safe: true }",
        "claims { q: '23' } triples { p: '11' q: '23' omega: '2' }"}) {
    EXPECT_EQ(connection_.Verify(Text(request)).status.error_code(),
              grpc::INVALID_ARGUMENT)
        << request;
  }
}

TEST_F(VerifyTest, KeepsTheOrderOfManyTriples) {
  for (const auto& [q_bits, count] : {std::pair{62, 1000}, {200, 40}}) {
    const auto made = connection_.Generate(Text(
        absl::StrCat("parameters { q_bits: ", q_bits, " } count: ", count)));
    std::string request;
    for (const v1::Result& result : made->results()) {
      const v1::Triple& triple = result.triple();
      request += TripleText(triple.p(), triple.q(),
                            result.index() % 7 == 0 ? "1" : triple.omega());
    }
    const auto reply = connection_.Verify(Text(request));
    ASSERT_EQ(reply->verdicts_size(), count);
    for (int i = 0; i < count; ++i) {
      EXPECT_EQ(reply->verdicts(i).valid(), i % 7 != 0) << i;
    }
  }
}

// Plain digits of up to a word have a reader of their own.
TEST_F(VerifyTest, ReadsEachDigitOfAWordAndNothingElse) {
  for (const std::string q :
       {"7", "9999991", "12345701", "987654323", "1234567890123493",
        "9876543210987654379", "9999999999999999961", "18446744073709551629"}) {
    // q is prime, and its one root of order 2 is read as an expression.
    const auto reply = connection_.Verify(Text(TripleText("2", q, q + "-1")));
    EXPECT_TRUE(reply->verdicts().at(0).valid()) << q;
  }
  for (size_t at = 0; at < 19; ++at) {
    for (const char wrong : {'/', ':', '?', 'p'}) {
      std::string q(19, '1');
      q[at] = wrong;
      ExpectError(connection_.Verify(Text(TripleText("2", q, "2"))).status,
                  grpc::INVALID_ARGUMENT, "triples[0].q: ");
    }
  }
}

TEST_F(VerifyTest, GivesTheBoundThatWasAskedFor) {
  const auto verdict = [&](const std::string& options) {
    return connection_
        .Verify(Text(TripleText("2", "2^127-1", "2^127-2") + options))
        ->verdicts()
        .at(0);
  };
  const v1::Verdict probable = verdict("composite_probability: 1e-40");
  EXPECT_EQ(probable.q_evidence(), v1::EVIDENCE_MILLER_RABIN);
  EXPECT_GT(probable.composite().at_most(), 0);
  EXPECT_LE(probable.composite().at_most(), 1e-40);
  const v1::Verdict proven = verdict("primality: PRIMALITY_PROVEN");
  EXPECT_EQ(proven.q_evidence(), v1::EVIDENCE_ECPP);
  EXPECT_EQ(proven.composite().at_most(), 0);
}

TEST_F(VerifyTest, TakesAnyOrderAndGivesHints) {
  const auto reply = connection_.Verify(
      Text("triples { order: '256' q: '3329' omega: '17' } "
           "triples { order: '40' q: '561' omega: '2' } " +
           TripleText("256", "3329", "17") + TripleText("23", "11", "2")));
  ASSERT_EQ(reply->verdicts_size(), 4);
  EXPECT_TRUE(reply->verdicts(0).valid());
  EXPECT_EQ(reply->verdicts(1).defect(), v1::DEFECT_Q_NOT_PRIME);
  EXPECT_FALSE(reply->verdicts(1).has_hint());
  EXPECT_EQ(reply->verdicts(2).hint(), v1::HINT_ANY_ORDER);
  EXPECT_EQ(reply->verdicts(2).reason(),
            "p is not prime; it is valid as any order");
  EXPECT_EQ(reply->verdicts(3).hint(), v1::HINT_SWAPPED);
}

TEST_F(VerifyTest, ChecksExtrasOnlyWhenAsked) {
  for (const auto& [extra, defect] :
       {std::pair{"two_adic_root: '6' lifted_omega: '30' generator: '3'",
                  v1::DEFECT_UNSPECIFIED},
        {"two_adic_root: '2'", v1::DEFECT_WRONG_TWO_ADIC_ROOT},
        {"lifted_omega: '7^50000+2'", v1::DEFECT_WRONG_LIFTED_OMEGA},
        {"generator: '2'", v1::DEFECT_WRONG_GENERATOR},
        {"certificate: 'Type Small'", v1::DEFECT_WRONG_CERTIFICATE}}) {
    const std::string triple =
        absl::StrCat("triples { p: '3' q: '7' omega: '2' ", extra, " } ");
    EXPECT_TRUE(connection_.Verify(Text(triple))->verdicts().at(0).valid());
    EXPECT_EQ(connection_.Verify(Text(triple + "check_extras: true"))
                  ->verdicts()
                  .at(0)
                  .defect(),
              defect)
        << extra;
  }
}

TEST_F(VerifyTest, MakesCertificatesThatItAccepts) {
  const std::string triple =
      "triples { p: '2' q: '2^255-19' omega: '2^255-20' ";
  const v1::Verdict made =
      connection_.Verify(Text(triple + "} certificate: true"))
          ->verdicts()
          .at(0);
  EXPECT_EQ(made.q_evidence(), v1::EVIDENCE_CERTIFICATE);
  const std::string& text = made.certificate();
  for (const size_t length : {text.size(), text.size() - 2}) {
    const auto reply = connection_.Verify(Text(absl::StrCat(
        triple, "certificate: '", absl::CEscape(text.substr(0, length)),
        "' } check_extras: true")));
    EXPECT_EQ(reply->verdicts().at(0).valid(), length == text.size());
  }
}

TEST_F(VerifyTest, RefusesBadInputByItsPlace) {
  const std::string good = TripleText("11", "23", "2");
  // Only its check finds that this order is too hard to factor.
  const std::string hard = "2*(2^127-1)*(2^107-1)";
  const std::string third_is_hard = good + good + "triples { order: '" + hard +
                                    "' q: '" + hard + "+1' omega: '" + hard +
                                    "' } " + good;
  std::string too_many;
  for (int i = 0; i < 1001; ++i) too_many += good;
  for (const auto& [request, text] :
       {std::pair{good + TripleText("11", "23x", "2"), "triples[1].q: "},
        {third_is_hard, "triples[2].order: "},
        {TripleText("11", "23", ""), "triples[0].omega: "},
        {good + "primality: 9", "primality: "},
        {good + "composite_probability: 2", "composite_probability: "},
        {TripleText("2", "2^521-1", "2") + "primality: PRIMALITY_PROVEN",
         "--max-aprcl-bits"},
        {"triples { p: '2' order: '2' q: '3' omega: '2' }",
         "triples[0].order: "},
        {"triples { p: '2' q: '3' omega: '2' lifted_omega: 'x' } check_extras: "
         "true",
         "triples[0].lifted_omega: "},
        {TripleText("2", "2^4423-1", "2") + "certificate: true", "4096 bits"},
        {TripleText("2", "2^4000-1", "2") + TripleText("2", "2^4000-1", "2") +
             "certificate: true",
         "--max-reply-bytes"},
        {too_many, "--max-verify-triples"}}) {
    ExpectError(connection_.Verify(Text(request)).status,
                grpc::INVALID_ARGUMENT, text);
  }
  EXPECT_TRUE(connection_.Verify(Text("")).status.ok());
}

}  // namespace
}  // namespace primeap::server
