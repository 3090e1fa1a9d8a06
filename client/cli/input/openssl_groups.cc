#include "client/cli/input/openssl_groups.h"

#include <openssl/bn.h>
#include <openssl/core_names.h>
#include <openssl/decoder.h>
#include <openssl/err.h>
#include <openssl/evp.h>

#include <optional>
#include <string>

#include "absl/strings/escaping.h"
#include "primeap/numbers.h"
#include "primeap/plan.h"

namespace primeap::input {
namespace {

// Several times the DER of three numbers of the largest size.
constexpr size_t kMaxGroupBytes = size_t{1} << 15;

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

// `type` is DSA or DHX, or null if the encoding tells.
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
  }
  OSSL_DECODER_CTX_free(decoder);
  EVP_PKEY_free(key);
  ERR_clear_error();
  return group;
}

// DSA saves p, q, g and DHX saves p, g, q, and DER does not say which it holds.
// This takes the reading in which g^q = 1 modulo p, or else the lesser q.
std::optional<Group> DecodeDer(std::string_view der) {
  std::optional<Group> dsa = Decode(der, "DER", "DSA");
  std::optional<Group> dhx = Decode(der, "DER", "DHX");
  if (!dsa || !dhx) return dsa ? dsa : dhx;
  const Integer p = ParseInteger(dsa->p, kMaxQBits).value_or(0);
  const Integer second = ParseInteger(dsa->q, kMaxQBits).value_or(0);
  const Integer third = ParseInteger(dsa->g, kMaxQBits).value_or(0);
  if (p > 1 && powm(third, second, p) == 1) return dsa;
  if (p > 1 && powm(second, third, p) == 1) return dhx;
  return second <= third ? dsa : dhx;
}

absl::StatusOr<bool> BuildGroup(uint64_t line,
                                const std::optional<Group>& group,
                                RowBuilder& builder, TripleRow* row) {
  if (!group || group->q.empty() || group->g.empty()) {
    return OnLine(
        line, absl::InvalidArgumentError(
                  group ? "these parameters lack q, the order of g; those of "
                          "DSA and DHX have it"
                        : "OpenSSL finds no parameters of DSA or DHX here"));
  }
  Record record;
  record.Set(kRoleP, group->p);
  record.Set(kRoleQ, group->q);
  record.Set(kRoleG, group->g);
  if (absl::Status built = builder.Build(line, record, row); !built.ok()) {
    return built;
  }
  return true;
}

}  // namespace

bool StartsDer(std::string_view bytes) {
  constexpr char kSequence = 0x30;
  constexpr char kInteger = 0x02;
  if (bytes.size() < 5 || bytes[0] != kSequence) return false;
  // A length from 128 on is a count of bytes, plus 128, and then those bytes.
  return bytes[bytes[1] == '\x82' ? 4 : bytes[1] == '\x81' ? 3 : 2] == kInteger;
}

bool IsPemBoundary(std::string_view line) {
  return line.starts_with("-----BEGIN ") || line.starts_with("-----END ");
}

absl::StatusOr<bool> DerForm::Next(TripleRow* row) {
  const std::string_view der =
      source_.Ahead(kMaxGroupBytes).substr(0, kMaxGroupBytes);
  if (der.empty()) return false;
  const std::optional<Group> group = DecodeDer(der);
  if (group) source_.Skip(group->bytes);
  return BuildGroup(++groups_, group, builder_, row);
}

// The block ends at the next boundary, so that no group hides within another.
absl::StatusOr<bool> PemForm::ReadBlock(const Line& begin, TripleRow* row) {
  std::string pem = std::string(begin.text) + "\n";
  for (Line line; pem.size() < kMaxGroupBytes && lines_.Next(&line);) {
    pem.append(line.text).push_back('\n');
    if (IsPemBoundary(line.text)) break;
  }
  return BuildGroup(begin.number, Decode(pem, "PEM", nullptr), builder_, row);
}

absl::StatusOr<bool> PemForm::Next(TripleRow* row) {
  // OpenSSL's -text prints the same numbers again, as rows of "9a:5e:".
  bool in_dump = false;
  for (Line line; lines_.Next(&line);) {
    if (IsPemBoundary(line.text)) return ReadBlock(line, row);
    if (in_dump && line.text.find_first_not_of("0123456789abcdef:") ==
                       std::string_view::npos) {
      builder_.remarks().PassOver(line.number);
    } else if (absl::Status passed = lines_.PassOver(line); !passed.ok()) {
      return passed;
    }
    in_dump = line.text.ends_with(':');
  }
  return false;
}

}  // namespace primeap::input
