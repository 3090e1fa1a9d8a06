#include "client/cpp/target.h"

#include <arpa/inet.h>
#include <netdb.h>
#include <sys/socket.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "primeap/refusal.h"

namespace primeap::client {
namespace {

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

}  // namespace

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

}  // namespace primeap::client
