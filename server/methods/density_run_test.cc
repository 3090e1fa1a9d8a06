// MeasureDensity, against a real process.

#include <vector>

#include "server/testing/expectations.h"

namespace primeap::server {
namespace {

class MeasureDensityTest : public testing::Test {
 protected:
  struct Measured {
    grpc::Status status;
    std::string seed;
    std::vector<uint64_t> primes, primes_found;  // By row.
  };

  Measured Measure(const std::string& request) const {
    BoundedContext context;
    const auto reader = connection_.service->MeasureDensity(
        &context, Text(request).As<v1::MeasureDensityRequest>());
    Measured measured;
    v1::MeasureDensityResponse message;
    uint32_t pieces = 0, last_p = 0, found = 0;
    for (uint32_t done = 0; reader->Read(&message); ++done) {
      EXPECT_EQ(message.pieces_done(), done);
      pieces = message.pieces() - done;
      measured.seed += message.seed();
      for (const v1::PrimeDensity& prime : message.primes()) {
        EXPECT_LT(std::exchange(last_p, prime.p()), prime.p());
        found += prime.primes_found();
      }
      if (!message.has_row()) continue;
      EXPECT_EQ(message.row().primes_found(), std::exchange(found, 0));
      EXPECT_LT(message.row().min(), message.row().mean());
      EXPECT_LT(message.row().mean(), message.row().max());
      measured.primes.push_back(message.row().primes());
      measured.primes_found.push_back(message.row().primes_found());
    }
    EXPECT_EQ(pieces, 0);
    measured.status = reader->Finish();
    return measured;
  }

  ServerProcess server_{{"--threads", "3", "--max-density-bits", "14"}};
  Connection connection_{server_.address()};
};

TEST_F(MeasureDensityTest, GivesTheExactCountsOfBothRanges) {
  const Measured listing = Measure("max_bits: 12 exact: true");
  EXPECT_THAT(listing.primes, testing::ElementsAre(75, 137, 255));
  EXPECT_THAT(listing.primes_found, testing::ElementsAre(8303, 27639, 93173));
  EXPECT_THAT(Measure("max_bits: 12 exact: true range: DENSITY_RANGE_CAPTION")
                  .primes_found,
              testing::ElementsAre(4690, 15275, 51994));
}

TEST_F(MeasureDensityTest, SamplesDependOnTheirSeedAlone) {
  const std::string request = "min_bits: 12 max_bits: 14 samples: 200 ";
  const Measured first = Measure(request);
  ASSERT_EQ(first.primes_found.size(), 3);
  EXPECT_EQ(Measure(request + "seed: '" + first.seed + "'").primes_found,
            first.primes_found);
  EXPECT_EQ(Measure(request).primes_found, first.primes_found);
  EXPECT_NE(Measure(request + "seed: 'a'").primes_found,
            Measure(request + "seed: 'b'").primes_found);
}

TEST_F(MeasureDensityTest, RefusesBadInput) {
  for (const auto& [request, text] :
       {std::pair{"max_bits: 15", "--max-density-bits"},
        {"min_bits: 0 max_bits: 12", "min_bits: "},
        {"max_bits: 12 range: 8", "range: "},
        {"max_bits: 12 exact: true samples: 5", "samples: "}}) {
    ExpectError(Measure(request).status, grpc::INVALID_ARGUMENT, text);
  }
}

}  // namespace
}  // namespace primeap::server
