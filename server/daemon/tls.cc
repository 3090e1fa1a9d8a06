#include "server/daemon/tls.h"

#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "deploy/compat/grpc_server.h"
#include "server/daemon/log.h"

namespace primeap::server {

Tls::Tls(TlsFiles files, const TlsTexts& texts)
    : files_(std::move(files)),
      last_read_(texts),
      last_logged_(texts),
      not_yet_fetched_(texts) {}

absl::StatusOr<std::unique_ptr<Tls>> Tls::Load(const TlsFiles& files) {
  if (files.cert.empty() && files.key.empty() && files.client_ca.empty()) {
    return nullptr;
  }
  const absl::StatusOr<TlsTexts> texts = ReadTlsFiles(files);
  if (!texts.ok()) return texts.status();
  return std::unique_ptr<Tls>(new Tls(files, *texts));
}

std::shared_ptr<grpc::ServerCredentials> Tls::MakeCredentials() {
  const auto fetch = [](void* self,
                        grpc_ssl_server_certificate_config** config) {
    Tls& tls = *static_cast<Tls*>(self);
    const std::lock_guard lock(tls.mutex_);
    const auto texts = std::exchange(tls.not_yet_fetched_, std::nullopt);
    if (!texts) return GRPC_SSL_CERTIFICATE_CONFIG_RELOAD_UNCHANGED;
    const grpc_ssl_pem_key_cert_pair pair = {texts->key.c_str(),
                                             texts->cert.c_str()};
    // gRPC insists on authorities, even if it asks no client for a certificate.
    const std::string& roots =
        texts->client_ca.empty() ? texts->cert : texts->client_ca;
    *config =
        grpc_ssl_server_certificate_config_create(roots.c_str(), &pair, 1);
    return GRPC_SSL_CERTIFICATE_CONFIG_RELOAD_NEW;
  };
  // gRPC calls `fetch` at each handshake. Only its C interface offers that; the
  // file watcher of its C++ one would take a mismatched pair.
  return std::make_shared<compat::WrappedCredentials<>>(
      grpc_ssl_server_credentials_create_with_options(
          grpc_ssl_server_credentials_create_options_using_config_fetcher(
              files_.client_ca.empty()
                  ? GRPC_SSL_DONT_REQUEST_CLIENT_CERTIFICATE
                  : GRPC_SSL_REQUEST_AND_REQUIRE_CLIENT_CERTIFICATE_AND_VERIFY,
              fetch, this)));
}

void Tls::Refresh() {
  const absl::StatusOr<TlsTexts> texts = ReadTlsFiles(files_);
  if (std::exchange(last_read_, texts) != texts) return;
  if (std::exchange(last_logged_, texts) == texts) return;
  if (!texts.ok()) {
    Log(Severity::kWarning, "tls_not_reloaded",
        {{"message", absl::StrCat(texts.status().message(),
                                  "; the earlier files stay in use")}});
    return;
  }
  {
    const std::lock_guard lock(mutex_);
    not_yet_fetched_ = *texts;
  }
  Log(Severity::kInfo, "tls_reloaded");
}

}  // namespace primeap::server
