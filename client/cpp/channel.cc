#include "client/cpp/channel.h"

#include <grpcpp/create_channel.h>
#include <grpcpp/support/channel_arguments.h>
#include <openssl/err.h>
#include <openssl/pem.h>
#include <openssl/x509.h>

#include <cerrno>
#include <cstdio>
#include <string>
#include <system_error>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_cat.h"
#include "core/numbers/status_macros.h"
#include "primeap/refusal.h"

namespace primeap::client {
namespace {

// Every method is a pure function of its request, so any of them may be
// repeated. gRPC allows five attempts, and none once a reply has begun; Retrier
// takes over from there.
constexpr char kServiceConfig[] = R"({
  "loadBalancingConfig": [{"round_robin": {}}],
  "methodConfig": [{
    "name": [{"service": "primeap.v1.TripleService"}],
    "retryPolicy": {
      "maxAttempts": 5,
      "initialBackoff": "0.025s",
      "maxBackoff": "0.2s",
      "backoffMultiplier": 2,
      "retryableStatusCodes": ["UNAVAILABLE", "RESOURCE_EXHAUSTED"]
    }
  }]
})";

grpc::ChannelArguments CommonArguments() {
  grpc::ChannelArguments arguments;
  arguments.SetInt(GRPC_ARG_SERVICE_CONFIG_DISABLE_RESOLUTION, 1);
  arguments.SetMaxReceiveMessageSize(64 << 20);

  // A replica that comes back, or a new one, is found within about a second.
  arguments.SetInt(GRPC_ARG_INITIAL_RECONNECT_BACKOFF_MS, 100);
  arguments.SetInt(GRPC_ARG_MAX_RECONNECT_BACKOFF_MS, 1000);
  arguments.SetInt(GRPC_ARG_DNS_MIN_TIME_BETWEEN_RESOLUTIONS_MS, 1000);
  arguments.SetInt(GRPC_ARG_DNS_ARES_QUERY_TIMEOUT_MS, 5000);
  // Despite its name, this is the time allowed for one attempt to connect.
  arguments.SetInt(GRPC_ARG_MIN_RECONNECT_BACKOFF_MS, 5000);

  // A search may be silent for minutes. Only pings tell that from a host that
  // has frozen, or gone without closing its sockets.
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, 10000);
  arguments.SetInt(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, 10000);
  // Newer gRPC waits this long for a ping's answer instead: by default, 60 s.
  arguments.SetInt("grpc.http2.ping_timeout_ms", 10000);
  arguments.SetInt(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  return arguments;
}

// Several times the system's bundle of authorities.
constexpr size_t kMaxPemBytes = 4 << 20;

using Bio = std::unique_ptr<BIO, decltype(&BIO_free)>;
using Certificate = std::unique_ptr<X509, decltype(&X509_free)>;
using Key = std::unique_ptr<EVP_PKEY, decltype(&EVP_PKEY_free)>;

absl::Status BadFile(const char* field, const std::string& path,
                     const std::string& cause) {
  return ToStatus({"", absl::StrCat("`", field, "` ", path, ": ", cause)});
}

absl::Status ReadPem(const char* field, const std::string& path,
                     std::string* text) {
  FILE* file = std::fopen(path.c_str(), "rb");
  if (file == nullptr) {
    return BadFile(field, path, std::generic_category().message(errno));
  }
  const absl::Cleanup close = [file] { std::fclose(file); };
  text->resize(kMaxPemBytes);
  text->resize(std::fread(text->data(), 1, text->size(), file));
  if (std::ferror(file) != 0) {
    return BadFile(field, path, std::generic_category().message(errno));
  }
  if (text->size() == kMaxPemBytes) {
    return BadFile(field, path, "must be under 4 MiB");
  }
  return absl::OkStatus();
}

Bio OpenText(const std::string& text) {
  return {BIO_new_mem_buf(text.data(), static_cast<int>(text.size())),
          BIO_free};
}

// Keeps OpenSSL from asking for a passphrase on the terminal.
int NoPassphrase(char* /*buffer*/, int /*size*/, int /*writing*/,
                 void* /*data*/) {
  return -1;
}

