// The sampler against docs/stream-format.md: its example, and OpenSSL's counter
// mode read one draw at a time.

#include "core/random/sampler.h"

#include <gtest/gtest.h>
#include <openssl/evp.h>

#include <array>
#include <memory>
#include <set>
#include <vector>

#include "core/kernels/arithmetic.h"
#include "core/random/key_stream.h"
#include "core/testing/kernel_testing.h"

namespace primeap {
namespace {

TEST(KeyStreamTest, GivesTheFirstWordOfTheManualsExample) {
  const Ranges ranges = {1073741825, 2147483647, Integer(1) << 61,
                         (Integer(1) << 62) - 1, 1};
  BlockCipher cipher =
      BlockCipher::Create(DeriveKey(ranges, "42").value()).value();
  uint64_t words[2];
  WriteCounter(0, 0, Stage::kP, 0, words);
  cipher.EncryptInPlace(words, 1);
  EXPECT_EQ(words[0], 0x0d6b8cd52d2ec47f);
}

constexpr StreamKey kKey = {1, 2, 3};
constexpr uint8_t kAttempt = 2;

// The first draws below `count` of an index's stage 1.
std::vector<Integer> PlainDraws(uint8_t index, const Integer& count,
                                size_t draws) {
  const std::unique_ptr<EVP_CIPHER_CTX, decltype(&EVP_CIPHER_CTX_free)> stream(
      EVP_CIPHER_CTX_new(), EVP_CIPHER_CTX_free);
  const std::array<uint8_t, 16> counter = {0, 0, 0,     0,        0,
                                           0, 0, index, kAttempt, 1};
  EVP_EncryptInit(stream.get(), EVP_aes_256_ctr(), kKey.data(), counter.data());
  const size_t bits = msb(Integer(count - 1)) + 1;
  std::vector<Integer> values;
  while (values.size() < draws) {
    std::vector<uint8_t> bytes((bits + 63) / 64 * 8);
    int size = static_cast<int>(bytes.size());
    EVP_EncryptUpdate(stream.get(), bytes.data(), &size, bytes.data(), size);
    Integer x;
    mpz_import(x.backend().data(), size, -1, 1, 0, 0, bytes.data());
    x %= Integer(1) << bits;
    if (x < count) values.push_back(x);
  }
  return values;
}

// All the draws of 5 + 3x, for x below `count`, by index from 7.
std::vector<std::vector<Integer>> SampledDraws(
    int bits, const Integer& count, uint32_t draws, uint32_t skipped,
    bool repeats, Kernel kernel = Kernel::kPortable) {
  BlockCipher cipher = BlockCipher::Create(kKey).value();
  const std::vector<Slot> slots = {0, 1, 2};
  Sampler sampler(bits, ChooseRoutines(kernel, bits));
  sampler.Start({&cipher, 7, kAttempt}, Stage::kQ, slots.size(), draws,
                repeats);
  for (const Slot slot : slots) {
    DrawnTerms& terms = sampler.terms();
    StoreMpz(Integer(5).backend().data(), terms.first[slot], WordsFor(bits));
    StoreMpz(Integer(3).backend().data(), terms.step[slot], WordsFor(bits));
    StoreMpz(count.backend().data(), terms.count[slot], WordsFor(bits));
    sampler.Open(slot, skipped);
  }
  Sample sample(bits);
  sampler.DrawAll(slots, &sample);
  std::vector<std::vector<Integer>> values(slots.size());
  for (size_t i = 0; i < sample.size(); ++i) {
    const Integer value(MpzView(sample.values[i], WordsFor(bits)).get());
    values[sample.origins[i].slot].emplace_back((value - 5) / 3);
  }
  return values;
}

using SamplerKernelTest = OnEachKernel;

// With 23 draws, a round has 24 tries, which a kernel can make in vectors.
TEST_P(SamplerKernelTest, DrawsAsTheFormatSaysAtEveryWidth) {
  for (const int bits : {8, 64, 66, 67, 128, 130, 131, 300}) {
    for (const int offset : {-1, 0, 1}) {
      const Integer count = (Integer(1) << (bits - 2)) + offset;
      const auto sampled = SampledDraws(bits, count, 23, 4, true, GetParam());
      for (uint8_t slot = 0; slot < 3; ++slot) {
        const std::vector<Integer> plain = PlainDraws(7 + slot, count, 23);
        EXPECT_EQ(sampled[slot], std::vector(plain.begin() + 4, plain.end()))
            << bits;
      }
    }
  }
}

PRIMEAP_ON_EACH_KERNEL(SamplerKernelTest);

TEST(SamplerTest, CanLeaveOutTheRepeatsOfFewLongTerms) {
  std::vector<Integer> firsts;
  std::set<Integer> seen;
  for (const Integer& x : PlainDraws(7, 10, 1000)) {
    if (seen.insert(x).second) firsts.push_back(x);
  }
  EXPECT_EQ(SampledDraws(300, 10, 1000, 0, false)[0], firsts);
}

}  // namespace
}  // namespace primeap
