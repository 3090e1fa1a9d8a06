#include "server/methods/quick.h"

#include <algorithm>
#include <cstdint>
#include <string>

#include "primeap/numbers.h"

namespace primeap::server {
namespace {

constexpr uint32_t kQuickBits = 64;

// This many word-size triples take about as long as a call's own overhead
// twice.
constexpr uint64_t kMostQuickTriples = 256;

// The highest power of q that still makes a lift cheap.
constexpr uint32_t kMostQuickLift = 16;

bool IsWordSize(const std::string& number) {
  return number.size() <= kQuickBits && ParseInteger(number, kQuickBits).ok();
}

bool IsWordSize(const v1::Parameters& parameters) {
  const bool has_small_q =
      parameters.has_q_bits()
          ? parameters.q_bits() <= kQuickBits
          : parameters.has_q_max() && IsWordSize(parameters.q_max());
  return has_small_q && parameters.primality() != v1::PRIMALITY_AKS &&
         parameters.lift_power() <= kMostQuickLift;
}

}  // namespace

bool IsQuick(const v1::GenerateRequest& request) {
  return request.count() <= kMostQuickTriples &&
         IsWordSize(request.parameters());
}

bool IsQuick(const v1::GenerateStreamRequest& request) {
  return request.count() <= kMostQuickTriples &&
         IsWordSize(request.parameters());
}

bool IsQuick(const v1::ComputePlanRequest& request) {
  return IsWordSize(request.parameters());
}

// Only a short request is ever asked about, so it has few triples.
bool IsQuick(const v1::VerifyRequest& request) {
  return request.primality() != v1::PRIMALITY_AKS &&
         std::all_of(request.triples().begin(), request.triples().end(),
                     [](const v1::Triple& triple) {
                       return !triple.has_lifted_omega() &&
                              !triple.has_certificate() &&
                              IsWordSize(triple.q()) &&
                              IsWordSize(triple.has_order() ? triple.order()
                                                            : triple.p());
                     });
}

bool IsQuick(const v1::ListPrimesRequest& request) {
  const auto is_small = [](const std::string& number) {
    return number.empty() || IsWordSize(number);
  };
  return request.has_count() && request.count() <= kMostQuickTriples &&
         request.primality() != v1::PRIMALITY_AKS &&
         request.q_bits() <= kQuickBits && is_small(request.q_min()) &&
         is_small(request.q_max()) && is_small(request.near()) &&
         is_small(request.order());
}

bool IsQuick(const v1::FindRootRequest& request) {
  return request.primality() != v1::PRIMALITY_AKS && IsWordSize(request.q());
}

}  // namespace primeap::server
