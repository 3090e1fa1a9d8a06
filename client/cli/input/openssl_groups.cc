// The parameters of DH, DHX (X9.42) and DSA, as OpenSSL saves them: a prime
// modulus p and a generator g. All but DH also have q, the prime order of g.

#include <openssl/bn.h>
#include <openssl/core_names.h>
#include <openssl/decoder.h>
#include <openssl/err.h>
#include <openssl/evp.h>

#include "absl/strings/escaping.h"
#include "client/cli/input/record.h"
#include "core/numbers/status_macros.h"
#include "primeap/numbers.h"
#include "primeap/plan.h"

namespace primeap::input {
namespace {

// In hexadecimal, with 0x. A number that is absent is empty.
struct Group {
  std::string p;
  std::string q;
  std::string g;
  size_t bytes = 0;  // Of its encoding.
};

std::string HexParameter(const EVP_PKEY* key, const char* name) {
  BIGNUM* number = nullptr;
  if (EVP_PKEY_get_bn_param(key, name, &number) != 1) return "";
  std::string bytes(BN_num_bytes(number), '\0');
  BN_bn2bin(number, reinterpret_cast<unsigned char*>(bytes.data()));
  BN_free(number);
  return "0x0" + absl::BytesToHexString(bytes);
}

// `type` is DSA, DHX or DH, or null if the encoding tells.
std::optional<Group> Decode(std::string_view encoded, const char* encoding,
                            const char* type) {
  EVP_PKEY* key = nullptr;
  OSSL_DECODER_CTX* decoder = OSSL_DECODER_CTX_new_for_pkey(
      &key, encoding, nullptr, type, EVP_PKEY_KEY_PARAMETERS, nullptr, nullptr);
  const auto* data = reinterpret_cast<const unsigned char*>(encoded.data());
  size_t left = encoded.size();
  std::optional<Group> group;
  if (decoder != nullptr &&
      OSSL_DECODER_from_data(decoder, &data, &left) == 1) {
    group = {HexParameter(key, OSSL_PKEY_PARAM_FFC_P),
             HexParameter(key, OSSL_PKEY_PARAM_FFC_Q),
             HexParameter(key, OSSL_PKEY_PARAM_FFC_G), encoded.size() - left};
    // For a group that it knows by name, OpenSSL adds a q that the file lacks.
    if (EVP_PKEY_is_a(key, "DH") == 1) group->q.clear();
  }
  OSSL_DECODER_CTX_free(decoder);
  EVP_PKEY_free(key);
  ERR_clear_error();
  return group;
}

// DSA saves p, q, g; DHX saves p, g, q; and DH saves p, g and perhaps the bits
// of a private key. DER does not say which it holds. This takes the reading in
// which g^q = 1 modulo p, or else DH if the last could be such bits, or else
// the lesser q.
std::optional<Group> DecodeDer(std::string_view der) {
  constexpr int kLeastPrivateBits = 64;
  std::optional<Group> dsa = Decode(der, "DER", "DSA");
  std::optional<Group> dhx = Decode(der, "DER", "DHX");
  if (!dsa || !dhx) return dsa ? dsa : dhx ? dhx : Decode(der, "DER", "DH");
  const Integer p = ParseInteger(dsa->p, kMaxQBits).value_or(0);
  const Integer second = ParseInteger(dsa->q, kMaxQBits).value_or(0);
  const Integer third = ParseInteger(dsa->g, kMaxQBits).value_or(0);
  if (p > 1 && powm(third, second, p) == 1) return dsa;
  if (p > 1 && powm(second, third, p) == 1) return dhx;
  if (p > 1 && third >= kLeastPrivateBits && third <= msb(p) + 1)
    return Decode(der, "DER", "DH");
  return second <= third ? dsa : dhx;
}

absl::Status MakeClaimOfGroup(uint64_t line, const std::optional<Group>& group,
                              Reading& reading) {
  if (!group || group->g.empty())
    return BadLine(line, "OpenSSL finds no parameters of DH, DHX or DSA here");
  Record record = {.line = line};
  record.Add(kP, {"p", group->p});
  if (!group->q.empty()) record.Add(kQ, {"q", group->q});
  record.Add(kG, {"g", group->g});
  return reading.Make(record);
}

}  // namespace

// DER starts with a sequence of integers.
bool StartsDer(std::string_view bytes) {
  constexpr char kSequence = 0x30;
  constexpr char kInteger = 0x02;
  if (bytes.size() < 5 || bytes[0] != kSequence) return false;
  // A length from 128 on is a count of bytes, plus 128, and then those bytes.
  return bytes[bytes[1] == '\x82' ? 4 : bytes[1] == '\x81' ? 3 : 2] == kInteger;
}

// DER has no lines, so each group counts as one.
absl::Status SplitDer(Reading& reading) {
  for (uint64_t line = 1;; ++line) {
    const std::string_view der =
        reading.source.Ahead(kMaxGroupBytes).substr(0, kMaxGroupBytes);
    if (der.empty()) return absl::OkStatus();
    const std::optional<Group> group = DecodeDer(der);
    if (group) reading.source.Skip(group->bytes);
    PRIMEAP_RETURN_IF_ERROR(MakeClaimOfGroup(line, group, reading));
    PRIMEAP_RETURN_IF_ERROR(reading.Give(line));
  }
}

absl::Status MakeClaimOfPem(const Line& pem, Reading& reading) {
  return MakeClaimOfGroup(pem.number, Decode(pem.text, "PEM", nullptr),
                          reading);
}

}  // namespace primeap::input
