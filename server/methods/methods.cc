#include "server/methods/methods.h"

#include <algorithm>
#include <chrono>
#include <initializer_list>
#include <stdexcept>
#include <string>
#include <string_view>

#include "primeap/numbers.h"
#include "primeap/v1/primeap.pb.h"

namespace primeap::server {
namespace {

const google::protobuf::ServiceDescriptor& ServiceDescriptor() {
  return *v1::Plan::descriptor()->file()->FindServiceByName("TripleService");
}

// Makes `run` the code of the RPC that takes its type of request.
template <typename Request, typename Response>
Method Bind(absl::Status (*run)(const Backend&, const Request&, Job&,
                                const Sink<Response>&)) {
  for (int i = 0; i < ServiceDescriptor().method_count(); ++i) {
    const auto* descriptor = ServiceDescriptor().method(i);
    if (descriptor->input_type() != Request::descriptor() ||
        descriptor->output_type() != Response::descriptor()) {
      continue;
    }
    return {descriptor, &Request::default_instance(),
            [run](const Backend& backend, const Method::Message& request,
                  Job& job, Output& output) {
              return run(backend, static_cast<const Request&>(request), job,
                         Sink<Response>(output));
            }};
  }
  throw std::logic_error("no RPC has this request and this response");
}

// No call about a longer number is small, so none is planned to find that out.
constexpr uint32_t kMostSmallBits = 1536;

// The bits of the longest of `numbers`, of which any may be empty. One that is
// invalid counts as too long for a small call.
uint32_t MostBits(std::initializer_list<std::string_view> numbers) {
  uint32_t bits = 0;
  for (const std::string_view text : numbers) {
    if (text.empty()) continue;
    const absl::StatusOr<Integer> number = ParseInteger(text, kMostSmallBits);
    if (!number.ok()) return kMostSmallBits + 1;
    if (*number > 0) bits = std::max<uint32_t>(bits, msb(*number) + 1);
  }
  return bits;
}

CallSize SizeOfSearch(uint64_t count, const v1::Parameters& parameters,
                      PlanCache& plans) {
  if (std::max(parameters.q_bits(),
               MostBits({parameters.p(), parameters.order()})) >
      kMostSmallBits) {
    return CallSize::kLarge;
  }
  // This thread has no worker, so a plan that takes long must wait for one.
  const Clock::time_point late = Clock::now() + kSlice;
  const auto plan =
      plans.Get(parameters, [late] { return Clock::now() < late; });
  if (!plan.ok()) return CallSize::kLarge;
  const std::chrono::duration<double> time(
      static_cast<double>(std::max<uint64_t>(count, 1)) * (*plan)->seconds);
  if (time > kSmallCall) return CallSize::kLarge;
  return time > kTinyCall ? CallSize::kSmall : CallSize::kTiny;
}

// To test or to list a prime costs about as much as to draw one of its size.
template <typename Request>
CallSize SizeOfPrimes(uint64_t count, uint32_t bits, const Request& request,
                      PlanCache& plans) {
  v1::Parameters search;
  search.set_order("1");
  search.set_q_bits(std::max(bits, 8U));
  search.set_primality(request.primality());
  if constexpr (requires { request.certificate(); }) {
    search.set_certificate(request.certificate());
  }
  return SizeOfSearch(count, search, plans);
}

CallSize SizeOfVerify(const v1::VerifyRequest& request, PlanCache& plans) {
  uint32_t bits = 0;
  const auto add = [&](const auto& row) {
    bits = std::max(
        bits, MostBits({row.q(), row.p(), row.order(), row.lifted_omega()}));
    // A certificate may name numbers of any size.
    if (row.has_certificate()) bits = kMostSmallBits + 1;
  };
  std::for_each(request.triples().begin(), request.triples().end(), add);
  std::for_each(request.claims().begin(), request.claims().end(), add);
  return SizeOfPrimes(request.triples_size() + request.claims_size(), bits,
                      request, plans);
}

CallSize SizeOfList(const v1::ListPrimesRequest& request, PlanCache& plans) {
  if (!request.has_count() || request.safe()) return CallSize::kLarge;
  const uint32_t bits =
      MostBits({request.q_min(), request.q_max(), request.near(),
                request.after(), request.order(), request.q_modulus()});
  return SizeOfPrimes(request.count(), std::max(bits, request.q_bits()),
                      request, plans);
}

}  // namespace

// Neither list is ever destroyed, as an embedded server outlives main.

const std::vector<Method>& Methods() {
  static const auto* const kMethods = new std::vector<Method>{
      // One RPC a line.
      Bind(Generate),        //
      Bind(GenerateStream),  //
      Bind(GenerateModuli),  //
      Bind(ComputePlan),     //
      Bind(Verify),          //
      Bind(MeasureDensity),  //
      Bind(ListPrimes),      //
      Bind(FindRoot),        //
  };
  return *kMethods;
}

const std::vector<std::string>& MethodNames() {
  static const auto* const kNames = [] {
    auto* names = new std::vector<std::string>;
    for (int i = 0; i < ServiceDescriptor().method_count(); ++i) {
      names->emplace_back(ServiceDescriptor().method(i)->name());
    }
    return names;
  }();
  return *kNames;
}

CallSize SizeOf(const google::protobuf::Message& request, PlanCache& plans) {
  if (const auto* call = dynamic_cast<const v1::GenerateRequest*>(&request)) {
    return SizeOfSearch(call->count(), call->parameters(), plans);
  }
  if (const auto* call =
          dynamic_cast<const v1::GenerateStreamRequest*>(&request)) {
    return SizeOfSearch(call->count(), call->parameters(), plans);
  }
  if (const auto* call =
          dynamic_cast<const v1::ComputePlanRequest*>(&request)) {
    return SizeOfSearch(1, call->parameters(), plans);
  }
  if (const auto* call = dynamic_cast<const v1::VerifyRequest*>(&request)) {
    return SizeOfVerify(*call, plans);
  }
  if (const auto* call = dynamic_cast<const v1::ListPrimesRequest*>(&request)) {
    return SizeOfList(*call, plans);
  }
  // A root may need the factors of q - 1, which only one word is sure to yield.
  const auto* call = dynamic_cast<const v1::FindRootRequest*>(&request);
  return call != nullptr && MostBits({call->q()}) <= 64
             ? SizeOfPrimes(1, 64, *call, plans)
             : CallSize::kLarge;
}

}  // namespace primeap::server
