#include "core/random/key_stream.h"

#include <openssl/evp.h>

#include <cstdlib>
#include <string>

#include "absl/status/status.h"
#include "absl/strings/str_cat.h"

namespace primeap {

absl::StatusOr<StreamKey> DeriveKey(const Ranges& ranges,
                                    std::string_view seed) {
  std::string text;
  text.reserve(256);
  absl::StrAppend(&text, "primeap/", kStreamFormat, " ");
  std::string digits;
  const auto add = [&](const Integer& number) {
    mpz_srcptr value = number.backend().data();
    ToDecimal({mpz_limbs_read(value), mpz_size(value)}, &digits);
    text += digits;
    text += ' ';
  };
  if (ranges.q_class) text += ranges.safe ? "safe " : "class ";
  if (!ranges.safe) add(ranges.p_min);
  if (!ranges.q_class) add(ranges.p_max);
  add(ranges.q_min);
  add(ranges.q_max);
  if (ranges.q_class) {
    add(ranges.q_class->residue);
    add(ranges.q_class->modulus);
  } else {
    absl::StrAppend(&text, ranges.t, " ");
  }
  text += seed;

  // Looking an algorithm up costs more than a whole word-size search.
  static EVP_MD* const sha256 = EVP_MD_fetch(nullptr, "SHA256", nullptr);
  StreamKey key;
  if (sha256 == nullptr || EVP_Digest(text.data(), text.size(), key.data(),
                                      nullptr, sha256, nullptr) != 1) {
    return absl::InternalError("OpenSSL cannot compute SHA-256");
  }
  return key;
}

absl::StatusOr<BlockCipher> BlockCipher::Create(const StreamKey& key) {
  BlockCipher cipher;
  if (absl::Status status = cipher.SetKey(key); !status.ok()) return status;
  return cipher;
}

absl::Status BlockCipher::SetKey(const StreamKey& key) {
  // A context that has had a key keeps its algorithm.
  const EVP_CIPHER* algorithm = nullptr;
  if (context_ == nullptr) {
    context_.reset(EVP_CIPHER_CTX_new());
    algorithm = EVP_aes_256_ecb();
  }
  if (context_ == nullptr ||
      EVP_EncryptInit_ex2(context_.get(), algorithm, key.data(), nullptr,
                          nullptr) != 1) {
    context_.reset();
    return absl::InternalError("OpenSSL cannot set up AES-256");
  }
  key_ = key;
  return absl::OkStatus();
}

void BlockCipher::EncryptInPlace(uint64_t* words, size_t blocks) {
  auto* bytes = reinterpret_cast<unsigned char*>(words);
  const int size = static_cast<int>(16 * blocks);
  int written = 0;
  // Whole blocks under a key that is set up cannot fail. If they did, going on
  // would pass counters off as random numbers.
  if (EVP_EncryptUpdate(context_.get(), bytes, &written, bytes, size) != 1 ||
      written != size) {
    std::abort();
  }
}

void BlockCipher::FreeContext::operator()(EVP_CIPHER_CTX* context) const {
  EVP_CIPHER_CTX_free(context);
}

}  // namespace primeap