absl::StatusOr<Certificate> ReadCertificate(const char* field,
                                            const std::string& path,
                                            std::string* text) {
  PRIMEAP_RETURN_IF_ERROR(ReadPem(field, path, text));
  Certificate certificate(
      PEM_read_bio_X509(OpenText(*text).get(), nullptr, NoPassphrase, nullptr),
      X509_free);
  if (!certificate) return BadFile(field, path, "holds no PEM certificate");
  return certificate;
}

absl::Status ReadIdentity(const Tls& tls, grpc::SslCredentialsOptions* ssl) {
  if (tls.cert_file.empty() || tls.key_file.empty()) {
    return ToStatus(
        {"", "`cert_file` and `key_file` go together: give both or neither"});
  }
  const absl::StatusOr<Certificate> certificate =
      ReadCertificate("cert_file", tls.cert_file, &ssl->pem_cert_chain);
  PRIMEAP_RETURN_IF_ERROR(certificate.status());
  PRIMEAP_RETURN_IF_ERROR(
      ReadPem("key_file", tls.key_file, &ssl->pem_private_key));
  const Key key(PEM_read_bio_PrivateKey(OpenText(ssl->pem_private_key).get(),
                                        nullptr, NoPassphrase, nullptr),
                EVP_PKEY_free);
  if (!key) {
    return BadFile("key_file", tls.key_file,
                   "holds no unencrypted PEM private key");
  }
  if (X509_check_private_key(certificate->get(), key.get()) != 1) {
    return BadFile("key_file", tls.key_file, "is not the key of `cert_file`");
  }
  return absl::OkStatus();
}

// Checks the files first, since gRPC reports a bad one only as a failure to
// connect. INVALID_ARGUMENT starts with the name of the field.
absl::StatusOr<std::shared_ptr<grpc::ChannelCredentials>> LoadCredentials(
    const Tls& tls) {
  const absl::Cleanup forget_errors = [] { ERR_clear_error(); };
  grpc::SslCredentialsOptions ssl;
  if (!tls.ca_file.empty()) {
    PRIMEAP_RETURN_IF_ERROR(
        ReadCertificate("ca_file", tls.ca_file, &ssl.pem_root_certs).status());
  }
  if (!tls.cert_file.empty() || !tls.key_file.empty()) {
    PRIMEAP_RETURN_IF_ERROR(ReadIdentity(tls, &ssl));
  }
  return grpc::SslCredentials(ssl);
}

}  // namespace

absl::StatusOr<Dialer> Dialer::Create(std::string_view target,
                                      const std::optional<Tls>& tls) {
  const absl::StatusOr<Target> parsed = ParseTarget(target);
  PRIMEAP_RETURN_IF_ERROR(parsed.status());
  const auto credentials =
      tls ? LoadCredentials(*tls) : grpc::InsecureChannelCredentials();
  PRIMEAP_RETURN_IF_ERROR(credentials.status());
  Dialer dialer;
  dialer.target_ = *parsed;
  dialer.credentials_ = *credentials;
  if (tls) dialer.server_name_ = tls->server_name;
  return dialer;
}

std::shared_ptr<grpc::Channel> Dialer::ToAnyReplica() const {
  return Dial(target_, kServiceConfig);
}

Channels Dialer::ToEachReplica() const {
  Channels channels;
  for (const Target& replica : FindReplicas(target_)) {
    channels.push_back(Dial(replica, "{}"));
  }
  return channels;
}

std::shared_ptr<grpc::Channel> Dialer::Dial(const Target& target,
                                            const char* service_config) const {
  grpc::ChannelArguments arguments = CommonArguments();
  arguments.SetServiceConfigJSON(service_config);
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, target.may_use_proxy ? 1 : 0);
  const std::string& authority =
      server_name_.empty() ? target.authority : server_name_;
  if (!authority.empty()) {
    arguments.SetString(GRPC_ARG_DEFAULT_AUTHORITY, authority);
  }
  return grpc::CreateCustomChannel(target.uri, credentials_, arguments);
}

}  // namespace primeap::client
