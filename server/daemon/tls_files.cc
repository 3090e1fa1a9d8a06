#include "server/daemon/tls_files.h"

#include <openssl/err.h>
#include <openssl/pem.h>
#include <openssl/x509.h>

#include <cerrno>
#include <fstream>
#include <memory>
#include <sstream>
#include <system_error>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"

namespace primeap::server {
namespace {

absl::Status BadFile(const char* flag, const std::string& path,
                     const std::string& fault) {
  return absl::InvalidArgumentError(absl::StrCat(flag, " ", path, ": ", fault));
}

// Whether `text` stops within the line that would open another object. OpenSSL
// takes that for a comment.
bool EndsInAnOpening(const std::string& text) {
  const std::string last_line = text.substr(text.rfind('\n') + 1);
  return last_line.starts_with('-') && !absl::StartsWith(last_line, "-----END");
}

// A file's text, and the first object of its kind in it.
template <typename T>
struct Pem {
  std::string text;
  std::shared_ptr<T> object;
};

template <typename T>
absl::StatusOr<Pem<T>> ReadPem(const char* flag, const std::string& path,
                               const char* kind,
                               T* (*parse)(BIO*, T**, pem_password_cb*, void*),
                               void (*release)(T*)) {
  const std::ifstream file(path);
  if (!file) return BadFile(flag, path, std::generic_category().message(errno));
  std::ostringstream text;
  text << file.rdbuf();
  Pem<T> pem = {.text = text.str(), .object = nullptr};

  const std::unique_ptr<BIO, decltype(&BIO_free)> input(
      BIO_new_mem_buf(pem.text.c_str(), -1), BIO_free);
  // Without this callback, OpenSSL would ask the terminal for a password.
  const auto no_password = [](char*, int, int, void*) { return -1; };
  pem.object.reset(parse(input.get(), nullptr, no_password, nullptr), release);
  ERR_clear_error();
  if (pem.object == nullptr) {
    return BadFile(flag, path, absl::StrCat("holds no ", kind, " in PEM form"));
  }
  return pem;
}

// Whether each object that `text` opens is complete.
bool IsWholePem(const std::string& text) {
  const std::unique_ptr<BIO, decltype(&BIO_free)> input(
      BIO_new_mem_buf(text.c_str(), -1), BIO_free);
  char* name = nullptr;
  char* header = nullptr;
  unsigned char* data = nullptr;
  long size = 0;
  while (PEM_read_bio(input.get(), &name, &header, &data, &size) == 1) {
    OPENSSL_free(name);
    OPENSSL_free(header);
    OPENSSL_free(data);
  }
  const bool no_more =
      ERR_GET_REASON(ERR_peek_last_error()) == PEM_R_NO_START_LINE;
  ERR_clear_error();
  return no_more && !EndsInAnOpening(text);
}

absl::StatusOr<Pem<X509>> ReadCertificates(const char* flag,
                                           const std::string& path) {
  auto pem = ReadPem(flag, path, "certificate", PEM_read_bio_X509, X509_free);
  if (pem.ok() && !IsWholePem(pem->text)) {
    return BadFile(flag, path, "has a certificate that is cut short or spoilt");
  }
  return pem;
}

}  // namespace

absl::StatusOr<TlsTexts> ReadTlsFiles(const TlsFiles& files) {
  if (files.cert.empty() || files.key.empty()) {
    return absl::InvalidArgumentError(
        "TLS needs both --tls-cert and --tls-key");
  }
  const auto cert = ReadCertificates("--tls-cert", files.cert);
  if (!cert.ok()) return cert.status();
  const auto key = ReadPem("--tls-key", files.key, "unencrypted private key",
                           PEM_read_bio_PrivateKey, EVP_PKEY_free);
  if (!key.ok()) return key.status();
  if (X509_check_private_key(cert->object.get(), key->object.get()) != 1) {
    ERR_clear_error();
    return BadFile("--tls-key", files.key, "is not the key of " + files.cert);
  }
  if (files.client_ca.empty()) return TlsTexts{cert->text, key->text, ""};
  const auto roots = ReadCertificates("--tls-client-ca", files.client_ca);
  if (!roots.ok()) return roots.status();
  return TlsTexts{cert->text, key->text, roots->text};
}

}  // namespace primeap::server
