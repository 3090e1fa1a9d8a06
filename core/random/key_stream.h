// The keystreams of stream format 1: AES-256 in counter mode, under a key that
// is the SHA-256 of the ranges and the seed. See docs/stream-format.md.

#ifndef PRIMEAP_CORE_RANDOM_KEY_STREAM_H_
#define PRIMEAP_CORE_RANDOM_KEY_STREAM_H_

#include <openssl/types.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string_view>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "primeap/types.h"

namespace primeap {

using StreamKey = std::array<uint8_t, 32>;

absl::StatusOr<StreamKey> DeriveKey(const Ranges& ranges,
                                    std::string_view seed);

// Each (index, attempt, stage) has a keystream of its own.
enum class Stage : uint8_t {
  kP = 0,
  kQ = 1,
  kZeta = 2,
  // Miller-Rabin bases, which are no part of the format.
  kBasesForP = 3,
  kBasesForQ = 4,
};

// Writes the AES input whose encryption is words 2 block and 2 block + 1 of a
// keystream. `block` has the low 48 bits, and no budget comes near overflowing
// them.
inline void WriteCounter(uint64_t index, uint8_t attempt, Stage stage,
                         uint64_t block, uint64_t* words) {
  words[0] = __builtin_bswap64(index);
  words[1] = __builtin_bswap64(uint64_t{attempt} << 56 |
                               static_cast<uint64_t>(stage) << 48 | block);
}

// Turns counter blocks, of any mix of streams, into keystream in one call.
class BlockCipher {
 public:
  static absl::StatusOr<BlockCipher> Create(const StreamKey& key);

  // Cheaper than a new cipher.
  absl::Status SetKey(const StreamKey& key);

  // Needs a key.
  void EncryptInPlace(uint64_t* words, size_t blocks);
  const StreamKey& key() const { return key_; }

 private:
  struct FreeContext {
    void operator()(EVP_CIPHER_CTX* context) const;
  };

  std::unique_ptr<EVP_CIPHER_CTX, FreeContext> context_;
  StreamKey key_ = {};
};

}  // namespace primeap

#endif  // PRIMEAP_CORE_RANDOM_KEY_STREAM_H_
