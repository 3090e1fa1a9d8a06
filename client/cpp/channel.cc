#include "client/cpp/channel.h"

#include <arpa/inet.h>
#include <grpcpp/create_channel.h>
#include <grpcpp/support/channel_arguments.h>
#include <netdb.h>
#include <openssl/err.h>
#include <openssl/pem.h>
#include <openssl/x509.h>
#include <sys/socket.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <system_error>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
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

constexpr uint32_t kDefaultPort = 50051;

struct Endpoint {
  std::string host;
  uint32_t port = kDefaultPort;

  bool is_ipv6() const { return absl::StrContains(host, ':'); }
  std::string text() const {
    return is_ipv6() ? absl::StrCat("[", host, "]:", port)
                     : absl::StrCat(host, ":", port);
  }
};

bool IsAddress(int family, const std::string& host) {
  in6_addr unused;
  return inet_pton(family, host.c_str(), &unused) == 1;
}

bool IsLoopback(const std::string& host) {
  return absl::EqualsIgnoreCase(host, "localhost") || host == "::1" ||
         host == "::" || host == "0.0.0.0" ||
         (IsAddress(AF_INET, host) && absl::StartsWith(host, "127."));
}

absl::StatusOr<Endpoint> ParseEndpoint(absl::string_view text) {
  Endpoint endpoint;
  absl::string_view port;
  bool good = true;
  if (IsAddress(AF_INET6, absl::StrCat(text))) {
    endpoint.host = absl::StrCat(text);
  } else if (absl::StartsWith(text, "[") && absl::StrContains(text, ']')) {
    endpoint.host = absl::StrCat(text.substr(1, text.find(']') - 1));
    port = text.substr(text.find(']') + 1);
    good = IsAddress(AF_INET6, endpoint.host);
  } else {
    endpoint.host = absl::StrCat(text.substr(0, text.find(':')));
    port = text.substr(endpoint.host.size());
    good = !endpoint.host.empty() &&
           std::all_of(endpoint.host.begin(), endpoint.host.end(), [](char c) {
             return absl::ascii_isalnum(c) || absl::StrContains(".-_", c);
           });
    // "50051" is a port without its host, never an address in decimal.
    good = good &&
           endpoint.host.find_first_not_of("0123456789") != std::string::npos;
  }
  if (!port.empty()) {
    good = good && absl::ConsumePrefix(&port, ":") &&
           absl::SimpleAtoi(port, &endpoint.port) && endpoint.port >= 1 &&
           endpoint.port <= 65535;
  }
  if (good) return endpoint;
  return ToStatus(
      {"target",
       absl::StrCat("must be host:port, a list of those with commas, or "
                    "dns:///host:port, not \"",
                    absl::CHexEscape(text.substr(0, 60)), "\""),
       {{"target", "127.0.0.1:50051"}}});
}

std::vector<Endpoint> LookUp(const Endpoint& endpoint) {
  addrinfo hints = {};
  hints.ai_socktype = SOCK_STREAM;
  addrinfo* found = nullptr;
  if (getaddrinfo(endpoint.host.c_str(), nullptr, &hints, &found) != 0) {
    return {};
  }
  std::vector<Endpoint> addresses;
  for (const addrinfo* at = found; at != nullptr; at = at->ai_next) {
    std::array<char, NI_MAXHOST> host = {};
    if (getnameinfo(at->ai_addr, at->ai_addrlen, host.data(), host.size(),
                    nullptr, 0, NI_NUMERICHOST) == 0) {
      addresses.push_back({host.data(), endpoint.port});
    }
  }
  freeaddrinfo(found);
  return addresses;
}

// gRPC takes lists of one family only, so in a mixed list the IPv4 addresses
// go in their IPv6 form.
std::string ListUri(std::vector<Endpoint> addresses) {
  const bool ipv6 = std::any_of(addresses.begin(), addresses.end(),
                                [](const Endpoint& a) { return a.is_ipv6(); });
  std::vector<std::string> texts;
  for (Endpoint& address : addresses) {
    if (ipv6 && !address.is_ipv6()) address.host.insert(0, "::ffff:");
    texts.push_back(address.text());
  }
  return absl::StrCat(ipv6 ? "ipv6:" : "ipv4:", absl::StrJoin(texts, ","));
}

// A target for each address, all under the name `authority`; but none if there
// is just one address.
std::vector<Target> EachAlone(const std::vector<Endpoint>& addresses,
                              const Endpoint& authority) {
  std::vector<Target> targets;
  if (addresses.size() < 2) return targets;
  targets.reserve(addresses.size());
  for (const Endpoint& address : addresses) {
    targets.push_back(
        {.uri = ListUri({address}), .authority = authority.text()});
  }
  return targets;
}

// Whether gRPC might reach a name through a proxy, and not by its addresses.
bool HasHttpProxy() {
  return std::getenv("grpc_proxy") != nullptr ||
         std::getenv("https_proxy") != nullptr ||
         std::getenv("http_proxy") != nullptr;
}

// These are gRPC's to interpret: sockets, and names for a chosen DNS server.
bool IsOpaque(std::string_view target) {
  return target.starts_with("unix:") || target.starts_with("unix-abstract:") ||
         (target.starts_with("dns://") && !target.starts_with("dns:///"));
}

absl::StatusOr<Target> ParseTarget(std::string_view target) {
  if (IsOpaque(target)) {
    return Target{.uri = std::string(target), .may_use_proxy = true};
  }
  std::vector<Endpoint> endpoints;
  for (const std::string& entry : SplitTarget(target)) {
    absl::StatusOr<Endpoint> endpoint = ParseEndpoint(entry);
    if (!endpoint.ok()) return endpoint.status();
    endpoints.push_back(*std::move(endpoint));
  }
  const Endpoint& first = endpoints.front();
  if (endpoints.size() == 1) {
    return Target{.uri = "dns:///" + first.text(),
                  .may_use_proxy = !IsLoopback(first.host)};
  }
  // A name without an address is a replica that is down.
  std::vector<Endpoint> addresses;
  for (const Endpoint& endpoint : endpoints) {
    for (Endpoint& address : LookUp(endpoint)) {
      addresses.push_back(std::move(address));
    }
  }
  if (addresses.empty()) {
    return absl::UnavailableError(absl::StrCat(
        "cannot reach ", std::string(target), ": no name has an address"));
  }
  return Target{.uri = ListUri(addresses),
                .authority = first.text(),
                .replicas = EachAlone(addresses, first)};
}

std::vector<Target> FindReplicas(const Target& target) {
  absl::string_view name = target.uri;
  if (!absl::ConsumePrefix(&name, "dns:///")) return target.replicas;
  const absl::StatusOr<Endpoint> endpoint = ParseEndpoint(name);
  if (!endpoint.ok() || (target.may_use_proxy && HasHttpProxy())) return {};
  return EachAlone(LookUp(*endpoint), *endpoint);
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

std::vector<std::string> SplitTarget(std::string_view target) {
  if (IsOpaque(target)) return {std::string(target)};
  std::vector<std::string> entries;
  for (absl::string_view entry :
       absl::StrSplit(absl::string_view(target.data(), target.size()), ',')) {
    entry = absl::StripAsciiWhitespace(entry);
    for (const char* scheme : {"dns:///", "dns:", "ipv4:", "ipv6:"}) {
      absl::ConsumePrefix(&entry, scheme);
    }
    entries.emplace_back(entry);
  }
  return entries;
}

}  // namespace primeap::client
