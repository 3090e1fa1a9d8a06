#include "server/daemon/tls.h"

#include <grpcpp/security/server_credentials.h>
#include <openssl/pem.h>
#include <openssl/x509.h>

#include <cerrno>
#include <fstream>
#include <sstream>
#include <system_error>
#include <utility>

#include "absl/strings/str_cat.h"

namespace primeap::server {
namespace {

absl::Status BadFile(const char* flag, const std::string& path,
                     const std::string& fault) {
  return absl::InvalidArgumentError(absl::StrCat(flag, " ", path, ": ", fault));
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
  if (pem.object == nullptr) {
    return BadFile(flag, path, absl::StrCat("holds no ", kind, " in PEM form"));
  }
  return pem;
}

absl::StatusOr<Pem<X509>> ReadCertificates(const char* flag,
                                           const std::string& path) {
  return ReadPem(flag, path, "certificate", PEM_read_bio_X509, X509_free);
}

}  // namespace

absl::StatusOr<std::shared_ptr<grpc::ServerCredentials>> LoadCredentials(
    const TlsFiles& files) {
  if (files.cert.empty() && files.key.empty() && files.client_ca.empty()) {
    return nullptr;
  }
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
    return BadFile("--tls-key", files.key, "is not the key of " + files.cert);
  }

  grpc::SslServerCredentialsOptions options;
  options.pem_key_cert_pairs.push_back({key->text, cert->text});
  if (!files.client_ca.empty()) {
    const auto roots = ReadCertificates("--tls-client-ca", files.client_ca);
    if (!roots.ok()) return roots.status();
    options.pem_root_certs = roots->text;
    options.client_certificate_request =
        GRPC_SSL_REQUEST_AND_REQUIRE_CLIENT_CERTIFICATE_AND_VERIFY;
  }
  return grpc::SslServerCredentials(options);
}

}  // namespace primeap::server
